"""Whether a row's energies were summed for other days, or another supply point, tariff or system than the case's."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from resolgen.case import Case
from resolgen.case.figures import CalculationData, Figure, Quarter
from resolgen.case.provenance import Provenance, SourceFile, losses_serve
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, ResolgenError
from resolgen.formats.curves.series import CUPS_LENGTH
from resolgen.law import Span, calendars
from resolgen.law.losses import standard_losses
from resolgen.phrases import Phrase
from resolgen.settlement.results import Settlement

_REMEDY = Phrase("Importe de nuevo las curvas o, si responde de las energías que tiene el caso, quite `origen`.")
_TARIFFS = ("6.1", "6.2", "6.3", "6.4")
_ROUNDING_MWH = Decimal("0.000002")

_CUPS = re.compile(r"(?i)ES[0-9]{16}[A-Z]{2}")
_YEAR, _MONTH = r"(?P<year>20[0-9]{2})", r"(?P<month>0[1-9]|1[0-2])"
_OF_A_MONTH = re.compile(rf"(?<![0-9]){_YEAR}[-_]?{_MONTH}(?![-_]?[0-9]{{1,2}}(?![0-9]))(?![0-9])")
# Only F1 is named after the day of its readings; the other kinds, after the day on which they were made.
_OF_A_DAY = re.compile(rf"\AF1(?:QH)?_[0-9]{{4}}_{_YEAR}{_MONTH}(?P<day>0[1-9]|[12][0-9]|3[01])(?![0-9])")
_OF_LOSSES = re.compile(
    rf"(?i)perdg?(?P<tariff>[0-9]{{2}}[A-Z]*?)(?:_?(?P<system>{'|'.join(calendars.SYSTEMS)}))?_{_YEAR}{_MONTH}"
)
_OFFICIAL = re.compile(r"(?:F1|F1QH|P[12]D?|R?F5D|P5D)_[0-9]{4}_")


@dataclass(frozen=True)
class _Mismatch:
    summed: Phrase
    now: str
    alters: Callable[[Figure], bool] = lambda figure: True
    is_sure: bool = True


def require_current_origin(case: Case, index: int, span: Span) -> None:
    """Raises ResolgenError if the row surely has a figure that its curves would no longer give."""
    if sure := [each for each in _mismatches(case, index, span) if each.is_sure]:
        raise ResolgenError(_finding(Fault.STALE_ORIGIN, "Las energías se sumaron {how}.", sure, case, index))


def doubtful_origins(case: Case, settlement: Settlement) -> Iterator[Finding]:
    """What an `origen` of the first release only suggests."""
    for index, row in enumerate(settlement.liquidaciones):
        if found := _mismatches(case, index, row.stretch.span):
            yield _finding(Caution.DOUBTFUL_ORIGIN, "Parece que las energías se sumaron {how}.", found, case, index)


def _finding(code: Fault | Caution, template: str, found: list[_Mismatch], case: Case, index: int) -> Finding:
    how = [Phrase("{summed} (el caso dice {now})", summed=each.summed, now=each.now) for each in found]
    return case.finding(code, ("liquidaciones", index, "calculo", "origen"), Phrase(template, how=how), _REMEDY)


def _days(span: Span) -> Phrase:
    return Phrase("del {start} al {end}", start=span.start, end=span.end)


def _months(span: Span) -> Phrase:
    return Phrase("de {start:month} a {end:month}", start=span.start, end=span.end)


def _mismatches(case: Case, index: int, span: Span) -> list[_Mismatch]:
    data = case.liquidaciones[index].calculo
    if not data or not (origin := data.origen):
        return []
    found = list(_recorded(origin, case, span) if origin.desde else _inferred(origin, data, case, span))
    if data.is_as_imported:
        return found
    if origin.cifras is None:
        # Some figure has been retyped, and nothing tells whether it was one or all of them.
        return [replace(each, is_sure=False) for each in found]
    imported = data.figures_as_imported
    return [each for each in found if any(map(each.alters, imported))]


def _recorded(origin: Provenance, case: Case, span: Span) -> Iterator[_Mismatch]:
    """A key that the case no longer has contradicts nothing."""
    summed = Span(origin.desde or span.start, origin.hasta or span.end)
    if summed != span:
        yield _Mismatch(_days(summed), _days(span), _in_other_days(summed, span, origin.sistema))
    yield from _other_cups([origin.cups] if origin.cups else [], case)
    yield from _other_system(origin.sistema, origin, case, span)
    yield from _other_tariff(origin.tarifa, origin, case)


def _in_other_days(one: Span, other: Span, system: str | None) -> Callable[[Figure], bool]:
    def alters(figure: Figure) -> bool:
        days = (day for day in Span.of_quarter(figure.quarter) if (day in one) != (day in other))
        return any(not system or figure.period in calendars.periods_of(system, day) for day in days)

    return alters


def _other_cups(summed: list[str], case: Case) -> Iterator[_Mismatch]:
    ours, theirs = case.proveedor.cups, [each[:CUPS_LENGTH].upper() for each in summed]
    if ours and theirs and ours[:CUPS_LENGTH] not in theirs:
        yield _Mismatch(Phrase("para el CUPS {cups}", cups=theirs[0]), ours)


def _other_system(summed: str | None, origin: Provenance, case: Case, span: Span) -> Iterator[_Mismatch]:
    if not summed or case.sistema in (None, summed):
        return
    ours = str(case.sistema)
    if origin.barras == "perdidas_horarias" or any(_day_in(summed, day) != _day_in(ours, day) for day in span):
        system = Phrase("para el sistema de {system}", system=calendars.system_name(summed))
        yield _Mismatch(system, calendars.system_name(ours))


def _day_in(system: str, day: date) -> tuple[timedelta | None, tuple[int, ...]]:
    return datetime.combine(day, time(), calendars.zone_of(system)).utcoffset(), calendars.periods_of(system, day)


def _other_tariff(summed: str | None, origin: Provenance, case: Case) -> Iterator[_Mismatch]:
    ours = case.proveedor.tarifa
    if not summed or not ours or origin.barras == "curva":
        return
    # The table is the same whatever the tariff's letters.
    if not losses_serve(summed[:3] if origin.barras == "tabla" else summed, ours):
        losses = Phrase("con las pérdidas de la tarifa {tariff}", tariff=summed)
        yield _Mismatch(losses, ours, lambda figure: figure.is_busbar)


def _inferred(origin: Provenance, data: CalculationData, case: Case, span: Span) -> Iterator[_Mismatch]:
    """The first release recorded only the files, so their names and the figures themselves are all there is."""
    named = {each: _OF_LOSSES.search(each.nombre) for each in origin.archivos}
    losses = list(filter(None, named.values())) if origin.barras == "perdidas_horarias" else []
    curves = [each for each, name in named.items() if not name]
    quarters = sorted({each.trimestre for each in data.trimestres})
    months = [date(int(each["year"]), int(each["month"]), 1) for each in losses]
    if data.is_as_imported and quarters != list(span.quarters):
        yield _Mismatch(Phrase("para {quarters}", quarters=quarters), _days(span))
    elif months and (min(months), max(months)) != (span.start.replace(day=1), span.end.replace(day=1)):
        yield _Mismatch(_months(Span(min(months), max(months))), _days(span))
    else:
        yield from _other_run_of_files(curves, span, (_OF_A_DAY,) if months else (_OF_A_DAY, _OF_A_MONTH))
    yield from _other_cups([cups for each in curves for cups in _CUPS.findall(each.nombre)], case)
    if losses:
        yield from _other_system((losses[0]["system"] or calendars.PENINSULA).lower(), origin, case, span)
        for code in sorted({each["tariff"].upper() for each in losses}):
            yield from _other_tariff(f"{code[0]}.{code[1:]}", origin, case)
    elif origin.barras == "tabla":
        yield from _other_tariff(_tariff_of_table(data.trimestres, span), origin, case)


def _other_run_of_files(
    curves: list[SourceFile], span: Span, patterns: Iterable[re.Pattern[str]]
) -> Iterator[_Mismatch]:
    """Only files that gave readings were recorded. One name proves nothing, but a file for each day or month does."""
    names, count = [name for each in curves for name in each.names], sum(each.cuantos for each in curves)
    for pattern in patterns:
        dates = [day for name in names if (day := _date_in(name, pattern))]
        if len(dates) < len(names) or len(set(dates)) < 2:
            continue
        run, is_daily = Span(min(dates), max(dates)), pattern is _OF_A_DAY
        # Lengths, and not dates, in case each file bears the day or month that follows its readings.
        given, settled = (each.days if is_daily else each.months for each in (run, span))
        has_all = count >= given if len(names) < count else len(set(dates)) == given
        if has_all and given != settled:
            summed = _days(run) if is_daily else _months(run)
            # Elsewhere a month's file may begin with the reading that ends the month before.
            yield _Mismatch(summed, _days(span), is_sure=all(map(_OFFICIAL.match, names)))
        return


def _date_in(name: str, pattern: re.Pattern[str]) -> date | None:
    with suppress(ValueError):
        if found := pattern.search(name):
            return date(int(found["year"]), int(found["month"]), int(found.groupdict().get("day", 1)))
    return None


def _tariff_of_table(quarters: tuple[Quarter, ...], span: Span) -> str | None:
    """The one whose standard losses give some quarter's barras."""

    def gives(tariff: str, quarter: Quarter) -> bool:
        losses = standard_losses(tariff, max(span.start, Span.of_quarter(quarter.trimestre).start))
        periods = zip(quarter.consumo_mwh, losses, quarter.barras_mwh, strict=True)
        return all(abs(metered * (1 + loss / 100) - busbar) <= _ROUNDING_MWH for metered, loss, busbar in periods)

    fitting = ([tariff for tariff in _TARIFFS if gives(tariff, each)] for each in quarters)
    return next((tariffs[0] for tariffs in fitting if len(tariffs) == 1), None)
