"""Article 6.2 of Orden ITC/2370/2007: the discount for very large and steady consumers."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from resolgen.codes import Caution, Fault
from resolgen.law.regimes import LargeConsumerParameters
from resolgen.phrases import Phrase
from resolgen.settlement.article_6_1 import interruptible_power
from resolgen.settlement.consumption import Consumption
from resolgen.settlement.trace import Trace
from resolgen.spanish.numbers import format_number, round_half_up

FASTEST_TYPE = 5


def source(trace: Trace) -> str:
    return trace.case.regime.ley.fuentes["gran_consumidor"]


def meets_requirements(used: Consumption, law: LargeConsumerParameters, trace: Trace) -> bool:
    """The requirements, judged over a whole season. A period with no hours meets none."""
    means = [mean or Fraction() for mean in used.mean_kw]
    lowest, highest = min(means), max(means)
    interruptible = lowest - used.pmax_kw[FASTEST_TYPE]
    contracted = min(used.contracted_kw) if used.contracted_kw else None
    met = {
        "tipos": used.pmax_kw.keys() == law.k.keys(),
        "interrumpible": interruptible >= Fraction(law.interrumpible_kw),
        "media": lowest > Fraction(law.media_kw),
        "variacion": highest - lowest <= highest * Fraction(law.variacion_pct) / 100,
        "contratada": None if contracted is None else contracted > Fraction(law.contratada_kw),
    }
    if contracted is None and False not in met.values():
        _require_contracted_power(used, trace)
    return trace.step(
        "requisitos",
        source(trace),
        all(met.values()),
        cumple=met,
        exigido=law,
        tipos=len(used.pmax_kw),
        interrumpible=interruptible,
        media_menor=lowest,
        media_mayor=highest,
        variacion=(highest - lowest) / highest * 100,
        contratada=contracted,
    )


def chosen_for_short_span(used: Consumption, stated: str | None, law: LargeConsumerParameters, trace: Trace) -> bool:
    """Under a year the requirements cannot be judged from the row, so staff say which formula applies."""
    threshold = f"{format_number(law.interrumpible_kw)} kW"
    eligible = used.pmax_kw.keys() == law.k.keys() and used.pm1_kw > Fraction(law.interrumpible_kw)
    if eligible and stated is None:
        raise trace.refusal(
            Fault.MISSING_KEY,
            ("formula",),
            f"Con cinco tipos y Pm1 superior a {threshold}, los requisitos del artículo 6.2 se juzgan "
            "sobre un año entero, que este tramo no cubre.",
            Phrase("Indique 6.1 o 6.2 en `formula`."),
        )
    if stated == "6.2" and not eligible:
        message = f"La fórmula 6.2 exige los cinco tipos y una Pm1 superior a {threshold}."
        raise trace.refusal(Fault.FORMULA, ("formula",), message, Phrase("Borre {THE_KEY} o revise los datos."))
    if eligible:
        trace.doubt(Caution.READING_SHORT_FORMULA, "formula", formula=stated)
    return trace.step("tramo-corto", source(trace), stated == "6.2", indicada=eligible, umbral=law.interrumpible_kw)


def discount(used: Consumption, reading: str, law: LargeConsumerParameters, trace: Trace) -> Decimal:
    """DI = 0.7 × Σ_j [C_j/2 × Pm1/Pc1 × max_i((Pc1 − Pmáx_i)/Pc1)] × Σ_i [S_i K_i (Pm1 − Pmáx_i)/Pm1].

    The reading `por_periodo` has Pm_j and Pc_j in the first bracket.
    """
    contracted = _require_contracted_power(used, trace)
    lowest_pmax = min(used.pmax_kw.values())
    periods: list[dict[str, Any]] = []
    for j, constant in enumerate(law.c):
        read_at = j if reading == "por_periodo" else 0
        pm, pc = used.pm_kw[read_at], contracted[read_at]
        if pm is None:
            message: str = Phrase(
                "El periodo {period} no tiene horas, y la lectura `por_periodo` necesita su potencia media.",
                period=j + 1,
            )
            raise trace.refusal(
                Fault.HOURS, ("horas",), message, Phrase("Use la lectura `impresa` o indique `definitiva`.")
            )
        if pc <= lowest_pmax:
            message = f"La del periodo {read_at + 1}, {format_number(pc)} kW, no supera ninguna Pmáx."
            raise trace.refusal(Fault.POWER, ("potencia_contratada_kw",), message, "Revise la cifra y su unidad.")
        term = Fraction(constant) / 2 * pm / pc * (pc - lowest_pmax) / pc
        periods.append({"c": constant, "pm": pm, "pc": pc, "termino": term})
    margins = interruptible_power(used)
    types = {i: Fraction(law.s[i]) * Fraction(law.k[i]) * margin / used.pm1_kw for i, margin in margins.items()}
    over_periods, over_types = sum(period["termino"] for period in periods), sum(types.values())
    exact = Fraction(law.factor) * over_periods * over_types
    return trace.step(
        "di-gran-consumidor",
        source(trace),
        round_half_up(exact, 2),
        lectura=reading,
        factor=law.factor,
        pm1=used.pm1_kw,
        pmax_menor=lowest_pmax,
        periodos=periods,
        suma_periodos=over_periods,
        s=law.s,
        k=law.k,
        diferencias=margins,
        tipos=types,
        suma_tipos=over_types,
        sin_redondear=exact,
    )


def _require_contracted_power(used: Consumption, trace: Trace) -> tuple[Fraction, ...]:
    if used.contracted_kw is None:
        message = "Falta este dato, y sin él no se puede decidir ni aplicar el artículo 6.2."
        remedy = "Añada la potencia contratada en los seis periodos."
        raise trace.refusal(Fault.MISSING_KEY, ("potencia_contratada_kw",), message, remedy)
    return used.contracted_kw
