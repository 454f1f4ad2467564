"""Examines many cases together, and checks what two files should not share."""

import os
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from resolgen.case import Case
from resolgen.case.model import Provider
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding
from resolgen.folder import COMMON_NAMES
from resolgen.folder.discovery import FROM_NOTEPAD, is_case_name, why_skipped
from resolgen.review.examination import Examination, examine_file
from resolgen.review.neighbours import disagreements
from resolgen.spanish.text import fold, quoted


def examine_all(paths: Iterable[Path], *, final: bool = False) -> list[Examination]:
    return _with_repeats([_examine(path, final) for path in paths])


def examine_among_neighbours(paths: Iterable[Path]) -> list[Examination]:
    """With the warnings that the other cases of their directories give them."""
    asked = list(paths)
    beside = (
        each for folder in {path.parent for path in asked} for each in folder.glob("*") if is_case_name(each.name)
    )
    return examine_all(dict.fromkeys([*asked, *sorted(beside)]))[: len(asked)]


def _examine(path: Path, final: bool) -> Examination:
    if skipped := why_skipped(path):
        return Examination(path, (skipped,))
    if os.path.isdir(path):
        problem = "La carpeta no tiene ningún caso.", "Los casos son archivos .yaml; «resolgen new» crea uno."
    elif path.name in COMMON_NAMES:
        problem = "Este archivo da valores comunes, y no es un caso.", "Indique un caso o su carpeta."
    elif f"_{path.name}" in COMMON_NAMES:
        problem = "El archivo de valores comunes lleva un guion bajo delante.", "Llámelo «_comun.yaml»."
    elif path.name.lower().endswith(FROM_NOTEPAD):
        problem = "El nombre termina en «.txt», que añade el Bloc de notas.", "Quite esa terminación."
    else:
        return examine_file(path, final=final)
    return Examination(path, (Finding(Fault.UNREADABLE, *problem, path),))


def _with_repeats(examinations: Sequence[Examination]) -> list[Examination]:
    """The same examinations, each with a warning for what it shares with another."""
    cases = [each.case for each in examinations if each.case]
    repeats = defaultdict(list)
    for case, finding in (*_repeats(cases), *disagreements(cases)):
        repeats[case.origin.path].append(finding)
    return [each.adding(repeats[each.path]) if each.path in repeats else each for each in examinations]


def installation_key(name: str, installation: str) -> tuple[str, ...]:
    """Equal for two spellings of one plant that differ only in case, accents, spaces or punctuation."""
    return tuple(re.sub(r"\W", "", fold(text)) for text in (name, installation))


def _repeats(cases: list[Case]) -> Iterator[tuple[Case, Finding]]:
    for case, other in _sharing(cases, lambda case: case.expediente):
        message = f"{case.expediente} está también en {other.origin.path}."
        finding = case.finding(Caution.REPEATED_EXPEDIENTE, ("expediente",), message, "Corrija uno de los dos.")
        yield case, replace(finding, basis=other.origin.path.name)
    for case, other in _sharing(cases, lambda case: (_installation(case.proveedor), case.temporada.name)):
        message = (
            f"{quoted(case.proveedor.instalacion)} tiene otro caso de la temporada {case.temporada}, "
            f"{other.origin.path}."
        )
        key, remedy = ("proveedor", "instalacion"), "Compruebe que no se liquida dos veces."
        finding = case.finding(Caution.REPEATED_INSTALLATION, key, message, remedy)
        yield case, replace(finding, basis=other.origin.path.name)


def _installation(provider: Provider) -> tuple[str, ...]:
    return installation_key(provider.nombre, provider.instalacion)


def _sharing(cases: list[Case], trait: Callable[[Case], Hashable]) -> Iterator[tuple[Case, Case]]:
    """Each case that shares the trait, with one of the others."""
    groups = defaultdict(list)
    for case in cases:
        if value := trait(case):
            groups[value].append(case)
    for first, *others in groups.values():
        if others:
            yield first, others[0]
            yield from ((other, first) for other in others)
