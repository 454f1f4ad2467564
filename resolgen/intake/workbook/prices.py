"""The sheet of prices, which go to the folder's common file."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from resolgen.changes.editing import KEEP, REMOVE, Change, applied, edit
from resolgen.changes.merging import Merger, Value, block_of, nested
from resolgen.codes import Fault
from resolgen.findings import Finding, KeyPath, ResolgenError, has_errors
from resolgen.folder.seasons import season_called, season_folders
from resolgen.intake.plan import PendingFile, Plan
from resolgen.intake.workbook.grouping import cases_labelled
from resolgen.intake.workbook.layout import PRICE_COLUMNS, PRICES
from resolgen.intake.workbook.memory import Memory, price_cells
from resolgen.intake.workbook.reconciling import Reconciliation
from resolgen.intake.workbook.rows import Row
from resolgen.law import Season, Span
from resolgen.law.seasons import season_on
from resolgen.phrases import Phrase


def stage(rows: list[Row], cases: list[tuple[PendingFile, str]], plan: Plan, memory: Memory | None, book: Path) -> None:
    """`cases` are the workbook's, each with its season. If they lie in several folders, each gets its own quarters."""
    columns = {
        key: _cells(rows, column) for key, column in PRICE_COLUMNS.items() if not rows or column in rows[0].cells
    }
    plan.findings += dict.fromkeys(finding for row in rows for finding in row.findings)
    if not any(columns.values()) and not (memory and any(memory.prices.values())):
        return
    seasons: dict[Path, set[Season | None]] = defaultdict(set)
    for draft, season in (each for each in cases if not each[0].refused):
        seasons[draft.path.parent].add(season_called(season) or plan.season_of(draft))
    if cases and not seasons and (plan.root or season_folders(plan.folder)):
        return
    for each in () if seasons else {_season_of(quarter) for cells in columns.values() for quarter in cells}:
        seasons[plan.home(each)].add(each)
    for folder, own in (seasons or {plan.folder: set()}).items():
        common = plan.common_in(folder)
        try:
            changes = {key: _changes(key, cells, rows, common, plan, memory, book) for key, cells in columns.items()}
            if len(seasons) > 1 and None not in own:
                changes = {key: _within(own, change) for key, change in changes.items()}
            _change(common, changes)
        except ResolgenError as error:
            common.refuse(*error.findings)


def _season_of(quarter: str) -> Season | None:
    return season_on(Span.of_quarter(quarter).start)


def _within(seasons: set[Season | None], change: dict[str, Change]) -> dict[str, Change]:
    quarters = {name for season in seasons if season for name in season.whole_span.quarters}
    return {name: each for name, each in change.items() if name in quarters}


def _change(common: PendingFile, changes: dict[str, dict[str, Change]]) -> None:
    for key, change in changes.items():
        old = block_of(common.keys.get(key))
        if added := {name: each for name, each in change.items() if each is not KEEP and not old.get(name)}:
            common.extended = edit(common.extended or common.before or b"", {key: added}, common.path)
    common.change({key: nested(common.keys.get(key), change) for key, change in changes.items()})


def _changes(
    key: str,
    cells: dict[str, Value | None],
    rows: list[Row],
    common: PendingFile,
    plan: Plan,
    memory: Memory | None,
    book: Path,
) -> dict[str, Change]:
    old, merger = block_of(common.keys.get(key)), Merger(common.decimal_mark)
    changes = {quarter: merger.value(PRICE_COLUMNS[key], old.get(quarter), value) for quarter, value in cells.items()}
    if not memory:
        return changes
    # A row that cannot be read may be that of any quarter.
    if not any(row.findings for row in rows):
        changes |= {name: REMOVE for name in old if merger.meaning("trimestre", name) not in cells}
    return _changed_cells_only(key, changes, common, rows, plan, memory, book)


def _changed_cells_only(
    name: str, changes: dict[str, Change], common: PendingFile, rows: list[Row], plan: Plan, memory: Memory, book: Path
) -> dict[str, Change]:
    """Raises ResolgenError if a price has changed on both sides."""

    def locate(key: KeyPath, finding: Finding) -> Finding:
        if row := next((each for each in rows if replace(each, findings=[]).read("trimestre") == key[0]), None):
            return row.placed(PRICE_COLUMNS[name], finding)
        message = Phrase("Hoja «{sheet}», {row}: {problem}", sheet=PRICES.title, row=key[0], problem=finding.message)
        return replace(finding, message=message, file=book)

    old, merger, reconciliation = block_of(common.keys.get(name)), Merger(common.decimal_mark), Reconciliation()
    in_book, in_file = (price_cells(each, merger, PRICE_COLUMNS[name]) for each in (applied(old, changes), old))
    exported = block_of(memory.prices.get(name))
    if not in_file or not all(cases_labelled(label, each.season, plan) for label, each in memory.cases.items()):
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
