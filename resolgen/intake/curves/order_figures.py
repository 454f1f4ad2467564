"""Notes on each order and breach what the meter curve says of it: Pt, and the highest power."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from resolgen.case.orders import CurveFigures, Order, Reduction
from resolgen.changes.editing import Items
from resolgen.changes.merging import Merger, entries_of
from resolgen.formats.curves.load_curve import Curve
from resolgen.formats.curves.series import HOUR, MINUTES, periods_of
from resolgen.intake.case_finder import Target
from resolgen.law import Span, calendars
from resolgen.settlement.article_7 import LONGEST_PERIOD, possible_bounds
from resolgen.settlement.spans import Stretch, stretches_of
from resolgen.spanish.numbers import round_half_up, trimmed

_MICRO_WH_IN_KWH = 10**9
_QUARTER = timedelta(minutes=MINUTES)


def note_figures(target: Target, curve: Curve) -> None:
    """An entry of days that this curve does not have keeps what it had."""
    draft, case = target.draft, target.case
    if not (case.ordenes or case.incumplimientos):
        return
    keys, merger, meter = draft.keys, Merger(draft.decimal_mark), _Meter(curve, stretches_of(case))
    step = timedelta(minutes=case.regime.ley.minutos_por_registro)
    for key, entries in (("ordenes", case.ordenes), ("incumplimientos", case.incumplimientos)):
        written = entries_of(keys.get(key))
        if not entries or len(written) != len(entries):
            continue
        changes = []
        for position, (entry, old) in enumerate(zip(entries, written, strict=True)):
            figures = meter.figures_for(entry, _last_of_its_order(entry, case.ordenes), step)
            changes.append((position, merger.change(key, old, {"curva": dict(figures)} if figures else {})))
        draft.change({key: Items(list(changes))})


def _last_of_its_order(entry: Reduction, orders: tuple[Order, ...]) -> datetime:
    group = entry.group if isinstance(entry, Order) else None
    return max((each.fin for each in orders if group is not None and each.group == group), default=entry.fin)


@dataclass
class _Meter:
    curve: Curve
    stretches: list[Stretch]

    def figures_for(self, entry: Reduction, last: datetime, step: timedelta) -> CurveFigures | None:
        system = self.curve.system
        bounds = possible_bounds(entry, system, step)
        if not bounds or not timedelta() < bounds[0][1] - bounds[0][0] <= LONGEST_PERIOD:
            return None
        (start, end), days = bounds[0], Span(entry.inicio.date(), (entry.fin - timedelta(minutes=1)).date())
        if not self._has_whole(days):
            return None
        within = [
            _kw(energy, stop - begin)
            for begin, stop, _, energy in self._readings(days)
            if start <= begin and stop <= end
        ]
        first, final = (calendars.period_at(system, each) for each in (entry.inicio, last - timedelta(minutes=1)))
        return CurveFigures.model_construct(
            inicio=entry.inicio,
            fin=entry.fin,
            pt_kw=self._mean_power(first, days.start, start),
            pt_final_kw=None if final == first else self._mean_power(final, days.start, start),
            maxima_kw=max(within, default=None),
        )

    def _mean_power(self, period: int, day: date, until: datetime) -> Decimal | None:
        """None unless the curve has every settled day of the contract so far: part of them would give another mean."""
        own = [each for each in self.stretches if day in each.contract.span]
        if not own or not self._has_whole(Span(min(day, *(each.span.start for each in own)), day)):
            return None
        since = own[0].contract.span.start
        sums = [each[period] for earlier, each in self._daily.items() if since <= earlier < day and period in each]
        sums += [
            (energy, stop - begin)
            for begin, stop, of, energy in self._readings(Span(day, day))
            if of == period and stop <= until
        ]
        return (
            _kw(sum(energy for energy, _ in sums), sum((length for _, length in sums), timedelta())) if sums else None
        )

    def _has_whole(self, days: Span) -> bool:
        found = self.curve.within(days).values()
        return len(found) == days.days and not any(each.missing or each.fault for each in found)

    @cached_property
    def _daily(self) -> dict[date, dict[int, tuple[int, timedelta]]]:
        """The energy and the time that were read in each tariff period."""
        daily = {}
        for day, each in self.curve.days.items():
            sums: dict[int, tuple[int, int]] = {}
            periods = periods_of(self.curve.system, day)
            for begin, stop, energy in each.readings():
                so_far, quarters = sums.get(periods[begin // HOUR], (0, 0))
                sums[periods[begin // HOUR]] = so_far + energy, quarters + stop - begin
            daily[day] = {period: (energy, quarters * _QUARTER) for period, (energy, quarters) in sums.items()}
        return daily

    def _readings(self, days: Span) -> Iterator[tuple[datetime, datetime, int, int]]:
        """The start, end, tariff period and energy of each."""
        for day, each in self.curve.within(days).items():
            midnight, *_ = calendars.instants(self.curve.system, datetime.combine(day, time()))
            periods = periods_of(self.curve.system, day)
            for begin, stop, energy in each.readings():
                yield midnight + begin * _QUARTER, midnight + stop * _QUARTER, periods[begin // HOUR], energy


def _kw(energy: int, length: timedelta) -> Decimal:
    """To the watt."""
    exact = Fraction(energy * HOUR, _MICRO_WH_IN_KWH * (length // _QUARTER))
    return trimmed(round_half_up(exact, 3))
