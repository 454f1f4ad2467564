"""What a comparison finds."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from resolgen.comparison.tokens import Token
from resolgen.findings import Finding

Kind = Literal["igual", "menor", "errata", "no-comparada", "distinta"]


@dataclass(frozen=True)
class Segment:
    """A stretch of one section, as each side has it."""

    section: str
    kind: Kind
    our_tokens: tuple[Token, ...]
    their_tokens: tuple[Token, ...]
    reason: str = ""
    """Of an erratum; or of a difference that is a known slip, and was not set aside."""

    @property
    def generated(self) -> str:
        return shown(self.our_tokens)

    @property
    def published(self) -> str:
        return shown(self.their_tokens)


@dataclass(frozen=True)
class Comparison:
    path: Path
    passages: tuple[Segment, ...]
    findings: tuple[Finding, ...]
    """Errata that no longer match."""

    def of_kind(self, kind: Kind) -> tuple[Segment, ...]:
        return tuple(passage for passage in self.passages if passage.kind == kind)

    @property
    def differences(self) -> tuple[Segment, ...]:
        """Those in a word or a figure that no erratum explains."""
        return self.of_kind("distinta")

    @property
    def equal(self) -> bool:
        return not self.differences and not self.findings


def shown(tokens: Iterable[Token]) -> str:
    return "".join(token.shown for token in tokens).strip()
