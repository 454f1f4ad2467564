"""Examines the cases of a run, and holds what becomes of each."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from resolgen.batch.job import Options, Output, outputs_of
from resolgen.batch.standing import Standing, standing_of
from resolgen.codes import Fault
from resolgen.findings import Finding, ResolgenError
from resolgen.full_review import completed
from resolgen.printing import approved_kinds, kinds_to_make
from resolgen.review import Examination, examine_all
from resolgen.review.examination import State
from resolgen.review.neighbours import examine_among_neighbours
from resolgen.spanish.text import counted, joined


@dataclass
class CaseOutcome:
    """What became of one case. Its examination gathers the findings of rendering too."""

    examination: Examination
    relative: Path
    wanted: tuple[Output, ...]
    """Those that are to be made."""
    approved: tuple[Output, ...] = ()
    """Those that come from its records, even if the case has errors now."""
    written: list[Output] = field(default_factory=list)
    unchanged: list[Output] = field(default_factory=list)
    kept: list[Output] = field(default_factory=list)
    """Word files with edits that the case lacks."""
    stale: list[Output] = field(default_factory=list)
    unreviewed: int = 0
    """Warnings about the case itself, not about its files, that nobody has accepted."""

    def __post_init__(self) -> None:
        self._as_examined = standing_of(self.examination)

    @property
    def standing(self) -> Standing:
        """A refusal for want of a review, a date or a board, or a remark on its files, is no change in its state."""
        if self.examination.state is State.IN_ERROR and not any(
            each.code is Fault.UNREVIEWED for each in self.examination.findings
        ):
            return standing_of(self.examination)
        return self._as_examined

    @property
    def is_sound(self) -> bool:
        """Neither a case with errors nor a subfolder that was left out."""
        return bool(self.examination.case or self.approved) and not self.examination.failed

    def report(self, *findings: Finding) -> None:
        self.examination = self.examination.adding(findings)


def examine_for_rendering(
    found: Mapping[Path, Path], options: Options, among: Iterable[Path] | None = None
) -> list[CaseOutcome]:
    """`found` gives, for each case file, the path that its outputs mirror.

    They are judged with the cases `among`. Without those, a final or strict run takes the ones beside them.
    """
    if among is None and (options.final or options.strict):
        examinations = examine_among_neighbours(found, final=options.final)
    else:
        examinations = examine_all(dict.fromkeys([*found, *(among or ())]), final=options.final)[: len(found)]
    outcomes = [
        _outcome_of(each, found[each.path], options)
        for each in completed(examinations, options.templates, final=options.final)
    ]
    _refuse_shared_outputs(outcomes)
    for outcome in (each for each in outcomes if each.is_sound and (each.wanted or not each.examination.approval)):
        outcome.unreviewed = len(outcome.examination.awaiting_review)
        outcome.report(*_reasons_to_refuse(outcome, options))
    return outcomes


def _reasons_to_refuse(outcome: CaseOutcome, options: Options) -> tuple[Finding, ...]:
    path = outcome.examination.path
    try:
        options.templates.of(path)
    except ResolgenError as error:
        return error.findings
    if not (options.strict and outcome.unreviewed):
        return ()
    message = f"Tiene {counted(outcome.unreviewed, 'aviso')} sin revisar, y no se genera."
    return (Finding(Fault.UNREVIEWED, message, "Corrija el caso, o acepte sus avisos.", path),)


def _outcome_of(examination: Examination, relative: Path, options: Options) -> CaseOutcome:
    is_case = examination.case or examination.failed
    wanted = outputs_of(relative, options.formats, kinds_to_make(examination) if is_case else ())
    approved = outputs_of(relative, options.formats, approved_kinds(examination.approval))
    return CaseOutcome(examination, relative, wanted, approved)


def _refuse_shared_outputs(outcomes: Iterable[CaseOutcome]) -> None:
    """Names are matched as Windows and macOS would, without regard to case."""
    claims = defaultdict(list)
    for outcome in outcomes:
        for output in (*outcome.approved, *outcome.wanted):
            claims[output.name.as_posix().casefold()].append((outcome, output))
    refused = set()
    for claimants in claims.values():
        for (outcome, output), (other, _) in zip(claimants, claimants[1:] + claimants[:1], strict=True):
            path = outcome.examination.path
            if other is not outcome and path not in refused:
                refused.add(path)
                message = (
                    f"Este caso {joined('y', other.examination.path)} escribirían el mismo archivo, {output.name}."
                )
                outcome.report(Finding(Fault.SAME_OUTPUT, message, "Cambie el nombre de uno de los dos.", path))
                outcome.approved = ()
