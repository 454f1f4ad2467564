"""What the ledger knows of one file: whose it is, and what it was made from."""

import hashlib
import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from resolgen.case import Case
from resolgen.files import real_path
from resolgen.review.folder import installation_key


@dataclass(frozen=True)
class Entry:
    """An empty field is not known: the first release wrote only the first five, and the summary has no case."""

    source: str = ""
    """The case file. Relative where it can be, so that the cases and their output can be moved together."""
    subject: str = ""
    """The expediente, or «None», and the season."""
    case: str = ""
    inputs: str = ""
    content: str = ""
    installation: str = ""
    folder: str = ""
    """Tells the case's folder from another that later takes its name."""
    stage: str = ""
    """«draft» or «final»."""
    wording: str = ""
    """Of an annex or a final text in Word, a digest of what it says: one that was only saved again still has it."""

    @property
    def expediente(self) -> str | None:
        number = self.subject.partition(" ")[0]
        return None if number in ("", "None") else number

    @property
    def season(self) -> str:
        return self.subject.partition(" ")[2]

    def has_subject_of(self, other: "Entry") -> bool:
        """The same season and expediente or, where one has no number, the same installation."""
        if self.expediente and other.expediente:
            return self.subject == other.subject
        return self.season == other.season and self.installation in ("", other.installation)

    def is_corrected_by(self, later: "Entry") -> bool:
        """Whether `later`, with another subject, is this very case with a slip mended, and not one in its place."""
        if self.source != later.source or self.folder not in ("", later.folder):
            return False
        if self.expediente and self.expediente == later.expediente:
            return True
        return self.stage == "draft" and (self.season == later.season or self.expediente == later.expediente)


def entry_of(case: Case, folder: Path) -> Entry:
    """Whose a file written to `folder` would be."""
    source = str(real_path(case.origin.path))
    home = folder_identity(Path(source).parent)
    with suppress(ValueError):
        source = os.path.relpath(source, real_path(folder))
    installation = digest(repr(installation_key(case.proveedor.nombre, case.proveedor.instalacion)).encode())
    subject = f"{case.expediente} {case.temporada}"
    return Entry(source, subject, case.origin.digest, installation=installation, folder=home)


def folder_identity(folder: Path) -> str:
    with suppress(OSError):
        return str(folder.stat().st_ino or "")
    return ""


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
