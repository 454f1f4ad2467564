"""Gathers the rows of each expediente from all the sheets, and follows them while they become a change."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import PureWindowsPath
from typing import Any

from resolgen.changes.editing import KEEP, Keep
from resolgen.changes.merging import Merger, Value, block_of, entries_of
from resolgen.codes import Fault
from resolgen.findings import Finding, KeyPath
from resolgen.folder.discovery import is_case_name
from resolgen.folder.seasons import season_called
from resolgen.folder.succession import installation_key
from resolgen.formats.curves.series import CUPS_LENGTH
from resolgen.intake.plan import PendingFile, Plan
from resolgen.intake.workbook.layout import EXPEDIENTES, LONE_TABLE, Sheet
from resolgen.intake.workbook.memory import Leaf, Memory, Tree, case_cells
from resolgen.intake.workbook.rows import Row
from resolgen.phrases import Phrase
from resolgen.spanish.text import quoted

_DAYS = ("campaña", "desde", "hasta")
_WHOSE = ("cups", "nombre", "instalacion", *_DAYS)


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
    former: str | None = None
    """The label that its case has had until now, if the rows give it another."""
    same_case: list[PendingFile] = field(default_factory=list)
    """The cases that its label names or, if it is a new one, those of the same provider, season and days."""

    def rows_in(self, sheet: Sheet) -> list[Row]:
        return self.settlements if sheet is EXPEDIENTES else self.sheets[sheet]

    @property
    def findings(self) -> list[Finding]:
        return [each for rows in (self.settlements, *self.sheets.values()) for row in rows for each in row.findings]


def by_expediente(tables: dict[Sheet, list[Row]], plan: Plan, memory: Memory | None) -> list[Group]:
    if LONE_TABLE in tables:
        lone = [Group(_lone_label(row), [row], is_lone=True) for row in tables[LONE_TABLE]]
        _find_cases(lone, plan, None)
        return lone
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
    _find_cases(found := list(groups.values()), plan, memory)
    # A number need be corrected only in the first sheet.
    groups |= {group.former: group for group in found if group.former}
    for group in found:
        first, is_named = group.settlements[0], any(row.cells.get("nombre") for row in group.settlements)
        if not group.same_case and (first.findings or not is_named):
            strays.setdefault(EXPEDIENTES, first)
    for sheet, rows in others.items():
        if unclaimed := _share_out(sheet, rows, groups, plan):
            strays[sheet] = unclaimed[0]
    return found


def cases_labelled(label: str, season: str, plan: Plan) -> list[PendingFile]:
    if not is_case_name(label):
        return plan.drafts_of(label)
    draft = plan.draft_called(label, season_called(season))
    return [] if draft.before is None else [draft]


def stated_season(group: Group, plan: Plan, memory: Memory | None) -> str:
    """Before its case is known. Empty if nothing tells it."""
    exported = memory and (memory.cases.get(group.former or group.label or ""))
    told = (
        _peek(group.settlements[0], "temporada"),
        exported and exported.season,
        memory and memory.inherited.get("temporada"),
        Merger(None).meaning("temporada", plan.common_in(plan.folder).keys_before.get("temporada")),
    )
    return str(next(filter(None, told), ""))


def _peek(row: Row, column: str) -> Value | None:
    return replace(row, findings=[]).read(column) if column in row.cells else None


def _find_cases(groups: list[Group], plan: Plan, memory: Memory | None) -> None:
    """A label that names no case is a new one for the case of the same provider, if no other row is that case's."""
    labelled = [(group, group.label) for group in groups if group.label]
    for group, label in labelled:
        group.same_case = cases_labelled(label, stated_season(group, plan, memory), plan)
    labels, claimed = {label for _, label in labelled}, {each for group in groups for each in group.same_case}
    exported = {label: each.cells for label, each in memory.cases.items() if label not in labels} if memory else {}
    unclaimed = [each for each in plan.cases() if each.before is not None and each not in claimed]
    identity_of = cache(_identity_of)
    merger = Merger(None)
    for group, label in labelled:
        row = group.settlements[0]
        own = {key: merger.spelt(key, value) for key in _WHOSE if (value := _peek(row, key))}
        cells = case_cells({"proveedor": own, "liquidaciones": [own]}, merger)
        formerly = [name for name, each in exported.items() if _is_same(cells, each)]
        if memory and label not in memory.cases and len(formerly) == 1:
            group.former = formerly[0]
        if not group.same_case and (season := season_called(stated_season(group, plan, memory))):
            of_the_season, ours = (each for each in unclaimed if plan.season_of(each) == season), _identity(cells)
            group.same_case = [each for each in of_the_season if _is_same(ours, identity_of(each))]
            for draft in group.same_case:
                group.former = group.former or plan.number_of(draft) or draft.path.name


def _identity(cells: dict[str, Tree]) -> dict[str, Any]:
    """The texts of the cells, where only their digests would tell two spellings of a name apart."""
    provider = {key: each.text for key, each in block_of(cells.get("proveedor")).items() if isinstance(each, Leaf)}
    name, plant = installation_key(provider.get("nombre", ""), provider.get("instalacion", ""))
    cups = "".join(provider.get("cups", "").split()).upper()[:CUPS_LENGTH]
    return cells | {"proveedor": {"nombre": name, "instalacion": plant, "cups": cups}}


def _identity_of(draft: PendingFile) -> dict[str, Any]:
    keys = draft.keys_before
    rows = [{key: each.get(key) for key in _WHOSE} for each in entries_of(keys.get("liquidaciones"))]
    return _identity(case_cells({"proveedor": keys.get("proveedor"), "liquidaciones": rows}, Merger(None)))


def _is_same(row: dict[str, Any], case: dict[str, Any]) -> bool:
    """A provider may have a case for each part of a season, and each is a case of its own."""
    ours, theirs = block_of(row.get("proveedor")), block_of(case.get("proveedor"))
    keys = ("cups",) if ours.get("cups") and theirs.get("cups") else ("nombre", "instalacion")
    (part, *_), parts = (entries_of(each.get("liquidaciones")) or [{}] for each in (row, case))
    same_days = any(all(part.get(key) == each.get(key) for key in _DAYS) for each in parts)
    return same_days and all(ours.get(key) and ours[key] == theirs.get(key) for key in keys)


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
