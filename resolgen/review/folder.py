"""Examines many cases together."""

import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from resolgen.codes import Fault
from resolgen.files import real_path
from resolgen.findings import Finding
from resolgen.folder import COMMON_NAMES
from resolgen.folder.discovery import FROM_NOTEPAD, is_case_name, why_skipped
from resolgen.phrases import Phrase
from resolgen.review.examination import Examination, examine_file
from resolgen.review.neighbours import days_settled_twice, disagreements, repeats


def examine_all(paths: Iterable[Path], *, final: bool = False) -> list[Examination]:
    return _compared([_examine(path, final) for path in paths])


def examine_among_neighbours(paths: Iterable[Path], *, final: bool = False) -> list[Examination]:
    """With the warnings that the other cases of their directories give them."""
    asked = [_examine(path, final) for path in paths]
    known = {real_path(each.path) for each in asked}
    # A case that is a link is among the cases beside its target too.
    files = [each.path for each in asked if each.case]
    files += [real_path(path) for path in files if os.path.islink(path)]
    others = []
    for folder in {real_path(path.parent): path.parent for path in files}.values():
        for path in sorted(folder.glob("*")):
            if is_case_name(path.name) and real_path(path) not in known:
                known.add(real_path(path))
                others.append(_examine(path, final=False))
    return _compared([*asked, *others])[: len(asked)]


def _examine(path: Path, final: bool) -> Examination:
    if skipped := why_skipped(path):
        return Examination(path, (skipped,))
    problem: tuple[str, str]
    if os.path.isdir(path):
        problem = "La carpeta no tiene ningún caso.", Phrase("Los casos son archivos .yaml; {NEW_CASE} crea uno.")
    elif path.name in COMMON_NAMES:
        problem = "Este archivo da valores comunes, y no es un caso.", "Indique un caso o su carpeta."
    elif f"_{path.name}" in COMMON_NAMES:
        problem = "El archivo de valores comunes lleva un guion bajo delante.", "Llámelo «_comun.yaml»."
    elif path.name.lower().endswith(FROM_NOTEPAD):
        problem = "El nombre termina en «.txt», que añade el Bloc de notas.", "Quite esa terminación."
    else:
        return examine_file(path, final=final)
    return Examination(path, (Finding(Fault.UNREADABLE, *problem, path),))


def _compared(examinations: Sequence[Examination]) -> list[Examination]:
    """The same examinations, each with the warnings that the others give it."""
    # In one order however they were named, since a warning cites the first other case and is accepted for it.
    ordered = sorted(examinations, key=lambda each: os.path.abspath(each.path))  # noqa: PTH100
    cases = [each.case for each in ordered if each.case]
    settled = [(each.case, each.settlement) for each in ordered if each.case and each.settlement]
    warnings = defaultdict(list)
    for case, finding in (*repeats(cases), *days_settled_twice(settled), *disagreements(cases)):
        warnings[case.origin.path].append(finding)
    return [each.adding(warnings[each.path]) if each.path in warnings else each for each in examinations]
