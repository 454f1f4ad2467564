"""Finds the table in a sheet: its header, its columns, and the rows that are neither blank nor totals."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache
from pathlib import Path

from openpyxl.utils import get_column_letter

from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, ResolgenError
from resolgen.formats.cells import Cell
from resolgen.formats.sheets import Grid
from resolgen.intake.workbook.layout import Sheet, heading_of
from resolgen.intake.workbook.rows import Header, Row, announces_multiples, remark_in
from resolgen.spanish.number_input import decimal_mark
from resolgen.spanish.text import MisreadError, fold, fold_key, listing, nearest, quoted

_AMOUNTS = ("provisional", "definitiva")
_NAMING = ("expediente", "nombre", "instalacion")
_TOTAL = re.compile(r"(total(es)?|subtotal|sumas?)\b")
_MONTH_FIRST = re.compile(r"(0?[1-9]|1[0-2])([-/.])(1[3-9]|2[0-9]|3[01])\2[0-9]{4}\b")
_MOST_ROWS_NAMED = 10


@dataclass(frozen=True)
class Table:
    rows: list[Row]
    findings: list[Finding]
    """Those that concern the sheet as a whole."""


def header_row(grid: Grid, sheet: Sheet) -> int | None:
    return next(
        (n for n, row in enumerate(grid.rows, 1) if len({_name(cell, sheet) for cell in row} & {*sheet.names}) > 1),
        None,
    )


def read_table(grid: Grid, sheet: Sheet, path: Path, *, lone: bool) -> Table:
    """Raises ResolgenError when no row of it can be trusted."""

    def finding(code: Fault | Caution, message: str, remedy: str, line: int | None) -> Finding:
        return Finding(code, message if lone else f"Hoja «{grid.name}»: {message}", remedy, path, line)

    number = header_row(grid, sheet)
    if number is None:
        if not any(grid.rows):
            return Table([], [])
        raise ResolgenError(finding(Fault.SHEET, "No se encuentra la cabecera.", columns_of(sheet), None))
    headings = grid.rows[number - 1]
    positions = {name: index for index, cell in enumerate(headings) if (name := _name(cell, sheet)) in sheet.names}
    remarks = {name: remark_in(str(headings[index])) for name, index in positions.items()}
    header = Header(path, sheet, None if lone else grid.name, positions, remarks)
    rows = list(_body(grid, number, header))
    findings = [finding(*each, number) for each in _column_problems(headings, sheet)]
    findings += [finding(*each) for each in _remarks_on_units(grid, number)]
    if errors := [each for each in findings if each.level == "error"]:
        raise ResolgenError(*errors)
    _survey(rows, sheet, header)
    rows = [row for index, row in enumerate(rows) if not _is_total(grid.rows[row.number - 1], index, rows)]
    if hidden := [row.number for row in rows if row.number in grid.hidden_rows]:
        named = listing([*hidden[:_MOST_ROWS_NAMED], *(["otras"] if hidden[_MOST_ROWS_NAMED:] else [])])
        message = f"Hay filas ocultas o filtradas, que también se importan: {named}."
        findings.append(finding(Caution.HIDDEN_ROWS, message, "Si sobran, bórrelas.", hidden[0]))
    heading_row = Row(header, number, {name: headings[index] for name, index in positions.items()})
    findings += [each for row in (heading_row, *rows) for each in _strikes(row, grid.struck.get(row.number, set()))]
    return Table(rows, findings)


def _strikes(row: Row, struck: set[int]) -> Iterator[Finding]:
    """One warning for the row, at its first struck cell."""
    positions = row.header.positions
    columns = [name for name, cell in row.cells.items() if cell is not None and positions[name] in struck]
    if columns:
        others = [f"{get_column_letter(positions[name] + 1)}{row.number}" for name in columns[1:]]
        also = f", como {listing(others)}" if others else ""
        message = f"tiene texto tachado{also}, y también se importa."
        remedy = "Si sobra, bórrelo; si vale, quite el tachado."
        yield row.placed(columns[0], Finding(Caution.STRUCK_TEXT, message, remedy))


def columns_of(sheet: Sheet) -> str:
    return f"Sus columnas son {listing(sheet.names)}."


def _name(cell: Cell, sheet: Sheet) -> str:
    """A column is known by its key or its title."""
    name = _normalised(cell) if isinstance(cell, str) else ""
    return name if name in sheet.by_name else _other_names(sheet).get(name, name)


def _normalised(heading: str) -> str:
    """«N.º de expediente», «Fecha de autorización» and «Periodo 1» are known columns too."""
    words = fold_key(re.sub(r"\(.*\)|\[.*\]|[€:.°]", "", heading))
    name = re.sub(r"^(no?|num|numero)_(?=expediente)|^fecha_(?=autorizacion)", "", words.replace("_de_", "_"))
    return re.sub(r"^tipo(?=\d)", "tipo_", re.sub(r"^p(eriodo)?_?(?=\d$)", "p", name))


@cache
def _other_names(sheet: Sheet) -> dict[str, str]:
    return {
        _normalised(name): each.key
        for each in sheet.columns
        for name in (each.key.removesuffix("_kw"), heading_of(each))
    }


def _body(grid: Grid, header_number: int, header: Header) -> Iterator[Row]:
    headings = grid.rows[header_number - 1]
    for number, cells in enumerate(grid.rows[header_number:], header_number + 1):
        named = {name: cells[index] if index < len(cells) else None for name, index in header.positions.items()}
        # A heading that is merged over two rows comes again under itself.
        if not cells or (
            any(named.values()) and all(named[name] in (None, headings[at]) for name, at in header.positions.items())
        ):
            continue
        row = Row(header, number, named)
        if grid.is_csv and any(cells[len(headings) :]):
            remedy = f"Ponga entre comillas las celdas que llevan «{grid.name}», o guarde la hoja como .xlsx."
            row.report(Fault.SHEET, None, "tiene más celdas que la cabecera.", remedy)
        yield row


def _column_problems(headings: list[Cell], sheet: Sheet) -> Iterator[tuple[Fault | Caution, str, str]]:
    names = [_name(cell, sheet) for cell in headings]
    for index, (cell, name) in enumerate(zip(headings, names, strict=True)):
        column = f"La columna {get_column_letter(index + 1)}, {quoted(cell)},"
        if name in sheet.names and name in names[:index]:
            yield Fault.SHEET, f"{column} está repetida.", "Deje solo una."
        elif cell is not None and name not in sheet.names:
            close = nearest(name, (each for each in sheet.names if each not in names))
            remedy = f"¿Quería decir «{close}»?" if close else f"Se importan {listing(sheet.names)}."
            yield Caution.IGNORED_COLUMN, f"{column} no se importa.", remedy
    for name in sheet.required:
        if name not in names:
            yield Fault.SHEET, f"Falta la columna «{name}».", "Añádala."


def _remarks_on_units(grid: Grid, header_number: int) -> Iterator[tuple[Fault, str, str, int]]:
    """A title, a line of units or a footnote may say that every amount is in thousands."""
    for number, cells in enumerate(grid.rows, 1):
        filled = [cell for cell in cells if cell is not None]
        texts = [cell for cell in filled if isinstance(cell, str) and announces_multiples(cell)]
        if texts and number != header_number and (number < header_number or len(filled) <= len(texts) + 1):
            yield (
                Fault.SHEET,
                f"La fila {number} dice {quoted(texts[0])}.",
                "Dé los importes en euros, y quítelo.",
                number,
            )


def _survey(rows: list[Row], sheet: Sheet, header: Header) -> None:
    """What only a whole column can tell: its decimal mark, and whether its dates start with the month."""
    texts = [(name, cell, row) for row in rows for name, cell in row.cells.items() if isinstance(cell, str)]
    header.mark = decimal_mark(
        figure for name, cell, _ in texts if sheet.by_name[name].type.units for figure in cell.split(";")
    )
    for name, cell, row in texts:
        if sheet.by_name[name].type.is_date and _MONTH_FIRST.match(cell):
            problem = f"en esta columna el mes va delante del día, como muestra {quoted(cell)} en la fila {row.number}."
            header.unreadable.setdefault(name, MisreadError(problem, "Guarde las fechas como día/mes/año."))


def _is_total(cells: list[Cell], index: int, rows: list[Row]) -> bool:
    """A provider called «TOTAL, S.A.» has more to it than its name; and with no label, a total must be the sum."""
    row = rows[index]
    labels = [cell for cell in cells if isinstance(cell, str) and _TOTAL.match(fold(cell))]
    facts = {name: cell for name, cell in row.cells.items() if name not in _AMOUNTS and cell is not None}
    if labels:
        names = [cell for name, cell in facts.items() if name in _NAMING]
        return names in ([], labels[:1]) or any(facts.get(name) in labels for name in ("concepto", "trimestre"))
    if facts:
        return False
    # Whatever the row has is in a column that is not imported, or is an amount.
    return all(_is_sum(name, row, rows[:index]) for name in _AMOUNTS if row.cells.get(name) is not None)


def _is_sum(column: str, row: Row, above: list[Row]) -> bool:
    def amount(each: Row) -> Decimal:
        value = replace(each, findings=[]).read(column)
        return value if isinstance(value, Decimal) else Decimal("NaN" if each.cells[column] is not None else 0)

    named = [each for each in above if any(each.cells.get(name) for name in _NAMING)]
    return amount(row) == sum(map(amount, named))
