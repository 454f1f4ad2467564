"""The kinds of document that a case gives, and composing one from its templates."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from resolgen.case import Case
from resolgen.document.annex_variables import annex_variables
from resolgen.document.builder import build
from resolgen.document.nodes import Document
from resolgen.document.templates import Templates
from resolgen.document.variables import letterhead_of, public_variables
from resolgen.folder.approved_records import Record
from resolgen.settlement import Settlement


def _always(case: Case) -> bool:
    return True


def _if_calculated(case: Case) -> bool:
    return case.has_calculation


def _as_it_is(case: Case) -> Case:
    return case


@dataclass(frozen=True)
class Kind:
    name: str
    template: str
    variables: Callable[..., dict[str, Any]] = field(compare=False)
    """From the case, its settlement and `final`."""
    suffix: str = ""
    """Follows the case's name in that of its files."""
    confidential: bool = False
    """A public one takes the case's retoques, and its Word draft can be imported."""
    exists_for: Callable[[Case], bool] = _always
    has_spreadsheet: bool = False
    number: int = 0
    """Of the correction that it is, or goes with."""
    view: Callable[[Case], Case] = field(default=_as_it_is, compare=False)
    """The case as this document sees it."""
    record: Record | None = None
    """Once it is approved, its files come from there, and are never made again."""

    def of_correction(self, number: int) -> "Kind":
        return replace(self, number=number, suffix=f".rectificacion-{number}{self.suffix}") if number else self

    def name_in_record(self, file_format: str) -> str:
        return f"{self.name}{'-confidencial' if self.confidential else ''}.{file_format}"


RESOLUTION = Kind("resolucion", "resolucion.html", public_variables)
ANNEX = Kind("anexo", "anexo.html", annex_variables, ".anexo-confidencial", True, _if_calculated, has_spreadsheet=True)
KINDS = (RESOLUTION, ANNEX)

CORRECTION = Kind("rectificacion", "rectificacion.html", public_variables)
"""Only an approved case has any. `correction.drafting` numbers each, and adds its changes to these variables."""

CALCULATION = replace(ANNEX, name="calculo", template="calculo.html")
"""The annex's steps alone, to be read on a screen. It is never a file."""


def untouched(kind: Kind, case: Case, settlement: Settlement, templates: Templates, *, final: bool = False) -> Document:
    """As the templates give it, with no retoque."""
    root = templates.render(kind.template, kind.variables(case, settlement, final=final))
    # Files are dated by the case and never by the clock, so that the same input gives the same bytes.
    document = build(root, case.fecha or case.temporada.span.end, letterhead_of(case).page)
    return document if final or kind.confidential or kind.number else replace(document, draft_of=case.expediente or "")
