"""Checks what a plan would leave in each file, works out what it does to the amounts, and applies it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from resolgen.case import Reading
from resolgen.codes import Caution, Fault
from resolgen.files import clear_leftovers
from resolgen.findings import Finding, ResolgenError, has_errors
from resolgen.folder.proposal import Proposal
from resolgen.intake.plan import Draft, Plan
from resolgen.retouched import with_retouches
from resolgen.review import Examination, examine
from resolgen.review.figures import ABOUT_THE_DATA
from resolgen.settlement import Settlement

_REPORTED = {*ABOUT_THE_DATA, Caution.RETOUCHED, Caution.UNUSED_RETOUCH}


class Fate(Enum):
    CREATED = auto()
    CHANGED = auto()
    HELD = auto()
    """It would change, but nobody asked for an update."""
    UNCHANGED = auto()
    AFFECTED = auto()
    """No input speaks of it, but a change of common values moves its amounts."""
    REFUSED = auto()


@dataclass
class Entry:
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


@dataclass
class Outcome:
    entries: list[Entry]
    general: list[Finding]

    @property
    def findings(self) -> list[Finding]:
        return list(dict.fromkeys([*self.general, *(each for entry in self.entries for each in entry.findings)]))

    @property
    def failed(self) -> bool:
        return has_errors(self.findings)

    def apply(self) -> None:
        """One whole file at a time, so that a run cut short is finished by repeating it."""
        for folder in {entry.proposal.path.parent for entry in self.entries}:
            clear_leftovers(folder)
        for entry in self.entries:
            if entry.fate in (Fate.CREATED, Fate.CHANGED):
                try:
                    entry.proposal.apply()
                except ResolgenError as error:
                    entry.fate = Fate.REFUSED
                    entry.findings += error.findings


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
    return Outcome(entries + cases, plan.findings)


def _common_entries(plan: Plan, update: bool) -> Iterator[Entry]:
    common = plan.common
    if common.refused:
        common.content = common.before or b""
        yield Entry(Proposal(common.path, common.before, common.content), Fate.REFUSED, common.findings, is_common=True)
        return
    allowed = common.content if update else plan.extended_common or common.before or b""
    if allowed != (common.before or b""):
        fate = Fate.CREATED if common.before is None else Fate.CHANGED
        yield Entry(Proposal(common.path, common.before, allowed), fate, is_common=True)
    if allowed != common.content:
        yield Entry(Proposal(common.path, allowed, common.content), Fate.HELD, [_held(common)], is_common=True)


def _case_entry(draft: Draft, plan: Plan, update: bool) -> Entry:
    entry = Entry(
        Proposal(draft.path, draft.before, draft.content), Fate.REFUSED, list(draft.findings), notes=draft.notes
    )
    if draft.refused:
        return entry
    after = _examined(draft, plan.reading, plan)
    before = None if draft.before is None else _examined(draft, plan.reading_before, plan)
    entry.before, entry.after = (each.settlement if each and not each.failed else None for each in (before, after))
    errors = [each for each in after.findings if each.level == "error"]
    known = {(each.code, each.key, each.message) for each in before.findings} if before else set()
    new = [each for each in errors if (each.code, each.key, each.message) not in known and not _may_wait(each, draft)]
    if draft.content == draft.before:
        entry.fate = Fate.UNCHANGED
        entry.findings += new
        return entry
    if new:
        entry.findings += map(draft.located, new)
        return entry
    entry.findings += [draft.located(each) for each in after.findings if each.code in _REPORTED and not each.accepted]
    entry.findings += [_unfinished(draft, errors[0])] if errors else []
    entry.fate = Fate.CREATED if before is None else Fate.CHANGED if update else Fate.HELD
    entry.findings += [_held(draft)] if entry.fate is Fate.HELD else []
    return entry


def _examined(draft: Draft, read: Callable[[Draft], Reading], plan: Plan) -> Examination:
    try:
        return with_retouches([examine(read(draft))], plan.template_choice)[0]
    except ResolgenError as error:
        return Examination(draft.path, error.findings)


def _may_wait(error: Finding, draft: Draft) -> bool:
    return error.code is Fault.MISSING_KEY and error.key in draft.may_lack


def _unfinished(draft: Draft, error: Finding) -> Finding:
    if error.code is Fault.MISSING_KEY and error.key[-1:] in (("trimestres",), ("definitiva",), ("pmax_kw",)):
        message, remedy = "faltan datos del cálculo.", "Impórtelos con --update, desde el libro o desde las curvas."
    else:
        message, remedy = error.text, ""
    return Finding(Caution.UNFINISHED, f"El caso queda sin terminar: {message}", remedy, draft.path)


def _held(draft: Draft) -> Finding:
    remedy = "Si los cambios que se listan son correctos, repita la orden con --update."
    return Finding(Fault.EXISTS, "Ya existe con otro contenido, y no se sobrescribe.", remedy, draft.path)
