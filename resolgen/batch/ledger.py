"""Remembers what was written to an output folder, and from what, so that a rerun does only what changed."""

import hashlib
import json
import os
from contextlib import suppress
from functools import cache
from pathlib import Path

from pydantic import TypeAdapter

from resolgen.batch.job import Options, Output
from resolgen.case import Case
from resolgen.files import write_atomically
from resolgen.version import __version__

NAME = ".resolgen.json"

_ENTRIES = TypeAdapter(dict[str, dict[str, str]])
_PACKAGE = Path(__file__).parents[1]


class Ledger:
    """A lost or damaged ledger only means that everything is rendered again."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.entries: dict[str, dict[str, str]] = {}
        self.changed = False
        with suppress(OSError, ValueError):
            self.entries = _ENTRIES.validate_json((folder / NAME).read_bytes())

    def is_current(self, output: Output, case: Case, options: Options) -> bool:
        made_from = (self._entry(output).get("source"), self._entry(output).get("inputs"))
        return made_from == (self._source(case), _inputs(output, case, options)) and self.is_as_written(output)

    def is_as_written(self, output: Output) -> bool:
        with suppress(OSError):
            return self._entry(output).get("content") == _digest((self.folder / output.name).read_bytes())
        return False

    def is_from_older_version_of(self, output: Output, case: Case) -> bool:
        return self._entry(output).get("case", case.origin.digest) != case.origin.digest

    def other_owner(self, output: Output, case: Case) -> Path | None:
        """The file of another expediente, rendered earlier under the same name."""
        entry = self._entry(output)
        if entry.get("source", self._source(case)) == self._source(case) or entry.get("subject") == _subject(case):
            return None
        owner = self.folder / entry["source"]
        return owner.resolve() if owner.is_file() and (self.folder / output.name).is_file() else None

    def orphans(self) -> list[Path]:
        """Files whose case has been renamed or deleted."""
        gone = (name for name, entry in self.entries.items() if not (self.folder / entry.get("source", "")).exists())
        return [self.folder / name for name in gone if (self.folder / name).is_file()]

    def record(self, output: Output, case: Case, options: Options, content: bytes) -> None:
        self.entries[output.name.as_posix()] = {
            "source": self._source(case),
            "subject": _subject(case),
            "case": case.origin.digest,
            "inputs": _inputs(output, case, options),
            "content": _digest(content),
        }
        self.changed = True

    def save(self) -> None:
        if self.changed:
            write_atomically(self.folder / NAME, json.dumps(self.entries, indent=1, sort_keys=True).encode())

    def _entry(self, output: Output) -> dict[str, str]:
        return self.entries.get(output.name.as_posix(), {})

    def _source(self, case: Case) -> str:
        """Relative where it can be, so that the cases and their output can be moved together."""
        path = os.path.realpath(case.origin.path)
        with suppress(ValueError):
            return os.path.relpath(path, os.path.realpath(self.folder))
        return path


def _subject(case: Case) -> str:
    return f"{case.expediente} {case.temporada}"


def _inputs(output: Output, case: Case, options: Options) -> str:
    engine = (options.engine or "weasyprint") if output.format == "pdf" else None
    return _digest(
        repr((case.origin.digest, options.templates.digest, program_digest(), options.final, engine)).encode()
    )


@cache
def program_digest() -> str:
    """The version, the law data, and the code too: an install from git may change it under the same version."""
    files = sorted([*_PACKAGE.rglob("*.py"), *_PACKAGE.glob("law/*.yaml")])
    return _digest(b"".join([__version__.encode(), *(path.read_bytes() for path in files)]))


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
