"""A workbook's curves, with each cell as the text that a CSV file would have."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import partial
from itertools import islice

from resolgen.formats.cells import Cell, Uncalculated, WithUnit
from resolgen.formats.curves.blocks import Block, File, Table
from resolgen.formats.curves.layout import HEAD_ROWS, Layout, layout_of
from resolgen.formats.xlsx import MAX_MEGABYTES, Sheet, open_workbook

_BLOCK_ROWS = 5_000


def tables_in_workbook(file: File, kind: str) -> Iterator[Table]:
    with open_workbook(file.read(MAX_MEGABYTES), file.path) as sheets:
        for sheet in sheets:
            if layout := layout_of([list(map(_text, row)) for row in islice(sheet.rows(), 2 * HEAD_ROWS)], kind):
                yield Table(layout, partial(_sheet_blocks, sheet, layout), sheet=sheet.name if sheets[1:] else "")


def _sheet_blocks(sheet: Sheet, layout: Layout) -> Iterator[Block]:
    rows, line = islice(sheet.rows(), layout.header_line, None), layout.header_line + 1
    while batch := list(islice(rows, _BLOCK_ROWS)):
        cells = [(row + [None] * layout.width)[: layout.width] for row in batch]
        columns: dict[int, Sequence[str]] = {}
        for column in layout.used:
            as_text = _figure if column in layout.figures else _text
            columns[column] = [as_text(row[column]) for row in cells]
        yield Block(range(line, line + len(batch)), columns)
        line += len(batch)


def _figure(cell: Cell) -> str:
    """A number is spelt with no decimal mark, so that it says nothing of the cells that hold text."""
    if isinstance(cell, WithUnit):
        return f"{_figure(cell.value)} {cell.unit}"
    if not isinstance(cell, Decimal) or not cell.is_finite():
        return _text(cell)
    sign, digits, exponent = cell.as_tuple()
    return f"{'-' if sign else ''}{''.join(map(str, digits))}e{exponent}"


def _text(cell: Cell) -> str:
    match cell:
        case None:
            return ""
        case datetime() if cell.date() == date(1900, 1, 1):
            # Excel's first day: a time of 24 hours or more.
            return f"{24 + cell.hour}:{cell:%M}"
        case WithUnit():
            return f"{cell.value} {cell.unit}"
        case Uncalculated():
            return "(fórmula sin calcular)"
    return str(cell)
