"""Checks what a plan would leave in each file, works out what it does to the amounts, and applies it."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from resolgen.case import PartialCase
from resolgen.codes import Caution, Fault
from resolgen.files import clear_leftovers
from resolgen.findings import Finding, ResolgenError, has_errors
from resolgen.folder import history
from resolgen.folder.proposal import Proposal
from resolgen.intake.plan import PendingFile, Plan
from resolgen.phrases import Phrase
from resolgen.retouch.review import with_retouches
from resolgen.review import Examination, examine
from resolgen.review.plausibility import ABOUT_THE_DATA
from resolgen.settlement import Settlement, settle

_REPORTED = {*ABOUT_THE_DATA, Caution.RETOUCHED, Caution.UNUSED_RETOUCH}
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
    UNWRITTEN = auto()
    """The run was cut short before its turn."""


TO_WRITE = (Fate.CREATED, Fate.CHANGED)


@dataclass
class FileOutcome:
    """One file. A settlement is None where the case gives no sure amount."""

    proposal: Proposal
    fate: Fate
    findings: list[Finding] = field(default_factory=list)
    before: Settlement | None = None
    after: Settlement | None = None
    is_common: bool = False
    notes: list[str] = field(default_factory=list)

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
        entries = self.to_write
        waiting = deque(entries)
        try:
            clear_leftovers(self.plan.folder)
            with history.locked(self.plan.folder) if entries else nullcontext():
                while waiting:
                    try:
                        waiting[0].proposal.apply()
                    except ResolgenError as error:
                        waiting[0].fate = Fate.REFUSED
                        waiting[0].findings += error.findings
                    waiting.popleft()
        finally:
            for entry in waiting:
                if not entry.proposal.is_applied():
                    entry.fate = Fate.UNWRITTEN
            self._take_back([entry for entry in entries if entry.fate not in TO_WRITE])

    def _take_back(self, unwritten: list[FileOutcome]) -> None:
        """Works out again the amounts that counted on those files."""
        plan = self.plan
        if any(entry.is_common for entry in unwritten):
            plan.common.content = plan.common.before or b""
            self.entries = [entry for entry in self.entries if entry.fate is not Fate.AFFECTED]
            unwritten = self.entries
        for entry in unwritten:
            if entry.fate in (*TO_WRITE, Fate.HELD) and not entry.is_common:
                entry.after = _amounts(_examined(plan.draft(entry.proposal.path), plan.reading, plan))
            else:
                _left_as_it_is(entry, plan)


def conclude(plan: Plan, *, update: bool) -> Outcome:
    entries = list(_common_entries(plan, update))
    common_is_held = any(entry.fate is Fate.HELD for entry in entries)
    touched = plan.touched
    cases = [_case_entry(draft, plan, update) for draft in touched]
    for entry in cases:
        if common_is_held and entry.fate is Fate.CREATED:
            entry.after = None
    if plan.common.content != (plan.common.before or b""):
        known = set(touched)
        others = (_case_entry(draft, plan, update) for draft in plan.cases() if draft not in known)
        cases += [replace(each, fate=Fate.AFFECTED, findings=[]) for each in others if each.moves_amounts]
    return Outcome(plan, entries + cases, plan.findings)


def _common_entries(plan: Plan, update: bool) -> Iterator[FileOutcome]:
    common = plan.common
    if common.refused:
        common.content = common.before or b""
        yield FileOutcome(
            Proposal(common.path, common.before, common.content), Fate.REFUSED, common.findings, is_common=True
        )
        return
    allowed = common.content if update else plan.extended_common or common.before or b""
    if allowed != (common.before or b""):
        fate = Fate.CREATED if common.before is None else Fate.CHANGED
        yield FileOutcome(Proposal(common.path, common.before, allowed), fate, is_common=True)
    if allowed != common.content:
        yield FileOutcome(Proposal(common.path, allowed, common.content), Fate.HELD, [_held(common)], is_common=True)


def _case_entry(draft: PendingFile, plan: Plan, update: bool) -> FileOutcome:
    proposal = Proposal(draft.path, draft.before, draft.content, draft.attachments)
    entry = FileOutcome(proposal, Fate.REFUSED, list(draft.findings), notes=draft.notes)
    if draft.refused:
        return _left_as_it_is(entry, plan)
    after = _examined(draft, plan.reading, plan)
    before = None if draft.before is None else _examined(draft, plan.reading_before, plan)
    entry.before, entry.after = _amounts(before), _amounts(after)
    errors = [each for each in after.findings if each.level == "error"]
    stale = [each for each in errors if each.code is Fault.STALE_ORIGIN]
    known = {replace(each, line=None) for each in before.findings} if before else set()
    new = [each for each in errors if replace(each, line=None) not in known and not _may_wait(each, draft, stale)]
    if draft.content == draft.before:
        entry.fate = Fate.UNCHANGED
        entry.findings += new
        return entry
    if new:
        entry.findings += map(draft.located, new)
        return _left_as_it_is(entry, plan)
    entry.findings += [draft.located(each) for each in after.findings if each.code in _REPORTED and not each.accepted]
    entry.findings += [_unfinished(draft, (stale or errors)[0])] if errors else []
    entry.fate = Fate.CREATED if before is None else Fate.CHANGED if update else Fate.HELD
    entry.findings += [_held(draft)] if entry.fate is Fate.HELD else []
    return entry


def _left_as_it_is(entry: FileOutcome, plan: Plan) -> FileOutcome:
    """A case whose file is not written still takes the common values that are."""
    path, content = entry.proposal.path, entry.proposal.before
    entry.before = entry.after = None
    if content is not None and not entry.is_common and plan.common.content != (plan.common.before or b""):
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
        examination = with_retouches([examine(reading)], plan.template_choice)[0]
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
    return Finding(Caution.UNFINISHED, message, remedy, draft.path)


def _held(draft: PendingFile) -> Finding:
    remedy = "Si los cambios que se listan son correctos, repita la orden con --update."
    return Finding(Fault.EXISTS, "Ya existe con otro contenido, y no se sobrescribe.", remedy, draft.path)
