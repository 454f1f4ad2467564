import io
import re
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

from resolgen import ResolgenError, writers
from resolgen.comparison import compare, read_errata, read_published, report
from resolgen.document import nodes
from resolgen.review import examine_file
from tests.support import AGREEMENT, AWKWARD_NAME, GENERAL, document, examined, rendered, row, templates, wording

pytestmark = pytest.mark.slow

OURS = document(examine_file(GENERAL))
TEXT = rendered(GENERAL, "txt").decode()


def against(content, name="texto.txt", ours=OURS, errata=()):
    return compare(
        ours, read_published(Path(name), content if isinstance(content, bytes) else content.encode()), errata
    )


def changed(right, wrong):
    assert right in TEXT
    return TEXT.replace(right, wrong, 1)


def differences(comparison):
    return [(each.section, each.generated, each.published) for each in comparison.differences]


@pytest.mark.parametrize(
    ("right", "wrong", "section"),
    [
        ("1.100.000,00 Euros", "1.100.000,01 Euros", "5"),
        ("1.100.000,00 Euros", "1.100.000 Euros", "5"),
        ("1.100.000,00 Euros", "1,100.000,00 Euros", "5"),
        ("-8.330,31 |", "8.330,31 |", "6"),
        ("7,8960521%", "7,8960521", "5"),
        ("28 de noviembre", "29 de noviembre", "encabezamiento"),
        ("Presidenta\n", "Presidente\n", "encabezamiento"),
        ("no podrá superar", "podrá superar", "4"),
        ("horas del año", "horas del ano", "2"),
        ("0,78 (H − 2100)/H", "0,78 H − 2100/H", "3"),
        ("0,78 (H − 2100)/H", "0,78 (H + 2100)/H", "3"),
        ("N_t))^3", "N_t))^2", "4"),
        ("Pd: es", "Pt: es", "4"),
        ("Proponer a", "Ordenar a", "resuelve"),
        ("Todos los valores de potencia se expresarán en kW.\n", "", "3"),
    ],
)
def test_a_word_or_a_figure_makes_the_texts_differ(right, wrong, section):
    comparison = against(changed(right, wrong))
    assert [each.section for each in comparison.differences] == [section]
    assert not comparison.equal


@pytest.mark.parametrize(
    ("right", "other"), [("de noviembre", "de Noviembre"), ("METODOLOGÍA", "METODOLOGIA"), ("Así mismo,", "Así mismo")]
)
def test_case_accents_and_punctuation_are_minor(right, other):
    comparison = against(changed(right, other))
    assert comparison.equal
    assert len(comparison.of_kind("menor")) == 1


FOOT = "\n\nComisión Nacional de los Mercados y la Competencia\nPágina 2 de 14\n\nLIQ/DE/901/18\n\n"


@pytest.mark.parametrize(
    ("right", "other"),
    [
        ("1. ANTECEDENTES", "## **1. ANTECEDENTES**"),
        ("Real Decreto 1634/2006", "<b>Real</b>&nbsp;*Decreto*   1634/ 2006"),
        ("fija las bases", f"fija las{FOOT}bases"),
        ("«Se habilita", "“Se habilita"),
        ("D.ª Presidenta", "D<sup>a</sup>. Presidenta"),
        ("Pmáx,i = Potencia", r"$P_{\max i}$ = Potencia"),
        ("Pm1 = Potencia", "P<sub>m1</sub> = Potencia"),
        ("0,090", "0,09"),
        ("$$RSI = DI × FE$$", "$$\nRSI=DI * FE\n$$"),
        ("- Relé", "• Relé"),
    ],
)
def test_typography_is_set_aside(right, other):
    assert {each.kind for each in against(changed(right, other)).passages} == {"igual"}


def test_any_running_head_is_set_aside_where_pages_are_marked():
    lines = TEXT.split("\n")
    pages = ["\n".join([f"Copia núm. {start}", *lines[start : start + 40]]) for start in range(0, len(lines), 40)]
    assert against("\f".join(pages)).equal


def test_a_changed_footnote_is_found_in_a_pdf_too(engine):
    ours = document(examine_file(AGREEMENT))
    theirs = against(rendered(AGREEMENT, "txt").decode().replace("Ley 3/2013", "Ley 4/2013"), ours=ours)
    assert differences(theirs) == [("notas", "3/", "4/")]
    assert "notas" in read_published(Path("x.pdf"), rendered(AGREEMENT, "pdf", engine)).sections


def test_one_cent_is_found_in_a_pdf(engine):
    other = document(examined(GENERAL.read_text("utf-8").replace("1.100.000,00", "1.100.000,01")))
    found = differences(against(rendered(GENERAL, "pdf", engine), "x.pdf", other))
    assert found[0] == ("5", "1.100.000,01", "1.100.000,00")


def test_prose_beside_a_formula_does_not_hide_in_it():
    at = next(index for index, block in enumerate(OURS.blocks) if isinstance(block, nodes.Formula))
    added = replace(OURS, blocks=(*OURS.blocks[:at], nodes.Paragraph((nodes.Run("salvo error"),)), *OURS.blocks[at:]))
    assert not against(writers.write(added, "pdf", templates(), "typst"), "x.pdf").equal


@pytest.fixture
def errata(tmp_path):
    def write(published, corrected, more=""):
        entry = f"  - seccion: 4\n    publicado: {published}\n    correcto: {corrected}\n    motivo: Errata.\n{more}"
        (tmp_path / "e.yaml").write_text(f"erratas:\n{entry}", "utf-8")
        return read_errata(tmp_path / "e.yaml")

    return write


SLIPPED = changed("potencia demandada por", "potencia demanda por")


def test_an_erratum_explains_its_difference_and_no_other(errata):
    known = errata("potencia demanda por", "potencia demandada por")
    assert against(SLIPPED, errata=known).equal
    assert differences(against(SLIPPED.replace("de 3,125.", "de 3,2."), errata=known)) == [("4", "3,125.", "3,2.")]


@pytest.mark.parametrize(
    ("text", "phrases"),
    [(TEXT, ("potencia demanda por", "potencia demandada por")), (SLIPPED, ("potencia demanda", "potencia"))],
)
def test_an_erratum_that_is_gone_or_doubtful_is_an_error(errata, text, phrases):
    comparison = against(text, errata=errata(*phrases))
    assert [(each.code, each.line) for each in comparison.findings] == [("errata-no-coincide", 2)]
    assert not comparison.equal


@pytest.mark.parametrize(
    "entry", [("a " * 16, "b"), ("a", ""), ("a", "b", "    veces: 0\n"), ("a", "b", "    nota: x\n")]
)
def test_a_malformed_erratum_is_refused(errata, entry):
    with pytest.raises(ResolgenError, match=r"e\.yaml:2"):
        errata(*entry)


def edited_draft(right, wrong):
    return draft_differences(lambda body: body.replace(right.encode(), wrong.encode(), 1))


def draft_differences(edit):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(rendered(GENERAL, "docx"))) as source, zipfile.ZipFile(content, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            assert name != "word/document.xml" or edit(part) != part
            target.writestr(name, edit(part))
    return differences(against(content.getvalue(), "x.docx"))


def tracked(deleted, inserted):
    old = f'<w:del w:id="90" w:author="A"><w:r><w:delText>{deleted}</w:delText></w:r></w:del>'
    new = f'<w:ins w:id="91" w:author="A"><w:r><w:t>{inserted}</w:t></w:r></w:ins>'
    return f'</w:t></w:r>{old}{new}<w:r><w:t xml:space="preserve">'


@pytest.mark.parametrize(
    ("right", "wrong", "found"),
    [
        ("Proponer", "Ordenar", [("resuelve", "Proponer", "Ordenar")]),
        ("Proponer", tracked("Proponer", "Elevar"), [("resuelve", "Proponer", "Elevar")]),
        ("Proponer", "Pro" + tracked("x", "po") + "ner", []),
        ("autofacturas", tracked("autofacturas", ""), [("5", "autofacturas", "")]),
    ],
)
def test_word_edits_are_read_as_accepted(right, wrong, found):
    assert edited_draft(right, wrong) == found


def test_an_edited_equation_is_found():
    ((section, _, theirs),) = edited_draft(">2100<", ">2200<")
    assert (section, "H − 2200" in theirs) == ("3", True)


def test_a_draft_that_lost_every_equation_differs():
    found = draft_differences(lambda body: re.sub(rb"<m:oMathPara\b.*?</m:oMathPara>", b"", body, flags=re.DOTALL))
    assert any("H − 2100" in ours and theirs == "" for _, ours, theirs in found)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("x.docx", b"texto", "dañado"),
        ("x.docx", rendered(GENERAL, "docx")[:9000], "dañado"),
        ("x.pdf", b"%PDF-1.7 roto", "dañado"),
        ("x.txt", b" \n", "no tiene texto"),
        ("x.doc", b"x", "No se leen"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_file_gets_a_clear_error(name, content, cause):
    with pytest.raises(ResolgenError, match=cause):
        against(content, name)


def test_the_page_shows_both_texts_whole_and_as_text():
    provider = {"nombre": AWKWARD_NAME, "instalacion": "nave"}
    ours = document(examined(proveedor=provider))
    comparison = against(wording(proveedor=provider, liquidaciones=[row("7", "7")]), ours=ours)
    page = report.page(comparison, "caso.yaml")
    assert "<norte" not in page.lower()
    assert re.search(r'<mark class="distinta"[^>]*>1.089.684,09</mark>.*<mark class="distinta"[^>]*>7,00</mark>', page)
    assert page.count("Comuníquese") == 2
