"""Hands each input to the reader of its kind."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from resolgen.intake import curves, resolution, workbook
from resolgen.intake.curves.summary import Summary
from resolgen.intake.inputs import Input, unpacked
from resolgen.intake.outcome import Outcome, conclude
from resolgen.intake.plan import Plan


@dataclass
class Import(Outcome):
    curves: list[Summary]
    """What was read for each case that got a curve, with or without gaps. `curves.plot.svg` draws one."""


def propose(inputs: Iterable[Input], plan: Plan, *, update: bool) -> Import:
    """Writes nothing. What no other reader recognises is taken for a sheet."""
    plan.update = update
    with unpacked(inputs, plan.findings) as files:
        meter_files, files = _parted(files, curves.recognises)
        documents, files = _parted(files, resolution.recognises)
        resolution.read(documents, plan, update=update)
        workbook.read(files, plan)
        # Last, as they go to cases that the other inputs may have only just begun.
        summaries = curves.read(meter_files, plan)
    outcome = conclude(plan, update=update)
    return Import(plan, outcome.entries, outcome.general, summaries)


def _parted(files: list[Input], recognises: Callable[[Input], bool]) -> tuple[list[Input], list[Input]]:
    """Those that a reader recognises by their content, and the rest."""
    taken: list[Input] = []
    rest: list[Input] = []
    for item in files:
        (taken if recognises(item) else rest).append(item)
    return taken, rest
