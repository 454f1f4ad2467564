"""When the contract changed during the season, Pmáx is the mean of its values weighted by months."""

from dataclasses import dataclass
from datetime import date, timedelta

from resolgen.case import Case
from resolgen.case.antecedents import Authorisation, Modification, Revocation
from resolgen.codes import Fault
from resolgen.law import Span
from resolgen.phrases import Phrase
from resolgen.settlement.spans import Stretch, describe
from resolgen.settlement.trace import Trace
from resolgen.spanish.dates import format_short_date


@dataclass(frozen=True)
class Term:
    """The months under one set of conditions. Antecedentes are named by their position."""

    span: Span
    opened_by: int | None
    """The change that starts the term; None for the first."""
    ruled_by: int
    """The last resolution before the next change."""


def weighting_of(case: Case, stretches: list[Stretch]) -> tuple[Term, ...]:
    """The terms that the antecedentes marked `pondera_pmax` give; none when there are none."""
    spans = [each.span for each in stretches if not each.is_extension] or [each.span for each in stretches]
    settled = Span(min(span.start for span in spans), max(span.end for span in spans))
    trace = Trace(case, ("antecedentes",))
    terms: list[Term] = []
    start, opened_by, ruled_by = settled.start, None, None
    for index, entry in enumerate(case.antecedentes):
        if isinstance(entry, Modification) and entry.pondera_pmax:
            if ruled_by is None:
                message = "No hay antes una autorización, revocación o modificación con la que ponderar."
                trace.error(Fault.WEIGHTING, (index, "pondera_pmax"), message, "Añádala delante.")
            elif day := _first_day(entry.efectos, start, settled, index, trace):
                terms.append(Term(Span(start, day - timedelta(days=1)), opened_by, ruled_by))
                start, opened_by = day, index
        if isinstance(entry, Authorisation | Revocation | Modification):
            ruled_by = index
    trace.stop_on_errors()
    return () if opened_by is None else (*terms, Term(Span(start, settled.end), opened_by, opened_by))


def _first_day(day: date | None, after: date, settled: Span, index: int, trace: Trace) -> date | None:
    if day and day.day == 1 and after < day <= settled.end:
        return day
    trace.error(
        Fault.WEIGHTING,
        (index, "efectos"),
        f"Con efectos del {format_short_date(day)} no se puede ponderar por meses."
        if day
        else "Falta la fecha desde la que se pondera.",
        Phrase(
            "Debe ser el día 1 de un mes del periodo liquidado ({days}), posterior al {after}; "
            "si el cambio es de otra temporada, quite `pondera_pmax`.",
            days=describe(settled),
            after=after,
        ),
    )
    return None


def months_within(terms: tuple[Term, ...], span: Span) -> list[int]:
    return [shared.months for term in terms if (shared := term.span.overlap(span))]
