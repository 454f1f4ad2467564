"""What only the confidential annex may print: the inputs, the steps and the readings taken."""

from collections import defaultdict
from types import SimpleNamespace as Fields
from typing import Any

from resolgen.case import Case
from resolgen.codes import Caution
from resolgen.document.variables import breach_fields, public_variables, row_fields
from resolgen.settlement import Settlement
from resolgen.settlement.consumption import Consumption
from resolgen.settlement.trace import Step

# Kept apart from `lecturas`, since a user's copy of the first release's template has no words for them.
_ABOUT_THE_DATA = (Caution.READING_TWO_CALENDARS, Caution.READING_STANDARD_LOSSES)


def annex_variables(case: Case, settlement: Settlement, *, final: bool) -> dict[str, Any]:
    rows = [
        Fields(
            **vars(row_fields(row)),
            datos=row.inputs,
            consumo=row.calculo and _consumption(row.calculo.consumption),
            pasos=_steps(row.steps),
        )
        for row in settlement.liquidaciones
    ]
    breaches = [Fields(**vars(breach_fields(each)), pasos=_steps(each.steps)) for each in settlement.breaches]
    readings = [Fields(codigo=doubt.code.value, **doubt.figures) for doubt in settlement.doubts]
    readings = [reading for index, reading in enumerate(readings) if reading not in readings[:index]]
    return {
        **public_variables(case, settlement, final=final),
        "filas": rows,
        "incumplimientos": breaches,
        "lecturas": [reading for reading in readings if reading.codigo not in _ABOUT_THE_DATA],
        "lecturas_de_datos": [reading for reading in readings if reading.codigo in _ABOUT_THE_DATA],
    }


def _steps(steps: tuple[Step, ...]) -> list[Fields]:
    return [Fields(**step.inputs, nombre=step.name, fuente=step.source, resultado=step.result) for step in steps]


def _consumption(used: Consumption) -> Fields:
    types_by_power = defaultdict(list)
    for kind, power in used.pmax_kw.items():
        types_by_power[power].append(kind)
    return Fields(
        mwh=used.mwh,
        total_mwh=used.total_mwh,
        pm_kw=used.pm_kw,
        niveles=[Fields(kw=power, tipos=kinds) for power, kinds in types_by_power.items()],
    )
