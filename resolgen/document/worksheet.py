"""Each step's figures as the annex prints them, with the fewest decimals that lead a reader to the same cent.

Every line is redone here as a reader will redo it, from the figures printed before it. No amount comes from here.
"""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace as Fields

from resolgen.document.decimals import EURO_PLACES, PLACES, aligned, whole
from resolgen.document.worksheet_powers import power_figures
from resolgen.settlement.consumption import Consumption
from resolgen.settlement.results import cents
from resolgen.settlement.trace import Step
from resolgen.spanish.numbers import round_half_up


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
