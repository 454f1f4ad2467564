"""Remembers what was written to an output folder, and from what, so that a rerun does only what changed."""

import hashlib
import json
import os
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from functools import cache
from itertools import product
from pathlib import Path

from pydantic import TypeAdapter

from resolgen import writers
from resolgen.batch.job import Options, Output
from resolgen.case import Case
from resolgen.document import Templates
from resolgen.files import patiently, real_path, write_atomically
from resolgen.findings import ResolgenError
from resolgen.folder.succession import plant_of
from resolgen.version import __version__

NAME = ".resolgen.json"
JOURNAL_NAME = ".resolgen.journal"

_APPROVED = "aprobado "

PACKAGE = Path(__file__).parents[1]


@dataclass(frozen=True)
class Entry:
    """Whose a file is, and what it was made from.

    An empty field is not known: the first release wrote only the first five, and the summary has no case.
    """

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
    def is_approved(self) -> bool:
        return self.inputs.startswith(_APPROVED)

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


_ENTRIES = TypeAdapter(dict[str, Entry])


class Ledger:
    """Each entry goes to a journal before its file is written, so a run may die at any point and lose none.

    A lost or damaged ledger destroys nothing: everything is rendered again, and what differs counts as edited.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.entries: dict[str, Entry] = {}
        self.changed = False
        with suppress(OSError, ValueError):
            self.entries = _parse(patiently((folder / NAME).read_bytes))
        with suppress(OSError):
            for line in patiently((folder / JOURNAL_NAME).read_bytes).splitlines():
                self._replay(line)

    def entry(self, name: Path) -> Entry:
        return self.entries.get(self._key(name), Entry())

    def is_as_written(self, name: Path) -> bool:
        return self._holds(name, self.entry(name))

    def confirm(self, name: Path, wanted: Entry) -> bool:
        """Whether the file is the one wanted. If so, its entry follows the case to wherever that now is."""
        known = self.entry(name)
        if known.inputs != wanted.inputs or not self.is_as_written(name):
            return False
        self._set(name, replace(wanted, content=known.content, stage=known.stage, wording=known.wording))
        return True

    def write(self, name: Path, content: bytes, entry: Entry, old_to: Path | None = None) -> None:
        entry = replace(entry, content=digest(content))
        # If the folder takes no journal it will take no file either, and that failure is the one to report.
        with suppress(OSError), (self.folder / JOURNAL_NAME).open("ab") as journal:
            journal.write(b"\n" + json.dumps({name.as_posix(): asdict(entry)}).encode())
        write_atomically(self.folder / name, content, old_to=old_to)
        self._set(name, entry)

    def close(self) -> None:
        """If the ledger cannot be saved, the journal stays, and serves the next run as well."""
        with suppress(ResolgenError, OSError):
            if self.changed:
                entries = {name: asdict(entry) for name, entry in self.entries.items()}
                write_atomically(self.folder / NAME, json.dumps(entries, indent=1, sort_keys=True).encode())
            (self.folder / JOURNAL_NAME).unlink()

    def _replay(self, line: bytes) -> None:
        with suppress(ValueError):
            for name, entry in _parse(line).items():
                if self._holds(Path(name), entry):
                    self._set(Path(name), entry)

    def _holds(self, name: Path, entry: Entry) -> bool:
        with suppress(OSError):
            return entry.content == digest(patiently((self.folder / name).read_bytes))
        return False

    def _set(self, name: Path, entry: Entry) -> None:
        self.changed |= entry != self.entry(name)
        self.entries.pop(self._key(name), None)
        self.entries[name.as_posix()] = entry

    def _key(self, name: Path) -> str:
        """On Windows and macOS, a name that differs only in its capitals is the same file."""
        key = name.as_posix()
        if key not in self.entries and os.path.isfile(self.folder / name):
            for other in (each for each in self.entries if each.casefold() == key.casefold()):
                with suppress(OSError):
                    if (self.folder / other).samefile(self.folder / name):
                        return other
        return key


def _parse(content: bytes) -> dict[str, Entry]:
    # pydantic's own JSON reader refuses a file name that is not valid Unicode.
    return _ENTRIES.validate_python(json.loads(content))


def entry_of(case: Case, folder: Path) -> Entry:
    """Whose a file written to `folder` would be."""
    source = str(real_path(case.origin.path))
    home = folder_identity(Path(source).parent)
    with suppress(ValueError):
        source = os.path.relpath(source, real_path(folder))
    installation = digest(repr(plant_of(case)).encode())
    subject = f"{case.expediente} {case.temporada}"
    return Entry(source, subject, case.origin.digest, installation=installation, folder=home)


def folder_identity(folder: Path) -> str:
    with suppress(OSError):
        return str(folder.stat().st_ino or "")
    return ""


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def entry_for(output: Output, case: Case, options: Options, folder: Path) -> Entry:
    """All but the content."""
    engine = (options.engine or "weasyprint") if output.format == "pdf" else None
    inputs = _inputs_digest(case, options.templates.of(case.origin.path), options.final, engine)
    return replace(entry_of(case, folder), inputs=inputs, stage="final" if options.final else "draft")


def entry_for_approved(content: bytes, case: Case, folder: Path) -> Entry:
    return replace(entry_of(case, folder), inputs=_APPROVED + digest(content), stage="final")


def is_made_from(known: Entry, case: Case, templates: Templates) -> bool:
    """By this very program, as a draft or as a final text, with any engine."""
    ways = product((False, True), (None, *writers.ENGINES))
    return any(known.inputs == _inputs_digest(case, templates, *way) for way in ways)


def _inputs_digest(case: Case, templates: Templates, final: bool, engine: str | None) -> str:
    return digest(repr((case.origin.digest, templates.digest, program_digest(), final, engine)).encode())


@cache
def program_digest() -> str:
    """The version, the law data, and the code too: an install from git may change it under the same version."""
    files = sorted([*PACKAGE.rglob("*.py"), *PACKAGE.glob("law/*.yaml")])
    return digest(b"".join([__version__.encode(), *(path.read_bytes() for path in files)]))
