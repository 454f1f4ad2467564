"""A case as staff type and save it gives the clean one's values, or a message that names the cause."""

import unicodedata
from datetime import datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import resolgen
from resolgen.review import examine_file
from tests.support import AWKWARD_NAME, CLEAN, GENERAL, breach, case_yaml, codes, document, errors, examined, only_error

AS_SAVED = {
    "utf-8 with BOM": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian, no BOM": CLEAN.encode("utf-16-be"),
    "windows-1252 with CRLF": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "CR": CLEAN.replace("\n", "\r"),
    "decomposed accents": unicodedata.normalize("NFD", CLEAN),
    "no-break spaces": CLEAN.replace(" ", "\xa0"),
    "invisible marks": CLEAN.replace("Logroño", "Lo\xadgro\u200bño"),
    "curly quotes": CLEAN.replace("fábrica de Logroño", "“fábrica de Logroño”"),
    "a tab after the dash and colon": CLEAN.replace("- D.", "-\tD.").replace("fecha: ", "fecha:\t"),
    "keys in any case": CLEAN.replace("instalacion", "Instalación").replace("tipo: autorizacion", "TIPO: Autorización"),
    "a text on two lines": CLEAN.replace("de Logroño", "de\n    Logroño"),
    "empty optional keys": CLEAN + "lugar:\nincumplimientos:\ncoeficiente: ~\n",
    "document marks and version": f"---\nversion: 1\n{CLEAN}...\n",
    "an alias": CLEAN.replace("provisional: ", "provisional: &p ").replace(
        "definitiva: 1.089.684,09", "definitiva: *p"
    ),
}


@pytest.mark.parametrize("saved", AS_SAVED.values(), ids=AS_SAVED)
def test_same_case_however_it_was_saved(saved):
    examination = examined(saved)
    assert examination.findings == ()
    assert dict(examination.case) == dict(examined(CLEAN).case)


@pytest.mark.parametrize(
    ("typed", "line", "cause"),
    [
        (CLEAN.replace("  nombre", "\tnombre"), 11, "tabulador"),
        (CLEAN.replace("  - tipo", "  – tipo"), 14, "viñeta"),
        (CLEAN.replace("    - D.", "    • D."), 6, "viñeta"),
        (CLEAN.replace("fábrica de", "fábrica: de"), 12, "dos puntos"),
        (CLEAN.replace("fábrica de", '"fábrica de'), 12, "comillas que no se cierran"),
        (CLEAN.replace("FUNDICIÓN", '"FUNDICIÓN"'), 11, "sigue después de cerrar"),
        (CLEAN.replace("temporada: 2017", "temporada:2017"), 3, "espacio tras los dos puntos"),
        (CLEAN.replace("    fecha: 2015", "   fecha: 2015"), 15, "sangría"),
        (CLEAN.replace("FUNDICIÓN", "&CO"), 11, "descartaría «&CO»"),
        (CLEAN.replace("FUNDICIÓN", "!Viva"), 11, "descartaría «!Viva»"),
        (CLEAN.replace("FUNDICIÓN", "*Star"), 11, "referencia"),
        (CLEAN.replace("Logroño", "Logro\x07ño"), 12, "U+0007"),
        (CLEAN.encode().decode("cp1252"), 5, "codificación"),
        (CLEAN.encode("cp850"), 5, "codificación"),
        (CLEAN.encode() + "lugar: León\n".encode("cp1252"), 20, "codificación"),
        (CLEAN + "fecha: 2018-11-29\n", 20, "en las líneas 2 y 20"),
        (CLEAN + "Fecha: 2018-11-29\n", 20, "en las líneas 2 y 20"),
        (CLEAN + "---\n" + CLEAN, 20, "segundo documento"),
        (CLEAN + "version: 2\n", 20, "Actualice resolgen"),
        (CLEAN.replace("2018-11-28", "2018-02-30"), 2, "no existe"),
        (CLEAN.replace("definitiva", "definitva"), 19, "¿Quería decir «definitiva»?"),
        (CLEAN.replace("  instalacion: fábrica de Logroño\n", ""), 10, "«instalacion»: Falta"),
        (CLEAN.replace("D.ª Presidenta", "Presidenta"), 5, "tratamiento"),
        ("Una carta cualquiera.", 1, "no tiene la forma de un caso"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_the_error_names_the_cause_and_the_line(typed, line, cause):
    error = only_error(typed)
    assert (error.line, cause in error.text) == (line, True), error


@pytest.mark.parametrize("values", ["[1,5, 2,5]", "[1,5, 2,5, 3,5]", "[486, 810, 510, 850, 1040,5]", "[1,5; 2,5]"])
def test_decimal_commas_in_brackets_are_never_read_as_more_values(values):
    error = only_error(GENERAL.read_text("utf-8").replace("[486, 810, 510, 850, 1040, 5064]", values))
    assert "punto y coma" in error.remedy


def test_a_decimal_comma_in_braces_is_named():
    assert (
        only_error(GENERAL.read_text("utf-8").replace("tipo_5: 800}", "tipo_5: 800,5}")).code == "coma-decimal-en-lista"
    )


@pytest.mark.parametrize(
    "values", ["[486,810,510,850,1040,5064]", "486;810;510;850;1.040;5.064;", "486\t810\t510\t850\t1040\t5064"]
)
def test_spellings_of_six_values(values):
    case = examined(GENERAL.read_text("utf-8").replace("[486, 810, 510, 850, 1040, 5064]", values)).case
    assert case.liquidaciones[0].calculo.horas == (486, 810, 510, 850, 1040, 5064)


def test_a_file_that_mixes_decimal_marks_cannot_settle_a_doubt():
    mixed = GENERAL.read_text("utf-8").replace("50,10", "50.10").replace("pd_kw: 1200", "pd_kw: 1.200")
    assert only_error(mixed).code == "numero-ambiguo"


def test_yaml_never_guesses_a_type():
    text = CLEAN.replace("fábrica de Logroño", "no") + "importe_en_letras: sí\nincumplimientos:\n"
    text += "  - {inicio: 2017-11-30 17:00, fin: 19:00, pd_kw: 020, pmax_kw: 0, pt_kw: 100, n: 010}\n"
    case = examined(text).case
    assert (case.proveedor.instalacion, case.importe_en_letras) == ("no", True)
    assert (case.incumplimientos[0].fin, case.incumplimientos[0].n) == (datetime(2017, 11, 30, 19), 10)


@pytest.mark.parametrize(
    ("typed", "warned"), [("planta #2", True), ("planta # 2", True), ("3ª nave #B", True), ("planta  # revisar", False)]
)
def test_a_hash_that_cuts_a_text_is_a_warning(typed, warned):
    assert codes(CLEAN.replace("fábrica de Logroño", typed)) == ["texto-cortado"] * warned


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("    - D.ª Consejera", "     - D.ª Consejera"),
        ("    - D.ª Consejera", "      D.ª Consejera"),
        ("S.A.\n", "S.A.\n    articulo el\n"),
    ],
)
def test_a_line_that_yaml_joins_to_the_one_above_is_a_warning(right, wrong):
    assert "lineas-unidas" in codes(CLEAN.replace(right, wrong))


def test_a_quoted_name_is_kept_whole():
    assert examined(proveedor={"nombre": AWKWARD_NAME, "instalacion": "x"}).case.proveedor.nombre == AWKWARD_NAME


@pytest.mark.parametrize("changes", [{"coeficiente": "80,4"}, {"incumplimientos": [breach(porcentaje="-3")]}])
def test_figures_out_of_range(changes):
    assert only_error(**changes).code == "valor-no-valido"


def test_the_common_file_gives_defaults_that_a_case_replaces_whole(tmp_path):
    (tmp_path / "_Común.yml").write_text(case_yaml(coeficiente="0,5", lugar="Barcelona"), "utf-8")
    (tmp_path / "x.YAML").write_text("lugar: Sevilla\nfecha:\nproveedor: {nombre: OTRA, instalacion: nave}\n")
    case = resolgen.load(tmp_path / "x.YAML")
    assert (case.lugar, case.coeficiente, case.fecha.day, case.proveedor.nombre) == (
        "Sevilla",
        Decimal("0.5"),
        28,
        "OTRA",
    )
    (tmp_path / "x.YAML").write_text("proveedor: {nombre: OTRA}\n")
    assert ("proveedor", "instalacion") in [each.key for each in resolgen.check(tmp_path / "x.YAML")]


def test_a_fault_in_the_common_file_is_reported_there(tmp_path):
    (tmp_path / "_comun.yaml").write_text("# Sala\nfecha: 30/02/2018\n")
    (tmp_path / "x.yaml").write_text(case_yaml(fecha=None), "utf-8")
    (error,) = examine_file(tmp_path / "x.yaml").findings
    assert (error.file.name, error.line) == ("_comun.yaml", 2)


LINES = GENERAL.read_text("utf-8").split("\n")
DEBRIS = [
    "",
    " ",
    "-",
    ":",
    "0",
    "9",
    ",",
    ".",
    "[",
    "]",
    "{",
    "}",
    '"',
    "'",
    "#",
    "&a ",
    "*a",
    "? ",
    "\n",
    "\t",
    "|",
    "x",
]


@given(
    st.lists(
        st.tuples(st.integers(0, len(LINES) - 1), st.integers(0, 60), st.integers(0, 30), st.sampled_from(DEBRIS)),
        min_size=1,
        max_size=3,
    )
)
@pytest.mark.slow
def test_no_mangled_case_ends_in_a_traceback(cuts):
    lines = list(LINES)
    for number, column, length, debris in cuts:
        lines[number] = lines[number][:column] + debris + lines[number][column + length :]
    examination = examined("\n".join(lines))
    if examination.failed:
        assert all(finding.line and finding.remedy for finding in examination.findings)
    else:
        assert document(examination).blocks


KEYS = [
    "sala",
    "proveedor",
    "antecedentes",
    "liquidaciones",
    "incumplimientos",
    "calculo",
    "pmax_kw",
    "tipo",
    "fin",
    "horas",
]
TREES = st.recursive(
    st.sampled_from([None, "x", "1", "texto", "19:00"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(KEYS), inner, max_size=3),
    max_leaves=8,
)


@given(st.dictionaries(st.sampled_from([*KEYS, "version", "temporada", "avisos_aceptados"]), TREES, max_size=3))
@pytest.mark.slow
def test_no_shape_of_yaml_ends_in_a_traceback(changes):
    assert all(error.remedy for error in errors(case_yaml(**changes)))
