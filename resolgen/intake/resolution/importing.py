"""Takes each resolution to its case."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from resolgen.codes import Caution, Fault
from resolgen.comparison import compare, read_published
from resolgen.comparison.published import MAX_MEGABYTES, Published
from resolgen.findings import Finding, ResolgenError, has_errors
from resolgen.folder.outputs import ANNEX_SUFFIX
from resolgen.formats.word import digests
from resolgen.formats.word.digests import Digests
from resolgen.intake.inputs import Input
from resolgen.intake.merging import Merger
from resolgen.intake.plan import Draft, Plan
from resolgen.intake.resolution.carrying import carry
from resolgen.intake.resolution.reading import ReadBack, read_back
from resolgen.intake.resolution.staging import change_for
from resolgen.retouch.compose import compose_resolution
from resolgen.review import examine
from resolgen.spanish.text import listing


def import_all(inputs: Iterable[Input], plan: Plan, *, update: bool) -> None:
    taken: dict[Draft, tuple[Path, ReadBack]] = {}
    edited: dict[Draft, Path] = {}
    # Word files first: the PDF beside an edited draft still has the old text.
    for item in sorted(inputs, key=lambda each: each.path.suffix.lower() != ".docx"):
        if not item.named and f"{ANNEX_SUFFIX}." in item.path.name:
            continue
        try:
            content = item.read(MAX_MEGABYTES)
            source, known = read_published(item.path, content), digests.read(content, item.path)
            draft = _case_of(known.expediente, item.path, plan) if known else None
            if known and draft and draft.before is not None:
                _carry(known, source, draft, plan, edited)
                continue
            templates = plan.template_choice.of(plan.common.path)
            read = read_back(source, templates, plan.common_keys.get("retoques"))
            draft = _case_of(read.keys.get("expediente"), item.path, plan)
            if draft in edited:
                message = f"No se importa, porque su caso toma los cambios de {edited[draft].name}."
                plan.findings.append(Finding(Caution.IGNORED_INPUT, message, "", item.path))
            elif update and content.startswith(b"PK") and draft.before is not None:
                message = "El Word no lleva las huellas de un borrador, así que no se sabe qué se ha editado en él."
                remedy = "«resolgen compare» muestra las diferencias; haga los cambios en un borrador nuevo."
                draft.refuse(Finding(Fault.NOT_CARRIED, message, remedy, item.path))
            else:
                _stage(read, source, draft, plan, taken)
        except ResolgenError as error:
            plan.stand_in().refuse(*error.findings)


def _carry(known: Digests, source: Published, draft: Draft, plan: Plan, edited: dict[Draft, Path]) -> None:
    number = plan.number_of(draft)
    if (
        known.expediente
        and number
        and number != known.expediente
        and not any(number in each.text for each in source.prose.body)
    ):
        message = f"El borrador es de {known.expediente}, y el caso, de {number}."
        draft.refuse(Finding(Fault.NO_CASE, message, "Revise --case.", source.path))
        return
    edited[draft] = source.path
    try:
        carry(known, source, draft, plan)
    except ResolgenError as error:
        draft.refuse(*(each for each in error.findings if each.level == "error"))


def _case_of(expediente: str | None, path: Path, plan: Plan) -> Draft:
    if plan.target:
        return plan.draft(plan.target)
    known = plan.drafts_of(expediente) if expediente else []
    if len(known) > 1:
        message = f"{expediente} está en más de un caso: {listing(each.path.name for each in known[:2])}."
        raise ResolgenError(Finding(Fault.NO_CASE, message, "Indique uno con --case.", path))
    namesakes = (
        [] if known else [each for each in plan.cases() if each.path.stem == path.stem and not plan.number_of(each)]
    )
    draft = next(iter(known or namesakes), None) or plan.draft_named(expediente or path.stem)
    if draft.before is not None and not known and expediente and plan.number_of(draft):
        message = f"Su caso se llamaría {draft.path.name}, que ya es el de {plan.number_of(draft)}."
        raise ResolgenError(Finding(Fault.EXISTS, message, "Indique otro nombre con --case.", path))
    return draft


def _stage(
    read: ReadBack, source: Published, draft: Draft, plan: Plan, taken: dict[Draft, tuple[Path, ReadBack]]
) -> None:
    draft.mentioned = True
    other, earlier = taken.setdefault(draft, (source.path, read))
    if names := [
        name for name in read.keys | earlier.keys if read.keys.get(name) != earlier.keys.get(name) and name != "lectura"
    ]:
        message = f"Es del mismo caso que {other}, y no coinciden en «{names[0]}»."
        draft.refuse(Finding(Fault.CONTRADICTION, message, "Importe solo el que valga.", source.path))
    elif not _already_gives(draft, source, plan):
        if draft.before is not None and has_errors(read.findings):
            draft.refuse(*read.findings)
            return
        draft.findings += read.findings
        draft.may_lack += read.emptied
        draft.change(change_for(read.keys, draft.keys, plan.common_keys, Merger(draft.decimal_mark)))


def _already_gives(draft: Draft, source: Published, plan: Plan) -> bool:
    with suppress(ResolgenError):
        case, settlement = examine(plan.reading_before(draft)).sound()
        document = compose_resolution(case, settlement, plan.template_choice.of(draft.path), final=False)
        return draft.before is not None and compare(document, source, known_errata=True).equal
    return False
