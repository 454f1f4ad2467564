"""Finds the table in the season's sheet, and reads each row's cells as the texts of a case file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from openpyxl.utils import get_column_letter

from resolgen.codes import Caution, Fault
from resolgen.files import read_bytes
from resolgen.findings import Finding, refusal
from resolgen.formats.sheets import MAX_MEGABYTES, Cell, Grid, read_grids
from resolgen.spanish.number_input import decimal_mark, read_euros
from resolgen.spanish.numbers import format_euros, format_number
from resolgen.spanish.text import MisreadError, fold, fold_key, listing, nearest, quoted

AMOUNTS = ("provisional", "definitiva")
COLUMNS = (
    "expediente",
    "nombre",
    "articulo",
    "instalacion",
    "temporada",
    "fecha",
    "autorizacion",
    "temporada_autorizacion",
    *AMOUNTS,
)

_NAMING = ("expediente", "nombre", "instalacion")
_TOTAL = re.compile(r"(total(es)?|subtotal|sumas?)\b")
_EXCEL_ERROR = re.compile(r"#[¡¿]?[A-Z/0]+[!?]?|#{3,}")


@dataclass
class SheetRow:
    path: Path
    number: int
    positions: dict[str, int]
    values: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)

    def report(self, code: Fault | Caution, column: str | None, message: str, remedy: str) -> None:
        letter = f" {get_column_letter(self.positions[column] + 1)}" if column in self.positions else ""
        place = f"Fila {self.number}" + (f", columna{letter} («{column}»)" if column else "")
        self.findings.append(Finding(code, f"{place}: {message}", remedy, self.path, self.number))


def read_sheet(path: Path, content: bytes | None = None) -> tuple[list[SheetRow], list[Finding]]:
    """The rows, and the findings that concern the sheet as a whole."""
    grid, header_number = _table(
        read_grids(read_bytes(path, MAX_MEGABYTES) if content is None else content, path), path
    )
    header = grid.rows[header_number - 1]
    findings = list(_unknown_columns(header, header_number, path))
    positions = {name: index for index, name in enumerate(map(_column_name, header)) if name in COLUMNS}
    body = [
        (number, cells, {name: cells[index] for name, index in positions.items() if index < len(cells)})
        for number, cells in enumerate(grid.rows[header_number:], header_number + 1)
        if any(cell is not None for cell in cells)
    ]
    mark = decimal_mark(cell for *_, named in body for name in AMOUNTS if isinstance(cell := named.get(name), str))
    rows = []
    for number, cells, named in body:
        if _is_total(cells, named, is_last=number == body[-1][0]):
            continue
        rows.append(row := SheetRow(path, number, positions))
        if grid.is_csv and any(cells[len(header) :]):
            remedy = f"Ponga entre comillas las celdas que llevan «{grid.name}», o guarde la hoja como .xlsx."
            row.report(Fault.SHEET, None, "tiene más celdas que la cabecera.", remedy)
            continue
        for name, cell in named.items():
            try:
                row.values |= {} if cell is None else {name: _text(name, cell, mark)}
            except MisreadError as error:
                row.report(Fault.VALUE, name, error.problem, error.remedy)
    if not rows:
        raise refusal(Fault.SHEET, "La hoja no tiene filas bajo la cabecera.", "Añada una por expediente.", path)
    return rows, findings


def _column_name(cell: Cell) -> str:
    """«N.º de expediente», «Fecha de autorización» and «Provisional (€)» are known columns too."""
    words = fold_key(re.sub(r"\(.*\)|[€:.°]", "", cell)) if isinstance(cell, str) else ""
    return re.sub(r"^(no?|num|numero)_(?=expediente)|^fecha_(?=autorizacion)", "", words.replace("_de_", "_"))


def _table(grids: list[Grid], path: Path) -> tuple[Grid, int]:
    """The grid that has a header, and the number of that row."""
    tables = []
    for grid in grids:
        headers = (n for n, row in enumerate(grid.rows, 1) if len(set(map(_column_name, row)) & set(COLUMNS)) > 1)
        tables += [(grid, number)] if (number := next(headers, None)) else []
    if not tables:
        raise refusal(Fault.SHEET, "No se encuentra la cabecera.", f"Sus columnas son {listing(COLUMNS)}.", path)
    if len(tables) > 1 and not tables[0][0].is_csv:
        message = f"Varias hojas del libro tienen expedientes: {listing(quoted(grid.name) for grid, _ in tables)}."
        raise refusal(Fault.SHEET, message, "Guarde la que quiera importar en un archivo aparte.", path)
    return tables[0]


def _unknown_columns(header: list[Cell], number: int, path: Path) -> Iterator[Finding]:
    names = list(map(_column_name, header))
    for index, (cell, name) in enumerate(zip(header, names, strict=True)):
        column = f"La columna {get_column_letter(index + 1)}, {quoted(cell)},"
        if name in COLUMNS and name in names[:index]:
            raise refusal(Fault.SHEET, f"{column} está repetida.", "Deje solo una.", path, number)
        if cell is not None and name not in COLUMNS:
            close = nearest(name, (each for each in COLUMNS if each not in names))
            remedy = f"¿Quería decir «{close}»?" if close else f"Se importan {listing(COLUMNS)}."
            yield Finding(Caution.IGNORED_COLUMN, f"{column} no se importa.", remedy, path, number)


def _is_total(cells: list[Cell], named: dict[str, Cell], *, is_last: bool) -> bool:
    """A row of amounts and no expediente. A provider called «TOTAL, S.A.» has more to it than its name."""
    labels = [cell for cell in cells if isinstance(cell, str) and _TOTAL.match(fold(cell))]
    facts = {name: cell for name, cell in named.items() if name not in AMOUNTS and cell is not None}
    names = [cell for name, cell in facts.items() if name in _NAMING]
    return names in ([], labels[:1]) if labels else is_last and not facts


def _text(column: str, cell: Cell, mark: str | None) -> str:
    if isinstance(cell, str) and _EXCEL_ERROR.fullmatch(cell):
        raise MisreadError(f"{quoted(cell)} es un error de Excel.", "Corrija la celda.")
    text = format_number(cell, grouped=False) if isinstance(cell, Decimal) and cell.is_finite() else str(cell)
    if column in AMOUNTS:
        return format_euros(read_euros(text, "," if isinstance(cell, Decimal) else mark))
    return text
