"""Builds the change that takes a value of a file to the one that is wanted. Callers say what, and never how."""

from collections.abc import Mapping, Sequence
from typing import Any

from resolgen.changes.editing import KEEP, REMOVE, Change, Items, Keep, Remove
from resolgen.changes.matching import matched
from resolgen.findings import KeyPath


class Builder:
    """Takes values as a file would have them: texts are literal, and a block has just the keys that it names.

    `Merger` takes them as an input gives them.
    """

    def change(self, key: str, old: Any, new: Any) -> Change:
        """`new` may hold KEEP or REMOVE at any depth. An entry of a list keeps its comments, even if it moves."""
        if isinstance(new, Keep | Remove):
            return new
        if isinstance(new, Mapping):
            return self.block(old, self.keys(old, new))
        if isinstance(new, list | tuple):
            return self.entries(key, old, new)
        return self.value(key, old, new)

    def keys(self, old: Any, new: Mapping[str, Any]) -> dict[str, Change]:
        """Keys that `new` does not name stay."""
        before = old if isinstance(old, dict) else {}
        return {key: self.change(key, before.get(key), value) for key, value in new.items()}

    def block(self, old: Any, changes: dict[str, Change]) -> Change:
        return dict.fromkeys(old if isinstance(old, dict) else (), REMOVE) | changes

    def entries(self, key: str, old: Any, new: Sequence[Any]) -> Change:
        olds = _entries_of(old)
        entries = [
            (origin, self.change(key, None if origin is None else olds[origin], each))
            for origin, each in zip(matched(key, olds, new, self.identity), new, strict=True)
        ]
        if entries == [(index, KEEP) for index in range(len(olds))]:
            return KEEP
        return Items(entries) if entries else REMOVE

    def value(self, key: str, old: Any, new: Any) -> Change:
        return None if new is None else str(new)

    def identity(self, key: str, value: Any) -> object:
        return value


def at(data: dict[str, Any], key: KeyPath, change: Change) -> dict[str, Change]:
    """The change to a file's `data` that makes this one at `key`, and no other."""
    return {str(key[0]): _within(data.get(str(key[0])), key[1:], change)}


def _within(old: Any, key: KeyPath, change: Change) -> Change:
    if not key:
        return change
    if isinstance(key[0], str):
        return at(old if isinstance(old, dict) else {}, key, change)
    entries = [
        (index, _within(each, key[1:], change) if index == key[0] else KEEP)
        for index, each in enumerate(_entries_of(old))
    ]
    left = [(index, each) for index, each in entries if each is not REMOVE]
    return Items(list(left)) if left else REMOVE


def _entries_of(value: Any) -> list[Any]:
    """A list of one block may be written as the block."""
    return value if isinstance(value, list) else [value] if isinstance(value, dict) else []
