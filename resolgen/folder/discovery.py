"""Finds the case files under the paths that the user named."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from resolgen.codes import Caution, Fault
from resolgen.files import real_path
from resolgen.findings import Finding
from resolgen.folder.common import COMMON_NAMES
from resolgen.folder.own_templates import FOLDER as TEMPLATES

SUFFIXES = (".yaml", ".yml")
APPROVED = "_aprobadas"
"""Holds the records of what was approved. Their copies of the cases are no cases."""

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
    return (path for path, is_case in _walk(folder) if is_case)


def cases_directly_in(folder: Path) -> list[Path]:
    with suppress(OSError):
        return [path for path in sorted(folder.iterdir()) if is_case_name(path.name) and path.is_file()]
    return []


def skipped_in(folder: Path) -> list[Path]:
    """The subfolders left out by a reader that stays inside `folder`, and so follows no Windows junction either."""
    return [path for path, is_case in _walk(folder, _is_link_or_junction) if not is_case]


def why_skipped(path: Path) -> Finding | None:
    """For a folder that cannot be listed, or a link to one. None for anything else."""
    is_folder = os.path.isdir(path)
    if _is_link_or_junction(path) and (is_folder or not (os.path.exists(path) or is_case_name(path.name))):
        message = "Esta carpeta es un enlace: sus casos no se han leído, ni entran en los totales."
        return Finding(Caution.SKIPPED_FOLDER, message, "Si deben entrar, cópielos aquí en lugar del enlace.", path)
    try:
        if is_folder or not (os.path.exists(path) or is_case_name(path.name) or os.access(path.parent, os.X_OK)):
            os.scandir(path).close()
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError:
        message = "No se puede abrir esta carpeta: sus casos no se han leído, ni entran en los totales."
        return Finding(Fault.UNREADABLE, message, "Compruebe que tiene permiso para abrirla.", path)
    return None


def _is_link_or_junction(path: Path) -> bool:
    return os.path.islink(path) or getattr(os.path, "isjunction", lambda _: False)(path)


def _walk(folder: Path, is_link: Callable[[Path], bool] = os.path.islink) -> Iterator[tuple[Path, bool]]:
    """Each case, with True, and each subfolder that is left out, with False."""
    unlisted: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=unlisted.append):
        folders[:] = sorted(name for name in folders if not name.startswith(".") and name != APPROVED)
        yield from ((Path(parent, name), True) for name in sorted(names) if is_case_name(name))
        if TEMPLATES in Path(parent).relative_to(folder).parts:
            continue  # Its links are reported with the templates.
        # A link whose target is missing, as an unplugged drive is, comes among the names.
        others = (Path(parent, name) for name in [*folders, *sorted(names)] if not name.startswith((".", "~")))
        yield from ((path, False) for path in others if is_link(path) and _leads_away(path, folder))
    yield from ((Path(error.filename), False) for error in unlisted if Path(error.filename) != folder)


def _leads_away(path: Path, root: Path) -> bool:
    """Whether a link is to a folder that the walk does not reach by its own name."""
    if os.path.isfile(path) or (is_case_name(path.name) and not os.path.isdir(path)):
        return False
    target, root = real_path(path), real_path(root)
    return not target.is_relative_to(root) or any(part.startswith(".") for part in target.relative_to(root).parts)


def find_cases(paths: Iterable[Path]) -> dict[Path, Path]:
    """Each case file, once, with its path relative to the folder that was named.

    A folder without cases stands for itself, as does a subfolder that is left out; examining them reports it.
    """
    named = [each for path in paths for each in _expanded(path)]
    real_names = {real_path(path) for path in named}
    found: dict[Path, tuple[Path, Path]] = {}
    for path in named:
        listed = list(_walk(path))
        for each, is_case in listed:
            if is_case or real_path(each) not in real_names:
                found.setdefault(real_path(each), (each, each.relative_to(path)))
        if not listed:
            # A link that the user names is followed, so what is wrong is wrong with its target.
            is_followed = _is_link_or_junction(path) and not os.path.isfile(path)
            itself = real_path(path) if is_followed else path
            found.setdefault(real_path(path), (itself, Path(path.name or "-")))
    # A wildcard brings the common file along with the cases.
    return {case: relative for case, relative in found.values() if case.name not in COMMON_NAMES or len(found) == 1}


def _expanded(path: Path) -> list[Path]:
    """Windows leaves wildcards for the program to expand."""
    matches = sorted(path.parent.glob(path.name)) if "*" in path.name and "**" not in path.name else []
    return matches or [path]
