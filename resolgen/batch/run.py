"""Renders many cases into a folder. Only this process writes, and only whole files."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path

from resolgen import writers
from resolgen.batch import pool, word_drafts
from resolgen.batch.job import Job, Options, Output, Result, outputs_of
from resolgen.batch.ledger import Ledger
from resolgen.codes import Caution, Fault
from resolgen.files import write_atomically
from resolgen.findings import Finding, ResolgenError
from resolgen.review import Examination, examine_all

SUMMARY_NAME = "resumen.xlsx"

OnProgress = Callable[[int, int], None]
"""Called with the number of cases rendered so far, and the number to render."""


@dataclass
class Outcome:
    """What became of one case. Its examination gathers the findings of rendering too."""

    examination: Examination
    relative: Path
    wanted: tuple[Output, ...]
    written: list[Output] = field(default_factory=list)
    unchanged: list[Output] = field(default_factory=list)
    stale: list[Output] = field(default_factory=list)

    def report(self, *findings: Finding) -> None:
        self.examination = self.examination.adding(findings)


@dataclass(frozen=True)
class Batch:
    outcomes: list[Outcome]
    fell_back: bool
    """Typst made the PDFs because WeasyPrint could not load."""
    orphans: list[Finding]

    @property
    def failed(self) -> bool:
        return any(outcome.examination.failed for outcome in self.outcomes)


def render_all(found: Mapping[Path, Path], folder: Path, options: Options, progress: OnProgress) -> Batch:
    """`found` gives, for each case file, the path that its outputs mirror under `folder`."""
    outcomes = {
        each.path: Outcome(each, found[each.path], _wanted(each, found[each.path], options))
        for each in examine_all(found, final=options.final)
    }
    _refuse_shared_outputs(outcomes.values())
    ledger, named_engine = Ledger(folder), options.engine
    if not options.force:
        _refuse_other_cases_outputs(outcomes.values(), ledger)
    jobs = _pending(outcomes.values(), ledger, options)
    # Loading WeasyPrint takes a second, which a run with nothing to do is spared.
    if any(output.format == "pdf" for each in jobs for output in each.outputs):
        options = replace(options, engine=writers.pick_engine(named_engine))
        jobs = _pending(outcomes.values(), ledger, options)

    progress(0, len(jobs))
    try:
        with closing(pool.run_all(jobs, options)) as results:
            for done, (finished, result) in enumerate(results, 1):
                _store(outcomes[finished.case.origin.path], finished, result, ledger, options)
                progress(done, len(jobs))
    finally:
        ledger.save()
    for outcome in outcomes.values():
        _call_out_stale_files(outcome, ledger)
    orphans = [_stale(path, "su caso se ha borrado o ha cambiado de nombre") for path in ledger.orphans()]
    return Batch(list(outcomes.values()), named_engine is None and options.engine == "typst", orphans)


def _wanted(examination: Examination, relative: Path, options: Options) -> tuple[Output, ...]:
    return outputs_of(relative, options.formats, with_annex=bool(examination.case and examination.case.has_calculation))


def _refuse_shared_outputs(outcomes: Iterable[Outcome]) -> None:
    """Names are matched as Windows and macOS would, without regard to case."""
    claims = defaultdict(list)
    for outcome in outcomes:
        for output in outcome.wanted:
            claims[output.name.as_posix().casefold()].append((outcome, output))
    refused = set()
    for claimants in claims.values():
        for (outcome, output), (other, _) in zip(claimants, claimants[1:] + claimants[:1], strict=True):
            path = outcome.examination.path
            if other is not outcome and path not in refused:
                refused.add(path)
                message = f"Este caso y {other.examination.path} escribirían el mismo archivo, {output.name}."
                outcome.report(Finding(Fault.SAME_OUTPUT, message, "Cambie el nombre de uno de los dos.", path))


def _refuse_other_cases_outputs(outcomes: Iterable[Outcome], ledger: Ledger) -> None:
    """Two seasons often name their cases alike, and are rendered into the same folder."""
    for outcome in outcomes:
        case = outcome.examination.case
        for output in outcome.wanted:
            if case and (owner := ledger.other_owner(output, case)):
                message = f"{ledger.folder / output.name} es de otro expediente, el de {owner}."
                remedy = "Use otra carpeta con -o, o sobrescríbalo con --force."
                outcome.report(Finding(Fault.SAME_OUTPUT, message, remedy, case.origin.path))
                outcome.wanted = ()
                break


def _pending(outcomes: Iterable[Outcome], ledger: Ledger, options: Options) -> list[Job]:
    jobs = []
    for outcome in outcomes:
        if outcome.examination.failed:
            continue
        case, settlement = outcome.examination.sound()
        outcome.unchanged = [
            each for each in outcome.wanted if not options.force and ledger.is_current(each, case, options)
        ]
        if outputs := tuple(each for each in outcome.wanted if each not in outcome.unchanged):
            jobs.append(Job(case, settlement, outputs))
    return jobs


def _store(outcome: Outcome, job: Job, result: Result, ledger: Ledger, options: Options) -> None:
    files, findings = result
    outcome.report(*findings)
    for output, content in files.items():
        if not options.force and (reason := word_drafts.reason_to_keep(output, content, ledger)):
            outcome.report(reason)
            continue
        try:
            write_atomically(ledger.folder / output.name, content)
        except ResolgenError as error:
            outcome.report(*error.findings)
        else:
            ledger.record(output, job.case, options, content)
            outcome.written.append(output)


def _call_out_stale_files(outcome: Outcome, ledger: Ledger) -> None:
    """A file from an earlier run looks as good as a fresh one, and could be signed by mistake."""
    case, failed = outcome.examination.case, outcome.examination.failed
    for output in outputs_of(outcome.relative, writers.FORMATS, with_annex=True):
        path = ledger.folder / output.name
        if output in outcome.written or output in outcome.unchanged or not path.is_file():
            continue
        if case and ledger.other_owner(output, case):
            continue
        if case is None or ledger.is_from_older_version_of(output, case) or (failed and output in outcome.wanted):
            outcome.stale.append(output)
            outcome.report(_stale(path, "no refleja el caso actual"))


def _stale(path: Path, reason: str) -> Finding:
    message = f"Este archivo es de una ejecución anterior y está desfasado: {reason}."
    is_word = path.suffix == ".docx"
    remedy = "Si lo ha editado, «resolgen compare» muestra qué difiere." if is_word else "No lo use."
    return Finding(Caution.STALE_OUTPUT, message, remedy, path)
