"""The characters drawn on a page, each placed as if the page were turned to read it."""

import ctypes
import math
from collections.abc import Iterator
from statistics import mode
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

Box = tuple[float, float, float, float]
"""Left, bottom, right and top."""

_HYPHEN_AT_LINE_END = 2
_WATERMARK_SIZE = 24
_SLANT = 0.07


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
