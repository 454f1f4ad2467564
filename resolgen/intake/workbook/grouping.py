"""Gathers, from all the sheets, the rows of each expediente."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from pathlib import PureWindowsPath

from resolgen.codes import Fault
from resolgen.findings import Finding
from resolgen.folder.discovery import is_case_name
from resolgen.intake.plan import Plan
from resolgen.intake.workbook.layout import EXPEDIENTES, LONE_TABLE, Sheet
from resolgen.intake.workbook.rows import Row
from resolgen.spanish.text import quoted


@dataclass
class Group:
    label: str | None
    """Its number or the name of its file; None if the row gives neither."""
    settlements: list[Row]
    """Its rows in «Expedientes»."""
    is_lone: bool
    sheets: dict[Sheet, list[Row]] = field(default_factory=dict)
    """Its rows in each of the other sheets that the workbook has."""
    strays: dict[Sheet, Row] = field(default_factory=dict)
    """For a sheet of the workbook, a row whose expediente is wrong, and so may be this one."""

    def rows_in(self, sheet: Sheet) -> list[Row]:
        return self.settlements if sheet is EXPEDIENTES else self.sheets[sheet]

    @property
    def findings(self) -> list[Finding]:
        return [each for rows in (self.settlements, *self.sheets.values()) for row in rows for each in row.findings]


def by_expediente(tables: dict[Sheet, list[Row]], plan: Plan) -> list[Group]:
    if LONE_TABLE in tables:
        return [Group(_lone_label(row), [row], is_lone=True) for row in tables[LONE_TABLE]]
    others = {sheet: rows for sheet, rows in tables.items() if sheet is not EXPEDIENTES}
    groups: dict[Hashable, Group] = {}
    strays: dict[Sheet, Row] = {}
    for row in tables[EXPEDIENTES]:
        label = _label(row)
        # A misspelt number still gathers its rows, so that it is reported once.
        group = groups.setdefault(
            label or row.cells["expediente"] or row, Group(label, [], False, {each: [] for each in others}, strays)
        )
        group.settlements.append(row)
    for group in groups.values():
        first, is_named = group.settlements[0], any(row.cells.get("nombre") for row in group.settlements)
        if not (group.label and plan.drafts_of(group.label)) and (first.findings or not is_named):
            strays.setdefault(EXPEDIENTES, first)
    for sheet, rows in others.items():
        if unclaimed := _share_out(sheet, rows, groups, plan):
            strays[sheet] = unclaimed[0]
    return list(groups.values())


def _share_out(sheet: Sheet, rows: list[Row], groups: dict[Hashable, Group], plan: Plan) -> list[Row]:
    """Gives the rows whose expediente is neither in the workbook nor in the folder."""
    above, strangers, unclaimed = None, set(), []
    for row in rows:
        cell = row.cells["expediente"]
        label = None if cell in groups else _label(row)
        group = groups.get(cell) or groups.get(label)
        if not group and not (label and plan.drafts_of(label)):
            unclaimed.append(row)
        if cell is None:
            # It is most likely of the case above, which must not go through without it.
            row.report(Fault.MISSING_KEY, "expediente", "está vacía.", "Repita el expediente en cada fila.")
            group = above
        elif not group and not row.findings:
            message = f"{quoted(cell)} no figura en la hoja «{EXPEDIENTES.title}»."
            row.report(Fault.NO_CASE, "expediente", message, "Corrija el número, o añada allí su fila.")
        if group:
            group.sheets[sheet].append(row)
        elif cell not in strangers:
            strangers.add(cell)
            plan.findings += row.findings
        above = group
    return unclaimed


def _lone_label(row: Row) -> str | None:
    """A row whose cells have shifted still tells whose it is, if it can, but is not blamed for that too."""
    return _label(replace(row, findings=[]) if row.findings else row)


def _label(row: Row) -> str | None:
    cell = row.cells.get("expediente")
    if isinstance(cell, str) and is_case_name(cell) and PureWindowsPath(cell).name == cell:
        return cell
    number = row.read("expediente")
    return None if number is None else str(number)
