"""What users kept from the first release (commit 84544f9) keeps working.

`v1/` holds that release's cases, sheet, errata, finding codes and templates, and in `results.json` the amounts and
the digests of the words that it gave for them. Nothing in it is ever updated.
"""

import hashlib
import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

import resolgen as api
from resolgen.codes import Caution, Fault
from tests.support import ROOT

V1 = Path(__file__).with_name("v1")
RESULTS = json.loads((V1 / "results.json").read_bytes())
GENERAL, AGREEMENT = V1 / "examples" / "general.yaml", V1 / "published" / "ferroatlantica-boo-2011-2012.yaml"


@pytest.fixture(scope="module")
def old_templates(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plantillas")
    with zipfile.ZipFile(V1 / "templates.zip") as archive:
        archive.extractall(folder)
    return folder


def words(content):
    return hashlib.sha256(" ".join(content.decode().split()).encode()).hexdigest()[:16]


@pytest.mark.parametrize("name", RESULTS)
def test_each_case_gives_the_same_amounts(name):
    case = api.load(V1 / name)
    settlement = api.settle(case)
    assert (str(settlement.provisional), str(settlement.definitiva)) == (
        RESULTS[name]["provisional"],
        RESULTS[name]["definitiva"],
    )
    assert [each for each in api.check(case) if each.level == "error"] == []


@pytest.mark.slow
def test_every_case_renders_with_todays_templates_and_with_its_own_to_the_same_words(resolgen, old_templates):
    assert resolgen("render", V1, "--format", "txt", "--jobs", "1", "-o", "hoy").status == 0
    assert resolgen("render", V1, "--format", "txt", "--jobs", "1", "--templates", old_templates).status == 0
    for name, result in RESULTS.items():
        assert words(Path("salida", name).with_suffix(".txt").read_bytes()) == result["text"], name
        if "annex" in result:
            assert words(Path("salida", name).with_suffix(".anexo-confidencial.txt").read_bytes()) == result["annex"]


@pytest.mark.parametrize("case", [GENERAL, AGREEMENT], ids=["annex", "index"])
@pytest.mark.slow
def test_both_old_styles_still_make_a_pdf_with_every_word(resolgen, old_templates, engine, case):
    options = ["--templates", old_templates]
    assert resolgen("render", case, "--format", "pdf,docx,html", "--engine", engine, *options).status == 0
    for suffix in ("pdf", "docx"):
        assert resolgen("compare", case, f"salida/{case.stem}.{suffix}", *options).status == 0


@pytest.mark.slow
def test_any_one_old_template_works_among_todays(old_templates, tmp_path):
    cases = [api.load(GENERAL), api.load(V1 / "examples" / "prorroga-por-periodo.yaml")]
    for number, old in enumerate(sorted(old_templates.rglob("*.html"))):
        name = old.relative_to(old_templates)
        if (ROOT / "templates" / name).read_bytes() == old.read_bytes():
            continue
        own = tmp_path / str(number)
        (own / name).parent.mkdir(parents=True)
        (own / name).write_bytes(old.read_bytes())
        case = cases["gran-consumidor" in name.name or "lecturas" in name.name or "coeficiente" in name.name]
        amount = "38.430.063,34" if case.lectura == "por_periodo" else "1.091.669,69"
        for annex in {name.parts[0].startswith(("anexo", "calculo")), name.parts[0] in ("giros.html", "partes")}:
            assert amount in api.render(case, "txt", annex=annex, templates=own).decode(), name


@pytest.mark.parametrize("style", ["estilo.css", "estilo.typ"])
@pytest.mark.slow
def test_an_old_style_alone_prints_todays_words(resolgen, old_templates, engine, style):
    Path("mias").mkdir()
    Path("mias", style).write_bytes((old_templates / style).read_bytes())
    assert resolgen("render", GENERAL, "--engine", engine, "--templates", "mias").status == 0
    assert resolgen("compare", GENERAL, "salida/general.pdf").status == 0


def test_the_sheet_gives_the_same_cases(resolgen):
    sheet = V1 / "examples" / "temporada-2018.csv"
    for _ in range(2):
        assert resolgen("import", sheet, "-o", "casos", "--from", V1 / "examples").status == 0
    cases = {path.name: api.load(path) for path in Path("casos").glob("*.yaml")}
    assert {name: str(api.settle(case).regularizar) for name, case in cases.items()} == {
        "LIQ-DE-911-19.yaml": "0.00",
        "LIQ-DE-912-19.yaml": "-2311.25",
        "LIQ-DE-913-19.yaml": "0.00",
    }
    assert [each.tipo for each in cases["LIQ-DE-911-19.yaml"].antecedentes] == ["autorizacion", "modificacion"]
    assert cases["LIQ-DE-912-19.yaml"].proveedor.articulo == "el"


def test_the_errata_file_explains_its_slips(resolgen):
    case = V1 / "published" / "LIQ-DE-103-18.yaml"
    text = api.render(api.load(case), "txt").decode()
    for right, slip in (
        ("7 y 8 de la Orden ITC", "7 y 8 de la ITC"),
        ("27 de septiembre", "27 septiembre"),
        ("| αj ", "| j "),
        ("de las competencias", "de las competencia"),
    ):
        text = text.replace(right, slip)
    Path("publicada.txt").write_text(text, "utf-8")
    assert resolgen("compare", case, "publicada.txt").status == 1
    errata = ["--errata", case.with_suffix(".errata.yaml"), "--html", "cambios.html"]
    assert resolgen("compare", case, "publicada.txt", *errata).status == 0
    assert Path("cambios.html").is_file()


def test_commands_flags_and_exit_statuses(resolgen):
    for call, status in (
        ("--version", 0),
        ("render caso.yaml --out otra --format txt --format html --final --force --jobs 1 --engine typst", 0),
        ("check caso.yaml --strict", 0),
        ("calc caso.yaml", 0),
        ("new blanco.yaml", 0),
        ("new siguiente.yaml --from caso.yaml --season 2018", 0),
        ("schema", 0),
        ("check blanco.yaml", 1),
        ("new blanco.yaml", 1),
        ("render", 2),
    ):
        assert resolgen(*call.split()).status == status, call
    assert {path.name for path in Path("otra").glob("caso.*")} == {"caso.txt", "caso.html"}


@pytest.mark.slow
def test_serve_answers_a_script_at_the_address_that_it_prints(tmp_path):
    command = [sys.executable, "-m", "resolgen", "serve", V1 / "published", "--port", "0"]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, cwd=ROOT) as server:
        try:
            address = re.search(rb"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0].decode()
            with build_opener(ProxyHandler({})).open(address, timeout=60) as page:
                assert b"ERCROS" in page.read()
        finally:
            server.terminate()


def test_json_keys(resolgen):
    found = json.loads(resolgen("check", GENERAL, "--json").out)
    (finding,) = (each for each in found if each["codigo"] == "texto-regularizacion")
    assert finding.keys() >= {"archivo", "mensaje"}
    assert [finding[key] for key in ("linea", "nivel", "clave", "aceptado")] == [22, "aviso", ["liquidaciones"], False]

    result = json.loads(resolgen("calc", GENERAL, "--json").out)
    amounts = {"provisional": "1100000.00", "definitiva": "1091669.69", "regularizar": "-8330.31"}
    figures = {"formula": "6.1", "fe": "3199077.73", "pm1_kw": "6853.512396694214", "h": "9790", "di": "37.05"}
    figures |= {"rsi": "1185258.30", "coeficiente": "1", "penalizacion_pct": "7.8960521", "penalizacion": "93588.61"}
    (row,), (breach,) = result["liquidaciones"], result["incumplimientos"]
    assert result["total"].items() >= amounts.items()
    assert row.items() >= {"campaña": "2017", **amounts}.items()
    assert row["calculo"].items() >= figures.items()
    assert (breach["inicio"], breach["porcentaje"]) == ("2017-11-30 19:00", "7.8960521")
    assert "pasos" in row.keys() & breach.keys()


def test_no_finding_code_is_gone():
    assert set((V1 / "codes.txt").read_text().split()) <= {code.value for code in (*Fault, *Caution)}


def test_the_python_names(tmp_path, old_templates):
    case = api.load(path=str(GENERAL))
    assert isinstance(case, api.Case)
    data = case.liquidaciones[0].calculo
    assert (case.proveedor.nombre, data.horas[0], str(data.trimestres[0].precio)) == (
        "DESALADORA DE EJEMPLO, S.A.",
        486,
        "50.10",
    )
    settlement = api.settle(case=case)
    row = settlement.liquidaciones[0]
    assert isinstance(settlement, api.Settlement)
    assert (row.campaña, str(row.regularizar), str(row.calculo.rsi)) == ("2017", "-8330.31", "1185258.30")

    (finding,) = (each for each in api.check(case=GENERAL) if each.code == "texto-regularizacion")
    assert isinstance(finding, api.Finding)
    assert (finding.level, finding.file, finding.line, finding.key) == ("aviso", GENERAL, 22, ("liquidaciones",))
    assert (finding.accepted, "8.330,31" in finding.message, "apartado 7" in finding.remedy) == (False, True, True)

    text = api.render(case, format="txt", annex=False, final=True, engine=None, templates=old_templates)
    (tmp_path / "x.txt").write_bytes(text.replace(b"Proponer", b"Elevar"))
    comparison = api.compare(case, published=tmp_path / "x.txt", errata=None, templates=old_templates)
    assert isinstance(comparison, api.Comparison)
    assert (comparison.equal, comparison.findings) == (False, ())
    assert [(each.section, each.generated, each.published) for each in comparison.differences] == [
        ("resuelve", "Proponer", "Elevar")
    ]
    with pytest.raises(api.ResolgenError) as refusal:
        api.load(tmp_path / "falta.yaml")
    assert (refusal.value.findings[0].code, bool(api.__version__)) == ("archivo-ilegible", True)
