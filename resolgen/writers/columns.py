"""Shares out a table's width, so that every writer gives it the same columns."""

from dataclasses import dataclass
from functools import lru_cache
from math import ceil, floor

from resolgen.document import nodes
from resolgen.writers import line_breaks
from resolgen.writers.line_breaks import TEXT_WIDTH

SIZE = 9.5
PADDING = 5
"""In points, at each side of a cell. A compact table has twice as much."""

_SMALLEST_SIZE = 6
_LINE, _ROW_PADDING = 12, 8
# For the borders, and for rounding.
_SLACK = 1.5
_WIDEST_WORD = TEXT_WIDTH / 3
_HALF_A_PAGE = 300


@dataclass(frozen=True)
class Layout:
    widths: tuple[float, ...]
    size: float
    """Of the type: smaller than `SIZE` only where the longest words would not fit otherwise."""
    compact: bool
    overlong: frozenset[str]
    """The words that are too wide for any column, and have to be cut."""
    row_heights: tuple[float, ...]

    @property
    def runs_on(self) -> bool:
        """A short table moves whole to the next page; a long one would leave too large a gap, or fit on none."""
        return sum(self.row_heights) > _HALF_A_PAGE

    @property
    def rows_stay_whole(self) -> bool:
        return max(self.row_heights) <= _HALF_A_PAGE


@lru_cache(maxsize=64)
def layout(table: nodes.Table) -> Layout:
    """No column is narrower than its longest word or figure. What is left goes to the text that would wrap."""
    body = range(len(table.head), len(table.head) + len(table.body))
    rows = [[_Cell(cell, cell.header or n not in body) for cell in row] for n, row in enumerate(table.rows)]
    columns = list(zip(*rows, strict=True))
    least = [max(cell.least for cell in column) for column in columns]
    whole = [max(cell.whole for cell in column) for column in columns]
    edges = 2 * PADDING + _SLACK
    room = TEXT_WIDTH - edges * len(columns)

    size = SIZE
    compact = table.compact and sum(whole) + 2 * PADDING * len(columns) <= room
    if compact:
        inner = [each + 2 * PADDING for each in whole]
    elif sum(least) > room:
        size = max(floor(2 * SIZE * room / sum(least)) / 2, _SMALLEST_SIZE)
        inner = _grown([0] * len(least), least, max(room, len(least)))
    else:
        # A heading may take two lines sooner than leave its column far wider than its figures.
        wanted = [max(cell.least if n < body.start else cell.whole for n, cell in enumerate(each)) for each in columns]
        if sum(wanted) > room:
            inner = _grown(least, [most - fewest for most, fewest in zip(wanted, least, strict=True)], room)
        else:
            inner = _grown(wanted, [each + edges for each in wanted], room)

    heights = (
        _ROW_PADDING + _LINE * max(ceil(cell.whole / max(each, 1)) for cell, each in zip(row, inner, strict=True))
        for row in rows
    )
    overlong = frozenset(word for row in rows for cell in row for word in cell.overlong)
    return Layout(tuple(each + edges for each in inner), size, compact, overlong, tuple(heights))


class _Cell:
    def __init__(self, cell: nodes.Cell, bold: bool) -> None:
        text = nodes.plain(cell.content)
        self.whole = line_breaks.width(text, SIZE, bold=bold)
        # A figure is never wrapped.
        pieces = [text] if cell.align == "right" else text.split(" ")
        widths = {piece: line_breaks.width(piece, SIZE, bold=bold) for piece in pieces}
        self.overlong = [word for word, width in widths.items() if width > _WIDEST_WORD and cell.align != "right"]
        self.least = min(self.whole, _WIDEST_WORD) if self.overlong else max(widths.values())


def _grown(widths: list[float], weights: list[float], room: float) -> list[float]:
    spare = (room - sum(widths)) / (sum(weights) or 1)
    return [width + weight * spare for width, weight in zip(widths, weights, strict=True)]
