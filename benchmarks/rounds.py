"""Runs several things in turn, round after round, so that a slow minute of the machine falls on all of them."""

import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

from benchmarks.measure import Command, Measure, measure

HEAD = "| Run | Rounds | Median seconds | Spread | Peak MB a process |\n|---|--:|--:|--:|--:|"

Figure = tuple[str, float]
"""Something worked out from the runs, with its name."""


@dataclass
class Run:
    label: str
    commands: Sequence[Command]
    """They start together."""
    out: Path | None = None
    """Emptied before each round."""
    files: tuple[str, int] = ("*.pdf", 0)
    """A pattern, and how many such files `out` must then hold: a run that skipped its work would look fast."""
    set_up: Callable[[], object] = lambda: None
    measures: list[Measure] = field(default_factory=list)

    @property
    def seconds(self) -> float:
        return median(each.seconds for each in self.measures)

    @property
    def megabytes(self) -> float:
        return max(each.megabytes for each in self.measures)

    def once(self) -> Measure:
        if self.out:
            shutil.rmtree(self.out, ignore_errors=True)
        self.set_up()
        result = measure(*self.commands)
        pattern, count = self.files
        if self.out and len(list(self.out.glob(pattern))) != count:
            raise SystemExit(f"{self.label}: {self.out} does not hold {count} files")
        return result


def interleave(rounds: int, *runs: Run) -> None:
    """Prints a row for each run, to go under `HEAD`."""
    for _ in range(rounds):
        for run in runs:
            run.measures.append(run.once())
    for run in runs:
        times = [each.seconds for each in run.measures]
        spread = f"{min(times):.2f} to {max(times):.2f}"
        print(f"| {run.label} | {rounds} | {run.seconds:.2f} | {spread} | {run.megabytes:.0f} |", flush=True)
