"""The head, foot and heading that the board used on each day."""

from datetime import date
from functools import cache

from resolgen.law import data
from resolgen.law.regimes import LawModel


class Page(LawModel):
    """What the writers need. Places are in millimetres from the top of the page, and sizes in points."""

    logo_top: float
    logo_height: float
    rules: bool
    """Whether a line parts the head, and another the foot, from the text."""
    text_bottom: float
    foot_top: float
    foot_size: float
    title_colour: str


class Letterhead(LawModel):
    desde: date
    fuente: str
    direccion: str
    web: str
    del_consejo: bool
    """The heading names the Consejo before the Sala, and so the secretary is not «de la Sala»."""
    expediente_al_pie: bool
    page: Page


def letterhead_on(day: date) -> Letterhead:
    first, *later = _letterheads()
    return max((each for each in later if each.desde <= day), key=lambda each: each.desde, default=first)


@cache
def _letterheads() -> list[Letterhead]:
    return [Letterhead(**entry) for entry in data.read("letterheads")]
