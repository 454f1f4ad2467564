"""Sheets written a line at a time: a label, up to six figures, and the article that they come from."""

import io
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from fractions import Fraction
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from resolgen.formats.containers import repack
from resolgen.law import PERIODS
from resolgen.spanish.numbers import Exact, as_decimal, decimals_of, format_number, round_half_up
from resolgen.spreadsheet.terms import Term, range_of

_SOURCE_COLUMN = PERIODS + 1
_MOST_PLACES = 7
_INPUT = {"font_color": "#1F4E9E", "bg_color": "#FFF9E5"}
_HEADING = {"bold": True, "bg_color": "#E9EDF1"}


class Book:
    def __init__(self, title: str, notice: str, day: date) -> None:
        self._content, self.title, self.notice = io.BytesIO(), title, notice
        self.workbook = xlsxwriter.Workbook(self._content, {"in_memory": True})
        created = datetime.combine(day, time())
        self.workbook.set_properties({"title": title[:255], "author": "resolgen", "created": created})
        self._styles: dict[str, Any] = {}

    def style(self, **properties: Any) -> Any:
        if (key := repr(sorted(properties.items()))) not in self._styles:
            self._styles[key] = self.workbook.add_format({"valign": "top", **properties})
        return self._styles[key]

    def name(self, name: str, cells: Sequence[Term]) -> None:
        sheet, _, place = range_of(cells).rpartition("!")
        fixed = ":".join(f"${each[0]}${each[1:]}" for each in place.split(":"))
        self.workbook.define_name(name, f"={sheet}!{fixed}")

    def as_bytes(self) -> bytes:
        self.workbook.close()
        return repack(self._content.getvalue())


class Sheet:
    def __init__(self, book: Book, name: str) -> None:
        self.book, self._prefix, self._row = book, f"'{name}'!", 0
        self._sheet = sheet = book.workbook.add_worksheet(name)
        sheet.set_column(0, 0, 50)
        sheet.set_column(1, PERIODS, 16)
        sheet.set_column(_SOURCE_COLUMN, _SOURCE_COLUMN, 62)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_header(f"&L&B{book.notice}")
        sheet.set_footer("&C&A, página &P de &N")
        self.text(book.notice, bold=True, font_color="#B00020")
        self.text(book.title, bold=True, font_size=13)

    def text(self, text: str, **style: Any) -> None:
        self._sheet.write_string(self._row, 0, text, self.book.style(**style))
        self._row += 1

    def heading(self, title: str, columns: Iterable[str] = ()) -> None:
        self._row += 1
        cells = [title, *columns]
        cells += [*[""] * (_SOURCE_COLUMN - len(cells)), "Fuente"]
        for column, text in enumerate(cells):
            align, indent = "right" if 0 < column < _SOURCE_COLUMN else "left", int(column == _SOURCE_COLUMN)
            self._sheet.write_string(self._row, column, text, self.book.style(align=align, indent=indent, **_HEADING))
        self._row += 1

    def line(self, label: str, figures: Iterable[Term | Exact], source: str = "", *, bold: bool = False) -> list[Term]:
        """A term is written as a formula, and a plain figure as an input. It gives their cells."""
        self._sheet.write_string(self._row, 0, label, self.book.style(bold=bold))
        figures, cells = list(figures), []
        places = max(map(_places, figures), default=0)
        places = max(places, 2) if "(€)" in label else places
        look = {"num_format": f"#,##0.{'0' * places}" if places else "#,##0", "bold": bold, "align": "right"}
        for column, figure in enumerate(figures, 1):
            cells.append(self._put(column, figure, look))
        self._sheet.write_string(self._row, _SOURCE_COLUMN, source, self.book.style(font_color="#555555", indent=1))
        for tie in (each.tie for each in figures if isinstance(each, Term) and each.tie):
            self._sheet.write_string(self._row, len(cells) + 1, _about(*tie), self.book.style(font_color="#B00020"))
        self._row += 1
        return cells

    def one(self, label: str, figure: Term | Exact, source: str = "", *, bold: bool = False) -> Term:
        return self.line(label, [figure], source, bold=bold)[0]

    def _put(self, column: int, figure: Term | Exact, look: dict[str, Any]) -> Term:
        if isinstance(figure, Term):
            value = figure.value
            stored = float(value) if isinstance(value, Fraction) else value
            formula = "=" + figure.text.replace(self._prefix, "")
            self._sheet.write_formula(self._row, column, formula, self.book.style(**look), stored)
        else:
            value = Fraction(figure)
            self._sheet.write_number(self._row, column, float(value), self.book.style(**look, **_INPUT))
        return Term(self._prefix + xl_rowcol_to_cell(self._row, column), value)


def _places(figure: Term | Exact) -> int:
    value = figure.value if isinstance(figure, Term) else figure
    if isinstance(value, Decimal):
        return decimals_of(value)
    return decimals_of(as_decimal(value, _MOST_PLACES)[0]) if isinstance(value, Fraction) else 0


def _about(exact: Fraction, places: int) -> str:
    return (
        f"Cifra exacta: {format_number(as_decimal(exact, places + 12)[0])}, que da "
        f"{format_number(round_half_up(exact, places))}. Al recalcular, la hoja puede redondearla al otro lado."
    )
