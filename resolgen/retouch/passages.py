"""A document as a flat list of its paragraphs, cells, formulas and notes, and the way back."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, takewhile
from typing import Literal, NamedTuple

from resolgen.case.retouches import FACT, NOTES, OPENING, SECTIONS
from resolgen.document import nodes
from resolgen.document.builder import kept_together
from resolgen.document.sections import section_opened_by
from resolgen.formats.formula import linear
from resolgen.formats.prose import BULLET
from resolgen.retouch.facts import Fact

Kind = Literal["paragraph", "heading", "cell", "formula", "note"]

ITEM = f"{BULLET} "
"""A paragraph that starts so, in a list or beside one, is an item of it."""


class FactSpan(NamedTuple):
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
    stretches: tuple[FactSpan, ...] = ()
    is_added: bool = False
    retouches: tuple[int, ...] = ()
    """Those of the case that have made it what it is."""

    @cached_property
    def text(self) -> str:
        return nodes.plain(self.content).replace("\xa0", " ")

    @cached_property
    def masked(self) -> str:
        """Its text with `FACT` in place of each of the case's facts."""
        text = self.text
        for start, end, _ in reversed(self._of_the_case):
            text = text[:start] + FACT + text[end:]
        return text

    def unmasked(self, position: int) -> int:
        """Where that position of `masked` is in `text`."""
        for start, end, _ in self._of_the_case:
            position = max(position - len(FACT), start) + end - start if position > start else position
        return position

    @property
    def _of_the_case(self) -> list[FactSpan]:
        return [each for each in self.stretches if each.fact.nature != "law"]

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
        result: list[nodes.Block] = []
        for block in blocks:
            if isinstance(block, nodes.ItemList):
                leading: list[nodes.Block] = []
                while result and _as_item(result[-1]):
                    leading.insert(0, result.pop())
                result += self.item_list(block, leading)
            else:
                result += self.block(block)
        return kept_together(result)

    def block(self, block: nodes.Block) -> Iterator[nodes.Block]:
        places = [next(self.places) for _ in _leaves([block])]
        yield from [] if isinstance(block, nodes.Heading | nodes.Paragraph) else [block]
        for passage, number in (each for place in places for each in self.at[place]):
            content = tuple(map(self.inline, passage.content))
            if passage.is_added:
                yield nodes.Paragraph(content, number=number)
            elif isinstance(block, nodes.Heading | nodes.Paragraph):
                yield replace(block, content=content, number=number)

    def item_list(self, block: nodes.ItemList, leading: list[nodes.Block]) -> Iterator[nodes.Block]:
        """What is added after the list's last words is no part of it, unless it is an item."""
        old = [self.blocks(item) for item in block.items]
        last_place = next(self.places) - 1
        self.places = count(last_place + 1)
        added = sum(passage.is_added for passage, _ in self.at[last_place])
        items: list[list[nodes.Block]] = []
        for at, each in (pair for item in (leading, *old) for pair in enumerate(item)):
            items += [[]] if at == 0 or _as_item(each) else []
            items[-1].append(_as_item(each) or each)
        outside = list(takewhile(lambda each: not _as_item(each), old[-1][::-1][:added]))[::-1]
        if outside:
            del items[-1][-len(outside) :]
        yield from [replace(block, items=tuple(map(tuple, filter(None, items))))] if any(items) else []
        yield from outside

    def inline(self, inline: nodes.Inline) -> nodes.Inline:
        return replace(inline, content=next(self.notes).content) if isinstance(inline, nodes.Footnote) else inline


def _as_item(block: nodes.Block) -> nodes.Paragraph | None:
    match block:
        case nodes.Paragraph((nodes.Run(text) as first, *rest)) if text.startswith(ITEM):
            return replace(block, content=(first.saying(text.removeprefix(ITEM)), *rest))
    return None
