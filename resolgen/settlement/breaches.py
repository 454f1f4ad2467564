"""A case's breaches, typed or shown by its records, and what each brings: a penalty, or the contract's end."""

from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any

from resolgen.case import Case
from resolgen.case.orders import Breach, CurveFigures, noted
from resolgen.codes import Caution, Fault
from resolgen.findings import KeyPath
from resolgen.law import calendars
from resolgen.phrases import Phrase
from resolgen.settlement import article_8
from resolgen.settlement.article_7 import JudgedOrder
from resolgen.settlement.consumption import KWH_IN_MWH
from resolgen.settlement.results import SettledBreach
from resolgen.settlement.spans import Stretch, contract_on, stretches_of
from resolgen.settlement.trace import Trace
from resolgen.spanish.numbers import round_half_up


@dataclass(frozen=True)
class FoundBreach:
    key: KeyPath
    """Its entry in `incumplimientos` or, if it has none, its order's first."""
    stated: Breach
    order: JudgedOrder | None = None


def in_time_order(case: Case, orders: tuple[JudgedOrder, ...]) -> list[FoundBreach]:
    by_entry = {order.entry: order for order in orders}
    typed = (
        FoundBreach(("incumplimientos", at), each, by_entry.get(at)) for at, each in enumerate(case.incumplimientos)
    )
    found = (
        FoundBreach(order.key, Breach.model_construct(inicio=order.inicio, fin=order.fin), order)
        for order in orders
        if order.entry is None and not order.is_met
    )
    return sorted([*typed, *found], key=lambda each: each.stated.inicio)


def settle_breach(found: FoundBreach, earlier: list[Breach], stretches: list[Stretch], trace: Trace) -> SettledBreach:
    """`earlier` are the breaches that started before this one."""
    breach, order, law = found.stated, found.order, trace.case.regime.ley
    if breach.fin <= breach.inicio and not order:
        message = Phrase(
            "El fin ({end:moment}) no es posterior al inicio ({start:moment}).", end=breach.fin, start=breach.inicio
        )
        raise trace.refusal(Fault.BREACH, ("fin",), message, "Si pasa de medianoche, escriba también su fecha.")
    if earlier and breach.inicio < earlier[-1].fin:
        message = Phrase("Empieza ({start:moment}) antes de que termine otro incumplimiento.", start=breach.inicio)
        raise trace.refusal(Fault.BREACH, ("inicio",), message, "Cada orden va en una sola entrada.")
    contract = contract_on(breach.inicio.date(), stretches, Fault.BREACH, ("inicio",), trace)
    in_extension = contract != trace.case.temporada
    article_8.check_stated_percentage(breach, law, trace)
    previous = sum(each.inicio.date() in contract.span for each in earlier)
    if previous > 1:
        remedy = "Revise las fechas; cada orden es una entrada."
        raise trace.refusal(
            Fault.BREACH,
            ("inicio",),
            "Es el tercer incumplimiento, y el contrato quedó resuelto con el segundo.",
            remedy,
        )
    curve = (noted(order.periods[0].stated) if order else None) or noted(breach)
    whole = _completed(breach, order, curve, trace)
    if previous:
        trace.doubt(Caution.READING_SECOND_BREACH)
        return SettledBreach(whole, found.key, in_extension, None, (), order)
    if len(stretches) > 1 or not any(breach.inicio.date() in stretch.span for stretch in stretches):
        trace.doubt(Caution.READING_PENALISED_ROWS, contrato=contract.name)
    if _is_declared(breach, whole, order, trace):
        percentage = article_8.declared(breach, law, trace)
    else:
        percentage = article_8.computed(whole, law, trace, nt_is_counted=bool(order))
        if order:
            _weigh_other_readings(whole, order, percentage, trace)
    return SettledBreach(whole, found.key, in_extension, percentage, tuple(trace.steps), order)


def _completed(breach: Breach, order: JudgedOrder | None, curve: CurveFigures | None, trace: Trace) -> Breach:
    """With all that its order and its curve tell of it."""
    figures: dict[str, Any] = {}
    if order:
        periods = order.periods
        figures = {"inicio": order.inicio, "fin": order.fin, "pmax_kw": periods[0].pmax_kw}
        figures["nt"] = sum(len(each.records) for each in periods)
        for name in ("pt_kw", "prevista_kw"):
            figures[name] = next((kw for each in periods if (kw := getattr(each.stated, name)) is not None), None)
        if order.is_verified:
            figures |= {"pd_kw": max(each.highest_kw or Decimal(0) for each in periods), "n": order.exceeded}
    figures = {name: value for name, value in figures.items() if value is not None}
    for name, value in figures.items():
        if (stated := getattr(breach, name)) not in (None, value):
            style = ":moment" if name in ("inicio", "fin") else ""
            message = Phrase(f"Dice {{stated{style}}}, y su orden da {{value{style}}}.", stated=stated, value=value)
            trace.error(Fault.CONTRADICTION, (name,), message, "Corrija uno de los dos, o quite esta entrada si sobra.")
    trace.stop_on_errors()
    if curve and breach.pt_kw is None:
        figures.setdefault("pt_kw", curve.pt_kw)
    return breach.model_copy(update=figures | {"curva": curve})


def _is_declared(stated: Breach, whole: Breach, order: JudgedOrder | None, trace: Trace) -> bool:
    """Whether its percentage must be taken as it is stated."""
    if order and order.has_records and order.missing:
        if stated.porcentaje is None:
            message = "Faltan registros de la orden incumplida, y sin ellos la norma no define Pd ni N."
            remedy = Phrase("Indique su `porcentaje` en `incumplimientos`, con el mismo inicio.")
            raise trace.refusal(Fault.MISSING_KEY, ("porcentaje",) if order.entry is not None else (), message, remedy)
        return True
    has_no_powers = all(getattr(stated, name) is None for name in (*article_8.NEEDED, "prevista_kw"))
    cannot_be_computed = any(getattr(whole, name) is None for name in article_8.NEEDED)
    return stated.porcentaje is not None and has_no_powers and cannot_be_computed


def _weigh_other_readings(breach: Breach, order: JudgedOrder, percentage: Decimal, trace: Trace) -> None:
    law, first, curve = trace.case.regime.ley, order.periods[0], breach.curva

    def weigh(code: Caution, **changed: Any) -> None:
        other = article_8.if_possible(breach.model_copy(update=changed), trace.case)
        if other != percentage:
            trace.doubt(code, porcentaje=percentage, alternativa=other)

    highest = [each for each in order.periods if each.highest_kw == breach.pd_kw]
    if order.is_verified and breach.pmax_kw is not None and all(each.residual_kw != each.pmax_kw for each in highest):
        weigh(
            Caution.READING_HALF_POWER, pd_kw=breach.pmax_kw + max(kw for each in order.periods for kw in each.excesses)
        )
    _, *others = dict.fromkeys(period for each in order.periods for _, period in each.minutes)
    if others:
        measured = curve.pt_final_kw if curve and curve.pt_kw == breach.pt_kw else None
        weigh(Caution.READING_TWO_PERIODS, pt_kw=measured or _mean_power(trace.case, others[-1]))
    with_gaps = (order.periods[-1].end - first.start) // timedelta(minutes=law.minutos_por_registro)
    if breach.nt and with_gaps > breach.nt:
        weigh(Caution.READING_GAPS, nt=with_gaps)


def _mean_power(case: Case, period: int) -> Decimal | None:
    """Over the whole season. It stands in for a Pt that no curve has given, only to tell whether Pt matters."""
    rows = [
        (row.calculo, each.span)
        for row, each in zip(case.liquidaciones, stretches_of(case), strict=True)
        if row.calculo
    ]
    mwh = sum(Fraction(each.consumo_mwh[period - 1]) for data, _ in rows for each in data.trimestres)
    hours = sum(calendars.hours_in(str(case.sistema), span)[period - 1] for _, span in rows)
    return round_half_up(Fraction(mwh) * KWH_IN_MWH / hours, 3) if hours else None
