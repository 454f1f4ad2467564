"""What a curve holds, by quarter and period and by day, without its readings."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import groupby
from operator import add
from pathlib import Path
from statistics import median_low

from resolgen.formats.curves.load_curve import Curve
from resolgen.formats.curves.series import CUPS_LENGTH, HOUR, MICRO_WH_IN_MWH, periods_of
from resolgen.law import PERIODS, Span, quarter_of
from resolgen.spanish.numbers import round_half_up, trimmed

Six = tuple[Decimal, ...]

ODD_FACTOR = 100
"""A wrong unit is a factor of a thousand; a plant at a standstill seldom falls this far."""


@dataclass(frozen=True)
class Hole:
    start: datetime
    end: datetime
    hours: Decimal
    file: Path
    line: int


@dataclass(frozen=True)
class Summary:
    cups: str
    """Empty if the files do not say."""
    span: Span
    hours: dict[str, Six]
    """Those found, by quarter of the year."""
    months: dict[date, Six]
    """In MWh, by each one's first day."""
    daily: dict[date, int]
    """In millionths of a Wh. A day with no reading is absent."""
    gaps: list[Hole]

    @property
    def energies(self) -> dict[str, Six]:
        return by_quarter(self.months)

    @property
    def days_with_gaps(self) -> set[date]:
        return {day for gap in self.gaps for day in Span(gap.start.date(), (gap.end - timedelta(minutes=1)).date())}

    @property
    def usual_day(self) -> int:
        return median_low([each for each in self.daily.values() if each] or [0])

    @property
    def odd_days(self) -> set[date]:
        """Whole days so far from the usual one that they may be in another unit."""
        usual = self.usual_day
        odd = {
            day for day, each in self.daily.items() if each and not usual < each * ODD_FACTOR < usual * ODD_FACTOR**2
        }
        return odd - self.days_with_gaps


def summarise(curve: Curve, span: Span | None = None) -> Summary | None:
    """Without a span, of all that the curve has. None if that is nothing."""
    shown = span or curve.span
    if shown is None:
        return None
    days = curve.within(shown)
    found: dict[str, list[int]] = defaultdict(lambda: [0] * PERIODS)
    for day, each in days.items():
        periods, quarters = periods_of(curve.system, day), found[quarter_of(day)]
        for period, start, end in _runs(periods):
            quarters[period] += (end - start) * HOUR
        for hour, count in Counter(missing // HOUR for missing in each.missing).items() if each.missing else ():
            quarters[periods[hour] - 1] -= count
    spellings = {each.cups for each in curve.series if each.cups}
    return Summary(
        min(spellings, default="")[: None if len(spellings) == 1 else CUPS_LENGTH],
        shown,
        {name: tuple(Decimal(each) / HOUR for each in six) for name, six in found.items()},
        by_month(curve.system, ((day, each.energy) for day, each in days.items())),
        {day: sum(each.energy) for day, each in days.items()},
        [
            Hole(gap.start, gap.end, Decimal(gap.quarters) / HOUR, gap.beside.series.source.path, gap.beside.line)
            for gap in curve.gaps(span)
        ],
    )


def by_month(system: str, days: Iterable[tuple[date, Sequence[int]]], scale: int = 1) -> dict[date, Six]:
    """Hourly energies, in millionths of a Wh times `scale`, summed exactly and in date order.

    It is the quarter's running total that is rounded, to the Wh, so that its months add up to it rounded once.
    """
    sums: dict[date, list[int]] = defaultdict(lambda: [0] * PERIODS)
    for day, hourly in days:
        six = sums[day.replace(day=1)]
        for period, start, end in _runs(periods_of(system, day)):
            six[period] += sum(hourly[start:end])
    months = {}
    for _, of_a_quarter in groupby(sums, quarter_of):
        so_far = [0] * PERIODS
        for month in of_a_quarter:
            before, so_far = so_far, list(map(add, so_far, sums[month]))
            months[month] = tuple(
                trimmed(_mwh(now, scale) - _mwh(was, scale)) for was, now in zip(before, so_far, strict=True)
            )
    return months


def by_quarter(months: dict[date, Six]) -> dict[str, Six]:
    return {
        name: tuple(trimmed(sum(column, Decimal(0))) for column in zip(*map(months.__getitem__, own), strict=True))
        for name, own in groupby(months, quarter_of)
    }


def _mwh(amount: int, scale: int) -> Decimal:
    return round_half_up(Fraction(amount, MICRO_WH_IN_MWH * scale), 6)


@cache
def _runs(periods: tuple[int, ...]) -> list[tuple[int, int, int]]:
    """Each stretch of hours of one period: the period from 0, its first hour and the one after its last."""
    runs, start = [], 0
    for period, hours in groupby(periods):
        runs.append((period - 1, start, start := start + len(list(hours))))
    return runs
