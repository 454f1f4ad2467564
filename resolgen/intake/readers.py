"""Hands each input to the reader of its kind."""

from collections.abc import Iterable

from resolgen.intake import workbook
from resolgen.intake.inputs import Input
from resolgen.intake.outcome import Outcome, conclude
from resolgen.intake.plan import Plan


def propose(inputs: Iterable[Input], plan: Plan, *, update: bool) -> Outcome:
    """Writes nothing. What no other reader recognises is taken for a sheet."""
    workbook.read(list(inputs), plan)
    return conclude(plan, update=update)
