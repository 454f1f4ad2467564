import io
import random
import re
from functools import cache
from pathlib import Path

import pypdfium2
import pytest

from resolgen import ResolgenError
from resolgen.formats import pdf
from tests.support import ROOT

REAL = ROOT.parent / "shared" / "real" / "pdf"

needs_real = pytest.mark.skipif(not REAL.is_dir(), reason="the real files are not beside this clone")


def made(*pages):
    """A PDF by hand. Each page is a list of lines: left, baseline, size and text."""
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Count {len(pages)}/Kids[{' '.join(f'{4 + 2 * at} 0 R' for at in range(len(pages)))}]>>",
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
    ]
    for at, lines in enumerate(pages):
        drawn = "\n".join(f"BT /F {size} Tf {x} {y} Td ({text}) Tj ET" for x, y, size, text in lines)
        objects += [
            "<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Resources<</Font<</F 3 0 R>>>>"
            f"/Contents {5 + 2 * at} 0 R>>",
            f"<</Length {len(drawn)}>>stream\n{drawn}\nendstream",
        ]
    body = "".join(f"{number} 0 obj\n{each}\nendobj\n" for number, each in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer<</Root 1 0 R>>\n%%EOF".encode("cp1252")


def read(content):
    return pdf.read(content, Path("x.pdf"))


def texts(paragraphs):
    return [" ".join(each.text.split()) for each in paragraphs]


COMMISSION = "Comisión Nacional de los Mercados y la Competencia"
FILLER = "Un párrafo inventado, con letras bastantes para ser el cuerpo de la página"


def letterhead(year, page, pages):
    if year == 2023:
        foot = [(85, 92, 9, COMMISSION), (477, 92, 10, f"{page} de {pages}"), (85, 71, 9, "www.cnmc.es")]
        address = "C/ Alcalá, 47 – 28014 Madrid - C/ Bolivia, 56 – 08018 Barcelona"
        return [(446, 777, 9, "LIQ/DE/900/23"), *foot, (85, 81, 9, address)]
    foot = [(85, 52, 8, "LIQ/DE/900/18"), (200, 52, 8, COMMISSION), (453, 52, 8, f"Página {page} de {pages}")]
    address = [(221, 43, 8, "C/ Barquillo, 5 - 28004 Madrid - C/ Bolivia, 56 – 08018"), (299, 34, 8, "Barcelona")]
    return [*foot, *address, (292, 25, 8, "www.cnmc.es")]


@pytest.mark.parametrize("year", [2019, 2023])
@pytest.mark.parametrize("count", [1, 2, 3])
def test_the_letterhead_goes_and_text_that_resembles_it_stays(year, count):
    firsts, lasts = ["LIQ/DE/900/18", "Madrid", "www.cnmc.es"], [f"{COMMISSION}.", "Véase www.cnmc.es.", "1 de 17"]
    bodies = [
        [(85, 717, 12, firsts[at]), *((85, y, 12, f"{FILLER}.") for y in (600, 500, 400)), (85, 120, 12, lasts[at])]
        for at in range(count)
    ]
    content = made(*(letterhead(year, at + 1, count) + body for at, body in enumerate(bodies)))
    assert " ".join(texts(read(content).body)) == " ".join(line[3] for body in bodies for line in body)


def test_a_raised_number_calls_a_note_only_if_there_is_one():
    body = [
        (85, 700, 12, f"{FILLER}."),
        (85, 670, 12, "Ley"),
        (105, 674, 8, "10"),
        (130, 670, 12, "m"),
        (140, 674, 8, "2"),
    ]
    prose = read(made([*body, (85, 104, 6, "10"), (95, 100, 9, "Nota de la"), (85, 89, 9, f"{COMMISSION}.")]))
    last = prose.body[-1]
    assert [(last.text[start:end], look) for start, end, look in last.spans] == [("10", "call"), ("2", "sup")]
    assert " ".join(texts(prose.notes)) == f"Nota de la {COMMISSION}."


@pytest.mark.parametrize("degrees", [90, 180, 270])
@pytest.mark.parametrize("shown_upright", [True, False])
def test_a_rotated_page_is_read(degrees, shown_upright):
    lines = [(85, 700, 12, f"{FILLER}."), (85, 670, 12, "Son 1.100,00 Euros.")]
    source = pypdfium2.PdfDocument(made(letterhead(2019, 1, 1) + lines))
    target = pypdfium2.PdfDocument.new()
    page = target.new_page(*((595, 842) if degrees == 180 else (842, 595)))
    drawing = source.page_as_xobject(0, target).as_pageobject()
    shift = {90: (842, 0), 180: (595, 842), 270: (0, 595)}[degrees]
    drawing.transform(pypdfium2.PdfMatrix().rotate(degrees, ccw=True).translate(*shift))
    page.insert_obj(drawing)
    page.gen_content()
    page.set_rotation(degrees * shown_upright)
    target.save(content := io.BytesIO())
    assert texts(read(content.getvalue()).body) == [line[3] for line in lines]


def test_what_a_viewer_strikes_or_types_over_the_page_is_read():
    struck = "<</Subtype/StrikeOut/Rect[85 697 102 710]/QuadPoints[85 710 102 710 85 697 102 697]>>"
    typed = "<</Subtype/FreeText/Rect[85 600 200 620]/Contents(Anulada)>>"
    content = made([(85, 700, 12, "No procede.")]).replace(b"/MediaBox", f"/Annots[{struck}{typed}]/MediaBox".encode())
    assert [(each.text, each.spans) for each in read(content).body] == [
        ("No procede.", ((0, 2, "struck"),)),
        ("Anulada", ()),
    ]


@cache
def real(name):
    return read(next(REAL.glob(f"{name}*")).read_bytes())


@needs_real
@pytest.mark.parametrize("name", ["SNC-DE-046-14", "SNC-DE-152-22", "SNC-DE-175-17"])
@pytest.mark.slow
def test_a_real_resolution_has_no_head_or_foot_left(name):
    title, expediente, *rest = texts(real(name).body + real(name).notes)
    assert title.startswith("RESOLUCIÓN DEL PROCEDIMIENTO")
    assert re.fullmatch(r"\(?SNC/DE/\d+/\d+\)?", expediente)
    assert not re.search(rf"cnmc\.es|C/ Bolivia|\d de (17|72|81)\b|{expediente.strip('()')}", " ".join(rest))


@needs_real
@pytest.mark.slow
def test_a_real_resolution_has_its_notes_and_sideways_text():
    prose = real("SNC-DE-175-17")
    calls = [each.text[start:end] for each in prose.body for start, end, look in each.spans if look == "call"]
    assert calls == [str(number) for number in range(1, 29)]
    assert "proceso de resolución de restricciones técnicas es un “pay-as-bid”" in " ".join(texts(prose.notes))
    assert not [span for each in prose.body for span in each.spans if span.look == "struck"]
    assert "Ingresos medios MD" in " ".join(texts(prose.body))


@pytest.mark.slow
def test_damage_gives_a_finding_or_a_text():
    whole = made(*([*letterhead(2023, at, 2), (85, 700, 12, FILLER), (85, 120, 6, "1")] for at in (1, 2)))
    codes = set()
    for seed in range(300):
        chance, content = random.Random(seed), bytearray(whole)
        for _ in range(chance.choice([1, 5, 50])):
            content[chance.randrange(len(content))] = chance.choice(b"0-9. /\xff")
        try:
            read(bytes(content))
        except ResolgenError as error:
            codes.add(error.findings[0].code)
    assert codes == {"archivo-ilegible"}
