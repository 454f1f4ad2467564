"""One supply point's curve: its days, its gaps, and what is wrong or doubtful within a span."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta

from resolgen.codes import Caution
from resolgen.findings import Finding
from resolgen.formats.curves.days import Day, MeterReading, SeriesDay, days_of, merged
from resolgen.formats.curves.labelling import on_local_clock
from resolgen.formats.curves.series import (
    DOUBTFUL,
    ESTIMATED,
    HOUR,
    PROVISIONAL,
    QUARTER,
    HashedFile,
    Series,
    periods_of,
)
from resolgen.law import Span, calendars
from resolgen.spanish.numbers import format_number
from resolgen.spanish.text import listing, quoted

_UNSURE = {
    ESTIMATED: ("estimada", "estimadas"),
    PROVISIONAL: ("provisional", "provisionales"),
    DOUBTFUL: ("de calidad dudosa", "de calidad dudosa"),
}


@dataclass(frozen=True)
class Gap:
    start: datetime
    end: datetime
    """Both by the system's clock."""
    quarters: int
    beside: MeterReading
    """The unusable reading that begins it; failing that, the one before it, or the one after."""

    def __str__(self) -> str:
        return f"de {self.start:%d/%m/%Y %H:%M} a {self.end:%d/%m/%Y %H:%M}"


class Curve:
    def __init__(self, series: list[Series], system: str) -> None:
        self.system = system
        series = [on_local_clock(each, system) if each.offsets else each for each in series]
        self.series = sorted(
            series, key=lambda each: (each.source.path.name, each.source.sha256, each.sheet, each.cups)
        )
        # A lone reading on the hour does not show its step.
        if {each.step for each in series if len(each.labels) > 1} == {QUARTER}:
            for each in series:
                each.step = QUARTER
        by_day: dict[date, list[SeriesDay]] = defaultdict(list)
        for each in self.series:
            for day, part in days_of(each, system):
                by_day[day].append(part)
        self.dates = sorted(by_day)
        self.days = {day: merged(day, by_day[day], len(periods_of(system, day))) for day in self.dates}

    @property
    def span(self) -> Span | None:
        return Span(self.dates[0], self.dates[-1]) if self.dates else None

    def within(self, span: Span) -> dict[date, Day]:
        first, last = (bisect_left(self.dates, each) for each in (span.start, span.end + timedelta(days=1)))
        return {day: self.days[day] for day in self.dates[first:last]}

    def sources(self, span: Span) -> set[HashedFile]:
        return {source for day in self.within(span).values() for source in day.sources}

    def faults(self, span: Span | None = None) -> list[Finding]:
        dated = [pair for each in self.series for pair in each.faults.items()]
        dated += [(day, each.fault) for day, each in self.days.items() if each.fault]
        return list(dict.fromkeys(fault for day, fault in dated if not (day and span) or day in span))

    def cautions(self, span: Span) -> Iterator[Finding]:
        days = self.within(span).values()
        if unsure := [reading for day in days for reading in day.unsure]:
            states = {reading.state for reading in unsure}
            one, many = zip(
                *(names for bit, names in _UNSURE.items() if any(each & bit for each in states)), strict=True
            )
            message = f"Hay {format_number(len(unsure))} lecturas {listing(many, 'o')}; esta es la primera."
            message = message if unsure[1:] else f"Hay 1 lectura {listing(one)}."
            yield unsure[0].finding(Caution.ESTIMATED, message, "Se suman como las demás.")
        losers = [pair for day in days for pair in day.superseded]
        counts = Counter((reading.series.source, winner) for reading, winner in losers)
        for reading, winner in losers:
            if count := counts.pop((reading.series.source, winner), 0):
                what = "1 lectura" if count == 1 else f"{format_number(count)} lecturas"
                message = f"{quoted(winner.path.name)} es una versión posterior, y cambia {what} de este archivo."
                yield reading.finding(Caution.SUPERSEDED, message, "Vale la posterior.")

    def gaps(self, span: Span | None = None) -> list[Gap]:
        """Without a span, those between the first reading and the last."""
        if not (whole := self.span):
            return []
        runs: list[list[int]] = []
        starts: list[tuple[date, int]] = []
        for day in span or whole:
            missing = self.days[day].missing if day in self.days else range(len(periods_of(self.system, day)) * HOUR)
            if not span and day in (whole.start, whole.end):
                missing = [each for each in missing if self._is_inside(day, each)]
            midnight = self._midnight(day) if missing else 0
            stretches = [(0, len(missing))] if day not in self.days else [(each, each + 1) for each in missing]
            for start, end in stretches:
                if runs and runs[-1][1] == midnight + start:
                    runs[-1][1] = midnight + end
                else:
                    runs.append([midnight + start, midnight + end])
                    starts.append((day, start))
        return [
            Gap(self._clock(start), self._clock(end), end - start, self._beside(*place))
            for (start, end), place in zip(runs, starts, strict=True)
        ]

    def _is_inside(self, day: date, quarter: int) -> bool:
        parts = self.days[day].parts
        begun = day > self.dates[0] or any(min(each.ends) - each.series.step <= quarter for each in parts)
        return begun and (day < self.dates[-1] or any(max(each.ends) > quarter for each in parts))

    def _midnight(self, day: date) -> int:
        return int(datetime.combine(day, time(), calendars.zone_of(self.system)).timestamp()) // 900

    def _clock(self, quarter: int) -> datetime:
        moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(minutes=15 * quarter)
        return moment.astimezone(calendars.zone_of(self.system))

    def _beside(self, day: date, quarter: int) -> MeterReading:
        position = bisect_left(self.dates, day)
        near = [
            ((other, end - part.series.step), MeterReading(part.series, row))
            for other in self.dates[max(position - 1, 0) : position + 1]
            for part in self.days[other].parts
            for row, end in zip(part.rows, part.ends, strict=True)
        ]
        before = [each for each in near if each[0] <= (day, quarter)]
        return (max(before, key=lambda each: each[0]) if before else min(near, key=lambda each: each[0]))[1]
