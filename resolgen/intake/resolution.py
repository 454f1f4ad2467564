"""A resolution is read back into a case, or a Word draft's edits are carried into theirs."""

import re
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from resolgen.case import PartialCase, parse_case
from resolgen.changes.editing import to_yaml
from resolgen.codes import Caution, Fault
from resolgen.document.kinds import KINDS
from resolgen.findings import Finding, ResolgenError
from resolgen.folder import read_case
from resolgen.folder.discovery import SUFFIXES
from resolgen.folder.seasons import season_called
from resolgen.folder.succession import CARRIED
from resolgen.intake.given_files import Input
from resolgen.law import Season
from resolgen.phrases import Phrase
from resolgen.spanish.text import listing

if TYPE_CHECKING:
    from resolgen.comparison.published import Published
    from resolgen.document import Templates
    from resolgen.intake.plan import PendingFile, Plan
    from resolgen.intake.readback.recovering import ReadBack

_SUFFIXES = (".pdf", ".docx", ".md", ".markdown", ".html", ".htm")
_SIGNS = re.compile(
    rb"(?i)\A%PDF|\APK.*word/|\A\W*<(!doctype )?html|\A\W*(borrador\W+)?resoluci|\n\W*1\W+antecedentes", re.DOTALL
)
_HEAD_BYTES = 16_000
_NOT_RESOLUTIONS = (".rectificacion-", *(f"{kind.suffix}." for kind in KINDS if kind.confidential))


def recognises(item: Input) -> bool:
    """Whether it is a document at all. What kind of document is told once it has been read."""
    with suppress(ResolgenError):
        head = item.head(_HEAD_BYTES)
        is_workbook = head.startswith(b"PK") and b"xl/" in head
        return not is_workbook and (
            item.path.suffix.lower() in _SUFFIXES or bool(_SIGNS.search(head.replace(b"\0", b"")))
        )
    return False


def read(inputs: list[Input], plan: "Plan", *, update: bool) -> None:
    from resolgen.comparison.published import MAX_MEGABYTES, read_published
    from resolgen.formats.word import digests
    from resolgen.intake.readback.filing import file_in_case
    from resolgen.intake.readback.recovering import ReadBack
    from resolgen.intake.word_edits.carrying import carry

    taken: dict[PendingFile, tuple[Path, ReadBack]] = {}
    edited: dict[PendingFile, Path] = {}
    # Word files first: the PDF beside an edited draft still has the old text.
    for item in sorted(inputs, key=lambda each: each.path.suffix.lower() != ".docx"):
        if not item.named and any(each in item.path.name for each in _NOT_RESOLUTIONS):
            continue
        try:
            content = item.read(MAX_MEGABYTES)
            source, known = read_published(item.path, content), digests.read(content, item.path)
            draft = _case_of(known.expediente, None, item.path, plan) if known else None
            if known and draft and draft.before is not None:
                edited[draft] = item.path
                carry(known, source, draft, plan)
                continue
            found, draft = _read_for_its_folder(source, plan)
            if draft in edited:
                message = f"No se importa, porque su caso toma los cambios de {edited[draft].name}."
                plan.findings.append(Finding(Caution.IGNORED_INPUT, message, "", item.path))
            elif update and content.startswith(b"PK") and draft.before is not None:
                message = "El Word no lleva las huellas de un borrador, así que no se sabe qué se ha editado en él."
                remedy = Phrase("{COMPARE} muestra las diferencias; haga los cambios en un borrador nuevo.")
                draft.refuse(Finding(Fault.NOT_CARRIED, message, remedy, item.path))
            else:
                file_in_case(found, source, draft, plan, taken)
        except ResolgenError as error:
            plan.stand_in().refuse(*error.findings)


def _read_for_its_folder(source: "Published", plan: "Plan") -> tuple["ReadBack", "PendingFile"]:
    """With that folder's templates and common retoques, which only a first reading can tell."""
    from resolgen.intake.readback.recovering import read_back

    def wording_in(folder: Path) -> tuple["Templates", Any]:
        common = plan.common_in(folder)
        return plan.template_choice.of(common.path), common.keys_before.get("retoques")

    found = read_back(source, *wording_in(plan.folder))
    draft = _case_of(found.keys.get("expediente"), season_called(str(found.keys.get("temporada"))), source.path, plan)
    if (own := wording_in(draft.path.parent)) != wording_in(plan.folder):
        found = read_back(source, *own)
    return found, draft


def earlier_reading(previous: Path, templates: Path | None, new: Path) -> tuple[PartialCase, list[Finding]]:
    """The case that `new` starts from, whether `previous` is a case or a resolution. Raises ResolgenError."""
    if previous.suffix.lower() in SUFFIXES or not recognises(Input(previous)):
        return read_case(previous), []
    from resolgen.comparison import read_published
    from resolgen.document import TemplateChoice
    from resolgen.intake.readback.recovering import read_back

    result = read_back(read_published(previous), TemplateChoice(templates).of(new))
    if any(key[0] in CARRIED for key in result.emptied):
        raise ResolgenError(*(each for each in result.findings if each.level == "error"))
    # Last year's amounts and wording do not carry over, so a doubt about them is no concern.
    return parse_case(previous, to_yaml(result.keys).encode()), result.on_history


def _case_of(expediente: str | None, season: Season | None, path: Path, plan: "Plan") -> "PendingFile":
    if plan.target:
        return plan.draft(plan.target)
    known = plan.drafts_of(expediente) if expediente else []
    if len(known) > 1:
        message = f"{expediente} está en más de un caso: {listing(map(plan.name_of, known[:2]))}."
        raise ResolgenError(Finding(Fault.NO_CASE, message, Phrase("Indique uno {WITH_CASE_OPTION}."), path))
    namesakes = (
        [] if known else [each for each in plan.cases() if each.path.stem == path.stem and not plan.number_of(each)]
    )
    if namesakes[1:]:
        message = f"No dice su expediente, y puede ser de {listing(map(plan.name_of, namesakes), 'o')}."
        raise ResolgenError(Finding(Fault.NO_CASE, message, Phrase("Indique uno {WITH_CASE_OPTION}."), path))
    draft = next(iter(known or namesakes), None) or plan.draft_named(expediente or path.stem, season)
    if draft.before is not None and not known and expediente and plan.number_of(draft):
        message = f"Su caso se llamaría {draft.path.name}, que ya es el de {plan.number_of(draft)}."
        raise ResolgenError(Finding(Fault.EXISTS, message, Phrase("{NAME_IT_OTHERWISE}."), path))
    return draft
