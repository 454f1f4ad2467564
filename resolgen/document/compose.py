"""The three documents that a case gives."""

from dataclasses import replace
from typing import Any

from resolgen.case import Case
from resolgen.document.annex_variables import annex_variables
from resolgen.document.builder import build
from resolgen.document.nodes import Document
from resolgen.document.templates import Templates
from resolgen.document.variables import letterhead_of, public_variables
from resolgen.settlement import Settlement


def untouched_resolution(case: Case, settlement: Settlement, templates: Templates, final: bool) -> Document:
    document = _compose("resolucion.html", public_variables(case, settlement, final=final), case, templates)
    return document if final else replace(document, draft_of=case.expediente or "")


def compose_annex(case: Case, settlement: Settlement, templates: Templates, *, final: bool) -> Document:
    return _compose("anexo.html", annex_variables(case, settlement, final=final), case, templates)


def compose_calculation(case: Case, settlement: Settlement, templates: Templates) -> Document:
    """The annex's steps alone, to be read on a screen."""
    return _compose("calculo.html", annex_variables(case, settlement, final=False), case, templates)


def _compose(name: str, variables: dict[str, Any], case: Case, templates: Templates) -> Document:
    # Files are dated by the case and never by the clock, so that the same input gives the same bytes.
    dated = case.fecha or case.temporada.span.end
    return build(templates.render(name, variables), dated, letterhead_of(case).page)
