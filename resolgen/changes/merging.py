"""Turns values from an input into the least change to a file: one that is already there stays as it was typed."""

import re
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from resolgen.case import fields, values
from resolgen.case.figures import ENERGIES
from resolgen.case.values import Value as Value
from resolgen.changes.building import Builder
from resolgen.changes.editing import KEEP, REMOVE, Change, Items
from resolgen.changes.matching import paired
from resolgen.law import PERIODS
from resolgen.spanish.number_input import spell
from resolgen.spanish.numbers import format_euros
from resolgen.spanish.text import MisreadError

_DAY_FIRST = re.compile(r"\d{1,2}/\d{1,2}/\d{4}")
_YEAR_FIRST = re.compile(r"\A(\d{4})-(\d\d)-(\d\d)(?=( \d\d:\d\d)?\Z)")


def read_value(key: str, text: str, mark: str | None) -> Value:
    """What a text means under that key of a case; for a key of six values, one of them. Raises MisreadError."""
    *others, last = fields.types_under(key)
    for each in others:
        with suppress(MisreadError):
            return each.meaning(text, mark)
    return last.meaning(text, mark)


def block_of(node: Any) -> dict[str, Any]:
    """The file being changed may hold anything where a block should be."""
    return node if isinstance(node, dict) else {}


def entries_of(node: Any) -> list[dict[str, Any]]:
    return list(map(block_of, node)) if isinstance(node, list) else [node] if isinstance(node, dict) else []


def six_of(node: Any) -> list[Any]:
    cells = values.split_six(node) if isinstance(node, str) else node
    return cells if isinstance(cells, list) and len(cells) == PERIODS else [None] * PERIODS


def by_months(months: list[dict[str, Any]], old: dict[str, Any], prices: Mapping[str, Value | None]) -> dict[str, Any]:
    """The keys of a `calculo` that takes these months. Its quarters keep only their prices, or take those given."""
    merger = Merger(None)
    own = {
        str(merger.meaning("trimestre", each.get("trimestre"))): each.get("precio") and KEEP
        for each in entries_of(old.get("trimestres"))
    }
    quarters = [
        {"trimestre": name, "precio": price, **dict.fromkeys(ENERGIES)}
        for name, price in (own | dict(prices)).items()
        if price
    ]
    return {"trimestres": quarters, "meses": months}


def dated_like(old: Any, new: str) -> str:
    """A date that replaces one typed as 24/09/2015 is written that way too."""
    return _YEAR_FIRST.sub(r"\3/\2/\1", new) if isinstance(old, str) and _DAY_FIRST.match(old) else new


@dataclass(frozen=True)
class Merger(Builder):
    """Takes values as an input gives them: by their meaning, and leaving alone the keys that it does not name."""

    mark: str | None
    """The file's decimal mark."""

    def meaning(self, key: str, old: Any) -> Value | None:
        """None if it is absent or cannot be read."""
        if isinstance(old, list) and fields.types_under(key)[0].nature == "series":
            old = "; ".join(str(each or values.NO_RECORD) for each in old)
        with suppress(MisreadError):
            return read_value(key, old, self.mark) if isinstance(old, str) else None
        return None

    def value(self, key: str, old: Any, new: Value | None) -> Change:
        if new is None or (new is False and old is None):
            return KEEP if old is None else REMOVE
        return KEEP if self.meaning(key, old) == new else dated_like(old, self.spelt(key, new))

    def identity(self, key: str, value: Any) -> object:
        return self.meaning(key, value) if isinstance(value, str) else value

    def block(self, old: Any, changes: dict[str, Change]) -> Change:
        return nested(old, changes)

    def entries(self, key: str, old: Any, new: Sequence[Any]) -> Change:
        if fields.types_under(key)[0].nature == "series":
            return self.value(key, old, tuple(new))
        return self.six(key, old, new) if fields.holds_six(key) else super().entries(key, old, new)

    def six(self, key: str, old: Any, new: Sequence[Decimal] | None) -> Change:
        if new is None:
            return self.value(key, old, None)
        olds = six_of(old)
        cells = [
            was if self.meaning(key, was) == now else self.spelt(key, now) for was, now in zip(olds, new, strict=True)
        ]
        return KEEP if cells == olds else "; ".join(cells)

    def spelt(self, key: str, value: Value) -> str:
        match value:
            case bool():
                return "sí" if value else "no"
            case tuple():
                return "; ".join(values.NO_RECORD if each is None else spell(each, self.mark) for each in value)
            case date() if fields.types_under(key)[0].nature == "month":
                return f"{value:%Y-%m}"
            case Decimal() if fields.types_under(key)[0].nature == "euros" and self.mark != ".":
                return format_euros(value)
            case Decimal():
                return spell(value, self.mark)
            case datetime():
                return f"{value:%Y-%m-%d %H:%M}"
        return str(value)


def nested(old: Any, changes: dict[str, Change]) -> Change:
    """The change to a block: none if no key changes, and its removal if no key is left."""
    if all(each is KEEP for each in changes.values()):
        return KEEP
    left = [key for key, value in block_of(old).items() if value is not None and changes.get(key) is not REMOVE]
    return changes if left or any(each not in (KEEP, REMOVE) for each in changes.values()) else REMOVE


def origins(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[int | None]:
    """As `matched`, for identities that the caller has worked out."""
    return paired([(old, new)], corrections=True)


def listed(old: Any, entries: list[tuple[int | None, Change]]) -> Change:
    return Items(entries) if entries else KEEP if not old else REMOVE
