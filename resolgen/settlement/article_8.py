"""Article 8 of Orden ITC/2370/2007: the penalty for a first breach, as a percentage of the remuneration."""

import math
from contextlib import suppress
from datetime import datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction

from resolgen.case import Case
from resolgen.case.orders import Breach
from resolgen.codes import Caution, Fault
from resolgen.findings import ResolgenError
from resolgen.law import Parameters, Span
from resolgen.phrases import Phrase
from resolgen.settlement.trace import Trace
from resolgen.spanish.numbers import format_number, round_half_up

PUBLISHED_DECIMALS = 7
NEEDED = ("pd_kw", "pmax_kw", "pt_kw", "n")


def check_stated_percentage(breach: Breach, law: Parameters, trace: Trace) -> None:
    if breach.porcentaje is not None and breach.porcentaje > law.penalizacion_maxima_pct:
        message = f"{format_number(breach.porcentaje)} % pasa del máximo legal, {law.penalizacion_maxima_pct} %."
        raise trace.refusal(Fault.BREACH, ("porcentaje",), message, "Revise la cifra.")


def declared(breach: Breach, law: Parameters, trace: Trace) -> Decimal:
    assert breach.porcentaje is not None
    return trace.step("porcentaje-declarado", law.fuentes["kp"], breach.porcentaje)


def computed(breach: Breach, law: Parameters, trace: Trace, *, nt_is_counted: bool) -> Decimal:
    """From the powers. If it is stated too, they must agree."""
    stated, result = breach.porcentaje, _from_powers(breach, law, trace, nt_is_counted)
    if stated is not None and stated != result:
        message = f"Dice {format_number(stated)} %, pero las potencias dan {format_number(result)} %."
        raise trace.refusal(
            Fault.CONTRADICTION, ("porcentaje",), message, Phrase("Corrija los datos o borre {THE_KEY}.")
        )
    return result


def if_possible(breach: Breach, case: Case) -> Decimal | None:
    """What an order's figures would give, leaving no trace."""
    with suppress(ResolgenError):
        return _from_powers(breach, case.regime.ley, Trace(case), nt_is_counted=True)
    return None


def _from_powers(breach: Breach, law: Parameters, trace: Trace, nt_is_counted: bool) -> Decimal:
    """Kp × (1 + (Pd − Pmáx)/(Pt − Pmáx))² × (1 + N/Nt)³, at most 120."""
    if breach.pd_kw is None or breach.pmax_kw is None or breach.pt_kw is None or breach.n is None:
        missing = [name for name in NEEDED if getattr(breach, name) is None]
        message: str = Phrase("Para calcular la penalización falta {keys:and key}.", keys=missing)
        if missing == ["pt_kw"]:
            remedy = "Importe las curvas, o indique `pt_kw`."
            if breach.curva:
                remedy = "Indíquela: las curvas no cubren su periodo tarifario desde el inicio de la temporada."
            raise trace.refusal(Fault.MISSING_KEY, ("pt_kw",), message, Phrase(remedy))
        raise trace.refusal(
            Fault.MISSING_KEY, (), message, Phrase("Añádalo, o dé solo `porcentaje` en `incumplimientos`.")
        )
    pd, pmax, n = Fraction(breach.pd_kw), Fraction(breach.pmax_kw), breach.n
    pt = _bounded_mean_power(breach.pt_kw, breach.prevista_kw, law, trace)
    nt = breach.nt if breach.nt and nt_is_counted else _periods_in_order(breach, law, trace)
    for name, power in (("pd_kw", pd), ("pt_kw", pt)):
        if power <= pmax:
            message = f"Queda en {format_number(power)} kW, que no supera la Pmáx, {format_number(pmax)} kW."
            trace.error(Fault.BREACH, (name,), message, "Revise las potencias; todas van en kW.")
    if not 1 <= n <= nt:
        message = f"{n} periodos incumplidos no caben en una orden de {nt}."
        trace.error(Fault.BREACH, ("n",), message, f"Debe estar entre 1 y {nt}.")
    trace.stop_on_errors()

    def exact_with(mean_power: Fraction) -> Fraction:
        depth = 1 + (pd - pmax) / (mean_power - pmax)
        duration = 1 + Fraction(n, nt)
        return Fraction(law.kp) * depth**law.exponente_potencia * duration**law.exponente_duracion

    exact = exact_with(pt)
    result = _as_published(exact, law)
    # «Siempre con un valor mínimo» closes the sentence on a very low Pt, and might be meant for every Pt.
    with_floor = _as_published(exact_with(max(pt, Fraction(law.pt_minimo_kw))), law)
    if pt != Fraction(breach.pt_kw) or with_floor != result:
        trace.doubt(
            Caution.READING_PT,
            "pt_kw",
            medida=Fraction(breach.pt_kw),
            prevista=breach.prevista_kw and Fraction(breach.prevista_kw),
            tomada=pt,
            minimo=law.pt_minimo_kw,
            porcentaje=result,
            con_minimo=None if with_floor == result else with_floor,
        )
    capped = exact >= Fraction(law.penalizacion_maxima_pct)
    inputs = {"pd": pd, "pmax": pmax, "pt": pt, "n": n, "nt": nt, "sin_limite": exact, "limitada": capped}
    return trace.step("porcentaje", law.fuentes["kp"], result, **inputs)


def _as_published(exact: Fraction, law: Parameters) -> Decimal:
    most = law.penalizacion_maxima_pct
    return most if exact >= Fraction(most) else round_half_up(exact, PUBLISHED_DECIMALS)


def _bounded_mean_power(measured_kw: Decimal, forecast_kw: Decimal | None, law: Parameters, trace: Trace) -> Fraction:
    """Pt is held within 10 % of the forecast; under a tenth of it, Pt is that tenth, or the floor if larger."""
    measured = Fraction(measured_kw)
    if forecast_kw is None:
        return trace.step("pt", law.fuentes["pt_minimo_kw"], measured, medida=measured, prevista=None)
    forecast = Fraction(forecast_kw)
    if not forecast:
        raise trace.refusal(Fault.BREACH, ("prevista_kw",), "Es cero.", Phrase("Dé la previsión o borre {THE_KEY}."))
    threshold = forecast * Fraction(law.pt_umbral_pct) / 100
    margin = forecast * Fraction(law.pt_margen_pct) / 100
    if measured < threshold:
        bounded = max(threshold, Fraction(law.pt_minimo_kw))
    else:
        bounded = min(max(measured, forecast - margin), forecast + margin)
    return trace.step(
        "pt",
        law.fuentes["pt_minimo_kw"],
        bounded,
        medida=measured,
        prevista=forecast,
        umbral=threshold,
        bajo_umbral=measured < threshold,
        minima=forecast - margin,
        maxima=forecast + margin,
    )


def _periods_in_order(breach: Breach, law: Parameters, trace: Trace) -> int:
    """Nt: as stated, or the five-minute periods from start to end."""
    periods = Fraction((breach.fin - breach.inicio) // timedelta(minutes=1), law.minutos_por_registro)
    # The clocks change at some time between one and three, depending on the territory.
    night_of_clock_change = any(
        breach.inicio < datetime.combine(day, time(3)) and breach.fin > datetime.combine(day, time(1))
        for day in Span(breach.inicio.date(), breach.fin.date()).clock_changes
    )
    if breach.nt is None and (periods.denominator > 1 or night_of_clock_change):
        cause = "coincide con el cambio de hora" if night_of_clock_change else "no dura periodos enteros"
        message = f"La orden {cause}, así que no se pueden contar sus periodos de cinco minutos."
        raise trace.refusal(Fault.MISSING_KEY, ("nt",), message, Phrase("Indique `nt`."))
    if breach.nt is None:
        return int(periods)
    if breach.nt == 0 or (breach.nt > math.ceil(periods) and not night_of_clock_change):
        message = f"Dice {breach.nt}, y entre el inicio y el fin caben {math.ceil(periods)} periodos."
        raise trace.refusal(Fault.BREACH, ("nt",), message, Phrase("Revise las horas, o borre {THE_KEY}."))
    return breach.nt
