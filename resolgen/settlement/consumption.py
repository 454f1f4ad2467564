"""A row's data, completed with what nobody need type and known to be possible: energies, hours and powers."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from resolgen.case.figures import CalculationData, Quarter, ResidualPowers, summed
from resolgen.codes import Caution, Fault
from resolgen.law import Span, calendars
from resolgen.phrases import Phrase
from resolgen.settlement.article_7 import JudgedOrder, reduction_hours
from resolgen.settlement.spans import describe
from resolgen.settlement.trace import Trace
from resolgen.spanish.numbers import format_number
from resolgen.spanish.text import counted, listing

KWH_IN_MWH = 1000
STATE_THE_AMOUNT = Phrase("Revise el dato; si es correcto, quite `calculo` e indique el importe en `definitiva`.")

ByPeriod = tuple[Fraction, ...]

# From then the law uses hourly losses (Real Decreto 216/2014, disposición adicional cuarta).
_HOURLY_LOSSES_FROM = date(2014, 6, 1)

SHIFTED_REMEDY = "Ahí se espera 0: revise el trimestre y el orden de los seis valores."


@dataclass(frozen=True)
class Consumption:
    mwh: ByPeriod
    hours: ByPeriod
    reduction_hours: ByPeriod
    contracted_kw: ByPeriod | None
    pmax_kw: dict[int, Fraction]

    @property
    def total_mwh(self) -> Fraction:
        return sum(self.mwh, Fraction())

    @property
    def mean_kw(self) -> tuple[Fraction | None, ...]:
        """Energy over all the period's hours, as the requirements take it. None for a period with none."""
        return _powers(self.mwh, self.hours)

    @property
    def pm_kw(self) -> tuple[Fraction | None, ...]:
        """Energy over the hours free of reduction orders, as the formulas take it."""
        return _powers(self.mwh, tuple(h - r for h, r in zip(self.hours, self.reduction_hours, strict=True)))

    @property
    def pm1_kw(self) -> Fraction:
        return self.mwh[0] * KWH_IN_MWH / (self.hours[0] - self.reduction_hours[0])


def _powers(mwh: ByPeriod, hours: ByPeriod) -> tuple[Fraction | None, ...]:
    return tuple(e * KWH_IN_MWH / h if h else None for e, h in zip(mwh, hours, strict=True))


def consumption_of(data: CalculationData, span: Span, weighted_months: list[int], trace: Trace) -> Consumption:
    """`weighted_months` are the terms that the antecedentes announce for this span, if any."""
    _check_months(data, span, trace)
    if not trace.errors:
        _check_quarters(data, span, trace)
    _check_power_sets(data.pmax_kw, span, weighted_months, trace)
    hours = tuple(map(Fraction, data.horas or ()))
    reduction = tuple(map(Fraction, data.horas_reduccion or [0] * len(hours)))
    mwh = tuple(sum((Fraction(q.consumo_mwh[j]) for q in data.trimestres), Fraction()) for j in range(len(hours)))
    _check_hours(mwh, hours, reduction, trace)
    trace.stop_on_errors()
    contracted = tuple(map(Fraction, data.potencia_contratada_kw or ()))
    return Consumption(mwh, hours, reduction, contracted or None, _pmax(data.pmax_kw, span, trace))


def _pmax(sets: tuple[ResidualPowers, ...], span: Span, trace: Trace) -> dict[int, Fraction]:
    months = [each.meses or span.months for each in sets]
    source = "resoluciones que autorizan las condiciones del contrato"
    return trace.step(
        "pmax", source, weighted_pmax(sets, span.months), juegos=[each.by_type for each in sets], meses=months
    )


def weighted_pmax(sets: tuple[ResidualPowers, ...], months: int) -> dict[int, Fraction]:
    """Each type's mean over the first so many months."""
    by_month = [each.by_type for each in sets for _ in range(each.meses or months)][:months]
    return {kind: sum(Fraction(each[kind]) for each in by_month) / Fraction(months) for kind in by_month[0]}


def _check_months(data: CalculationData, span: Span, trace: Trace) -> None:
    if not data.meses:
        return
    due, given = [each.start.replace(day=1) for each in span.by_month], [each.mes for each in data.meses]
    remedy = f"El tramo {describe(span)} necesita cada uno de sus meses, una sola vez."
    for index, month in enumerate(given):
        if month not in due or month in given[:index]:
            template = "El mes de {month:month} " + ("está repetido." if month in due else "cae fuera del tramo.")
            trace.error(Fault.QUARTERS, ("meses", index, "mes"), Phrase(template, month=month), remedy)
    if missing := [month for month in due if month not in given]:
        trace.error(
            Fault.QUARTERS, ("meses",), Phrase("Faltan las energías de {months:and month}.", months=missing), remedy
        )
    sums = summed(data.meses)
    for index, quarter in enumerate(data.trimestres):
        for name, six in sums.get(quarter.trimestre, {}).items():
            if getattr(quarter, name) != six:
                message = Phrase(
                    "No es la suma de los meses de {quarter}: {six:; number}.", quarter=quarter.trimestre, six=six
                )
                trace.error(Fault.CONTRADICTION, ("trimestres", index, name), message, Phrase("Borre {THE_KEY}."))


def _check_quarters(data: CalculationData, span: Span, trace: Trace) -> None:
    remedy = f"El tramo {describe(span)} necesita, una vez cada uno, {listing(span.quarters)}."
    seen: Counter[str] = Counter()
    for index, quarter in enumerate(data.trimestres):
        seen[quarter.trimestre] += 1
        if seen[quarter.trimestre] > 1 or quarter.trimestre not in span.quarters:
            problem = "está repetido" if quarter.trimestre in span.quarters else "cae fuera del tramo"
            key = ("trimestres", index, "trimestre")
            trace.error(Fault.QUARTERS, key, f"{quarter.trimestre} {problem}.", remedy)
    if missing := [name for name in span.quarters if name not in seen]:
        verb = "Falta" if len(missing) == 1 else "Faltan"
        trace.error(Fault.QUARTERS, ("trimestres",), f"{verb} {listing(missing)}.", remedy)


def _check_power_sets(sets: tuple[ResidualPowers, ...], span: Span, announced: list[int], trace: Trace) -> None:
    modalities = {len(each.by_type) for each in sets}
    if len(modalities) > 1 or not modalities <= trace.case.regime.ley.s_general.keys():
        trace.error(
            Fault.POWER,
            ("pmax_kw",),
            "Los tipos indicados no son los de una sola modalidad.",
            "Dé siempre de tipo_3 a tipo_5 (modalidad a), o siempre de tipo_1 a tipo_5 (modalidad b).",
        )
    months = [span.months] if len(sets) == 1 and sets[0].meses is None else [each.meses or 0 for each in sets]
    given = " + ".join(map(str, months))
    if 0 in months or sum(months) != span.months:
        message = f"Los meses ({given}) no reparten el tramo, que tiene {counted(span.months, 'mes', 'meses')}."
        trace.error(Fault.WEIGHTING, ("pmax_kw",), message, Phrase("Indique `meses` en cada juego de potencias."))
    elif announced and months != announced:
        trace.error(
            Fault.WEIGHTING,
            ("pmax_kw",),
            f"Los meses ({given}) no son los que dan los antecedentes ({' + '.join(map(str, announced))}).",
            Phrase("Dé un juego de potencias por cada tramo, o corrija `efectos` en la modificación."),
        )


def _check_hours(mwh: ByPeriod, hours: ByPeriod, reduction: ByPeriod, trace: Trace) -> None:
    for period, (energy, available, reduced) in enumerate(zip(mwh, hours, reduction, strict=True), 1):
        if period == 1 and not available:
            message = "No hay horas en el periodo 1, y sin ellas no existe Pm1."
            trace.error(Fault.HOURS, ("horas",), message, STATE_THE_AMOUNT)
        elif energy and not available:
            message = f"El periodo {period} no tiene horas, pero sí {format_number(energy)} MWh de consumo."
            trace.error(Fault.HOURS, ("horas",), message, "Revise el orden de los seis valores.")
        elif reduced and reduced >= available:
            message = (
                f"Las horas de reducción del periodo {period} ({format_number(reduced)}) "
                f"no dejan libre ninguna de las suyas ({format_number(available)})."
            )
            trace.error(Fault.HOURS, ("horas_reduccion",), message, STATE_THE_AMOUNT)
        elif period == 1 and not energy:
            message = "No hay consumo en el periodo 1: Pm1 es cero, y la fórmula divide por ella."
            trace.error(Fault.POWER, ("trimestres",), message, STATE_THE_AMOUNT)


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
        message = Phrase("Falta el de {unpriced}.", unpriced=quarter.trimestre)
        trace.error(Fault.MISSING_KEY, ("trimestres", index, "precio"), message, remedy)
    return quarter.model_copy(update={"precio": price})
