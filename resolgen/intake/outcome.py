"""Checks what a plan would leave in each file, works out what it does to the amounts, and applies it."""

from collections import deque
from collections.abc import Callable, Container, Iterator
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from pathlib import Path

from resolgen.case import PartialCase
from resolgen.changes.merging import entries_of
from resolgen.codes import Caution, Fault
from resolgen.files import clear_leftovers
from resolgen.findings import Finding, ResolgenError, has_errors
from resolgen.folder import curve_gaps, history, housekeeping
from resolgen.folder.proposal import Proposal
from resolgen.full_review import completed
from resolgen.intake.plan import PendingFile, Plan
from resolgen.phrases import Phrase
from resolgen.review import Examination, examine
from resolgen.review.plausibility import ABOUT_THE_DATA
from resolgen.settlement import Settlement, settle

_REPORTED = {*ABOUT_THE_DATA, Caution.RETOUCHED, Caution.UNUSED_RETOUCH, Caution.INHERITED_TEXT}
_ONLY_WORDS = ("expediente", "fecha", "lugar", "sala", "proveedor", "importe_en_letras", "retoques", "revisiones")
_OF_STALE_ENERGIES = (Fault.STALE_ORIGIN, Fault.QUARTERS, Fault.HOURS)


class Fate(Enum):
    CREATED = auto()
    CHANGED = auto()
    HELD = auto()
    """It would change, but nobody asked for an update."""
    UNCHANGED = auto()
    AFFECTED = auto()
    """No input speaks of it, but a change of common values moves its amounts."""
    REFUSED = auto()
    APPROVED = auto()
    """It would change, but the board has approved it."""
    LEFT_OUT = auto()
    """Whoever imports has chosen to leave it as it is."""
    UNWRITTEN = auto()
    """The run was cut short before its turn."""


TO_WRITE = (Fate.CREATED, Fate.CHANGED)


@dataclass(eq=False)
class FileOutcome:
    """One file. A settlement is None where the case gives no sure amount."""

    proposal: Proposal
    fate: Fate
    findings: list[Finding] = field(default_factory=list)
    before: Settlement | None = None
    after: Settlement | None = None
    is_common: bool = False
    notes: list[str] = field(default_factory=list)
    new_path: Path | None = None

    @property
    def has_work(self) -> bool:
        """Even a file that keeps its values may have something noted, in it or beside it."""
        is_noted = self.proposal.before not in (None, self.proposal.after) or bool(self.proposal.attachments)
        return self.fate in TO_WRITE or (self.fate is Fate.UNCHANGED and is_noted)

    @property
    def moves_amounts(self) -> bool:
        old, new = (each and (each.provisional, each.definitiva) for each in (self.before, self.after))
        return old != new

    @property
    def has_errors(self) -> bool:
        """Waiting for `--update` fails the import, but nothing is wrong with the case."""
        errors = [each for each in self.findings if self.fate is not Fate.HELD or each.code is not Fault.EXISTS]
        return self.fate is Fate.REFUSED or has_errors(errors)


@dataclass
class Outcome:
    plan: Plan
    entries: list[FileOutcome]
    general: list[Finding]
    gap_notes: list[Proposal]
    """For cases whose file stays as it is."""

    @property
    def has_work(self) -> bool:
        return bool(self.gap_notes) or any(entry.has_work for entry in self.entries)

    @property
    def findings(self) -> list[Finding]:
        return list(dict.fromkeys([*self.general, *(each for entry in self.entries for each in entry.findings)]))

    @property
    def failed(self) -> bool:
        return has_errors(self.findings)

    @property
    def to_write(self) -> list[FileOutcome]:
        return [entry for entry in self.entries if entry.fate in TO_WRITE]

    @property
    def common_is_held(self) -> bool:
        return any(entry.is_common and entry.fate is Fate.HELD for entry in self.entries)

    def apply(self) -> None:
        """One whole file at a time, so that a run cut short is finished by repeating it.

        However it ends, each entry then tells what did happen to its file and its amounts.
        """
        entries = [entry for entry in self.entries if entry.has_work]
        waiting = deque(entries)
        try:
            clear_leftovers(self.plan.folder)
            with history.locked(self.plan.folder) if entries else nullcontext():
                while waiting:
                    try:
                        waiting[0].proposal.apply()
                        _rename(waiting[0])
                    except ResolgenError as error:
                        waiting[0].fate = Fate.REFUSED
                        waiting[0].findings += error.findings
                    waiting.popleft()
            for note in self.gap_notes:
                note.apply()
        finally:
            for entry in waiting:
                if not entry.proposal.is_applied():
                    entry.fate = Fate.UNWRITTEN
            self._take_back([entry for entry in entries if entry.fate in (Fate.REFUSED, Fate.UNWRITTEN)])

    def _take_back(self, unwritten: list[FileOutcome]) -> None:
        """Works out again the amounts that counted on those files."""
        plan = self.plan
        for folder in [entry.proposal.path.parent for entry in unwritten if entry.is_common]:
            plan.common_in(folder).content = plan.common_in(folder).before or b""
            there = [entry for entry in self.entries if entry.proposal.path.parent == folder]
            self.entries = [entry for entry in self.entries if entry.fate is not Fate.AFFECTED or entry not in there]
            unwritten = unwritten + there
        for entry in unwritten:
            if entry.fate in (*TO_WRITE, Fate.HELD) and not entry.is_common:
                entry.after = _amounts(_examined(plan.draft(entry.proposal.path), plan.reading, plan))
            else:
                _left_as_it_is(entry, plan)


def _rename(entry: FileOutcome) -> None:
    # The case is sound under its old name too.
    with suppress(ResolgenError):
        if entry.new_path:
            housekeeping.rename(entry.proposal.path, entry.new_path)


def conclude(plan: Plan, *, update: bool, left_out: Container[Path] = ()) -> Outcome:
    """It may be called again, with other cases left out."""
    entries = [entry for common in list(plan.commons.values()) for entry in _common_entries(common, update)]
    held = {entry.proposal.path.parent for entry in entries if entry.fate is Fate.HELD}
    touched = dict.fromkeys(plan.touched)
    cases = [_case_entry(draft, plan, update, draft.path in left_out) for draft in touched]
    gap_notes = []
    for draft, entry in zip(touched, cases, strict=True):
        if entry.fate is Fate.CREATED and draft.path.parent in held:
            entry.after = None
        if entry.fate in (Fate.REFUSED, Fate.HELD) and draft.before is not None:
            found = {start: each for start, each in draft.gaps.items() if each}
            note = _gap_note(replace(draft, content=draft.before, gaps=found), plan)
            gap_notes += [Proposal(draft.path, draft.before, draft.before, note)] if note else []
    if any(common.is_changed for common in plan.commons.values()):
        others = (each for each in plan.cases() if each not in touched and plan.common_of(each).is_changed)
        affected = (_case_entry(draft, plan, update) for draft in others)
        cases += [replace(each, fate=Fate.AFFECTED, findings=[]) for each in affected if each.moves_amounts]
    return Outcome(plan, entries + cases, plan.findings, gap_notes)


def _common_entries(common: PendingFile, update: bool) -> Iterator[FileOutcome]:
    if common.refused:
        common.content = common.before or b""
        yield FileOutcome(
            Proposal(common.path, common.before, common.content), Fate.REFUSED, common.findings, is_common=True
        )
        return
    allowed = common.content if update else common.extended or common.before or b""
    if allowed != (common.before or b""):
        fate = Fate.CREATED if common.before is None else Fate.CHANGED
        yield FileOutcome(Proposal(common.path, common.before, allowed), fate, is_common=True)
    if allowed != common.content:
        yield FileOutcome(Proposal(common.path, allowed, common.content), Fate.HELD, [_held(common)], is_common=True)


def _gap_note(draft: PendingFile, plan: Plan) -> dict[str, bytes | None]:
    """Empty if the note beside its history already says what the curves lack."""
    cups = plan.cups_of(draft)
    noted = curve_gaps.noted(draft.path, cups)
    note = curve_gaps.note_of(cups, draft.gaps if draft.before is None else noted | draft.gaps)
    return {} if note == curve_gaps.note_of(cups, noted) else {curve_gaps.NOTE: note}


def _case_entry(draft: PendingFile, plan: Plan, update: bool, is_left_out: bool = False) -> FileOutcome:
    attachments = (draft.attachments if draft.is_changed else {}) | _gap_note(draft, plan)
    proposal = Proposal(draft.path, draft.before, draft.content, attachments)
    entry = FileOutcome(proposal, Fate.REFUSED, list(draft.findings), notes=draft.notes, new_path=draft.new_path)
    if is_left_out:
        return _left_as_it_is(replace(entry, fate=Fate.LEFT_OUT, findings=[]), plan)
    if draft.is_changed and _is_locked(draft):
        message = "El caso está aprobado, y se deja como está."
        remedy = Phrase("Si tiene un error, {ADD_A_CORRECTION} y repita la importación.")
        locked = Finding(Caution.APPROVED, message, remedy, draft.path)
        return _left_as_it_is(replace(entry, fate=Fate.APPROVED, findings=[locked]), plan)
    if draft.refused:
        return _left_as_it_is(entry, plan)
    after = _examined(draft, plan.reading, plan)
    before = None if draft.before is None else _examined(draft, plan.reading_before, plan)
    entry.before, entry.after = _amounts(before), _amounts(after)
    errors = [each for each in after.findings if each.level == "error"]
    stale = [each for each in errors if each.code is Fault.STALE_ORIGIN]
    known = {replace(each, line=None) for each in before.findings} if before else set()
    new = [each for each in errors if replace(each, line=None) not in known and not _may_wait(each, draft, stale)]
    if draft.before is not None and not (draft.is_changed and proposal.differences):
        entry.fate = Fate.UNCHANGED
        entry.findings += new
        entry.proposal = proposal if update else replace(proposal, after=draft.before)
        return entry
    if new:
        entry.findings += map(draft.located, new)
        return _left_as_it_is(entry, plan)
    entry.findings += [draft.located(each) for each in after.findings if each.code in _REPORTED and not each.accepted]
    entry.findings += [_unfinished(draft, (stale or errors)[0])] if errors and not any(draft.gaps.values()) else []
    entry.fate = Fate.CREATED if before is None else Fate.CHANGED if update else Fate.HELD
    entry.findings += [_held(draft)] if entry.fate is Fate.HELD else []
    return entry


def _is_locked(draft: PendingFile) -> bool:
    """Until someone has added the entry for its correction."""
    records = [] if draft.before is None else housekeeping.records_of(draft.path)
    return len(entries_of(draft.keys_before.get("rectificaciones"))) < len(records)


def _left_as_it_is(entry: FileOutcome, plan: Plan) -> FileOutcome:
    """A case whose file is not written still takes the common values that are."""
    path, content = entry.proposal.path, entry.proposal.before
    entry.before = entry.after = None
    if content is not None and not entry.is_common and plan.common_in(path.parent).is_changed:
        draft = PendingFile(path, content, content)
        entry.before, entry.after = (
            _amounts(_examined(draft, read, plan)) for read in (plan.reading_before, plan.reading)
        )
    return entry


def _amounts(examination: Examination | None) -> Settlement | None:
    return examination.settlement if examination else None


def _examined(draft: PendingFile, read: Callable[[PendingFile], PartialCase], plan: Plan) -> Examination:
    """With a settlement if its amounts are sure, even if a mistake in its words keeps it from being rendered."""
    try:
        reading = read(draft)
        examination = completed([examine(reading)], plan.template_choice)[0]
    except ResolgenError as error:
        return Examination(draft.path, error.findings)
    if not examination.failed:
        return examination
    settlement = None
    if all(each.key and each.key[0] in _ONLY_WORDS for each in examination.findings if each.level == "error"):
        with suppress(ResolgenError):
            settlement = settle(reading.case)
    return replace(examination, settlement=settlement)


def _may_wait(error: Finding, draft: PendingFile, stale: list[Finding]) -> bool:
    """A CUPS or a date must be corrected before its curves can come, and until then the energies are amiss."""
    awaits_curves = error.code in _OF_STALE_ENERGIES and any(error.key[:3] == each.key[:3] for each in stale)
    return awaits_curves or (error.code is Fault.MISSING_KEY and error.key in draft.may_lack)


def _unfinished(draft: PendingFile, error: Finding) -> Finding:
    names, remedy = [step for step in error.key if isinstance(step, str)], error.remedy
    if error.code is Fault.MISSING_KEY and error.key[-1:] in (("trimestres",), ("definitiva",), ("pmax_kw",)):
        problem, remedy = "faltan datos del cálculo.", Phrase("{IMPORT_THEM}, desde el libro o desde las curvas.")
    else:
        problem = Phrase("{name:key}: {what}", name=names[-1], what=error.message) if names else error.message
    message = Phrase("El caso queda sin terminar: {problem}", problem=problem)
    return Finding(Caution.UNFINISHED, message, remedy, draft.path, facts=error.facts)


def _held(draft: PendingFile) -> Finding:
    remedy = "Si los cambios que se listan son correctos, repita la orden con --update."
    return Finding(Fault.EXISTS, "Ya existe con otro contenido, y no se sobrescribe.", remedy, draft.path)
