"""One case while its rows are turned into changes."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from resolgen.changes.editing import KEEP, Keep
from resolgen.codes import Fault
from resolgen.findings import Finding, KeyPath
from resolgen.intake.merging import Merger
from resolgen.intake.plan import Draft
from resolgen.intake.workbook.grouping import Group
from resolgen.intake.workbook.layout import Sheet
from resolgen.intake.workbook.rows import Row
from resolgen.phrases import Phrase


@dataclass(frozen=True)
class Staging:
    group: Group
    draft: Draft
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
