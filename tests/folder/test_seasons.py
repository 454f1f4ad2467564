"""One folder for each season: where a file goes, where the season stands, and the next one."""

import json
import shutil
from datetime import date
from pathlib import Path

import openpyxl
import pytest

import resolgen as api
from resolgen.document.templates import BUILT_IN
from resolgen.folder import housekeeping, parting
from resolgen.law import read_season
from tests.intake.meters import CUPS, OTHER_CUPS
from tests.support import ROOT, breach, calculation, files_in, put, row

PLANT = {"nombre": "FUNDICIÓN DE EJEMPLO, S.A.", "instalacion": "fábrica de Logroño"}
OTHER = {"nombre": "SALINAS DE EJEMPLO, S.L.", "instalacion": "planta de Ibiza"}
AUTHORISED = {"tipo": "autorizacion", "fecha": "2015-09-25", "temporada": "2015"}
ALLEGATIONS = {"tipo": "texto", "texto": "La empresa presentó alegaciones."}


def of_season(year, number=1, price=None, kw="100", **changes):
    data = calculation(price=price or f"{year - 1970},00", quarters=[f"{year}T{n}" for n in (1, 2, 3, 4)])
    data["pmax_kw"] = dict.fromkeys(data["pmax_kw"], kw)
    return {
        "expediente": f"LIQ/DE/{number}/{year - 1999}",
        "fecha": f"{year + 1}-11-28",
        "temporada": str(year),
        "liquidaciones": [{"provisional": "1,00", "calculo": data}],
    } | changes


def found(resolgen, *paths):
    return [each["codigo"] for each in json.loads(resolgen("check", *paths, "--json").out) if not each["aceptado"]]


def edited(book, sheet, **cells):
    workbook = openpyxl.load_workbook(book)
    for cell, value in cells.items():
        workbook[sheet][cell] = value
    workbook.save(book)


def column(book, sheet, title):
    return next(c.column_letter for c in openpyxl.load_workbook(book)[sheet][1] if c.value.lower().startswith(title))


@pytest.mark.parametrize(
    ("name", "previous", "following", "deadline"),
    [
        ("2011/2012", "None", "2012/2013", date(2013, 10, 31)),
        ("2013/2014", "2012/2013", "2015", date(2015, 12, 31)),
        ("2015", "2013/2014", "2016", date(2016, 12, 31)),
        ("2016", "2015", "2017", date(2017, 12, 31)),
    ],
)
def test_each_season_knows_its_neighbours_and_its_deadline(name, previous, following, deadline):
    season = read_season(name)
    assert (str(season.previous), str(season.following), season.deadline()) == (previous, following, deadline)


def test_a_subfolders_workbook_updates_its_cases_and_its_prices_there(resolgen):
    keys = of_season(2016)
    for quarter in keys["liquidaciones"][0]["calculo"]["trimestres"]:
        del quarter["precio"]
    put("casos/2016/a.yaml", **keys)
    put("casos/2016/_comun.yaml", "precios:\n" + "".join(f"  2016T{n}: 40,00\n" for n in (1, 2, 3, 4)))
    put("casos/2017/a.yaml", **of_season(2017))
    resolgen("export", "casos/2016", "-o", "libro.xlsx")
    edited("libro.xlsx", "Precios", B2=41)
    edited("libro.xlsx", "Expedientes", **{f"{column('libro.xlsx', 'Expedientes', 'provisional')}2": 7})
    other = files_in("casos/2017")
    assert resolgen("import", "libro.xlsx", "-o", "casos", "--update").status == 0
    case = api.load("casos/2016/a.yaml")
    assert (case.liquidaciones[0].provisional, case.precios["2016T1"]) == (7, 41)
    assert (sorted(each.name for each in Path("casos").iterdir()), files_in("casos/2017")) == (["2016", "2017"], other)


def test_a_file_that_fits_two_cases_changes_nothing(resolgen):
    put("casos/2017/a.yaml")
    resolgen("render", "casos", "--format", "docx")
    resolgen("export", "casos/2017", "-o", "libro.xlsx")
    edited("libro.xlsx", "Precios", A2="2017T1", B2=41)
    put("casos/a.yaml")
    before = files_in("casos")
    for name in ("libro.xlsx", "salida/2017/a.docx"):
        result = resolgen("import", name, "-o", "casos", "--update")
        assert (result.status, "a.yaml y 2017/a.yaml" in result.err, files_in("casos")) == (1, True, before)


@pytest.mark.parametrize(("name", "renamed"), [("LIQ-DE-1-17", "LIQ-DE-7-17"), ("fundicion", "fundicion")])
def test_a_corrected_number_renumbers_its_case(resolgen, name, renamed):
    put(f"casos/{name}.yaml", **of_season(2016))
    put("casos/otra.yaml", **of_season(2016, 2, proveedor=OTHER))
    resolgen("export", "casos", "-o", "libro.xlsx")
    shutil.copy("libro.xlsx", "viejo.xlsx")
    edited("libro.xlsx", "Expedientes", A2="LIQ/DE/7/17")
    assert "1 actualizado" in resolgen("import", "libro.xlsx", "-o", "casos", "--update").out
    for book in ("libro.xlsx", "viejo.xlsx"):
        assert "0 casos creados, 2 sin cambios, 0 con" in resolgen("import", book, "-o", "casos", "--update").out
    assert {each.stem: api.load(each).expediente for each in Path("casos").glob("*.yaml")} == {
        renamed: "LIQ/DE/7/17",
        "otra": "LIQ/DE/2/17",
    }


def test_another_part_of_the_season_is_another_case(resolgen):
    put("casos/a.yaml", liquidaciones=[row(hasta="2017-06-30")])
    head = "expediente;temporada;nombre;instalacion;provisional;definitiva"
    put("t.csv", f"{head}\nLIQ/DE/5/18;2017;{';'.join(PLANT.values())};1,00;1,00\n")
    assert "1 caso creado" in resolgen("import", "t.csv", "-o", "casos", "--update").out


def test_a_deleted_row_is_mentioned_and_its_case_stays(resolgen):
    put("casos/a.yaml", antecedentes=None)
    kept = put("casos/b.yaml", expediente="LIQ/DE/2/18", proveedor=OTHER, antecedentes=None)
    resolgen("export", "casos", "-o", "libro.xlsx")
    book = openpyxl.load_workbook("libro.xlsx")
    book["Expedientes"].delete_rows(3)
    book.save("libro.xlsx")
    result = resolgen("import", "libro.xlsx", "-o", "casos", "--update")
    assert ("[fila-borrada] El libro ya no tiene la fila de LIQ/DE/2/18" in result.err, kept.exists()) == (True, True)


def test_status_gives_each_state_the_deadline_and_who_is_missing(resolgen):
    put("casos/2016/a.yaml", temporada="2016", expediente="LIQ/DE/1/17", fecha="2018-02-01")
    put("casos/2016/b.yaml", temporada="2016", expediente="LIQ/DE/2/17", proveedor=OTHER, fecha="31/02/2017")
    put("casos/2017/a.yaml", liquidaciones=[row("100,00", "250,50")])
    put("casos/2017/c.yaml", "expediente: LIQ/DE/3/18\n")
    result = resolgen("status", "casos", "--json")
    entries = json.loads(result.out)
    assert [(each["temporada"], each["estado"], each["plazo"]) for each in entries] == [
        ("2016", "listo", "2017-12-31"),
        ("2016", "con_errores", "2017-12-31"),
        ("2017", "sin_revisar", "2018-12-31"),
        ("2017", "sin_terminar", "2018-12-31"),
        ("2017", "falta", "2018-12-31"),
    ]
    assert entries[2] == {
        "archivo": str(Path("casos/2017/a.yaml")),
        "expediente": "LIQ/DE/900/18",
        "temporada": "2017",
        "proveedor": PLANT["nombre"],
        "estado": "sin_revisar",
        "fecha": "2018-11-28",
        "plazo": "2018-12-31",
        "provisional": "100.00",
        "definitiva": "250.50",
        "regularizar": "150.50",
    }
    assert (entries[4]["archivo"], entries[4]["proveedor"], result.status) == (None, OTHER["nombre"], 0)
    assert json.loads(resolgen("status", "casos/2017", "--json").out) == entries[2:]
    assert "01/02/2018 (fuera de plazo)" in resolgen("status", "casos").out
    assert resolgen("status", "no-existe").status == 1

    resolgen("accept", "casos/2017/a.yaml", "--code", "texto-regularizacion", "--by", "Ana", "--reason", "Cotejado: sí")
    assert api.load("casos/2017/a.yaml").revisiones[0].motivo == "Cotejado: sí"
    resolgen("render", "casos/2017", "--format", "txt", "--final", "--strict")
    rows = list(openpyxl.load_workbook("salida/resumen.xlsx")["Expedientes"].values)[1:]
    assert [each[8] for each in rows] == ["Listo para firmar", "Sin terminar", "Falta"]
    assert (rows[0][11].date(), "Ana" in rows[0][12], "«Cotejado: sí»" in rows[0][12]) == (
        date(2018, 12, 31),
        True,
        True,
    )


def test_wording_is_accepted_once_for_a_folder_until_it_changes(resolgen):
    later = {"temporada": "2018", "fecha": "2019-11-28"}
    first = put("casos/a.yaml", **later, expediente="LIQ/DE/1/19").read_bytes()
    assert "1 aviso aceptado" in resolgen("accept", "casos", "--code", "texto-regimen", "--by", "Ana").out
    put("casos/b.yaml", **later, expediente="LIQ/DE/2/19", proveedor=OTHER)
    assert (found(resolgen, "casos"), Path("casos/a.yaml").read_bytes()) == ([], first)
    for name, lapses in (("7-propuesta", False), ("3-metodologia", True)):
        text = (BUILT_IN / "apartados" / f"{name}.html").read_text("utf-8")
        put(f"casos/_plantillas/apartados/{name}.html", f"{text}<p>Otra frase.</p>")
        assert found(resolgen, "casos") == (["texto-regimen"] * 2 if lapses else [])
    assert "La aceptación de Ana" in resolgen("check", "casos").err


def test_the_next_season_starts_from_the_last_and_its_workbook_needs_only_figures(resolgen):
    keys = of_season(2016, proveedor=PLANT | {"cups": CUPS, "tarifa": "6.2"}, sistema="canarias")
    data = keys["liquidaciones"][0]["calculo"]
    data["pmax_kw"] = [data["pmax_kw"] | {"meses": "5"}, dict.fromkeys(data["pmax_kw"], "1.250,5") | {"meses": "7"}]
    data["potencia_contratada_kw"] = ["9000"] * 6
    put("casos/2016/a.yaml", **keys, antecedentes=[AUTHORISED, ALLEGATIONS])
    put("casos/2016/b.yaml", temporada="2016", expediente="LIQ/DE/2/17", proveedor=OTHER)
    before, call = files_in("casos/2016"), ("new", "casos/2017", "--from", "casos/2016", "--season", "2017")
    result = resolgen(*call)
    assert ("2 casos creados" in result.out, "[texto-heredado]" in result.err) == (True, True)
    assert "0 casos creados" in resolgen(*call).out
    assert "1 aviso aceptado" in resolgen("accept", "casos/2017", "--code", "texto-heredado").out

    resolgen("export", "casos/2017", "-o", "libro.xlsx")
    paid, due = (column("libro.xlsx", "Expedientes", each) for each in ("provisional", "definitiva"))
    edited(
        "libro.xlsx", "Expedientes", A2="LIQ/DE/1/18", A3="LIQ/DE/2/18", **{f"{paid}2": 5, f"{paid}3": 6, f"{due}3": 6}
    )
    assert "2 actualizados" in resolgen("import", "libro.xlsx", "-o", "casos", "--update").out
    assert sorted(each.name for each in Path("casos/2017").glob("*.yaml")) == ["LIQ-DE-1-18.yaml", "LIQ-DE-2-18.yaml"]
    text = Path("casos/2017/LIQ-DE-1-18.yaml").read_text("utf-8")
    for expected in (CUPS, "6.2", "sistema: canarias", "tipo_5: 1.250,5", "9000; 9000", "heredado:"):
        assert expected in text
    assert "texto-heredado" not in found(resolgen, "casos/2017")
    assert (api.load("casos/2017/LIQ-DE-2-18.yaml").fecha, files_in("casos/2016")) == (None, before)


def test_a_text_that_an_import_carries_over_is_warned_of(resolgen):
    put("2016/a.yaml", temporada="2016", antecedentes=[AUTHORISED, ALLEGATIONS])
    head = "expediente;temporada;nombre;instalacion;provisional;definitiva"
    put("t.csv", f"{head}\nLIQ/DE/5/18;2017;{';'.join(PLANT.values())};1,00;1,00\n")
    assert "[texto-heredado]" in resolgen("import", "t.csv", "-o", "2017", "--from", "2016").err
    assert "texto-heredado" in found(resolgen, "2017")


def modification(day, **more):
    return [AUTHORISED, {"tipo": "modificacion", "fecha": day, **more}]


RENAMED = [AUTHORISED, {"tipo": "cambio_denominacion", "fecha": "2017-03-01", "anterior": PLANT["nombre"]}]
TWO_BREACHES = [breach(f"2016-0{n}-01 19:00", f"2016-0{n}-01 21:00") for n in (3, 6)]
TWO_BREACHES[0]["porcentaje"] = "10"


@pytest.mark.parametrize(
    ("then", "now", "expected"),
    [
        ({}, {}, []),
        ({}, {"kw": "200"}, ["cambio-sin-antecedente"]),
        ({}, {"kw": "200", "antecedentes": modification("2016-12-20", efectos="2017-01-01")}, []),
        ({}, {"kw": "200", "antecedentes": modification("2015-12-01")}, ["cambio-sin-antecedente"]),
        (
            {"antecedentes": modification("2016-03-01")},
            {"kw": "200", "antecedentes": modification("2016-03-01")},
            ["cambio-sin-antecedente"],
        ),
        ({}, {"proveedor": OTHER | {"cups": CUPS}}, ["cambio-sin-antecedente"]),
        ({}, {"proveedor": OTHER | {"cups": CUPS}, "antecedentes": RENAMED}, []),
        ({}, {"proveedor": OTHER | {"cups": OTHER_CUPS}, "kw": "200"}, []),
        ({}, {"price": "46,00"}, ["precios-repetidos"]),
        ({"incumplimientos": TWO_BREACHES, "liquidaciones": [row()]}, {}, ["contrato-resuelto"]),
    ],
)
@pytest.mark.parametrize("folders", [("casos/2016", "casos/2017"), ("casos", "casos"), ("casos", "casos/2017")])
def test_checks_from_one_year_to_the_next(resolgen, folders, then, now, expected):
    put(f"{folders[0]}/a.yaml", **of_season(2016, **{"proveedor": PLANT | {"cups": CUPS}} | then))
    put(f"{folders[1]}/b.yaml", **of_season(2017, **now))
    codes = ("cambio-sin-antecedente", "precios-repetidos", "contrato-resuelto")
    assert [each for each in found(resolgen, folders[1]) if each in codes] == expected


@pytest.mark.slow
def test_parting_a_released_folder_changes_no_document_and_no_acceptance(resolgen):
    shutil.copytree(ROOT / "cases" / "examples", "casos")
    resolgen("accept", "casos", "--code", "texto-regularizacion")

    def documents():
        cases = {path.name: api.load(path) for path in Path("casos").glob("**/[!_0-9]*.yaml") if path.is_file()}
        return {
            name: (
                api.render(case, "txt"),
                api.render(case, "html", annex=case.has_calculation),
                [each.accepted for each in api.check(case)],
            )
            for name, case in cases.items()
        }

    before = documents()
    moves = parting.part(Path("casos"), Path("casos"))
    assert all(to.parent.name == api.load(to).temporada.name.replace("/", "-") for to in moves.values())
    assert (len(moves), documents(), list(Path("casos").glob("*.yaml"))) == (6, before, [])
    assert housekeeping.deleted_in(Path("casos")) == []


def test_parting_is_refused_whole_if_a_case_would_take_other_values(tmp_path):
    put(tmp_path / "a.yaml", temporada="2016")
    put(tmp_path / "b.yaml")
    put(tmp_path / "2017" / "_comun.yaml", "lugar: Sevilla\n")
    before = files_in(tmp_path)
    with pytest.raises(api.ResolgenError, match="2017 tiene otros valores comunes"):
        parting.part(tmp_path, tmp_path)
    assert files_in(tmp_path) == before


def test_a_new_case_does_not_hide_a_deleted_one_of_its_name(resolgen):
    housekeeping.delete(put("casos/LIQ-DE-5-18.yaml"))
    put("t.csv", "expediente;temporada;nombre;instalacion;provisional;definitiva\nLIQ/DE/5/18;2017;A, S.A.;nave;1;1\n")
    resolgen("import", "t.csv", "-o", "casos")
    assert [each.stem for each in housekeeping.deleted_in(Path("casos"))] == ["LIQ-DE-5-18 (eliminado)"]
