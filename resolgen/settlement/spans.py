"""The days that each row settles, and the contract that they belong to."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from resolgen.case import Case
from resolgen.case.figures import Row
from resolgen.codes import Fault
from resolgen.findings import KeyPath
from resolgen.law import Season, Span, season_name
from resolgen.phrases import Phrase
from resolgen.settlement.trace import Trace
from resolgen.spanish.dates import format_short_date
from resolgen.spanish.text import MisreadError, fold, quoted


@dataclass(frozen=True)
class Stretch:
    label: str
    span: Span
    contract: Season
    is_extension: bool

    @property
    def is_partial(self) -> bool:
        return self.span != self.contract.span

    @property
    def is_whole_year(self) -> bool:
        return not (self.is_partial or self.is_extension)


def stretches_of(case: Case) -> list[Stretch]:
    trace = Trace(case, ("liquidaciones",))
    stretches = [_stretch(row, index, case.temporada, trace) for index, row in enumerate(case.liquidaciones)]
    trace.stop_on_errors()
    by_date = sorted(range(len(stretches)), key=lambda index: stretches[index].span)
    for first, second in pairwise(by_date):
        if shared := stretches[first].span.overlap(stretches[second].span):
            trace.error(
                Fault.SPAN,
                (max(first, second),),
                f"Las filas {first + 1} y {second + 1} liquidan los mismos días ({describe(shared)}).",
                Phrase("Distíngalas con `campaña`, o con `desde` y `hasta`."),
            )
    trace.stop_on_errors()
    return stretches


def contract_on(day: date, stretches: list[Stretch], code: Fault, key: KeyPath, trace: Trace) -> Season:
    """The season, or its extension when the case settles it. A day of neither is refused."""
    season = trace.case.temporada
    for contract in (season, *(stretch.contract for stretch in stretches)):
        if day in contract.span:
            return contract
    message = f"El {format_short_date(day)} cae fuera de la temporada {season} ({describe(season.span)})."
    remedy = "Corrija la fecha" + (f", o añada la fila «{season.extension}»." if season.extension else ".")
    raise trace.refusal(code, key, message, remedy)


def describe(span: Span) -> str:
    return f"del {format_short_date(span.start)} al {format_short_date(span.end)}"


def _stretch(row: Row, index: int, season: Season, trace: Trace) -> Stretch:
    extension = season.extension
    contract = extension if extension and _abridged(row.campaña or "") == _abridged(extension.name) else season
    span = Span(row.desde or contract.span.start, row.hasta or contract.span.end)
    label = contract.name
    if contract is season and row.campaña:
        named = _season_named(row.campaña)
        label = named or row.campaña
        if label != season.name and (named or span == season.span):
            trace.error(
                Fault.SPAN,
                (index, "campaña"),
                f"{quoted(row.campaña)} no es la temporada del caso, {season}"
                + (f", ni su prórroga, «{extension}»." if extension else "."),
                Phrase("Corríjala o bórrela; para dar nombre a parte de la temporada, añada `desde` y `hasta`."),
            )
    for name, day in (("desde", span.start), ("hasta", span.end)):
        if day not in contract.span:
            message = f"El {format_short_date(day)} cae fuera de {contract} ({describe(contract.span)})."
            remedy = "Corrija la fecha" + (f"; «{extension}» va en su propia fila." if extension else ".")
            trace.error(Fault.SPAN, (index, name), message, remedy)
    if span.start > span.end and row.desde and row.hasta:
        message = f"El tramo termina antes de empezar ({describe(span)})."
        trace.error(Fault.SPAN, (index, "hasta"), message, Phrase("Revise `desde` y `hasta`."))
    return Stretch(label, span, contract, contract is extension)


def campaign_key(name: str) -> str:
    """The same for every spelling of one campaign."""
    return _season_named(name) or " ".join(_abridged(name))


def _season_named(text: str) -> str | None:
    with suppress(MisreadError):
        return season_name(text)
    return None


def _abridged(name: str) -> list[str]:
    """«Nov-Dic 2014» and «noviembre y diciembre de 2014» give the same."""
    words = re.findall(r"[a-z]+|[0-9]+", fold(name))
    return [word if word.isdigit() else word[:3] for word in words if word not in ("y", "a", "de")]
