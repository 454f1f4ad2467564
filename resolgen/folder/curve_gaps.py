"""The readings that a case's curves lacked when they were last imported, noted beside its history."""

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from pydantic import TypeAdapter

from resolgen.folder import history

NOTE = "huecos.json"

Gaps = dict[str, list[str]]
"""In words, by the first day of the settlement that they fall in."""

_BY_CUPS = TypeAdapter(dict[str, Gaps])


def noted(case: Path, cups: str) -> Gaps:
    """Those of another supply point say nothing of this one."""
    with suppress(OSError, ValueError):
        return _BY_CUPS.validate_json(history.beside(case, NOTE).read_bytes()).get(cups, {})
    return {}


def note_of(cups: str, gaps: Mapping[str, list[str]]) -> bytes | None:
    left = {start: each for start, each in gaps.items() if each}
    return json.dumps({cups: left}, indent=1).encode() if left else None
