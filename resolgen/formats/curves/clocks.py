"""Times as meters write them, in minutes and so for any step: the clock, its zone, and the days on which it changes."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime
from typing import NamedTuple

from resolgen.formats.curves.series import SUMMER, WINTER, hours_of
from resolgen.law import calendars
from resolgen.spanish.dates import read_date
from resolgen.spanish.text import MisreadError, fold

_HOUR, _DAY = 60, 24 * 60
_SMALL_HOURS = range(_HOUR, 3 * _HOUR + 1)
"""The times that October repeats, in any system and whichever end of its interval a time labels."""

_TIME = r"([0-9]{1,2})(?::([0-5][0-9])(?::00(?:[.,]0+)?)?)?"
_CLOCK = re.compile(rf"{_TIME}(?: ?h| ?([ap])\.? ?m\.?)?")
_RANGE = re.compile(rf"[0-9]{{1,2}}(?::[0-9]{{2}})? ?h? ?(?:[-–]|a) ?{_TIME} ?h?")
ENDS_IN_A_RANGE = re.compile(r"(?:^|\s)[0-9]{1,2}(?::[0-9]{2})? ?h? ?[-–a] ?[0-9]{1,2}(?::[0-9]{2})? ?h?\s*$")
MOMENT = re.compile(r"(.+?)(?:,? +|T)([0-9]{1,2}(?::.*)?)")
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "cet": 1, "cest": 2}
_OFFSET = re.compile(r"(?:utc|gmt)? ?([-+]?(?:0?[0-9]|1[0-4]))(?::?00)?")
_ZONED = re.compile(
    rf"(?i)(.*?:[0-9]{{2}}(?:[.,]0+)?) ?\(?((?:utc|gmt) ?[-+][0-9:]+|{'|'.join(_ZONES)}|\+[0-9:]+)\)?"
    # A minus sign after hours and minutes alone makes a range, as in 19:00-20:00.
    r"|(.*(?:T[0-9]{2}|:[0-9]{2}):[0-9]{2}(?:[.,]0+)?) ?(-[0-9]{2}(?::?[0-9]{2})?)"
)


def date_of(text: str) -> date | None:
    compact = re.fullmatch(r"([0-9]{4})([0-9]{2})([0-9]{2})", text.strip())
    with suppress(MisreadError):
        return read_date("-".join(compact.groups()) if compact else text)
    return None


def minutes_of(text: str) -> int | None:
    """Since midnight, up to 25:00. A range gives its end."""
    bare = " ".join(fold(text[:100]).split())
    if interval := _RANGE.fullmatch(bare):
        hour, minutes, half = int(interval[1]), int(interval[2] or 0), None
    elif clock := _CLOCK.fullmatch(bare.removesuffix(".0")):
        hour, minutes, half = int(clock[1]), int(clock[2] or 0), clock[3]
    else:
        return None
    if half:
        hour = hour % 12 + (12 if half == "p" else 0)
    time = hour * _HOUR + minutes
    return None if time > _DAY + _HOUR else _DAY if interval and not time else time


def hours_ahead(zone: str) -> int | None:
    """Of UTC, for «Z», «CEST», «UTC+1» or «+02:00»."""
    bare = zone.strip().lower()
    match = _OFFSET.fullmatch(bare)
    return int(match[1]) if match else _ZONES.get(bare)


def split_zone(text: str) -> tuple[str, str]:
    """A time, and the zone that follows it if any does."""
    match = _ZONED.fullmatch(text.strip()[:100])
    return (match[1] or match[3], match[2] or match[4]) if match else (text, "")


class Stamp(NamedTuple):
    """A reading on a day on which the clocks change."""

    end: int
    """In minutes, as it is written."""
    state: int
    """It may have the bit SUMMER or WINTER."""
    figure: int
    """Tells a repeated hour from a repeated line."""


def real_ends(stamps: Sequence[Stamp], step: int, day: date, system: str, *, numbered: bool) -> list[int]:
    """The minutes that have really passed since midnight at each. They come by `end`, and else in the file's order.

    If they are `numbered`, their times count the day's intervals, and are not read off a clock.
    """
    times, flags = [each.end for each in stamps], [each.state & (SUMMER | WINTER) for each in stamps]
    length, change = hours_of(day) * _HOUR, _time_of_change(system, day)
    is_long = length > _DAY
    if all(flags):
        moved = [flag == (WINTER if is_long else SUMMER) for flag in flags]
    elif is_long:
        moved = _after_the_repeat(stamps, change, numbered)
    else:
        moved = [time > change and (not numbered or max(times) == _DAY) for time in times]
    keys = [(time + length - _DAY if is_moved else time, time) for time, is_moved in zip(times, moved, strict=True)]
    distinct = sorted(set(keys))
    if len(distinct) * step < length:
        return [end for end, _ in keys]
    # With the right count, their order is all that matters. With too many, the last ones fall beyond the day's end.
    places = {key: place * step for place, key in enumerate(distinct, 1)}
    return [places[key] for key in keys]


def _time_of_change(system: str, day: date) -> int:
    """By the winter clock. It is 01:00 UTC everywhere."""
    offset = datetime(day.year, 1, 1, tzinfo=calendars.zone_of(system)).utcoffset()
    return _HOUR + (offset.seconds // 60 if offset else 0)


def _after_the_repeat(stamps: Sequence[Stamp], change: int, numbered: bool) -> list[bool]:
    """Which of an October day's readings, having no flag, come after the clocks went back."""
    times = [each.end for each in stamps]
    if max(times) > _DAY:
        return [False] * len(times)
    counts = Counter(times)
    # The whole day may be in the file more than once.
    copies = min((count for time, count in counts.items() if time not in _SMALL_HOURS), default=1)
    twice = {time for time, count in counts.items() if time in _SMALL_HOURS and count > copies}
    if not twice:
        return [time >= change + _HOUR and not numbered for time in times]
    moved = [time > max(twice) for time in times]
    for time in twice:
        places = [place for place, other in enumerate(times) if other == time]
        figures = [stamps[place].figure for place in places]
        alike = len(set(figures)) == 1
        for turn, (place, figure) in enumerate(zip(places, figures, strict=True)):
            moved[place] = turn % 2 == 1 if alike else figure != figures[0]
    return moved
