"""Whatever changes what a reader of a Word draft would read is a difference, and nothing else is."""

import html
import random
import re

import pytest

from resolgen.review import examine_file
from tests.comparison.drafts import (
    BODY,
    amid,
    changes,
    compared,
    draft,
    packed,
    paragraph,
    parts_of,
    run,
    style,
    through_libreoffice,
)
from tests.support import AGREEMENT, EXAMPLE_CASES, GENERAL, document, rendered

pytestmark = pytest.mark.slow

WORD = "autofacturas"
END = "<w:sectPr"
STYLES = (
    style("Tachado", "<w:rPr><w:strike/></w:rPr>")
    + style("Heredado", '<w:basedOn w:val="Tachado"/>')
    + style("Oculto", "<w:rPr><w:vanish/></w:rPr>")
    + style("Anulado", "<w:rPr><w:strike/></w:rPr>", "paragraph")
)
RAISED = '<w:vertAlign w:val="superscript"/>'
HIDING = ["<w:vanish/>", '<w:rStyle w:val="Oculto"/>', '<w:color w:val="ffffff"/>', '<w:sz w:val="2"/>']
STRIKING = ["<w:strike/>", '<w:dstrike w:val="on"/>', '<w:rStyle w:val="Tachado"/>', '<w:rStyle w:val="Heredado"/>']
HARMLESS = ["<w:b/>", '<w:color w:val="FF0000"/>', '<w:rStyle w:val="Tachado"/><w:strike w:val="0"/>', "<w:webHidden/>"]
BOX = f"<w:r><w:pict><shape><w:txbxContent>{paragraph(run('Anulada'))}</w:txbxContent></shape></w:pict></w:r>"


def field(code, result=""):
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end"))
    return f"{begin}<w:r><w:instrText>{code}</w:instrText></w:r>{separate + run(result) if result else ''}{end}"


@pytest.mark.parametrize("properties", HIDING + STRIKING + HARMLESS)
def test_formatting_matters_if_it_hides_or_strikes(properties):
    found = changes(draft(WORD, amid(run(WORD, properties)), styles=STYLES))
    theirs = "" if properties in HIDING else f"(tachado: {WORD})"
    assert found == ([] if properties in HARMLESS else [(WORD, theirs)])


def test_a_paragraphs_style_strikes_it():
    added = paragraph(run("Nada"), '<w:pStyle w:val="Anulado"/>')
    assert changes(draft(END, added + END, styles=STYLES)) == [("", "(tachado: Nada)")]


@pytest.mark.parametrize(
    "text",
    [
        *("*", "**", "<!-- no -->", "$", "$$", "|", "[^1]", "&amp;", "#", "_", "\\", "`", "{}", "<b>", "![no](x)"),
        *("Véase www.cnmc.es", "Página 3 de 4", "BORRADOR", "LIQ/DE/901/18", "[^1]: nota"),
    ],
)
def test_added_text_is_seen_whatever_it_looks_like(text):
    comparison = compared(draft(END, paragraph(run(html.escape(text))) + END))
    assert [each.section for each in comparison.differences] == ["resuelve"]


@pytest.mark.parametrize(
    ("added", "read"),
    [
        (BOX, "Anulada"),
        (field("DATE", "hoy "), "hoy"),
        (field("SYMBOL 45"), "[campo SYMBOL 45]"),
        (f'<w:fldSimple w:instr="REF x">{run("dos ")}</w:fldSimple>', "dos"),
        (f"<w:sdt><w:sdtPr/><w:sdtContent>{run('tres ')}</w:sdtContent></w:sdt>", "tres"),
        ('<w:r><w:sym w:font="Symbol" w:char="F0B3"/></w:r>', "≥"),
        ("<w:r><w:drawing><blip/></w:drawing></w:r>", "[imagen]"),
    ],
    ids=lambda value: value[:20],
)
def test_text_in_any_container_is_seen(added, read):
    assert changes(draft(WORD, amid(added) + WORD)) == [("", read)]


def test_an_embedded_document_and_an_endnote_are_seen():
    assert changes(draft(END, f"<w:altChunk/>{END}")) == [("", "[documento incrustado]")]
    call = '<w:r><w:endnoteReference w:id="2"/></w:r>'
    assert changes(draft(WORD, WORD + amid(call), endnote="Se suspende"))[-1] == ("", "Se suspende")


@pytest.mark.parametrize(
    "same",
    [
        amid(field("REF x", WORD)),
        amid(field('XE "facturas"')) + WORD,
        amid(run("no ", "<w:vanish/>")) + WORD,
        "auto" + amid("<w:r><w:softHyphen/></w:r>") + "fac\u200bturas",
        "auto\xad facturas",
    ],
    ids=range(5),
)
def test_what_reads_the_same_is_no_edit(same):
    assert changes(draft(WORD, same)) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("14.000", "14.00" + amid(run("0", RAISED))),
        ("14.000", amid(run("14.000", '<w:vertAlign w:val="subscript"/>'))),
        ("artículo 15", "artículo 1⁵"),
        (">0,85<", ">- 0,85<"),
        ("Si el valor de (", "Si el valor de "),
        ('<m:begChr m:val="["/>', '<m:begChr m:val="{"/>'),
        ('<m:begChr m:val="("/><m:endChr m:val=")"/>', '<m:begChr m:val=""/><m:endChr m:val=""/>'),
        ("<m:f>", '<m:f><m:fPr><m:type m:val="noBar"/></m:fPr>'),
        ("<m:naryPr>", '<m:naryPr><m:supHide m:val="1"/>'),
        (">H</m:t>", ">h</m:t>"),
        (">2100</m:t>", ">{2100}</m:t>"),
        ('</w:rPr><m:t xml:space="preserve">2100', '<w:strike/></w:rPr><m:t xml:space="preserve">2100'),
    ],
    ids=lambda value: value[:25],
)
def test_figures_and_formulas_keep_their_structure(old, new):
    assert len(compared(draft(old, new)).differences) == 1


def test_an_exponent_does_not_swallow_what_follows_it():
    body = parts_of(rendered(GENERAL, "docx"))[BODY]
    old = re.search(r">2</m:t></m:r>(</m:sup></m:sSup>)<m:r>.*?</m:r>", body)
    assert not compared(draft(old[0], old[0].replace(old[1], "") + old[1])).equal


def test_headings_numbered_by_their_style_are_equal():
    level = '<w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="decimal"/><w:lvlText w:val="%1."/></w:lvl>'
    numbering = f'<w:abstractNum w:abstractNumId="50">{level}</w:abstractNum>'
    numbering += '<w:num w:numId="50"><w:abstractNumId w:val="50"/></w:num>'
    numbered = style("Apartado", '<w:pPr><w:numPr><w:numId w:val="50"/></w:numPr></w:pPr>', "paragraph")
    parts = parts_of(draft(styles=numbered, numbering=numbering))
    parts[BODY], count = re.subn(r'"Heading1"((?:(?!</w:p>).)*?>)\d\. ', r'"Apartado"\1', parts[BODY])
    assert (count, changes(packed(parts))) == (7, [])
    parts["word/numbering.xml"] = parts["word/numbering.xml"].replace(level, level.replace("decimal", "upperRoman"))
    assert not compared(packed(parts)).equal


def seeded_edit(seed):
    """One word of the agreement's draft is changed, in one of several ways."""
    chance = random.Random(seed)
    parts = parts_of(draft(styles=STYLES, case=AGREEMENT))
    texts = re.finditer(r"<w:t(?: [^>]*)?>([^<]{30,})", parts[BODY])
    words = re.compile(r"(?<= )\w+(?= )")
    word = chance.choice([word for text in texts for word in words.finditer(parts[BODY], *text.span(1))])
    edits = [
        run(f"{word[0]}7"),
        run(f"no {word[0]}"),
        run(f"{word[0]} {word[0]}"),
        run(f"*{word[0]}*"),
        run(word[0]) + run("2", RAISED),
        f'<w:del w:id="900" w:author="A"><w:r><w:delText>{word[0]}</w:delText></w:r></w:del>',
        f'<w:ins w:id="900" w:author="A">{run("sin ")}</w:ins>{run(word[0])}',
        *(run(word[0], properties) for properties in HIDING + STRIKING),
    ]
    body = parts[BODY][: word.start()] + amid(edits[seed % len(edits)]) + parts[BODY][word.end() :]
    return packed(parts | {BODY: body.replace("<w:t>", '<w:t xml:space="preserve">')})


def test_seeded_edits_are_all_seen():
    ours = document(examine_file(AGREEMENT))
    assert [seed for seed in range(30) if compared(seeded_edit(seed), ours=ours).equal] == []


def test_saving_through_libreoffice_neither_adds_an_edit_nor_loses_one(tmp_path):
    cases = [AGREEMENT, *EXAMPLE_CASES[:2]]
    drafts = {case.stem: rendered(case, "docx") for case in cases} | {seed: seeded_edit(seed) for seed in range(15)}
    saved = through_libreoffice(tmp_path, drafts, "docx")
    for case in cases:
        assert changes(saved[case.stem], ours=document(examine_file(case))) == []
    ours = document(examine_file(AGREEMENT))
    assert [seed for seed in range(15) if compared(saved[seed], ours=ours).equal] == []
