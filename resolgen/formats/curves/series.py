"""One supply point's readings in one file, kept as arrays: seventeen bytes a reading."""

from array import array
from bisect import bisect_left
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from itertools import compress, islice
from operator import gt, itemgetter, lt
from pathlib import Path

from resolgen.codes import Caution, Fault
from resolgen.findings import Finding
from resolgen.formats.curves.file_names import Issue
from resolgen.law import calendars

QUARTER, HOUR, DAY = 1, 4, 96
"""Times are counted in quarters of an hour."""
MINUTES = 15
"""In a quarter."""
STRIDE = 128
"""A label is its date's ordinal times this, plus its time; there is room for a 25th hour."""

MICRO_WH_IN_MWH = 10**12
ABSENT = -1
"""An energy whose cell is empty."""

SUMMER, WINTER, ESTIMATED, PROVISIONAL, DOUBTFUL, INVALID = 1, 2, 4, 8, 16, 32
"""The bits of a reading's state."""
UNSURE = ESTIMATED | PROVISIONAL | DOUBTFUL

CUPS_LENGTH = 20


@lru_cache(maxsize=20_000)
def periods_of(system: str, day: date) -> tuple[int, ...]:
    return calendars.periods_of(system, day)


def hours_of(day: date) -> int:
    """The clocks change on the same days in every system."""
    return len(periods_of(calendars.PENINSULA, day))


@dataclass(frozen=True, eq=False)
class HashedFile:
    path: Path
    sha256: str


@dataclass(eq=False)
class Series:
    source: HashedFile
    issue: Issue
    cups: str
    """As it is written; empty if the file does not say."""
    sheet: str = ""
    labels: "array[int]" = field(default_factory=lambda: array("i"))
    energy: "array[int]" = field(default_factory=lambda: array("q"))
    """In millionths of a Wh, like `busbar`, which is empty if the file has no such column."""
    busbar: "array[int]" = field(default_factory=lambda: array("q"))
    states: "array[int]" = field(default_factory=lambda: array("B"))
    lines: "array[int]" = field(default_factory=lambda: array("I"))
    offsets: "array[int]" = field(default_factory=lambda: array("b"))
    """How far each label is ahead of UTC. Empty if they are local times."""
    step: int = HOUR
    labels_start: bool | None = False
    """None while that depends on the system's clock."""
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
        labels = self.labels
        if labels[0] > labels[-1] and self._mostly_descends():
            for column in self.columns:
                column.reverse()
        descents = compress(range(1, len(labels)), map(gt, labels, islice(labels, 1, None)))
        # Usually only the day on which the clocks go back is out of order.
        days = set()
        for row in descents:
            day = labels[row] - labels[row] % STRIDE
            if labels[row - 1] >= day + STRIDE:
                self._sort_rows(0, len(labels))
                return
            days.add(day)
        for day in days:
            self._sort_rows(bisect_left(labels, day), bisect_left(labels, day + STRIDE))

    def _mostly_descends(self) -> bool:
        sample = self.labels[: 10 * DAY]
        return sum(map(gt, sample, sample[1:])) > sum(map(lt, sample, sample[1:]))

    def _sort_rows(self, start: int, end: int) -> None:
        in_order = itemgetter(*sorted(range(start, end), key=self.labels.__getitem__))
        for column in filter(None, self.columns):
            column[start:end] = array(column.typecode, in_order(column))

    @property
    def columns(self) -> tuple["array[int]", ...]:
        return self.labels, self.energy, self.busbar, self.states, self.lines, self.offsets
