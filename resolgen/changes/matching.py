"""Which entry of one list is which of another, by what each block of the format declares as its identity."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

from resolgen.case import fields
from resolgen.case.fields import Field

Meaning = Callable[[str, Any], object]
"""What a value says under its key, so that two spellings of it are one."""


def as_written(key: str, value: Any) -> object:
    return value


def matched(
    key: str, old: Sequence[Any], new: Sequence[Any], meaning: Meaning = as_written, *, corrections: bool = True
) -> list[int | None]:
    """For each new entry of the list at `key`, the position of the old one that it is; None if it is really new.

    That is an equal entry, or else one with its identity. With `corrections`, if as many are then left on each side,
    they are taken in order for entries whose identity has been corrected.
    """
    block = _list_at(key)
    rounds = [(list(map(repr, old)), list(map(repr, new)))]
    if block.identified_by:
        rounds.append((identities(key, old, meaning), identities(key, new, meaning)))
    old_kinds, new_kinds = ([_said(each, block.never_corrected, meaning) for each in side] for side in (old, new))
    origins = zip(paired(rounds, corrections=corrections), new_kinds, strict=True)
    return [origin if origin is not None and old_kinds[origin] == kind else None for origin, kind in origins]


def identities(key: str, entries: Sequence[Any], meaning: Meaning = as_written) -> list[str]:
    """A plain text is its own identity."""
    names = _list_at(key).identified_by
    return [_said(each, names, meaning) if isinstance(each, Mapping) else repr(each) for each in entries]


def paired(rounds: Sequence[tuple[Sequence[Hashable], Sequence[Hashable]]], *, corrections: bool) -> list[int | None]:
    """Each round names the old entries and the new, and pairs those of one name that are still free."""
    left = set(range(len(rounds[0][0])))
    found: list[int | None] = [None] * len(rounds[0][1])
    for old, new in rounds:
        free: dict[Hashable, deque[int]] = defaultdict(deque)
        for index in sorted(left):
            free[old[index]].append(index)
        found = [
            free[name].popleft() if origin is None and free[name] else origin
            for origin, name in zip(found, new, strict=True)
        ]
        left.difference_update(found)
    if corrections and len(left) == found.count(None):
        in_order = iter(sorted(left))
        return [next(in_order) if origin is None else origin for origin in found]
    return found


def _said(entry: Any, names: Iterable[str], meaning: Meaning) -> str:
    values = entry if isinstance(entry, Mapping) else {}
    return repr([meaning(name, values.get(name)) for name in names])


def _list_at(key: str) -> Field:
    return next((each for each in fields.named(key) if each.shape == "list"), fields.CASE)
