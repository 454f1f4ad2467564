"""What earlier runs left in the output folder: files of other expedientes, and files that are out of date."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from resolgen import writers
from resolgen.batch.examining import CaseOutcome
from resolgen.batch.job import Output, outputs_of
from resolgen.batch.ledger import Entry, Ledger, entry_of, folder_identity, is_made_from
from resolgen.codes import Caution, Fault
from resolgen.document import TemplateChoice
from resolgen.files import real_path
from resolgen.findings import Finding, ResolgenError
from resolgen.printing import approved_kinds, possible_kinds


class Survey:
    """Made before anything is written, while the ledger still tells of the earlier runs."""

    def __init__(self, outcomes: list[CaseOutcome], ledger: Ledger, templates: TemplateChoice) -> None:
        self.outcomes, self.ledger, self.templates = outcomes, ledger, templates
        self.foreign: dict[Output, Entry] = {}
        """Files that bear a case's name, and were made for another expediente."""
        self.same_folders: set[Path] = set()
        """Folders that still hold a case that they held."""
        self.replaced_folders: set[Path] = set()
        """Folders in which another expediente has taken a case's name."""
        for outcome in outcomes:
            approval = outcome.examination.approval
            if case := approval.approved.case if approval else outcome.examination.case:
                self._look_at(outcome, entry_of(case, ledger.folder))

    def _look_at(self, outcome: CaseOutcome, now: Entry) -> None:
        for output in _possible_outputs(outcome):
            if not (known := self.ledger.entry(output.name)).subject:
                continue
            # A correction may have mended its very number.
            is_its_own = bool(outcome.approved) and known.source == now.source and known.season == now.season
            is_foreign = not (is_its_own or known.has_subject_of(now) or known.is_corrected_by(now))
            if is_foreign and os.path.isfile(self.ledger.folder / output.name):
                self.foreign[output] = known
            if known.source == now.source:
                folders = self._source(known).parents[: len(output.name.parts)]
                (self.replaced_folders if is_foreign else self.same_folders).update(folders)

    def refuse_other_cases_files(self) -> None:
        """Two seasons often name their cases alike, and are rendered into the same folder."""
        for outcome in self.outcomes:
            if output := next((each for each in (*outcome.approved, *outcome.wanted) if each in self.foreign), None):
                known = self.foreign[output]
                message = (
                    f"{self.ledger.folder / output.name} es de otro expediente ({known.expediente or 'sin número'}, "
                    f"temporada {known.season}), generado desde {self._source(known)}."
                )
                remedy = "Use otra carpeta con -o. Si ese archivo ya no sirve, bórrelo, o sobrescríbalo con --force."
                outcome.report(Finding(Fault.SAME_OUTPUT, message, remedy, outcome.examination.path))
                outcome.wanted = outcome.approved = ()

    def call_out_stale_files(self) -> None:
        """A file from an earlier run looks as good as a fresh one, and could be signed by mistake."""
        for outcome in self.outcomes:
            for output in _possible_outputs(outcome):
                path = self.ledger.folder / output.name
                if output in outcome.written or output in outcome.unchanged or not os.path.isfile(path):
                    continue
                if reason := self._why_stale(outcome, output):
                    outcome.stale.append(output)
                    outcome.report(_stale(path, reason))

    def _why_stale(self, outcome: CaseOutcome, output: Output) -> str | None:
        if output in self.foreign:
            # Beside the new files of the same name, it would pass for one of them.
            return "es de otro expediente" if outcome.written or outcome.unchanged else None
        case, known = outcome.examination.case, self.ledger.entry(output.name)
        if record := output.kind.record:
            is_approved = known.content == record.sums[output.kind.name_in_record(output.format)]
            return None if is_approved else "no es el que se aprobó"
        was_refused = not outcome.is_sound and output in outcome.wanted and output not in outcome.kept
        if case is None or known.case not in ("", case.origin.digest) or was_refused:
            return "no refleja el caso actual"
        with suppress(ResolgenError):
            if known.inputs and not is_made_from(known, case, self.templates.of(case.origin.path)):
                return "se hizo con otras plantillas, o con otra versión de resolgen"
        return None

    def orphans(self) -> Iterator[Finding]:
        """Files whose case has been renamed or deleted. Those of a folder that has moved are as good as they were."""
        digests = {case.origin.digest for each in self.outcomes if (case := each.examination.case)}
        for name, known in self.ledger.entries.items():
            source, path = self._source(known), self.ledger.folder / name
            if not known.source or not _is_gone(source) or not os.path.isfile(path):
                continue
            if os.path.isdir(source.parent):
                is_orphan = self._is_same_folder(source.parent, known)
            else:
                above = source.parents[: len(Path(name).parts)]
                is_orphan = known.case not in digests and not self.same_folders.isdisjoint(above)
            if is_orphan:
                yield _stale(path, "su caso se ha borrado o ha cambiado de nombre")

    def _is_same_folder(self, folder: Path, known: Entry) -> bool:
        looks_the_same = known.folder in ("", folder_identity(folder)) and folder not in self.replaced_folders
        return looks_the_same or folder in self.same_folders

    def _source(self, known: Entry) -> Path:
        return Path(os.path.normpath(real_path(self.ledger.folder) / known.source))


def _possible_outputs(outcome: CaseOutcome) -> tuple[Output, ...]:
    approval = outcome.examination.approval
    kinds = (*approved_kinds(approval), *possible_kinds(approval))
    return () if os.path.isdir(outcome.examination.path) else outputs_of(outcome.relative, writers.FORMATS, kinds)


def _is_gone(path: Path) -> bool:
    """A file that is only out of reach is not gone."""
    try:
        path.lstat()
    except (OSError, ValueError) as error:
        return isinstance(error, FileNotFoundError | NotADirectoryError)
    return False


def _stale(path: Path, reason: str) -> Finding:
    message = f"Este archivo es de una ejecución anterior y está desfasado: {reason}."
    is_word = path.suffix == ".docx"
    remedy = "Si lo ha editado, «resolgen compare» muestra qué difiere." if is_word else "No lo use."
    return Finding(Caution.STALE_OUTPUT, message, remedy, path)
