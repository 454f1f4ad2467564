"""What users kept from the release at commit e8489ed keeps working. Nothing in `e8489ed/` is ever updated.

All its data is invented. The cases were typed or imported, and the rest was written by that release's own commands:

- `avisos/` in `kept.zip`: a case for each form of each warning, after `accept`.
- `retoques/`: retoques of each kind, own and common, after `accept`.
- `temporada/`: `casos` and their history, made by `import` from `libro.xlsx`, curves and losses, of which `curvas.zip`
  has one case's; `exportado.xlsx`, by `export`; `salida`, by `render`, with 612 as `--final`; and `revisado.docx`, the
  draft of `a-mano.yaml` with a date and a word changed.
- `propias/`: templates that print all that the manual promised, and in `impreso.json` the lines that they gave.
- `templates.zip` and `codes.txt`: its templates and its finding codes.
- `results.json`: each case's amounts, its accepted warnings, and the digests of its words under those templates.
"""

import hashlib
import json
import re
import shutil
import subprocess
import sys
import zipfile
from collections import Counter, defaultdict
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import openpyxl
import pytest

import resolgen as api
from resolgen.codes import Caution, Fault
from tests.support import ROOT

pytestmark = pytest.mark.slow

RELEASE = Path(__file__).with_name("e8489ed")
RESULTS = json.loads((RELEASE / "results.json").read_bytes())
CODES = (RELEASE / "codes.txt").read_text().split()
FOLDERS = ("avisos", "retoques", "temporada/casos")
CASES, OUT = Path("temporada/casos"), Path("temporada/salida")
NOT_ITS_OWN = {"word-editado", "salida-editada", "salida-repetida"}


def unpacked(name, folder):
    with zipfile.ZipFile(RELEASE / name) as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture(scope="module")
def old_templates(tmp_path_factory):
    return unpacked("templates.zip", tmp_path_factory.mktemp("plantillas"))


@pytest.fixture(autouse=True)
def kept(resolgen):
    """In the folder where the commands run."""
    unpacked("kept.zip", Path())


def words(content):
    return hashlib.sha256(" ".join(content.decode().split()).encode()).hexdigest()[:16]


def text_of(path, **options):
    return " ".join(api.render(api.load(path), "txt", **options).decode().split())


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*.yaml") if path.is_file()}


def rewrite(path, pattern, replacement):
    path = Path(path)
    path.write_bytes(re.sub(pattern.encode(), replacement.encode(), path.read_bytes()))


def findings_in(resolgen, *arguments):
    found = json.loads(resolgen("check", *arguments, "--json").out)
    assert [each for each in found if each["nivel"] == "error"] == []
    return found


def codes_told(result):
    return {code for code in CODES if f"[{code}]" in result.out + result.err}


def lost_acceptances(resolgen, folder, templates):
    """By case. Those of a common retoque are reported at `_comun.yaml`, and have a test of their own."""
    held = defaultdict(Counter)
    for each in findings_in(resolgen, folder, "--templates", templates):
        held[Path(each["archivo"]).as_posix()][each["codigo"]] += each["aceptado"]
    stored = {name: Counter(result["accepted"]) for name, result in RESULTS.items() if name.startswith(folder)}
    return {name: lost for name, codes in stored.items() if (lost := codes - held[name])}


def test_each_case_gives_the_same_amounts():
    for name, result in RESULTS.items():
        settlement = api.settle(api.load(name))
        amounts = (str(settlement.provisional), str(settlement.definitiva))
        assert amounts == (result["provisional"], result["definitiva"]), name


def test_its_templates_give_the_same_words(old_templates):
    for name, result in RESULTS.items():
        for kind in result.keys() & {"text", "annex"}:
            content = api.render(api.load(name), "txt", annex=kind == "annex", templates=old_templates)
            assert words(content) == result[kind], (name, kind)


@pytest.mark.parametrize("folder", FOLDERS)
def test_every_case_renders_with_todays_templates(resolgen, folder):
    assert resolgen("render", folder, "--format", "txt", "--jobs", "1").status == 0
    for name in (Path(each).relative_to(folder) for each in RESULTS if each.startswith(folder)):
        assert Path("salida", name).with_suffix(".txt").is_file()


def test_its_style_still_makes_a_pdf_with_every_word(resolgen, old_templates, engine):
    case, options = CASES / "a-mano.yaml", ["--templates", old_templates]
    assert resolgen("render", case, "--engine", engine, *options).status == 0
    assert resolgen("compare", case, "salida/a-mano.pdf", *options).status == 0


def test_own_templates_print_every_variable_and_filter_as_they_did():
    """A later release may add steps and readings, and so lines."""
    for name, printed in json.loads(Path("impreso.json").read_bytes()).items():
        for kind, lines in printed.items():
            text = api.render(api.load(name), "txt", annex=kind == "annex", templates="propias").decode()
            now = (" ".join(line.split()) for line in text.splitlines())
            for line in lines:
                assert line in now, (name, kind)


@pytest.mark.parametrize("folder", FOLDERS)
def test_every_acceptance_holds_also_under_another_providers_name(resolgen, old_templates, folder):
    assert lost_acceptances(resolgen, folder, old_templates) == {}
    for path in files_in(Path(folder)):
        rewrite(path, "INDUSTRIA DE EJEMPLO", "FACTORIA INVENTADA")
    assert lost_acceptances(resolgen, folder, old_templates) == {}


@pytest.mark.parametrize("folder", FOLDERS)
def test_every_acceptance_lapses_with_the_amounts(resolgen, old_templates, folder):
    for path in files_in(Path(folder)):
        rewrite(path, r"(provisional: [^,\n]*),\d\d", r"\1,37")
    found = findings_in(resolgen, folder, "--templates", old_templates)
    assert found
    assert [each for each in found if each["aceptado"] and "para-siempre" not in each["archivo"]] == []


@pytest.mark.parametrize(
    ("name", "old", "new", "code"),
    [
        ("avisos/fecha-temprana.yaml", "2017-09-30", "2017-09-29", "fecha-antes-del-fin"),
        ("avisos/revocacion-sola.yaml", "2015-02-03", "2015-04-03", "revocacion-sin-resolucion"),
        ("avisos/nombre-anterior.yaml", "AGUAS", "FUENTES", "articulo-del-nombre-anterior"),
        ("avisos/operador-di.yaml", "37,50", "37,51", "operador-difiere"),
        ("retoques/de-cada-clase.yaml", "Por todo lo expuesto", "Por lo expuesto", "retoque"),
    ],
)
def test_an_acceptance_lapses_with_its_own_figures_and_can_be_renewed(resolgen, old_templates, name, old, new, code):
    options = [name, "--templates", old_templates]

    def pending():
        return [each["codigo"] for each in findings_in(resolgen, *options) if not each["aceptado"]].count(code)

    assert pending() == 0
    rewrite(name, old, new)
    assert pending() == 1
    assert resolgen("accept", *options, "--code", code, "--by", "Otra Persona").status == 0
    assert pending() == 0
    assert lost_acceptances(resolgen, name, old_templates) == {}


def test_every_warning_has_an_acceptance_and_no_code_is_gone():
    forever = api.load("avisos/para-siempre.yaml").avisos_aceptados
    stored = {code for result in RESULTS.values() for code in result["accepted"]}
    assert {*stored, *forever, "retoque-sin-aplicar"} == set(CODES[CODES.index("texto-cortado") :])
    assert set(CODES) <= {code.value for code in (*Fault, *Caution)}


def test_common_retoques_stay_accepted_whether_applied_or_skipped(resolgen, old_templates):
    for path in Path("retoques").glob("[!_]*.yaml"):
        found = findings_in(resolgen, path, "--templates", old_templates)
        states = {(each["codigo"], each["aceptado"]) for each in found if each["codigo"].startswith("retoque")}
        assert states == {("retoque", True), ("retoque-sin-aplicar", True)}, path


def test_retoques_that_still_apply_under_todays_templates_stay_accepted(resolgen):
    applied = [each for each in findings_in(resolgen, "retoques") if each["codigo"] == "retoque"]
    assert {each["aceptado"] for each in applied} == {True}
    assert "Este párrafo es común a los casos de 2017." in text_of("retoques/solo-comunes.yaml")


def test_the_workbook_and_curves_give_the_same_case_again(resolgen):
    name = "LIQ-DE-612-17.yaml"
    for folder in ("nuevos", CASES):
        assert resolgen("import", "temporada/libro.xlsx", "temporada/curvas.zip", "-o", folder, "--update").status == 0
        assert (
            str(api.settle(api.load(Path(folder, name))).definitiva) == RESULTS[f"temporada/casos/{name}"]["definitiva"]
        )
    assert {each.accepted for each in api.check(CASES / name) if each.code == "lectura-h-anual"} == {True}


def test_the_digest_of_imported_energies_tells_when_they_change():
    case = CASES / "LIQ-DE-612-17.yaml"
    assert "energias_cambiadas = no" in text_of(case, annex=True, templates="propias")
    rewrite(case, "1.188,143", "1.188,144")
    assert "energias_cambiadas = sí" in text_of(case, annex=True, templates="propias")


def test_the_exported_workbook_changes_only_the_cell_that_was_changed_and_the_history_grows(resolgen):
    before, case = files_in(CASES), CASES / "LIQ-DE-613-17.yaml"
    assert resolgen("import", "temporada/exportado.xlsx", "-o", CASES, "--update").status == 0
    assert files_in(CASES) == before

    book = openpyxl.load_workbook("temporada/exportado.xlsx")
    (cell,) = (cell for row in book["Expedientes"] for cell in row if cell.value == "planta 613 de Ejemplo")
    cell.value = "nave 613 de Ejemplo"
    book.save("cambiado.xlsx")
    assert resolgen("import", "cambiado.xlsx", "-o", CASES).status == 1
    assert resolgen("import", "cambiado.xlsx", "-o", CASES, "--update").status == 0
    after = files_in(CASES)
    assert {path: after[path] for path in before} == before | {case: before[case].replace(b"planta 613", b"nave 613")}
    (version,) = after.keys() - before.keys()
    assert (version.parent, after[version]) == (CASES / ".historial" / case.name, before[case])


def test_a_version_in_the_history_is_a_case_again():
    for path in CASES.glob("LIQ-*.yaml"):
        (version,) = (CASES / ".historial" / path.name).glob("*.yaml")
        shutil.copy(version, path)
        case = api.load(path)
        assert (case.revisiones, str(api.settle(case).definitiva)) == ((), RESULTS[path.as_posix()]["definitiva"])


@pytest.mark.parametrize("templates", ["its", "today's"])
def test_an_edited_word_draft_is_kept_and_then_carried(resolgen, old_templates, templates):
    if templates == "its":
        shutil.copytree(old_templates, CASES / "_plantillas")
    case, draft = CASES / "a-mano.yaml", OUT / "a-mano.docx"
    shutil.copy("temporada/revisado.docx", draft)
    assert "word-editado" in codes_told(resolgen("render", case, "-o", OUT, "--format", "docx"))
    assert draft.read_bytes() == Path("temporada/revisado.docx").read_bytes()

    assert resolgen("import", draft, "-o", CASES, "--update").status == 0
    assert str(api.load(case).antecedentes[0].fecha) == "2015-09-24"
    assert "En desarrollo del citado Real Decreto" in text_of(case)


@pytest.mark.parametrize("has_ledger", [True, False])
def test_the_ledger_tells_its_own_drafts_and_finals(resolgen, has_ledger):
    if not has_ledger:
        (OUT / ".resolgen.json").unlink()
    for path in CASES.glob("*.yaml"):
        rewrite(path, "2017-11-30", "2017-12-14")
    options = ["-o", OUT, "--format", "txt,docx", "--jobs", "1"]
    for cases in (["a-mano.yaml", "LIQ-DE-611-17.yaml"], ["LIQ-DE-612-17.yaml"]):
        final = ["--final"] if len(cases) == 1 else []
        result = resolgen("render", *(CASES / each for each in cases), *options, *final)
        assert bool(codes_told(result) & NOT_ITS_OWN) != has_ledger
        if has_ledger:
            assert result.status == 0
            assert resolgen("compare", CASES / cases[0], OUT / Path(cases[0]).with_suffix(".docx")).status == 0


def test_the_ledger_tells_its_own_summary_and_whose_each_file_is(resolgen):
    for name in ("LIQ-DE-612-17.yaml", "LIQ-DE-611-17.yaml", "a-mano.yaml"):
        (CASES / name).unlink()
    result = resolgen("render", CASES, "-o", OUT, "--format", "txt", "--jobs", "1")
    assert (result.status, codes_told(result) & NOT_ITS_OWN) == (0, set())
    assert "salida-desfasada" in codes_told(result)

    shutil.copy("caso.yaml", "a-mano.yaml")
    result = resolgen("render", "a-mano.yaml", "-o", OUT, "--format", "txt")
    assert (result.status, "salida-repetida" in codes_told(result)) == (1, True)


def test_commands_flags_and_exit_statuses(resolgen, old_templates):
    Path("caso.errata.yaml").write_bytes((RELEASE.with_name("v1") / "published/LIQ-DE-103-18.errata.yaml").read_bytes())
    shutil.copytree(old_templates, "mias")
    Path("vacia").mkdir()
    for call, status in (
        ("--version", 0),
        ("--help", 0),
        ("render caso.yaml --out otra --format txt,html --final --strict --force --jobs 1 --engine typst", 0),
        ("render caso.yaml -o otra --format docx --templates mias", 0),
        ("compare caso.yaml otra/caso.txt --known-errata --html cambios.html --templates mias", 0),
        ("compare avisos/general.yaml otra/caso.txt", 1),
        ("compare caso.yaml otra/caso.txt --errata caso.errata.yaml", 1),
        ("check caso.yaml --strict --json --templates mias", 0),
        ("calc caso.yaml", 0),
        ("new blanco.yaml", 0),
        ("new blanco.yaml", 1),
        ("check blanco.yaml", 1),
        ("new siguiente.yaml --from caso.yaml --season 2018", 0),
        ("new leido.yaml --from temporada/salida/a-mano.txt --season 2018 --templates mias", 0),
        ("import temporada/libro.xlsx --out nuevos --from avisos/mayoria --dry-run --templates mias", 0),
        ("import temporada/curvas.zip -o temporada/casos --case temporada/casos/LIQ-DE-612-17.yaml --update", 0),
        ("export temporada/casos --out libro.xlsx", 0),
        ("export vacia -o vacio.xlsx", 0),
        ("curve temporada/curvas.zip --system baleares --html curvas.html", 0),
        ("curve caso.yaml --system baleares", 1),
        ("schema", 0),
        ("render", 2),
        ("accept caso.yaml --code no-existe", 2),
        ("check caso.yaml --no-existe", 2),
    ):
        assert resolgen(*call.split()).status == status, call
    made = ["otra/caso.html", "otra/caso.docx", "cambios.html", "leido.yaml", "libro.xlsx", "vacio.xlsx", "curvas.html"]
    assert [name for name in made if not Path(name).is_file()] == []
    assert list(Path().glob("nuevos/*.yaml")) == []

    rewrite("caso.yaml", "expediente: .*\n", "")
    for call, status in (
        ("check caso.yaml", 0),
        ("check caso.yaml --strict", 1),
        ("render caso.yaml --format txt --strict", 1),
        ("accept caso.yaml --code sin-expediente --code sin-fecha --by Ana --templates mias", 0),
        ("render caso.yaml --format txt --strict", 0),
    ):
        assert resolgen(*call.split()).status == status, call


def test_serve_shows_the_season_at_the_address_that_it_prints(old_templates):
    command = [sys.executable, "-m", "resolgen", "serve", CASES.resolve(), "--port", "0", "--templates", old_templates]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, cwd=ROOT) as server:
        try:
            address = re.search(rb"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0].decode()
            with build_opener(ProxyHandler({})).open(address, timeout=60) as page:
                assert b"LIQ/DE/612/17" in page.read()
        finally:
            server.terminate()


def test_json_keys_of_check_and_calc(resolgen):
    case = "avisos/general.yaml"
    (finding,) = (each for each in findings_in(resolgen, case) if each["codigo"] == "texto-regularizacion")
    assert (Path(finding["archivo"]), bool(finding["mensaje"]), finding["linea"] > 1) == (Path(case), True, True)
    assert [finding[key] for key in ("nivel", "clave", "aceptado")] == ["aviso", ["liquidaciones"], True]

    result = json.loads(resolgen("calc", case, "--json").out)
    amounts = {"provisional": "1100000.00", "definitiva": "1091669.69", "regularizar": "-8330.31"}
    figures = {"formula": "6.1", "fe": "3199077.73", "pm1_kw": "6853.512396694214", "h": "9790", "di": "37.05"}
    figures |= {"rsi": "1185258.30", "coeficiente": "1", "penalizacion_pct": "7.8960521", "penalizacion": "93588.61"}
    (row,), (breach,) = result["liquidaciones"], result["incumplimientos"]
    assert result["total"].items() >= amounts.items()
    assert row.items() >= {"campaña": "2017", **amounts}.items()
    assert row["calculo"].items() >= figures.items()
    assert (breach["inicio"], breach["porcentaje"]) == ("2017-11-30 19:00", "7.8960521")
    assert "pasos" in row.keys() & breach.keys()
    assert json.loads(resolgen("calc", "caso.yaml", "--json").out)["liquidaciones"][0]["calculo"] is None


def test_json_keys_of_curve(resolgen):
    cups = "ES0999000000000001QQ0F"
    lines = [f"{cups};2017/02/01 {hour}:00;0;1500;;;;;;1;1;F0001;\n" for hour in ("08", "09", "12")]
    Path("F5D_0999_201702.0").write_text("".join(lines))
    (point,) = json.loads(resolgen("curve", "F5D_0999_201702.0", "--system", "peninsula", "--json").out)
    (gap,), (quarter,) = point["huecos"], point["trimestres"]
    assert point["cups"] == cups
    assert gap.items() >= {"desde": "2017-02-01T09:00+01:00", "hasta": "2017-02-01T11:00+01:00", "horas": "2"}.items()
    assert (gap["archivo"], gap["linea"], quarter["trimestre"]) == ("F5D_0999_201702.0", "2", "2017T1")
    assert quarter["horas"] == ["1", "1", "0", "0", "0", "1"]
    assert quarter["consumo_mwh"] == ["0.0015", "0.0015", "0", "0", "0", "0.0015"]


def test_the_python_names(old_templates):
    path = CASES / "LIQ-DE-612-17.yaml"
    case = api.load(path=str(path))
    assert isinstance(case, api.Case)
    assert (case.sistema, case.proveedor.cups, case.proveedor.tarifa) == ("baleares", "ES0999000000000002QV0F", "6.2")
    assert (str(case.precios["2016T3"]), case.revisiones[0].por) == ("43.10", "Revisora de Ejemplo")
    source = case.liquidaciones[0].calculo.origen
    assert (source.barras, len(source.archivos[0].sha256)) == ("perdidas_horarias", 64)
    assert source.archivos[0].nombre.startswith("122 archivos")
    assert "Por todo lo expuesto" in [each.debe_decir for each in api.load("retoques/de-cada-clase.yaml").retoques]

    settlement = api.settle(case=api.load("avisos/general.yaml"))
    (row,) = settlement.liquidaciones
    assert isinstance(settlement, api.Settlement)
    for each in (settlement, row):
        amounts = [str(each.provisional), str(each.definitiva), str(each.regularizar)]
        assert amounts == ["1100000.00", "1091669.69", "-8330.31"]
    assert (row.campaña, row.calculo.formula, row.calculo.h, int(row.calculo.pm1_kw)) == ("2017", "6.1", 9790, 6853)
    names = ("fe", "di", "rsi", "coeficiente", "penalizacion_pct", "penalizacion")
    figures = ["3199077.73", "37.05", "1185258.30", "1", "7.8960521", "93588.61"]
    assert [str(getattr(row.calculo, name)) for name in names] == figures

    (finding,) = (each for each in api.check(case=path) if each.code == "texto-regularizacion")
    assert isinstance(finding, api.Finding)
    assert (finding.level, finding.file, finding.line, finding.key) == ("aviso", path, 14, ("liquidaciones",))
    assert (finding.accepted, bool(finding.message), bool(finding.remedy)) == (True, True, True)

    text = api.render(case, format="txt", annex=False, final=True, engine=None, templates=old_templates)
    Path("x.txt").write_bytes(text.replace(b"Proponer", b"Elevar"))
    comparison = api.compare(case, published="x.txt", errata=None, templates=old_templates, known_errata=True)
    assert isinstance(comparison, api.Comparison)
    assert (comparison.equal, comparison.findings) == (False, ())
    differences = [(each.section, each.generated, each.published) for each in comparison.differences]
    assert differences == [("resuelve", "Proponer", "Elevar")]
    with pytest.raises(api.ResolgenError) as refusal:
        api.load("falta.yaml")
    assert (refusal.value.findings[0].code, bool(api.__version__)) == ("archivo-ilegible", True)
