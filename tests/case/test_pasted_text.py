"""Text as it comes from a PDF or from Word, in each of YAML's ways to write it."""

import pytest

from resolgen.case.loader import read_keys
from resolgen.changes.editing import Items, edit
from resolgen.web import form
from resolgen.web.form import case_fields
from tests.support import CLEAN, GENERAL, NOWHERE, examined, wording

STYLES = {"literal": "|\n      {}", "folded": ">\n      {}", "bare": "{}", "quoted": '"{}"'}


def with_text(style, text):
    written = STYLES[style].format(text.replace("\n", "\n      "))
    return CLEAN.replace("liquidaciones:", f"  - tipo: texto\n    texto: {written}\nliquidaciones:")


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    ("pasted", "printed"),
    [
        ("Consta la autori\xad\nzación.", "Consta la autorización."),
        ("Consta la autori\xad zación del con\xadtrato.", "Consta la autorización del contrato."),
        ("Se notiﬁcó el ﬂujo de la oﬃcina.", "Se notificó el flujo de la officina."),
        ("Primero,\nen dos líneas.\n\nSegundo.\n  \n\nTercero.", "Primero, en dos líneas.\n\nSegundo.\n\nTercero."),
    ],
)
def test_it_is_printed_as_it_was_meant(style, pasted, printed):
    assert f"\n\n{printed}\n\n" in wording(text=with_text(style, pasted))


def test_a_soft_hyphen_that_ends_a_value_does_not_join_the_next_key():
    case = examined(CLEAN.replace("Logroño\n", "Logroño\xad\n")).case
    assert (case.proveedor.instalacion, len(case.antecedentes)) == ("fábrica de Logroño", 1)


@pytest.mark.parametrize("style", STYLES)
def test_the_form_keeps_paragraphs_and_cut_words(style):
    content = with_text(style, "Una autori\xad\nzación.\n\nOtra.").encode()
    own = read_keys(content, NOWHERE).data
    sent = form.shown(case_fields(), own) | {"lugar": "Inca"}
    content = edit(content, form.case_changes(case_fields(), own, {}, sent), NOWHERE)
    assert examined(content).case.antecedentes[1].texto == "Una autorización.\n\nOtra."
    sent["antecedentes"][1]["value"]["texto"] += "\r\n\r\nY una ter\xad\r\ncera."
    content = edit(content, form.case_changes(case_fields(), read_keys(content, NOWHERE).data, {}, sent), NOWHERE)
    assert examined(content).case.antecedentes[1].texto == "Una autorización.\n\nOtra.\n\nY una tercera."


@pytest.mark.parametrize(
    "tabbed", ["horas: 486\t810\t510\t850\t1040\t5064", "horas:\t[486,\t810, 510, 850, 1040, 5064]\t"]
)
def test_a_file_with_tabs_in_its_values_can_be_changed(tabbed):
    content = GENERAL.read_text("utf-8").replace("horas: [486, 810, 510, 850, 1040, 5064]", tabbed).encode()
    assert tabbed.encode() in content
    edited = edit(content, {"liquidaciones": Items([(0, {"provisional": "5,00"})])}, NOWHERE)
    assert edited == content.replace(b"1.100.000,00", b"5,00")
