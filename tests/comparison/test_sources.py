"""Awkward text, long tables and long words come back equal from every format, and changed ones do not."""

from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from pathlib import Path

import pytest

from resolgen import writers
from resolgen.comparison import read_published
from resolgen.document import nodes
from tests.comparison.drafts import amid, changes, compared, draft, run, through_libreoffice
from tests.support import AGREEMENT, AWKWARD_NAME, GENERAL, document, examined, rendered, row, templates

pytestmark = pytest.mark.slow

MARKUP = "Dice *uno* <!-- dos --> $3 y $4 | 2 * 5 [^1] &amp; P_m <b>seis</b> ~~siete~~ # 10 m² y www.cnmc.es."
ADDRESS = "https://sede.ejemplo.es/comprobar?csv=" + "9f3a1c770b" * 11
HASH = "0123456789abcdef" * 12


def with_text(text, **more):
    antecedents = [
        {"tipo": "autorizacion", "fecha": "2015-09-25", "temporada": "2015"},
        {"tipo": "texto", "texto": text},
    ]
    return document(examined(antecedentes=antecedents, **more), final=False)


def weeks(count=52):
    starts = [date(2017, 1, 1) + timedelta(weeks=number) for number in range(count)]
    return [row("7.100,00", "7.100,00", desde=str(day), hasta=str(day + timedelta(6))) for day in starts]


@cache
def awkward(year=2018):
    provider = {"nombre": AWKWARD_NAME, "instalacion": "nave"}
    text = f"{MARKUP} Véase {ADDRESS} con huella {HASH} y fin."
    return with_text(text, proveedor=provider, liquidaciones=weeks(), fecha=f"{year}-11-28")


def short(year):
    """Two pages."""
    return replace(awkward(year), blocks=awkward(year).blocks[:17])


DOCUMENTS = {
    "largo": awkward,
    "largo-2023": lambda: awkward(2023),
    "corto": lambda: short(2018),
    "corto-2023": lambda: short(2023),
}


def written(ours, file_format, engine=None):
    return writers.write(ours, file_format, templates(), engine)


@pytest.mark.parametrize("file_format", ["txt", "docx"])
def test_text_and_word_equal_their_case(file_format):
    assert changes(written(awkward(), file_format), f"x.{file_format}", awkward()) == []


@pytest.mark.parametrize("name", DOCUMENTS)
def test_a_pdf_equals_its_case(name, engine):
    ours = DOCUMENTS[name]()
    assert changes(written(ours, "pdf", engine), "x.pdf", ours) == []


def test_libreoffices_pdf_equals_its_case_unless_it_was_edited(tmp_path):
    drafts = {name: written(ours(), "docx") for name, ours in DOCUMENTS.items()}
    drafts["tachado"] = draft("autofacturas", amid(run("autofacturas", "<w:strike/>")))
    drafts["fórmula"] = draft(">2100<", ">2500<")
    saved = through_libreoffice(tmp_path, drafts, "pdf")
    for name, ours in DOCUMENTS.items():
        assert changes(saved[name], "x.pdf", ours()) == []
    assert changes(saved["tachado"], "x.pdf") == [("autofacturas", "(tachado: autofacturas)")]
    assert not compared(saved["fórmula"], "x.pdf").equal


def test_a_row_more_or_a_changed_letter_of_a_hash_is_seen_in_a_pdf():
    content = written(awkward(), "pdf", "typst")
    at, table = max((at, each) for at, each in enumerate(awkward().blocks) if isinstance(each, nodes.Table))
    blocks = (*awkward().blocks[:at], replace(table, body=table.body[:-1]), *awkward().blocks[at + 1 :])
    assert not compared(content, "x.pdf", replace(awkward(), blocks=blocks)).equal
    assert not compared(written(with_text(HASH), "pdf", "typst"), "x.pdf", with_text(f"{HASH[:-1]}e")).equal


@pytest.mark.parametrize("file_format", ["txt", "docx"])
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("*uno*", "uno"),
        ("<!-- dos -->", ""),
        ("$3$", "3"),
        ("a | b", "a b"),
        ("[^1]", ""),
        ("&amp;", "&"),
        ("m²", "m2"),
    ],
)
def test_our_own_text_is_never_markup(ours, theirs, file_format):
    content = written(with_text(f"Dice {theirs} aquí."), file_format)
    assert not compared(content, f"x.{file_format}", with_text(f"Dice {ours} aquí.")).equal


@pytest.mark.parametrize(
    ("old", "new", "equal"),
    [
        ("definitiva", "deﬁnitiva", True),
        ("autofacturas", "auto\xad\nfacturas", True),
        ("autofacturas", "auto-\nfacturas", True),
        ("Eléctrica", "Ele\u0301ctrica", True),
        ("autofacturas", "auto\nfacturas", False),
        ("autofacturas", "autofacturas*", False),
        ("autofacturas", r"$\text{&#xzz;}$", False),
        ("autofacturas", "~~autofacturas~~", False),
        ("autofacturas", "autofacturas[^7]", False),
        ("14.000 horas", "14.000<sup>2</sup> horas", False),
        ("Comuníquese", "\nVéase www.cnmc.es\n\nComuníquese", False),
        ("Comuníquese", "\nwww.cnmc.es\n2 de 17\n\nLIQ/DE/901/18\n\nComuníquese", True),
    ],
)
def test_a_text_is_read_as_a_person_would(old, new, equal):
    text = rendered(GENERAL, "txt").decode()
    assert old in text
    assert compared(text.replace(old, new, 1).encode(), "x.txt").equal == equal


@pytest.mark.parametrize("file_format", ["txt", "docx", "pdf"])
def test_each_token_knows_where_it_stands(file_format):
    content = rendered(AGREEMENT, file_format, "typst" if file_format == "pdf" else None)
    tokens = read_published(Path(f"x.{file_format}"), content).sections["5"]
    assert [each.paragraph.text[each.start : each.end] for each in tokens] == [each.text for each in tokens]
    assert len({each.paragraph for each in tokens}) == 4
