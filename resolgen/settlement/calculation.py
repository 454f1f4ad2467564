"""One row's calculation from start to end: articles 6 and 8, in the order in which they apply."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from resolgen.case.figures import CalculationData
from resolgen.case.values import READINGS
from resolgen.codes import Caution, Fault
from resolgen.findings import ResolgenError
from resolgen.law.regimes import LargeConsumerParameters, Parameters
from resolgen.law.seasons import MONTHS_IN_YEAR
from resolgen.phrases import Phrase
from resolgen.settlement import article_6_1, article_6_2
from resolgen.settlement.consumption import Consumption, consumption_of
from resolgen.settlement.results import Calculation, cents, difference
from resolgen.settlement.spans import Stretch
from resolgen.settlement.trace import Trace


def calculate(
    data: CalculationData, stretch: Stretch, weighted_months: list[int], penalty_pct: Decimal, trace: Trace
) -> tuple[Calculation, Decimal]:
    """The row's figures and its definitive amount."""
    case, law, months = trace.case, trace.case.regime.ley, stretch.span.months
    used = consumption_of(data, stretch.span, weighted_months, trace)
    billing = article_6_1.equivalent_billing(data.trimestres, law, trace)
    pm1 = article_6_1.mean_power_in_period_1(used, law, trace)
    hours = article_6_1.equivalent_hours(used, months, law, trace)

    large = _large_consumer_terms(data, stretch, used, trace)
    if large:
        discount, rsi = _under_article_6_2(used, billing, case.lectura, large, trace)
    else:
        discount = article_6_1.discount(used, hours, law, trace)
        source = law.fuentes["limite_general"]
        rsi = article_6_1.remuneration(discount, billing, used, law.limite_general, source, trace)
        if months < MONTHS_IN_YEAR:
            trace.doubt(Caution.READING_ANNUAL_HOURS, meses=months, h=hours)

    penalty, definitive = net(rsi, penalty_pct, trace)
    if large:
        _weigh_other_reading(used, billing, large, penalty_pct, definitive, trace)
    if law.limite_sin_coeficiente and case.coeficiente is None:
        trace.doubt(Caution.READING_UNKNOWN_COEFFICIENT, limite=law.limite_sin_coeficiente)
    formula = "6.2" if large else "6.1"
    figures = Calculation(formula, billing, pm1, hours, discount, rsi, case.coefficient, penalty_pct, penalty, used)
    return figures, definitive


def _large_consumer_terms(
    data: CalculationData, stretch: Stretch, used: Consumption, trace: Trace
) -> LargeConsumerParameters | None:
    """Article 6.2's parameters if it applies; otherwise the row falls back on article 6.1."""
    law = trace.case.regime.ley.gran_consumidor
    if data.formula and stretch.is_whole_year:
        message = f"Dice {data.formula}, pero en una temporada entera la fórmula resulta de los requisitos."
        raise trace.refusal(Fault.FORMULA, ("formula",), message, Phrase("Borre {THE_KEY}."))
    if law is None:
        if data.formula == "6.2":
            message = f"El artículo 6.2 no existe en el régimen {trace.case.regime.nombre}."
            raise trace.refusal(Fault.FORMULA, ("formula",), message, Phrase("Borre {THE_KEY}."))
        return None
    if stretch.is_whole_year:
        return law if article_6_2.meets_requirements(used, law, trace) else None
    return law if article_6_2.chosen_for_short_span(used, data.formula, law, trace) else None


def _under_article_6_2(
    used: Consumption, billing: Decimal, reading: str, large: LargeConsumerParameters, trace: Trace
) -> tuple[Decimal, Decimal]:
    """DI and RSI."""
    law = trace.case.regime.ley
    discount = article_6_2.discount(used, reading, large, trace)
    above_billing = discount > 100
    limit = limit_on(discount, large, law)
    source = law.fuentes["gran_consumidor" if above_billing else "limite_general"]
    rsi = article_6_1.remuneration(discount, billing, used, limit, source, trace)
    unlimited = cents(Fraction(discount) / 100 * Fraction(billing))
    if not above_billing and rsi != unlimited:
        trace.doubt(Caution.READING_LIMIT, limite=limit, con_limite=rsi, sin_limite=unlimited)
    return discount, rsi


def limit_on(discount: Decimal, large: LargeConsumerParameters | None, law: Parameters) -> Decimal:
    """In €/MWh. Article 6.2 raises it only when the remuneration would exceed FE."""
    return large.limite if large and discount > 100 else law.limite_general


def net(rsi: Decimal, penalty_pct: Decimal, trace: Trace) -> tuple[Decimal, Decimal]:
    """The penalty and the definitive amount: the coefficient applies first, then the penalty."""
    case, sources = trace.case, trace.case.regime.ley.fuentes
    corrected = cents(Fraction(rsi) * Fraction(case.coefficient))
    if case.coefficient != 1:
        source = sources["coeficiente"] if case.coeficiente is None else "coeficiente indicado en el caso"
        trace.step(
            "coeficiente",
            source,
            corrected,
            rsi=rsi,
            coeficiente=case.coefficient,
            cociente=case.regime.ley.national_quotient,
        )
    penalty = cents(Fraction(corrected) * Fraction(penalty_pct) / 100)
    definitive = difference(corrected, penalty)
    if penalty_pct:
        inputs = {"retribucion": corrected, "porcentaje": penalty_pct, "penalizacion": penalty}
        trace.step("penalizacion", sources["kp"], definitive, **inputs)
    return penalty, definitive


def _weigh_other_reading(
    used: Consumption,
    billing: Decimal,
    large: LargeConsumerParameters,
    penalty_pct: Decimal,
    definitive: Decimal,
    trace: Trace,
) -> None:
    (other,) = (reading for reading in READINGS if reading != trace.case.lectura)
    aside = replace(trace, steps=[], doubts=[], errors=[])
    try:
        _, rsi = _under_article_6_2(used, billing, other, large, aside)
        alternative: Decimal | None = net(rsi, penalty_pct, aside)[1]
    except ResolgenError:
        alternative = None
    if alternative != definitive:
        figures = {"usada": trace.case.lectura, "importe": definitive, "otra": other, "alternativa": alternative}
        trace.doubt(Caution.READING_BRACKET, **figures)
