"""A document as a flat list of its paragraphs, cells, formulas and notes, and the way back."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import Literal, NamedTuple

from resolgen.case.retouches import NOTES, OPENING, SECTIONS
from resolgen.document import nodes
from resolgen.document.builder import kept_together
from resolgen.document.sections import section_opened_by
from resolgen.formats.formula import linear
from resolgen.retouch.facts import Fact

Kind = Literal["paragraph", "heading", "cell", "formula", "note"]


class Stretch(NamedTuple):
    """`text[start:end]` of a passage prints this fact."""

    start: int
    end: int
    fact: Fact


@dataclass(frozen=True, eq=False)
class Passage:
    section: str
    kind: Kind
    content: nodes.Content
    place: int
    """Which of the templates' passages it is, or comes from, or was added after."""
    stretches: tuple[Stretch, ...] = ()
    is_added: bool = False

    @cached_property
    def text(self) -> str:
        return nodes.plain(self.content).replace("\xa0", " ")

    @property
    def is_rewritable(self) -> bool:
        """Whether it has any words that a retoque may change."""
        wording = len(self.text) - sum(end - start for start, end, _ in self.stretches)
        return self.kind not in ("cell", "formula") and wording > 0


def passages_of(document: nodes.Document) -> list[Passage]:
    """In reading order, with the notes last."""
    passages: list[Passage] = []
    section = OPENING
    for kind, content in _leaves(document.blocks):
        if kind in ("heading", "paragraph"):
            opened = _section_of(nodes.plain(content), kind)
            section = opened if opened and SECTIONS.index(opened) > SECTIONS.index(section) else section
        passages.append(Passage(section, kind, content, len(passages)))
    notes = [inline for each in passages for inline in each.content if isinstance(inline, nodes.Footnote)]
    return passages + [Passage(NOTES, "note", note.content, at) for at, note in enumerate(notes, len(passages))]


def _section_of(text: str, kind: Kind) -> str:
    numbered = re.match(r"([1-9])\.\s", text) if kind == "heading" else None
    return numbered[1] if numbered else section_opened_by(text)


def _leaves(blocks: Iterable[nodes.Block]) -> Iterator[tuple[Kind, nodes.Content]]:
    for block in blocks:
        match block:
            case nodes.Heading():
                yield "heading", block.content
            case nodes.Paragraph():
                yield "paragraph", block.content
            case nodes.ItemList():
                yield from _leaves(each for item in block.items for each in item)
            case nodes.Table():
                yield from (("cell", cell.content) for row in block.rows for cell in row)
            case nodes.Formula():
                yield "formula", (nodes.Run(linear(block.math)),)


def rebuilt(document: nodes.Document, passages: Sequence[Passage], *, numbered: bool = False) -> nodes.Document:
    """The document with these passages in place of its own. If `numbered`, each knows its position among them."""
    return replace(document, blocks=_Rebuilder(passages, numbered).blocks(document.blocks))


class _Rebuilder:
    def __init__(self, passages: Sequence[Passage], numbered: bool) -> None:
        self.places = count()
        self.notes = iter([each for each in passages if each.kind == "note"])
        self.at: dict[int, list[tuple[Passage, int | None]]] = defaultdict(list)
        for number, passage in enumerate(passages):
            self.at[passage.place].append((passage, number if numbered else None))

    def blocks(self, blocks: Iterable[nodes.Block]) -> tuple[nodes.Block, ...]:
        return kept_together([new for block in blocks for new in self.block(block)])

    def block(self, block: nodes.Block) -> Iterator[nodes.Block]:
        if isinstance(block, nodes.ItemList):
            yield from self.item_list(block)
            return
        places = [next(self.places) for _ in _leaves([block])]
        yield from [] if isinstance(block, nodes.Heading | nodes.Paragraph) else [block]
        for passage, number in (each for place in places for each in self.at[place]):
            content = tuple(map(self.inline, passage.content))
            if passage.is_added:
                yield nodes.Paragraph(content, number=number)
            elif isinstance(block, nodes.Heading | nodes.Paragraph):
                yield replace(block, content=content, number=number)

    def item_list(self, block: nodes.ItemList) -> Iterator[nodes.Block]:
        """What is added after the list's last words is no part of it."""
        items = [self.blocks(item) for item in block.items]
        last_place = next(self.places) - 1
        self.places = count(last_place + 1)
        kept = len(items[-1]) - sum(passage.is_added for passage, _ in self.at[last_place])
        left = tuple(filter(None, [*items[:-1], items[-1][:kept]]))
        yield from [replace(block, items=left)] if left else []
        yield from items[-1][kept:]

    def inline(self, inline: nodes.Inline) -> nodes.Inline:
        return replace(inline, content=next(self.notes).content) if isinstance(inline, nodes.Footnote) else inline
