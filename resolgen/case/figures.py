"""The figures of a case: its settlement rows, their calculation data and its breaches."""

import hashlib
from collections.abc import Iterable
from datetime import timedelta
from decimal import Decimal
from typing import Annotated, Any, NamedTuple

from pydantic import BeforeValidator, Field, model_validator

from resolgen.case import values
from resolgen.case.block import Block, key
from resolgen.case.provenance import OperatorFigures, Provenance
from resolgen.spanish.dates import is_clock_time, read_moment
from resolgen.spanish.text import MisreadError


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
    consumo_mwh: values.SixEnergies = key("Consumo (MWh)", "Energía medida, de P1 a P6.")
    barras_mwh: values.SixEnergies = key("En barras (MWh)", "Energía en barras de central, de P1 a P6.")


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
    trimestres: tuple[Quarter, ...] = key(
        "Trimestres",
        "Precio y energías de cada trimestre del tramo.",
        entry="trimestre",
        hint="Puede pegar de Excel un bloque de precios o de energías, con una fila por trimestre.",
    )
    operador: OperatorFigures | None = key("Cifras del operador", "Se contrastan con las calculadas.", None)
    origen: Provenance | None = key(
        "Origen de las energías", "Lo escribe resolgen al importar curvas.", None, typed=False
    )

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


class Row(Block):
    identified_by = ("campaña", "desde")

    campaña: values.Label | None = key("Campaña", "La temporada si falta; «Nov-Dic 2014» es la prórroga.", None)
    desde: values.Day | None = key("Desde", "Primer día, si se liquida solo parte de la temporada.", None)
    hasta: values.Day | None = key("Hasta", "Último día, si se liquida solo parte de la temporada.", None)
    provisional: values.Euros = key("Provisional (€)", "Euros pagados a cuenta, netos de penalizaciones.")
    definitiva: values.Euros | None = key(
        "Definitiva (€)", "Euros definitivos, netos de penalizaciones; sobra si hay cálculo.", None
    )
    calculo: CalculationData | None = key(
        "Cálculo", "Datos confidenciales para calcular la definitiva.", None, confidential=True
    )


class Breach(Block):
    identified_by = ("inicio",)

    inicio: values.Moment = key("Inicio", "Fecha y hora en que empieza la orden, como 30/11/2017 19:00.")
    fin: values.End = key("Fin", "Fecha y hora en que termina; basta la hora si es el mismo día.")
    porcentaje: values.Percentage | None = key(
        "Penalización (%)", "Sobra si se dan las potencias y N.", None, column="Porcentaje"
    )
    pd_kw: values.Kilowatts | None = key(
        "Pd (kW)", "Máxima potencia demandada durante la orden.", None, confidential=True
    )
    pmax_kw: values.Kilowatts | None = key(
        "Pmáx (kW)", "Potencia residual del tipo incumplido.", None, confidential=True
    )
    pt_kw: values.Kilowatts | None = key(
        "Pt (kW)", "Potencia media desde el inicio de la temporada.", None, confidential=True
    )
    prevista_kw: values.Kilowatts | None = key(
        "Prevista (kW)", "Potencia media prevista, que acota Pt.", None, confidential=True
    )
    n: values.Whole | None = key("N", "Periodos de cinco minutos incumplidos.", None, confidential=True)
    nt: values.Whole | None = key(
        "Nt", "Periodos de cinco minutos de la orden; se cuentan si falta.", None, confidential=True
    )

    @model_validator(mode="before")
    @classmethod
    def _end_may_be_a_bare_time(cls, data: Any) -> Any:
        if not isinstance(data, dict) or not is_clock_time(str(data.get("fin"))):
            return data
        try:
            return {**data, "fin": f"{read_moment(str(data.get('inicio'))).date()} {data['fin']}"}
        except MisreadError:
            return data

    @property
    def crosses_midnight(self) -> bool:
        return (self.fin - timedelta(minutes=1)).date() > self.inicio.date()
