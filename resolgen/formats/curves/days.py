"""Merges all that the files say of one day. A repeated interval counts once, and nothing is filled in."""

from array import array
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from resolgen.codes import Caution, Fault
from resolgen.findings import Finding
from resolgen.formats.curves.kinds import Issue
from resolgen.formats.curves.portions import Portion
from resolgen.formats.curves.series import ABSENT, DAY, HOUR, INVALID, QUARTER, UNSURE, Series, Source
from resolgen.spanish.numbers import format_number

_ABSENT_BYTES = array("q", [ABSENT]).tobytes()


class Reading(NamedTuple):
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
    portions: list[Portion]
    energy: Sequence[int]
    """By hour, in millionths of a Wh, like `busbar`."""
    busbar: Sequence[int] = ()
    missing: Sequence[int] = ()
    """The quarters with no usable reading, from 0."""
    sources: set[Source] = field(default_factory=set)
    unsure: list[Reading] = field(default_factory=list)
    """Those that are estimated, provisional or of doubtful quality."""
    without_busbar: Reading | None = None
    superseded: list[tuple[Reading, Source]] = field(default_factory=list)
    fault: Finding | None = None


class _Claim(NamedTuple):
    """What some readings say of one interval: one reading, or the four quarters of an hour."""

    readings: tuple[Reading, ...]
    energy: int
    busbar: int
    issue: Issue | None
    """None if its readings come from several."""

    @classmethod
    def of(cls, reading: Reading) -> "_Claim":
        return cls((reading,), reading.energy, reading.busbar, reading.series.issue)

    @classmethod
    def of_all(cls, parts: list["_Claim"]) -> "_Claim":
        busbars, issues = [each.busbar for each in parts], {each.issue for each in parts}
        return cls(
            tuple(reading for each in parts for reading in each.readings),
            sum(each.energy for each in parts),
            ABSENT if ABSENT in busbars else sum(busbars),
            issues.pop() if len(issues) == 1 else None,
        )

    def replaces(self, other: "_Claim") -> bool:
        return bool(self.issue and other.issue and self.issue.replaces(other.issue))


def merged(day: date, portions: list[Portion], hours: int) -> Day:
    return _whole(portions) or _Merger(day, hours, Day(portions, ())).run()


def _whole(portions: list[Portion]) -> Day | None:
    """The usual day: every file that has it has all of it, and the same."""
    if not all(isinstance(each.ends, range) for each in portions):
        return None
    (energy, busbar, states), *others = map(_columns_of, portions)
    worst = max(states)
    if worst >= INVALID or any(each != (energy, busbar, states) for each in others):
        return None
    if _ABSENT_BYTES in energy.tobytes() + busbar.tobytes():
        return None
    series, rows = portions[0].series, portions[0].rows
    result = Day(portions, _hourly(energy), _hourly(busbar), (), {each.series.source for each in portions})
    result.without_busbar = None if busbar else Reading(series, rows[0])
    if worst & UNSURE:
        result.unsure = [Reading(series, row) for row, state in zip(rows, states, strict=True) if state & UNSURE]
    return result


def _columns_of(portion: Portion) -> tuple["array[int]", "array[int]", "array[int]"]:
    series, rows = portion.series, slice(portion.rows.start, portion.rows.stop)
    return series.energy[rows], series.busbar[rows], series.states[rows]


def _hourly(values: Sequence[int]) -> Sequence[int]:
    if len(values) < DAY:
        return values
    each = iter(values)
    return array("q", [a + b + c + d for a, b, c, d in zip(each, each, each, each, strict=True)])


@dataclass
class _Merger:
    day: date
    hours: int
    result: Day

    def run(self) -> Day:
        claims = self._claims()
        energy, busbar, missing = [], [], []
        for hour in range(self.hours):
            quarters = range(hour * HOUR, (hour + 1) * HOUR)
            parts = {each: claim for each in quarters if (claim := self._chosen(claims.get((QUARTER, each + 1), [])))}
            taken = list(parts.values())
            if rivals := claims.get((HOUR, quarters.stop)):
                whole = self._chosen([*rivals, _Claim.of_all(taken)] if len(parts) == HOUR else rivals)
                if whole and taken and len(parts) < HOUR and _Claim.of_all(taken).energy > whole.energy:
                    self._conflict(whole, _Claim.of_all(taken))
                if whole or len(parts) == HOUR:
                    parts, taken = (dict.fromkeys(quarters, whole), [whole]) if whole else ({}, [])
            missing += [each for each in quarters if each not in parts]
            energy.append(sum(each.energy for each in taken))
            busbar.append(sum(max(each.busbar, 0) for each in taken))
            for claim in taken:
                self._note(claim)
        self.result.energy, self.result.missing = energy, missing
        self.result.busbar = busbar if any(busbar) or not self.result.without_busbar else ()
        return self.result

    def _claims(self) -> dict[tuple[int, int], list[_Claim]]:
        """By step and end."""
        claims = defaultdict(list)
        for portion in self.result.portions:
            step = portion.series.step
            for row, end in zip(portion.rows, portion.ends, strict=True):
                reading = Reading(portion.series, row)
                if step <= end <= self.hours * HOUR:
                    claims[step, end].append(_Claim.of(reading))
                elif not self.result.fault:
                    message = f"El {self.day:%d/%m/%Y} tiene {self.hours} horas, y esta lectura no cabe en ellas."
                    self.result.fault = reading.finding(Fault.CURVE, message, "Revise las horas de ese día.")
        return claims

    def _chosen(self, claims: list[_Claim]) -> _Claim | None:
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

    def _conflict(self, one: _Claim, other: _Claim) -> None:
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

    def _note(self, claim: _Claim) -> None:
        self.result.sources.update(each.series.source for each in claim.readings)
        self.result.unsure += _unsure(claim)
        if claim.busbar == ABSENT and not self.result.without_busbar:
            self.result.without_busbar = claim.readings[0]


def _unsure(claim: _Claim) -> list[Reading]:
    return [each for each in claim.readings if each.state & UNSURE]


def _kwh(amount: int) -> str:
    return f"{format_number(Decimal(amount).scaleb(-9).normalize())} kWh"
