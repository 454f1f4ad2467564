"""The work of rendering one case, as it is handed to a worker process."""

from dataclasses import dataclass, replace
from pathlib import Path

from resolgen import writers
from resolgen.case import Case
from resolgen.document import TemplateChoice
from resolgen.files import DISK_FULL, unwritable
from resolgen.findings import Finding, ResolgenError, unexpected
from resolgen.folder.outputs import ANNEX_SUFFIX
from resolgen.retouch.compose import compose_document
from resolgen.settlement import Settlement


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
    annex: bool


@dataclass(frozen=True)
class Job:
    case: Case
    settlement: Settlement
    outputs: tuple[Output, ...]


Result = tuple[dict[Output, bytes], tuple[Finding, ...]]
"""All of a job's files, or the reasons why there are none."""


def outputs_of(relative: Path, formats: tuple[str, ...], *, with_annex: bool) -> tuple[Output, ...]:
    return tuple(
        Output(relative.with_name(f"{relative.stem}{ANNEX_SUFFIX * annex}.{file_format}"), file_format, annex)
        for annex in (False, True)[: 1 + with_annex]
        for file_format in formats
    )


def run(job: Job, options: Options) -> Result:
    path = job.case.origin.path
    try:
        templates = options.templates.of(path)
        documents = {
            annex: compose_document(job.case, job.settlement, templates, annex=annex, final=options.final)
            for annex in {output.annex for output in job.outputs}
        }
        files = {
            each: writers.write(documents[each.annex], each.format, templates, options.engine) for each in job.outputs
        }
    except ResolgenError as error:
        return {}, tuple(finding if finding.file else replace(finding, file=path) for finding in error.findings)
    except OSError as error:
        # The engines work through temporary files.
        is_full = error.errno in DISK_FULL
        return {}, unwritable(path, error).findings if is_full else (unexpected(error, path),)
    except Exception as error:
        return {}, (unexpected(error, path),)
    return files, ()
