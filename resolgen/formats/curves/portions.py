"""Cuts a series into days, and finds each reading's place in its day, also when the clocks change."""

from array import array
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache

from resolgen.formats.curves.series import DAY, HOUR, STRIDE, SUMMER, WINTER, Series, periods_of
from resolgen.law import calendars

_SMALL_HOURS = range(HOUR, 3 * HOUR + 1)
"""The times that October repeats, in any system and whichever end of its interval a time labels."""


@dataclass(frozen=True, slots=True)
class Portion:
    """A series' readings of one day."""

    series: Series
    rows: range
    ends: Sequence[int]
    """For each row, the quarters that have really passed since midnight when it ends. A range if the day is whole."""


def portions_of(series: Series, system: str) -> Iterator[tuple[date, Portion]]:
    labels, step, start = series.labels, series.step, 0
    # An end at 00:00 is the day before's.
    late, shift = (0, step) if series.labels_start else (1, 0)
    while start < len(labels):
        ordinal = (labels[start] - late) // STRIDE
        day, base = date.fromordinal(ordinal), ordinal * STRIDE - shift
        rows = range(start, bisect_left(labels, (ordinal + 1) * STRIDE + late, start))
        own, length = labels[start : rows.stop], len(periods_of(system, day)) * HOUR
        if late and own[-1] == base + STRIDE:
            first = own.index(own[-1])
            own[first:] = array("i", [base + DAY] * (len(own) - first))
        ends: Sequence[int] = range(step, DAY + 1, step)
        if length != DAY or own != _whole_day(base, step):
            ends = [label - base for label in own]
            if length != DAY:
                ends = _on_a_change(series, rows, ends, length, _time_of_change(system, day))
        yield day, Portion(series, rows, ends)
        start = rows.stop


@lru_cache(maxsize=2_000)
def _whole_day(base: int, step: int) -> "array[int]":
    return array("i", range(base + step, base + DAY + 1, step))


def _time_of_change(system: str, day: date) -> int:
    """By the winter clock. It is 01:00 UTC everywhere."""
    offset = datetime(day.year, 1, 1, tzinfo=calendars.zone_of(system)).utcoffset()
    return HOUR + (offset.seconds // 900 if offset else 0)


def _on_a_change(series: Series, rows: range, times: Sequence[int], length: int, change: int) -> list[int]:
    """With the right count of intervals, their order is all that matters."""
    flags = [series.states[row] & (SUMMER | WINTER) for row in rows]
    is_long = length > DAY
    if all(flags):
        moved = [flag == (WINTER if is_long else SUMMER) for flag in flags]
    elif is_long:
        moved = _after_the_repeat(series, rows, times, change)
    else:
        moved = [time > change and (not series.numbered or max(times) == DAY) for time in times]
    keys = [(time + (length - DAY) * is_moved, time) for time, is_moved in zip(times, moved, strict=True)]
    distinct = sorted(set(keys))
    if len(distinct) * series.step < length:
        return [end for end, _ in keys]
    # With too many, the last ones fall beyond the day's end, which is an error.
    places = {key: place * series.step for place, key in enumerate(distinct, 1)}
    return [places[key] for key in keys]


def _after_the_repeat(series: Series, rows: range, times: Sequence[int], change: int) -> list[bool]:
    """Which of an October day's readings, having no flag, come after the clocks went back."""
    if max(times) > DAY:
        return [False] * len(times)
    counts = Counter(times)
    # The whole day may be in the file more than once.
    copies = min((count for time, count in counts.items() if time not in _SMALL_HOURS), default=1)
    twice = {time for time, count in counts.items() if time in _SMALL_HOURS and count > copies}
    if not twice:
        return [time >= change + HOUR and not series.numbered for time in times]
    moved = [time > max(twice) for time in times]
    for time in twice:
        places = [place for place, other in enumerate(times) if other == time]
        energies = [series.energy[rows[place]] for place in places]
        alike = len(set(energies)) == 1
        for turn, (place, energy) in enumerate(zip(places, energies, strict=True)):
            moved[place] = turn % 2 == 1 if alike else energy != energies[0]
    return moved
