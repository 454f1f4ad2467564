"""Each step's figures as the annex prints them, with the fewest decimals that lead a reader to the same cent."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace as Fields

from resolgen.settlement.article_6_2 import FASTEST_TYPE
from resolgen.settlement.article_7 import MINUTES_IN_HOUR
from resolgen.settlement.consumption import KWH_IN_MWH, Consumption
from resolgen.settlement.results import cents
from resolgen.settlement.trace import Step
from resolgen.spanish.numbers import Exact, as_decimal, decimals_of, round_half_up

# Only bounds the searches: enough for the most absurd figures that a case can hold.
PLACES = range(300)
# «1.234,567 €» is too easily read as a thousand times more.
EURO_PLACES = [places for places in PLACES if places == 2 or places > 3]

_DISCOUNT_PLACES, _HOUR_PLACES = 2, 8


def whole(value: Exact) -> Decimal:
    """A value whose decimals end, with all of them and no zero after."""
    return as_decimal(Fraction(value), PLACES[-1])[0]


def shortened(value: Exact, places: int) -> Decimal:
    return whole(round_half_up(value, places))


def aligned(values: Iterable[Exact]) -> list[Decimal]:
    """The same values, with as many decimals each as the longest has, for a column.

    Not for a mix of rounded and whole values: the zeros added to a rounded one would be false.
    """
    exact = list(map(whole, values))
    return [round_half_up(value, max(map(decimals_of, exact))) for value in exact]


def half(exact: Fraction, places: int) -> Decimal | None:
    """The value, if rounding it to `places` is a tie."""
    return round_half_up(exact, places + 1) if (exact * 10**places).denominator == 2 else None


def reaches(redone: Fraction, exact: Fraction, places: int) -> bool:
    """Whether a line redone from shortened figures rounds as the exact one does.

    Shortened figures may stay under an exact tie however long they are. The annex then prints the tie itself, and
    it is enough to reach that.
    """
    places += half(exact, places) is not None
    return round_half_up(redone, places) == round_half_up(exact, places)


@dataclass(frozen=True)
class _Powers:
    """A row's powers, as printed with `places` decimals."""

    used: Consumption
    places: int
    pmax: dict[int, Fraction]

    def of(self, exact: Fraction) -> Fraction:
        return _power(exact, self.places)

    @property
    def pm1(self) -> Fraction:
        return self.of(self.used.pm1_kw)

    @property
    def margins(self) -> dict[int, Fraction]:
        return {kind: max(self.pm1 - pmax, Fraction()) for kind, pmax in self.pmax.items()}


def power_figures(steps: dict[str, Step], used: Consumption | None) -> dict[str, Fields]:
    """`used` is None for a row whose data are shown but not computed."""
    exact, is_weighted = steps["pmax"].result, len(steps["pmax"].inputs["juegos"]) > 1
    for places in PLACES:
        pmax = {kind: _power(kw, places) if is_weighted else kw for kind, kw in exact.items()}
        figures = _redone(steps, _Powers(used, places, pmax)) if used else {}
        if figures is not None:
            return figures | {"pmax": Fields(kw={kind: whole(kw) for kind, kw in pmax.items()})}
    raise AssertionError("enough decimals always reach the exact result")


def _power(exact: Fraction, places: int) -> Fraction:
    """One that is short already, such as 362,5, is left whole."""
    return exact if shortened(exact, 2) == exact else Fraction(round_half_up(exact, places))


def _redone(steps: dict[str, Step], powers: _Powers) -> dict[str, Fields] | None:
    """None if some step needs more decimals."""
    figures = {}
    for name in _STEPS.keys() & steps.keys():
        if not (powers.pm1 and (found := _STEPS[name](steps[name], powers))):
            return None
        figures[name] = found
    return figures


def _mean_power(step: Step, powers: _Powers) -> Fields:
    kwh, hours, reduced = (step.inputs[name] for name in ("kwh", "horas", "reduccion"))
    minutes = next(iter(in_minutes([reduced])), None)
    reduced = shortened(reduced, _HOUR_PLACES) if minutes else whole(reduced)
    return Fields(kwh=whole(kwh), horas=whole(hours), reduccion=reduced, minutos=minutes, pm1=whole(powers.pm1))


def in_minutes(hours: Sequence[Exact]) -> list[Decimal]:
    """Empty unless the decimals of some never end, as with twenty minutes."""
    exact = [Fraction(each) for each in hours]
    return [whole(each * MINUTES_IN_HOUR) for each in exact] if any(each.denominator % 3 == 0 for each in exact) else []


def _hours(step: Step, powers: _Powers) -> Fields | None:
    exact = step.inputs["cociente"]
    if not reaches(exact * powers.used.pm1_kw / powers.pm1, exact, 0):
        return None
    kwh = whole(step.inputs["kwh"])
    return Fields(kwh=kwh, pm1=whole(powers.pm1), mitad=half(exact, 0), entero=round_half_up(exact, 0))


def _short_span(step: Step, powers: _Powers) -> Fields | None:
    threshold = Fraction(step.inputs["umbral"])
    return Fields() if (powers.pm1 > threshold) == (powers.used.pm1_kw > threshold) else None


def _requirements(step: Step, powers: _Powers) -> Fields | None:
    law, met, used = step.inputs["exigido"], step.inputs["cumple"], powers.used
    lowest, highest = (powers.of(step.inputs[name]) for name in ("media_menor", "media_mayor"))
    interruptible = lowest - powers.pmax[FASTEST_TYPE]
    verdicts = (interruptible >= Fraction(law.interrumpible_kw), lowest > Fraction(law.media_kw))
    if not highest or verdicts != (met["interrumpible"], met["media"]):
        return None

    def mean(name: str) -> Fields:
        j = [kw or 0 for kw in used.mean_kw].index(step.inputs[name])
        kwh, kw = whole(used.mwh[j] * KWH_IN_MWH), whole(powers.of(step.inputs[name]))
        return Fields(periodo=j + 1, kwh=kwh, horas=whole(used.hours[j]), kw=kw)

    for places in PLACES:
        variation = round_half_up((highest - lowest) / highest * 100, places)
        if (variation <= law.variacion_pct) == met["variacion"]:
            return Fields(
                menor=mean("media_menor"),
                mayor=mean("media_mayor"),
                interrumpible=whole(interruptible),
                variacion=variation,
            )
    return None


def _general_discount(step: Step, powers: _Powers) -> Fields | None:
    data, exact = Fields(**step.inputs), step.inputs["sin_redondear"]
    products = [Fraction(data.k[kind]) * margin for kind, margin in powers.margins.items()]
    use = Fraction(data.h - data.h_minimo, data.h) if data.h >= data.h_minimo else 0
    if not reaches(
        Fraction(data.factor) * use * Fraction(data.s) * sum(products) / powers.pm1, exact, _DISCOUNT_PLACES
    ):
        return None
    *column, total = aligned([*products, sum(products)])
    return Fields(pm1=whole(powers.pm1), tipos=_types(powers, column), suma=total, mitad=half(exact, _DISCOUNT_PLACES))


def _large_consumer_discount(step: Step, powers: _Powers) -> Fields | None:
    data, exact = Fields(**step.inputs), step.inputs["sin_redondear"]
    lowest, means = min(powers.pmax.values()), [powers.of(each["pm"]) for each in data.periodos]
    by_period = [
        Fraction(each["c"]) / 2 * pm / each["pc"] * (each["pc"] - lowest) / each["pc"]
        for each, pm in zip(data.periodos, means, strict=True)
    ]
    by_type = [Fraction(data.s[i]) * Fraction(data.k[i]) * kw / powers.pm1 for i, kw in powers.margins.items()]

    def enough(first: list[Fraction], second: list[Fraction]) -> bool:
        return reaches(Fraction(data.factor) * sum(first) * sum(second), exact, _DISCOUNT_PLACES)

    first = enough(by_period, by_type) and _fewest(by_period, lambda terms: enough(terms, by_type))
    second = first and _fewest(by_type, lambda terms: enough(first, terms))
    if not (first and second):
        return None
    *period_terms, over_periods = aligned([*first, sum(first)])
    *type_terms, over_types = aligned([*second, sum(second)])
    periods = zip(data.periodos, map(whole, means), period_terms, strict=True)
    return Fields(
        pm1=whole(powers.pm1),
        pmax_menor=whole(lowest),
        periodos=[Fields(c=each["c"], pm=pm, pc=whole(each["pc"]), termino=term) for each, pm, term in periods],
        suma_periodos=over_periods,
        tipos=_types(powers, type_terms),
        suma_tipos=over_types,
        mitad=half(exact, _DISCOUNT_PLACES),
    )


def _fewest(terms: list[Fraction], enough: Callable[[list[Fraction]], bool]) -> list[Fraction] | None:
    candidates = ([Fraction(round_half_up(term, places)) for term in terms] for places in PLACES)
    return next(filter(enough, candidates), None)


def _types(powers: _Powers, terms: list[Decimal]) -> list[Fields]:
    columns = zip(powers.pmax, map(whole, powers.pmax.values()), aligned(powers.margins.values()), terms, strict=True)
    return [Fields(tipo=kind, pmax=pmax, diferencia=margin, termino=term) for kind, pmax, margin, term in columns]


_STEPS: dict[str, Callable[[Step, _Powers], Fields | None]] = {
    "pm1": _mean_power,
    "h": _hours,
    "tramo-corto": _short_span,
    "requisitos": _requirements,
    "di-general": _general_discount,
    "di-gran-consumidor": _large_consumer_discount,
}


def printed_figures(steps: Iterable[Step], used: Consumption | None = None) -> dict[str, Fields]:
    """By the name of the step. One whose own figures are all short and exact has no entry."""
    by_name = {step.name: step for step in steps}
    figures = {name: figures_of(by_name[name]) for name, figures_of in _ON_THEIR_OWN.items() if name in by_name}
    return figures | (power_figures(by_name, used) if "pmax" in by_name else {})


def _billing(step: Step) -> Fields:
    quarters = step.inputs["trimestres"]

    def amounts(energies: Iterable[Fraction | Decimal], places: int) -> list[Decimal]:
        pairs = zip(quarters, energies, strict=True)
        return [round_half_up(Fraction(quarter["precio"]) * Fraction(mwh), places) for quarter, mwh in pairs]

    exact = [quarter["modulada"] for quarter in quarters]
    for euro_places in EURO_PLACES:
        euros = amounts(exact, euro_places)
        total = round_half_up(sum(map(Fraction, euros)), euro_places)
        if cents(total) == step.result:
            break
    for places in PLACES:
        energies = [round_half_up(mwh, places) for mwh in exact]
        if amounts(energies, euro_places) == euros:
            break
    lines = [
        Fields(trimestre=quarter["trimestre"], modulada=mwh, precio=quarter["precio"], importe=amount)
        for quarter, mwh, amount in zip(quarters, aligned(energies), euros, strict=True)
    ]
    return Fields(trimestres=lines, suma=total)


def _remuneration(step: Step) -> Fields:
    return Fields(mwh=whole(step.inputs["mwh"]))


def _percentage(step: Step) -> Fields:
    return Fields(
        **{name: whole(step.inputs[name]) for name in ("pd", "pmax", "pt")},
        sin_limite=round_half_up(step.inputs["sin_limite"], 2),
    )


_ON_THEIR_OWN = {"fe": _billing, "rsi": _remuneration, "porcentaje": _percentage}
