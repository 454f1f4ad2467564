"""Answers a run in which nothing has changed with what the last one found, without loading the program again.

The checks depend on nothing but the files, so the same bytes give the same findings. Those may quote confidential
figures, and so are kept in the account's own cache, not in the output folder.
"""

import hashlib
import json
import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, Literal

from resolgen import cache
from resolgen.files import write_atomically
from resolgen.findings import ResolgenError

Watch = tuple[Literal["file", "names", "cases", "tree"], str]
"""A file's bytes; a folder's names; a tree's folders and YAML files; or all the files of a tree."""

_MOST_KEPT = 20


def state_of(watched: Iterable[Watch]) -> str:
    state = hashlib.sha256()
    for kind, place in watched:
        for name, is_read in _entries(kind, Path(place)):
            state.update(os.fsencode(name) + b"\0" + (_digest(name) if is_read else b""))
    return state.hexdigest()


def recall(call: str) -> Any:
    """What was remembered for this call, if all that it watched is as it was; otherwise None."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        memo = json.loads(_file(call).read_bytes())
        if all(state_of(watched) == state for watched, state in memo["states"]):
            return memo["answer"]
    return None


def remember(call: str, states: list[tuple[list[Watch], str]], answer: Any) -> None:
    with suppress(OSError, ResolgenError):
        file = _file(call)
        file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        write_atomically(file, json.dumps({"states": states, "answer": answer}).encode())
        for old in sorted(file.parent.glob("*.json"), key=os.path.getmtime)[:-_MOST_KEPT]:
            old.unlink()


def _file(call: str) -> Path:
    # Two installs on one account must not answer for each other.
    name = cache.file_name(repr((__file__, Path.cwd(), call)))
    return cache.folder() / "reruns" / f"{name}.json"


def _entries(kind: str, place: Path) -> Iterator[tuple[Path, bool]]:
    """Each name that counts, and whether its content does."""
    if kind == "file":
        yield place, True
        return
    for parent, folders, names in os.walk(place):
        if kind == "names":
            yield from ((Path(parent, name), False) for name in sorted(names))
            return
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__pycache__")))
        yield from ((Path(parent, name), False) for name in folders)
        yield from ((Path(parent, name), True) for name in sorted(names) if kind == "tree" or ".y" in name.lower())


def _digest(file: Path) -> bytes:
    try:
        return hashlib.sha256(file.read_bytes()).digest()
    except OSError:
        return b"unreadable"
