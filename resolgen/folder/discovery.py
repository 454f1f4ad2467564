"""Finds the case files under the paths that the user named."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from resolgen.folder.common import COMMON_NAMES

SUFFIXES = (".yaml", ".yml")

_ERRATA = tuple(f".errata{suffix}" for suffix in SUFFIXES)
FROM_NOTEPAD = tuple(f"{suffix}.txt" for suffix in SUFFIXES)


def is_case_name(name: str) -> bool:
    """Not the common file, an errata file, nor an editor's hidden or temporary copy."""
    lower = name.lower()
    is_other = name in COMMON_NAMES or lower.endswith(_ERRATA) or name.startswith((".", "~"))
    return lower.endswith(SUFFIXES + FROM_NOTEPAD) and not is_other


def with_case_suffix(name: str) -> str:
    return name if name.lower().endswith(SUFFIXES) else name + SUFFIXES[0]


def cases_in(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        yield from (Path(parent, name) for name in sorted(names) if is_case_name(name))


def find_cases(paths: Iterable[Path]) -> dict[Path, Path]:
    """Each case file, once, with its path relative to the folder that was named.

    A folder without cases stands for itself, and is reported when it is examined.
    """
    found: dict[str, tuple[Path, Path]] = {}
    for path in (each for named in paths for each in _expanded(named)):
        cases = {case: case.relative_to(path) for case in cases_in(path)} or {path: Path(path.name or "-")}
        for case, relative in cases.items():
            found.setdefault(os.path.realpath(case), (case, relative))
    # A wildcard brings the common file along with the cases.
    return {case: relative for case, relative in found.values() if case.name not in COMMON_NAMES or len(found) == 1}


def _expanded(path: Path) -> list[Path]:
    """Windows leaves wildcards for the program to expand."""
    matches = sorted(path.parent.glob(path.name)) if "*" in path.name and "**" not in path.name else []
    return matches or [path]
