"""A case's documents as they are printed: what the templates give, with its retoques."""

from resolgen.case import Case
from resolgen.document.kinds import RESOLUTION, Kind, untouched
from resolgen.document.nodes import Document
from resolgen.document.templates import Templates
from resolgen.findings import ResolgenError, has_errors
from resolgen.retouch.applying import Wording, retouched
from resolgen.retouch.locating import located
from resolgen.settlement import Settlement


def compose(kind: Kind, case: Case, settlement: Settlement, templates: Templates, *, final: bool = False) -> Document:
    """Raises ResolgenError if a retoque cannot be applied."""
    if kind.confidential or not case.retoques:
        return untouched(kind, case, settlement, templates, final=final)
    wording = compose_wording(case, settlement, templates, final=final, kind=kind)
    if has_errors(wording.findings):
        raise ResolgenError(*(each for each in wording.findings if each.level == "error"))
    return wording.document


def compose_resolution(case: Case, settlement: Settlement, templates: Templates, *, final: bool) -> Document:
    return compose(RESOLUTION, case, settlement, templates, final=final)


def compose_wording(
    case: Case, settlement: Settlement, templates: Templates, *, final: bool = False, kind: Kind = RESOLUTION
) -> Wording:
    """It takes a second rendering to find the facts, so it is only for those who need them."""
    document = untouched(kind, case, settlement, templates, final=final)
    original = located(kind, document, case, settlement, templates, final=final)
    return Wording(case, document, original, *retouched(original, case))
