"""Runs every check that the readable part of a case allows."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path

from resolgen.case import Case, Reading
from resolgen.codes import Fault
from resolgen.findings import Finding, ResolgenError, has_errors
from resolgen.folder import read_case
from resolgen.folder.proposal import Proposal
from resolgen.review import acceptance, calendar, crosschecks, figures, heading, history, orders, passages, readings
from resolgen.settlement import Settlement, settle
from resolgen.settlement.stale_origin import doubtful_origins

# Each check with the top-level keys that it reads: it is skipped when one of them could not be read.
_CHECKS = (
    (heading.has_expediente, ("expediente",)),
    (heading.expediente_before_resolution, ("expediente", "fecha")),
    (heading.expediente_not_before_season, ("expediente", "temporada")),
    (heading.dated_after_season, ("fecha", "temporada")),
    (heading.board_members, ("sala",)),
    (heading.provider_wording, ("proveedor",)),
    (heading.regime_suits_season, ("regimen", "temporada")),
    (heading.redaction_marks, ()),
    (history.in_date_order, ("antecedentes",)),
    (history.before_resolution, ("antecedentes", "fecha")),
    (history.revocations, ("antecedentes",)),
    (history.authorised, ("antecedentes",)),
    (history.authorised_in_time, ("antecedentes", "temporada")),
    (history.former_articles, ("antecedentes", "proveedor")),
    (figures.coefficient, ("coeficiente", "regimen", "temporada")),
    (figures.quarters, ("liquidaciones",)),
    (crosschecks.own_prices, ("liquidaciones", "precios")),
    (figures.breach_lengths, ("incumplimientos",)),
    (figures.stated_percentages, ("incumplimientos",)),
    (passages.of_regime, ("modelo", "regimen", "temporada", "coeficiente", "lectura")),
)
_SETTLEMENT_READS = ("temporada", "regimen", "liquidaciones", "sistema", "precios")
_AMOUNTS_READ = ("antecedentes", "ordenes", "incumplimientos", "coeficiente", "lectura")
_SETTLEMENT_CHECKS = (
    calendar.against_calendar,
    crosschecks.contracted_pmax,
    crosschecks.payments,
    crosschecks.unpaid_months,
    crosschecks.operator_figures,
    orders.article_4,
    orders.typed_hours,
    orders.against_the_curve,
    orders.unpenalised,
    figures.article_9,
    figures.weighting_as_told,
    figures.barred_extension,
    doubtful_origins,
    readings.doubtful_readings,
    passages.of_outcome,
    passages.of_periods,
    passages.of_breaches,
    passages.of_weighting,
)


class State(StrEnum):
    """How far a case is from being signed."""

    IN_ERROR = "Con errores"
    UNFINISHED = "Sin terminar"
    UNREVIEWED = "Sin revisar"
    READY = "Listo para firmar"


@dataclass(frozen=True)
class Examination:
    """`case` is there when the whole file could be read, and `settlement` when its amounts are sure."""

    path: Path
    findings: tuple[Finding, ...]
    case: Case | None = None
    settlement: Settlement | None = None

    @property
    def failed(self) -> bool:
        return has_errors(self.findings)

    @property
    def unreviewed(self) -> list[Finding]:
        return [each for each in self.findings if each.level == "aviso" and not each.accepted]

    @property
    def state(self) -> State:
        errors = {each.code for each in self.findings if each.level == "error"}
        if errors - {Fault.MISSING_KEY, Fault.NOT_FINAL}:
            return State.IN_ERROR
        if errors or not (self.case and self.case.fecha and self.case.sala):
            return State.UNFINISHED
        return State.UNREVIEWED if self.unreviewed else State.READY

    def sound(self) -> tuple[Case, Settlement]:
        """The case and its settlement, or a ResolgenError with the findings."""
        if self.failed or not self.case or not self.settlement:
            raise ResolgenError(*self.findings)
        return self.case, self.settlement

    def accepting(self, chosen: Iterable[Finding], who: str) -> Proposal:
        """Raises ResolgenError if the case has errors, since then there are no amounts to accept it for."""
        return acceptance.proposal_to_accept(chosen, self.findings, *self.sound(), who)

    def adding(self, findings: Iterable[Finding]) -> "Examination":
        return replace(self, findings=_arranged([*self.findings, *findings], self.case, self.settlement))


def examine_file(path: Path, content: bytes | None = None, *, final: bool = False) -> Examination:
    try:
        return examine(read_case(path, content), final=final)
    except ResolgenError as error:
        return Examination(path, error.findings)


def examine(reading: Reading, *, final: bool = False) -> Examination:
    case = reading.case
    findings = list(case.notices)
    findings += heading.blanks(reading, final=final)
    for check, keys in _CHECKS:
        if reading.intact(*keys):
            findings += check(case)
    settlement = _settled(reading, findings)
    if settlement:
        for settlement_check in _SETTLEMENT_CHECKS:
            findings += settlement_check(case, settlement)
    whole = None if has_errors(case.notices) else case
    settlement = settlement if whole else None
    return Examination(case.origin.path, _arranged(findings, case, settlement), whole, settlement)


def _settled(reading: Reading, findings: list[Finding]) -> Settlement | None:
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
