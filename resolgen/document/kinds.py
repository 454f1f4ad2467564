"""The kinds of document that a case gives, and composing one from its templates."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from resolgen.case import Case
from resolgen.document.annex_variables import annex_variables
from resolgen.document.builder import build
from resolgen.document.nodes import Document
from resolgen.document.templates import Templates
from resolgen.document.variables import letterhead_of, public_variables
from resolgen.settlement import Settlement


def _always(case: Case) -> bool:
    return True


def _if_calculated(case: Case) -> bool:
    return case.has_calculation


@dataclass(frozen=True)
class Kind:
    name: str
    template: str
    variables: Callable[..., dict[str, Any]]
    """From the case, its settlement and `final`."""
    suffix: str = ""
    """Follows the case's name in that of its files."""
    confidential: bool = False
    """A public one takes the case's retoques, and its Word draft can be imported."""
    exists_for: Callable[[Case], bool] = _always
    has_spreadsheet: bool = False


RESOLUTION = Kind("resolucion", "resolucion.html", public_variables)
ANNEX = Kind("anexo", "anexo.html", annex_variables, ".anexo-confidencial", True, _if_calculated, has_spreadsheet=True)
KINDS = (RESOLUTION, ANNEX)

CALCULATION = replace(ANNEX, name="calculo", template="calculo.html")
"""The annex's steps alone, to be read on a screen. It is never a file."""


def untouched(kind: Kind, case: Case, settlement: Settlement, templates: Templates, *, final: bool = False) -> Document:
    """As the templates give it, with no retoque."""
    root = templates.render(kind.template, kind.variables(case, settlement, final=final))
    # Files are dated by the case and never by the clock, so that the same input gives the same bytes.
    document = build(root, case.fecha or case.temporada.span.end, letterhead_of(case).page)
    return document if final or kind.confidential else replace(document, draft_of=case.expediente or "")
