"""Checks a calculation's figures against the tariff calendar."""

from collections.abc import Iterator
from datetime import timedelta
from fractions import Fraction

from resolgen.case import Case
from resolgen.case.orders import Breach
from resolgen.codes import Caution
from resolgen.findings import Finding, KeyPath
from resolgen.law import Span
from resolgen.law.calendars import HOURS_IN_DAY, PENINSULA, SYSTEMS, hours_in, period_at, system_name
from resolgen.phrases import Phrase
from resolgen.review.order_checks import ROUNDING_HOURS
from resolgen.settlement import Settlement
from resolgen.settlement.consumption import SHIFTED_REMEDY, Consumption, energy_without_hours
from resolgen.spanish.numbers import round_half_up

# From 2015 the Peninsula has auctions instead (Orden IET/2013/2013).
_LAST_PENINSULAR_YEAR = 2014
_MINUTES_IN_HOUR = 60
_PT_FACTOR = 2


def against_calendar(case: Case, settlement: Settlement) -> Iterator[Finding]:
    """Without `sistema`, the calendar is the one that the hours match; if none does, only the hours are checked."""
    for index, (row, settled) in enumerate(zip(case.liquidaciones, settlement.liquidaciones, strict=True)):
        if not (row.calculo and settled.calculo):
            continue
        key, span, used = ("liquidaciones", index, "calculo"), settled.stretch.span, settled.calculo.consumption
        closest = case.sistema or min(reversed(SYSTEMS), key=lambda each: _distance(used, each, span))
        if _distance(used, closest, span):
            yield _off_calendar(case, (*key, "horas"), used, closest, span)
            if not case.sistema:
                continue
        if closest == PENINSULA and span.end.year > _LAST_PENINSULAR_YEAR:
            yield _peninsular(case, (*key, "horas") if row.calculo.horas else ("sistema",), span)
        for position, quarter in enumerate(row.calculo.trimestres):
            if message := energy_without_hours(quarter, closest, span):
                place = (*key, "trimestres", position, "consumo_mwh")
                yield case.finding(Caution.ENERGY_WITHOUT_HOURS, place, message, SHIFTED_REMEDY)
        for each in settlement.breaches:
            if each.breach.inicio.date() in span and not each.order:
                yield from _reduction_hours(case, (*key, "horas_reduccion"), used, each.breach, closest)
            # What the curve gives needs no guess at whether it is likely.
            if each.breach.inicio.date() in span and not (each.breach.curva and each.breach.curva.pt_kw):
                yield from _mean_power(case, (*each.key, "pt_kw"), used, each.breach, closest)


def _distance(used: Consumption, system: str, span: Span) -> Fraction:
    """Period 6 may be one hour off, as not everybody counts the clock change."""
    *others, sixth = (abs(given - due) for given, due in zip(used.hours, hours_in(system, span), strict=True))
    return sum(others, sixth if sixth > 1 else Fraction())


def _off_calendar(case: Case, key: KeyPath, used: Consumption, system: str, span: Span) -> Finding:
    given, nominal = sum(used.hours), span.days * HOURS_IN_DAY
    facts = {"start": span.start, "end": span.end, "system": system_name(system), "due": hours_in(system, span)}
    if case.sistema:
        expected, remedy = (
            "El calendario de {system} da {due:; number}.",
            "Se usan las escritas: revíselas, o bórrelas.",
        )
    else:
        expected = "El calendario de {system}, el más parecido, da {due:; number}."
        remedy = Phrase("Se usan las escritas: revíselas, o bórrelas e indique el `sistema`.")
    if given in (nominal, nominal + sum(span.clock_changes.values())):
        message = Phrase("No son las del tramo del {start} al {end}. " + expected, **facts)
        return case.finding(Caution.OFF_CALENDAR, key, message, remedy, hours=used.hours)
    wrong_sum = "Suman {given}, y el tramo del {start} al {end} tiene {nominal:number}. "
    message = Phrase(wrong_sum + expected, **facts, given=given, nominal=nominal)
    return case.finding(Caution.HOURS, key, message, remedy, hours=used.hours)


def _peninsular(case: Case, key: KeyPath, span: Span) -> Finding:
    others = [
        Phrase("{hours:; number} en {system}", hours=hours_in(each, span), system=system_name(each))
        for each in SYSTEMS
        if each != PENINSULA
    ]
    message = Phrase(
        "Las horas son las de la Península, donde este servicio terminó en {year}. Serían {others:or}.",
        year=_LAST_PENINSULAR_YEAR,
        others=others,
    )
    remedy = Phrase("Indique el `sistema` de la instalación.")
    return case.finding(Caution.PENINSULA, key, message, remedy, plant=case.proveedor.instalacion)


def _reduction_hours(case: Case, key: KeyPath, used: Consumption, breach: Breach, system: str) -> Iterator[Finding]:
    minutes = dict.fromkeys(range(1, len(used.hours) + 1), 0)
    moment = breach.inicio
    # A longer order has a warning of its own.
    end = min(breach.fin, breach.inicio + timedelta(days=1))
    while moment < end:
        following = min(moment.replace(minute=0) + timedelta(hours=1), end)
        minutes[period_at(system, moment)] += (following - moment) // timedelta(minutes=1)
        moment = following
    # An order in several separate stretches lasts less than from its start to its end.
    pauses = max(sum(minutes.values()) - breach.nt * case.regime.ley.minutos_por_registro, 0) if breach.nt else 0
    short = [
        Phrase(
            "{due} h en P{period} (constan {given})", due=round_half_up(due, 2).normalize(), period=period, given=given
        )
        for (period, length), given in zip(minutes.items(), used.reduction_hours, strict=True)
        if (due := Fraction(length - pauses, _MINUTES_IN_HOUR)) - given > ROUNDING_HOURS
    ]
    if short:
        message = Phrase(
            "La orden incumplida del {start} supone al menos {periods}.", start=breach.inicio, periods=short
        )
        yield case.finding(
            Caution.MISSING_REDUCTION, key, message, Phrase("Añádala a `ordenes`, o sus horas a las de reducción.")
        )


def _mean_power(case: Case, key: KeyPath, used: Consumption, breach: Breach, system: str) -> Iterator[Finding]:
    period = period_at(system, breach.inicio)
    mean = used.mean_kw[period - 1]
    if breach.pt_kw is not None and mean and not mean / _PT_FACTOR <= Fraction(breach.pt_kw) <= mean * _PT_FACTOR:
        message = Phrase(
            "Dice {stated} kW, y la potencia media de la temporada en P{period} es de {mean:0} kW.",
            stated=breach.pt_kw,
            period=period,
            mean=mean,
        )
        yield case.finding(Caution.UNLIKELY_PT, key, message, "Revise la cifra y su unidad.")
