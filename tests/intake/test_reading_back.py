"""Resolutions read back into cases. All but the published ones are invented."""

import random
import re
import subprocess
from itertools import cycle
from pathlib import Path

import pytest
import yaml

from resolgen import writers
from resolgen.case.values import MODELS
from resolgen.changes.editing import to_yaml
from resolgen.comparison import read_published
from resolgen.document import Templates
from resolgen.intake.readback.recovering import read_back
from resolgen.law import read_season, regimes
from resolgen.retouch.compose import compose_resolution
from resolgen.review import examine_file
from resolgen.spanish.numbers import format_euros
from tests.support import (
    EXAMPLE_CASES,
    PUBLISHED_CASES,
    ROOT,
    document,
    examined,
    rendered,
    require_program,
    row,
    stem,
    templates,
    wording,
)

pytestmark = pytest.mark.slow

SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="needs the published texts")


def text_of(examination):
    return writers.write(document(examination, final=False), "txt", templates()).decode()


def read(content, name="x.txt", own_templates=None):
    content = content.encode() if isinstance(content, str) else content
    return read_back(read_published(Path(name), content), own_templates or templates())


@needs_shared
@pytest.mark.parametrize("case", PUBLISHED_CASES, ids=stem)
def test_a_published_text_gives_its_hand_written_case(case, resolgen):
    result = resolgen("import", SHARED / "published" / f"{case.stem}.txt", "-o", "casos")
    assert result.status == 0, result.err
    written = Path("casos", case.name)
    assert yaml.load(written.read_bytes(), yaml.BaseLoader) == yaml.load(case.read_bytes(), yaml.BaseLoader)
    assert ("«24»" in result.err) == (case.stem == "LIQ-DE-113-15")


@needs_shared
def test_sanctions_are_another_kind_of_document(resolgen):
    result = resolgen("import", SHARED / "real" / "pdf", "-o", "casos")
    assert (result.status, (result.out + result.err).count("documento-de-otra-clase")) == (1, 3)
    assert not list(Path().glob("casos/*.yaml"))


@pytest.mark.parametrize(("case", "file_format"), list(zip(EXAMPLE_CASES, cycle(["html", "pdf", "docx"]))))
def test_own_output_comes_back(case, file_format):
    result = read(rendered(case, file_format, "typst" if file_format == "pdf" else None), f"x.{file_format}")
    assert {each.code for each in result.findings} <= ({"no-consta-en-el-original"} if file_format == "pdf" else set())
    original = examine_file(case)
    reading = {"lectura": original.case.lectura} if result.findings else {}
    assert text_of(examined(to_yaml(result.keys | reading))) == text_of(original)


def test_a_pdf_from_libreoffice_comes_back_and_starts_a_season(resolgen, tmp_path):
    cases = PUBLISHED_CASES[1::3]
    for case in cases:
        Path(f"{case.stem}.docx").write_bytes(rendered(case, "docx"))
    profile = f"-env:UserInstallation={(tmp_path / 'perfil').as_uri()}"
    names = [f"{case.stem}.docx" for case in cases]
    subprocess.run([require_program("soffice"), profile, "--headless", "--convert-to", "pdf", *names], check=True)
    for case in cases:
        result = read(Path(f"{case.stem}.pdf").read_bytes(), "x.pdf")
        assert text_of(examined(to_yaml(result.keys))) == text_of(examine_file(case))
    assert resolgen("new", "a.yaml", "--from", f"{cases[0].stem}.pdf", "--season", "2018").status == 0
    assert resolgen("new", "b.yaml", "--from", cases[0], "--season", "2018").status == 0
    assert Path("a.yaml").read_bytes() == Path("b.yaml").read_bytes()


@pytest.mark.parametrize(
    ("old", "new", "warnings"),
    [("septiembre de 2015", "septiembre de 2.015", 1), ("retribución anual", "paga anual", 0)],
)
def test_a_new_season_is_warned_only_about_what_it_inherits(resolgen, old, new, warnings):
    text = text_of(examined()).replace(old, new, 1)
    assert [each.code for each in read(text).findings] == ["difiere-del-original"]
    Path("anterior.txt").write_text(text, "utf-8")
    result = resolgen("new", "nuevo.yaml", "--from", "anterior.txt", "--season", "2018")
    assert (result.status, result.err.count("aviso [")) == (0, warnings)


def random_case(chance):
    season = read_season(chance.choice([*regimes(), "2016", "2022"]))
    year, pick = season.span.end.year, chance.choice
    names = [
        "ACEROS DEL NORTE, S.A.U.",
        "LA UNIÓN MINERA, S.L.",
        "Gas y Agua 2000, S. Coop.",
        "EL POZO & HIJOS",
        "CABILDO",
    ]
    plants = ["fábrica de A Coruña", "planta n.º 2 de Sa Pobla (Illes Balears)", "factoría de Gijón, en Asturias"]

    def day(year):
        return f"{year}-{chance.randint(1, 12):02}-{chance.randint(1, 28):02}"

    def amounts():
        paid = pick([1, 1, 1, -1]) * chance.randrange(10 ** chance.randint(1, 7))
        return row(format_euros(paid), format_euros(pick([paid, paid, paid + 1234, -paid, 0])))

    history = [
        {"tipo": "denegacion", "fecha": day(2008)},
        {"tipo": "revocacion", "fecha": day(2009), "deja_sin_efecto": day(2008), "temporada": "2009/2010"},
        {"tipo": "modificacion", "fecha": day(2010), "efectos": pick([None, day(2010)])},
        {
            "tipo": "cambio_denominacion",
            "fecha": day(2010),
            "anterior": "ANTIGUA, S.L.",
            "articulo_anterior": pick([None, "ninguno", "la"]),
        },
        {"tipo": "texto", "texto": f"Con fecha 3 de mayo de 2010, «{pick(names)}» presentó un escrito de 12 folios."},
        {"tipo": "contrato"},
    ]
    weighted = [
        {
            "tipo": "modificacion",
            "fecha": f"{year}-0{month - 1}-11",
            "efectos": f"{year}-0{month}-01",
            "pondera_pmax": "sí",
            "apartado": pick([None, "2.1"]),
        }
        for month in (3, 6)[: pick([0, 0, 1, 2])]
    ]
    rows = pick([[{}], [{}], [{"hasta": f"{year}-09-15"}], [{"hasta": f"{year}-04-30"}, {"desde": f"{year}-05-01"}]])
    rows += [{"campaña": "Nov-Dic 2014"}] * bool(season.extension and pick([0, 1]))
    breaches = [
        {
            "inicio": f"{year}-02-09 20:00",
            "fin": pick(["21:30", "24:00", f"{year}-02-10 01:00"]),
            "porcentaje": "14,0625",
        },
        {"inicio": f"{year}-07-09 22:00", "fin": pick(["23:00", f"{year}-07-10 02:00"])},
    ]
    board = {
        "presidencia": pick(["D. Juan de la Cruz", "Dña. Ana Gil"]),
        "consejeros": ["D.ª Eva M. Sanz", "D. Pau Puig i Mas", "Luis Mora"][: chance.randint(1, 3)],
        "secretaria": pick(["D.ª Sol Paz, Secretaria del Consejo en funciones", "D. Iker Ruiz"]),
    }
    return {
        "expediente": pick([None, "LIQ/DE/07/24", "LIQ/DE/1234/24"]),
        "fecha": pick([None, day(year + 1), day(2024)]),
        "lugar": pick([None, "Santa Cruz de Tenerife"]),
        "temporada": season.name,
        "regimen": pick([None, None, None, pick(list(regimes()))]),
        "modelo": pick(MODELS),
        "sala": pick([None, board, board]),
        "proveedor": {
            "nombre": pick(names),
            "articulo": pick([None, None, "el", "la", "los", "las"]),
            "instalacion": pick(plants),
        },
        "antecedentes": [
            {"tipo": "autorizacion", "fecha": day(2008), "temporada": "2008/2009"},
            *chance.sample(history, chance.randint(0, 5)),
            *weighted,
        ],
        "liquidaciones": [each | amounts() for each in rows],
        "incumplimientos": breaches[: pick([0, 0, 1, 2])] or None,
        "importe_en_letras": pick([None, "sí"]),
        "coeficiente": pick([None, None, "0,9125"]),
        "lectura": pick([None, "por_periodo"]),
    }


@pytest.mark.parametrize("seed", range(12))
def test_random_cases_come_back(seed):
    chance = random.Random(seed)
    original = next(each for each in iter(lambda: examined(to_yaml(random_case(chance))), None) if not each.failed)
    file_format = ("txt", "html", "txt", "docx", "txt", "pdf")[seed % 6]
    content = writers.write(document(original, final=False), file_format, templates(), "typst")
    result = read(content, f"x.{file_format}")
    assert [each.text for each in result.findings if each.code != "no-consta-en-el-original"] == []
    reading = {"lectura": original.case.lectura} if result.findings else {}
    again = examined(to_yaml(result.keys | reading))
    assert text_of(again) == text_of(original)
    assert [each.tipo for each in again.case.antecedentes if each.tipo != "contrato"] == [
        each.tipo for each in original.case.antecedentes if each.tipo != "contrato"
    ]


@pytest.mark.parametrize(
    ("old", "new", "key", "both"),
    [
        ("de 1.089.684,09 Euros, para", "de 1.089.648,09 Euros, para", "definitiva", ("1.089.684,09", "1.089.648,09")),
        ("de 1.089.684,09 Euros, corr", "de 89.684,09 Euros, corr", "provisional", ("1.089.684,09", "«89.684,09")),
        ("1.089.684,09 | 0,00", "1.089.684,90 | 0,00", "definitiva", ("1.089.684,09", "1.089.684,90")),
        ("abonando a FUNDICIÓN DE EJEMPLO, S.A.", "abonando a OTRA, S.A.", "nombre", ("EJEMPLO, S.A.", "OTRA")),
        ("EJEMPLO, S.A. la cantidad", "EJEMPLO, S.A.U. la cantidad", "nombre", ("EJEMPLO, S.A.»", "S.A.U.")),
        ("Logroño, bajo", "Haro, bajo", "instalacion", ("de Logroño", "de Haro")),
        ("a la temporada 2017", "a la temporada 2016", "temporada", ("«2017»", "«2016»")),
    ],
)
def test_a_fact_given_twice_is_left_empty(old, new, key, both, resolgen):
    text = re.sub(" +", " ", wording())
    assert old in text
    Path("x.txt").write_text(text.replace(old, new, 1), "utf-8")
    result = resolgen("import", "x.txt", "-o", "casos")
    (error,) = (line for line in (result.out + result.err).splitlines() if "error [" in line)
    assert result.status == 1
    assert all(each in error for each in (*both, "cifra-contradicha"))
    assert f"{key}:\n" in Path("casos/LIQ-DE-900-18.yaml").read_text("utf-8")


def test_what_is_not_understood_is_shown():
    text = wording().replace("al contrato firmado.", "al contrato firmado.\n\nHubo una auditoría en marzo.")
    text = text.replace("en la temporada 2015.", "en la temporada 2015, salvo en agosto.").replace("de 3,125", "de 3,5")
    result = read(text)
    assert [each.code for each in result.findings] == ["difiere-del-original"] * 2
    assert "«3,5.»" in result.findings[0].text
    assert "Hubo una auditoría en marzo" in result.findings[1].text
    assert result.keys["antecedentes"][0]["texto"].endswith("2015, salvo en agosto.")


def test_a_text_needs_no_full_stop():
    history = [
        {"tipo": "texto", "texto": "Consta un escrito"},
        {"tipo": "contrato"},
        {"tipo": "texto", "texto": "Y otro (12/2013)"},
    ]
    assert read(wording(antecedentes=history)).keys["antecedentes"] == history


def test_users_own_templates_are_asked(tmp_path):
    (tmp_path / "antecedentes").mkdir()
    (tmp_path / "antecedentes" / "autorizacion.html").write_text(
        "Para {{ antecedente.temporada }} obtuvo permiso {{ antecedente.proveedor }} el día {{ antecedente.fecha }}.",
        "utf-8",
    )
    own = Templates.load(tmp_path)
    result = read(writers.write(compose_resolution(*examined().sound(), own, final=True), "txt", own), "x.txt", own)
    assert result.keys["antecedentes"] == [{"tipo": "autorizacion", "fecha": "2015-09-25", "temporada": "2015"}]
    assert result.findings == []


def test_an_update_changes_only_what_differs(resolgen):
    Path("x.txt").write_text(wording(fecha="2018-11-29"), "utf-8")
    before = Path("caso.yaml").read_text("utf-8")
    assert resolgen("import", "x.txt", "-o", ".").status == 1
    assert resolgen("import", "x.txt", "-o", ".", "--update").status == 0
    assert Path("caso.yaml").read_text("utf-8") == before.replace("2018-11-28", "2018-11-29")
