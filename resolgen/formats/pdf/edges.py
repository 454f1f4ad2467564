"""What is printed only because a page begins or ends: running heads and feet, and a table's header over again."""

import re
from collections.abc import Iterator
from itertools import pairwise

from resolgen.formats import furniture
from resolgen.formats.pdf.page_lines import Line

_EDGE = 0.16
"""The share of a page's height that its head, or its foot, can take."""
_APART = 1.5
_HEADER_LINES = 24

Edge = list[tuple[float, Line]]
"""Every line of a page, with its distance from one edge, nearest first."""


def without_furniture(pages: list[list[Line]], body_size: float) -> list[list[Line]]:
    heads = [sorted(((each.page_height - each.baseline, each) for each in page), key=_distance) for page in pages]
    feet = [sorted(((each.baseline, each) for each in page), key=_distance) for page in pages]
    dropped: set[Line] = set()
    for edges in (heads, feet):
        running = furniture.on_most_pages([{_mark(*placed) for placed in edge} for edge in edges])
        dropped.update(line for edge in edges for line in _furniture(edge, running, body_size))
    return [[line for line in page if line not in dropped] for page in pages]


def _distance(placed: tuple[float, Line]) -> float:
    return placed[0]


def _mark(distance: float, line: Line) -> tuple[int, str]:
    return round(distance), furniture.signature(line.text)


def _furniture(edge: Edge, running: set[tuple[int, str]], body_size: float) -> Iterator[Line]:
    """Inwards, the lines that most pages have there or that are letterhead, up to a gap before the text."""
    doubtful: list[Line] = []
    for (distance, line), (next_distance, _) in pairwise([*edge, *((float("inf"), line) for _, line in edge[-1:])]):
        is_running, is_letterhead = _mark(distance, line) in running, furniture.is_letterhead(line.text)
        is_outside_text = line.size < body_size or distance < line.page_height * _EDGE / 2
        if distance > line.page_height * _EDGE or not (is_running or (is_letterhead and is_outside_text)):
            return
        doubtful.append(line)
        if (is_running and is_letterhead) or next_distance - distance > line.size * _APART:
            yield from doubtful
            doubtful = []


def without_repeated_headers(pages: list[list[Line]]) -> list[list[Line]]:
    return pages[:1] + [page[_repeated_header(before, page) :] for before, page in pairwise(pages)]


def _repeated_header(before: list[Line], page: list[Line]) -> int:
    """How many of a page's first lines repeat the header of a table in which the page before ended."""
    start = len(before)
    while start and page and before[start - 1].size == page[0].size:
        start -= 1
    table = before[start:]
    if not table or not _has_cells(table[-_HEADER_LINES:]):
        return 0
    lengths = [_common_lines(table[at : at + _HEADER_LINES], page) for at in range(len(table))]
    header = page[: next(filter(None, lengths), 0)]
    return len(header) if _has_cells(header) else 0


def _common_lines(earlier: list[Line], page: list[Line]) -> int:
    """Within the page's first row, and with no amount: the rows under a header may start alike too."""
    count, lowest = 0, page[0].baseline
    for one, other in zip(earlier, page, strict=False):
        is_same = one.text == other.text and abs(one.left - other.left) < 1
        if not is_same or re.search(r"\d,\d", one.text) or other.baseline < lowest - other.size * _APART:
            break
        count, lowest = count + 1, min(lowest, other.baseline)
    return count


def _has_cells(lines: list[Line]) -> bool:
    return any("\t" in line.text for line in lines) or any(b.left > a.right for a, b in pairwise(lines))
