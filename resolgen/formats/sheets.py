"""An XLSX or CSV file as rows of cells, within the limits on its size."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

import openpyxl

from resolgen.codes import Fault
from resolgen.files import MEGABYTE
from resolgen.findings import ResolgenError, refusal
from resolgen.formats.containers import open_archive
from resolgen.formats.text import decode, tidy

MAX_ROWS = 20_000
MAX_MEGABYTES = 200

_MAX_COLUMNS = 100
_MAX_CSV_MEGABYTES = 20
_EXCEL_DIGITS = 15

Cell = str | Decimal | date | None


@dataclass(frozen=True)
class Grid:
    """One way to read the file: one of a workbook's sheets, or a CSV file cut at one delimiter."""

    name: str
    rows: list[list[Cell]]
    is_csv: bool = False


def read_grids(content: bytes, path: Path) -> list[Grid]:
    if content.startswith(b"PK") or path.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods"):
        return _sheets(content, path)
    if len(content) > _MAX_CSV_MEGABYTES * MEGABYTE:
        raise refusal(Fault.LIMIT, f"El CSV pasa de {_MAX_CSV_MEGABYTES} MB.", "Deje solo la temporada.", path)
    text = decode(content, path)
    grids = []
    for delimiter in ";\t,":
        try:
            rows = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
            grids.append(Grid(delimiter, _limited(rows, path), is_csv=True))
        except csv.Error:
            if delimiter in text and not any(other in text for other in ";\t,"[: ";\t,".index(delimiter)]):
                message = "Unas comillas quedan sin cerrar, o se cierran a mitad de una celda."
                raise refusal(
                    Fault.SHEET, message, "Guarde la hoja de nuevo desde Excel.", path, rows.line_num
                ) from None
    return grids


def _sheets(content: bytes, path: Path) -> list[Grid]:
    try:
        _count_rows(open_archive(content, MAX_MEGABYTES, path), path)
        # openpyxl warns, in English, of every feature that it skips.
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            with closing(book):
                return [_sheet(sheet, path) for sheet in book.worksheets if sheet.sheet_state == "visible"]
    except ResolgenError:
        raise
    except Exception:
        message = "La hoja está dañada, lleva contraseña o no es un libro .xlsx."
        raise refusal(Fault.UNREADABLE, message, "Guárdela desde Excel como .xlsx o como CSV.", path) from None


def _count_rows(archive: zipfile.ZipFile, path: Path) -> None:
    """Refuses a long sheet at once; openpyxl would take seconds to reach the row past the limit."""
    for name in archive.namelist():
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            ends = re.finditer(rb"</(?:v|is)></c>(?:<c [^>]*/>)*</row>", archive.read(name))
            if any(count > MAX_ROWS for count, _ in enumerate(ends, 1)):
                raise _too_long(path)


def _sheet(sheet: Any, path: Path) -> Grid:
    # Some programs write a wrong size for the sheet, which would hide its last rows.
    sheet.reset_dimensions()
    return Grid(sheet.title, _limited(sheet.iter_rows(values_only=True, max_col=_MAX_COLUMNS), path))


def _limited(rows: Iterable[Iterable[Any]], path: Path) -> list[list[Cell]]:
    cleaned: list[list[Cell]] = []
    for number, row in enumerate(rows, 1):
        cells = list(_cells(row)) if any(value not in (None, "") for value in row) else []
        if number <= MAX_ROWS:
            cleaned.append(cells)
        elif cells:
            raise _too_long(path)
    return cleaned


def _cells(row: Iterable[Any]) -> Iterator[Cell]:
    for value in row:
        match value:
            case None:
                yield None
            case datetime():
                yield value.date()
            case float() | int() if not isinstance(value, bool):
                # Excel itself keeps fifteen digits: 19.989999999999998 is the 19,99 that was typed.
                yield Decimal(f"{value:.{_EXCEL_DIGITS}g}" if isinstance(value, float) else value)
            case date():
                yield value
            case _:
                yield " ".join(tidy(str(value)).split()) or None


def _too_long(path: Path) -> ResolgenError:
    return refusal(Fault.LIMIT, "La hoja pasa de 20.000 filas.", "Deje solo las de la temporada.", path)
