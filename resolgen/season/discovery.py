"""Finds the case files under the paths that the user named, and examines them together."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from resolgen.case import COMMON_NAMES
from resolgen.codes import Fault
from resolgen.findings import Finding
from resolgen.review import Examination, examine_file, with_repeats

SUFFIXES = (".yaml", ".yml")

_ERRATA = tuple(f".errata{suffix}" for suffix in SUFFIXES)
_FROM_NOTEPAD = tuple(f"{suffix}.txt" for suffix in SUFFIXES)


def is_case_name(name: str) -> bool:
    """Not the common file, an errata file, nor an editor's hidden or temporary copy."""
    lower = name.lower()
    is_other = name in COMMON_NAMES or lower.endswith(_ERRATA) or name.startswith((".", "~"))
    return lower.endswith(SUFFIXES + _FROM_NOTEPAD) and not is_other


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


def examine_all(paths: Iterable[Path], *, final: bool = False) -> list[Examination]:
    return with_repeats([_examine(path, final) for path in paths])


def _examine(path: Path, final: bool) -> Examination:
    if path.is_dir():
        problem = "La carpeta no tiene ningún caso.", "Los casos son archivos .yaml; «resolgen new» crea uno."
    elif path.name in COMMON_NAMES:
        problem = "Este archivo da valores comunes, y no es un caso.", "Indique un caso o su carpeta."
    elif f"_{path.name}" in COMMON_NAMES:
        problem = "El archivo de valores comunes lleva un guion bajo delante.", "Llámelo «_comun.yaml»."
    elif path.name.lower().endswith(_FROM_NOTEPAD):
        problem = "El nombre termina en «.txt», que añade el Bloc de notas.", "Quite esa terminación."
    else:
        return examine_file(path, final=final)
    return Examination(path, (Finding(Fault.UNREADABLE, *problem, path),))
