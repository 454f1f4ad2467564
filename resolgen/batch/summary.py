"""`resumen.xlsx`: a row for each case, and totals by season."""

import io
import zipfile
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.writer.excel import ExcelWriter

from resolgen.batch.run import Outcome
from resolgen.batch.totals import SeasonTotal, totals_by_season
from resolgen.formats.containers import repack
from resolgen.settlement.results import total
from resolgen.spanish.numbers import format_number
from resolgen.spanish.text import listing

_EUROS, _COEFFICIENT, _COUNT, _TEXT = "#,##0.00", "0.00000000", "0", "@"
# Heading, width, number format.
_AMOUNTS = (("Provisional (€)", 18, _EUROS), ("Definitiva (€)", 18, _EUROS), ("A regularizar (€)", 18, _EUROS))
_CASE_COLUMNS = (
    ("Archivo", 28, _TEXT),
    ("Expediente", 16, _TEXT),
    ("Proveedor", 36, _TEXT),
    ("Instalación", 36, _TEXT),
    ("Temporada", 12, _TEXT),
    *_AMOUNTS,
    ("Estado", 12, _TEXT),
    ("Errores y avisos", 110, _TEXT),
)
_SEASON_COLUMNS = (
    ("Temporada", 12, _TEXT),
    ("Casos sumados", 10, _COUNT),
    ("Casos con errores, sin sumar", 14, _COUNT),
    *_AMOUNTS,
    ("Límite nacional (€)", 18, _EUROS),
    ("Filas calculadas", 12, _TEXT),
    ("RSI de esas filas (€)", 18, _EUROS),
    ("Coeficiente que implican", 14, _COEFFICIENT),
    ("Coeficiente usado", 14, _COEFFICIENT),
)
_WRAPPED, _BOLD, _SHADED = (Alignment(vertical="top", wrap_text=True), Font(bold=True), PatternFill("solid", "E9EDF1"))
_NO_DATE = datetime(2000, 1, 1)


def summary(outcomes: Sequence[Outcome]) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    _fill(book.create_sheet("Expedientes"), _CASE_COLUMNS, map(_case_row, outcomes))
    totals = totals_by_season(outcome.examination for outcome in outcomes)
    _fill(book.create_sheet("Temporadas"), _SEASON_COLUMNS, (_season_row(*item) for item in totals.items()))
    book.properties.creator = "resolgen"
    book.properties.created = book.properties.modified = _NO_DATE
    content = io.BytesIO()
    # `Workbook.save` would stamp the file with the time.
    ExcelWriter(book, zipfile.ZipFile(content, "w")).save()
    return repack(content.getvalue())


def _case_row(outcome: Outcome) -> list[Any]:
    each = outcome.examination
    case, settlement = each.case, None if each.failed else each.settlement
    facts = [case.expediente, case.proveedor.nombre, case.proveedor.instalacion, case.temporada.name] if case else None
    amounts: Any = [settlement.provisional, settlement.definitiva, settlement.regularizar] if settlement else None
    warned = any(not finding.accepted for finding in each.findings)
    status = "Error" if each.failed else "Con avisos" if warned else "Correcto"
    findings = "\n".join(str(finding).removeprefix(f"{each.path.parent}/") for finding in each.findings)
    return [outcome.relative.as_posix(), *(facts or [None] * 4), *(amounts or [None] * 3), status, findings]


def _season_row(name: str, season: SeasonTotal) -> list[Any]:
    row = [name or "Sin leer", len(season.cases), season.left_out, *season.amounts]
    if season.implied_coefficient is None:
        return row
    used = sorted({case.coefficient for case in season.cases if case.has_calculation})
    return [
        *row,
        season.national_limit,
        f"{len(season.computed_rsi)} de {len(season.rows)}",
        total(season.computed_rsi),
        season.implied_coefficient,
        used[0] if len(used) == 1 else listing(map(format_number, used)),
    ]


def _fill(sheet: Any, columns: Sequence[tuple[str, int, str]], rows: Iterable[list[Any]]) -> None:
    for number, (heading, width, _) in enumerate(columns, 1):
        cell = sheet.cell(1, number, heading)
        cell.font, cell.fill, cell.alignment = _BOLD, _SHADED, _WRAPPED
        sheet.column_dimensions[cell.column_letter].width = width
    for row_number, row in enumerate(rows, 2):
        for number, (value, (_, _, number_format)) in enumerate(zip(row, columns, strict=False), 1):
            cell = sheet.cell(row_number, number)
            if isinstance(value, str):
                # Otherwise a name that starts with «=» would be stored as a formula.
                cell.value, cell.data_type = (
                    ILLEGAL_CHARACTERS_RE.sub(" ", value.encode(errors="replace").decode()),
                    "s",
                )
                cell.quotePrefix = value.startswith(("=", "+", "-", "@"))
            else:
                cell.value = value
            cell.number_format, cell.alignment = number_format, _WRAPPED
    sheet.freeze_panes, sheet.auto_filter.ref = "B2", sheet.dimensions
