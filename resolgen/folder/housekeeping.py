"""Copying, renaming and deleting cases, and bringing back what their history holds."""

import os
from contextlib import suppress
from pathlib import Path

from resolgen.case.source import MAX_MEGABYTES
from resolgen.changes.editing import REMOVE, edit
from resolgen.codes import Fault
from resolgen.files import read_bytes, unwritable
from resolgen.findings import ResolgenError, refusal
from resolgen.folder import history
from resolgen.folder.discovery import is_case_name
from resolgen.folder.proposal import Proposal


def copy(path: Path, target: Path) -> None:
    """Acceptances stay behind: nobody has reviewed the copy."""
    content = read_bytes(path, MAX_MEGABYTES)
    with suppress(ResolgenError):
        content = edit(content, {"revisiones": REMOVE}, path)
    Proposal(target, None, content).apply()


def rename(path: Path, target: Path) -> None:
    """The history goes along."""
    with history.locked(path.parent):
        # On Windows, a name that differs only in its capitals is the file's own.
        if os.path.lexists(target) and not (target.exists() and target.samefile(path)):
            raise refusal(Fault.EXISTS, "Ya hay un caso con ese nombre.", "Elija otro.", target)
        if target.name.casefold() != path.name.casefold() and history.versions(target):
            raise refusal(Fault.EXISTS, "Ese nombre es el de un caso eliminado.", "Elija otro.", target)
        try:
            target.parent.mkdir(exist_ok=True)
            path.rename(target)
            history.follow(path, target)
        except OSError as error:
            raise unwritable(path, error, target) from None


def delete(path: Path) -> None:
    with history.locked(path.parent):
        history.keep(path, read_bytes(path, MAX_MEGABYTES))
        try:
            path.unlink()
        except OSError as error:
            raise unwritable(path, error) from None


def deleted_in(folder: Path) -> list[Path]:
    """The cases, here and in the subfolders, of which only the history is left."""
    found = []
    for parent, folders, _ in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        paths = (Path(parent, each.name) for each in sorted(Path(parent, history.FOLDER).glob("*")))
        found += [path for path in paths if is_case_name(path.name) and not path.exists() and history.versions(path)]
    return found


def restoring(path: Path, version: Path) -> Proposal:
    """What it replaces goes to the history in its turn."""
    current = read_bytes(path, MAX_MEGABYTES) if path.exists() else None
    return Proposal(path, current, read_bytes(version, MAX_MEGABYTES), restores=True)
