"""Article 15.2.1 of Orden ITC/2370/2007: each month's settlement, redone on the data up to that month."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from resolgen.case import Case
from resolgen.case.figures import CalculationData, summed
from resolgen.findings import ResolgenError
from resolgen.law import PERIODS, Span, calendars
from resolgen.settlement import article_6_1, article_6_2
from resolgen.settlement.article_7 import reduction_hours
from resolgen.settlement.calculation import limit_on, net
from resolgen.settlement.consumption import Consumption, weighted_pmax
from resolgen.settlement.results import Calculation, SettledRow, Settlement, total
from resolgen.settlement.trace import Trace


@dataclass(frozen=True)
class RunningTotal:
    """Both are before penalties."""

    mes: date
    acumulado: Decimal | None
    """None where the law's formula cannot be applied, or the case has no energies by month."""
    pagado_acumulado: Decimal | None
    """None if the case has no payments."""


def running_totals(row: SettledRow, case: Case, settlement: Settlement) -> list[RunningTotal]:
    """Empty for a row with neither months nor payments."""
    data, span, payments = row.inputs, row.stretch.span, row.stated.pagos
    can_be_redone = bool(data and data.meses and case.sistema)
    totals = []
    for month in span.by_month if can_be_redone or payments else ():
        earned = None
        if can_be_redone and data and row.calculo:
            earned = _earned_in(Span(span.start, month.end), span, data, row.calculo, case, settlement)
        paid = total(each.importe for each in payments if each.mes <= month.end) if payments else None
        totals.append(RunningTotal(month.start.replace(day=1), earned, paid))
    return totals


def parting_month(totals: list[RunningTotal]) -> date | None:
    """The one from which the two totals differ for good."""
    since = None
    for each in totals:
        if each.acumulado is not None and each.pagado_acumulado is not None:
            since = None if each.acumulado == each.pagado_acumulado else since or each.mes
    return since


def _earned_in(
    so_far: Span, whole: Span, data: CalculationData, year: Calculation, case: Case, settlement: Settlement
) -> Decimal | None:
    sums = summed(each for each in data.meses if each.mes <= so_far.end)
    # Typed hours have no date, so they count only once the row is complete.
    used = year.consumption
    if so_far != whole:
        used = replace(
            used,
            mwh=tuple(
                sum((Fraction(each["consumo_mwh"][j]) for each in sums.values()), Fraction()) for j in range(PERIODS)
            ),
            hours=tuple(map(Fraction, calendars.hours_in(str(case.sistema), so_far))),
            reduction_hours=reduction_hours(settlement.orders, so_far),
            pmax_kw=weighted_pmax(data.pmax_kw, so_far.months),
        )
    if not (used.mwh[0] and used.hours[0] > used.reduction_hours[0]):
        return None
    law, aside = case.regime.ley, Trace(case)
    quarters = tuple(each.model_copy(update=sums[each.trimestre]) for each in data.trimestres if each.trimestre in sums)
    billing = article_6_1.equivalent_billing(quarters, law, aside)
    with suppress(ResolgenError):
        discount = _discount(used, so_far.months, year, aside)
        limit = limit_on(discount, law.gran_consumidor if year.formula == "6.2" else None, law)
        return net(article_6_1.remuneration(discount, billing, used, limit, "", aside), Decimal(0), aside)[1]
    return None


def _discount(used: Consumption, months: int, year: Calculation, trace: Trace) -> Decimal:
    """By the article that was chosen for the year."""
    law = trace.case.regime.ley
    if year.formula == "6.2" and law.gran_consumidor:
        return article_6_2.discount(used, trace.case.lectura, law.gran_consumidor, trace)
    return article_6_1.discount(used, article_6_1.equivalent_hours(used, months, law, trace), law, trace)
