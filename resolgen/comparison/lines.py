"""A document as the lines in which its edits are told. Two documents read alike if their lines do."""

import re
from dataclasses import dataclass
from typing import Literal

from resolgen.comparison.tokens import formula_key
from resolgen.document.sections import section_opened_by
from resolgen.formats.prose import BULLET, Paragraph, Prose
from resolgen.formats.text import tidy
from resolgen.formats.word.digests import digest, margins_digest

Kind = Literal["text", "note", "margins", "cell", "formula", "index", "picture", "struck"]


@dataclass(frozen=True, eq=False)
class ProseLine:
    """A paragraph, cell, formula or note; or all the heads and feet together."""

    text: str
    digest: str
    """Of its words alone, as a draft keeps it."""
    kind: Kind = "text"
    label: str = ""
    """Its bullet or automatic number."""
    calls: tuple[int, ...] = ()
    """For each call to a note, how many signs come before it."""
    layout: tuple[object, ...] = ()
    """What else changes its sense: a cell's column, a formula's structure, or the place of raised figures."""
    is_heading: bool = False
    is_indexed: bool = False

    @property
    def reading(self) -> str:
        return repr((self.digest, self.kind, self.label, self.calls, self.layout, self.is_indexed))


def lines_of(prose: Prose) -> list[ProseLine]:
    """An entry of the index is part of its heading's line, unless there is no such heading."""
    entries = [_entry(each) for each in prose.body if _is_entry(each)]
    lines = [_line(each, "text", entries) for each in prose.body if not _is_entry(each)]
    texts = {each.text for each in lines}
    lines += [ProseLine(each, digest(f"index {each}"), "index") for each in entries if each not in texts]
    lines += [_line(each, "note", []) for each in prose.notes]
    margins = prose.margins or ()
    return [*(each for each in lines if each.text), ProseLine(" | ".join(margins), margins_digest(margins), "margins")]


def _is_entry(paragraph: Paragraph) -> bool:
    is_paged = re.search(r"\t\d+\s*$", paragraph.text) is not None
    return paragraph.role == "index" or (is_paged and bool(section_opened_by(_entry(paragraph))))


def _entry(paragraph: Paragraph) -> str:
    return " ".join(tidy(paragraph.text.rpartition("\t")[0] or paragraph.text).split())


def _line(paragraph: Paragraph, kind: Kind, entries: list[str]) -> ProseLine:
    text, label, done = "", BULLET if paragraph.role == "bullet" else "", 0
    calls: list[int] = []
    layout: list[object] = [paragraph.cell.column] if paragraph.cell else []
    for start, end, look in paragraph.spans:
        text, piece, done = text + paragraph.text[done:start], paragraph.text[start:end], end
        signs = len("".join(tidy(text).split()))
        if look == "label":
            label = piece
        elif look == "call":
            calls += [signs] * len(piece)
        else:
            text += piece
            layout += [formula_key(piece)] if look == "formula" else []
            layout += [signs] if look == "sup" and any(map(str.isdigit, piece)) else []
    text = " ".join(tidy(text + paragraph.text[done:]).split())
    looks = {span.look for span in paragraph.spans}
    others: dict[Kind, bool] = {
        "struck": "struck" in looks,
        "picture": "object" in looks,
        "cell": paragraph.cell is not None,
        "formula": "formula" in looks,
    }
    kind = next((name for name, is_so in others.items() if is_so), kind)
    mark = digest(f"{text} struck" if kind == "struck" else text, is_formula="formula" in looks)
    return ProseLine(text, mark, kind, label, tuple(calls), tuple(layout), paragraph.role == "heading", text in entries)
