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
from resolgen.printing import files_of
from resolgen.retouch.compose import compose_resolution
from resolgen.review import examine, examine_file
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
    examination = examine(PartialCase(case)) if isinstance(case, Case) else examine_file(Path(case))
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
    """The resolution, or its confidential annex, as `pdf`, `docx`, `html` or `txt`. An `xlsx` is always the annex."""
    annex = annex or format == SPREADSHEET
    _, settlement = examine(PartialCase(case), final=final).sound()
    kind, chosen = ANNEX if annex else RESOLUTION, _templates(case, templates)
    return files_of(kind, case, settlement, [format], chosen, engine=engine, final=final)[format]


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


def _templates(case: Case, folder: AnyPath | None) -> Templates:
    return TemplateChoice(Path(folder) if folder else None).of(case.origin.path)
