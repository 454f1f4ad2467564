"""Writing Excel workbooks: text stays text, each sheet prints one page wide, and the same data gives the same bytes."""

import io
import re
import textwrap
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from lxml import etree
from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from resolgen.codes import Fault
from resolgen.findings import refusal
from resolgen.formats.containers import repack

EUROS, COUNT, TEXT = "#,##0.00", "0", "@"

_WRAPPED = Alignment(vertical="top", wrap_text=True)
_BOLD, _SHADED = Font(name="Calibri", size=11, bold=True), PatternFill("solid", "E9EDF1")
_NO_DATE = datetime(2000, 1, 1)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
# Excel reads «_x000D_» as a character's code, unless its first underscore is itself written as one.
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_STYLES = "xl/styles.xml"
_FONT_ORDER = (
    *("b", "i", "strike", "condense", "extend", "outline", "shadow", "u", "vertAlign"),
    *("sz", "color", "name", "family", "charset", "scheme"),
)
_LINE_POINTS, _TALLEST_ROW_POINTS = 15, 409
_LINES_IN_A_ROW = _TALLEST_ROW_POINTS // _LINE_POINTS - 1


@dataclass(frozen=True)
class Column:
    heading: str
    width: int
    """In characters."""
    number_format: str = TEXT


def new_workbook() -> Workbook:
    """One with no sheets yet."""
    book = Workbook()
    book.remove(book.worksheets[0])
    return book


def add_table(book: Workbook, title: str, columns: Sequence[Column], rows: Iterable[Sequence[object]]) -> Worksheet:
    """A sheet with a row of headings that stays in view and can filter. A short row leaves its last cells empty."""
    sheet: Worksheet = book.create_sheet(title)
    for number, column in enumerate(columns, 1):
        cell = sheet.cell(1, number)
        put(cell, column.heading)
        cell.font, cell.fill = _BOLD, _SHADED
        sheet.column_dimensions[get_column_letter(number)].width = column.width
    for row_number, row in enumerate(rows, 2):
        for number, (value, column) in enumerate(zip(row, columns, strict=False), 1):
            put(sheet.cell(row_number, number), value, column.number_format)
    fit_rows(sheet)
    sheet.freeze_panes, sheet.auto_filter.ref = "B2", sheet.dimensions
    set_up_printing(sheet)
    return sheet


def add_hidden_texts(book: Workbook, title: str, texts: Iterable[str]) -> None:
    """A sheet with a text in each row, which Excel does not list among those that can be shown again."""
    sheet: Worksheet = book.create_sheet(title)
    sheet.sheet_state = "veryHidden"
    for number, text in enumerate(texts, 1):
        put(sheet.cell(number, 1), text)


def put(cell: Any, value: object, number_format: str = TEXT) -> None:
    """Fills a cell. Text is stored as text, even if it reads like a formula, an error or a character's code."""
    if isinstance(value, str):
        cell.value = _LOOKS_ESCAPED.sub("_x005F_", _NOT_IN_XML.sub(" ", value.replace("\r\n", "\n")))
        cell.data_type = "s"
        cell.quotePrefix = value.startswith(("=", "+", "-", "@"))
    else:
        cell.value = value
    # Some versions of Excel show «###» for more than 255 characters in a cell that is formatted as text.
    is_long_text = isinstance(value, str) and len(value) > 255
    cell.number_format, cell.alignment = "General" if is_long_text else number_format, _WRAPPED


def fit_rows(sheet: Worksheet) -> None:
    """Makes each row as tall as its text. Left to itself, LibreOffice prints one line of each."""
    for number, row in enumerate(sheet.iter_rows(), 1):
        lines = 1
        for position, cell in enumerate(row, 1):
            if isinstance(cell.value, str):
                width = sheet.column_dimensions[get_column_letter(position)].width
                lines = max(lines, sum(len(_wrapped(each, width)) or 1 for each in cell.value.split("\n")))
        if lines > 1:
            sheet.row_dimensions[number].height = min((lines + 0.3) * _LINE_POINTS, _TALLEST_ROW_POINTS)


def _wrapped(paragraph: str, width: float) -> list[str]:
    """Errs towards more lines. A column's width is counted in digits, and capitals are wider."""
    extra = sum(0.8 if char in "MWmw@%" else 0.3 * char.isupper() for char in paragraph) / max(len(paragraph), 1)
    return textwrap.wrap(paragraph, max(int((width - 1) / (1 + extra)), 1), drop_whitespace=False)


def set_up_printing(sheet: Worksheet, heading_rows: int = 1) -> None:
    """A4 landscape, one page wide and as many long as it takes, with the headings on each."""
    sheet.page_setup.paperSize, sheet.page_setup.orientation = 9, "landscape"
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
    sheet.page_margins = PageMargins(left=0.4, right=0.4, top=0.5, bottom=0.7, footer=0.3)
    sheet.print_options.gridLines = True
    if heading_rows:
        sheet.print_title_rows = f"1:{heading_rows}"
    assert sheet.oddFooter is not None
    sheet.oddFooter.center.text = "&A, página &P de &N"


def in_cellfuls(paragraphs: Iterable[str], column: Column) -> list[str]:
    """The paragraphs, shared out among as many cells of that column as it takes for all of them to be seen."""
    cells: list[list[str]] = [[]]
    room = _LINES_IN_A_ROW
    for paragraph in (line for each in paragraphs for line in each.splitlines()):
        lines = _wrapped(paragraph, column.width)
        for start in range(0, len(lines), _LINES_IN_A_ROW):
            piece = lines[start : start + _LINES_IN_A_ROW]
            if len(piece) > room:
                cells.append([])
                room = _LINES_IN_A_ROW
            cells[-1].append("".join(piece))
            room -= len(piece)
    return ["\n".join(cell) for cell in cells]


def is_untouched(content: bytes) -> bool:
    """Whether this is a workbook from `as_bytes` that no program has saved since, as saving would date it."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, archive.open("docProps/core.xml") as part:
            is_undated = {member.date_time for member in archive.infolist()} == {zipfile.ZipInfo().date_time}
            return is_undated and part.read(10_000).count(_NO_DATE.isoformat().encode()) == 2
    except Exception:
        return False


def as_bytes(book: Workbook) -> bytes:
    book.properties.creator = "resolgen"
    book.properties.created = book.properties.modified = _NO_DATE
    content = io.BytesIO()
    try:
        with zipfile.ZipFile(content, "w") as archive:
            # `Workbook.save` would stamp the file with the time.
            ExcelWriter(book, archive).write_data()
        return repack(_checked(content))
    except (OSError, etree.LxmlError):
        message = "No se puede preparar el libro: no queda espacio en la carpeta temporal, o no admite escritura."
        raise refusal(Fault.UNWRITABLE, message, "Libere espacio en el disco y repita la orden.") from None


def _checked(content: io.BytesIO) -> bytes:
    """openpyxl passes each sheet through a temporary file, and may not notice that a full disk cut it short."""
    copy = io.BytesIO()
    with zipfile.ZipFile(content) as source, zipfile.ZipFile(copy, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            if name.startswith("xl/worksheets/sheet") and not part.endswith(b"</worksheet>"):
                raise OSError(name)
            target.writestr(name, _with_fonts_in_order(part) if name == _STYLES else part)
    return copy.getvalue()


def _with_fonts_in_order(styles: bytes) -> bytes:
    """openpyxl writes a font's properties in an order that Microsoft's schema refuses."""
    root = etree.fromstring(styles)
    for font in root.iter("{*}font"):
        font[:] = sorted(font, key=lambda child: _FONT_ORDER.index(etree.QName(child).localname))
    return bytes(etree.tostring(root))
