"""The served folder. Every path that a request names is resolved here, and none may lead out of it."""

import hashlib
import os
from dataclasses import dataclass, field
from pathlib import Path
from threading import Lock

from flask import abort, current_app

from resolgen.case.source import MAX_MEGABYTES
from resolgen.codes import Fault
from resolgen.document import TemplateChoice, Templates
from resolgen.files import read_bytes
from resolgen.findings import Finding, refusal
from resolgen.folder import COMMON_NAMES, common_file
from resolgen.folder.discovery import cases_in, is_case_name
from resolgen.folder.proposal import Proposal

_FORBIDDEN_IN_NAMES = set('<>:"\\|?*') | set(map(chr, range(32)))


@dataclass
class Folder:
    root: Path
    named_templates: Path | None
    _saving: Lock = field(default_factory=Lock)

    def cases(self) -> list[Path]:
        return [path for path in cases_in(self.root) if self._holds(path)]

    def templates_of(self, case: Path) -> Templates:
        """Read afresh, so that a change shows without a restart."""
        return TemplateChoice(self.named_templates).of(case)

    def name(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def describe(self, finding: Finding) -> str:
        return self.shorten(str(finding))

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
        return path

    def case_path(self, name: str) -> Path:
        """An existing case, or a folder's common file."""
        path = self.inside(name)
        if not (path.parent.is_dir() if path.name in COMMON_NAMES else is_case_name(path.name) and path.is_file()):
            abort(404)
        return path

    def read(self, path: Path) -> bytes:
        return b"" if path.name in COMMON_NAMES and not path.exists() else read_bytes(path, MAX_MEGABYTES)

    def read_current(self, path: Path, revision: object) -> bytes:
        """The file, provided that it is still the one that the page was made from."""
        content = self.read(path)
        if revision != self.revision(path, content):
            raise refusal(
                Fault.CHANGED_MEANWHILE,
                "El archivo o su _comun.yaml ha cambiado en el disco desde que abrió esta página, y no se sobrescribe.",
                "Ábralo en otra pestaña y pase allí sus cambios.",
            )
        return content

    def revision(self, path: Path, content: bytes) -> str:
        common = None if path.name in COMMON_NAMES else common_file(path.parent)
        return hashlib.sha256(repr((content, common and self.read(common))).encode()).hexdigest()

    def save(self, path: Path, content: bytes, revision: object) -> str:
        """Gives the new revision."""
        with self._saving:
            if (before := self.read_current(path, revision)) != content:
                Proposal(path, before if path.exists() else None, content).apply()
            return self.revision(path, content)

    def _holds(self, path: Path) -> bool:
        """Links may not lead outside either, nor may the common file that would be read with the path."""
        commons = [
            place / name for place in (path, path.parent) if place.is_relative_to(self.root) for name in COMMON_NAMES
        ]
        linked = [path, *(common for common in commons if os.path.islink(common))]  # noqa: PTH114
        return all(Path(os.path.realpath(each)).is_relative_to(self.root) for each in linked)


def served() -> Folder:
    folder: Folder = current_app.extensions["folder"]
    return folder
