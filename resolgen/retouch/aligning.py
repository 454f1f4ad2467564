"""Aligns two sequences of words or paragraphs, in a time that no input can stretch."""

from collections import Counter
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import takewhile
from operator import eq
from typing import NamedTuple

_MOST_WORK = 2_000_000


class Hunk(NamedTuple):
    """`old[start:end]` becomes `new[new_start:new_end]`."""

    is_same: bool
    start: int
    end: int
    new_start: int
    new_end: int


def steps(old: Sequence[str], new: Sequence[str]) -> list[Hunk]:
    """Between their common ends, two sequences that are too long or too repetitive differ in one step."""
    head = sum(takewhile(bool, map(eq, old, new)))
    tail = sum(takewhile(bool, map(eq, reversed(old[head:]), reversed(new[head:]))))
    end, new_end = len(old) - tail, len(new) - tail
    ours, theirs = old[head:end], new[head:new_end]
    times = Counter(each for each in theirs if not each.isspace())
    middle = [Hunk(False, head, end, head, new_end)]
    if (len(ours) + sum(times[each] for each in ours)) * min(len(ours), len(theirs)) <= _MOST_WORK:
        found = SequenceMatcher(str.isspace, ours, theirs, autojunk=False).get_opcodes()
        middle = [Hunk(tag == "equal", *(head + at for at in bounds)) for tag, *bounds in found]
    every = [Hunk(True, 0, head, 0, head), *middle, Hunk(True, end, len(old), new_end, len(new))]
    return [each for each in every if each.start < each.end or each.new_start < each.new_end]


def matches(old: Sequence[str], new: Sequence[str]) -> dict[int, int]:
    """Where each item that stays is in `new`."""
    same = (each for each in steps(old, new) if each.is_same)
    return {at: at - each.start + each.new_start for each in same for at in range(each.start, each.end)}


def likeness(one: str, other: str) -> float:
    """The share of their words that two texts have in common, in order."""
    ours, theirs = one.split(), other.split()
    return 2 * len(matches(ours, theirs)) / (len(ours) + len(theirs) or 1)
