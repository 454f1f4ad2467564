"""Hands each input to the reader of its kind."""

from collections.abc import Container, Iterable
from dataclasses import dataclass
from pathlib import Path

from resolgen.codes import Fault
from resolgen.findings import Finding
from resolgen.intake import readers
from resolgen.intake.curves.curve_summary import Summary
from resolgen.intake.given_files import Input, unpacked
from resolgen.intake.outcome import Outcome, conclude
from resolgen.intake.plan import Plan
from resolgen.intake.readers import Reader
from resolgen.spanish.text import listing


@dataclass
class Import(Outcome):
    curves: list[Summary]
    """What was read for each case that got a curve, with or without gaps. `curves.plot.svg` draws one."""


def propose(inputs: Iterable[Input], plan: Plan, *, update: bool) -> Import:
    """Writes nothing."""
    plan.update = update
    curves: list[Summary] = []
    with unpacked(inputs, plan.findings) as files:
        for reader, items in _by_reader(files, plan.findings).items():
            if items:
                curves += reader.read(items, plan) or ()
    return concluded(plan, curves)


def concluded(plan: Plan, curves: list[Summary], left_out: Container[Path] = ()) -> Import:
    return Import(**vars(conclude(plan, update=plan.update, left_out=left_out)), curves=curves)


def _by_reader(files: list[Input], findings: list[Finding]) -> dict[Reader, list[Input]]:
    taken: dict[Reader, list[Input]] = {reader: [] for reader in readers.READERS}
    for item in files:
        claims = {reader: reader.claim(item) for reader in taken}
        claimants = [reader for reader, claim in claims.items() if claim == max(claims.values())]
        if len(claimants) == 1:
            taken[claimants[0]].append(item)
        else:
            kinds = listing(f"entre {each.kinds[0]}" for each in claimants)
            message = f"No se sabe qué es este archivo, que encaja a la vez {kinds}, y no se importa."
            remedy = "Ponga cada cosa en un archivo aparte, con su extensión."
            findings.append(Finding(Fault.UNREADABLE, message, remedy, item.path))
    return taken
