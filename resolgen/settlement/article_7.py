"""Article 7 of Orden ITC/2370/2007: each order's periods, and whether its records show that it was met."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise, product

from resolgen.case.figures import CalculationData, ResidualPowers
from resolgen.case.orders import Breach, Order, Reduction
from resolgen.codes import Fault
from resolgen.findings import KeyPath
from resolgen.law import PERIODS, Span, calendars
from resolgen.phrases import Phrase
from resolgen.settlement.spans import Stretch, contract_on
from resolgen.settlement.trace import Trace

MINUTES_IN_HOUR = 60

# Far beyond any order, and short enough to be walked hour by hour.
LONGEST_PERIOD = timedelta(days=7)


@dataclass(frozen=True)
class Period:
    stated: Order
    key: KeyPath
    start: datetime
    """In UTC, as `end` is."""
    end: datetime
    minutes: Counter[tuple[date, int]]
    """By local day and tariff period."""
    pmax_kw: Decimal | None
    """None if its type is not contracted."""
    records: tuple[Decimal | None, ...]
    """One for each five minutes."""

    @property
    def residual_kw(self) -> Decimal | None:
        return max((kw for kw in (self.stated.residual_kw, self.pmax_kw) if kw is not None), default=None)

    @property
    def hours(self) -> Fraction:
        return Fraction(self.minutes.total(), MINUTES_IN_HOUR)

    @property
    def highest_kw(self) -> Decimal | None:
        return max((kw for kw in self.records if kw is not None), default=None)

    @property
    def excesses(self) -> list[Decimal]:
        """By how much each record that is above the residual power is so. An equal one complies."""
        limit = self.residual_kw
        return [] if limit is None else [kw - limit for kw in self.records if kw is not None and kw > limit]


@dataclass(frozen=True)
class JudgedOrder:
    periods: tuple[Period, ...]
    entry: int | None
    """The position of the entry of `incumplimientos` that is this same order."""

    @property
    def key(self) -> KeyPath:
        return self.periods[0].key

    @property
    def kind(self) -> int:
        return self.periods[0].stated.tipo

    @property
    def inicio(self) -> datetime:
        return self.periods[0].stated.inicio

    @property
    def fin(self) -> datetime:
        return self.periods[-1].stated.fin

    @property
    def has_records(self) -> bool:
        return any(each.stated.registros_kw for each in self.periods)

    @property
    def missing(self) -> int:
        return sum(each.records.count(None) for each in self.periods)

    @property
    def is_verified(self) -> bool:
        """Whether its records tell, by themselves."""
        return not self.missing and all(each.residual_kw is not None for each in self.periods)

    @property
    def exceeded(self) -> int:
        return sum(len(each.excesses) for each in self.periods)

    @property
    def verdicts(self) -> set[str]:
        return {each.stated.cumplida for each in self.periods if each.stated.cumplida}

    @property
    def is_met(self) -> bool:
        return not self.exceeded and "no" not in self.verdicts and self.entry is None


def judged_orders(stretches: list[Stretch], trace: Trace) -> tuple[JudgedOrder, ...]:
    """In the order in which they were given."""
    case = trace.case
    if not case.ordenes:
        return ()
    if not case.sistema:
        raise trace.refusal(
            Fault.MISSING_KEY, ("sistema",), "Las órdenes lo necesitan, para repartir sus horas.", "Indíquelo."
        )
    found = (_period(index, case.sistema, stretches, trace) for index in range(len(case.ordenes)))
    periods = sorted(filter(None, found), key=lambda each: each.start)
    for first, second in pairwise(periods):
        if second.start < first.end:
            message = Phrase("Empieza antes de que termine el del {start:moment}.", start=first.stated.inicio)
            trace.error(Fault.ORDER, (*second.key, "inicio"), message, "Cada periodo de reducción va una sola vez.")
    trace.stop_on_errors()
    groups: dict[object, list[Period]] = {}
    for each in periods:
        groups.setdefault(each.key if each.stated.group is None else each.stated.group, []).append(each)
    orders = tuple(JudgedOrder(tuple(each), _entry_of(each, case.incumplimientos)) for each in groups.values())
    for order in orders:
        _check_verdict(order, trace)
    trace.stop_on_errors()
    return orders


def reduction_hours(orders: Iterable[JudgedOrder], span: Span) -> tuple[Fraction, ...]:
    """Those of P1 to P6."""
    minutes = [0] * PERIODS
    for period in (each for order in orders for each in order.periods):
        for (day, tariff_period), count in period.minutes.items():
            minutes[tariff_period - 1] += count if day in span else 0
    return tuple(Fraction(each, MINUTES_IN_HOUR) for each in minutes)


def possible_bounds(entry: Reduction, system: str, step: timedelta) -> list[tuple[datetime, datetime]]:
    """Its start and end in UTC. Where the clocks go back, the pair that its records fill is first, or the earliest."""
    recorded = entry.recorded * step
    pairs = product(calendars.instants(system, entry.inicio), calendars.instants(system, entry.fin))
    return sorted(pairs, key=lambda pair: (pair[1] <= pair[0], pair[1] - pair[0] != recorded))


def _period(index: int, system: str, stretches: list[Stretch], trace: Trace) -> Period | None:
    stated, key, step = trace.case.ordenes[index], ("ordenes", index), trace.case.regime.ley.minutos_por_registro
    powers = _powers_on(stated.inicio.date(), key, stretches, trace)
    given, length = tuple(stated.registros_kw or ()), timedelta(minutes=step)
    if not (bounds := possible_bounds(stated, system, length)):
        trace.error(Fault.ORDER, key, "Una de sus horas no existe: esa noche se adelanta el reloj.", "Corríjala.")
        return None
    start, end = bounds[0]
    if not start < end <= start + LONGEST_PERIOD:
        message = Phrase("Va del {start:moment} al {end:moment}.", start=stated.inicio, end=stated.fin)
        trace.error(Fault.ORDER, (*key, "fin"), message, "Revise las dos; si pasa de medianoche, escriba su fecha.")
        return None
    count = -((start - end) // length)
    if len(given) > count:
        message = Phrase("Hay {given} registros, y en ese tiempo caben {count}.", given=len(given), count=count)
        trace.error(
            Fault.ORDER, (*key, "registros_kw"), message, "Quite los que sobren o se repitan, o corrija las horas."
        )
    pmax = powers.by_type.get(stated.tipo)
    records = (*given, *[None] * (count - len(given)))
    return Period(stated, key, start, end, calendars.minutes_between(system, start, end), pmax, records)


def _powers_on(day: date, key: KeyPath, stretches: list[Stretch], trace: Trace) -> ResidualPowers:
    """Those of the row that settles that day or, if none does, of the nearest in its contract."""
    contract = contract_on(day, stretches, Fault.ORDER, (*key, "inicio"), trace)
    rows = [
        (max((each.span.start - day).days, (day - each.span.end).days), each.span, row.calculo)
        for row, each in zip(trace.case.liquidaciones, stretches, strict=True)
        if row.calculo and each.contract == contract
    ]
    if not rows:
        message = Phrase("Las órdenes necesitan la `pmax_kw` del contrato, y su liquidación no tiene `calculo`.")
        raise trace.refusal(Fault.MISSING_KEY, key, message, "Añádalo, o quite las órdenes.")
    _, span, data = min(rows, key=lambda each: each[0])
    return _set_in_month(data, Span(span.start, max(day, span.start)).months)


def _set_in_month(data: CalculationData, month: int) -> ResidualPowers:
    for powers in data.pmax_kw:
        month -= powers.meses or month
        if month <= 0:
            break
    return powers


def _entry_of(periods: list[Period], breaches: tuple[Breach, ...]) -> int | None:
    """One that only overlaps it is the same order too, with a slip in its times."""
    overlapping = (
        index
        for index, breach in enumerate(breaches)
        for each in periods
        if breach.inicio == each.stated.inicio or (breach.inicio < each.stated.fin and each.stated.inicio < breach.fin)
    )
    return next(overlapping, None)


def _check_verdict(order: JudgedOrder, trace: Trace) -> None:
    def contradicted(name: str, message: str) -> None:
        period = next((each for each in order.periods if each.stated.cumplida), order.periods[0])
        trace.error(Fault.CONTRADICTION, (*period.key, name), message, "Corrija uno de los dos datos.")

    for each in order.periods:
        if each.stated.tipo != order.kind:
            message = Phrase(
                "Otro periodo de la orden {name:quoted} es de tipo {kind}.", name=each.stated.orden, kind=order.kind
            )
            trace.error(Fault.ORDER, (*each.key, "tipo"), message, "Dé a cada orden su propio nombre.")
    if order.has_records and order.missing and not order.verdicts:
        period = next(each for each in order.periods if None in each.records)
        step = timedelta(minutes=trace.case.regime.ley.minutos_por_registro)
        first = period.start + period.records.index(None) * step
        message = Phrase(
            "La orden del {start:moment} no tiene todos sus registros: {missing:#ausente} de {count}; "
            "el primero, el que empieza a las {first}.",
            start=order.inicio,
            first=f"{first.astimezone(calendars.zone_of(str(trace.case.sistema))):%H:%M}",
            missing=order.missing,
            count=sum(len(each.records) for each in order.periods),
        )
        remedy = Phrase("Complételos, o diga en `cumplida` si se tiene por cumplida (artículo 7.2).")
        trace.error(Fault.ORDER, (*period.key, "registros_kw"), message, remedy)
    elif order.verdicts == {"sí"} and order.exceeded:
        contradicted(
            "cumplida",
            Phrase("Dice «sí», y la potencia residual se supera en {count:#registro}.", count=order.exceeded),
        )
    elif order.verdicts == {"sí"} and order.entry is not None:
        contradicted("cumplida", Phrase("Dice «sí», y la orden figura en `incumplimientos`."))
    elif order.is_verified and not order.exceeded and not order.is_met:
        name = "cumplida" if "no" in order.verdicts else "registros_kw"
        contradicted(name, "La orden consta como incumplida, y ningún registro supera la potencia residual.")
