"""Where each key of a case was written."""

from dataclasses import dataclass, field
from pathlib import Path

from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, KeyPath


@dataclass(frozen=True)
class Origin:
    path: Path
    digest: str = ""
    """Changes when the case file or its folder's common file does."""
    places: dict[KeyPath, tuple[Path, int]] = field(default_factory=dict)

    def finding(self, code: Fault | Caution, key: KeyPath, message: str, remedy: str, **facts: object) -> Finding:
        """A finding at the line of `key` or, when it is not written, of the nearest key above it."""
        above = (key[:length] for length in range(len(key), -1, -1))
        file, line = next((self.places[path] for path in above if path in self.places), (self.path, 1))
        return Finding(code, message, remedy, file, line, key, facts=facts)
