"""Settles a whole case: its breaches first, since they weigh on the rows, and then each row."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal

from resolgen.case import Case
from resolgen.case.figures import Row, net_of
from resolgen.codes import Fault
from resolgen.findings import Finding, ResolgenError
from resolgen.phrases import Phrase
from resolgen.settlement.article_7 import JudgedOrder, judged_orders
from resolgen.settlement.breaches import in_time_order, settle_breach
from resolgen.settlement.calculation import calculate
from resolgen.settlement.consumption import completed, consumption_of
from resolgen.settlement.results import SettledBreach, SettledRow, Settlement, difference
from resolgen.settlement.spans import Stretch, describe, stretches_of
from resolgen.settlement.stale_origin import require_current_origin
from resolgen.settlement.trace import Doubt, Trace
from resolgen.settlement.weighting import Term, months_within, weighting_of
from resolgen.spanish.numbers import format_euros

# Far beyond any real amount, and within what can still be written in words.
_ABSURD_EUROS = 10**21


def settle(case: Case) -> Settlement:
    """Raises ResolgenError, with every reason, when the data cannot give a sure amount."""
    stretches = stretches_of(case)
    errors: list[Finding] = []
    doubts: list[Doubt] = []

    weighting: tuple[Term, ...] = ()
    with _collecting(errors):
        weighting = weighting_of(case, stretches)

    orders: tuple[JudgedOrder, ...] | None = None
    with _collecting(errors):
        orders = judged_orders(stretches, Trace(case))

    breaches = []
    ordered = [] if orders is None else in_time_order(case, orders)
    for position, found in enumerate(ordered):
        with _collecting(errors):
            earlier = [each.stated for each in ordered[:position]]
            breaches.append(settle_breach(found, earlier, stretches, Trace(case, found.key, doubts=doubts)))
    breaches_known = orders is not None and len(breaches) == len(ordered)

    rows = []
    for index, (row, stretch) in enumerate(zip(case.liquidaciones, stretches, strict=True)):
        with _collecting(errors):
            require_current_origin(case, index, stretch.span)
        with _collecting(errors):
            trace = Trace(case, ("liquidaciones", index), doubts=doubts)
            own = [breach for breach in breaches if breach.in_extension == stretch.is_extension]
            rows.append(_settle_row(row, stretch, weighting, own, orders or (), trace))
            if breaches_known:
                _confirm_stated_amount(row, rows[-1], trace)

    if errors:
        raise ResolgenError(*errors)
    return Settlement(tuple(rows), tuple(breaches), weighting, tuple(doubts), orders or ())


@contextmanager
def _collecting(errors: list[Finding]) -> Iterator[None]:
    try:
        yield
    except ResolgenError as error:
        errors.extend(error.findings)


def _settle_row(
    row: Row,
    stretch: Stretch,
    weighting: tuple[Term, ...],
    breaches: list[SettledBreach],
    orders: tuple[JudgedOrder, ...],
    trace: Trace,
) -> SettledRow:
    _check_payments(row, stretch, trace)
    terminated = any(breach.percentage is None for breach in breaches)
    figures, definitive = None, row.definitiva
    inner = Trace(trace.case, (*trace.key, "calculo"), trace.steps, trace.doubts)
    months = months_within(weighting, stretch.span)
    inputs = row.calculo and completed(row.calculo, stretch.span, orders, inner)
    if inputs and terminated:
        # The annex prints the data all the same, so they must still be possible.
        consumption_of(inputs, stretch.span, months, inner)
    elif inputs:
        penalty_pct = next((breach.percentage for breach in breaches if breach.percentage), Decimal(0))
        figures, definitive = calculate(inputs, stretch, months, penalty_pct, inner)
    if definitive is None and terminated:
        message = "Tras un segundo incumplimiento la norma no da fórmula para el importe."
        raise trace.refusal(Fault.MISSING_KEY, ("definitiva",), message, Phrase("Indíquelo en `definitiva`."))
    if definitive is None:
        remedy = Phrase("Indique el importe, o añada `calculo` con los datos para obtenerlo.")
        raise trace.refusal(Fault.MISSING_KEY, ("definitiva",), "Falta este dato.", remedy)
    for name, amount in (("provisional", row.provisional), ("definitiva", definitive)):
        if amount.copy_abs() >= _ABSURD_EUROS:
            message = f"{format_euros(amount)} € no es un importe verosímil."
            raise trace.refusal(Fault.VALUE, (name,), message, "Revise las cifras y sus unidades.")
    to_regularise = trace.step(
        "regularizacion",
        "artículo 15.2.2 de la Orden ITC/2370/2007",
        difference(definitive, row.provisional),
        provisional=row.provisional,
        definitiva=definitive,
        declarada=figures is None,
    )
    return SettledRow(row, stretch, row.provisional, definitive, to_regularise, figures, tuple(trace.steps), inputs)


def _check_payments(row: Row, stretch: Stretch, trace: Trace) -> None:
    for index, payment in enumerate(row.pagos):
        if not stretch.span.start.replace(day=1) <= payment.mes <= stretch.span.end:
            message = Phrase(
                "El mes de {month:month} cae fuera del tramo ({days}).", month=payment.mes, days=describe(stretch.span)
            )
            trace.error(
                Fault.QUARTERS,
                ("pagos", index, "mes"),
                message,
                "Indique el mes que liquida, aunque se pagara después.",
            )
    if row.pagos and row.provisional != net_of(row.pagos):
        message = Phrase(
            "Dice {stated:euros} €, y los pagos menos las penalizaciones suman {paid:euros} €.",
            stated=row.provisional,
            paid=net_of(row.pagos),
        )
        trace.error(Fault.CONTRADICTION, ("provisional",), message, Phrase("Corrija los pagos, o borre {THE_KEY}."))
    trace.stop_on_errors()


def _confirm_stated_amount(row: Row, settled: SettledRow, trace: Trace) -> None:
    if row.definitiva is not None and row.definitiva != settled.definitiva:
        raise trace.refusal(
            Fault.CONTRADICTION,
            ("definitiva",),
            f"Dice {format_euros(row.definitiva)} €, pero el cálculo da {format_euros(settled.definitiva)} €.",
            Phrase("Corrija el importe o los datos; si borra {THE_KEY}, {CALCULATION} muestra cada paso."),
        )
