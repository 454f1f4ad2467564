"""Runs every check that the readable part of a case allows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from pathlib import Path

from resolgen.case import Case, PartialCase
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, ResolgenError, has_errors
from resolgen.folder import curve_gaps, read_case
from resolgen.folder.proposal import Proposal
from resolgen.folder.seasons import season_of
from resolgen.folder.succession import point_of
from resolgen.law import Season
from resolgen.phrases import Phrase
from resolgen.review import (
    acceptance,
    calendar,
    order_checks,
    plausibility,
    precedents,
    readings,
    stated_facts,
    year_to_year,
)
from resolgen.review.acceptance import Signature
from resolgen.review.approval import Approval, approval_of, findings_on
from resolgen.settlement import Settlement, settle
from resolgen.settlement.stale_origin import doubtful_origins

# Each check with the top-level keys that it reads: it is skipped when one of them could not be read.
_CHECKS = (
    (stated_facts.has_expediente, ("expediente",)),
    (stated_facts.expediente_before_resolution, ("expediente", "fecha")),
    (stated_facts.expediente_not_before_season, ("expediente", "temporada")),
    (stated_facts.dated_after_season, ("fecha", "temporada")),
    (stated_facts.board_members, ("sala",)),
    (stated_facts.provider_wording, ("proveedor",)),
    (stated_facts.regime_suits_season, ("regimen", "temporada")),
    (stated_facts.redaction_marks, ()),
    (stated_facts.in_date_order, ("antecedentes",)),
    (stated_facts.before_resolution, ("antecedentes", "fecha")),
    (stated_facts.revocations, ("antecedentes",)),
    (stated_facts.authorised, ("antecedentes",)),
    (stated_facts.authorised_in_time, ("antecedentes", "temporada")),
    (stated_facts.former_articles, ("antecedentes", "proveedor")),
    (year_to_year.inherited_texts, ("antecedentes", "temporada")),
    (plausibility.coefficient, ("coeficiente", "regimen", "temporada")),
    (plausibility.quarters, ("liquidaciones",)),
    (plausibility.own_prices, ("liquidaciones", "precios")),
    (plausibility.breach_lengths, ("incumplimientos",)),
    (plausibility.stated_percentages, ("incumplimientos",)),
    (precedents.of_regime, ("modelo", "regimen", "temporada", "coeficiente", "lectura")),
)
_OF_THE_CURVES = (("trimestres",), ("definitiva",))
_SETTLEMENT_READS = ("temporada", "regimen", "liquidaciones", "sistema", "precios")
_AMOUNTS_READ = ("antecedentes", "ordenes", "incumplimientos", "coeficiente", "lectura")
_SETTLEMENT_CHECKS = (
    calendar.against_calendar,
    plausibility.contracted_pmax,
    plausibility.payments,
    plausibility.unpaid_months,
    plausibility.operator_figures,
    order_checks.article_4,
    order_checks.typed_hours,
    order_checks.record_units,
    order_checks.against_the_curve,
    order_checks.unpenalised,
    plausibility.article_9,
    plausibility.weighting_as_told,
    plausibility.barred_extension,
    doubtful_origins,
    readings.doubtful_readings,
    precedents.of_outcome,
    precedents.of_periods,
    precedents.of_breaches,
    precedents.of_weighting,
)


class State(StrEnum):
    """How far a case is from being signed or, once approved, whether it still stands."""

    IN_ERROR = "Con errores"
    UNFINISHED = "Sin terminar"
    UNREVIEWED = "Sin revisar"
    READY = "Listo para firmar"
    APPROVED = "Aprobado"
    TO_CORRECT = "Por rectificar"
    MISSING = "Falta"
    """A provider of the season before that has no case in this one."""


@dataclass(frozen=True)
class Examination:
    """`case` is there when the whole file could be read, and `settlement` when its amounts are sure."""

    path: Path
    findings: tuple[Finding, ...]
    case: Case | None = None
    settlement: Settlement | None = None
    reading: PartialCase | None = None
    """What could be read of it, if it is YAML at all."""
    approval: Approval | None = None

    @property
    def stands_approved(self) -> bool:
        """Then it has no warnings: whatever the law data or the program say today, the board has decided."""
        return bool(self.approval and self.approval.stands)

    @property
    def season(self) -> Season | None:
        return season_of(self.path, self.reading)

    @property
    def amounts(self) -> tuple[Decimal, ...] | None:
        """Provisional, definitive and to regularise, if they are sure."""
        if self.approval and self.approval.stands and not self.failed:
            return self.approval.amounts
        settlement = None if self.failed else self.settlement
        return (settlement.provisional, settlement.definitiva, settlement.regularizar) if settlement else None

    def known(self, *keys: str) -> Case | None:
        """The case, to read these keys from, if they are intact."""
        return self.reading.case if self.reading and self.reading.intact(*keys) else None

    @property
    def failed(self) -> bool:
        return has_errors(self.findings)

    @property
    def unreviewed(self) -> list[Finding]:
        return [each for each in self.findings if each.level == "aviso" and not each.accepted]

    @property
    def awaiting_review(self) -> list[Finding]:
        """A correction is itself the answer to the warning that the case has changed."""
        answered = Caution.CHANGED_SINCE_APPROVAL if self.approval and self.approval.pending else None
        return [each for each in self.unreviewed if each.code is not answered]

    @property
    def can_be_approved(self) -> bool:
        if not self.approval:
            return self.state is State.READY
        return bool(self.approval.pending and self.approval.pending.fecha and not (self.failed or self.awaiting_review))

    @property
    def state(self) -> State:
        errors = {each.code for each in self.findings if each.level == "error"}
        if errors - {Fault.MISSING_KEY, Fault.NOT_FINAL, *([Fault.CORRECTION] if self.approval else [])}:
            return State.IN_ERROR
        if self.approval:
            return State.APPROVED if self.approval.stands else State.TO_CORRECT
        if errors or not (self.case and self.case.fecha and self.case.sala):
            return State.UNFINISHED
        return State.UNREVIEWED if self.unreviewed else State.READY

    def sound(self) -> tuple[Case, Settlement]:
        """The case and its settlement, or a ResolgenError with the findings."""
        if self.failed or not self.case or not self.settlement:
            # What today's law data make of an approved case is told only to whoever needs it worked out again.
            raise ResolgenError(*self.findings or (examine(self.reading).findings if self.reading else ()))
        return self.case, self.settlement

    def mark_of(self, finding: Finding) -> str:
        """What an acceptance of it would store. Empty if the case's errors leave no amounts to accept it for."""
        case = self.known()
        return acceptance.digest(finding, case, None if self.failed else self.settlement) if case else ""

    def accepting(self, chosen: Sequence[Finding], by: Signature) -> Proposal:
        case = self.known("revisiones")
        if not (case and chosen and all(map(self.mark_of, chosen))):
            raise ResolgenError(*self.findings)
        return acceptance.proposal_to_accept(chosen, self.findings, case, self.settlement, by)

    def adding(self, findings: Iterable[Finding]) -> "Examination":
        return replace(self, findings=_arranged([*self.findings, *findings], self.known(), self.settlement))


def examine_file(path: Path, content: bytes | None = None, *, final: bool = False) -> Examination:
    try:
        reading = read_case(path, content)
    except ResolgenError as error:
        return examine_with_approval(path, None, final=final).adding(error.findings)
    return examine_with_approval(path, reading, final=final)


def examine_with_approval(path: Path, reading: PartialCase | None, *, final: bool = False) -> Examination:
    try:
        approval, reading = approval_of(path, reading)
    except ResolgenError as error:
        return Examination(path, error.findings, reading=reading)
    if not reading:
        return Examination(path, (), approval=approval)
    examination = replace(examine(reading, final=final), approval=approval)
    if examination.stands_approved:
        return replace(examination, findings=())
    found = list(findings_on(approval, reading.case, examination.settlement, final=final))
    return examination.adding(found) if found else examination


def examine(reading: PartialCase, *, final: bool = False) -> Examination:
    case = reading.case
    findings = list(case.notices)
    findings += stated_facts.blanks(reading, final=final)
    for check, keys in _CHECKS:
        if reading.intact(*keys):
            findings += check(case)
    settlement = _settled(reading, findings)
    if settlement:
        for settlement_check in _SETTLEMENT_CHECKS:
            findings += settlement_check(case, settlement)
    whole = None if has_errors(case.notices) else case
    settlement = settlement if whole else None
    findings = _with_curve_gaps(findings, case)
    return Examination(case.origin.path, _arranged(findings, case, settlement), whole, settlement, reading)


def _with_curve_gaps(findings: list[Finding], case: Case) -> list[Finding]:
    """In a case that has no energies yet, the gaps take the place of the error that says so."""
    gaps = [gap for each in curve_gaps.noted(case.origin.path, point_of(case)).values() for gap in each]
    if not gaps:
        return findings
    message = Phrase("A su curva le faltan lecturas {gaps:;}.", gaps=gaps)
    lacking = [each for each in findings if each.code is Fault.MISSING_KEY and each.key[-1:] in _OF_THE_CURVES]
    if not lacking:
        remedy = "El caso conserva las energías que tenía. Entregue las curvas completas, o acepte el aviso."
        return [*findings, case.finding(Caution.INCOMPLETE_CURVE, ("liquidaciones",), message, remedy)]
    error = case.finding(Fault.MISSING_KEY, lacking[0].key, message, "Entregue las curvas completas.")
    return [error, *(each for each in findings if each not in lacking)]


def _settled(reading: PartialCase, findings: list[Finding]) -> Settlement | None:
    if not reading.intact(*_SETTLEMENT_READS):
        return None
    amounts_are_sure = reading.intact(*_AMOUNTS_READ)
    try:
        settlement = settle(reading.case)
    except ResolgenError as error:
        findings += [each for each in error.findings if amounts_are_sure or each.code is not Fault.CONTRADICTION]
        return None
    return settlement if amounts_are_sure else None


def _arranged(findings: list[Finding], case: Case | None, settlement: Settlement | None) -> tuple[Finding, ...]:
    """In the order of the file, each once, and marked when staff have accepted it."""
    marked = dict.fromkeys(acceptance.marked(findings, case, settlement) if case else findings)
    return tuple(sorted(marked, key=lambda each: (str(each.file), each.line or 0)))
