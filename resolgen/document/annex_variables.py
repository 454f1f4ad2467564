"""What only the confidential annex may print: the inputs and their sources, the steps and the readings taken."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace as Fields
from typing import Any

from resolgen.case import Case
from resolgen.case.figures import CalculationData
from resolgen.case.orders import noted
from resolgen.codes import Caution
from resolgen.document.variables import breach_fields, public_variables, row_fields
from resolgen.document.worksheet import PLACES, in_minutes, printed_figures, whole
from resolgen.law import Span, calendars
from resolgen.settlement import SettledRow, Settlement
from resolgen.settlement.article_7 import JudgedOrder, Period
from resolgen.settlement.article_15 import parting_month, running_totals
from resolgen.settlement.consumption import Consumption
from resolgen.settlement.operator import Contrast, contrasts, reasons
from resolgen.settlement.results import Calculation, SettledBreach, total
from resolgen.settlement.trace import Doubt, Step
from resolgen.spanish.numbers import decimals_of, round_half_up

# Kept apart from `lecturas`, since a user's copy of the first release's template has no words for them.
_ABOUT_THE_DATA = (Caution.READING_TWO_CALENDARS, Caution.READING_STANDARD_LOSSES)

# Any other step is part of the remuneration.
_PARTS = {
    "lecturas-de-datos": "resumen",
    "pmax": "datos",
    **dict.fromkeys(("pt", "porcentaje", "porcentaje-declarado", "penalizacion"), "penalizacion"),
    "regularizacion": "resultado",
    "archivos": "archivos",
}


@dataclass
class Numbering:
    """Numbers the headings as they are printed, so that one left out leaves no gap."""

    _section: int = 0
    _point: int = 0

    def apartado(self) -> str:
        self._section, self._point = self._section + 1, 0
        return f"{self._section}."

    def punto(self) -> str:
        """Nothing outside a numbered section, as in the first release's templates."""
        self._point += 1
        return f"{self._section}.{self._point}." if self._section else ""


@dataclass
class Citations:
    _given: list[str] = field(default_factory=list)

    def es_nueva(self, source: str) -> bool:
        self._given.append(source)
        return self._given.count(source) == 1


def annex_variables(case: Case, settlement: Settlement, *, final: bool) -> dict[str, Any]:
    about_the_data = [doubt for doubt in settlement.doubts if doubt.code in _ABOUT_THE_DATA]
    return {
        **public_variables(case, settlement, final=final),
        "filas": [
            _row(row, case, settlement, [doubt for doubt in about_the_data if doubt.key[1] == index])
            for index, row in enumerate(settlement.liquidaciones)
        ],
        "incumplimientos": [_breach(each, settlement) for each in settlement.breaches],
        "ordenes": [_order(each) for each in settlement.orders],
        "motivos": str(reasons(case, settlement)) if settlement.regularizar else "",
        "lecturas": _readings([doubt for doubt in settlement.doubts if doubt not in about_the_data]),
        "lecturas_de_datos": _readings(about_the_data),
        "cups": case.proveedor.cups,
        "tarifa": case.proveedor.tarifa,
        "numero": Numbering(),
        "cita": Citations(),
    }


def _row(row: SettledRow, case: Case, settlement: Settlement, doubts: list[Doubt]) -> Fields:
    stated, used = row.stated, row.calculo.consumption if row.calculo else None
    operator, months = operator_lines(row), running_totals(row, case, settlement)
    return Fields(
        **vars(row_fields(row)),
        datos=row.inputs,
        consumo=used and _consumption(used),
        calculo=row.calculo and _calculation(row.calculo, row),
        procedencia=stated.calculo and sources_of(stated.calculo, row.stretch.span, case),
        operador=operator,
        minutos_de_reduccion=row.inputs and in_minutes(row.inputs.horas_reduccion or ()),
        meses=[Fields(**vars(each)) for each in months],
        difiere_desde=parting_month(months),
        penalizacion_cobrada=row.charged_penalty,
        pasos=_steps(_with_notes(row, operator, doubts), used),
    )


def _breach(settled: SettledBreach, settlement: Settlement) -> Fields:
    order = settled.order
    basis = {"de_registros": bool(order and order.is_verified), "de_curva": settled.has_measured_pt}
    return Fields(
        **vars(breach_fields(settled, settlement)),
        pasos=[Fields(**vars(each), **basis) for each in _steps(settled.steps)],
        periodos=[_period(each) for each in order.periods if each.stated.registros_kw] if order else [],
    )


def _order(order: JudgedOrder) -> Fields:
    noted_kw = [curve.maxima_kw for each in order.periods if (curve := noted(each.stated))]
    return Fields(
        nombre=order.periods[0].stated.orden,
        tipo=order.kind,
        inicio=order.inicio,
        fin=order.fin,
        periodos=list(map(_period, order.periods)),
        residuales_kw=list(dict.fromkeys(each.residual_kw for each in order.periods if each.residual_kw is not None)),
        maxima_kw=_highest(each.highest_kw for each in order.periods),
        curva_kw=_highest(noted_kw),
        cumplida=order.is_met,
        verificada=order.is_verified,
        faltan=order.missing if order.has_records else None,
    )


def _highest(powers: Iterable[Decimal | None]) -> Decimal | None:
    return max((kw for kw in powers if kw is not None), default=None)


def _period(period: Period) -> Fields:
    stated = period.stated
    return Fields(inicio=stated.inicio, fin=stated.fin, residual_kw=period.residual_kw, registros_kw=period.records)


def _with_notes(row: SettledRow, operator: list[Fields], doubts: list[Doubt]) -> tuple[Step, ...]:
    """What newer keys add goes among the steps, so that the first release's templates print it too."""
    steps = list(row.steps)
    if doubts:
        steps.insert(0, Step("lecturas-de-datos", "datos del expediente", {"lecturas": _readings(doubts)}, ""))
    if operator:
        after = [step.name for step in steps].index("rsi") + 1
        steps.insert(after, Step("operador", "cifras del Operador del Sistema", {"lineas": operator}, ""))
    if row.inputs and row.inputs.origen:
        inputs = {"origen": row.inputs.origen, "cambiadas": not row.inputs.is_as_imported}
        steps.append(Step("archivos", "registro de la importación de las curvas", inputs, ""))
    return tuple(steps)


def _steps(steps: tuple[Step, ...], used: Consumption | None = None) -> list[Fields]:
    figures = printed_figures(steps, used)
    return [
        Fields(
            **step.inputs,
            nombre=step.name,
            fuente=step.source,
            resultado=step.result,
            parte=_PARTS.get(step.name, "retribucion"),
            cifras=figures.get(step.name),
        )
        for step in steps
    ]


def _readings(doubts: list[Doubt]) -> list[Fields]:
    readings = [Fields(codigo=doubt.code.value, **doubt.figures) for doubt in doubts]
    return [reading for index, reading in enumerate(readings) if reading not in readings[:index]]


def _calculation(figures: Calculation, row: SettledRow) -> Fields:
    names = ("formula", "fe", "h", "di", "rsi", "coeficiente", "penalizacion_pct", "penalizacion")
    corrected = total((row.definitiva, figures.penalizacion))
    return Fields(**{name: getattr(figures, name) for name in names}, corregida=corrected)


def _consumption(used: Consumption) -> Fields:
    types_by_power = defaultdict(list)
    for kind, power in used.pmax_kw.items():
        types_by_power[power].append(kind)
    return Fields(
        mwh=used.mwh,
        total_mwh=used.total_mwh,
        cifras=Fields(mwh=list(map(whole, used.mwh)), total_mwh=whole(used.total_mwh)),
        pm_kw=used.pm_kw,
        niveles=[Fields(kw=power, tipos=kinds) for power, kinds in types_by_power.items()],
    )


def sources_of(stated: CalculationData, span: Span, case: Case) -> Fields:
    """`stated` is the row's `calculo` as written, before the calendar and the price table complete it."""
    system = case.sistema
    quarters = sorted(stated.trimestres, key=lambda each: each.trimestre)
    table, cited = case.precios or {}, case.fuentes_de_precios or {}
    by_source = defaultdict(list)
    for each in quarters:
        # The table's source says nothing of a price that overrides it.
        if cited.get(each.trimestre) and table.get(each.trimestre) in (None, each.precio or table.get(each.trimestre)):
            by_source[cited[each.trimestre]].append(each.trimestre)
    return Fields(
        fuentes_de_precios=[Fields(fuente=source, trimestres=names) for source, names in by_source.items()],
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
        Fields(clave=each.key, operador=_theirs(each), calculo=_ours(each), coincide=each.agrees, primera=each is first)
        for each in found
    ]


def _theirs(contrast: Contrast) -> Decimal:
    """A sheet drops the zero of 23,90."""
    places = decimals_of(contrast.ours) if isinstance(contrast.ours, Decimal) and contrast.key == "di" else 0
    return round_half_up(contrast.theirs, max(places, decimals_of(contrast.theirs)))


def _ours(contrast: Contrast) -> int | Decimal:
    """A quotient has the operator's decimals; or more, if it takes them to see that the operator cut it."""
    if not isinstance(contrast.ours, Fraction):
        return contrast.ours
    given = decimals_of(contrast.theirs)
    candidates = (round_half_up(contrast.ours, given + more) for more in PLACES)
    return next(ours for ours in candidates if Contrast("", contrast.theirs, Fraction(ours)).agrees == contrast.agrees)
