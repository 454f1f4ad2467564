"""Renders many cases, into a folder or into memory. Only this process writes, and only whole files."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path

from resolgen import writers
from resolgen.batch import overwriting, pool, stale_files
from resolgen.batch.examining import CaseOutcome, examine_for_rendering
from resolgen.batch.job import Job, Options, Output
from resolgen.batch.ledger import Entry, Ledger, entry_for, entry_for_approved
from resolgen.files import locked
from resolgen.findings import Finding, ResolgenError, has_errors
from resolgen.folder import SUMMARY_NAME
from resolgen.folder.own_templates import skipped_templates

LOCK_NAME = ".resolgen.lock"

OnProgress = Callable[[int, int], None]
"""Called with the number of cases rendered so far, and the number to render."""
_OnFile = Callable[[CaseOutcome, Output, bytes], None]


@dataclass
class Batch:
    outcomes: list[CaseOutcome]
    fell_back: bool = False
    """Typst made the PDFs because WeasyPrint could not load."""
    has_summary: bool = False
    findings: list[Finding] = field(default_factory=list)
    """Those that belong to no case."""

    @property
    def failed(self) -> bool:
        return has_errors(self.findings) or any(outcome.examination.failed for outcome in self.outcomes)


def render_all(
    found: Mapping[Path, Path],
    folder: Path,
    options: Options,
    progress: OnProgress,
    on_wait: Callable[[], None] = lambda: None,
    *,
    with_summary: bool = False,
) -> Batch:
    """`found` gives, for each case file, the path that its outputs mirror under `folder`."""
    batch = Batch(examine_for_rendering(found, options))
    batch.findings += skipped_templates((case.parent for case in found), options.templates.named)
    if not (with_summary or os.path.isdir(folder) or any(each.is_sound or each.approved for each in batch.outcomes)):
        return batch
    with locked(folder / LOCK_NAME, on_wait), closing(Ledger(folder)) as ledger:
        survey = stale_files.Survey(batch.outcomes, ledger, options.templates)
        if not options.force:
            survey.refuse_other_cases_files()
        for outcome in batch.outcomes:
            overwriting.keep_edited_word_files(outcome, ledger, options, survey.foreign)
        for outcome in batch.outcomes:
            _write_approved(outcome, ledger, force=options.force)
        _write_cases(batch, ledger, options, progress)
        survey.call_out_stale_files()
        batch.findings += survey.orphans()
        if with_summary:
            _write_summary(batch, ledger, options)
    return batch


def render_in_memory(
    found: Mapping[Path, Path], among: Iterable[Path], options: Options, progress: OnProgress
) -> tuple[list[CaseOutcome], dict[Output, bytes]]:
    """Nothing touches the disk, so nothing is left there if the process dies."""
    outcomes, files = examine_for_rendering(found, options, among), {}

    def keep(outcome: CaseOutcome, output: Output, content: bytes) -> None:
        files[output] = content
        outcome.written.append(output)

    for outcome in outcomes:
        for output, content in _approved_files(outcome):
            keep(outcome, output, content)
    if "pdf" in options.formats:
        options = replace(options, engine=writers.pick_engine(options.engine))
    _render(outcomes, options, progress, keep)
    return outcomes, files


def _approved_files(outcome: CaseOutcome) -> Iterator[tuple[Output, bytes]]:
    try:
        for output in outcome.approved:
            assert output.kind.record
            yield output, output.kind.record.read(output.kind.name_in_record(output.format))
    except ResolgenError as error:
        outcome.report(*error.findings)


def _write_approved(outcome: CaseOutcome, ledger: Ledger, *, force: bool) -> None:
    for output, content in _approved_files(outcome):
        assert outcome.examination.approval
        entry = entry_for_approved(content, outcome.examination.approval.approved.case, ledger.folder)
        if not force and ledger.confirm(output.name, entry):
            outcome.unchanged.append(output)
            continue
        is_written, findings = overwriting.write(output.name, content, entry, ledger, force=force)
        outcome.report(*findings)
        outcome.written += [output] if is_written else []


def _write_cases(batch: Batch, ledger: Ledger, asked: Options, progress: OnProgress) -> None:
    options, sound = asked, [outcome for outcome in batch.outcomes if outcome.is_sound and outcome.wanted]
    # Taken now: once a file of a case has failed, the case is no longer sound, and its other files are still to come.
    cases = {each.examination.path: each.examination.sound()[0] for each in sound}

    def entry(outcome: CaseOutcome, output: Output) -> Entry:
        return entry_for(output, cases[outcome.examination.path], options, ledger.folder)

    def find_unchanged() -> None:
        for each in () if options.force else sound:
            same = [output for output in each.wanted if ledger.confirm(output.name, entry(each, output))]
            each.unchanged = [*(output for output in each.unchanged if output.kind.record), *same]

    def store(outcome: CaseOutcome, output: Output, content: bytes) -> None:
        is_written, findings = overwriting.write(
            output.name, content, entry(outcome, output), ledger, force=options.force
        )
        outcome.report(*findings)
        if is_written:
            outcome.written.append(output)

    find_unchanged()
    # Loading WeasyPrint takes a second, which a run with nothing to do is spared.
    if any(output.format == "pdf" and output not in each.unchanged for each in sound for output in each.wanted):
        options = replace(asked, engine=writers.pick_engine(asked.engine))
        batch.fell_back = asked.engine is None and options.engine == "typst"
        if batch.fell_back:
            find_unchanged()
    _render(sound, options, progress, store)


def _render(outcomes: list[CaseOutcome], options: Options, progress: OnProgress, on_file: _OnFile) -> None:
    by_path = {outcome.examination.path: outcome for outcome in outcomes if outcome.is_sound}
    jobs = [
        Job(*outcome.examination.sound(), outputs)
        for outcome in by_path.values()
        if (outputs := tuple(each for each in outcome.wanted if each not in outcome.unchanged + outcome.kept))
    ]
    progress(0, len(jobs))
    with closing(pool.run_all(jobs, options)) as results:
        for done, (finished, (files, findings)) in enumerate(results, 1):
            outcome = by_path[finished.case.origin.path]
            outcome.report(*findings)
            for output, content in files.items():
                on_file(outcome, output, content)
            progress(done, len(jobs))


def _write_summary(batch: Batch, ledger: Ledger, options: Options) -> None:
    from resolgen.batch.summary import summary

    try:
        content = summary(batch.outcomes)
    except ResolgenError as error:
        batch.findings += (replace(each, file=ledger.folder / SUMMARY_NAME) for each in error.findings)
        return
    batch.has_summary, findings = overwriting.write(Path(SUMMARY_NAME), content, Entry(), ledger, force=options.force)
    batch.findings += findings
