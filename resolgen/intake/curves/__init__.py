"""Meter curves, with any hourly losses, become the energies of the cases that they cover."""

from resolgen.intake.curves import assignment
from resolgen.intake.curves.files import read_files, recognises
from resolgen.intake.curves.summary import Summary
from resolgen.intake.inputs import Input
from resolgen.intake.plan import Plan

__all__ = ["read", "recognises"]


def read(inputs: list[Input], plan: Plan) -> list[Summary]:
    if not inputs:
        return []
    files = read_files(inputs, plan.progress)
    plan.findings += files.findings
    return assignment.assign(files, plan)
