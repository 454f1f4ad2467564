"""Writes the season's workbook, with a note on each heading and lists to pick from."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from openpyxl.comments import Comment
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from resolgen.case.fields import Field
from resolgen.formats import workbook_writer
from resolgen.formats.sheets import MAX_ROWS_AMONG_SHEETS
from resolgen.formats.xlsx import EXCEL_DIGITS
from resolgen.intake.merging import Merger, Value
from resolgen.intake.workbook import layout, memory
from resolgen.intake.workbook.contents import Contents
from resolgen.spanish.number_input import spell
from resolgen.spanish.text import listing

_DAY = "dd/mm/yyyy"
_FORMATS = {
    "euros": workbook_writer.EUROS,
    "price": workbook_writer.EUROS,
    "figure": "General",
    "day": _DAY,
    "month": "mm/yyyy",
    "moment": f"{_DAY} hh:mm",
}
_WIDTHS = {"words": 36, "prose": 60, "series": 60, "euros": 17, "moment": 18}
_NARROWEST, _WIDEST = 13, 36


def workbook_of(contents: Contents, title: str | None = None) -> bytes:
    book = workbook_writer.new_workbook()
    book.properties.title = title
    for sheet, rows in contents.rows.items():
        cells = [[_stored(row.get(name)) for name in sheet.names] for row in rows]
        columns = [_column(each, (row[at] for row in cells)) for at, each in enumerate(sheet.columns)]
        made = workbook_writer.add_table(book, sheet.title, columns, cells)
        for number, column in enumerate(sheet.columns, 1):
            _prepare(made, get_column_letter(number), column)
    if contents.left_out:
        book[layout.EXPEDIENTES.title]["A1"].comment.text += f"\n\n{left_out_note(contents)}"
    if contents.memory:
        workbook_writer.add_hidden_texts(book, memory.TITLE, memory.stored(contents.memory))
    return workbook_writer.as_bytes(book)


def left_out_note(contents: Contents) -> str:
    keys = listing(f"«{key}»" for key in contents.left_out)
    return f"El libro no recoge {keys}. Eso no influye en los importes, y sigue en los casos."


def _column(column: Field, cells: Iterable[object]) -> workbook_writer.Column:
    heading = layout.heading_of(column)
    texts = (heading, *column.type.choices, *(each for each in cells if isinstance(each, str)))
    width = _WIDTHS.get(column.type.nature) or min(max(_NARROWEST, *(len(each) + 4 for each in texts)), _WIDEST)
    return workbook_writer.Column(heading, width, _number_format(column))


def _number_format(column: Field) -> str:
    # In a cell for text, Excel does not take «2013/14», «1.3» or «01/2017» for a date.
    return _FORMATS.get(column.type.nature, workbook_writer.TEXT)


def _stored(value: Value | None) -> object:
    match value:
        case bool():
            return "sí" if value else "no"
        case tuple():
            return Merger(None).spelt("registros_kw", value)
        case Decimal() if len(value.normalize().as_tuple().digits) > EXCEL_DIGITS:
            return spell(value, None)
    return value


def _prepare(sheet: Any, letter: str, column: Field) -> None:
    """For the rows that staff will add, too."""
    sheet[f"{letter}1"].comment = Comment(column.help, "resolgen", height=130, width=300)
    sheet.column_dimensions[letter].number_format = _number_format(column)
    if column.key == "campaña":
        # It may name a settlement by its first day.
        for cell in (each for each in sheet[letter] if isinstance(each.value, date)):
            cell.number_format = _DAY
    if column.type.choices:
        choices = DataValidation(
            type="list",
            formula1=f'"{",".join(column.type.choices)}"',
            allow_blank=True,
            showErrorMessage=True,
            errorStyle="stop",
            errorTitle="Valor no admitido",
            error="Elija un valor de la lista, o deje vacía la celda.",
        )
        choices.add(f"{letter}2:{letter}{MAX_ROWS_AMONG_SHEETS}")
        sheet.add_data_validation(choices)
