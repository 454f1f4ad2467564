"""The document as writers see it. It holds finished text: no wording is left to decide."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import zip_longest
from typing import Literal

from resolgen.formats.formula import Math
from resolgen.law.letterheads import Page


@dataclass(frozen=True)
class Run:
    text: str
    bold: bool = False
    italic: bool = False
    script: Literal["", "sub", "sup"] = ""
    marked: bool = False
    """Highlighted: a blank to fill in, or a notice that must not be missed."""

    def saying(self, text: str) -> "Run":
        return Run(text, self.bold, self.italic, self.script, self.marked)


@dataclass(frozen=True)
class Footnote:
    number: int
    content: tuple["Inline", ...]


@dataclass(frozen=True)
class PageNumber:
    """The number of this page or, with `total`, of the last one. Only in the running head and foot."""

    total: bool = False


Inline = Run | Footnote | PageNumber
Content = tuple[Inline, ...]


@dataclass(frozen=True)
class Heading:
    """Level 1 is the title."""

    level: int
    content: Content
    anchor: str = ""
    centred: bool = False
    number: int | None = None


@dataclass(frozen=True)
class Paragraph:
    content: Content
    style: str = ""
    keep_with_next: bool = False
    subtitle: bool = False
    """A label that belongs with the title, and takes its colour."""
    number: int | None = None
    """In a preview, its position among the passages."""


@dataclass(frozen=True)
class ItemList:
    ordered: bool
    items: tuple[tuple["Block", ...], ...]


@dataclass(frozen=True)
class Cell:
    content: Content
    header: bool
    align: Literal["left", "center", "right"]


@dataclass(frozen=True)
class Table:
    """A compact table is as wide as its content; any other, as the text."""

    head: tuple[tuple[Cell, ...], ...]
    body: tuple[tuple[Cell, ...], ...]
    foot: tuple[tuple[Cell, ...], ...]
    compact: bool

    @property
    def rows(self) -> tuple[tuple[Cell, ...], ...]:
        return self.head + self.body + self.foot


@dataclass(frozen=True)
class Formula:
    math: Math
    keep_with_next: bool = False


@dataclass(frozen=True)
class Index:
    """Stands for the document's `indexed` headings, with their page numbers."""


@dataclass(frozen=True)
class Chart:
    """Bars against horizontal levels, each a label and a value on one scale."""

    description: str
    bars: tuple[tuple[str, Decimal], ...]
    levels: tuple[tuple[str, Decimal], ...]


@dataclass(frozen=True)
class PageBreak:
    pass


Block = Heading | Paragraph | ItemList | Table | Formula | Index | Chart | PageBreak


@dataclass(frozen=True)
class Foot:
    """The lines in each column of the running foot."""

    left: tuple[Content, ...]
    center: tuple[Content, ...]
    right: tuple[Content, ...]


@dataclass(frozen=True)
class Document:
    title: str
    author: str
    dated: date
    head: Content
    foot_columns: Foot
    watermark: str
    blocks: tuple[Block, ...]
    page: Page
    draft_of: str | None = None
    """Of a resolution's draft, its expediente, which may be empty."""

    @property
    def foot(self) -> Content:
        """The whole foot as one line."""
        lines = (*self.foot_columns.left, *self.foot_columns.center, *self.foot_columns.right)
        return tuple(inline for line in lines for inline in (Run(" · "), *line))[1:]

    @property
    def margins(self) -> tuple[str, ...]:
        """The words of the head, and those of the foot from left to right, as a Word file has them."""
        rows = zip_longest(self.foot_columns.left, self.foot_columns.center, self.foot_columns.right, fillvalue=())
        texts = plain(self.head), " ".join(plain(piece) for row in rows for piece in row)
        return tuple(filter(None, (" ".join(each.split()) for each in texts)))

    @property
    def indexed(self) -> tuple[Heading, ...]:
        return tuple(block for block in self.blocks if isinstance(block, Heading) and block.anchor)

    @property
    def all_blocks(self) -> tuple[Block, ...]:
        """Those inside lists too."""
        lists = (block for block in self.blocks if isinstance(block, ItemList))
        return (*self.blocks, *(block for each in lists for item in each.items for block in item))

    @property
    def formulas(self) -> list[Math]:
        return [block.math for block in self.all_blocks if isinstance(block, Formula)]


def plain(content: Iterable[Inline]) -> str:
    return "".join(inline.text for inline in content if isinstance(inline, Run))
