"""A curve file's cells as texts, in blocks of columns, so that a file of any size is read in little memory."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache, partial
from itertools import islice, product
from operator import itemgetter, methodcaller
from pathlib import Path
from typing import IO, Protocol

from resolgen.codes import Fault
from resolgen.findings import refusal
from resolgen.formats.cells import Uncalculated, WithUnit
from resolgen.formats.curves.file_names import Issue
from resolgen.formats.curves.series import HOUR, QUARTER, STRIDE, hours_of
from resolgen.formats.curves.table_layout import HEAD_ROWS, Row, TableLayout, curve_layout
from resolgen.formats.curves.times import Labels
from resolgen.formats.xlsx import EXCEL_DIGITS, MAX_MEGABYTES, XlsxSheet, as_cell, open_workbook

HEAD_BYTES = 8192

_BLOCK_CHARACTERS, _BLOCK_ROWS = 200_000, 5_000
_EXCELS_FIRST_DAY = date(1900, 1, 1).toordinal()
_LONGEST_LINE = 10_000
_DELIMITERS = ";\t,|"
_BLANK, _ZERO = re.compile(r"\s*-?\s*"), re.compile(r"(?i)\s*0+(?:[.,]0+)?(?:e-?[0-9]+)?\s*(?:[kmg]?wh)?\s*")


class OpenableFile(Protocol):
    @property
    def path(self) -> Path: ...
    def head(self, length: int) -> bytes: ...
    def read(self, limit_mb: int) -> bytes: ...
    def open(self) -> AbstractContextManager[IO[bytes]]: ...


@dataclass
class ColumnBlock:
    lines: Sequence[int]
    columns: dict[int, Sequence[str]]
    size: int = 0
    """In characters; 0 in a workbook."""
    misshapen: list[tuple[int, list[str]]] = field(default_factory=list)
    """The rows with too few or too many cells, and their lines."""


@dataclass(frozen=True)
class MeterTable:
    layout: TableLayout
    blocks: Callable[[], Iterator[ColumnBlock]]
    delimiter: str = ""
    sheet: str = ""
    """Named only if the workbook has several."""


def tables_in(
    file: OpenableFile, layout_of: Callable[[Sequence[Row], str], TableLayout | None] = curve_layout
) -> Iterator[MeterTable]:
    """The file, or its sheets, if their first rows have a layout. Each can be read until the next is asked for."""
    head, kind = file.head(HEAD_BYTES), Issue.named(file.path.name).kind
    if head.startswith(b"PK"):
        with open_workbook(file.read(MAX_MEGABYTES), file.path) as sheets:
            for sheet in sheets:
                rows = [list(map(_text, row)) for row in sheet.first_rows(2 * HEAD_ROWS)]
                if layout := layout_of(rows, kind):
                    yield MeterTable(
                        layout, partial(_sheet_blocks, sheet, layout), sheet=sheet.name if sheets[1:] else ""
                    )
        return
    lines = lines_of(head)[: 2 * HEAD_ROWS]
    for delimiter in _DELIMITERS:
        if layout := layout_of([_cells(line, delimiter) for line in lines], kind):
            yield MeterTable(layout, partial(_text_blocks, file, _encoding(head), delimiter, layout), delimiter)
            return


# A sheet's cells, as the texts that a CSV file would have


def _sheet_blocks(sheet: XlsxSheet, layout: TableLayout) -> Iterator[ColumnBlock]:
    rows, line = islice(sheet.long_table(), layout.header_line, None), layout.header_line + 1
    while batch := list(islice(rows, _BLOCK_ROWS)):
        cells = [row if len(row) >= layout.width else row + [None] * layout.width for row in batch]
        columns: dict[int, Sequence[str]] = {}
        for column in layout.used:
            values = list(map(itemgetter(column), cells))
            columns[column] = _figures(values) if column in layout.figures else list(map(_text, values))
        yield ColumnBlock(range(line, line + len(batch)), columns)
        line += len(batch)


def _figures(values: list[object]) -> list[str]:
    """Most columns are plain numbers, which are spelt all at once."""
    is_plain = set(map(type, values)) == {float}
    numbers = (f"%.{EXCEL_DIGITS}g " * len(values)) % tuple(values) if is_plain else ""
    if is_plain and "e" not in numbers:
        parts = map(methodcaller("partition", "."), numbers.split())
        return [f"{units}{decimals}e{-len(decimals)}" for units, _, decimals in parts]
    return list(map(_figure, values))


def _figure(value: object) -> str:
    """A number is spelt with no decimal mark, so that it says nothing of the cells that hold text."""
    cell = as_cell(value)
    if isinstance(cell, WithUnit):
        return f"{_figure(cell.value)} {cell.unit}"
    if not isinstance(cell, Decimal):
        return _text(value)
    units, _, decimals = f"{cell:f}".partition(".")
    return f"{units}{decimals}e{-len(decimals)}"


# A season's curves all have the same times.
@lru_cache(maxsize=50_000, typed=True)
def _text(value: object) -> str:
    match cell := as_cell(value):
        case None:
            return ""
        # Excel's first day: a time of 24 hours or more.
        case date() if cell.toordinal() == _EXCELS_FIRST_DAY:
            return f"{24 + int(f'{cell:%H}')}:{cell:%M}"
        case WithUnit():
            return f"{cell.value} {cell.unit}"
        case Uncalculated():
            return "(fórmula sin calcular)"
    return str(cell)


# Text files


def lines_of(content: bytes) -> list[str]:
    return content.decode(_encoding(content), "replace").replace("\r\n", "\n").replace("\r", "\n").split("\n")


def _encoding(head: bytes) -> str:
    """Only titles may have accents, so a byte that does not decode spoils one cell and no more."""
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    start = head[:40]
    if start.count(0) > len(start) // 3:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    is_utf8 = head.startswith(codecs.BOM_UTF8) or "\ufffd" not in head.decode("utf-8", "replace")[:-1]
    return "utf-8-sig" if is_utf8 else "cp1252"


def _text_blocks(file: OpenableFile, encoding: str, delimiter: str, layout: TableLayout) -> Iterator[ColumnBlock]:
    with file.open() as stream:
        text = io.TextIOWrapper(stream, encoding, "replace")
        for _ in range(layout.header_line):
            text.readline()
        line = layout.header_line + 1
        while chunk := text.read(_BLOCK_CHARACTERS):
            ending = text.readline(_LONGEST_LINE)
            if len(ending) == _LONGEST_LINE:
                message, last = "Esta línea es demasiado larga para ser una lectura.", line + chunk.count("\n")
                raise refusal(Fault.CURVE, message, "Pida el archivo de nuevo.", file.path, last)
            chunk = (chunk + ending).removesuffix("\n")
            lines = range(line, line + chunk.count("\n") + 1)
            block = _regular(chunk, lines, delimiter, layout) or _by_rows(_rows(chunk, delimiter), lines, layout)
            block.size, line = len(chunk), lines.stop
            yield block


def _regular(chunk: str, lines: range, delimiter: str, layout: TableLayout) -> ColumnBlock | None:
    """One split for the whole block, if each line break then falls where a row of the right width would end."""
    if '"' in chunk:
        return None
    cells, stride = chunk.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter), layout.width + 1
    if len(cells) != len(lines) * stride - 1 or cells[layout.width :: stride].count("\n") != len(lines) - 1:
        return None
    return ColumnBlock(lines, {column: cells[column::stride] for column in layout.used})


def _rows(chunk: str, delimiter: str) -> list[list[str]]:
    lines = chunk.split("\n")
    try:
        rows = list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        rows = []
    # A stray quote must not swallow the lines that follow it.
    return rows if len(rows) == len(lines) else [_cells(line, delimiter) for line in lines]


def _cells(line: str, delimiter: str) -> list[str]:
    if '"' not in line and f"{delimiter} " not in line:
        return line.split(delimiter) if line else []
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line]


def _by_rows(rows: list[list[str]], lines: Iterable[int], layout: TableLayout) -> ColumnBlock:
    kept, numbers, misshapen = [], [], []
    for line, row in zip(lines, rows, strict=False):
        if len(row) == layout.width or layout.fits(row):
            kept.append(row + [""] * (layout.width - len(row)))
            numbers.append(line)
        elif row:
            misshapen.append((line, row))
    return ColumnBlock(numbers, {column: [row[column] for row in kept] for column in layout.used}, 0, misshapen)


# Tables with a row for each day


def unfolded(block: ColumnBlock, layout: TableLayout, labels: Labels) -> ColumnBlock:
    """A block with a row for each day as one with a row for each reading, whose time is the number of its quarter."""
    assert layout.clock is not None
    step = HOUR if len(layout.hours) <= 25 else QUARTER
    rows: list[int] = []
    quarters: list[str] = []
    figures: list[str] = []
    for row, cells in enumerate(zip(*(block.columns[each] for each in layout.hours), strict=True)):
        label = labels.dates[block.columns[layout.date][row]]
        if label < 0:
            kept, ends = [""], [""]
        else:
            hours = 24 if layout.offsets else hours_of(date.fromordinal(label // STRIDE))
            kept = _without_fillers(list(cells), hours, HOUR // step, layout.spare)
            ends = [str(step * number) for number in range(1, len(kept) + 1)]
        rows += [row] * len(kept)
        quarters += ends
        figures += kept
    others = {at: [texts[row] for row in rows] for at, texts in block.columns.items() if at not in layout.hours}
    columns: dict[int, Sequence[str]] = {**others, layout.clock: quarters, layout.energy: figures}
    return ColumnBlock([block.lines[row] for row in rows], columns, block.size, block.misshapen)


def _without_fillers(cells: list[str], hours: int, in_hour: int, spare: int) -> list[str]:
    """The hours that a day does not have are blank or zero. Any other figure stays, and will not fit in its day."""
    fillers = [_BLANK, _ZERO]
    if len(cells) > 24 * in_hour and hours < 25:
        if all(map(_ZERO.fullmatch, cells[spare : spare + in_hour])):
            fillers.reverse()
        _drop_an_hour(cells, [spare], in_hour, fillers)
    if hours == 23:
        # Either the last hour is left out, or the one that the clocks skip, which depends on the system.
        _drop_an_hour(cells, [hour * in_hour for hour in (23, 2, 1, 0)], in_hour, fillers)
    return cells


def _drop_an_hour(cells: list[str], starts: list[int], in_hour: int, fillers: list[re.Pattern[str]]) -> None:
    for filler, start in product(fillers, starts):
        if all(map(filler.fullmatch, cells[start : start + in_hour])):
            del cells[start : start + in_hour]
            return
