"""When the contract changed during the season, Pmáx is the mean of its values weighted by months."""

from dataclasses import dataclass
from datetime import timedelta

from resolgen.case import Case
from resolgen.case.antecedents import Authorisation, Modification, Revocation, Ruling
from resolgen.codes import Fault
from resolgen.law import Span
from resolgen.settlement.spans import Stretch, describe
from resolgen.settlement.trace import Trace
from resolgen.spanish.dates import format_short_date


@dataclass(frozen=True)
class Term:
    """The months under one resolution's conditions. `index` is its place among the antecedentes."""

    span: Span
    ruling: Ruling
    index: int


def weighting_of(case: Case, stretches: list[Stretch]) -> tuple[Term, ...]:
    """The terms that the antecedentes marked `pondera_pmax` give; none when there are none."""
    changes = {
        index: entry
        for index, entry in enumerate(case.antecedentes)
        if isinstance(entry, Modification) and entry.pondera_pmax
    }
    if not changes:
        return ()
    spans = [stretch.span for stretch in stretches if not stretch.is_extension] or [case.temporada.span]
    settled = Span(min(span.start for span in spans), max(span.end for span in spans))
    trace = Trace(case, ("antecedentes",))
    first_change = min(changes)
    earlier = [
        Term(settled, entry, index)
        for index, entry in enumerate(case.antecedentes[:first_change])
        if isinstance(entry, Authorisation | Revocation | Modification)
    ]
    if not earlier:
        message = "No hay antes una autorización, revocación o modificación con la que ponderar."
        raise trace.refusal(Fault.WEIGHTING, (first_change, "pondera_pmax"), message, "Añádala delante.")
    terms = earlier[-1:]
    for index, change in changes.items():
        last, day = terms[-1], change.efectos
        if day and day.day == 1 and last.span.start < day <= settled.end:
            terms[-1] = Term(Span(last.span.start, day - timedelta(days=1)), last.ruling, last.index)
            terms.append(Term(Span(day, settled.end), change, index))
            continue
        trace.error(
            Fault.WEIGHTING,
            (index, "efectos"),
            f"Con efectos del {format_short_date(day)} no se puede ponderar por meses."
            if day
            else "Falta la fecha desde la que se pondera.",
            f"Debe ser el día 1 de un mes del periodo liquidado ({describe(settled)}), posterior al "
            f"{format_short_date(last.span.start)}; si el cambio es de otra temporada, quite «pondera_pmax».",
        )
    trace.stop_on_errors()
    return tuple(terms)


def months_within(terms: tuple[Term, ...], span: Span) -> list[int]:
    return [shared.months for term in terms if (shared := term.span.overlap(span))]
