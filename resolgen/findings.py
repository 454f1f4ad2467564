"""What resolgen tells its user about a file, and the one exception that carries it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from resolgen.codes import Caution, Fault
from resolgen.phrases import facts_of

KeyPath = tuple[str | int, ...]


@dataclass(frozen=True)
class Finding:
    """One thing that is wrong or doubtful, where it is, and how to mend it. The texts are in Spanish."""

    code: Fault | Caution
    message: str
    remedy: str = ""
    file: Path | None = None
    line: int | None = None
    key: KeyPath = ()
    accepted: bool = False
    lapsed: str = ""
    """Says so if the warning was accepted once, and no longer is."""
    facts: Mapping[str, Any] = field(default_factory=dict, hash=False)
    """What the finding is about, with the facts of its phrases. Code reads these, and never the message."""
    accepted_by: str = ""
    """Who accepted it, when and why, where that is recorded."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "facts", {**facts_of(self.message), **facts_of(self.remedy), **self.facts})

    @property
    def level(self) -> Literal["error", "aviso"]:
        return "error" if isinstance(self.code, Fault) else "aviso"

    @property
    def text(self) -> str:
        """The key at fault, what is wrong with it and, until it is accepted, the remedy."""
        names = [part for part in self.key if isinstance(part, str)]
        remedy = "" if self.accepted else self.remedy
        return " ".join(filter(None, [f"«{names[-1]}»:" if names else "", self.message, remedy, self.lapsed]))

    def as_json(self) -> dict[str, object]:
        return {
            "archivo": self.file and str(self.file),
            "linea": self.line,
            "nivel": self.level,
            "codigo": self.code.value,
            "mensaje": self.text,
            "clave": list(self.key),
            "aceptado": self.accepted,
        }

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part)
        level = "aviso aceptado" if self.accepted else self.level
        return f"{place}{': ' if place else ''}{level} [{self.code}] {self.text}"


class ResolgenError(Exception):
    """A refusal. `findings` holds every reason for it."""

    def __init__(self, *findings: Finding) -> None:
        super().__init__(*findings)
        self.findings = findings

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))


def refusal(
    code: Fault, message: str, remedy: str = "", file: Path | None = None, line: int | None = None
) -> ResolgenError:
    """The exception for a single error."""
    return ResolgenError(Finding(code, message, remedy, file, line))


def has_errors(findings: Iterable[Finding]) -> bool:
    return any(finding.level == "error" for finding in findings)


def unexpected(error: BaseException, file: Path | None = None) -> Finding:
    """Stands in for a traceback, which staff could do nothing with."""
    return Finding(
        Fault.INTERNAL,
        f"resolgen ha fallado de forma imprevista ({type(error).__name__}: {error}).",
        "Envíe este mensaje a quien mantiene el programa.",
        file,
    )
