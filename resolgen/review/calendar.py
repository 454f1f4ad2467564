"""Checks a calculation's figures against the tariff calendar."""

from collections.abc import Iterator
from datetime import timedelta
from fractions import Fraction

from resolgen.case import Case
from resolgen.case.figures import Breach
from resolgen.codes import Caution
from resolgen.findings import Finding, KeyPath
from resolgen.law import Span
from resolgen.law.calendars import HOURS_IN_DAY, PENINSULA, SYSTEMS, hours_in, period_at, system_name
from resolgen.settlement import Settlement
from resolgen.settlement.consumption import Consumption
from resolgen.settlement.inputs import SHIFTED_REMEDY, energy_without_hours
from resolgen.settlement.spans import describe
from resolgen.spanish.dates import format_short_date
from resolgen.spanish.numbers import format_number, round_half_up
from resolgen.spanish.text import listing

# From 2015 the Peninsula has auctions instead (Orden IET/2013/2013).
_LAST_PENINSULAR_YEAR = 2014
_MINUTES_IN_HOUR = 60
# Twenty minutes may be typed as 0,33 hours.
_ROUNDING_HOURS = Fraction(1, 100)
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
            if each.breach.inicio.date() in span:
                yield from _reduction_hours(case, (*key, "horas_reduccion"), used, each.breach, closest)
                yield from _mean_power(case, ("incumplimientos", each.index, "pt_kw"), used, each.breach, closest)


def _distance(used: Consumption, system: str, span: Span) -> Fraction:
    """Period 6 may be one hour off, as not everybody counts the clock change."""
    *others, sixth = (abs(given - due) for given, due in zip(used.hours, hours_in(system, span), strict=True))
    return sum(others, sixth if sixth > 1 else Fraction())


def _six(system: str, span: Span) -> str:
    return "; ".join(map(format_number, hours_in(system, span)))


def _off_calendar(case: Case, key: KeyPath, used: Consumption, system: str, span: Span) -> Finding:
    given, nominal = sum(used.hours), span.days * HOURS_IN_DAY
    calendar = f"El calendario de {system_name(system)}{'' if case.sistema else ', el más parecido,'}"
    expected = f"{calendar} da {_six(system, span)}."
    remedy = "Se usan las escritas: revíselas, o bórrelas" + ("." if case.sistema else " e indique el «sistema».")
    if given not in (nominal, nominal + sum(span.clock_changes.values())):
        message = f"Suman {format_number(given)}, y el tramo {describe(span)} tiene {format_number(nominal)}."
        return case.finding(Caution.HOURS, key, f"{message} {expected}", remedy)
    return case.finding(Caution.OFF_CALENDAR, key, f"No son las del tramo {describe(span)}. {expected}", remedy)


def _peninsular(case: Case, key: KeyPath, span: Span) -> Finding:
    others = listing((f"{_six(each, span)} en {system_name(each)}" for each in SYSTEMS if each != PENINSULA), "o")
    message = (
        f"Las horas son las de la Península, donde este servicio terminó en {_LAST_PENINSULAR_YEAR}. Serían {others}."
    )
    return case.finding(Caution.PENINSULA, key, message, "Indique el «sistema» de la instalación.")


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
        f"{format_number(round_half_up(due, 2).normalize())} h en P{period} (constan {format_number(given)})"
        for (period, length), given in zip(minutes.items(), used.reduction_hours, strict=True)
        if (due := Fraction(length - pauses, _MINUTES_IN_HOUR)) - given > _ROUNDING_HOURS
    ]
    if short:
        message = f"La orden incumplida del {format_short_date(breach.inicio)} supone al menos {listing(short)}."
        yield case.finding(Caution.MISSING_REDUCTION, key, message, "Añada sus horas a las de reducción.")


def _mean_power(case: Case, key: KeyPath, used: Consumption, breach: Breach, system: str) -> Iterator[Finding]:
    period = period_at(system, breach.inicio)
    mean = used.mean_kw[period - 1]
    if breach.pt_kw is not None and mean and not mean / _PT_FACTOR <= Fraction(breach.pt_kw) <= mean * _PT_FACTOR:
        message = (
            f"Dice {format_number(breach.pt_kw)} kW, y la potencia media de la temporada en P{period} "
            f"es de {format_number(mean, 0)} kW."
        )
        yield case.finding(Caution.UNLIKELY_PT, key, message, "Revise la cifra y su unidad.")
