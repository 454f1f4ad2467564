"""The served folder. Every path that a request names is resolved here, and none may lead out of it."""

import hashlib
import os
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from threading import Lock

from flask import abort, current_app, request, url_for

from resolgen.case.source import MAX_MEGABYTES
from resolgen.codes import Fault
from resolgen.document import TemplateChoice, Templates
from resolgen.files import read_bytes
from resolgen.findings import refusal
from resolgen.folder import COMMON_NAMES, common_file, history
from resolgen.folder.discovery import cases_in, is_case_name, with_case_suffix
from resolgen.full_review import completed
from resolgen.review import Examination, examine_all, examine_file
from resolgen.spanish.text import quoted

_FORBIDDEN_IN_NAMES = set('<>:"\\|?*') | set(map(chr, range(32)))
# Windows takes these for devices, with any extension, and drops a final point. A folder may be copied to it later.
_NOT_ON_WINDOWS = re.compile(r"(CON|CONIN\$|CONOUT\$|PRN|AUX|NUL|(COM|LPT)[0-9¹²³]) *(\..*)?|.*\.", re.IGNORECASE)
# Typed as a file's name, its slashes would make three subfolders.
EXPEDIENTE = re.compile(r"LIQ[/-]DE[/-](\d+)[/-](\d+)", re.IGNORECASE)
_REMEMBERED = 200


@dataclass(frozen=True)
class Snapshot:
    """A file, and its folder's common values, at one moment."""

    own: bytes
    common: bytes

    @property
    def revision(self) -> str:
        return hashlib.sha256(repr((self.own, self.common)).encode()).hexdigest()


@dataclass
class Folder:
    root: Path
    named_templates: Path | None
    _shown: dict[str, Snapshot] = field(default_factory=dict)
    moved: dict[Path, Path] = field(default_factory=dict)
    """Where each case that was renamed has gone, for a page that still has it open."""
    _remembering: Lock = field(default_factory=Lock)

    def cases(self) -> list[Path]:
        # Only a link can lead anywhere but where its neighbours do.
        holds = cache(self._holds)
        return [path for path in cases_in(self.root) if holds(path if path.is_symlink() else path.with_name("-"))]

    def templates_of(self, case: Path) -> Templates:
        """Read afresh, so that a change shows without a restart."""
        return TemplateChoice(self.named_templates).of(case)

    def name(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def address_of(self, place: Path) -> str:
        """Of the list of that folder's cases."""
        return url_for("overview.index", carpeta=self.name(place))

    def place(self, name: str) -> Path:
        return self.root if name == "." else self.inside(name)

    def shorten(self, text: str) -> str:
        return text.replace(f"{self.root}{os.sep}", "")

    def inside(self, name: str) -> Path:
        """A file or subfolder, which need not exist yet."""
        parts = [part.strip() for part in name.split("/") if part.strip()]
        path = self.root.joinpath(*parts)
        odd = any(part.startswith(".") or len(part) > 120 or _FORBIDDEN_IN_NAMES & set(part) for part in parts)
        if odd or not self._holds(path):
            raise refusal(
                Fault.UNREADABLE, "Ese nombre no sirve dentro de la carpeta.", "Use letras, cifras y guiones."
            )
        for depth, part in enumerate(parts):
            if _NOT_ON_WINDOWS.fullmatch(part) and not _is_in_use(self.root.joinpath(*parts[:depth]), part):
                reason = "termina en punto" if part.endswith(".") else "lo reserva para un dispositivo"
                raise refusal(Fault.VALUE, f"Windows no admite el nombre {quoted(part)}: {reason}.", "Elija otro.")
        return path

    def new_case_path(self, typed: str, within: Path | None = None) -> Path:
        name = with_case_suffix(EXPEDIENTE.sub(r"LIQ-DE-\1-\2", typed.strip()))
        path = self.inside(f"{self.name(within)}/{name}" if within and within != self.root else name)
        if not is_case_name(path.name) or (within and path.parent != within):
            raise refusal(Fault.VALUE, "Ese nombre no sirve para un caso.", "Use letras, cifras y guiones.")
        return path

    def common_path(self, place: Path) -> Path:
        """It need not exist yet."""
        return next((place / name for name in COMMON_NAMES if (place / name).exists()), place / COMMON_NAMES[0])

    def case_path(self, name: str) -> Path:
        """An existing case, or a folder's common file."""
        path = self.inside(name)
        for _ in range(len(self.moved)):
            path = path if path.exists() else self.moved.get(path, path)
        if not (path.parent.is_dir() if path.name in COMMON_NAMES else is_case_name(path.name) and path.is_file()):
            abort(404)
        return path

    def read(self, path: Path) -> bytes:
        return b"" if path.name in COMMON_NAMES and not path.exists() else read_bytes(path, MAX_MEGABYTES)

    def snapshot(self, path: Path) -> Snapshot:
        common = None if path.name in COMMON_NAMES else common_file(path.parent)
        return Snapshot(self.read(path), self.read(common) if common else b"")

    def remember(self, snapshot: Snapshot) -> str:
        """Gives the revision by which a page says which version it shows."""
        with self._remembering:
            self._shown.pop(snapshot.revision, None)
            self._shown[snapshot.revision] = snapshot
            while len(self._shown) > _REMEMBERED:
                del self._shown[next(iter(self._shown))]
        return snapshot.revision

    def recall(self, revision: str, current: Snapshot) -> Snapshot:
        snapshot = current if revision == current.revision else self._shown.get(revision)
        if snapshot is None:
            message = "El caso ha cambiado en el disco, y resolgen se ha reiniciado desde que abrió esta página."
            raise refusal(Fault.CHANGED_MEANWHILE, message, "Ábralo en otra pestaña y pase allí sus cambios.")
        self.remember(snapshot)
        return snapshot

    def versions(self, path: Path) -> list[Path]:
        return [each for each in history.versions(path) if self._holds(each)]

    def examine(self, path: Path, content: bytes | None = None, *, final: bool = False) -> Examination:
        return completed([examine_file(path, content, final=final)], self.named_templates, final=final)[0]

    def examine_all(self, *, verify: bool = False) -> list[Examination]:
        """With the warnings that cases give one another."""
        return completed(examine_all(self.cases()), self.named_templates, verify=verify)

    def require_unlocked(self, path: Path) -> None:
        if path.name not in COMMON_NAMES and "desbloqueado" not in request.form and examine_file(path).stands_approved:
            raise refusal(Fault.NOT_READY, "El caso está aprobado.", "Para cambiarlo, pulse antes «Desbloquear».")

    def _holds(self, path: Path) -> bool:
        """Links may not lead outside either, nor may the common file that would be read with the path."""
        commons = [
            place / name for place in (path, path.parent) if place.is_relative_to(self.root) for name in COMMON_NAMES
        ]
        linked = [path, *(common for common in commons if os.path.islink(common))]  # noqa: PTH114
        return all(Path(os.path.realpath(each)).is_relative_to(self.root) for each in linked)


def _is_in_use(place: Path, name: str) -> bool:
    """By a file or a deleted case. From the listing, since Windows says that «NUL» exists in every folder."""
    return any(each.name == name for listed in (place, place / history.FOLDER) for each in listed.glob("*"))


def served() -> Folder:
    folder: Folder = current_app.extensions["folder"]
    return folder
