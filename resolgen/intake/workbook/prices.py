"""The sheet of prices, which go to the folder's common file."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from resolgen.changes.editing import KEEP, REMOVE, Change, applied, edit
from resolgen.changes.merging import Merger, Value, block_of, nested
from resolgen.codes import Fault
from resolgen.findings import Finding, KeyPath, ResolgenError, has_errors
from resolgen.intake.plan import Plan
from resolgen.intake.workbook.layout import PRICE_COLUMNS, PRICES
from resolgen.intake.workbook.memory import Memory, price_cells
from resolgen.intake.workbook.reconciling import Reconciliation
from resolgen.intake.workbook.rows import Row
from resolgen.phrases import Phrase


def stage(rows: list[Row], plan: Plan, memory: Memory | None, book: Path) -> None:
    columns = {
        key: _cells(rows, column) for key, column in PRICE_COLUMNS.items() if not rows or column in rows[0].cells
    }
    plan.findings += dict.fromkeys(finding for row in rows for finding in row.findings)
    if not any(columns.values()) and not (memory and any(memory.prices.values())):
        return
    common = plan.common
    try:
        changes = {key: _changes(key, cells, rows, plan, memory, book) for key, cells in columns.items()}
        for key, change in changes.items():
            old = block_of(common.keys.get(key))
            if added := {name: each for name, each in change.items() if each is not KEEP and not old.get(name)}:
                plan.extended_common = edit(plan.extended_common or common.before or b"", {key: added}, common.path)
    except ResolgenError as error:
        common.refuse(*error.findings)
    else:
        common.change({key: nested(common.keys.get(key), change) for key, change in changes.items()})


def _changes(
    key: str, cells: dict[str, Value | None], rows: list[Row], plan: Plan, memory: Memory | None, book: Path
) -> dict[str, Change]:
    old, merger = block_of(plan.common.keys.get(key)), Merger(plan.common.decimal_mark)
    changes = {quarter: merger.value(PRICE_COLUMNS[key], old.get(quarter), value) for quarter, value in cells.items()}
    if not memory:
        return changes
    # A row that cannot be read may be that of any quarter.
    if not any(row.findings for row in rows):
        changes |= {name: REMOVE for name in old if merger.meaning("trimestre", name) not in cells}
    return _changed_cells_only(key, changes, old, rows, plan, memory, book)


def _changed_cells_only(
    name: str, changes: dict[str, Change], old: dict[str, Any], rows: list[Row], plan: Plan, memory: Memory, book: Path
) -> dict[str, Change]:
    """Raises ResolgenError if a price has changed on both sides."""

    def locate(key: KeyPath, finding: Finding) -> Finding:
        if row := next((each for each in rows if replace(each, findings=[]).read("trimestre") == key[0]), None):
            return row.placed(PRICE_COLUMNS[name], finding)
        message = Phrase("Hoja «{sheet}», {row}: {problem}", sheet=PRICES.title, row=key[0], problem=finding.message)
        return replace(finding, message=message, file=book)

    merger, reconciliation = Merger(plan.common.decimal_mark), Reconciliation()
    in_book, in_file = (price_cells(each, merger, PRICE_COLUMNS[name]) for each in (applied(old, changes), old))
    exported = block_of(memory.prices.get(name))
    if not in_file or not all(plan.drafts_of(label) or (plan.folder / label).exists() for label in memory.cases):
        # The folder is not the one that was exported, and the cases that it gets need their prices.
        exported = {quarter: price for quarter, price in exported.items() if quarter in in_file}
    changes = reconciliation.block((), exported, in_book, in_file)
    findings = list(reconciliation.findings(locate, Phrase("{COMMON_FILE}")))
    if has_errors(findings):
        raise ResolgenError(*findings)
    plan.findings += findings
    return changes


def _cells(rows: list[Row], column: str) -> dict[str, Value | None]:
    """A quarter with a bad or a doubtful price is left as it is."""
    prices: dict[str, Value | None] = {}
    doubtful = set()
    for row in rows:
        quarter, price = row.read("trimestre"), row.read(column)
        if row.cells["trimestre"] is None:
            row.report(Fault.MISSING_KEY, "trimestre", "está vacía.", "Escriba el trimestre, como 2017T1.")
        elif quarter and prices.setdefault(str(quarter), price) != price and not row.findings:
            row.report(Fault.CONTRADICTION, column, f"{quarter} tiene otro valor más arriba.", "Deje solo uno.")
        doubtful |= {str(quarter)} if row.findings else set()
    return {quarter: price for quarter, price in prices.items() if quarter not in doubtful}
