"""Joins two edits of one file, made apart from the same version."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from resolgen.case import source
from resolgen.changes.building import Builder
from resolgen.changes.editing import KEEP, REMOVE, Change, Items, edit
from resolgen.changes.matching import identities, matched
from resolgen.findings import KeyPath


@dataclass(frozen=True)
class Merged:
    content: bytes
    clashes: list[KeyPath]
    """The values that the two sides changed in different ways."""


def merge(base: bytes, edited: bytes, onto: bytes, path: Path, *, edited_wins: bool = True) -> Merged:
    """`onto`, with its own comments and layout, and the values that `edited` changed from `base`."""
    if base in (edited, onto):
        return Merged(onto if base == edited else edited, [])
    merger = _Merger(edited_wins)
    data = [source.parse(each, path).data for each in (base, edited, onto)]
    if not all(isinstance(each, dict | None) for each in data):
        return Merged(edited if edited_wins else onto, [()])
    return Merged(edit(onto, merger.block((), *(each or {} for each in data)), path), merger.clashes)


@dataclass
class _Merger:
    edited_wins: bool
    clashes: list[KeyPath] = field(default_factory=list)

    def block(
        self, key: KeyPath, base: dict[str, Any], edited: dict[str, Any], onto: dict[str, Any]
    ) -> dict[str, Change]:
        changes = {
            name: self.value((*key, name), base.get(name), edited.get(name), onto.get(name)) for name in edited | base
        }
        return {name: REMOVE if each is None and name not in edited else each for name, each in changes.items()}

    def value(self, key: KeyPath, base: Any, edited: Any, onto: Any) -> Change:
        if edited in (base, onto):
            return KEEP
        if all(isinstance(each, dict) for each in (base or {}, edited, onto)):
            return self.block(key, base or {}, edited, onto)
        name = next(step for step in reversed(key) if isinstance(step, str))
        if _are_level(name, base, edited, onto):
            entries = enumerate(zip(base, edited, onto, strict=True))
            return Items([(index, self.value((*key, index), *three)) for index, three in entries])
        if onto != base:
            self.clashes.append(key)
        return Builder().change(name, onto, edited) if onto == base or self.edited_wins else KEEP


def _are_level(name: str, base: Any, *others: Any) -> bool:
    """Whether each position surely holds the same entry in all the lists."""
    if not all(isinstance(each, list) and len(each) == len(base) for each in (base, *others)):
        return False
    if len(base) == 1:
        return all(matched(name, base, each) == [0] for each in others)
    names = identities(name, base)
    return len(set(names)) == len(names) and all(identities(name, each) == names for each in others)
