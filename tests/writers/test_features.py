"""Each feature of a document, on paper from each writer, under today's styles and the released ones."""

import io
import re
from datetime import date, timedelta
from itertools import pairwise

import pytest
from PIL import Image

from resolgen import writers
from resolgen.comparison import compare, read_published
from resolgen.document import nodes
from resolgen.review import examine_file
from tests.support import AGREEMENT, NOWHERE, examined, row
from tests.writers.paper import (
    PIXELS_PER_MM,
    WRITERS,
    area_of,
    body_of,
    browser_page,
    job,
    lines_of,
    picture_of,
    printed,
    released_styles,
    with_body,
    with_files,
)

pytestmark = pytest.mark.slow

TABLE = '{% include "partes/tabla-de-liquidaciones.html" %}'
CHART = (
    '<chart alt="Barras"><bar value="1.000">P1</bar><bar value="500">P2</bar><level value="750">Tope</level></chart>'
)
BAR, LEVEL, HEADER = (0xB9, 0xC8, 0xD8), (0x9C, 0x2B, 0x1D), (0xE9, 0xED, 0xF1)
TOKENS = ["https://sede.ejemplo.es/ver?csv=" + "3f9a1c77" * 14, "cf83e135" * 16]
WORDS = ["ITC/2370/2007,", "Metal·lúrgia", "LIQ/DE/900/18", "28/11/2018", "Ibérico-Español"]
AMOUNT = "123.456.789,01"


def weekly(count, label=None, **keys):
    more = {"campaña": label} if label else {}
    days = [date(2017, 1, 1) + timedelta(weeks=week) for week in range(count)]
    return examined(liquidaciones=[row(AMOUNT, "0", desde=str(day), hasta=str(day), **more) for day in days], **keys)


def jobs(styles):
    figures = f"<td class='cifra'>{AMOUNT}</td>" * 7
    # Each word comes to the end of a line at one point or another.
    sliding = "".join(f"<p>{'i' * shift} {' de la '.join(WORDS * 2)}</p>" for shift in range(1, 40, 3))
    bodies = {
        "long table": (weekly(52), TABLE),
        "long labels": (weekly(3, label="semana de la parada programada de la planta " * 2 + TOKENS[1]), TABLE),
        "long tokens": (examined(), f"<p>En {TOKENS[0]} y</p><ul><li>con {TOKENS[1]}</li></ul><h2>{TOKENS[1]}</h2>"),
        "words": (examined(), sliding),
        "chart": (examined(), CHART),
    }
    if not styles:
        head = f"<thead><tr>{'<th>IMPORTE</th>' * 7}</tr></thead>"
        bodies["wide table"] = examined(), f'<table class="compacta">{head}<tbody><tr>{figures}</tr></tbody></table>'
    made = {name: job(case, with_body(body, styles)) for name, (case, body) in bodies.items()}
    return made | {"agreement": job(examine_file(AGREEMENT), with_files(styles))}


@pytest.fixture(scope="module", params=[*WRITERS, "weasyprint, released", "typst, released"])
def pdfs(request):
    writer, _, released = request.param.partition(", ")
    return printed(writer, jobs(released_styles() if released else {})) | {"writer": writer}


def text_of(lines):
    return " ".join(line.text for line in lines)


def test_a_long_table_runs_on_with_its_header_and_one_total(pdfs):
    pdf = pdfs["long table"]
    pages = [text_of(page) for page in lines_of(pdf)]
    assert len(pages) > 1
    assert [page.count("CAMPAÑA") for page in pages] == [1] * len(pages)
    assert [page.count("Total") for page in pages] == [0] * (len(pages) - 1) + [1]
    assert " ".join(pages).count(f"-{AMOUNT}") == 52
    for number, page in enumerate(lines_of(pdf)):
        assert area_of(HEADER, picture_of(pdf, number), 2)[1] < 60
        baselines = [line.baseline for line in page if f"-{AMOUNT}" in line.text]
        assert min(below - above for above, below in pairwise(baselines)) > 5
        assert max(baselines) < 270


def borders_beside(line, picture):
    """Where the table's upright rules are: the pixels that are dark all the way past a line of text."""
    top, bottom = (round((line.baseline + shift) * PIXELS_PER_MM) for shift in (-3.6, 1.2))
    grey = picture.convert("L")
    return [x for x in range(grey.width) if grey.crop((x, top, x + 1, bottom)).getextrema()[1] < 200]


def test_no_column_is_narrower_than_its_longest_word_or_figure(pdfs):
    for name in {"long labels", "wide table"} & pdfs.keys():
        lines, picture = body_of(pdfs[name]), picture_of(pdfs[name])
        figures = [line for line in lines if AMOUNT in line.text]
        assert text_of(figures).count(AMOUNT) == (7 if name == "wide table" else 6)
        assert ("PROVISIONAL" in text_of(lines)) == (name == "long labels")
        assert all(30 < line.left < line.right < 180 for line in lines[1:])
        # A rule with text across it would have ink beside it.
        rules = borders_beside(figures[0], picture)
        assert len(rules) >= 5
        top, bottom = (round((figures[0].baseline + shift) * PIXELS_PER_MM) for shift in (-2, 0))
        for x in {x + side for x in rules for side in (-4, 4)}:
            assert picture.convert("L").crop((x, top, x + 1, bottom)).getextrema()[0] > 200


def test_an_address_or_a_hash_wraps_within_the_margins_and_gains_no_character(pdfs):
    lines = body_of(pdfs["long tokens"])
    assert "".join(text_of(lines).split()).replace("•", "") == f"PruebaEn{TOKENS[0]}ycon{TOKENS[1] * 2}"
    left, _, right, _ = area_of((0, 0, 0), picture_of(pdfs["long tokens"]).crop((0, 240, 1260, 1500)), 150)
    assert 29.5 < left < right < 180.5


def test_a_word_or_a_reference_stays_whole_and_within_the_margins(pdfs):
    lines = body_of(pdfs["words"])
    # Word ends a line after a hyphen, and finds the word all the same.
    whole = WORDS[:-1] if pdfs["writer"] == "word" else WORDS
    assert [text_of(lines).count(word) for word in whole] == [26] * len(whole)
    assert max(line.right for line in lines) < 180.5


def assert_is_the_chart(picture):
    left, top, right, bottom = area_of(BAR, picture, 2)
    second = picture.crop(((left + right) / 2 * PIXELS_PER_MM, 0, picture.width, picture.height))
    assert bottom - area_of(BAR, second, 2)[1] == pytest.approx((bottom - top) / 2, abs=1)
    level = picture.crop((left * PIXELS_PER_MM, 0, right * PIXELS_PER_MM, picture.height))
    assert bottom - area_of(LEVEL, level, 55)[1] == pytest.approx((bottom - top) * 0.75, abs=1)
    # The level's label, and those of the bars.
    assert area_of(LEVEL, picture, 55)[2] - right > 30
    assert area_of((0, 0, 0), picture.crop((0, (bottom + 1) * PIXELS_PER_MM, *picture.size)), 90)[1] < 4


def test_a_chart_has_its_bars_to_scale_and_its_labels(pdfs):
    assert_is_the_chart(picture_of(pdfs["chart"]).crop((0, 200, 1260, 900)))


def test_the_index_gives_the_page_of_each_heading(pdfs):
    pages = [text_of(page) for page in lines_of(pdfs["agreement"])]
    for heading in job(examine_file(AGREEMENT))[0].indexed:
        title = nodes.plain(heading.content)
        stated = int(re.search(re.escape(title) + r"[ .]*(\d+)", pages[1])[1])
        index, found = (number for number, page in enumerate(pages, 1) if title in page)
        # Until Word brings them up to date, the numbers are those of Typst's pages.
        assert (index, found) == (2, pytest.approx(stated, abs=int(pdfs["writer"] == "word")))


def test_a_footnote_is_small_print_under_a_rule_on_the_page_of_its_call(pdfs):
    number, page = next((n, page) for n, page in enumerate(lines_of(pdfs["agreement"])) if "Según lo" in text_of(page))
    note = next(line for line in page if "Según lo" in line.text)
    assert "Competencia1" in text_of(page).replace(" ", "")
    assert note.size < 10
    assert all(line.size < 11 for line in page if line.baseline > note.baseline)
    above = [round(side * PIXELS_PER_MM) for side in (32, note.baseline - 8, 60, note.baseline - 3)]
    strip = picture_of(pdfs["agreement"], number).convert("L").crop(above)
    assert any(strip.crop((0, y, strip.width, y + 1)).getextrema()[1] < 220 for y in range(strip.height))


def test_a_table_that_runs_on_and_words_that_are_cut_compare_equal(engine):
    story = [{"tipo": "texto", "texto": " y ".join([*TOKENS, "ab12" * 500])}]
    document, files = job(weekly(52, antecedentes=story))
    pdf = writers.write(document, "pdf", files, engine)
    assert compare(document, read_published(NOWHERE, pdf)).equal


def test_in_a_browser():
    pages = {name: writers.write(document, "html", files).decode() for name, (document, files) in jobs({}).items()}
    with browser_page() as page:
        for name, html in pages.items():
            page.set_content(html)
            edge = page.locator("h1").bounding_box()
            assert page.evaluate("document.body.scrollWidth <= document.body.clientWidth"), name
            for box in (each.bounding_box() for each in page.locator("table").all()):
                assert box["x"] + box["width"] <= edge["x"] + edge["width"] + 1, name
        call, note = page.locator("p:has(.nota)").bounding_box(), page.locator(".nota > span").bounding_box()
        assert call["y"] < note["y"] < note["y"] + note["height"] <= call["y"] + call["height"] + 1
        page.locator("nav a").nth(2).click()
        assert page.locator("h2:target").inner_text().startswith("3. METODOLOGÍA")
        page.set_content(pages["chart"])
        assert_is_the_chart(Image.open(io.BytesIO(page.locator("img.grafico").screenshot())).convert("RGB"))


def test_in_plain_text():
    texts = {name: writers.write(document, "txt", files).decode() for name, (document, files) in jobs({}).items()}
    assert [texts["long table"].count(each) for each in ("CAMPAÑA", f"-{AMOUNT}", "Total")] == [1, 52, 1]
    assert "[Barras]" in texts["chart"]
    assert re.search(r"(?s)Competencia\[\^1\].*\n\[\^1\]: Según lo", texts["agreement"])
    assert texts["agreement"].count("1. ANTECEDENTES\n") == 2
