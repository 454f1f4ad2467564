"""A settlement as JSON data. Decimals are texts with a point, so that no reader turns them into floats."""

from dataclasses import asdict
from decimal import Decimal
from fractions import Fraction
from typing import Any

from pydantic import BaseModel

from resolgen.case import Case
from resolgen.settlement.article_15 import running_totals
from resolgen.settlement.operator import causes_of
from resolgen.settlement.results import SettledRow, Settlement
from resolgen.settlement.trace import Step
from resolgen.spanish.numbers import as_decimal

_QUOTIENT_DECIMALS = 12
_FIGURES = ("formula", "fe", "pm1_kw", "h", "di", "rsi", "coeficiente", "penalizacion_pct", "penalizacion")


def as_json(case: Case, settlement: Settlement) -> Any:
    rows = [
        {
            "campaña": row.campaña,
            **_amounts(row),
            "calculo": row.calculo and {name: getattr(row.calculo, name) for name in _FIGURES},
            "pasos": row.steps,
            "meses": [asdict(each) | {"mes": f"{each.mes:%Y-%m}"} for each in running_totals(row, case, settlement)],
            "causas": causes_of(row, case),
        }
        for row in settlement.liquidaciones
    ]
    breaches = [
        {"inicio": f"{each.breach.inicio:%Y-%m-%d %H:%M}", "porcentaje": each.percentage, "pasos": each.steps}
        for each in settlement.breaches
    ]
    orders = [
        {
            "tipo": each.kind,
            "inicio": f"{each.inicio:%Y-%m-%d %H:%M}",
            "fin": f"{each.fin:%Y-%m-%d %H:%M}",
            "horas": sum(period.hours for period in each.periods),
            "cumplida": each.is_met,
            "verificada": each.is_verified,
        }
        for each in settlement.orders
    ]
    return _plain(
        {"liquidaciones": rows, "total": _amounts(settlement), "incumplimientos": breaches, "ordenes": orders}
    )


def _amounts(part: SettledRow | Settlement) -> dict[str, Decimal]:
    return {"provisional": part.provisional, "definitiva": part.definitiva, "regularizar": part.regularizar}


def _plain(value: Any) -> Any:
    match value:
        case Step():
            fields = {"paso": value.name, "fuente": value.source, "datos": value.inputs}
            return _plain({**fields, "resultado": value.result})
        case BaseModel():
            return _plain(dict(value))
        case dict():
            return {str(key): _plain(item) for key, item in value.items()}
        case list() | tuple():
            return [_plain(item) for item in value]
        case Fraction():
            return _plain(as_decimal(value, _QUOTIENT_DECIMALS)[0])
        case Decimal():
            return f"{value:f}"
        case int() if not isinstance(value, bool):
            return str(value)
    return value
