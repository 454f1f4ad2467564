"""The page is the board's own of its date. The measures are those of its real resolutions, in millimetres."""

import pytest

from resolgen import writers
from tests.support import ROOT, examined, wording
from tests.writers.paper import (
    BLUE,
    PIXELS_PER_MM,
    WRITERS,
    area_of,
    body_of,
    flag,
    job,
    lines_of,
    picture_of,
    printed,
    released_styles,
    saved,
    with_body,
    with_files,
)

pytestmark = pytest.mark.slow

REAL = ROOT.parent / "shared" / "real" / "pdf"
COMMISSION, BARCELONA = "Comisión Nacional de los Mercados y la Competencia", "C/ Bolivia, 56 – 08018 Barcelona"
TITLE_BLUE = (47, 84, 150)
# The start of each line's text, its left, its baseline and its size.
FURNITURE = {
    2015: [
        ("LIQ/DE/", 30, 275.3, 7),
        (COMMISSION, 77.4, 275.3, 7),
        ("Página 1 de ", 161.6, 275.3, 7),
        (f"C/ Barquillo, 5 – 28004 Madrid - {BARCELONA}", 71.2, 278.1, 7),
        ("www.cnmc.es", 99.4, 281, 7),
    ],
    2023: [
        ("LIQ/DE/", 157.3, 23, 9),
        (COMMISSION, 30, 264.6, 9),
        ("1 de ", 168.2, 264.6, 9),
        (f"C/ Alcalá, 47 – 28014 Madrid - {BARCELONA}", 30, 268.3, 9),
        ("www.cnmc.es", 30, 272, 9),
    ],
}
RULES = {2015: [35, 272], 2023: []}
LOGO_TOP_AND_BOTTOM = {2015: (12.7, 33), 2023: (16, 31.5)}
SUM = " + ".join(["1.234.567,89"] * 11)
# The formula comes to the foot of the page at one point or another.
FILLERS = range(41, 45)


@pytest.fixture(scope="module", params=WRITERS)
def pdfs(request):
    files = with_files({"logo.png": saved(flag(), "PNG")})
    jobs = {year: job(examined(fecha=f"15/6/{max(year, 2018)}"), files) for year in FURNITURE}
    bodies = {
        "wide": rf"<formula>X = {SUM}</formula>",
        "headings": "<h2>Apartado</h2><h3>Apartado</h3><p>Texto</p>",
        "formula": r"<formula>RSI = DI \times FE</formula>",
        "own foot": "",
    }
    kept = "<formula>X = 1</formula><formula>Y = 2</formula><p class='centrado'>Cifras</p>"
    bodies |= {count: "<p class='linea'>Relleno</p>" * count + kept for count in FILLERS}
    own = {"partes/pagina.html": "<author>Yo</author><footer>Mi pie, <page></footer>"}
    jobs |= {name: job(examined(), with_body(body, own if name == "own foot" else {})) for name, body in bodies.items()}
    return printed(request.param, jobs)


def assert_is_set_as_in(year, pdf, series="LIQ"):
    page = lines_of(pdf)[0]
    body = [line for line in page if 38 < line.baseline < 262]
    assert {line.size for line in body} == {12}
    assert body[0].baseline == pytest.approx(44, abs=0.5)
    assert 4.8 < body[1].baseline - body[0].baseline < 5.3
    assert (body[0].left, body[0].right) == pytest.approx((30, 180), abs=0.5)
    around = sorted((line for line in page if line not in body), key=lambda line: (line.baseline // 2, line.left))
    around = [line for line in around if line.size < 12]
    assert len(around) == len(FURNITURE[year])
    for line, (text, left, baseline, size) in zip(around, FURNITURE[year], strict=True):
        assert line.text.startswith(text.replace("LIQ", series))
        assert line.left == pytest.approx(left, abs=2.5)
        assert line.baseline == pytest.approx(baseline, abs=0.5)
        assert line.size == pytest.approx(size, abs=1)
    picture = picture_of(pdf)
    assert rules_in(picture) == pytest.approx(RULES[year], abs=2.5)
    assert bool(area_of(TITLE_BLUE, picture.crop((0, 230, 1260, 300)), 5)) == (year == 2023)


def rules_in(picture):
    grey = picture.convert("L")
    dark = [y for y in range(grey.height) if grey.crop((190, y, 400, y + 1)).getextrema()[1] < 160]
    return [y / PIXELS_PER_MM for y in dark if y - 1 not in dark and y > 33.5 * PIXELS_PER_MM]


@pytest.mark.parametrize("year", FURNITURE)
def test_type_margins_head_and_foot(pdfs, year):
    assert_is_set_as_in(year, pdfs[year])
    top, bottom = LOGO_TOP_AND_BOTTOM[year]
    for page in (0, 1):
        left, middle, _, low = area_of(BLUE, picture_of(pdfs[year], page))
        assert (left, middle, low) == pytest.approx((30, (top + bottom) / 2, bottom), abs=0.6)


@pytest.mark.parametrize(
    ("year", "name"), [(2015, "SNC-DE-046-14_2015_five-pages.pdf"), (2023, "SNC-DE-152-22_2023.pdf")]
)
def test_the_real_resolutions_have_those_measures(year, name):
    if not (REAL / name).is_file():
        pytest.skip("needs the real resolutions")
    assert_is_set_as_in(year, (REAL / name).read_bytes(), "SNC")


@pytest.mark.parametrize(
    ("keys", "is_new"),
    [
        ({"fecha": "31/12/2022"}, False),
        ({"fecha": "1/1/2023"}, True),
        ({"fecha": None, "temporada": "2021"}, False),
        ({"fecha": None, "temporada": "2022"}, True),
        ({"fecha": None, "temporada": "2011/2012"}, False),
        ({"fecha": "1/1/2023", "modelo": "acuerdo-2015"}, True),
    ],
)
def test_the_heading_follows_the_date_or_the_year_after_the_season(keys, is_new):
    lines = wording(**keys).split("\n\n")
    old = ["LIQ/DE/900/18", "SALA DE SUPERVISIÓN REGULATORIA", "Secretario de la Sala"]
    new = ["(LIQ/DE/900/18)", "CONSEJO. SALA DE SUPERVISIÓN REGULATORIA", "Secretario"]
    assert [lines[1], lines[2], lines[8]] == (new if is_new else old)


def test_a_foot_of_ones_own_is_centred(pdfs):
    (foot,) = (each for each in lines_of(pdfs["own foot"])[0] if each.text == "Mi pie, 1")
    assert ((foot.left + foot.right) / 2, foot.baseline) == pytest.approx((105, 275.3), abs=0.6)


def test_the_expediente_stays_in_the_head_if_a_foot_of_ones_own_lacks_it():
    document, files = job(examined(), with_files({"partes/pagina.html": "<author>Yo</author><footer>Pie</footer>"}))
    assert "<header>LIQ/DE/900/18</header>" in writers.write(document, "html", files).decode()


def test_a_released_style_prints_the_whole_foot(engine):
    (pdf,) = printed(engine, {"": job(examined(), with_body("", released_styles()))}).values()
    foot = " ".join(line.text for line in lines_of(pdf)[0] if line.baseline > 270)
    assert all(word in foot for text, *_ in FURNITURE[2015] for word in text.split())


def test_the_two_levels_of_heading_differ_in_size_and_shade(pdfs):
    _, second, third, _ = body_of(pdfs["headings"])
    picture = picture_of(pdfs["headings"]).convert("L")
    bands = ([PIXELS_PER_MM * side for side in (30, each.baseline - 3, 60, each.baseline)] for each in (second, third))
    darkest = [picture.crop(band).getextrema()[0] for band in bands]
    assert second.size > third.size
    assert darkest[0] + 50 < darkest[1]


def test_a_formula_is_drawn_at_the_centre(pdfs):
    left, _, right, _ = area_of((0, 0, 0), picture_of(pdfs["formula"]).crop((0, 280, 1260, 900)), 150)
    assert (left, right) == pytest.approx((91, 119), abs=3)


def test_a_formula_wider_than_the_text_fits_in_it(pdfs):
    left, _, right, _ = area_of((0, 0, 0), picture_of(pdfs["wide"]).crop((0, 280, 1260, 900)), 150)
    assert 29.5 < left < 60 < 150 < right < 180.5
    assert "¿" not in "".join(line.text for line in body_of(pdfs["wide"]))


def test_a_formula_stays_on_one_page_with_its_figures(pdfs):
    for count in FILLERS:
        last = max(line.baseline for line in lines_of(pdfs[count])[0] if line.text == "Relleno")
        under_the_text = picture_of(pdfs[count]).crop((0, (last + 1.5) * PIXELS_PER_MM, 1260, 271 * PIXELS_PER_MM))
        assert len(lines_of(pdfs[count])) == 2
        assert area_of((0, 0, 0), under_the_text, 150) is None
