"""The public functions. Each refusal is a `ResolgenError`, with its reasons in Spanish."""

from os import PathLike
from pathlib import Path

from resolgen import comparison
from resolgen.case import Case, PartialCase
from resolgen.comparison import Comparison
from resolgen.document import TemplateChoice, Templates
from resolgen.document.kinds import ANNEX, RESOLUTION
from resolgen.findings import Finding, ResolgenError
from resolgen.folder import read_case
from resolgen.full_review import completed
from resolgen.printing import one_file
from resolgen.retouch.compose import compose_resolution
from resolgen.review import Examination, examine, examine_file
from resolgen.review.examination import examine_with_approval
from resolgen.settlement import Settlement, settle
from resolgen.writers.formats import SPREADSHEET

__all__ = [
    "Case",
    "Comparison",
    "Finding",
    "ResolgenError",
    "Settlement",
    "check",
    "compare",
    "load",
    "render",
    "settle",
]

AnyPath = str | PathLike[str]


def load(path: AnyPath) -> Case:
    """Reads a case file, with the defaults in its folder's `_comun.yaml`."""
    return read_case(Path(path)).whole()


def check(case: Case | AnyPath) -> list[Finding]:
    """Every error and warning. A file that cannot be read gives findings too, and does not raise."""
    examination = _examined(case) if isinstance(case, Case) else examine_file(Path(case))
    return list(completed([examination])[0].findings)


def render(
    case: Case,
    format: str = "pdf",
    *,
    annex: bool = False,
    final: bool = False,
    engine: str | None = None,
    templates: AnyPath | None = None,
) -> bytes:
    """The resolution, or its confidential annex, as `pdf`, `docx`, `html` or `txt`. An `xlsx` is always the annex.

    Of an approved case it gives the approved bytes, whatever the other arguments.
    """
    kind, examination = ANNEX if annex or format == SPREADSHEET else RESOLUTION, _examined(case, final=final)
    return one_file(examination, kind, format, lambda: _templates(case, templates), engine=engine, final=final)


def compare(
    case: Case,
    published: AnyPath,
    *,
    errata: AnyPath | None = None,
    templates: AnyPath | None = None,
    known_errata: bool = False,
) -> Comparison:
    """Compares the case's resolution with a text, Markdown, PDF or Word file."""
    _, settlement = examine(PartialCase(case)).sound()
    document = compose_resolution(case, settlement, _templates(case, templates), final=False)
    corrections = comparison.read_errata(Path(errata)) if errata else ()
    text = comparison.read_published(Path(published))
    return comparison.compare(document, text, corrections, known_errata=known_errata)


def _examined(case: Case, *, final: bool = False) -> Examination:
    return examine_with_approval(case.origin.path, PartialCase(case), final=final)


def _templates(case: Case, folder: AnyPath | None) -> Templates:
    return TemplateChoice(Path(folder) if folder else None).of(case.origin.path)
