"""The characters drawn on a page, as lines in the order in which they are drawn."""

import ctypes
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise
from statistics import mode
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from resolgen.formats.prose import Look, Piece

Box = tuple[float, float, float, float]
"""Left, bottom, right and top."""

_HYPHEN_AT_LINE_END = 2
_WATERMARK_SIZE = 24
_SLANT = 0.07

SMALLER = 0.9

_MARGIN = 0.12
_LIST_MARKER = re.compile(r"\d+\.|•")


class Glyph(NamedTuple):
    char: str
    size: float
    left: float
    right: float
    baseline: float
    turns: int
    """Quarter turns, anticlockwise."""
    after_space: bool


def glyphs_of(page: Any) -> list[Glyph]:
    """Without a watermark, which is large and slanted."""
    glyphs = list(_as_shown(page))
    upright = 90 * mode(glyph.turns for glyph in glyphs) if glyphs else page.get_rotation()
    if upright == page.get_rotation():
        return glyphs
    # PDFium orders the text as the page is shown.
    page.set_rotation(upright)
    return list(_as_shown(page))


def _as_shown(page: Any) -> Iterator[Glyph]:
    text_page = page.get_textpage()
    handle, matrix, box = text_page.raw, pdfium.FS_MATRIX(), pdfium.FS_RECTF()
    x, y = ctypes.c_double(), ctypes.c_double()
    after_space = False
    for index in range(text_page.count_chars()):
        code = pdfium.FPDFText_GetUnicode(handle, index)
        char = "-" if code == _HYPHEN_AT_LINE_END else chr(code) if 0 < code <= 0x10FFFF else "\ufffd"
        if char.isspace():
            after_space = True
            continue
        pdfium.FPDFText_GetMatrix(handle, index, matrix)
        pdfium.FPDFText_GetCharOrigin(handle, index, x, y)
        pdfium.FPDFText_GetLooseCharBox(handle, index, box)
        size = abs(pdfium.FPDFText_GetFontSize(handle, index)) * math.hypot(matrix.a, matrix.b)
        angle = math.atan2(matrix.b, matrix.a) / (math.pi / 2)
        if not math.isfinite(size + angle + x.value + y.value + box.left + box.right + box.top + box.bottom):
            continue
        if abs(angle - round(angle)) > _SLANT and size > _WATERMARK_SIZE:
            continue
        turns = round(angle) % 4
        left, baseline, _, _ = turned((x.value, y.value, x.value, y.value), turns)
        right = turned((box.left, box.bottom, box.right, box.top), turns)[2]
        yield Glyph(char, round(size, 1), left, right, baseline, turns, after_space)
        after_space = False
    text_page.close()


def turned(box: Box, turns: int) -> Box:
    left, bottom, right, top = box
    for _ in range(turns):
        left, bottom, right, top = bottom, -right, top, -left
    return left, bottom, right, top


@dataclass(frozen=True, eq=False)
class Line:
    """Measures are in points, from the page's left and bottom. A tab stands for a gap as wide as between cells."""

    pieces: tuple[Piece, ...]
    size: float
    left: float
    right: float
    first_word: float
    """Its width."""
    baseline: float
    page_height: float

    @cached_property
    def text(self) -> str:
        return "".join(text for text, _ in self.pieces)


def lines_of(glyphs: list[Glyph], page: Box, strokes: list[Box]) -> list[Line]:
    directions = Counter(glyph.turns for glyph in glyphs)
    lines = []
    for row in _rows(glyphs):
        turns = row[0].turns
        line = _line(row, turned(page, turns), [turned(stroke, turns) for stroke in strokes])
        # Text that runs another way along an edge is a signature's note, or the foot of a page laid sideways.
        if directions[turns] == max(directions.values()) or _MARGIN < line.baseline / line.page_height < 1 - _MARGIN:
            lines.append(line)
    return _with_markers_first(lines)


def _rows(glyphs: list[Glyph]) -> Iterator[list[Glyph]]:
    for _, run in groupby(glyphs, lambda glyph: glyph.turns):
        anchor, *rest = run
        row = [anchor]
        for glyph in rest:
            if abs(glyph.baseline - anchor.baseline) > max(glyph.size, anchor.size) * 0.7:
                yield row
                row, anchor = [], glyph
            anchor = glyph if glyph.size > anchor.size else anchor
            row.append(glyph)
        yield row


def _line(glyphs: list[Glyph], page: Box, strokes: list[Box]) -> Line:
    baseline = max(glyphs, key=lambda glyph: glyph.size).baseline
    size = mode(glyph.size for glyph in glyphs if abs(glyph.baseline - baseline) < 0.2)
    start, end = min(glyph.left for glyph in glyphs), max(glyph.right for glyph in glyphs)
    # A table's rule runs on past the text; a stroke that strikes it out does not.
    across = [
        (left, right)
        for left, bottom, right, top in strokes
        if 0.15 * size < (bottom + top) / 2 - baseline < 0.5 * size
        and start - size < left < right < end + size
        and top - bottom < right - left
    ]

    def look(glyph: Glyph) -> Look:
        shift = glyph.baseline - baseline
        if abs(shift) < size / 3 and any(left < (glyph.left + glyph.right) / 2 < right for left, right in across):
            return "struck"
        if glyph.size >= size * SMALLER:
            return ""
        return "sup" if shift > size / 10 else "sub" if shift < -size / 25 else ""

    chars = [(glyphs[0].char, look(glyphs[0]))]
    for before, glyph in pairwise(glyphs):
        gap, own = glyph.left - before.right, look(glyph)
        if glyph.after_space or gap > size / 2:
            chars.append(("\t" if gap > size else " ", own if own == chars[-1][1] else ""))
        chars.append((glyph.char, own))
    pieces = tuple((_whole(char for char, _ in run), look) for look, run in groupby(chars, lambda char: char[1]))
    word_end = next((before for before, glyph in pairwise(glyphs) if glyph.after_space), glyphs[-1])
    first_word, height = word_end.right - glyphs[0].left, max(page[3] - page[1], 1)
    return Line(pieces, size, start - page[0], end - page[0], first_word, baseline - page[1], height)


def _whole(chars: Iterable[str]) -> str:
    """A surrogate pair comes as two characters."""
    return "".join(chars).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _with_markers_first(lines: list[Line]) -> list[Line]:
    """The number of a list item is often drawn after the rest of the page, level with its first line."""
    joined: list[Line] = []
    for line in lines:
        candidates = enumerate(joined) if _LIST_MARKER.fullmatch(line.text) else ()
        level = [at for at, other in candidates if abs(other.baseline - line.baseline) < 1 and other.left > line.left]
        if level:
            item = joined[level[0]]
            joined[level[0]] = replace(item, pieces=(*line.pieces, (" ", ""), *item.pieces), left=line.left)
        else:
            joined.append(line)
    return joined
