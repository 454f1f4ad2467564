"""An XLSX or CSV file as rows of cells, within the limits on its size."""

import csv
import io
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from resolgen.codes import Fault
from resolgen.files import MEGABYTE
from resolgen.findings import ResolgenError, refusal
from resolgen.formats.cells import Cell
from resolgen.formats.text import decode, tidy
from resolgen.formats.xlsx import open_workbook
from resolgen.spanish.numbers import format_number

MAX_ROWS = 20_000
MAX_ROWS_AMONG_SHEETS = 100_000
"""A season's workbook has up to thirty rows of energies for each expediente."""

_MAX_CSV_MEGABYTES = 20
_DELIMITERS = ";\t,"


@dataclass(frozen=True)
class Grid:
    """One way to read the file: one of a workbook's sheets, or a CSV file cut at one delimiter."""

    name: str
    rows: list[list[Cell]]
    is_csv: bool = False
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    struck: dict[int, set[int]] = field(default_factory=dict)
    """For a row's number, the positions of its cells that are struck out, whole or in part."""


def read_grids(content: bytes, path: Path, also_hidden: Callable[[str], bool] | None = None) -> list[Grid]:
    if content.startswith(b"PK") or path.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods"):
        with open_workbook(content, path, also_hidden) as sheets:
            limit = MAX_ROWS if len(sheets) == 1 else MAX_ROWS_AMONG_SHEETS
            if any(sheet.has_more_rows_than(limit) for sheet in sheets):
                raise too_long(limit, path)
            return [
                Grid(
                    each.name, _limited(each.rows(), limit, path), False, each.is_hidden, each.hidden_rows, each.struck
                )
                for each in sheets
            ]
    if len(content) > _MAX_CSV_MEGABYTES * MEGABYTE:
        raise refusal(Fault.LIMIT, f"El CSV pasa de {_MAX_CSV_MEGABYTES} MB.", "Deje solo la temporada.", path)
    text = decode(content, path)
    grids = []
    for position, delimiter in enumerate(_DELIMITERS):
        rows = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            grids.append(Grid(delimiter, _limited(map(_cells, rows), MAX_ROWS, path), is_csv=True))
        except csv.Error:
            if delimiter in text and not any(other in text for other in _DELIMITERS[:position]):
                message = "Unas comillas quedan sin cerrar, o se cierran a mitad de una celda."
                remedy = "Guarde la hoja de nuevo desde Excel."
                raise refusal(Fault.SHEET, message, remedy, path, rows.line_num) from None
    return grids


def too_long(limit: int, path: Path) -> ResolgenError:
    message = f"La hoja pasa de {format_number(limit)} filas."
    return refusal(Fault.LIMIT, message, "Deje solo las de la temporada.", path)


def _cells(texts: list[str]) -> list[Cell]:
    cells: list[Cell] = [" ".join(tidy(text).split()) or None for text in texts]
    return cells if any(cells) else []


def _limited(rows: Iterable[list[Cell]], limit: int, path: Path) -> list[list[Cell]]:
    kept = []
    for number, cells in enumerate(rows, 1):
        if number <= limit:
            kept.append(cells)
        elif cells:
            raise too_long(limit, path)
    return kept
