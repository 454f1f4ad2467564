"""One supply point's readings in one file, kept as arrays: seventeen bytes a reading."""

import re
from array import array
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import islice
from operator import gt, lt
from pathlib import Path

from resolgen.codes import Caution, Fault
from resolgen.findings import Finding

QUARTER, HOUR, DAY = 1, 4, 96
"""Times are counted in quarters of an hour."""
STRIDE = 128
"""A label is its date's ordinal times this, plus its time; there is room for a 25th hour."""

MICRO_WH_IN_MWH = 10**12
ABSENT = -1
"""An energy whose cell is empty."""

SUMMER, WINTER, ESTIMATED, INVALID = 1, 2, 4, 8
"""The bits of a reading's state."""

CUPS_LENGTH = 20


@dataclass(frozen=True, eq=False)
class Source:
    path: Path
    sha256: str

    @cached_property
    def version(self) -> int | None:
        match = re.search(r"\.([0-9]{1,3})$", self.path.name)
        return int(match[1]) if match else None


@dataclass(eq=False)
class Series:
    source: Source
    cups: str
    """As it is written; empty if the file does not say."""
    sheet: str = ""
    labels: "array[int]" = field(default_factory=lambda: array("i"))
    energy: "array[int]" = field(default_factory=lambda: array("q"))
    """In millionths of a Wh, like `busbar`, which is empty if the file has no such column."""
    busbar: "array[int]" = field(default_factory=lambda: array("q"))
    states: "array[int]" = field(default_factory=lambda: array("B"))
    lines: "array[int]" = field(default_factory=lambda: array("I"))
    step: int = HOUR
    labels_start: bool = False
    numbered: bool = False
    """Its hours are counted, as 1 to 25, and not read off a clock."""
    faults: dict[date | None, Finding] = field(default_factory=dict)
    """The first of each day; under None, one that may concern any day."""

    def finding(self, code: Fault | Caution, line: int | None, message: str, remedy: str = "") -> Finding:
        where = f"Hoja «{self.sheet}»: " if self.sheet else ""
        return Finding(code, where + message, remedy, self.source.path, line)

    def reject(self, fault: Finding) -> None:
        """None of its readings can be trusted."""
        self.faults = {None: fault}
        for column in self.columns:
            del column[:]

    def sort(self) -> None:
        """By label. Equal labels keep the file's order, or its reverse if the file runs from newest to oldest."""
        descents = sum(map(gt, self.labels, islice(self.labels, 1, None)))
        if not descents:
            return
        backwards = descents > sum(map(lt, self.labels, islice(self.labels, 1, None)))
        for column in self.columns if backwards else ():
            column.reverse()
        order = sorted(range(len(self.labels)), key=self.labels.__getitem__)
        for column in filter(None, self.columns):
            column[:] = array(column.typecode, [column[row] for row in order])

    @property
    def columns(self) -> tuple["array[int]", ...]:
        return self.labels, self.energy, self.busbar, self.states, self.lines
