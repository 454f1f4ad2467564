"""The invented operator's monthly settlements. It shares no arithmetic with resolgen, which then checks it."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import floor

from demo.invented_curves import Load, hourly_losses, intervals
from resolgen.law.calendars import period_at

_ALPHA = tuple(map(Fraction, ("0.046", "0.096", "0.090", "0.176", "0.244", "1.390")))
_K = {3: 14, 4: 16, 5: 20}


@dataclass(frozen=True)
class MonthlyBill:
    """On the data from January to its month."""

    fe: Decimal
    di: Decimal
    rsi: Decimal


def bills(
    load: Load, pmax_kw: Mapping[int, int], prices: list[Decimal], *, minds_orders: bool
) -> Iterator[MonthlyBill | None]:
    """Article 15.2.1, for three types. None until period 1 has had hours."""
    wh: Counter[tuple[int, int]] = Counter()
    at_busbars: Counter[tuple[int, int]] = Counter()
    peak_hours: Counter[int] = Counter()
    losses = hourly_losses(load.system, load.span)
    for hour, energy in zip(intervals(load.system, load.span, 60), load.wh(60), strict=True):
        place = (hour.start.month, period_at(load.system, hour.start))
        wh[place] += energy
        at_busbars[place] += energy * (1000 + int(losses[hour.start.date()][hour.number - 1] * 10))
        peak_hours[hour.start.month] += place[1] == 1
    for month in range(1, 13):
        reduced = sum(start.month <= month and period_at(load.system, start) == 1 for start, _ in load.records)
        hours = sum(peak_hours[each] for each in range(1, month + 1)) - Fraction(reduced * minds_orders, 12)
        if not hours:
            yield None
            continue
        kwh = Fraction(sum(energy for (at, _), energy in wh.items() if at <= month), 1000)
        pm1 = sum(Fraction(wh[at, 1], 1000) for at in range(1, month + 1)) / hours
        h = min(int(_half_up(kwh * 12 / month / pm1, 0)), 14_000)
        margins = sum(k * (pm1 - pmax_kw[kind]) for kind, k in _K.items())
        di = _half_up(Fraction("0.78") * (h - 2100) / h * Fraction("0.85") * margins / pm1, 2)
        billing = Fraction()
        for quarter, price in enumerate(prices):
            months = range(3 * quarter + 1, min(3 * quarter + 3, month) + 1)
            for period, alpha in enumerate(_ALPHA, 1):
                mwh = _half_up(Fraction(sum(at_busbars[at, period] for at in months), 10**9), 6)
                billing += Fraction(price) * Fraction(mwh) * alpha
        fe = _half_up(billing, 2)
        yield MonthlyBill(fe, di, _half_up(min(Fraction(di * fe) / 100, 20 * kwh / 1000), 2))


def _half_up(number: Fraction, places: int) -> Decimal:
    return Decimal(floor(number * 10**places + Fraction(1, 2))).scaleb(-places)
