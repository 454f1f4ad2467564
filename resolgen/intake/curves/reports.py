"""The findings that speak of a whole curve, kept few enough to be read."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from resolgen.codes import Caution, Fault
from resolgen.findings import Finding
from resolgen.formats.curves.hourly_losses import Losses
from resolgen.formats.curves.load_curve import Curve, Gap
from resolgen.formats.curves.series import ABSENT, HOUR
from resolgen.intake.curves.curve_summary import ODD_FACTOR, Summary
from resolgen.law import Span
from resolgen.phrases import Phrase
from resolgen.spanish.numbers import format_number
from resolgen.spanish.text import counted

_MAX_GAPS = 20


def first_few(findings: list[Finding], limit: int = 10) -> list[Finding]:
    if len(findings) <= limit:
        return findings
    last = findings[limit - 1]
    remedy = Phrase("{remedy} Hay {more} más.", remedy=last.remedy, more=len(findings) - limit)
    return [*findings[: limit - 1], replace(last, remedy=remedy)]


def gaps(curve: Curve, span: Span, case: Path) -> list[Finding]:
    """But for those that an unreadable line or file leaves, which have an error of their own."""
    faulty = {day for series in curve.series for day in series.faults}
    faulty |= {day for day, each in curve.days.items() if each.fault}
    found = [] if None in faulty else [gap for gap in curve.gaps(span) if gap.start.date() not in faulty]
    findings = [_gap(each, case) for each in found[:_MAX_GAPS]]
    if len(found) > _MAX_GAPS:
        rest = found[_MAX_GAPS:]
        message = (
            f"La curva tiene {counted(len(rest), 'hueco')} más, de {_hours(sum(g.quarters for g in rest))} en total."
        )
        findings.append(Finding(Fault.GAP, message, Phrase("{SEE_ALL_GAPS}."), case))
    return findings


def in_words(found: Iterable[Gap]) -> list[str]:
    first, rest = (every := list(found))[:_MAX_GAPS], every[_MAX_GAPS:]
    more = [f"y en {counted(len(rest), 'hueco')} más, hasta el {rest[-1].end:%d/%m/%Y}"] if rest else []
    return [*map(str, first), *more]


def _gap(gap: Gap, case: Path) -> Finding:
    why = ": esta está vacía o marcada como no válida" if gap.beside.energy == ABSENT else ", junto a esta línea"
    message = f"A la curva de {case.name} le faltan lecturas {gap} ({_hours(gap.quarters)}){why}."
    return gap.beside.finding(Fault.GAP, message, "Añada el archivo que las tenga; no se rellena nada.")


def _hours(quarters: int) -> str:
    return f"{format_number(Decimal(quarters) / HOUR)} h"


def odd_days(curve: Curve, summary: Summary) -> list[Finding]:
    if not (odd := summary.odd_days):
        return []
    part = curve.days[min(odd)].parts[0]
    message = (
        f"La curva tiene {counted(len(odd), 'día')} con una energía más de {ODD_FACTOR} veces mayor o menor que la "
        f"habitual, a partir del {min(odd):%d/%m/%Y}."
    )
    remedy = Phrase("Compruebe la unidad del archivo; {SEE_THE_PLOT}.")
    return [part.series.finding(Caution.UNLIKELY_FIGURE, part.series.lines[part.rows[0]], message, remedy)]


def unused_losses(losses: list[Losses], matched: set[Losses], estimated: bool) -> list[Finding]:
    """A month's download has every tariff's, so those left over matter only if some case went without."""
    unused = sorted((each for each in losses if each not in matched), key=lambda each: each.source.path)
    findings = first_few([each.fault for each in unused if each.fault])
    sound = [each for each in unused if not each.fault]
    if sound and (estimated or not matched):
        others = f", ni las de {counted(len(sound) - 1, 'archivo')} más" if sound[1:] else ""
        message = (
            f"No se usan estas pérdidas{others}: ninguna curva de esta orden es de un caso con su sistema y tarifa."
        )
        remedy = Phrase("Impórtelas a la vez que las curvas, y revise `sistema` y `tarifa`.")
        findings.append(Finding(Caution.IGNORED_INPUT, message, remedy, sound[0].source.path))
    return findings
