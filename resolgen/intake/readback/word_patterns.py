"""A section of the source as one line of word keys, in which patterns made from the templates are looked for."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import accumulate, pairwise

from resolgen.case.values import ARTICLES
from resolgen.comparison.tokens import Token
from resolgen.retouch.facts import Fact

LINE, STOP = "\n", "\f"
"""In place of the space after a word that ends a line, or that may end a paragraph."""

_DATE = r"(?:\d{1,2}o?\s(?:o\s)?(?:de\s)?[a-z]{3,10}\s(?:del?\s)?\d{4}\s|\d{1,2}\s\d{1,2}\s\d{4}\s)"
_SHAPES = {
    "hora": r"(?:\d{1,2}\s\d\d\s|\d{1,2}\.\d\d\s)",
    "mes": r"[a-z]+\sde\s\d{4}\s",
    "solo_mes": r"[a-z]+\s",
}
_SEASON = r"20\d\d\s(?:(?:20)?\d\d\s)?"
_FIGURE = r"-?\d+(?:[.,]\d+)?\s"
_WORDS = r"(?:\S+\s){1,70}?"


@dataclass(frozen=True)
class Slot:
    """Where a fact is printed."""

    fact: Fact
    opens: bool
    closes: bool
    """Whether it starts, and whether it ends, its paragraph."""
    followed_by: str

    @property
    def name(self) -> str:
        """«antecedentes.fecha», or «incumplimientos.inicio|hora»."""
        printed = self.fact.printed
        return "|".join([".".join(part for part in printed.variable if isinstance(part, str)), *printed.via])


Item = str | Slot
"""The key of a fixed word, or a slot."""


class KeyedText:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self.tokens = tokens
        gaps = [*(_gap(*pair) for pair in pairwise(tokens)), STOP]
        words = ["_".join(token.key.split()) + gap for token, gap in zip(tokens, gaps, strict=False)]
        self.text = STOP + "".join(words)
        self.starts = list(accumulate(map(len, words), initial=1))

    def index(self, position: int) -> int:
        return bisect_left(self.starts, position)

    def mention(self, slot: Slot, span: tuple[int, int]) -> "Mention":
        start, end = map(self.index, span)
        before = self.tokens[start - 1] if start else None
        if slot.name.endswith(("proveedor", "anterior")) and before and before.key in ARTICLES:
            # An article with a capital is the name's own.
            start -= not before.text.islower()
        return Mention(slot, start, tuple(self.tokens[start:end]), self.tokens[start - 1].key if start else "")


@dataclass(frozen=True)
class Mention:
    slot: Slot
    start: int
    tokens: tuple[Token, ...]
    after: str
    """The key of the word before it."""

    @property
    def text(self) -> str:
        """Without the punctuation that belongs to the sentence."""
        text = written(self.tokens).rstrip(",;: ")
        is_abbreviated = re.search(r"(?:\.\w|\b\w)\.$", text)
        if self.slot.followed_by == "." and not is_abbreviated:
            text = text.removesuffix(".")
        return text

    @property
    def article(self) -> str | None:
        return "el" if self.after in ("al", "del") else self.after if self.after in ARTICLES else None


def written(tokens: Iterable[Token]) -> str:
    pieces = []
    for token in tokens:
        # Extraction leaves «D.ª» as a D and a raised letter.
        is_garbled = token.text == "Dª" and "ª" not in token.paragraph.text[token.start : token.end]
        pieces.append("D.ª " if is_garbled else token.shown)
    return " ".join("".join(pieces).split())


def _gap(token: Token, following: Token) -> str:
    is_apart = following.paragraph is not token.paragraph
    if not is_apart and LINE not in token.paragraph.text[token.end : following.start]:
        return " "
    is_closed = any(mark in token.marks for mark in ".:") and not following.text[0].islower()
    return STOP if is_closed else LINE


def shape(slot: Slot) -> str:
    """What its value looks like, among keys."""
    value, via = slot.fact.value, slot.fact.printed.via
    if via and via[-1] in _SHAPES:
        return _SHAPES[via[-1]]
    if isinstance(value, date):
        return _DATE
    if isinstance(value, Decimal | int):
        return _FIGURE
    return _SEASON if "temporada" in slot.name else _WORDS


def is_free_text(slot: Slot) -> bool:
    return shape(slot) == _WORDS


def pattern(items: Iterable[Item]) -> str:
    return "".join(re.escape(item) + r"\s" if isinstance(item, str) else bounded(item, shape(item)) for item in items)


def bounded(slot: Slot, expression: str) -> str:
    at_a_break = f"(?<=[{LINE}{STOP}])" if is_free_text(slot) else ""
    return (at_a_break if slot.opens else "") + expression + (at_a_break if slot.closes else "")
