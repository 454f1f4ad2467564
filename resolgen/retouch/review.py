"""Completes an examination with what only the templates can tell: how each retoque fares."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from resolgen.findings import ResolgenError
from resolgen.review import Examination

if TYPE_CHECKING:
    from resolgen.document import TemplateChoice


def with_retouches(
    examinations: Iterable[Examination], templates: "TemplateChoice | Path | None" = None, *, final: bool = False
) -> list[Examination]:
    """`templates` is a choice, or the folder that the user named. Jinja is loaded only if some case has retoques."""
    completed = list(examinations)
    for at, each in enumerate(completed):
        if each.case and each.case.retoques and each.settlement:
            from resolgen.document import TemplateChoice
            from resolgen.retouch.compose import compose_wording

            templates = templates if isinstance(templates, TemplateChoice) else TemplateChoice(templates)
            try:
                wording = compose_wording(each.case, each.settlement, templates.of(each.path), final=final)
                completed[at] = each.adding(wording.findings)
            except ResolgenError as error:
                completed[at] = each.adding(error.findings)
    return completed
