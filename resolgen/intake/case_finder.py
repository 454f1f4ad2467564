"""Finds the case that some readings belong to, by their CUPS and their days. It need not be valid yet."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import combinations
from typing import TypeVar

from pydantic import ValidationError

from resolgen.case import Case
from resolgen.case.figures import Row
from resolgen.changes.merging import entries_of
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, ResolgenError
from resolgen.formats.curves.series import CUPS_LENGTH
from resolgen.intake.plan import PendingFile, Plan
from resolgen.law import Span
from resolgen.phrases import Phrase
from resolgen.settlement.spans import describe, stretches_of
from resolgen.spanish.text import listing

_OF_THE_SPAN = ("campaña", "desde", "hasta")
_NEEDED = ("temporada", "proveedor", "sistema")

_Part = TypeVar("_Part")


@dataclass(frozen=True)
class Target:
    draft: PendingFile
    case: Case
    """Its rows have their days, and no figures."""
    spans: dict[int, Span]
    """By position, those of the settlements that are calculated, or are still to be."""
    stated: list[Span]
    """Those of the ones that only state their amount."""
    broken: frozenset[str]
    """Its keys that could not be read."""


@dataclass(frozen=True)
class Supply:
    """The readings of one supply point, as messages speak of them."""

    cups: str
    """Empty if they do not say."""
    noun: str
    """Feminine and singular, as «curva»."""
    finding: Callable[[Fault, str, str], Finding]
    """Places a message and its remedy at their first line."""


class CaseFinder:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._by_cups: dict[str, list[PendingFile]] = defaultdict(list)
        for draft in plan.cases():
            if cups := plan.cups_of(draft):
                self._by_cups[cups].append(draft)

    def adopt_unnamed(self, by_cups: dict[str, list[_Part]]) -> None:
        """Moves what gives no CUPS to that of the case which the user named, if there is one."""
        named = next((each for each in self.plan.cases() if each.path == self.plan.target), None)
        if named and "" in by_cups:
            cups, parts = self.plan.cups_of(named), by_cups.pop("")
            by_cups.setdefault(cups, []).extend(parts)
            self._by_cups[cups] = [named]

    def with_cups(self, cups: str, supply: Supply) -> list[Target]:
        """`cups` is the key in `by_cups`. Raises ResolgenError if no case has it; an unreadable case is refused."""
        if not (drafts := self._by_cups.get(cups[:CUPS_LENGTH])):
            raise ResolgenError(supply.finding(Fault.NO_CASE, *self._why_no_case(supply)))
        targets = []
        for draft in drafts:
            try:
                targets.append(_target_of(draft, self.plan))
            except ResolgenError as error:
                draft.refuse(*(() if draft.refused else map(draft.located, error.findings)))
        return targets

    def settling(self, targets: list[Target], days: Sequence[date], supply: Supply) -> list[Target]:
        """Those that calculate any of these days, which are in order. If none does, the plan is told why."""
        if reached := [each for each in targets if _reaches(days, each.spans.values())]:
            return reached
        message: str
        remedy: str
        if stated := [each for each in targets if _reaches(days, each.stated)]:
            message = Phrase(
                "La liquidación da su `definitiva` y no tiene `calculo`, así que su {noun} no se usa.", noun=supply.noun
            )
            remedy = Phrase("Para calcularla, quite `definitiva` o añada `calculo` con su `pmax_kw`.")
            self.plan.findings += [Finding(Caution.IGNORED_INPUT, message, remedy, each.draft.path) for each in stated]
        elif targets:
            names = listing(f"{self.plan.name_of(each.draft)} (temporada {each.case.temporada})" for each in targets)
            message = (
                f"La {supply.noun} {supply.cups or 'sin CUPS'} va {describe(Span(days[0], days[-1]))}, "
                f"fuera de lo que liquida {names}."
            )
            remedy = "Revise la temporada del caso, o quite esos archivos."
            self.plan.findings.append(supply.finding(Fault.NO_CASE, message, remedy))
        return []

    def without_rivals(self, targets: list[Target], supply: Supply) -> list[Target]:
        """Two cases with one CUPS and the same days: one of them has it wrong."""
        rivals = set()
        for pair in combinations(targets, 2):
            if any(one.overlap(other) for one in pair[0].spans.values() for other in pair[1].spans.values()):
                for ours, theirs in (pair, pair[::-1]):
                    if ours.draft.path != self.plan.target:
                        rivals.add(ours.draft)
                    if self.plan.target not in (ours.draft.path, theirs.draft.path):
                        message = f"{self.plan.name_of(theirs.draft)} tiene el mismo, y liquida los mismos días."
                        remedy = Phrase(
                            "Corrija uno de los dos, o diga {WITH_CASE_OPTION} de cuál es la {noun}.", noun=supply.noun
                        )
                        ours.draft.refuse(ours.case.finding(Fault.CURVE, ("proveedor", "cups"), message, remedy))
        return [each for each in targets if each.draft not in rivals]

    def _why_no_case(self, supply: Supply) -> tuple[str, str]:
        if supply.cups:
            remedy = Phrase("Escríbalo en el `proveedor` de su caso, como `cups`, o quite sus lecturas.")
            return f"Ningún caso de {self.plan.root or self.plan.folder} tiene el CUPS {supply.cups}.", remedy
        if self.plan.target:
            message = f"La {supply.noun} no dice su CUPS, y no existe el caso {self.plan.target}."
            return message, Phrase("Revise {CASE_OPTION}.")
        remedy = Phrase("Diga {WITH_CASE_OPTION} de cuál es, o añada una columna «CUPS».")
        return f"La {supply.noun} no dice su CUPS, ni por tanto su caso.", remedy


def _reaches(days: Sequence[date], spans: Iterable[Span]) -> bool:
    return any(day in span for span in spans for day in days)


def _target_of(draft: PendingFile, plan: Plan) -> Target:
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
    return Target(draft, case, spans, stated, reading.broken)
