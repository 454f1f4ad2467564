"""What a case says that its curve needs. It may be unfinished, and so not yet a valid case."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass

from pydantic import ValidationError

from resolgen.case import Case
from resolgen.case.figures import Row
from resolgen.codes import Fault
from resolgen.findings import ResolgenError
from resolgen.formats.curves.series import CUPS_LENGTH
from resolgen.intake.merging import block_of, entries_of
from resolgen.intake.plan import Draft, Plan
from resolgen.law import Span
from resolgen.phrases import Phrase
from resolgen.settlement.spans import stretches_of

_OF_THE_SPAN = ("campaña", "desde", "hasta")
_NEEDED = ("temporada", "proveedor", "sistema")


@dataclass(frozen=True)
class Target:
    draft: Draft
    case: Case
    """Its rows have their days, and no figures."""
    spans: dict[int, Span]
    """By position, those of the settlements that are calculated, or are still to be."""
    stated: list[Span]
    """Those of the ones that only state their amount."""


def cups_of(draft: Draft, plan: Plan) -> str:
    with suppress(ResolgenError):
        cups = block_of(draft.keys.get("proveedor") or plan.common_keys.get("proveedor")).get("cups") or ""
        return "".join(filter(str.isalnum, str(cups))).upper()[:CUPS_LENGTH]
    return ""


def cases_by_cups(plan: Plan) -> dict[str, list[Draft]]:
    found = defaultdict(list)
    for draft in plan.cases():
        if cups := cups_of(draft, plan):
            found[cups].append(draft)
    return found


def target_of(draft: Draft, plan: Plan) -> Target:
    """Raises ResolgenError if its season, provider, system or days cannot be read."""
    reading, rows = plan.reading(draft), entries_of(draft.keys.get("liquidaciones"))
    case = reading.case
    errors = [each for each in case.notices if each.level == "error"]
    if not reading.intact(*_NEEDED):
        raise ResolgenError(*errors)
    try:
        bare = tuple(
            Row.model_validate({"provisional": "0"} | {key: row[key] for key in _OF_THE_SPAN if row.get(key)})
            for row in rows
        )
    except ValidationError:
        raise ResolgenError(*errors) from None
    if not bare:
        message, remedy = "El caso no tiene ninguna liquidación propia.", Phrase("Añádala, con su `provisional`.")
        raise ResolgenError(case.finding(Fault.MISSING_KEY, ("liquidaciones",), message, remedy))
    case = case.model_copy(update={"liquidaciones": bare})
    spans = {index: stretch.span for index, stretch in enumerate(stretches_of(case))}
    stated = [spans.pop(index) for index, row in enumerate(rows) if row.get("definitiva") and not row.get("calculo")]
    return Target(draft, case, spans, stated)
