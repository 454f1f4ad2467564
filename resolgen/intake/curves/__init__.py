"""Meter curves, with any hourly losses, become the energies of the cases that they cover."""

from typing import TYPE_CHECKING

from resolgen.intake.curves.curve_summary import Summary
from resolgen.intake.curves.meter_files import recognises
from resolgen.intake.given_files import Input

if TYPE_CHECKING:
    from resolgen.intake.plan import Plan

__all__ = ["read", "recognises"]


def read(inputs: list[Input], plan: "Plan") -> list[Summary]:
    # `resolgen curve` uses this package too, and need not load all that knows a case.
    from resolgen.intake.curves.assignment import assign

    return assign(inputs, plan)
