import random
from pathlib import Path

import pytest

from resolgen import ResolgenError
from resolgen.formats import word
from tests.comparison.drafts import BODY, packed, paragraph, parts_of, run, with_body
from tests.support import AGREEMENT, GENERAL, ROOT, rendered

REAL = ROOT.parent / "shared" / "real" / "docx"


def read(content):
    return word.read(content, Path("x.docx"))


def texts(content):
    return [each.text for each in read(content).body if each.text]


def test_a_paragraph_keeps_its_text_place_and_bookmarks():
    lowered = run("m1", '<w:vertAlign w:val="subscript"/>')
    first = paragraph(f'<w:bookmarkStart w:id="1" w:name="uno"/>{run(" *P")}{lowered}{run("  ﬁn")}')
    table = f"<w:tbl><w:tr><w:tc>{paragraph('')}</w:tc><w:tc>{paragraph(run('7'))}</w:tc></w:tr></w:tbl>"
    body = read(with_body(f'{first}<w:bookmarkStart w:id="2" w:name="dos"/>{paragraph(run("Otro"))}{table}')).body
    assert [(each.text, each.spans, each.cell, each.bookmarks) for each in body] == [
        (" *Pm1  ﬁn", ((3, 5, "sub"),), None, ("uno",)),
        ("Otro", (), None, ("dos",)),
        ("7", (), (0, 0, 1), ()),
    ]


def labels(levels, items, start=1):
    """Each item is a list and a level. List 51 shares the definition of list 50, and restarts it."""
    defined = "".join(
        f'<w:lvl w:ilvl="{depth}"><w:start w:val="{start}"/><w:numFmt w:val="{kind}"/>'
        f'<w:lvlText w:val="{text}"/></w:lvl>'
        for depth, (kind, text) in enumerate(levels)
    )
    restart = '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="1"/></w:lvlOverride>'
    numbering = f'<w:abstractNum w:abstractNumId="50">{defined}</w:abstractNum>' + "".join(
        f'<w:num w:numId="{number}"><w:abstractNumId w:val="50"/>{more}</w:num>'
        for number, more in ((50, ""), (51, restart))
    )
    body = "".join(
        paragraph(run("x"), f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{number}"/></w:numPr>')
        for number, depth in items
    )
    return [text.removesuffix("x").strip() for text in texts(with_body(body, numbering=numbering))]


@pytest.mark.parametrize(
    ("kind", "start", "written"),
    [
        ("decimal", 9, ["9", "10"]),
        ("decimalZero", 9, ["09", "10"]),
        ("upperRoman", 48, ["XLVIII", "XLIX"]),
        ("lowerLetter", 26, ["z", "aa"]),
        ("ordinal", 1, ["1º", "2º"]),
        ("ordinalText", 1, ["Primero", "Segundo"]),
        ("none", 1, ["", ""]),
    ],
)
def test_list_numbers_in_each_format(kind, start, written):
    assert labels([(kind, "%1")], [(50, 0)] * 2, start) == written


def test_levels_and_lists_restart():
    items = [(50, 0), (50, 1), (50, 1), (50, 0), (50, 1), (0, 0), (51, 0), (51, 0)]
    assert labels([("decimal", "%1."), ("lowerLetter", "%1.%2)")], items) == [
        *("1.", "1.a)", "1.b)", "2.", "2.a)", "", "1.", "2.")
    ]


def test_parts_are_found_by_their_relationships_in_either_dialect():
    content = rendered(AGREEMENT, "docx")
    renamed = {}
    for name, text in parts_of(content).items():
        for old, new in (
            ("document.xml", "document2.xml"),
            ("footnotes.xml", "notas.xml"),
            ("schemas.openxmlformats.org/wordprocessingml/2006", "purl.oclc.org/ooxml/wordprocessingml"),
            ("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument"),
        ):
            name, text = name.replace(old, new), text.replace(old, new)
        renamed[name] = text
    assert texts(packed(renamed)) == texts(content)
    assert "Ley 3/2013" in read(packed(renamed)).notes[0].text


# Worked out from each file's XML: how many paragraphs have text, and how some of them start.
@pytest.mark.skipif(not REAL.is_dir(), reason="the real files are not beside this clone")
@pytest.mark.parametrize(
    ("name", "count", "starts"),
    [
        ("mammoth-comments", 1, ["Ouch."]),
        ("mammoth-strict-format", 1, ["Test"]),
        ("pandoc-comments", 4, ["I want some", "This is a new", "And so is this.", "One more. And"]),
        ("pandoc-paragraph_insertion_deletion", 2, ["This is a", " splitParagraph."]),
        ("pandoc-track_changes_deletion", 1, ["This is a text with a deletion."]),
        ("pandoc-track_changes_insertion", 1, ["This is a text with two exciting"]),
        ("pandoc-track_changes_move", 3, ["Here is some text", "Here is the text", "Here is some more"]),
        ("powertools-RP004-Deleted-Text-in-CC", 1, ["Video a powerful way to"]),
        ("powertools-RP009-Deleted-Table-Row", 2, ["1", "7"]),
        ("powertools-RP013-Deleted-Math-Control-Char", 1, ["A = πr^2"]),
        ("powertools-RP015-MoveFrom-MoveTo", 4, ["Video", "You", "When", "Make"]),
        ("powertools-RP019-Deleted-Field-Code", 2, ["Test", "Test"]),
        ("powertools-RP034-Deleted-Cells", 12, list("123456789ABC")),
        ("powertools-RP047-Inserted-and-Deleted-Paragraph-Mark", 13, ["Video", "When", "You", "This is add", "1"]),
        ("powertools-RP050-Deleted-Footnote", 2, ["a powerful", "Video provides"]),
    ],
)
def test_files_that_word_saved(name, count, starts):
    content = (REAL / f"{name}.docx").read_bytes()
    found = texts(content)
    assert (len(found), read(content).notes) == (count, ())
    assert [text[: len(start)] for text, start in zip(found, starts, strict=False)] == starts


def damaged(seed):
    """Bytes of the archive, or a stretch of one of its parts."""
    chance, content = random.Random(seed), bytearray(rendered(GENERAL, "docx"))
    if seed % 2:
        for _ in range(chance.choice([1, 5, 50])):
            content[-chance.randrange(1, chance.choice([1200, len(content)]))] = chance.randrange(256)
        return bytes(content)
    parts = parts_of(content)
    name = chance.choice([BODY, "word/numbering.xml", "word/styles.xml", "_rels/.rels"])
    values = parts[name].split('"')
    for _ in range(len(values) // 20):
        values[chance.randrange(7, len(values), 2)] = chance.choice(["", "-1", "x", "9" * 30])
    return packed(parts | {name: '"'.join(values)})


@pytest.mark.slow
def test_damage_gives_a_finding_or_a_text():
    codes = set()
    for seed in range(80):
        try:
            read(damaged(seed))
        except ResolgenError as error:
            codes.add(error.findings[0].code)
    assert {"archivo-ilegible"} <= codes <= {"archivo-ilegible", "limite-superado"}
