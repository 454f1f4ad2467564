"""Puts a case's breaches in order, and finds what each one brings: a penalty, or the end of the contract."""

from resolgen.case import Case
from resolgen.case.figures import Breach
from resolgen.codes import Caution, Fault
from resolgen.law import Season
from resolgen.settlement import article_8
from resolgen.settlement.results import SettledBreach
from resolgen.settlement.spans import Stretch, describe
from resolgen.settlement.trace import Trace
from resolgen.spanish.dates import format_short_date, format_time


def in_time_order(case: Case) -> list[tuple[int, Breach]]:
    return sorted(enumerate(case.incumplimientos), key=lambda entry: entry[1].inicio)


def contract_of(breach: Breach, stretches: list[Stretch], trace: Trace) -> Season:
    """The season, or its extension when the case settles it."""
    season = trace.case.temporada
    for contract in (season, *(stretch.contract for stretch in stretches)):
        if breach.inicio.date() in contract.span:
            return contract
    raise trace.refusal(
        Fault.BREACH,
        ("inicio",),
        f"El {format_short_date(breach.inicio)} cae fuera de la temporada {season} ({describe(season.span)}).",
        "Corrija la fecha" + (f", o añada la fila «{season.extension}»." if season.extension else "."),
    )


def settle_breach(index: int, earlier: list[Breach], stretches: list[Stretch], trace: Trace) -> SettledBreach:
    """`earlier` are the breaches that started before this one."""
    breach = trace.case.incumplimientos[index]
    if breach.fin <= breach.inicio:
        message = f"El fin ({_moment(breach, 'fin')}) no es posterior al inicio ({_moment(breach, 'inicio')})."
        raise trace.refusal(Fault.BREACH, ("fin",), message, "Si pasa de medianoche, escriba también su fecha.")
    if earlier and breach.inicio < earlier[-1].fin:
        message = f"Empieza ({_moment(breach, 'inicio')}) antes de que termine otro incumplimiento."
        raise trace.refusal(Fault.BREACH, ("inicio",), message, "Cada orden va en una sola entrada.")
    contract = contract_of(breach, stretches, trace)
    in_extension = contract != trace.case.temporada
    article_8.check_stated_percentage(breach, trace.case.regime.ley, trace)
    previous = sum(each.inicio.date() in contract.span for each in earlier)
    if previous > 1:
        message = "Es el tercer incumplimiento, y el contrato quedó resuelto con el segundo."
        raise trace.refusal(Fault.BREACH, ("inicio",), message, "Revise las fechas; cada orden es una entrada.")
    if previous:
        trace.doubt(Caution.READING_SECOND_BREACH)
        return SettledBreach(breach, index, in_extension, None)
    if len(stretches) > 1 or not any(breach.inicio.date() in stretch.span for stretch in stretches):
        trace.doubt(Caution.READING_PENALISED_ROWS, contrato=contract.name)
    percentage = article_8.percentage(breach, trace.case.regime.ley, trace)
    return SettledBreach(breach, index, in_extension, percentage, tuple(trace.steps))


def _moment(breach: Breach, name: str) -> str:
    moment = getattr(breach, name)
    return f"{format_short_date(moment)} {format_time(moment)}"
