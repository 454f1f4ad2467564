"""The figures of a case: its settlement rows, with their payments and their calculation data."""

import hashlib
import operator
from collections.abc import Iterable
from decimal import Decimal, localcontext
from typing import Annotated, Any, NamedTuple, Self

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from resolgen.case import values
from resolgen.case.block import MAX_ENTRIES, MAY_BE_REQUIRED, Block, key, requiring
from resolgen.case.provenance import OperatorFigures, Provenance
from resolgen.law import PERIODS, quarter_of

ENERGIES = ("consumo_mwh", "barras_mwh")

_METERED = "Consumo (MWh)", "Energía medida, de P1 a P6."
_AT_BUSBARS = "En barras (MWh)", "Energía en barras de central, de P1 a P6."
_ZEROS = (Decimal(0),) * PERIODS
_EXACT = 100
"""Digits enough to add any figures that a case may hold."""


class ResidualPowers(Block):
    meses: values.Whole | None = key("Meses", "Meses en que rigió este juego de potencias.", None)
    tipo_1: values.Kilowatts | None = key("Tipo 1", "Pmáx del tipo 1, en kW; solo en la modalidad b.", None)
    tipo_2: values.Kilowatts | None = key("Tipo 2", "Pmáx del tipo 2, en kW; solo en la modalidad b.", None)
    tipo_3: values.Kilowatts = key("Tipo 3", "Pmáx del tipo 3, en kW.")
    tipo_4: values.Kilowatts = key("Tipo 4", "Pmáx del tipo 4, en kW.")
    tipo_5: values.Kilowatts = key("Tipo 5", "Pmáx del tipo 5, en kW.")

    @property
    def by_type(self) -> dict[int, Decimal]:
        powers = (self.tipo_1, self.tipo_2, self.tipo_3, self.tipo_4, self.tipo_5)
        return {kind: power for kind, power in enumerate(powers, 1) if power is not None}


class Quarter(Block):
    identified_by = never_corrected = ("trimestre",)

    trimestre: values.QuarterName = key("Trimestre", "Año y trimestre, como 2017T1.")
    precio: values.Price | None = key("Precio (€/MWh)", "Precio medio del trimestre; el de `precios` si falta.", None)
    consumo_mwh: Annotated[values.SixEnergies, MAY_BE_REQUIRED] = key(*_METERED, ())
    barras_mwh: Annotated[values.SixEnergies, MAY_BE_REQUIRED] = key(*_AT_BUSBARS, ())


class MonthEnergies(Block):
    identified_by = never_corrected = ("mes",)

    mes: values.Month = key("Mes", "Como 2017-01 o 01/2017.")
    consumo_mwh: values.SixEnergies = key(*_METERED)
    barras_mwh: values.SixEnergies = key(*_AT_BUSBARS)


def summed(months: Iterable[MonthEnergies]) -> dict[str, dict[str, tuple[Decimal, ...]]]:
    """Each quarter's two energies, by their keys."""
    quarters: dict[str, dict[str, tuple[Decimal, ...]]] = {}
    with localcontext(prec=_EXACT):
        for month in sorted(months, key=lambda each: each.mes):
            sums = quarters.setdefault(quarter_of(month.mes), dict.fromkeys(ENERGIES, _ZEROS))
            sums |= {name: tuple(map(operator.add, sums[name], getattr(month, name))) for name in ENERGIES}
    return quarters


class Figure(NamedTuple):
    """One of a quarter's twelve energies."""

    quarter: str
    is_busbar: bool
    period: int
    mwh: Decimal

    @property
    def digest(self) -> str:
        place = (self.quarter, self.is_busbar, self.period)
        return hashlib.sha256(repr((*place, self.mwh.as_integer_ratio())).encode()).hexdigest()[:6]


def figures_of(quarters: Iterable[Quarter]) -> list[Figure]:
    """But for the zeros, which say nothing of where they came from."""
    return sorted(
        Figure(each.trimestre, is_busbar, period, mwh)
        for each in quarters
        for is_busbar, six in ((False, each.consumo_mwh), (True, each.barras_mwh))
        for period, mwh in enumerate(six, 1)
        if mwh
    )


PowerSets = Annotated[
    tuple[ResidualPowers, ...],
    Field(min_length=1),
    BeforeValidator(
        lambda sets: [sets] if isinstance(sets, dict) else sets,
        json_schema_input_type=ResidualPowers | list[ResidualPowers],
    ),
]


class CalculationData(Block):
    pmax_kw: PowerSets = key(
        "Pmáx (kW)",
        "Potencia residual de cada tipo, o una lista de juegos con `meses`.",
        entry="juego de potencias",
        hint="Puede pegar de Excel las potencias, con una fila por juego.",
    )
    horas: values.SixHours | None = key(
        "Horas", "Las de P1 a P6 en el tramo; las del calendario si hay `sistema`.", None
    )
    horas_reduccion: values.SixHours | None = key(
        "Horas de reducción", "Horas bajo órdenes de reducción, de P1 a P6.", None
    )
    potencia_contratada_kw: values.SixPowers | None = key(
        "Potencia contratada (kW)", "De P1 a P6; solo hace falta para el artículo 6.2.", None
    )
    formula: values.FormulaName | None = key("Fórmula", "6.1 o 6.2; solo en un tramo de menos de un año.", None)
    trimestres: Annotated[tuple[Quarter, ...], MAY_BE_REQUIRED] = key(
        "Trimestres",
        "Precio y energías de cada trimestre del tramo; con `meses`, solo los precios propios.",
        (),
        entry="trimestre",
        hint="Puede pegar de Excel un bloque de precios o de energías, con una fila por trimestre.",
    )
    meses: Annotated[tuple[MonthEnergies, ...], Field(max_length=MAX_ENTRIES)] = key(
        "Meses",
        "Las energías de cada mes del tramo, con las que se rehace cada liquidación mensual.",
        (),
        entry="mes",
        hint="Puede pegar de Excel un bloque de energías, con una fila por mes.",
    )
    operador: OperatorFigures | None = key("Cifras del operador", "Se contrastan con las calculadas.", None)
    origen: Provenance | None = key(
        "Origen de las energías", "Lo escribe resolgen al importar curvas.", None, typed=False
    )

    @model_validator(mode="before")
    @classmethod
    def _has_energies(cls, data: Any) -> Any:
        if not isinstance(data, dict) or data.get("meses"):
            return data
        if isinstance(quarters := data.get("trimestres"), list):
            return data | {"trimestres": [requiring(each, *ENERGIES) for each in quarters]}
        return requiring(data, "trimestres")

    @model_validator(mode="after")
    def _with_whole_quarters(self) -> Self:
        """The file's own come first, so that a position still names its line."""
        if not self.meses:
            return self
        sums, named = summed(self.meses), {each.trimestre for each in self.trimestres}
        quarters = [*self.trimestres, *(Quarter.model_construct(trimestre=name) for name in sums if name not in named)]
        whole = (
            each.model_copy(
                update={
                    name: getattr(each, name) or sums.get(each.trimestre, {}).get(name, _ZEROS) for name in ENERGIES
                }
            )
            for each in quarters
        )
        return self.model_copy(update={"trimestres": tuple(whole)})

    @property
    def is_as_imported(self) -> bool:
        """Whether the energies are still those that `origen` speaks of."""
        return self.origen is not None and self.origen.energias == energies_digest(self.trimestres)

    @property
    def figures_as_imported(self) -> list[Figure]:
        """Those that nobody has retyped."""
        digests = self.origen.cifras.split() if self.origen and self.origen.cifras else []
        return [each for each in figures_of(self.trimestres) if each.digest in digests]


def energies_digest(quarters: Iterable[Quarter]) -> str:
    """The same however the figures are spelt or the quarters ordered."""
    energies = sorted(
        (each.trimestre, [mwh.as_integer_ratio() for mwh in (*each.consumo_mwh, *each.barras_mwh)]) for each in quarters
    )
    return hashlib.sha256(repr(energies).encode()).hexdigest()[:16]


class Payment(Block):
    identified_by = ("mes",)

    mes: values.Month = key("Mes", "El que se liquida, como 2017-01 o 01/2017. Puede repetirse.")
    importe: values.Euros = key("Importe (€)", "Retribución pagada por ese mes, sin restar la penalización.")
    penalizacion: values.Euros | None = key("Penalización (€)", "La que se cobró ese mes.", None)


def net_of(payments: Iterable[Payment]) -> Decimal:
    with localcontext(prec=_EXACT):
        return sum((each.importe - (each.penalizacion or 0) for each in payments), Decimal("0.00"))


class Row(Block):
    model_config = ConfigDict(json_schema_extra={"anyOf": [{"required": ["provisional"]}, {"required": ["pagos"]}]})
    identified_by = ("campaña", "desde")

    campaña: values.Label | None = key("Campaña", "La temporada si falta; «Nov-Dic 2014» es la prórroga.", None)
    desde: values.Day | None = key("Desde", "Primer día, si se liquida solo parte de la temporada.", None)
    hasta: values.Day | None = key("Hasta", "Último día, si se liquida solo parte de la temporada.", None)
    provisional: Annotated[values.Euros, MAY_BE_REQUIRED] = key(
        "Provisional (€)", "Euros pagados a cuenta, netos de penalizaciones; sobra si hay `pagos`.", None
    )
    definitiva: values.Euros | None = key(
        "Definitiva (€)", "Euros definitivos, netos de penalizaciones; sobra si hay cálculo.", None
    )
    pagos: Annotated[tuple[Payment, ...], Field(max_length=MAX_ENTRIES)] = key(
        "Pagos",
        "Las liquidaciones mensuales del operador.",
        (),
        entry="pago",
        confidential=True,
        hint="Puede pegar de Excel el mes, el importe y la penalización, con una fila por pago.",
    )
    calculo: CalculationData | None = key(
        "Cálculo", "Datos confidenciales para calcular la definitiva.", None, confidential=True
    )

    @model_validator(mode="before")
    @classmethod
    def _says_what_was_paid(cls, data: Any) -> Any:
        return data if isinstance(data, dict) and data.get("pagos") else requiring(data, "provisional")

    @model_validator(mode="after")
    def _with_what_was_paid(self) -> Self:
        is_stated = "provisional" in self.model_fields_set
        return self if is_stated else self.model_copy(update={"provisional": net_of(self.pagos)})
