"""`resumen.xlsx`: a row for each case, and totals by season."""

import os
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from resolgen.batch.examining import CaseOutcome
from resolgen.batch.standing import Standing, missing_providers
from resolgen.batch.totals import SeasonTotal, totals_by_season
from resolgen.formats.workbook_writer import COUNT, EUROS, Column, add_table, as_bytes, in_cellfuls, new_workbook
from resolgen.review import Examination
from resolgen.settlement.results import total
from resolgen.spanish.numbers import format_number
from resolgen.spanish.text import listing

_COEFFICIENT = "0.00000000"
_AMOUNTS = tuple(Column(f"{name} (€)", 17, EUROS) for name in ("Provisional", "Definitiva", "A regularizar"))
_FINDINGS = Column("Errores y avisos", 62)
_ACCEPTED = Column("Avisos aceptados: quién y por qué", 62)
_DAY = "dd/mm/yyyy"
_CASE_COLUMNS = (
    Column("Archivo", 20),
    Column("Expediente", 15),
    Column("Proveedor", 24),
    Column("Instalación", 20),
    Column("Temporada", 12),
    *_AMOUNTS,
    Column("Estado", 16),
    _FINDINGS,
    Column("Fecha", 12, _DAY),
    Column("Plazo", 12, _DAY),
    _ACCEPTED,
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
    examinations = [outcome.examination for outcome in outcomes]
    rows = [row for each in outcomes for row in _rows(each.standing, each.relative.as_posix(), each.examination)]
    missing = missing_providers(examinations, {each.path.parent for each in examinations})
    add_table(book, "Expedientes", _CASE_COLUMNS, [*rows, *(row for each in missing for row in _rows(each))])
    totals = totals_by_season(each.standing.examination or each.examination for each in outcomes)
    add_table(book, "Temporadas", _SEASON_COLUMNS, (_season_row(*item) for item in totals.items()))
    return as_bytes(book)


def _rows(each: Standing, name: str | None = None, rendered: Examination | None = None) -> Iterator[list[Any]]:
    """Findings too many for one row go on in the next, which repeats no amount."""
    provider, state = each.named.proveedor if each.named else None, each.state.value
    names = (provider.nombre, provider.instalacion) if provider else (None, None)
    facts = [each.expediente, *names, each.season.name if each.season else None]
    findings, folder = (rendered.findings, rendered.path.parent) if rendered else ((), "")
    texts = in_cellfuls((str(finding).removeprefix(f"{folder}{os.sep}") for finding in findings), _FINDINGS)
    records = rendered.approval.records if rendered and rendered.approval else ()
    accepted = [
        f"[{one['codigo']}] {one['aceptado_por']}" for record in records for one in record.facts["aceptaciones"]
    ]
    accepted += [f"[{finding.code}] {finding.accepted_by}" for finding in findings if finding.accepted_by]
    (text, who), *others = zip_longest(texts, in_cellfuls(dict.fromkeys(accepted), _ACCEPTED))
    yield [name, *facts, *(each.amounts or [None] * 3), state, text, each.day, each.deadline, who]
    yield from ([f"{name} (sigue)", *[None] * 7, state, text, None, None, who] for text, who in others)


def _season_row(name: str, season: SeasonTotal) -> list[Any]:
    row = [name or "Sin leer", len(season.of_each), season.left_out, *season.amounts]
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
