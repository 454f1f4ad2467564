"""An Excel workbook's sheets, row by row, as whoever opens it sees them.

openpyxl tells each cell's format. calamine does not, but is far quicker, so it reads the long tables whose formats say
nothing. Loading openpyxl takes longer than reading one of those, so it waits until it is needed.
"""

import io
import posixpath
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import islice
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook

from resolgen.codes import Fault
from resolgen.findings import ResolgenError, refusal
from resolgen.formats.cells import Cell, Uncalculated, WithUnit
from resolgen.formats.containers import open_archive
from resolgen.formats.text import paragraphs, tidy

MAX_MEGABYTES = 200
EXCEL_DIGITS = 15

_MAX_COLUMNS = 120
"""A curve may have one for each of a day's 100 quarters of an hour, and a few more."""
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_LINK = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_STYLES = "xl/styles.xml"
_TRUE = ("1", "true")
_STRIKE = re.compile(rb"[<:]strike\b")
_FORMULA_WITHOUT_RESULT = re.compile(rb"</f>(?!<v>[^<])|<f [^>]*/>(?!<v>[^<])|<f/>")
_NOT_FOR_CALAMINE = (
    # It gives an error as an empty cell.
    re.compile(rb' t="e"'),
    # It gives 00:00 for the 24:00 that Excel reaches by adding hours.
    re.compile(rb"<v>0\.999999"),
    # It takes memory for the whole rectangle that holds a sheet's cells, however far apart.
    re.compile(rb'<c(?! r="(?:[A-C]?[A-Z][0-9]{1,5}|[A-P][0-9]{6}|[A-P]10[0-9]{5})")[ >]'),
)
_BUILT_IN_UNITS = {"5", "6", "7", "8", "9", "10", "42", "44"}
"""The formats for money and percentages, which a workbook does not spell out."""
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([€%])')
_STRICT_NAMES = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": _MAIN.encode(),
    b"http://purl.oclc.org/ooxml/officeDocument/": b"http://schemas.openxmlformats.org/officeDocument/2006/",
}


class _Package:
    """What neither library tells of a workbook when it streams its sheets."""

    def __init__(self, content: bytes, path: Path) -> None:
        self.content, self.path = content, path
        self.archive = open_archive(content, MAX_MEGABYTES, path)
        overrides = self._root("[Content_Types].xml").findall("{*}Override")
        self._parts = {each.attrib["ContentType"]: each.attrib["PartName"].lstrip("/") for each in overrides}
        self._main = next((name for kind, name in self._parts.items() if kind.endswith(".main+xml")), "xl/workbook.xml")
        self._index = self._root(self._main)
        self._styles = self._root(_STYLES) if _STYLES in self.archive.namelist() else ElementTree.Element("none")
        self.never_calculated = any(each.get("fullCalcOnLoad") in _TRUE for each in self._index.iterfind("{*}calcPr"))

    def part(self, name: str) -> bytes:
        """openpyxl knows no strict workbook."""
        part = self.archive.read(name)
        for strict, usual in _STRICT_NAMES.items() if b"purl.oclc.org" in part else ():
            part = part.replace(strict, usual)
        return part

    def _root(self, name: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.part(name))

    def sheets(self) -> Iterator["XlsxSheet"]:
        folder, name = posixpath.split(self._main)
        parts = {
            each.get("Id"): posixpath.normpath(posixpath.join(folder, each.get("Target", ""))).lstrip("/")
            for each in self._root(posixpath.join(folder, "_rels", f"{name}.rels"))
            if each.get("Type", "").endswith("/worksheet")
        }
        for each in self._index.iterfind("*/{*}sheet"):
            if part := parts.get(each.get(_LINK)):
                yield XlsxSheet(each.attrib["name"], each.get("state", "visible") != "visible", part, self)

    def copy_with(self, sheet_part: str, xml: bytes) -> bytes:
        """Of its sheets, only that one, with that content."""
        others = {each.part for each in self.sheets()}
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as target:
            target.writestr(sheet_part, xml)
            for name in set(self.archive.namelist()) - others:
                target.writestr(name, self.archive.read(name))
        return copy.getvalue()

    @cached_property
    def with_formats(self) -> Any:
        import openpyxl

        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as target:
            for name in self.archive.namelist():
                # openpyxl would drop an escaped underscore, and so turn the text after it into an escape.
                part = self.part(name).replace(b"_x005F_", b"_x005f_")
                target.writestr(name, _number_formats_only(part) if name == _STYLES else part)
        return openpyxl.load_workbook(copy, read_only=True, data_only=True, keep_links=False)

    @cached_property
    def without_formats(self) -> CalamineWorkbook:
        return CalamineWorkbook.from_filelike(io.BytesIO(self.content))

    @cached_property
    def shows_units(self) -> bool:
        """Whether the format of any cell adds a unit to its number, or scales it."""
        codes = {each.get("numFmtId"): each.get("formatCode", "") for each in self._styles.iterfind("{*}numFmts/*")}
        used = {each.get("numFmtId") for each in self._styles.iterfind("{*}cellXfs/{*}xf")}
        of_numbers = (codes[each] for each in used & codes.keys() if not _is_of_dates(codes[each]))
        return bool(used & _BUILT_IN_UNITS) or any(_unit_shown(code)[0] for code in of_numbers)

    @cached_property
    def struck_styles(self) -> set[int]:
        fonts = {str(index) for index, font in enumerate(self._styles.iterfind("{*}fonts/{*}font")) if _strikes(font)}
        styles = enumerate(self._styles.iterfind("{*}cellXfs/{*}xf"))
        return {index for index, style in styles if style.get("fontId") in fonts}

    @cached_property
    def shared_strings(self) -> list[ElementTree.Element]:
        """Left empty if nothing in the workbook is struck out."""
        strings = b"".join(self.part(name) for kind, name in self._parts.items() if kind.endswith("sharedStrings+xml"))
        is_needed = strings and (self.struck_styles or _STRIKE.search(strings))
        return ElementTree.fromstring(strings).findall("{*}si") if is_needed else []

    def is_struck(self, cell: ElementTree.Element) -> bool:
        """A run of text with a font of its own does not follow the cell's."""
        by_style, text = int(cell.get("s", 0)) in self.struck_styles, cell.find("{*}is")
        if cell.get("t") == "s" and self.shared_strings and (index := cell.findtext("{*}v")):
            text = self.shared_strings[int(index)]
        if text is None:
            return by_style
        fonts = [run.find("{*}rPr") for run in (text, *text.findall("{*}r")) if run.findtext("{*}t", "").strip()]
        return any(by_style if font is None else _strikes(font) for font in fonts)


@dataclass
class XlsxSheet:
    name: str
    is_hidden: bool
    part: str
    _package: _Package
    hidden_rows: set[int] = field(default_factory=set)
    """Known once `rows` has begun."""
    struck: dict[int, set[int]] = field(default_factory=dict)
    """For a row's number, the positions of its cells that are struck out, whole or in part. Known then too."""

    def has_more_rows_than(self, limit: int) -> bool:
        """Tells at once what reading the rows would take seconds to find."""
        ends = re.finditer(rb"</(?:v|is)></c>(?:<c [^>]*/>)*</row>", self._xml)
        return any(count > limit for count, _ in enumerate(ends, 1))

    def rows(self) -> Iterator[list[Cell]]:
        """From row 1; an empty row is an empty list. Each row under a merged cell has its value."""
        from openpyxl.utils.escape import unescape

        with _failing_as_damaged(self._package.path):
            merged, uncalculated = self._survey()
            running: dict[int, tuple[int, Cell]] = {}
            sheet = self._package.with_formats[self.name]
            # Some programs write a wrong size for the sheet, which would hide its last rows.
            sheet.reset_dimensions()
            for number, row in enumerate(sheet.iter_rows(), 1):
                cells = [
                    as_cell(
                        unescape(each.value) if isinstance(each.value, str) else each.value, each.number_format or ""
                    )
                    for each in row[:_MAX_COLUMNS]
                ]
                for column in uncalculated.get(number, ()):
                    _put(cells, column, Uncalculated())
                for column, last in merged.get(number, ()):
                    running[column] = (last, cells[column] if column < len(cells) else None)
                for column, (last, value) in running.items():
                    if number <= last:
                        _put(cells, column, value)
                yield cells if any(cell is not None for cell in cells) else []

    def long_table(self) -> Iterator[list[Any]]:
        """As `rows`, but quick: it notes nothing, and the values that are wanted must still go through `as_cell`."""
        return self.rows() if self._values is None else iter(self._values)

    def first_rows(self, count: int) -> list[list[Any]]:
        """Those of `long_table`, from a copy without the others: calamine would read them all."""
        xml = self._xml
        last = next(islice(re.finditer(b"</row>", xml), count, None), None)
        if not last:
            return list(islice(self.long_table(), count))
        short = xml[: last.end()] + xml[xml.rfind(b"</sheetData>") :]
        package = _Package(self._package.copy_with(self.part, short), self._package.path)
        return list(islice(replace(self, _package=package).long_table(), count))

    @cached_property
    def _values(self) -> list[list[Any]] | None:
        """None if they alone would mislead, as for an error, a unit in a format or a formula without its result."""
        xml = self._xml
        if (
            self._package.shows_units
            or b"<sheetData>" not in xml
            or any(each.search(xml) for each in _NOT_FOR_CALAMINE)
        ):
            return None
        if b"<f" in xml and (
            _FORMULA_WITHOUT_RESULT.search(xml) or (self._package.never_calculated and b"</f>" in xml)
        ):
            return None
        with suppress(CalamineError, ValueError, OverflowError):
            sheet = self._package.without_formats.get_sheet_by_name(self.name)
            if all(first[0] == last[0] for first, last in sheet.merged_cell_ranges or ()):
                return sheet.to_python(skip_empty_area=False)
        return None

    @cached_property
    def _xml(self) -> bytes:
        return self._package.part(self.part)

    def _survey(self) -> tuple[dict[int, list[tuple[int, int]]], dict[int, list[int]]]:
        """What openpyxl does not tell when it streams a sheet: merged cells, hidden rows, strikes and formulas."""
        from openpyxl.utils import coordinate_to_tuple, range_boundaries

        merged: dict[int, list[tuple[int, int]]] = {}
        uncalculated: dict[int, list[int]] = {}
        xml, number = self._xml, 0
        has_strikes = bool(self._package.struck_styles or self._package.shared_strings or _STRIKE.search(xml))
        if not (has_strikes or re.search(rb"mergeCell|hidden=|[<:]f[ >/]", xml)):
            return merged, uncalculated
        for _, element in ElementTree.iterparse(io.BytesIO(xml)):
            if element.tag == f"{{{_MAIN}}}mergeCell":
                left, top, _, bottom = (each or 1 for each in range_boundaries(element.attrib["ref"]))
                merged.setdefault(top, []).append((left - 1, bottom))
            elif element.tag == f"{{{_MAIN}}}row":
                number, column = int(element.get("r", number + 1)), 0
                if element.get("hidden") in _TRUE:
                    self.hidden_rows.add(number)
                for cell in element:
                    column = coordinate_to_tuple(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
                    if self._lacks_result(cell):
                        uncalculated.setdefault(number, []).append(column - 1)
                    if has_strikes and self._package.is_struck(cell):
                        self.struck.setdefault(number, set()).add(column - 1)
                element.clear()
        return merged, uncalculated

    def _lacks_result(self, cell: ElementTree.Element) -> bool:
        if cell.find(f"{{{_MAIN}}}f") is None or cell.get("t") == "inlineStr":
            return False
        result = cell.findtext(f"{{{_MAIN}}}v")
        # Programs that cannot calculate store a 0, and ask Excel to work everything out on opening.
        is_placeholder = result == "0" and self._package.never_calculated
        return result is None or (not result and cell.get("t") != "str") or is_placeholder


@contextmanager
def open_workbook(
    content: bytes, path: Path, also_hidden: Callable[[str], bool] | None = None
) -> Iterator[list[XlsxSheet]]:
    """The visible sheets, and the hidden ones whose name `also_hidden` accepts."""
    # openpyxl warns, in English, of every feature that it skips.
    with _failing_as_damaged(path), warnings.catch_warnings(action="ignore"):
        sheets = list(_Package(content, path).sheets())
        if not sheets:
            raise ValueError("no worksheet")
        yield [each for each in sheets if not each.is_hidden or (also_hidden and also_hidden(each.name))]


@contextmanager
def _failing_as_damaged(path: Path) -> Iterator[None]:
    try:
        yield
    except ResolgenError:
        raise
    except Exception:
        message = "La hoja está dañada, lleva contraseña o no es un libro .xlsx."
        raise refusal(Fault.UNREADABLE, message, "Guárdela desde Excel como .xlsx o como CSV.", path) from None


def _strikes(font: ElementTree.Element) -> bool:
    return any(each.get("val", "1") in _TRUE for each in font.iterfind("{*}strike"))


def _number_formats_only(styles: bytes) -> bytes:
    """openpyxl refuses many fills, fonts and borders that Excel accepts."""
    root = ElementTree.fromstring(styles)
    root[:] = [part for part in root if part.tag in (f"{{{_MAIN}}}numFmts", f"{{{_MAIN}}}cellXfs")]
    for style in root.iter(f"{{{_MAIN}}}xf"):
        number_format = style.get("numFmtId", "0")
        style.clear()
        style.set("numFmtId", number_format)
    return bytes(ElementTree.tostring(root))


def _put(cells: list[Cell], column: int, value: Cell) -> None:
    if column < _MAX_COLUMNS:
        cells += [None] * (column + 1 - len(cells))
        cells[column] = value


def as_cell(value: object, number_format: str = "") -> Cell:
    match value:
        case None | Decimal() | WithUnit() | Uncalculated():
            return value
        case datetime():
            moment = (value + timedelta(milliseconds=500)).replace(microsecond=0)
            return moment if moment.time() != time() or "h" in number_format.lower() else moment.date()
        case date():
            return value
        case time() | timedelta():
            elapsed = datetime.combine(date.min, value) - datetime.min if isinstance(value, time) else value
            minutes, seconds = divmod(round(elapsed.total_seconds()), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
        case float() | int() if not isinstance(value, bool):
            # Excel itself keeps fifteen digits: 19.989999999999998 is the 19,99 that was typed.
            number = Decimal(f"{value:.{EXCEL_DIGITS}g}" if isinstance(value, float) else value)
            unit, exponent = _unit_shown(number_format)
            return WithUnit(number.scaleb(exponent), unit) if unit else number
    return paragraphs(tidy(str(value).replace("\r", " "))) or None


def _is_of_dates(number_format: str) -> bool:
    return re.search("(?i)[dmyhs]", _LITERAL.sub("", number_format)) is not None


@lru_cache(maxsize=256)
def _unit_shown(number_format: str) -> tuple[str, int]:
    """The words that a format prints beside the number, and the power of ten by which it shows it multiplied."""
    first = re.sub(r";.*", "", number_format)
    words = "".join("".join(groups) for groups in _LITERAL.findall(first)).strip(" ()-\xa0")
    bare = re.sub(r'"[^"]*"|\\.', "", first)
    return words, 2 * bare.count("%") - 3 * len(re.findall(r",(?![,#0?]*[#0?])", bare))
