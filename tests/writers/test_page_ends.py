"""A formula or a table is never parted from its lead-in, and takes no more of it to the next page than it must."""

import pytest

from tests.support import examined
from tests.writers.paper import job, lines_of, printed, with_body

pytestmark = pytest.mark.slow

LONG = "<p>" + "Presenta con muchas palabras. " * 19 + "Y termina:</p>"
FORMULA = r"<formula>X = \frac{1}{2}</formula><p class='centrado'>Presentado</p>"
TABLE = "<table><thead><tr><th>Presentado</th></tr></thead><tbody>{}</tbody></table>"
ROW = "<tr><td>1</td></tr>"
BODIES = {
    "formula": LONG + FORMULA,
    "table": LONG + TABLE.format(ROW * 2),
    "list": f"<p>Requisitos:</p><ul><li>{LONG}{FORMULA}</li></ul>",
}
# The eight lines of the lead-in come to the foot of the page, and then run over it.
FILLERS = range(31, 43)


@pytest.mark.parametrize("name", BODIES)
def test_a_long_lead_in_ends_on_the_page_of_what_it_introduces(engine, name):
    body = "".join("<page-break>" + "<p class='linea'>Relleno</p>" * count + BODIES[name] for count in FILLERS)
    (pdf,) = printed(engine, {name: job(examined(), with_body(body))}).values()
    pages = [[line for line in page if 33 < line.baseline < 271] for page in lines_of(pdf)[1:]]
    distances, carried = [], []
    for page, before in zip(pages, [[], *pages], strict=False):
        ends = [line for line in page if line.text.endswith("termina:")]
        introduced = [line for line in page if line.text == "Presentado"]
        assert len(ends) == len(introduced)
        if ends:
            distances.append(introduced[0].baseline - ends[0].baseline)
        if ends and page[0].text != "Relleno":
            carried.append(page.index(ends[0]) + 1)
            # Two lines and what they introduce take 45 mm at most.
            assert max(line.baseline for line in before) > 271 - 45
    assert (len(distances), min(carried)) == (len(FILLERS), 2)
    assert max(distances) - min(distances) < 0.1


def test_a_long_lead_in_is_as_near_to_its_table_as_a_short_one(engine):
    body = "".join(lead_in + TABLE.format(ROW) for lead_in in ("<p>Y termina:</p>", LONG))
    (pdf,) = printed(engine, {"": job(examined(), with_body(body))}).values()
    marks = [line.baseline for line in lines_of(pdf)[0] if line.text.endswith(("termina:", "Presentado"))]
    assert marks[1] - marks[0] == pytest.approx(marks[3] - marks[2], abs=0.1)


def test_a_hard_space_before_bold_words_at_the_end_of_a_line(engine):
    ending = "con&nbsp;dos&nbsp;decimales,&nbsp;<strong>DI&nbsp;=&nbsp;23,90 %</strong>,&nbsp;donde:"
    body = "".join(f"<p>{'1 + ' * count}{ending}</p>" for count in range(10, 20))
    (pdf,) = printed(engine, {"": job(examined(), with_body(body))}).values()
    assert [line.text for page in lines_of(pdf) for line in page if line.text in ("1", "+")] == []
