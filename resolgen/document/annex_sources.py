"""Where a row's data came from, and how the operator's figures compare with ours."""

from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace as Fields

from resolgen.case import Case
from resolgen.case.figures import CalculationData
from resolgen.document.decimals import PLACES
from resolgen.law import Span, calendars
from resolgen.settlement import SettledRow
from resolgen.settlement.operator import Contrast, contrasts
from resolgen.spanish.numbers import decimals_of, round_half_up


def sources_of(stated: CalculationData, span: Span, case: Case) -> Fields:
    """`stated` is the row's `calculo` as written, before the calendar and the price table complete it."""
    system = case.sistema
    quarters = sorted(stated.trimestres, key=lambda each: each.trimestre)
    return Fields(
        horas_indicadas=stated.horas is not None,
        calendario=system
        and Fields(
            sistema=calendars.system_name(system),
            fuentes=[each.source for each in calendars.calendars_in(span)],
            coincide=stated.horas in (None, calendars.hours_in(system, span)),
        ),
        precios_indicados=[each.trimestre for each in quarters if each.precio],
        precios_de_tabla=[each.trimestre for each in quarters if not each.precio],
        origen=stated.origen,
        energias_cambiadas=stated.origen is not None and not stated.is_as_imported,
    )


def operator_lines(row: SettledRow) -> list[Fields]:
    found = contrasts(row)
    first = next((each for each in found if not each.agrees), None)
    return [
        Fields(clave=each.key, operador=each.theirs, calculo=_ours(each), coincide=each.agrees, primera=each is first)
        for each in found
    ]


def _ours(contrast: Contrast) -> int | Decimal:
    """A quotient has the operator's decimals; or more, if it takes them to see that the operator cut it."""
    if not isinstance(contrast.ours, Fraction):
        return contrast.ours
    given = decimals_of(contrast.theirs)
    candidates = (round_half_up(contrast.ours, given + more) for more in PLACES)
    return next(ours for ours in candidates if Contrast("", contrast.theirs, Fraction(ours)).agrees == contrast.agrees)
