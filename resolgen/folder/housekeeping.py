"""Copying, renaming and deleting cases, and bringing back what their history holds."""

import os
from contextlib import suppress
from pathlib import Path

from resolgen.case.loader import read_keys
from resolgen.case.source import MAX_MEGABYTES
from resolgen.changes.building import Builder
from resolgen.changes.editing import REMOVE, edit
from resolgen.codes import Fault
from resolgen.files import read_bytes, unwritable
from resolgen.findings import ResolgenError, refusal
from resolgen.folder import approved_records, history
from resolgen.folder.common import read_case
from resolgen.folder.discovery import APPROVED, is_case_name
from resolgen.folder.proposal import Proposal


def copy(path: Path, target: Path) -> None:
    """Acceptances and approvals stay behind: nobody has reviewed the copy."""
    content = read_bytes(path, MAX_MEGABYTES)
    with suppress(ResolgenError):
        content = edit(content, dict.fromkeys(("revisiones", "aprobaciones", "rectificaciones"), REMOVE), path)
    Proposal(target, None, content).apply()


def rename(path: Path, target: Path) -> None:
    """The history goes along and, to another folder, so do the records of its approval."""
    with history.locked(path.parent):
        # On Windows, a name that differs only in its capitals is the file's own.
        if os.path.lexists(target) and not (target.exists() and target.samefile(path)):
            raise refusal(Fault.EXISTS, "Ya hay un caso con ese nombre.", "Elija otro.", target)
        if target.name.casefold() != path.name.casefold() and history.versions(target):
            raise refusal(Fault.EXISTS, "Ese nombre es el de un caso eliminado.", "Elija otro.", target)
        try:
            target.parent.mkdir(exist_ok=True)
            for record in filter(os.path.isdir, records_of(path) if target.parent != path.parent else ()):
                os.renames(record, target.parent / APPROVED / record.name)
            path.rename(target)
            history.follow(path, target)
        except OSError as error:
            raise unwritable(path, error, target) from None


def records_of(path: Path) -> list[Path]:
    reading = None
    with suppress(ResolgenError):
        reading = read_case(path)
    return [place for place, _ in approved_records.places_of(path, reading)] if is_case_name(path.name) else []


def delete(path: Path) -> None:
    if records_of(path):
        raise refusal(Fault.EXISTS, "Un caso aprobado no se elimina.", "Si fue un error, retire su aprobación.", path)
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
    content = read_bytes(version, MAX_MEGABYTES)
    # Going back to a version neither takes an approval back nor gives one again.
    with suppress(ResolgenError):
        then, now = (read_keys(each, path).data.get("aprobaciones") for each in (content, current or content))
        if then != now:
            content = edit(content, {"aprobaciones": Builder().change("aprobaciones", then, now or REMOVE)}, path)
    return Proposal(path, current, content, restores=True)
