"""The work of rendering one case, as it is handed to a worker process."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from resolgen.case import Case
from resolgen.document import TemplateChoice
from resolgen.document.kinds import Kind
from resolgen.files import DISK_FULL, unwritable
from resolgen.findings import Finding, ResolgenError, unexpected
from resolgen.printing import files_of
from resolgen.settlement import Settlement
from resolgen.writers.formats import SPREADSHEET


@dataclass(frozen=True)
class Options:
    templates: TemplateChoice
    formats: tuple[str, ...] = ("pdf",)
    engine: str | None = None
    final: bool = False
    force: bool = False
    jobs: int | None = None
    strict: bool = False
    """Refuses a case that has warnings which nobody has accepted."""


@dataclass(frozen=True)
class Output:
    """One file that a case gives. `name` is relative to the output folder."""

    name: Path
    format: str
    kind: Kind


@dataclass(frozen=True)
class Job:
    case: Case
    settlement: Settlement
    outputs: tuple[Output, ...]


Result = tuple[dict[Output, bytes], tuple[Finding, ...]]
"""All of a job's files, or the reasons why there are none."""


def output_of(relative: Path, kind: Kind, file_format: str) -> Output:
    return Output(relative.with_name(f"{relative.stem}{kind.suffix}.{file_format}"), file_format, kind)


def outputs_of(relative: Path, formats: tuple[str, ...], kinds: Iterable[Kind]) -> tuple[Output, ...]:
    return tuple(
        output_of(relative, kind, file_format)
        for kind in kinds
        for file_format in formats
        if kind.has_spreadsheet or file_format != SPREADSHEET
    )


def run(job: Job, options: Options) -> Result:
    path = job.case.origin.path
    try:
        templates = options.templates.of(path)
        files: dict[Output, bytes] = {}
        for kind in dict.fromkeys(each.kind for each in job.outputs):
            own = {each.format: each for each in job.outputs if each.kind == kind}
            made = files_of(kind, job.case, job.settlement, own, templates, engine=options.engine, final=options.final)
            files |= {output: made[name] for name, output in own.items()}
    except ResolgenError as error:
        return {}, tuple(finding if finding.file else replace(finding, file=path) for finding in error.findings)
    except OSError as error:
        # The engines work through temporary files.
        is_full = error.errno in DISK_FULL
        return {}, unwritable(path, error).findings if is_full else (unexpected(error, path),)
    except Exception as error:
        return {}, (unexpected(error, path),)
    return files, ()
