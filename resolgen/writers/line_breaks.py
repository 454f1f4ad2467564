"""Where a line may end: between words, and inside one only if it would not fit on a line of its own."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

from resolgen.document import nodes
from resolgen.writers import fonts

FRAGILE = r"[^ ]+[^\s\w.,][^ ]*\w[^ ]*"
"""A word with a sign inside, such as «ITC/2370» or «Metal·lúrgia», which an engine would cut or stretch there."""

BODY_SIZE = 12
TEXT_WIDTH = 425
"""In points, as all measures here."""

_NARROWEST_LINE = TEXT_WIDTH - 35
_SHORTEST_OVERLONG = 30


@lru_cache(maxsize=1024)
def width(text: str, size: float, *, bold: bool) -> float:
    return size * sum(_advance(character, bold) for character in text)


def overlong(content: nodes.Content) -> Iterator[str]:
    """The words, such as an address or a hash, that have to be cut."""
    for inline in content:
        if isinstance(inline, nodes.Run):
            yield from _overlong_in(inline.text)
        elif isinstance(inline, nodes.Footnote):
            yield from overlong(inline.content)


def is_fragile(word: str) -> bool:
    return not word.isalnum() and re.match(FRAGILE, word) is not None


@lru_cache(maxsize=1024)
def _overlong_in(text: str) -> list[str]:
    long_words = (word for word in text.split(" ") if len(word) >= _SHORTEST_OVERLONG)
    return [word for word in long_words if width(word, BODY_SIZE, bold=True) > _NARROWEST_LINE]


@cache
def _advance(character: str, bold: bool) -> float:
    return float(_font(bold).getlength(character)) / 2048


@cache
def _font(bold: bool) -> Any:
    """Arimo has Arial's widths, so these serve for Word too."""
    from PIL import ImageFont

    with (fonts.FOLDER / f"{fonts.FAMILY}[wght].ttf").open("rb") as file:
        font = ImageFont.truetype(file, 2048, layout_engine=ImageFont.Layout.BASIC)
    font.set_variation_by_axes([700 if bold else 400])
    return font
