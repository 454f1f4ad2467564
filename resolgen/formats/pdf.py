"""A PDF as marked text. Sizes and baselines tell footnotes from the body, and page furniture from both."""

import ctypes
import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from resolgen.codes import Fault
from resolgen.findings import refusal
from resolgen.formats import furniture
from resolgen.formats.containers import open_pdf

MAX_PAGES = 200

_HYPHEN_AT_LINE_END = "\x02"
_SMALLER = 0.9


@dataclass(frozen=True)
class _Glyph:
    char: str
    size: float
    baseline: float


@dataclass(frozen=True)
class _Place:
    baseline: int
    size: float


def read(content: bytes, path: Path) -> str:
    try:
        with open_pdf(content) as pdf:
            if len(pdf) > MAX_PAGES:
                raise refusal(Fault.LIMIT, f"El PDF pasa de {MAX_PAGES} páginas.", "Use el de una resolución.", path)
            pages = [_with_markers_first(list(map(_line, _rows(page.get_textpage())))) for page in pdf]
    except pypdfium2.PdfiumError:
        message = "El PDF está dañado o protegido con contraseña."
        raise refusal(Fault.UNREADABLE, message, "Descárguelo o guárdelo de nuevo.", path) from None
    sizes: Counter[float] = Counter()
    for place, text in (line for page in pages for line in page):
        sizes[place.size] += len(text)
    if not sizes:
        raise refusal(Fault.UNREADABLE, "El PDF no tiene texto, solo imágenes.", "Use uno que no sea escaneado.", path)
    body_size = sizes.most_common(1)[0][0]
    lines = [text for page in furniture.without_repeated(pages) for text in _with_notes(page, body_size)]
    return furniture.without_known_lines(lines)


def _rows(text_page: Any) -> Iterator[list[_Glyph]]:
    """The upright glyphs, a line at a time. Slanted ones are a watermark or a signature's margin note."""
    row: list[_Glyph] = []
    matrix, x, y = pdfium.FS_MATRIX(), ctypes.c_double(), ctypes.c_double()
    anchor = None
    for index in range(text_page.count_chars()):
        char = chr(pdfium.FPDFText_GetUnicode(text_page, index))
        if char.isspace():
            row += [_Glyph(" ", 0, 0)] if row else []
            continue
        pdfium.FPDFText_GetMatrix(text_page, index, matrix)
        if abs(matrix.b) > abs(matrix.a) / 10:
            continue
        pdfium.FPDFText_GetCharOrigin(text_page, index, x, y)
        size = round(pdfium.FPDFText_GetFontSize(text_page, index) * math.hypot(matrix.a, matrix.b), 1)
        glyph = _Glyph("-" if char == _HYPHEN_AT_LINE_END else char, size, y.value)
        if anchor and abs(glyph.baseline - anchor.baseline) > max(size, anchor.size) * 0.7:
            yield row
            row, anchor = [], None
        anchor = glyph if not anchor or size > anchor.size else anchor
        row.append(glyph)
    if row:
        yield row


def _line(glyphs: list[_Glyph]) -> tuple[_Place, str]:
    size = max(glyph.size for glyph in glyphs)
    baseline = next(glyph.baseline for glyph in glyphs if glyph.size == size)

    def is_note_call(glyph: _Glyph) -> bool:
        return glyph.char.isdigit() and glyph.size < size * _SMALLER and glyph.baseline > baseline + size / 10

    text = "".join(f"[^{glyph.char}]" if is_note_call(glyph) else glyph.char for glyph in glyphs)
    # A surrogate pair comes as two characters.
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return _Place(round(baseline), size), re.sub(r" +", " ", text).strip()


def _with_markers_first(lines: list[tuple[_Place, str]]) -> list[tuple[_Place, str]]:
    """The number of a list item is often drawn after the rest of the page, level with its first line."""
    joined: list[tuple[_Place, str]] = []
    for place, text in lines:
        level = [index for index, (other, _) in enumerate(joined) if other.baseline == place.baseline]
        if level and re.fullmatch(r"\d+\.|•", text):
            joined[level[0]] = (joined[level[0]][0], f"{text} {joined[level[0]][1]}")
        else:
            joined.append((place, text))
    return joined


def _with_notes(page: list[Any], body_size: float) -> Iterator[str]:
    """A footnote is small print that starts with its raised number, and runs while the print stays small."""
    in_note = False
    for place, text in page:
        small = place.size < body_size * _SMALLER
        if in_note and not small:
            yield ""
        starts_note = small and text.startswith("[^")
        in_note = starts_note or (in_note and small)
        yield text.replace("]", "]: ", 1) if starts_note else text
    yield ""
