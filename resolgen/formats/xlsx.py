"""An Excel workbook's sheets, row by row, as whoever opens it sees them."""

import io
import posixpath
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import openpyxl
from openpyxl.utils import coordinate_to_tuple, range_boundaries
from openpyxl.utils.escape import unescape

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
_STRICT_NAMES = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": _MAIN.encode(),
    b"http://purl.oclc.org/ooxml/officeDocument/": b"http://schemas.openxmlformats.org/officeDocument/2006/",
}


@dataclass(frozen=True)
class _Package:
    """What openpyxl does not tell of a workbook when it streams its sheets."""

    archive: zipfile.ZipFile
    sheet_parts: dict[str, str]
    never_calculated: bool
    struck_styles: set[int]
    shared_strings: list[ElementTree.Element]
    """Left empty if nothing in the workbook is struck out."""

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
class Sheet:
    name: str
    is_hidden: bool
    _sheet: Any
    _package: _Package
    hidden_rows: set[int] = field(default_factory=set)
    """Known once `rows` has begun."""
    struck: dict[int, set[int]] = field(default_factory=dict)
    """For a row's number, the positions of its cells that are struck out, whole or in part. Known then too."""

    def has_more_rows_than(self, limit: int) -> bool:
        """Tells at once what reading the rows would take seconds to find."""
        ends = re.finditer(rb"</(?:v|is)></c>(?:<c [^>]*/>)*</row>", self._xml())
        return any(count > limit for count, _ in enumerate(ends, 1))

    def rows(self) -> Iterator[list[Cell]]:
        """From row 1; an empty row is an empty list. Each row under a merged cell has its value."""
        merged, uncalculated = self._survey()
        running: dict[int, tuple[int, Cell]] = {}
        # Some programs write a wrong size for the sheet, which would hide its last rows.
        self._sheet.reset_dimensions()
        for number, row in enumerate(self._sheet.iter_rows(), 1):
            cells = [_cell(each) for each in row[:_MAX_COLUMNS]]
            for column in uncalculated.get(number, ()):
                _put(cells, column, Uncalculated())
            for column, last in merged.get(number, ()):
                running[column] = (last, cells[column] if column < len(cells) else None)
            for column, (last, value) in running.items():
                if number <= last:
                    _put(cells, column, value)
            yield cells if any(cell is not None for cell in cells) else []

    def _xml(self) -> bytes:
        return self._package.archive.read(self._package.sheet_parts[self.name])

    def _survey(self) -> tuple[dict[int, list[tuple[int, int]]], dict[int, list[int]]]:
        """What openpyxl does not tell when it streams a sheet: merged cells, hidden rows, strikes and formulas."""
        merged: dict[int, list[tuple[int, int]]] = {}
        uncalculated: dict[int, list[int]] = {}
        xml, number = self._xml(), 0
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
) -> Iterator[list[Sheet]]:
    """The visible sheets, and the hidden ones whose name `also_hidden` accepts.

    Whatever goes wrong while the sheets are read is reported as a damaged file.
    """
    try:
        # openpyxl warns, in English, of every feature that it skips.
        with warnings.catch_warnings(action="ignore"):
            source = open_archive(content, MAX_MEGABYTES, path)
            copy = _plain_copy(source)
            package = _package(zipfile.ZipFile(io.BytesIO(copy)), _struck_styles(source))
            book = openpyxl.load_workbook(io.BytesIO(copy), read_only=True, data_only=True, keep_links=False)
            with closing(book):
                sheets = (Sheet(each.title, each.sheet_state != "visible", each, package) for each in book.worksheets)
                yield [each for each in sheets if not each.is_hidden or (also_hidden and also_hidden(each.name))]
    except ResolgenError:
        raise
    except Exception:
        message = "La hoja está dañada, lleva contraseña o no es un libro .xlsx."
        raise refusal(Fault.UNREADABLE, message, "Guárdela desde Excel como .xlsx o como CSV.", path) from None


def _plain_copy(source: zipfile.ZipFile) -> bytes:
    """openpyxl knows no strict workbook, and refuses many fills, fonts and borders that Excel accepts."""
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            for strict, usual in _STRICT_NAMES.items():
                part = part.replace(strict, usual)
            # openpyxl would drop an escaped underscore, and so turn the text after it into an escape.
            part = part.replace(b"_x005F_", b"_x005f_")
            target.writestr(name, _number_formats_only(part) if name == _STYLES else part)
    return copy.getvalue()


def _package(archive: zipfile.ZipFile, struck_styles: set[int]) -> _Package:
    overrides = ElementTree.fromstring(archive.read("[Content_Types].xml")).findall("{*}Override")
    parts = {each.attrib["ContentType"]: each.attrib["PartName"].lstrip("/") for each in overrides}
    main = next((name for kind, name in parts.items() if kind.endswith(".main+xml")), "xl/workbook.xml")
    book, targets = ElementTree.fromstring(archive.read(main)), _targets_of(main, archive)
    sheet_parts = {each.attrib["name"]: targets.get(each.get(_LINK), "") for each in book.iterfind("*/{*}sheet")}
    never_calculated = any(each.get("fullCalcOnLoad") in _TRUE for each in book.iterfind("{*}calcPr"))
    strings = b"".join(archive.read(name) for kind, name in parts.items() if kind.endswith("sharedStrings+xml"))
    is_needed = strings and (struck_styles or _STRIKE.search(strings))
    shared = ElementTree.fromstring(strings).findall("{*}si") if is_needed else []
    return _Package(archive, sheet_parts, never_calculated, struck_styles, shared)


def _targets_of(part: str, archive: zipfile.ZipFile) -> dict[str | None, str]:
    """The parts that this one links to, by the link's name."""
    folder, name = posixpath.split(part)
    links = ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    return {
        each.get("Id"): posixpath.normpath(posixpath.join(folder, each.get("Target", ""))).lstrip("/") for each in links
    }


def _struck_styles(archive: zipfile.ZipFile) -> set[int]:
    if _STYLES not in archive.namelist():
        return set()
    root = ElementTree.fromstring(archive.read(_STYLES))
    fonts = {str(index) for index, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _strikes(font)}
    return {index for index, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")) if style.get("fontId") in fonts}


def _strikes(font: ElementTree.Element) -> bool:
    return any(each.get("val", "1") in _TRUE for each in font.iterfind("{*}strike"))


def _number_formats_only(styles: bytes) -> bytes:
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


def _cell(cell: Any) -> Cell:
    match value := cell.value:
        case None:
            return None
        case datetime():
            moment = (value + timedelta(milliseconds=500)).replace(microsecond=0)
            return moment if moment.time() != time() or "h" in cell.number_format.lower() else moment.date()
        case date():
            return value
        case time() | timedelta():
            elapsed = datetime.combine(date.min, value) - datetime.min if isinstance(value, time) else value
            minutes, seconds = divmod(round(elapsed.total_seconds()), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
        case float() | int() if not isinstance(value, bool):
            # Excel itself keeps fifteen digits: 19.989999999999998 is the 19,99 that was typed.
            number = Decimal(f"{value:.{EXCEL_DIGITS}g}" if isinstance(value, float) else value)
            unit, exponent = _unit_shown(cell.number_format)
            return WithUnit(number.scaleb(exponent), unit) if unit else number
    return paragraphs(tidy(unescape(str(value)).replace("\r", " "))) or None


@lru_cache(maxsize=256)
def _unit_shown(number_format: str) -> tuple[str, int]:
    """The words that a format prints beside the number, and the power of ten by which it shows it multiplied."""
    literal = r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([€%])'
    first = re.sub(r";.*", "", number_format)
    words = "".join("".join(groups) for groups in re.findall(literal, first)).strip(" ()-\xa0")
    bare = re.sub(r'"[^"]*"|\\.', "", first)
    return words, 2 * bare.count("%") - 3 * len(re.findall(r",(?![,#0?]*[#0?])", bare))
