"""`resumen.xlsx`: a row for each case, and totals by season."""

import os
from collections.abc import Iterator, Sequence
from typing import Any

from resolgen.batch.examining import CaseOutcome
from resolgen.batch.totals import SeasonTotal, totals_by_season
from resolgen.formats.workbook_writer import COUNT, EUROS, Column, add_table, as_bytes, in_cellfuls, new_workbook
from resolgen.settlement.results import total
from resolgen.spanish.numbers import format_number
from resolgen.spanish.text import listing

_COEFFICIENT = "0.00000000"
_AMOUNTS = tuple(Column(f"{name} (€)", 17, EUROS) for name in ("Provisional", "Definitiva", "A regularizar"))
_FINDINGS = Column("Errores y avisos", 62)
_CASE_COLUMNS = (
    Column("Archivo", 20),
    Column("Expediente", 15),
    Column("Proveedor", 24),
    Column("Instalación", 20),
    Column("Temporada", 12),
    *_AMOUNTS,
    Column("Estado", 11),
    _FINDINGS,
)
_SEASON_COLUMNS = (
    Column("Temporada", 12),
    Column("Casos sumados", 11, COUNT),
    Column("Casos con errores, sin sumar", 14, COUNT),
    *_AMOUNTS,
    Column("Límite nacional (€)", 18, EUROS),
    Column("Filas calculadas", 12),
    Column("RSI de esas filas (€)", 18, EUROS),
    Column("Coeficiente que implican", 14, _COEFFICIENT),
    Column("Coeficiente usado", 14, _COEFFICIENT),
)


def summary(outcomes: Sequence[CaseOutcome]) -> bytes:
    book = new_workbook()
    add_table(book, "Expedientes", _CASE_COLUMNS, (row for outcome in outcomes for row in _case_rows(outcome)))
    totals = totals_by_season(outcome.examination for outcome in outcomes)
    add_table(book, "Temporadas", _SEASON_COLUMNS, (_season_row(*item) for item in totals.items()))
    return as_bytes(book)


def _case_rows(outcome: CaseOutcome) -> Iterator[list[Any]]:
    """Findings too many for one row go on in the next, which repeats no amount."""
    each, name = outcome.examination, outcome.relative.as_posix()
    case, settlement = each.case, None if each.failed else each.settlement
    facts = [case.expediente, case.proveedor.nombre, case.proveedor.instalacion, case.temporada.name] if case else None
    amounts: Any = [settlement.provisional, settlement.definitiva, settlement.regularizar] if settlement else None
    warned = any(not finding.accepted for finding in each.findings)
    status = "Error" if each.failed else "Con avisos" if warned else "Correcto"
    findings = (str(finding).removeprefix(f"{each.path.parent}{os.sep}") for finding in each.findings)
    first, *others = in_cellfuls(findings, _FINDINGS)
    yield [name, *(facts or [None] * 4), *(amounts or [None] * 3), status, first]
    yield from ([f"{name} (sigue)", *[None] * 7, status, more] for more in others)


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
