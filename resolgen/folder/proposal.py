"""A proposed change to one file. Whatever changes a case shows and applies it through this."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from resolgen.case.source import MAX_MEGABYTES
from resolgen.changes.differences import Difference, between
from resolgen.codes import Fault
from resolgen.files import read_bytes, write_atomically, write_new
from resolgen.findings import ResolgenError, refusal
from resolgen.folder import history
from resolgen.folder.discovery import is_case_name


@dataclass(frozen=True)
class Proposal:
    path: Path
    before: bytes | None
    """None when the file does not exist yet."""
    after: bytes
    attachments: Mapping[str, bytes | None] = field(default_factory=dict, compare=False)
    """Notes to keep beside its history or, with None, to take away."""
    restores: bool = False
    """Whether a file that does not exist is one that was deleted, and not a new one of its name."""

    @cached_property
    def differences(self) -> list[Difference]:
        return between(self.before or b"", self.after, self.path)

    def apply(self) -> None:
        """Keeps the previous version. Refused if the file is no longer the one that the proposal was made from."""
        if self.before == self.after and not self.attachments:
            return
        with history.locked(self.path.parent):
            if self.before is None and not self.restores and is_case_name(self.path.name) and not self.path.exists():
                with suppress(OSError):
                    history.set_aside(self.path)
            for name, content in self.attachments.items():
                if content is None:
                    history.beside(self.path, name).unlink(missing_ok=True)
                else:
                    write_atomically(history.beside(self.path, name), content)
            if self.before == self.after:
                return
            if self.before is None:
                write_new(self.path, self.after)
            elif read_bytes(self.path, MAX_MEGABYTES) == self.before:
                history.keep(self.path, self.before)
                write_atomically(self.path, self.after)
            else:
                message = "El archivo ha cambiado mientras tanto, y no se sobrescribe."
                raise refusal(Fault.CHANGED_MEANWHILE, message, "Repita la operación.", self.path)

    def is_applied(self) -> bool:
        with suppress(ResolgenError):
            return read_bytes(self.path, MAX_MEGABYTES) == self.after
        return False
