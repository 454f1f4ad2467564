"""Lines as paragraphs and footnotes. A PDF marks neither, so they are told by sizes and gaps."""

import re
from collections.abc import Iterator
from dataclasses import replace

from resolgen.formats.pdf.page_lines import SMALLER, Line
from resolgen.formats.prose import Paragraph, Piece

_WIDEST_LEADING = 1.5
_ENDS_INDEX_ENTRY = re.compile(r"(?:\. ?){4}\s*\d+$")
_ENDS_SENTENCE = re.compile(r"[.:][»”\")]?$")

Pages = list[list[Line]]


def with_notes_apart(pages: Pages, body_size: float) -> tuple[Pages, list[Pages]]:
    """The body, and each note.

    A footnote is small print under the body that starts with its raised number. If the page ends in the middle of one
    of its sentences, it runs on under the body of the next.
    """
    bodies: Pages = []
    notes: list[Pages] = []
    is_cut = False
    for page in pages:
        floor = min((line.baseline for line in page if line.size >= body_size * SMALLER), default=float("inf"))
        body, numbers = [], set()
        ceiling = floor if is_cut else float("-inf")
        for line in page:
            (number, look), *rest = line.pieces
            if line.baseline < floor and look == "sup" and number.isdecimal():
                numbers.add(number)
                notes.append([[replace(line, pieces=tuple(rest))]])
                ceiling = line.baseline
            elif line.baseline < ceiling and (numbers or line.size == notes[-1][0][0].size):
                notes[-1][-1].append(line)
            else:
                body.append(line)
        is_cut = bool(numbers) and _breaks_off(notes[-1][-1][-1], page)
        if is_cut:
            notes[-1].append([])
        bodies.append([_with_calls(line, numbers) for line in body])
    return bodies, notes


def _breaks_off(line: Line, page: list[Line]) -> bool:
    return not _ENDS_SENTENCE.search(line.text) and line.right > max(each.right for each in page) - line.size


def _with_calls(line: Line, numbers: set[str]) -> Line:
    """A raised number that no note of its page has is an exponent."""
    return replace(
        line, pieces=tuple((text, "call" if look == "sup" and text in numbers else look) for text, look in line.pieces)
    )


def paragraphs_of(pages: Pages) -> Iterator[Paragraph]:
    ends = sorted(line.right for page in pages for line in page)
    pieces: list[Piece] = []
    above = None
    for page in pages:
        for line in page:
            if above and _runs_on(above, line, ends[len(ends) * 3 // 4], starts_page=line is page[0]):
                pieces.append(("\n", ""))
            elif pieces:
                yield Paragraph.of(pieces)
                pieces = []
            pieces += line.pieces
            above = line
    if pieces:
        yield Paragraph.of(pieces)


def _runs_on(above: Line, line: Line, margin: float, *, starts_page: bool) -> bool:
    if abs(above.size - line.size) > 0.6 or _ENDS_INDEX_ENTRY.search(above.text):
        return False
    if not starts_page and not 0 < above.baseline - line.baseline < line.size * _WIDEST_LEADING:
        return False
    if line.text.lstrip()[:1].islower():
        return True
    if starts_page and (_ENDS_SENTENCE.search(above.text) or re.match(r"\d\.\s", line.text)):
        return False
    return above.right + line.size + line.first_word > margin
