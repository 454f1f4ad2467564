"""Cuts series into days, and merges all that they say of one. A repeat counts once, and nothing is filled in."""

from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from resolgen.codes import Caution, Fault
from resolgen.findings import Finding
from resolgen.formats.curves.clocks import Stamp, real_ends
from resolgen.formats.curves.file_names import Issue
from resolgen.formats.curves.series import (
    ABSENT,
    DAY,
    HOUR,
    INVALID,
    MINUTES,
    QUARTER,
    STRIDE,
    UNSURE,
    HashedFile,
    Series,
    periods_of,
)
from resolgen.spanish.numbers import format_number

_ABSENT_BYTES = array("q", [ABSENT]).tobytes()


@dataclass(frozen=True, slots=True)
class SeriesDay:
    """A series' readings of one day."""

    series: Series
    rows: range
    ends: Sequence[int]
    """For each row, the quarters that have really passed since midnight when it ends. A range if the day is whole."""


def days_of(series: Series, system: str) -> Iterator[tuple[date, SeriesDay]]:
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
                ends = _on_a_change(series, rows, ends, day, system)
        yield day, SeriesDay(series, rows, ends)
        start = rows.stop


@lru_cache(maxsize=2_000)
def _whole_day(base: int, step: int) -> "array[int]":
    return array("i", range(base + step, base + DAY + 1, step))


def _on_a_change(series: Series, rows: range, ends: Sequence[int], day: date, system: str) -> list[int]:
    stamps = [Stamp(end * MINUTES, series.states[row], series.energy[row]) for row, end in zip(rows, ends, strict=True)]
    return [end // MINUTES for end in real_ends(stamps, series.step * MINUTES, day, system, numbered=series.numbered)]


class MeterReading(NamedTuple):
    series: Series
    row: int

    @property
    def energy(self) -> int:
        return ABSENT if self.state & INVALID else self.series.energy[self.row]

    @property
    def busbar(self) -> int:
        return self.series.busbar[self.row] if self.series.busbar else ABSENT

    @property
    def state(self) -> int:
        return self.series.states[self.row]

    @property
    def line(self) -> int:
        return self.series.lines[self.row]

    def finding(self, code: Fault | Caution, message: str, remedy: str = "") -> Finding:
        return self.series.finding(code, self.line, message, remedy)


@dataclass(slots=True)
class Day:
    parts: list[SeriesDay]
    energy: Sequence[int]
    """By hour, in millionths of a Wh, like `busbar`."""
    busbar: Sequence[int] = ()
    missing: Sequence[int] = ()
    """The quarters with no usable reading, from 0."""
    sources: set[HashedFile] = field(default_factory=set)
    unsure: list[MeterReading] = field(default_factory=list)
    """Those that are estimated, provisional or of doubtful quality."""
    without_busbar: MeterReading | None = None
    superseded: list[tuple[MeterReading, HashedFile]] = field(default_factory=list)
    fault: Finding | None = None
    quarters: dict[int, list[int]] | None = None
    """The energies of the hours that were read by quarters. None if its first part has them all as they are."""

    def readings(self) -> Iterator[tuple[int, int, int]]:
        """The start and the end, in quarters since midnight, and the energy of each one that makes a whole hour."""
        lacking, finer = {each // HOUR for each in self.missing}, self.quarters
        if finer is None:
            energy = _columns_of(self.parts[0])[0]
            finer = (
                {at // HOUR: list(energy[at : at + HOUR]) for at in range(0, DAY, HOUR)} if len(energy) == DAY else {}
            )
        for hour, energy_of_hour in enumerate(self.energy):
            if hour in finer:
                yield from ((at, at + 1, each) for at, each in enumerate(finer[hour], hour * HOUR))
            elif hour not in lacking:
                yield hour * HOUR, (hour + 1) * HOUR, energy_of_hour


class _Candidate(NamedTuple):
    """What some readings say of one interval: one reading, or the four quarters of an hour."""

    readings: tuple[MeterReading, ...]
    energy: int
    busbar: int
    issue: Issue | None
    """None if its readings come from several."""

    @classmethod
    def of(cls, reading: MeterReading) -> "_Candidate":
        return cls((reading,), reading.energy, reading.busbar, reading.series.issue)

    @classmethod
    def of_all(cls, parts: list["_Candidate"]) -> "_Candidate":
        busbars, issues = [each.busbar for each in parts], {each.issue for each in parts}
        return cls(
            tuple(reading for each in parts for reading in each.readings),
            sum(each.energy for each in parts),
            ABSENT if ABSENT in busbars else sum(busbars),
            issues.pop() if len(issues) == 1 else None,
        )

    def replaces(self, other: "_Candidate") -> bool:
        return bool(self.issue and other.issue and self.issue.replaces(other.issue))


def merged(day: date, parts: list[SeriesDay], hours: int) -> Day:
    return _whole(parts) or _DayMerger(day, hours, Day(parts, ())).run()


def _whole(parts: list[SeriesDay]) -> Day | None:
    """The usual day: every file that has it has all of it, and the same."""
    if not all(isinstance(each.ends, range) for each in parts):
        return None
    (energy, busbar, states), *others = map(_columns_of, parts)
    worst = max(states)
    if worst >= INVALID or any(each != (energy, busbar, states) for each in others):
        return None
    if _ABSENT_BYTES in energy.tobytes() + busbar.tobytes():
        return None
    series, rows = parts[0].series, parts[0].rows
    result = Day(parts, _hourly(energy), _hourly(busbar), (), {each.series.source for each in parts})
    result.without_busbar = None if busbar else MeterReading(series, rows[0])
    if worst & UNSURE:
        result.unsure = [MeterReading(series, row) for row, state in zip(rows, states, strict=True) if state & UNSURE]
    return result


def _columns_of(part: SeriesDay) -> tuple["array[int]", "array[int]", "array[int]"]:
    series, rows = part.series, slice(part.rows.start, part.rows.stop)
    return series.energy[rows], series.busbar[rows], series.states[rows]


def _hourly(values: Sequence[int]) -> Sequence[int]:
    if len(values) < DAY:
        return values
    each = iter(values)
    return array("q", [a + b + c + d for a, b, c, d in zip(each, each, each, each, strict=True)])


@dataclass
class _DayMerger:
    day: date
    hours: int
    result: Day

    def run(self) -> Day:
        claims = self._claims()
        energy, busbar, missing, finer = [], [], [], {}
        for hour in range(self.hours):
            quarters = range(hour * HOUR, (hour + 1) * HOUR)
            parts = {each: claim for each in quarters if (claim := self._chosen(claims.get((QUARTER, each + 1), [])))}
            taken = list(parts.values())
            by_quarters = [each.energy for each in taken]
            if rivals := claims.get((HOUR, quarters.stop)):
                whole = self._chosen([*rivals, _Candidate.of_all(taken)] if len(parts) == HOUR else rivals)
                if whole and taken and len(parts) < HOUR and _Candidate.of_all(taken).energy > whole.energy:
                    self._conflict(whole, _Candidate.of_all(taken))
                if whole or len(parts) == HOUR:
                    parts, taken = (dict.fromkeys(quarters, whole), [whole]) if whole else ({}, [])
            missing += [each for each in quarters if each not in parts]
            energy.append(sum(each.energy for each in taken))
            if len(by_quarters) == HOUR and parts and sum(by_quarters) == energy[-1]:
                finer[hour] = by_quarters
            busbar.append(sum(max(each.busbar, 0) for each in taken))
            for claim in taken:
                self._note(claim)
        self.result.energy, self.result.missing, self.result.quarters = energy, missing, finer
        self.result.busbar = busbar if any(busbar) or not self.result.without_busbar else ()
        return self.result

    def _claims(self) -> dict[tuple[int, int], list[_Candidate]]:
        """By step and end."""
        claims = defaultdict(list)
        for part in self.result.parts:
            step = part.series.step
            for row, end in zip(part.rows, part.ends, strict=True):
                reading = MeterReading(part.series, row)
                if step <= end <= self.hours * HOUR:
                    claims[step, end].append(_Candidate.of(reading))
                elif not self.result.fault:
                    message = f"El {self.day:%d/%m/%Y} tiene {self.hours} horas, y esta lectura no cabe en ellas."
                    self.result.fault = reading.finding(Fault.CURVE, message, "Revise las horas de ese día.")
        return claims

    def _chosen(self, claims: list[_Candidate]) -> _Candidate | None:
        """None if there is no usable reading, or no telling which is right."""
        if len(claims) < 2:
            return claims[0] if claims and claims[0].energy != ABSENT else None
        latest = [each for each in claims if not any(other.replaces(each) for other in claims)]
        standing = [each for each in latest if each.energy != ABSENT]
        if not standing:
            return None
        best = max(standing, key=lambda each: (each.busbar, -len(_unsure(each))))
        for claim in claims:
            if claim.energy == best.energy and claim.busbar in (ABSENT, best.busbar):
                self.result.sources.update(each.series.source for each in claim.readings)
            elif claim in standing:
                self._conflict(claim, best)
                return None
            elif winner := next((each for each in (best, *claims) if each.replaces(claim)), None):
                self.result.superseded.append((claim.readings[0], winner.readings[0].series.source))
        return best

    def _conflict(self, one: _Candidate, other: _Candidate) -> None:
        if self.result.fault:
            return
        in_busbars = one.energy == other.energy
        ours, theirs = (_kwh(each.busbar if in_busbars else each.energy) for each in (one, other))
        there = other.readings[0]
        message = (
            f"Un mismo intervalo del {self.day:%d/%m/%Y} tiene aquí {ours}{' en barras' if in_busbars else ''}, "
            f"y {theirs} en {there.series.source.path}:{there.line}."
        )
        kinds = [each.readings[0].series.issue.kind for each in (one, other)]
        if all(kinds) and kinds[0] != kinds[1]:
            remedy = f"Uno es un {kinds[0]} y otro un {kinds[1]}, y ninguno sustituye al otro. Quite el que no valga."
        else:
            remedy = "Quite el archivo o la línea que no valga: sus nombres no dicen que uno sea posterior al otro."
        self.result.fault = one.readings[0].finding(Fault.CURVE, message, remedy)

    def _note(self, claim: _Candidate) -> None:
        self.result.sources.update(each.series.source for each in claim.readings)
        self.result.unsure += _unsure(claim)
        if claim.busbar == ABSENT and not self.result.without_busbar:
            self.result.without_busbar = claim.readings[0]


def _unsure(claim: _Candidate) -> list[MeterReading]:
    return [each for each in claim.readings if each.state & UNSURE]


def _kwh(amount: int) -> str:
    return f"{format_number(Decimal(amount).scaleb(-9).normalize())} kWh"
