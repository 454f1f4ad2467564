"""The energy at the power station's busbars: the curve's own, or the metered one raised by each hour's losses."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import cache
from operator import mul

from resolgen.case import Case
from resolgen.case.provenance import losses_serve
from resolgen.case.values import TARIFFS
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, ResolgenError
from resolgen.formats.curves.hourly_losses import Losses, read_losses
from resolgen.formats.curves.load_curve import Curve
from resolgen.formats.curves.series import HashedFile
from resolgen.intake.curves.curve_summary import Six, by_month
from resolgen.law import Span
from resolgen.law.calendars import periods_of
from resolgen.law.losses import standard_losses
from resolgen.phrases import Phrase
from resolgen.spanish.text import listing, quoted

_SCALE = 10**12
"""Makes a whole number of 1 + % ÷ 100, for a percentage of up to ten decimals."""


@dataclass
class Busbars:
    method: str
    """As `origen.barras` names it."""
    months: dict[date, Six]
    tariff: str | None = None
    """The one whose losses were used."""
    sources: set[HashedFile] = field(default_factory=set)
    cautions: list[Finding] = field(default_factory=list)


def busbars_of(curve: Curve, span: Span, case: Case, losses: list[Losses]) -> Busbars:
    """For a curve with no gap in the span. Raises ResolgenError."""
    days = curve.within(span)
    if any(each.busbar for each in days.values()):
        if lacking := next((each.without_busbar for each in days.values() if each.without_busbar), None):
            message = "Esta lectura no trae la energía en barras, y otras del mismo tramo sí."
            raise ResolgenError(lacking.finding(Fault.CURVE, message, "Dela en todas, o quite esa columna."))
        return Busbars("curva", by_month(curve.system, ((day, each.busbar) for day, each in days.items())))
    tariff = case.proveedor.tarifa
    if not tariff:
        message, remedy = (
            "Falta este dato, del que dependen las pérdidas.",
            Phrase("Añádalo a `proveedor`, como «tarifa: 6.2»."),
        )
        raise ResolgenError(case.finding(Fault.MISSING_KEY, ("proveedor", "tarifa"), message, remedy))

    def raised(percentages: Callable[[date], Sequence[Decimal]]) -> dict[date, Six]:
        hourly = ((day, list(map(mul, each.energy, _factors(percentages(day))))) for day, each in days.items())
        return by_month(curve.system, hourly, _SCALE)

    if matching := matching_losses(case, losses):
        chosen, cautions = _by_day(matching, span, case)
        sources = {each.source for each in chosen.values()}
        # The files may have a letter that the case leaves out, or the other way round.
        used = {each.tariff for each in chosen.values()}.intersection(TARIFFS)
        energies = raised(lambda day: chosen[day].days[day])
        return Busbars("perdidas_horarias", energies, max(used, default=tariff), sources, cautions)
    # A loss file that does not say whose it is may well be this case's.
    if unknown := [each.fault for each in losses if each.fault and not each.tariff]:
        raise ResolgenError(*unknown)
    return Busbars("tabla", raised(lambda day: _standard(tariff, curve.system, day)), tariff)


def unread_losses(findings: list[Finding], read: list[Losses]) -> list[Losses]:
    """The files that are named as losses and could not be read, lest their cases fall back on the table."""
    known = {each.source.path for each in read}
    unread = [
        replace(read_losses(b"", HashedFile(each.file, "")), fault=each)
        for each in findings
        if each.level == "error" and each.file and each.file not in known
    ]
    return [each for each in unread if each.tariff]


def matching_losses(case: Case, losses: list[Losses]) -> list[Losses]:
    ours = case.proveedor.tarifa or ""
    return [each for each in losses if each.system == case.sistema and losses_serve(each.tariff, ours)]


@cache
def _standard(tariff: str, system: str, day: date) -> tuple[Decimal, ...]:
    six = standard_losses(tariff, day)
    return tuple(six[period - 1] for period in periods_of(system, day))


@cache
def _factor(percentage: Decimal) -> int:
    return _SCALE + int(percentage * (_SCALE // 100))


def _factors(percentages: Sequence[Decimal]) -> list[int]:
    return list(map(_factor, percentages))


def _by_day(matching: list[Losses], span: Span, case: Case) -> tuple[dict[date, Losses], list[Finding]]:
    key = ("proveedor", "tarifa")
    if faults := [each.fault for each in matching if each.fault]:
        raise ResolgenError(*faults)
    months: dict[date, list[Losses]] = defaultdict(list)
    for each in sorted(matching, key=lambda each: (each.issued, each.source.path.name)):
        if any(day in span for day in each.days):
            months[min(each.days).replace(day=1)].append(each)
    if {"A", "B"} <= {each.tariff[3:] for files in months.values() for each in files}:
        message = "Se han dado pérdidas de la 6.1A y de la 6.1B, y el caso no dice cuál es la suya."
        raise ResolgenError(case.finding(Fault.LOSSES, key, message, "Escriba 6.1A o 6.1B."))
    chosen: dict[date, Losses] = {}
    cautions = []
    for month, (*earlier, latest) in months.items():
        chosen |= {day: latest for day in latest.days if day in span}
        for each in earlier:
            name = quoted(latest.source.path.name)
            if each.issued < latest.issued:
                message = f"{name} da las pérdidas de {month:%m/%Y} con una emisión posterior."
                cautions.append(Finding(Caution.SUPERSEDED, message, "Vale la posterior.", each.source.path, 2))
            elif each.days != latest.days:
                message = f"{name} da otras pérdidas de {month:%m/%Y}, con la misma fecha de emisión."
                raise ResolgenError(Finding(Fault.LOSSES, message, "Quite el que no valga.", each.source.path, 2))
    if missing := [day for day in span if day not in chosen]:
        names = dict.fromkeys(f"{day:%m/%Y}" for day in missing)
        message = (
            f"Las pérdidas horarias de la {case.proveedor.tarifa} no cubren el tramo de {case.origin.path.name}: "
            f"faltan días de {listing(names)}; el primero, el {missing[0]:%d/%m/%Y}."
        )
        remedy = "Añada esos meses, o quite todas para usar la tabla de pérdidas estándar."
        raise ResolgenError(Finding(Fault.LOSSES, message, remedy, min(each.source.path for each in matching)))
    return chosen, cautions
