"""Gathers the rows of each expediente from all the sheets, and follows them while they become a change."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import PureWindowsPath
from typing import Any

from resolgen.changes.editing import KEEP, Keep
from resolgen.changes.merging import Merger
from resolgen.codes import Fault
from resolgen.findings import Finding, KeyPath
from resolgen.folder.discovery import is_case_name
from resolgen.intake.plan import PendingFile, Plan
from resolgen.intake.workbook.layout import EXPEDIENTES, LONE_TABLE, Sheet
from resolgen.intake.workbook.rows import Row
from resolgen.phrases import Phrase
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


@dataclass(frozen=True)
class CaseImport:
    group: Group
    draft: PendingFile
    old: dict[str, Any]
    """The file's own values."""
    merger: Merger
    season: str
    """As far as the row or the common file tells it; empty otherwise."""
    was_exported: bool = False
    """Whether the workbook was made with all of this case's rows."""

    def is_told_by(self, sheet: Sheet) -> bool:
        """Whether having no rows there means having no such data, rather than saying nothing of it."""
        return self.was_exported and sheet in self.group.sheets

    def without_rows(self, sheet: Sheet) -> Keep | None:
        return None if self.is_told_by(sheet) else KEEP

    def place(self, key: KeyPath, row: Row, column: str | None = None) -> None:
        """Findings at this key of the case are shown at that cell, or at the row."""
        self.draft.sources[key] = partial(row.placed, column)

    def place_entry(self, key: KeyPath, row: Row, columns: tuple[str, ...]) -> None:
        self.place(key, row)
        for column in columns:
            self.place((*key, column), row, column)

    def place_missing(self, key: KeyPath, sheet: Sheet) -> None:
        """For a key that the sheet has no row for."""

        def placed(finding: Finding) -> Finding:
            if finding.code is Fault.MISSING_KEY and finding.key == key:
                message = Phrase(
                    "el expediente no tiene {name:key} en la hoja «{sheet}».", name=key[-1], sheet=sheet.title
                )
                return self.group.settlements[0].placed(None, Finding(finding.code, message, "Añada allí sus filas."))
            return finding

        self.draft.sources[key] = placed
