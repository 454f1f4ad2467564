"""What differs between two versions of a case file, value by value."""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import zip_longest
from pathlib import Path
from typing import Any

from resolgen.case import source
from resolgen.case.fields import holds_six
from resolgen.case.values import split_six
from resolgen.changes.matching import matched
from resolgen.findings import ResolgenError

_UNREADABLE = "(no se puede leer)"


@dataclass(frozen=True)
class Difference:
    """None stands for a value that is not there."""

    steps: tuple[str, ...]
    """Keys, and entries as staff would name them: `[2]`, `[2017T1]`, `[P3]`."""
    old: str | None
    new: str | None

    @property
    def key(self) -> str:
        return ".".join(self.steps).replace(".[", "[")

    def __str__(self) -> str:
        old, new = ("(nada)" if value is None else f"«{' '.join(value.split())}»" for value in (self.old, self.new))
        return f"{self.key}: {old} -> {new}"


def between(before: bytes, after: bytes, path: Path) -> list[Difference]:
    return list(_differences((), _data(before, path), _data(after, path)))


def _data(content: bytes, path: Path) -> Any:
    try:
        return source.parse(content, path).data
    except ResolgenError:
        return _UNREADABLE


def _differences(steps: tuple[str, ...], old: Any, new: Any) -> Iterator[Difference]:
    if old == new:
        return
    key = steps[-1] if steps else ""
    if holds_six(key) and old and new and not any(isinstance(each, dict) for each in (old, new)):
        cells = zip_longest(*(split_six(each) if isinstance(each, str) else each for each in (old, new)))
        for period, pair in enumerate(cells, 1):
            yield from _differences((*steps, f"[P{period}]"), *pair)
    elif holds_six(key) and isinstance(old or new, list):
        yield Difference(steps, *("; ".join(map(str, each)) if each else None for each in (old, new)))
    elif {type(old), type(new)} == {list, dict}:
        yield from _differences(steps, *([each] if isinstance(each, dict) else each for each in (old, new)))
    elif old and new and type(old) is not type(new):
        yield from _differences(steps, old, None)
        yield from _differences(steps, None, new)
    elif isinstance(old or new, dict):
        old, new = old or {}, new or {}
        for name in old | new:
            yield from _differences((*steps, name), old.get(name), new.get(name))
    elif isinstance(old or new, list):
        yield from _entries(steps, old or [], new or [])
    elif old or new:
        yield Difference(steps, old or None, new or None)


def _entries(steps: tuple[str, ...], old: list[Any], new: list[Any]) -> Iterator[Difference]:
    """An entry put in or taken out is no change to those that follow. One that moves is taken out, and put in."""
    origins = matched(steps[-1] if steps else "", old, new, corrections=False)
    matcher = SequenceMatcher[int | None](None, range(len(old)), origins, autojunk=False)
    for _, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        for was, now in zip_longest(range(old_start, old_end), range(new_start, new_end)):
            before, after = None if was is None else old[was], None if now is None else new[now]
            name = _quarter(after or before) or (was if now is None else now) + 1
            yield from _differences((*steps, f"[{name}]"), before, after)


def _quarter(entry: Any) -> Any:
    return entry.get("trimestre") if isinstance(entry, dict) else None
