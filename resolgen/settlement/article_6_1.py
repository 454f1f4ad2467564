"""Article 6.1 of Orden ITC/2370/2007: the general remuneration, RSI = DI × FE."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from resolgen.case.figures import Quarter
from resolgen.law import Parameters
from resolgen.law.seasons import MONTHS_IN_YEAR
from resolgen.settlement.consumption import KWH_IN_MWH, Consumption
from resolgen.settlement.trace import Trace
from resolgen.spanish.numbers import round_half_up


def equivalent_billing(quarters: tuple[Quarter, ...], law: Parameters, trace: Trace) -> Decimal:
    """FE = Σ_h [Pe_h × Σ_j (E_j × α_j)], with E_j at barras de central."""
    terms: list[dict[str, Any]] = []
    for quarter in sorted(quarters, key=lambda each: each.trimestre):
        assert quarter.precio
        modulated = sum(Fraction(e) * Fraction(a) for e, a in zip(quarter.barras_mwh, law.alfa, strict=True))
        amount = Fraction(quarter.precio) * modulated
        terms.append(
            {"trimestre": quarter.trimestre, "precio": quarter.precio, "modulada": modulated, "importe": amount}
        )
    billing = round_half_up(sum(term["importe"] for term in terms), 2)
    return trace.step("fe", law.fuentes["alfa"], billing, alfa=law.alfa, trimestres=terms)


def mean_power_in_period_1(used: Consumption, law: Parameters, trace: Trace) -> Fraction:
    """Pm1 = energy in period 1 ÷ its hours, less those under reduction orders."""
    inputs = {"kwh": used.mwh[0] * KWH_IN_MWH, "horas": used.hours[0], "reduccion": used.reduction_hours[0]}
    return trace.step("pm1", law.fuentes["factor_general"], used.pm1_kw, **inputs)


def equivalent_hours(used: Consumption, months: int, law: Parameters, trace: Trace) -> int:
    """H = yearly energy ÷ Pm1, as a whole number, and at most 14,000."""
    kwh = used.total_mwh * KWH_IN_MWH
    quotient = kwh / months * MONTHS_IN_YEAR / used.pm1_kw
    hours = min(int(round_half_up(quotient, 0)), law.h_maximo)
    inputs = {"kwh": kwh, "meses": months, "pm1": used.pm1_kw, "cociente": quotient, "maximo": law.h_maximo}
    return trace.step("h", law.fuentes["h_maximo"], hours, **inputs)


def interruptible_power(used: Consumption) -> dict[int, Fraction]:
    """Pm1 − Pmáx_i for each type; a negative one counts as 0."""
    return {kind: max(used.pm1_kw - pmax, Fraction()) for kind, pmax in used.pmax_kw.items()}


def discount(used: Consumption, hours: int, law: Parameters, trace: Trace) -> Decimal:
    """DI = 0.78 × (H − 2100)/H × S × Σ_i K_i (Pm1 − Pmáx_i) / Pm1; and 0 when H is under 2,100."""
    margins = interruptible_power(used)
    coincidence = law.s_general[len(margins)]
    products = {kind: Fraction(law.k_general[kind]) * margin for kind, margin in margins.items()}
    use = Fraction(hours - law.h_minimo, hours) if hours >= law.h_minimo else Fraction()
    exact = Fraction(law.factor_general) * use * Fraction(coincidence) * sum(products.values()) / used.pm1_kw
    return trace.step(
        "di-general",
        law.fuentes["factor_general"],
        round_half_up(exact, 2),
        factor=law.factor_general,
        h=hours,
        h_minimo=law.h_minimo,
        s=coincidence,
        k=law.k_general,
        pm1=used.pm1_kw,
        diferencias=margins,
        productos=products,
        suma=sum(products.values()),
        sin_redondear=exact,
    )


def remuneration(
    discount_pct: Decimal, billing: Decimal, used: Consumption, limit: Decimal, source: str, trace: Trace
) -> Decimal:
    """RSI = DI × FE, at most `limit` euros for each MWh consumed."""
    unlimited = Fraction(discount_pct) / 100 * Fraction(billing)
    ceiling = Fraction(limit) * used.total_mwh
    return trace.step(
        "rsi",
        source,
        round_half_up(min(unlimited, ceiling), 2),
        di=discount_pct,
        fe=billing,
        sin_limite=unlimited,
        limite=limit,
        mwh=used.total_mwh,
        tope=ceiling,
        limitada=unlimited > ceiling,
    )
