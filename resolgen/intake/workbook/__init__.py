"""The season's workbook, or a lone table of expedientes, becomes changes to its cases."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, ResolgenError, refusal
from resolgen.folder import SUMMARY_NAME
from resolgen.formats.sheets import MAX_ROWS, Grid, read_grids, too_long
from resolgen.formats.xlsx import MAX_MEGABYTES
from resolgen.intake.given_files import Input
from resolgen.intake.plan import PendingFile, Plan
from resolgen.intake.readers import kinds_read
from resolgen.intake.workbook import expediente, grouping, memory, prices
from resolgen.intake.workbook.grouping import Group
from resolgen.intake.workbook.layout import EXPEDIENTES, LONE_TABLE, PRICES, SHEETS, Sheet
from resolgen.intake.workbook.memory import Memory
from resolgen.intake.workbook.rows import Row
from resolgen.intake.workbook.table import columns_of, header_row, read_table
from resolgen.spanish.text import fold_key, listing, nearest, quoted

_BY_TITLE = {fold_key(sheet.title): sheet for sheet in SHEETS}
_SHEET_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv")


def read(inputs: Iterable[Input], plan: Plan) -> None:
    taken: dict[PendingFile, Row] = {}
    for item in inputs:
        if not item.named and item.path.name == SUMMARY_NAME:
            continue
        try:
            grids = read_grids(item.read(MAX_MEGABYTES), item.path, also_hidden=_is_read)
            remembered = next((memory.recalled(grid, item.path) for grid in grids if grid.name == memory.TITLE), None)
            grids = [grid for grid in grids if grid.name != memory.TITLE]
            sheets = {_BY_TITLE[fold_key(grid.name)] for grid in grids if _is_known(grid.name)}
            is_workbook = EXPEDIENTES in sheets and (len(sheets) > 1 or remembered is not None)
            tables = (_workbook if is_workbook else _lone_table)(grids, item.path, plan.findings)
        except ResolgenError as error:
            plan.findings += error.findings if item.named or _is_sheet(item.path) else [_passed_over(item.path)]
            continue
        price_rows = tables.pop(PRICES, None)
        groups = grouping.by_expediente(tables, plan, remembered)
        found = [expediente.locate(group, plan, taken, remembered) for group in groups]
        if price_rows is not None:
            prices.stage(price_rows, [(each.draft, each.season) for each in found], plan, remembered, item.path)
        for each in found:
            expediente.stage(each, plan, remembered)
        plan.findings += _deleted_rows(groups, plan, remembered, item.path)


def _deleted_rows(groups: list[Group], plan: Plan, remembered: Memory | None, book: Path) -> Iterator[Finding]:
    told = {label for group in groups for label in (group.label, group.former)}
    # A row that does not say whose it is may be any case's.
    if not remembered or any(group.label is None for group in groups):
        return
    for label, exported in remembered.cases.items():
        if label not in told and grouping.cases_labelled(label, exported.season, plan):
            message = f"El libro ya no tiene la fila de {label}. Su caso se queda como está."
            yield Finding(Caution.DELETED_ROW, message, "Si sobra, elimínelo aparte.", book)


def _is_known(title: str) -> bool:
    return fold_key(title) in _BY_TITLE


def _is_read(title: str) -> bool:
    return _is_known(title) or title == memory.TITLE


def _is_sheet(path: Path) -> bool:
    return path.suffix.lower() in _SHEET_SUFFIXES


def _passed_over(path: Path) -> Finding:
    message = f"No se importa: solo se leen {kinds_read('y')}."
    return Finding(Caution.IGNORED_INPUT, message, "", path)


def _workbook(grids: list[Grid], path: Path, findings: list[Finding]) -> dict[Sheet, list[Row]]:
    tables: dict[Sheet, list[Row]] = {}
    for grid in grids:
        sheet = _BY_TITLE.get(fold_key(grid.name))
        if sheet in tables:
            raise refusal(Fault.SHEET, f"La hoja {quoted(grid.name)} está repetida.", "Deje solo una.", path)
        if sheet:
            table = read_table(grid, sheet, path, lone=False)
            tables[sheet] = table.rows
            findings += table.findings
            if grid.is_hidden and table.rows:
                message = f"La hoja {quoted(grid.name)} está oculta, y también se importa."
                findings.append(Finding(Caution.HIDDEN_ROWS, message, "Si sobra, bórrela.", path))
        elif any(grid.rows):
            titles = [each.title for each in SHEETS]
            close = nearest(grid.name, titles)
            remedy = f"¿Quería decir «{close}»?" if close else f"Se importan {listing(titles)}."
            findings.append(Finding(Caution.IGNORED_INPUT, f"La hoja {quoted(grid.name)} no se importa.", remedy, path))
    return tables


def _lone_table(grids: list[Grid], path: Path, findings: list[Finding]) -> dict[Sheet, list[Row]]:
    found = [grid for grid in grids if not grid.is_hidden and header_row(grid, LONE_TABLE)]
    if not found:
        raise refusal(Fault.SHEET, "No se encuentra la cabecera.", columns_of(LONE_TABLE), path)
    if len(found) > 1 and not found[0].is_csv:
        message = f"Varias hojas del libro tienen expedientes: {listing(quoted(grid.name) for grid in found)}."
        raise refusal(Fault.SHEET, message, "Guarde la que quiera importar en un archivo aparte.", path)
    if any(found[0].rows[MAX_ROWS:]):
        raise too_long(MAX_ROWS, path)
    table = read_table(found[0], LONE_TABLE, path, lone=True)
    if not table.rows:
        raise refusal(Fault.SHEET, "La hoja no tiene filas bajo la cabecera.", "Añada una por expediente.", path)
    findings += table.findings
    return {LONE_TABLE: table.rows}
