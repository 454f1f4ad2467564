"""Checks the orders against article 4, against the meter curve, and against what else the case says of them."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from resolgen.case import Case
from resolgen.case.orders import noted
from resolgen.codes import Caution
from resolgen.findings import Finding, KeyPath
from resolgen.law import Parameters
from resolgen.phrases import Phrase
from resolgen.settlement import SettledRow, Settlement
from resolgen.settlement.article_7 import JudgedOrder, Period, reduction_hours
from resolgen.settlement.operator import other_percentage
from resolgen.settlement.results import SettledBreach, cents
from resolgen.spanish.numbers import round_half_up

# Twenty minutes may be typed as 0,33 hours.
ROUNDING_HOURS = Fraction(1, 100)

# Not law: how far two meters of one supply point may be apart.
_CURVE_MARGIN, _PT_MARGIN = Decimal("1.05"), Decimal("0.01")
# Nor these: a plant at a standstill draws more kW than the first, and none draws so many times its mean.
_IN_MEGAWATTS_BELOW, _IN_WATTS_FROM = 20, 10
_HOUR = timedelta(hours=1)


def article_4(case: Case, settlement: Settlement) -> Iterator[Finding]:
    law, orders = case.regime.ley, settlement.orders

    def unlawful(key: KeyPath, message: str) -> Finding:
        return case.finding(Caution.UNLAWFUL_ORDER, key, message, "Revise el dato, o pida aclaración al operador.")

    for order in orders:
        if excesses := list(_beyond_its_type(order, law)):
            message = Phrase(
                "La orden del {start:moment}, de tipo {kind}, {excesses}.",
                start=order.inicio,
                kind=order.kind,
                excesses=excesses,
            )
            yield unlawful(order.key, message)
    for unit, most, name in (
        ("el día", law.ordenes_por_dia, lambda order: order.inicio.date()),
        (
            "la semana del",
            law.ordenes_por_semana,
            lambda order: order.inicio.date() - timedelta(order.inicio.weekday()),
        ),
    ):
        for day, group in _grouped(orders, name).items():
            if len(group) > most:
                template = f"Hay {{count}} órdenes {unit} {{day}}, y el artículo 4 permite {{most}}."
                yield unlawful(group[most].key, Phrase(template, count=len(group), day=day, most=most))
    for of_a_contract in _grouped(orders, lambda order: order.inicio.date() in case.temporada.span).values():
        for kinds in law.grupos_de_tipos:
            hours = sum(each.hours for order in of_a_contract if order.kind in kinds for each in order.periods)
            if hours > law.horas_por_grupo:
                template = "Las órdenes de los tipos {kinds} suman {hours} horas, y el artículo 4 permite {most}."
                yield unlawful(("ordenes",), Phrase(template, kinds=kinds, hours=hours, most=law.horas_por_grupo))
    for index, row in enumerate(case.liquidaciones):
        if row.calculo and row.calculo.horas_reduccion:
            groups = sum(kinds[0] in row.calculo.pmax_kw[0].by_type for kinds in law.grupos_de_tipos)
            typed, most = sum(row.calculo.horas_reduccion), groups * law.horas_por_grupo
            if typed > most:
                message = Phrase("Suman {hours}, y el artículo 4 permite {most} al año.", hours=typed, most=most)
                yield unlawful(("liquidaciones", index, "calculo", "horas_reduccion"), message)


def _grouped(
    orders: tuple[JudgedOrder, ...], name: Callable[[JudgedOrder], Hashable]
) -> dict[Hashable, list[JudgedOrder]]:
    groups = defaultdict(list)
    for order in orders:
        groups[name(order)].append(order)
    return groups


def _beyond_its_type(order: JudgedOrder, law: Parameters) -> Iterator[Phrase]:
    limits, periods, least = law.tipos_de_orden[order.kind], order.periods, law.horas_minimas
    if periods[0].pmax_kw is None:
        yield Phrase("no es de un tipo contratado")
    if len(periods) > limits.periodos:
        yield Phrase("tiene {count} periodos, y caben {most}", count=len(periods), most=limits.periodos)
    if any(each.hours < least for each in periods):
        yield Phrase("tiene un periodo de menos de {least:#hora}", least=least)
    if any(each.hours > limits.periodo for each in periods):
        yield Phrase("tiene un periodo de más de {most:#hora}", most=limits.periodo)
    if any(timedelta() < second.start - first.end < least * _HOUR for first, second in pairwise(periods)):
        yield Phrase("deja menos de {least:#hora} entre dos periodos", least=least)
    if periods[1:] and periods[-1].end - periods[0].start > limits.total * _HOUR:
        yield Phrase("dura en total más de {most:#hora}", most=limits.total)


def typed_hours(case: Case, settlement: Settlement) -> Iterator[Finding]:
    for index, row in enumerate(settlement.liquidaciones if settlement.orders else ()):
        typed, due = (
            row.stated.calculo and row.stated.calculo.horas_reduccion,
            reduction_hours(settlement.orders, row.stretch.span),
        )
        if typed and any(abs(Fraction(one) - other) > ROUNDING_HOURS for one, other in zip(typed, due, strict=True)):
            shown = [round_half_up(each, 2).normalize() for each in due]
            message = Phrase(
                "Se usan las escritas, {typed:; number}, y las órdenes dan {due:; number}.", typed=typed, due=shown
            )
            key = ("liquidaciones", index, "calculo", "horas_reduccion")
            yield case.finding(Caution.OTHER_REDUCTION, key, message, "Bórrelas, o complete las órdenes.")


def against_the_curve(case: Case, settlement: Settlement) -> Iterator[Finding]:
    def contradicted(
        key: KeyPath, start: object, measured: Decimal | None, what: str, stated: Decimal | None
    ) -> Iterator[Finding]:
        if measured is not None and stated is not None and measured > stated * _CURVE_MARGIN:
            template = (
                "La curva llega a {measured} kW en la orden del {start:moment}, y " + what + " es de {stated} kW."
            )
            message = Phrase(template, measured=measured, start=start, stated=stated)
            yield case.finding(
                Caution.AGAINST_CURVE,
                key,
                message,
                "Revise las horas, los registros y su unidad, o pida aclaración al operador.",
            )

    demanded = {each.order.key: each.breach.pd_kw for each in settlement.breaches if each.order}
    for order in settlement.orders:
        for period in order.periods:
            curve = noted(period.stated)
            ceiling = _ceiling(order, period, demanded.get(order.key))
            yield from contradicted(period.key, period.stated.inicio, curve.maxima_kw if curve else None, *ceiling)
    for each in settlement.breaches:
        breach, curve = each.breach, each.breach.curva
        is_told_by_its_order = each.order and all(noted(period.stated) for period in each.order.periods)
        if curve and not is_told_by_its_order and not _has_pauses(each, case.regime.ley):
            yield from contradicted((*each.key, "pd_kw"), breach.inicio, curve.maxima_kw, "Pd", breach.pd_kw)
        typed, measured = breach.pt_kw, curve and curve.pt_kw
        if typed is not None and measured and abs(typed - measured) > measured * _PT_MARGIN:
            message = Phrase(
                "Se usan los {typed} kW escritos, y la curva da {measured} kW.", typed=typed, measured=measured
            )
            remedy = "Bórrelos para usar los de la curva."
            yield case.finding(Caution.OTHER_PT, (*each.key, "pt_kw"), message, remedy, start=breach.inicio)


def record_units(case: Case, settlement: Settlement) -> Iterator[Finding]:
    """MW read as kW would hide a breach, and kW read as MW would invent one."""
    powers = [row.calculo.pm1_kw for row in settlement.liquidaciones if row.calculo]
    for period in (each for order in settlement.orders for each in order.periods):
        highest = period.highest_kw
        if highest and powers and (highest < _IN_MEGAWATTS_BELOW or highest > _IN_WATTS_FROM * max(powers)):
            message = Phrase(
                "El mayor registro de la orden del {start:moment} es de {highest} kW, y Pm1, de {mean:0} kW.",
                start=period.stated.inicio,
                highest=highest,
                mean=max(powers),
            )
            yield case.finding(Caution.UNLIKELY_RECORDS, (*period.key, "registros_kw"), message, "Revise su unidad.")


def _ceiling(order: JudgedOrder, period: Period, demanded: Decimal | None) -> tuple[str, Decimal | None]:
    """The most that the case says was demanded in that period."""
    if None not in period.records:
        return "su mayor registro", period.highest_kw
    return ("la potencia residual", period.residual_kw) if order.is_met else ("Pd", demanded)


def _has_pauses(each: SettledBreach, law: Parameters) -> bool:
    """Then the curve's highest reading may be that of a pause."""
    breach = each.breach
    return bool(
        breach.nt and breach.nt * timedelta(minutes=law.minutos_por_registro) + _HOUR <= breach.fin - breach.inicio
    )


def unpenalised(case: Case, settlement: Settlement) -> Iterator[Finding]:
    for each in settlement.breaches:
        if not (each.order and each.order.exceeded and each.percentage):
            continue
        rows = [row for row in settlement.liquidaciones if row.stretch.is_extension == each.in_extension]
        if other_percentage(settlement, each) == 0 or all(map(_was_paid_in_full, rows)):
            message = Phrase(
                "El operador no penalizó la orden del {start:moment}, y los registros prueban que se incumplió.",
                start=each.breach.inicio,
            )
            yield case.finding(
                Caution.UNPENALISED,
                each.key,
                message,
                "Confirme los registros con el operador.",
                percentage=each.percentage,
            )


def _was_paid_in_full(row: SettledRow) -> bool:
    figures = row.inputs and row.inputs.operador
    if not (row.calculo and figures and figures.rsi):
        return False
    return row.provisional == cents(Fraction(figures.rsi) * Fraction(row.calculo.coeficiente))
