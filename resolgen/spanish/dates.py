"""Dates and times, written in Spanish and read day first."""

import re
from datetime import date, datetime, timedelta
from functools import cache, lru_cache

from babel.dates import format_date as babel_date
from babel.dates import get_month_names

from resolgen.spanish.text import MisreadError, fold, quoted

_YEARS = range(1990, 2200)
_YEAR_FIRST = re.compile(r"(?P<year>[0-9]{4})([-/.])(?P<month>[0-9]{1,2})\2(?P<day>[0-9]{1,2})")
_DAY_FIRST = re.compile(r"(?P<day>[0-9]{1,2})([-/.])(?P<month>[0-9]{1,2})\2(?P<year>[0-9]{4})")
_IN_WORDS = re.compile(
    r"(?P<day>[0-9]{1,2})(?:\.?o)?(?: de |[ /-])(?P<month>[a-z]+)\.?"
    r"(?: del? |,? |[/-])(?P<year>[0-9]\.?[0-9]{3})"
)
_MONTH_FIRST = re.compile(r"(?P<month>[0-9]{1,2}|[a-z]{3,})\.?(?: de |[ /.-])(?P<year>[0-9]{4})")
_MONTH_LAST = re.compile(r"(?P<year>[0-9]{4})[/-](?P<month>[0-9]{1,2})")
_CLOCK = r"([0-9]{1,2})[:.]([0-9]{2})(?::00)?(?: ?h\.?| horas)?"
_MIDNIGHT = re.compile(r"[ t](?:0?0:00(?::00(?:\.0+)?)?|12:00(?::00)? ?a\.? ?m\.?)$")
_MOMENT = re.compile(rf"(.+?)(?:,? a las? |,? |t){_CLOCK}")


@lru_cache(maxsize=1024)
def format_date(day: date) -> str:
    """«28 de noviembre de 2018»."""
    return babel_date(day, "d 'de' MMMM 'de' y", locale="es_ES")


def format_short_date(day: date) -> str:
    return f"{day:%d/%m/%Y}"


@lru_cache(maxsize=256)
def format_month(day: date, *, year: bool = True) -> str:
    """«noviembre de 2018»."""
    return babel_date(day, "MMMM 'de' y" if year else "MMMM", locale="es_ES")


def format_time(moment: datetime) -> str:
    return f"{moment:%H:%M}"


def read_date(text: str) -> date:
    bare = _MIDNIGHT.sub("", _bare(text))
    match = _YEAR_FIRST.fullmatch(bare) or _DAY_FIRST.fullmatch(bare) or _IN_WORDS.fullmatch(bare)
    month = match and (match["month"] if match["month"].isdigit() else _months().get(match["month"]))
    if not match or not month:
        raise MisreadError(
            f"{quoted(text)} no es una fecha.",
            "Escríbala con el año entero: 28/11/2018, 2018-11-28 o 28 de noviembre de 2018.",
        )
    year = int(match["year"].replace(".", ""))
    if year not in _YEARS:
        raise MisreadError(f"El año de {quoted(text)} no es verosímil.", "Revise el año.")
    try:
        return date(year, int(month), int(match["day"]))
    except ValueError:
        raise MisreadError(
            f"La fecha {quoted(text)} no existe.", "Revise el día y el mes; en 01/02/2018 el día es el 1."
        ) from None


def read_month(text: str) -> date:
    """Its first day. Any day of it will do too, since Excel turns a month into one."""
    bare = _bare(text)
    match = _MONTH_FIRST.fullmatch(bare) or _MONTH_LAST.fullmatch(bare)
    try:
        return read_date(f"1/{match['month']}/{match['year']}" if match else text).replace(day=1)
    except MisreadError:
        raise MisreadError(f"{quoted(text)} no es un mes.", "Escríbalo como 2017-01 o 01/2017.") from None


def read_moment(text: str) -> datetime:
    """A date and a time. «24:00» is the midnight that ends the day."""
    match = _MOMENT.fullmatch(_bare(text))
    if not match:
        problem = "es una hora sin su fecha" if is_clock_time(text) else "no es una fecha con su hora"
        raise MisreadError(f"{quoted(text)} {problem}.", "Escriba las dos, como 30/11/2017 19:00.")
    hour, minute = int(match[2]), int(match[3])
    if minute > 59 or (hour, minute) > (24, 0):
        raise MisreadError(f"La hora de {quoted(text)} no existe.", "Use de 00:00 a 24:00.")
    day = read_date(match[1])
    return datetime(day.year, day.month, day.day) + timedelta(hours=hour, minutes=minute)


def is_clock_time(text: str) -> bool:
    return re.fullmatch(_CLOCK, _bare(text)) is not None


def _bare(text: str) -> str:
    return re.sub("[‐‑–—−]", "-", " ".join(fold(text[:100]).split()))


@cache
def _months() -> dict[str, int]:
    names = {str(name): number for number, name in get_month_names("wide", locale="es_ES").items()}
    return {**names, **{name[:3]: number for name, number in names.items()}, "setiembre": 9, "sept": 9}
