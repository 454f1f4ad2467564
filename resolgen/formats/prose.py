"""What a reader of a document would read, as plain data. Nothing in its text is markup."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import Literal, NamedTuple

Look = Literal["", "sub", "sup", "struck", "formula", "label", "call", "object"]
"""A `formula` is in its linear form. A `label` is a list's automatic number, and a `call` a note's number. An `object`
names something that is seen and cannot be read, such as a picture."""

Role = Literal["", "heading", "bullet", "index"]
BULLET = "•"

Piece = tuple[str, Look]


class Span(NamedTuple):
    start: int
    end: int
    look: Look


class Cell(NamedTuple):
    """Each is counted from 0; tables, through the whole document."""

    table: int
    row: int
    column: int


@dataclass(frozen=True, eq=False)
class Paragraph:
    """Two paragraphs with the same text are still two. In `text`, `\\n` is where a line ends."""

    text: str
    spans: tuple[Span, ...] = ()
    """The stretches that are not ordinary text, in order."""
    cell: Cell | None = None
    bookmarks: tuple[str, ...] = ()
    """In Word, the names of those that start here."""
    role: Role = ""
    """Only Word files, and our own documents, tell it."""

    @classmethod
    def of(
        cls, pieces: Iterable[Piece], cell: Cell | None = None, bookmarks: Iterable[str] = (), role: Role = ""
    ) -> "Paragraph":
        texts, spans, start = [], [], 0
        for look, group in groupby((piece for piece in pieces if piece[0]), lambda piece: piece[1]):
            texts.append("".join(text for text, _ in group))
            if look:
                spans.append(Span(start, start + len(texts[-1]), look))
            start += len(texts[-1])
        return cls("".join(texts), tuple(spans), cell, tuple(bookmarks), role)


@dataclass(frozen=True)
class Prose:
    body: tuple[Paragraph, ...]
    notes: tuple[Paragraph, ...] = ()
    """Footnotes and endnotes, without their numbers."""
    has_formulas: bool = True
    """False for a PDF, whose formulas are drawings or scattered glyphs, and for bare text taken from one."""
    margins: tuple[str, ...] | None = None
    """The running heads and feet, without page numbers. Only Word files, and our own documents, tell them."""
