"""Joins two edits of one file, made apart from the same version."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from resolgen.case import source
from resolgen.findings import KeyPath
from resolgen.folder.editing import KEEP, REMOVE, Change, Items, edit

# What tells an entry from the others of its list.
_NAMING_KEYS = ("trimestre", "campaña", "desde", "inicio", "fecha")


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
        if _are_level(base, edited, onto):
            entries = enumerate(zip(base, edited, onto, strict=True))
            return Items([(index, self.value((*key, index), *three)) for index, three in entries])
        if onto != base:
            self.clashes.append(key)
        return _whole(edited, onto) if onto == base or self.edited_wins else KEEP


def _are_level(*lists: Any) -> bool:
    """Whether each position surely holds the same entry in all three lists."""
    if not all(isinstance(each, list) and len(each) == len(lists[0]) for each in lists):
        return False
    names = [list(map(_name, each)) for each in lists]
    if len(lists[0]) == 1:
        return len({name[0] for (name,) in names}) == 1
    return names[0] == names[1] == names[2] and len(set(names[0])) == len(names[0])


def _name(entry: Any) -> tuple[str, ...]:
    if not isinstance(entry, dict):
        return (repr(entry),)
    return tuple(repr(entry.get(key)) for key in ("tipo", *_NAMING_KEYS))


def _whole(value: Any, old: Any) -> Change:
    """The change that leaves exactly this value."""
    if isinstance(value, dict):
        before = old if isinstance(old, dict) else {}
        return dict.fromkeys(before, REMOVE) | {name: _whole(each, before.get(name)) for name, each in value.items()}
    if isinstance(value, list):
        olds = old if isinstance(old, list) else []
        return Items([(olds.index(each), KEEP) if each in olds else (None, _whole(each, None)) for each in value])
    return None if value is None else str(value)
