"""Completes a row's data with what nobody need type: the calendar's hours, the orders' and the folder's prices."""

from datetime import date
from decimal import Decimal

from resolgen.case.figures import CalculationData, Quarter
from resolgen.codes import Caution, Fault
from resolgen.law import Span, calendars
from resolgen.phrases import Phrase
from resolgen.settlement.article_7 import JudgedOrder, reduction_hours
from resolgen.settlement.trace import Trace

# From then the law uses hourly losses (Real Decreto 216/2014, disposición adicional cuarta).
_HOURLY_LOSSES_FROM = date(2014, 6, 1)

SHIFTED_REMEDY = "Ahí se espera 0: revise el trimestre y el orden de los seis valores."


def completed(data: CalculationData, span: Span, orders: tuple[JudgedOrder, ...], trace: Trace) -> CalculationData:
    """The same data, with `horas`, every `precio` and, if there are orders, `horas_reduccion` as exact fractions."""
    system = trace.case.sistema
    hours = data.horas or (system and tuple(map(Decimal, calendars.hours_in(system, span))))
    if not hours:
        remedy = Phrase("Indique el `sistema` eléctrico para tomarlas del calendario, o escriba las seis.")
        trace.error(Fault.MISSING_KEY, ("horas",), "Falta este dato.", remedy)
    quarters = tuple(_priced(quarter, index, span, trace) for index, quarter in enumerate(data.trimestres))
    for index, quarter in enumerate(quarters):
        if system and (message := energy_without_hours(quarter, system, span)):
            trace.error(Fault.HOURS, ("trimestres", index, "consumo_mwh"), message, SHIFTED_REMEDY)
    trace.stop_on_errors()
    if system and len(in_force := calendars.calendars_in(span)) > 1:
        trace.doubt(Caution.READING_TWO_CALENDARS, "horas", cambio=in_force[-1].start)
    if data.origen and data.origen.barras == "tabla" and data.is_as_imported and span.end >= _HOURLY_LOSSES_FROM:
        trace.doubt(Caution.READING_STANDARD_LOSSES, "origen", desde=_HOURLY_LOSSES_FROM)
    reduction = data.horas_reduccion or (reduction_hours(orders, span) if orders else None)
    return data.model_copy(update={"horas": hours, "horas_reduccion": reduction, "trimestres": quarters})


def energy_without_hours(quarter: Quarter, system: str, span: Span) -> str | None:
    """What is wrong, if the quarter has energy in a period that the calendar does not give it."""
    days = span.overlap(Span.of_quarter(quarter.trimestre))
    if days is None:
        return None
    by_period = enumerate(zip(quarter.consumo_mwh, calendars.hours_in(system, days), strict=True), 1)
    misplaced = [
        Phrase("P{period} ({mwh} MWh)", period=j, mwh=mwh) for j, (mwh, hours) in by_period if mwh and not hours
    ]
    if not misplaced:
        return None
    return Phrase(
        "En {quarter} hay energía en {periods}, sin horas ese trimestre en el calendario de {system}.",
        quarter=quarter.trimestre,
        periods=misplaced,
        system=calendars.system_name(system),
    )


def _priced(quarter: Quarter, index: int, span: Span, trace: Trace) -> Quarter:
    price = quarter.precio or (trace.case.precios or {}).get(quarter.trimestre)
    # A quarter outside the span has an error of its own, which says more.
    if price is None and quarter.trimestre in span.quarters:
        remedy = Phrase("Añada «{name}» a los `precios` de {COMMON_FILE}, o dé aquí el precio.", name=quarter.trimestre)
        trace.error(Fault.MISSING_KEY, ("trimestres", index, "precio"), f"Falta el de {quarter.trimestre}.", remedy)
    return quarter.model_copy(update={"precio": price})
