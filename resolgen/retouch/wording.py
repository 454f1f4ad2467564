"""A case's resolution with its retoques, and with the places of its facts."""

from dataclasses import dataclass

from resolgen.case import Case
from resolgen.document.nodes import Document
from resolgen.findings import Finding
from resolgen.retouch.passages import Passage, rebuilt


@dataclass(frozen=True)
class Wording:
    case: Case
    untouched: Document
    """As the templates give it."""
    original: list[Passage]
    passages: list[Passage]
    """With the retoques that could be applied."""
    findings: list[Finding]
    """One for each retoque."""

    @property
    def document(self) -> Document:
        return rebuilt(self.untouched, self.passages)

    @property
    def preview(self) -> Document:
        """In HTML, each paragraph and heading has its position in `passages` as `data-parrafo`."""
        return rebuilt(self.untouched, self.passages, numbered=True)
