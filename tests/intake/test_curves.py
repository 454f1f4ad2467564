"""Curves go to their cases."""

import bz2
import gzip
import hashlib
import json
import re
import shutil
from dataclasses import replace
from datetime import UTC
from decimal import Decimal
from operator import sub
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

import resolgen as api
from demo.invented_curves import Load, hourly_losses, intervals, lines, write_curves, write_losses
from resolgen.intake.curves import meter_files, plot
from resolgen.intake.dispatch import propose
from resolgen.intake.plan import Plan
from tests.intake.meters import CUPS, OTHER_CUPS, REAL, expected, needs_real_files, only, span, text, uploads, zipped
from tests.support import case_yaml

IN, CASES = Path("in"), Path("casos")
OCTOBER = Load(CUPS, span("2017-10-01", "2017-10-31"), "canarias")
TABLE_61 = ("6.8", "6.6", "6.5", "6.3", "6.3", "5.4")
POWERS = {"pmax_kw": {"tipo_3": "600", "tipo_4": "600", "tipo_5": "800"}}


def write_case(name="a", cups=CUPS, tariff="6.1A", days=OCTOBER.span, **changes):
    """Unfinished: it has no energies."""
    row = {"provisional": "90.000,00", "calculo": POWERS | ({"formula": "6.1"} if days else {})}
    keys = {
        "sistema": "canarias",
        "proveedor": {"nombre": f"{name}, S.A.", "instalacion": "planta", "cups": cups, "tarifa": tariff},
        "precios": {f"{year}T{n}": "50,00" for year in (2013, 2014, 2017, 2018, 2021) for n in (1, 2, 3, 4)},
        "liquidaciones": [row | ({"desde": str(days.start), "hasta": str(days.end)} if days else {})],
    }
    CASES.mkdir(exist_ok=True)
    (CASES / f"{name}.yaml").write_text("# Inventado\n" + case_yaml(**keys | changes), "utf-8")


def calculation(name="a", row=0):
    return api.load(CASES / f"{name}.yaml").liquidaciones[row].calculo


def energies(key, name="a", row=0):
    return {each.trimestre: getattr(each, key) for each in calculation(name, row).trimestres}


def found(result):
    return re.findall(r"(?:error|aviso) \[([\w-]+)\]", result.err)


def snapshot():
    return {path: path.read_bytes() for path in CASES.rglob("*") if path.is_file()}


@pytest.fixture
def take(resolgen):
    return lambda *more: resolgen("import", IN, "-o", CASES, "--update", *more)


@pytest.fixture
def october(resolgen):
    write_case()
    return write_curves(IN, [OCTOBER], "F1")[0]


@pytest.mark.slow
def test_a_workbook_and_a_zip_give_a_finished_season(resolgen):
    year = span("2017-01-01", "2017-12-31")
    loads = [Load(CUPS, year, "canarias"), Load(OTHER_CUPS, year, "canarias", 9_000)]
    paths = write_curves(IN, loads, "F1", by="day") + write_losses(IN, "canarias", "6.1A", year)
    Path("curvas.zip").write_bytes(zipped({path.name: path.read_bytes() for path in paths}))
    book = openpyxl.Workbook()
    for title, rows in {
        "Expedientes": [
            ["expediente", "temporada", "nombre", "instalacion", "provisional", "sistema", "cups", "tarifa"],
            ["LIQ/DE/1/18", 2017, "UNO, S.A.", "planta", 900000, "canarias", CUPS[:20], "6.1A"],
            ["LIQ/DE/2/18", 2017, "DOS, S.A.", "planta", 900000, "canarias", OTHER_CUPS, "6.1B"],
        ],
        "Precios": [["trimestre", "precio"], *([f"2017T{n}", 50] for n in (1, 2, 3, 4))],
        "Potencias": [
            ["expediente", "tipo 3", "tipo 4", "tipo 5"],
            *([f"LIQ/DE/{n}/18", 600, 600, 800] for n in (1, 2)),
        ],
    }.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save("libro.xlsx")

    result = resolgen("import", "curvas.zip", "libro.xlsx", "-o", CASES)
    assert (result.status, resolgen("check", CASES).status) == (0, 0)
    assert "Leyendo curvas: 100 %" in result.err
    assert found(result).count("lectura-perdidas-estandar") == 1
    hourly = hourly_losses("canarias", year)
    assert energies("consumo_mwh", "LIQ-DE-1-18") == expected(loads[0])
    assert energies("barras_mwh", "LIQ-DE-1-18") == expected(
        loads[0], losses=lambda h, _: hourly[h.start.date()][h.number - 1]
    )
    assert energies("barras_mwh", "LIQ-DE-2-18") == expected(loads[1], losses=lambda _, period: TABLE_61[period - 1])

    data = calculation("LIQ-DE-1-18")
    digests = sorted(hashlib.sha256(path.read_bytes()).hexdigest() + "\n" for path in paths[:365])
    assert (data.origen.barras, data.is_as_imported, len(data.origen.archivos)) == ("perdidas_horarias", True, 2)
    assert data.origen.total_archivos == 365 + 12
    assert data.origen.archivos[0].nombre == "365 archivos, de F1_0999_20170101.0 a F1_0999_20171231.0"
    assert data.origen.archivos[0].sha256 == hashlib.sha256("".join(digests).encode()).hexdigest()
    (listed,) = CASES.glob(f".historial/LIQ-DE-1-18.yaml/*{data.origen.archivos[0].sha256[:16]}*")
    assert listed.read_text("utf-8").splitlines() == [
        f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}" for path in paths[:365]
    ]
    january, february = (expected(loads[0], span("2017-01-01", end))["2017T1"] for end in ("2017-01-31", "2017-02-28"))
    assert [each.consumo_mwh for each in data.meses[:2]] == [january, tuple(map(sub, february, january))]

    before = snapshot()
    assert resolgen("import", "libro.xlsx", *reversed(paths), "-o", CASES).status == 0
    assert snapshot() == before


def test_a_season_and_its_extension_take_their_own_days(take):
    rows = [{"provisional": "1,00", "calculo": POWERS}]
    rows += [{"campaña": "Nov-Dic 2014", "provisional": "1,00", "calculo": POWERS | {"formula": "6.1"}}]
    write_case(temporada="2013/2014", sistema="peninsula", liquidaciones=rows)
    write_case("siguiente", temporada="2015", days=None)
    load = Load(CUPS, span("2013-10-20", "2015-01-10"))
    write_curves(IN, [load], "P1D", by="month")
    result = take()
    assert (result.status, "entrada-ignorada" in found(result)) == (0, True)
    assert energies("consumo_mwh") == expected(load, span("2013-11-01", "2014-10-31"))
    assert energies("consumo_mwh", row=1) == expected(load, span("2014-11-01", "2014-12-31"))
    assert calculation(row=1).origen.curvas.nombre == "2 archivos, de P1D_0999_201411.0 a P1D_0999_201412.0"


def test_part_of_a_season_across_the_change_of_table(take):
    days, load = span("2021-05-01", "2021-07-31"), Load(CUPS, span("2021-04-20", "2021-08-02"), "canarias", grain_wh=1)
    write_case(temporada="2021", days=days)
    (path,) = write_curves(IN, [load], "P2D")
    # A gap and a bad line, both before its first day.
    rows = lines(load, "P2D")
    path.write_text("\n".join([rows[0], rows[1].replace(";0;0;", ";x;0;"), *rows[9:]]), "ascii")
    assert take().status == 0
    tables = {5: TABLE_61} | dict.fromkeys((6, 7), ("6.7", "6.8", "6.5", "6.5", "4.3", "7.7"))
    assert energies("barras_mwh") == expected(load, days, lambda hour, period: tables[hour.start.month][period - 1])


def test_other_energies_are_a_change_cell_by_cell(resolgen, take, october):
    right = [f"{float(each):.3f}0".replace(".", ",") for each in expected(OCTOBER)["2017T4"]]
    quarter = {
        "trimestre": "2017T4",
        "precio": "51,00",
        "consumo_mwh": ["1", *right[1:]],
        "barras_mwh": ["2", *right[1:]],
    }
    row = {"desde": "2017-10-01", "hasta": "2017-10-31", "provisional": "1,00"}
    write_case(liquidaciones=[row | {"calculo": POWERS | {"formula": "6.1", "trimestres": [quarter]}}])
    before = snapshot()
    held = resolgen("import", IN, "-o", CASES)
    assert (held.status, snapshot()) == (1, before)
    assert "Definitiva: " in held.out
    assert take().status == 0
    assert calculation().trimestres[0].precio == 51
    assert (CASES / "a.yaml").read_text("utf-8").startswith("# Inventado")
    path = CASES / "a.yaml"
    path.write_text(re.sub(r"consumo_mwh: [^;]+", "consumo_mwh: 1", path.read_text("utf-8")), "utf-8")
    held = resolgen("import", IN, "-o", CASES)
    assert re.findall(r"\.consumo_mwh\[(P.)\]: «(.*?)»", held.out) == [("P1", "1")]


def test_a_copy_under_another_name_changes_nothing(take, october):
    take()
    before = snapshot()
    shutil.copy(october, IN / "A copia")
    assert (take().status, snapshot()) == (0, before)


@pytest.mark.parametrize(
    ("spoil", "code", "line"),
    [
        (lambda rows: rows[:100] + rows[103:], "curva-con-huecos", 100),
        (lambda rows: rows[:-1], "curva-con-huecos", 744),
        (lambda rows: rows[48:], "curva-con-huecos", 1),
        (lambda rows: [*rows, rows[5].replace(";1;", ";1;1", 1)], "curva-no-valida", 746),
        (lambda rows: [*rows[:7], rows[7][:30], *rows[8:]], "curva-no-valida", 8),
    ],
)
def test_a_bad_curve_costs_only_its_case(take, october, spoil, code, line):
    write_case("b", OTHER_CUPS)
    other = replace(OCTOBER, cups=OTHER_CUPS)
    october.write_text("\n".join(spoil(lines(OCTOBER, "F1")) + lines(other, "F1")), "ascii")
    before, result = snapshot(), take()
    assert (result.status, result.err.count("error [")) == (1, 1)
    assert f"{october}:{line}: error [{code}]" in result.err
    assert snapshot()[CASES / "a.yaml"] == before[CASES / "a.yaml"]
    assert energies("consumo_mwh", "b") == expected(other)


@pytest.mark.parametrize("load", [replace(OCTOBER, cups=OTHER_CUPS), replace(OCTOBER, span=span("2016-01-01"))])
def test_a_curve_with_no_case(take, load):
    write_case()
    (path,) = write_curves(IN, [load], "consumer")
    assert f"{path}:2: error [sin-caso]" in take().err


@pytest.mark.parametrize(("change", "key"), [({"sistema": None}, "«sistema»"), ({"tariff": None}, "«tarifa»")])
def test_what_the_case_must_say(take, october, change, key):
    write_case(**change)
    assert f"error [falta-clave] {key}" in take().err


def test_two_cases_for_one_curve(take, october):
    write_case("b")
    assert found(take()) == ["curva-no-valida"] * 2
    assert take("--case", "b").status == 0
    assert energies("consumo_mwh", "b") == expected(OCTOBER)


def test_a_stated_amount_is_left_alone(take, october):
    write_case(liquidaciones=[{"provisional": "1,00", "definitiva": "1,00"}])
    before = snapshot()
    assert (found(take()), snapshot()) == (["entrada-ignorada"], before)


def test_energies_are_kept_while_prices_are_to_come(take, october):
    write_case(precios=None)
    assert "caso-incompleto" in found(take())
    assert energies("consumo_mwh") == expected(OCTOBER)


def test_a_table_with_its_own_barras_and_no_cups(take):
    write_case(cups=None, tariff=None)
    write_losses(IN, "canarias", "6.1A", OCTOBER.span)
    pairs = zip(lines(OCTOBER, "starts"), OCTOBER.wh(60), strict=True)
    rows = [f"{line.partition(';')[2]};{Decimal(wh) * 105 / 10**8:.8f}" for line, wh in pairs]
    (IN / "c.csv").write_text("\n".join(["Fecha;Hora;Consumo (Wh);Energía en barras (MWh)", *rows]), "utf-8")
    assert "sin-caso" in found(take())
    assert take("--case", "a").status == 0
    assert (energies("barras_mwh"), calculation().origen.barras) == (expected(OCTOBER, losses=lambda *_: 5), "curva")


@pytest.mark.parametrize(
    ("tariff", "given", "method"),
    [
        ("6.1A", [("canarias", "6.1A"), ("canarias", "6.1B")], "perdidas_horarias"),
        ("6.1", [("canarias", "6.1B")], "perdidas_horarias"),
        ("6.1A", [("canarias", "6.1B"), ("peninsula", "6.1A"), ("canarias", "6.2")], "tabla"),
        ("6.1", [("canarias", "6.1A"), ("canarias", "6.1B")], None),
    ],
)
def test_losses_are_matched_by_system_and_tariff(take, october, tariff, given, method):
    write_case(tariff=tariff)
    for system, each in given:
        write_losses(IN, system, each, OCTOBER.span)
    codes = found(take())
    assert (calculation().origen.barras == method) if method else (codes == ["perdidas-no-validas"])
    assert ("entrada-ignorada" in codes) == (method == "tabla")


def test_the_later_issue_of_losses_wins(take, october):
    for seed in (1, 0):
        write_losses(IN, "canarias", "6.1A", OCTOBER.span, seed)
    hourly = hourly_losses("canarias", OCTOBER.span, 1)
    assert "archivo-sustituido" in found(take())
    assert energies("barras_mwh") == expected(
        OCTOBER, losses=lambda hour, _: hourly[hour.start.date()][hour.number - 1]
    )


@pytest.mark.parametrize(
    "spoil",
    [
        lambda path: path.write_bytes(re.sub(rb"M 31.*\n", b"", path.read_bytes())),
        lambda path: path.write_bytes(path.read_bytes().replace(b"L 02;", b"L 02;5.0;")),
        lambda path: path.write_bytes(path.read_bytes().replace(b"L 02;", b"L 02;x")),
        lambda path: path.rename(path.with_name(path.name.replace("201710", "201708"))),
        lambda path: path.rename(path.with_name("perdidas.txt")),
    ],
)
def test_bad_losses_never_fall_back_on_the_table(take, october, spoil):
    spoil(*write_losses(IN, "canarias", "6.1A", OCTOBER.span))
    before = snapshot()
    assert (found(take()), snapshot()) == (["perdidas-no-validas"], before)


@needs_real_files
def test_the_table_gives_a_flat_load_less_than_the_real_losses(take, october):
    october.write_text(re.sub(r"(:00;[01];)\d+", r"\g<1>8000", october.read_text("ascii")), "ascii")
    take()
    standard = sum(energies("barras_mwh")["2017T4"])
    assert take(*REAL.glob("C2_*")).status == 0
    assert round(100 - 100 * standard / sum(energies("barras_mwh")["2017T4"]), 2) == Decimal("0.75")


@pytest.mark.parametrize(("limit", "value"), [("MAX_MEGABYTES", 0), ("MAX_READINGS", 700)])
def test_limits(take, october, monkeypatch, limit, value):
    monkeypatch.setattr(meter_files, limit, value)
    assert found(take()) == ["limite-superado"]


def test_a_damaged_part_of_a_zip_is_an_error(take, october):
    content = zipped({"F1": "\n".join(lines(OCTOBER, "F1")[:50])})
    (IN / "z.zip").write_bytes(content[:60] + b"xx" + content[62:])
    assert "archivo-ilegible" in found(take())


def test_an_upload_with_a_gap_can_be_plotted(resolgen):
    write_case()
    rows = lines(OCTOBER, "F1")
    outcome = propose(uploads({"c.zip": zipped({"F1": "\n".join(rows[:-30])})}), Plan(CASES), update=True)
    (summary,) = outcome.curves
    assert "Días con huecos: 2" in ElementTree.fromstring(plot.svg(summary)).get("aria-label")


def test_a_case_whose_curve_has_a_gap_stays_in_sight_until_the_days_come(resolgen, take, october):
    def status():
        return json.loads(resolgen("status", CASES, "--json").out)[0]["estado"]

    whole, rows = october.read_bytes(), lines(OCTOBER, "F1")
    with_gap = "\n".join(rows[:48] + rows[72:]).encode()
    resolgen("export", CASES, "-o", "libro.xlsx")
    (CASES / "a.yaml").unlink()
    (CASES / "_comun.yaml").write_text("precios:\n  2017T4: 50,00\n", "utf-8")
    october.write_bytes(with_gap)
    result = take("libro.xlsx")
    (case,) = CASES.glob("L*.yaml")
    assert (result.status, "1 caso creado" in result.out, status()) == (1, True, "sin_terminar")
    assert "le faltan lecturas de 03/10/2017 00:00 a 04/10/2017 00:00" in resolgen("check", CASES).err
    assert "0 casos generados, 0 sin cambios, 1 con errores" in resolgen("render", CASES, "--format", "txt").out

    october.write_bytes(whole)
    assert (take().status, "faltan lecturas" in resolgen("check", CASES).err) == (0, False)
    finished = case.read_bytes()
    for mend in (take, lambda: resolgen("accept", CASES, "--code", "curva-incompleta")):
        october.write_bytes(with_gap)
        take("--dry-run")
        assert "curva-incompleta" not in found(resolgen("check", CASES))
        assert (take().status, case.read_bytes()) == (1, finished)
        assert "curva-incompleta" in found(resolgen("check", CASES))
        october.write_bytes(whole)
        mend()
        assert "curva-incompleta" not in found(resolgen("check", CASES))


def test_a_curve_with_a_gap_says_nothing_of_the_season_that_it_only_brushes(resolgen, take):
    write_case("a", days=span("2017-12-01", "2017-12-31"))
    write_case("b", days=span("2018-01-01", "2018-01-31"), temporada="2018", expediente="LIQ/DE/2/19")
    rows = lines(Load(CUPS, span("2017-12-31", "2018-01-31"), "canarias"), "F1")
    IN.mkdir()
    (IN / "F1").write_text("\n".join(rows[:96] + rows[120:]), "ascii")
    take()
    assert ["faltan lecturas" in resolgen("check", CASES / f"{name}.yaml").err for name in "ab"] == [False, True]


def test_a_day_in_the_wrong_unit_is_imported_with_a_warning(take, october):
    rows = lines(OCTOBER, "F1")
    rows[24:48] = lines(replace(OCTOBER, mean_kw=8), "F1")[24:48]
    october.write_text("\n".join(rows), "ascii")
    result = take()
    assert (result.status, f"{october}:25: aviso [cifra-inverosimil]" in result.err) == (0, True)


def test_a_day_in_the_wrong_unit_is_marked():
    wrong = Load(CUPS, span("2017-11-01"), "canarias", mean_kw=8)
    assert "veces" not in plot.svg(only({"a": text(OCTOBER, "F1")}, "canarias"))
    assert "menores: 1" in plot.svg(only({"a": text(OCTOBER, "F1"), "b": text(wrong, "F1")}, "canarias"))


def test_the_curve_command(resolgen):
    Path("a&b").write_text("".join(f"{CUPS};2017/02/01 {hour}:00;0;1500;0;\n" for hour in ("08", "09", "12")), "ascii")
    result = resolgen("curve", "a&b", "--system", "Península", "--json", "--html", "c.html")
    gap = {
        "desde": "2017-02-01T09:00+01:00",
        "hasta": "2017-02-01T11:00+01:00",
        "horas": "2",
        "archivo": "a&b",
        "linea": "2",
    }
    mwh = ["0.0015", "0.0015", "0", "0", "0", "0.0015"]
    quarter = {"trimestre": "2017T1", "horas": ["1", "1", "0", "0", "0", "1"], "consumo_mwh": mwh}
    assert (result.status, json.loads(result.out)) == (0, [{"cups": CUPS, "huecos": [gap], "trimestres": [quarter]}])
    assert "a&amp;b:2" in Path("c.html").read_text("utf-8")
    assert "De 01/02/2017 09:00 a 01/02/2017 11:00 (2 h)" in resolgen("curve", "a&b", "--system", "ceuta").out
    assert resolgen("curve", "a&b", "--system", "marte").status == 2
    assert found(resolgen("curve", "caso.yaml", "falta", "--system", "ceuta")) == [
        "curva-no-valida",
        "archivo-ilegible",
    ]


def test_a_compressed_correction_in_a_folder_changes_the_case(take):
    write_case()
    IN.mkdir()
    (IN / "F1_0999_201710_20171102.1").write_text(text(replace(OCTOBER, seed=1), "F1"), "ascii")
    assert take().status == 0
    (IN / "F1_0999_201710_20180310.0.bz2").write_bytes(bz2.compress(text(OCTOBER, "F1").encode()))
    assert "archivo-sustituido" in found(take())
    assert energies("consumo_mwh") == expected(OCTOBER)
    assert [each.nombre for each in calculation().origen.archivos] == ["F1_0999_201710_20180310.0"]


@pytest.mark.parametrize(("name", "shape"), [("A5D_0999_0001_20180310.0", "F5D"), ("P1D_0999_0001_20180310.1", "P1D")])
def test_a_file_of_another_kind_stops_its_case(take, october, name, shape):
    (IN / name).write_text(text(replace(OCTOBER, seed=1), shape), "ascii")
    before, result = snapshot(), take()
    assert (set(found(result)), snapshot()) == ({"curva-no-valida"}, before)


def test_an_upload_in_utc_goes_by_its_cases_clock(resolgen):
    write_case()
    hours = zip(intervals("canarias", OCTOBER.span, 60), OCTOBER.wh(60), strict=True)
    table = "CUPS,timestamp,Wh\n" + "".join(f"{CUPS},{hour.start.astimezone(UTC)},{wh}\n" for hour, wh in hours)
    propose(uploads({"c.csv.gz": gzip.compress(table.encode())}), Plan(CASES), update=True).apply()
    assert energies("consumo_mwh") == expected(OCTOBER)
