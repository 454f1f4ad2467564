"""A regime is the law as it stood for a run of seasons: what is recited, and the numbers in force."""

from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

from pydantic import BaseModel, ConfigDict

from resolgen.law import data
from resolgen.law.seasons import Season, read_season
from resolgen.spanish.numbers import decimals_of, round_half_up

PERIODS = 6
"""The tariff periods into which a year's hours fall."""


class LawModel(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class LargeConsumerParameters(LawModel):
    """Article 6.2."""

    interrumpible_kw: Decimal
    media_kw: Decimal
    contratada_kw: Decimal
    variacion_pct: Decimal
    factor: Decimal
    c: tuple[Decimal, ...]
    s: dict[int, Decimal]
    k: dict[int, Decimal]
    limite: Decimal


class OrderLimits(LawModel):
    """Article 4, for one type."""

    periodos: int
    periodo: int
    total: int


class Parameters(LawModel):
    tipos_de_orden: dict[int, OrderLimits]
    horas_minimas: int
    ordenes_por_dia: int
    ordenes_por_semana: int
    horas_por_grupo: int
    grupos_de_tipos: tuple[tuple[int, ...], ...]

    limite_general: Decimal
    alfa: tuple[Decimal, ...]
    factor_general: Decimal
    h_minimo: int
    h_maximo: int
    s_general: dict[int, Decimal]
    k_general: dict[int, Decimal]
    gran_consumidor: LargeConsumerParameters | None = None

    kp: Decimal
    exponente_potencia: int
    exponente_duracion: int
    penalizacion_maxima_pct: Decimal
    minutos_por_registro: int
    pt_margen_pct: Decimal
    pt_umbral_pct: Decimal
    pt_minimo_kw: Decimal

    interrumpible_minima_kw: Decimal
    consumo_periodo_6_pct: Decimal

    limite_nacional: Decimal | None = None
    prevision_nacional: Decimal | None = None
    total_nacional: Decimal | None = None
    coeficiente: Decimal | None = None
    limite_sin_coeficiente: Decimal | None = None

    consejeros_minimos: int
    horas_maximas_de_orden: int

    fuentes: dict[str, str]
    """The citation of each parameter in force, by its name."""

    @property
    def national_quotient(self) -> Decimal | None:
        """What the corrective coefficient should be, to the decimals with which it was published."""
        if not (self.limite_nacional and self.total_nacional and self.coeficiente):
            return None
        quotient = Fraction(self.limite_nacional) / Fraction(self.total_nacional)
        return round_half_up(quotient, decimals_of(self.coeficiente))


def parameters_in(season: Season) -> Parameters:
    in_force: dict[str, Any] = {}
    for name, history in data.read("parameters").items():
        begun = [entry for entry in history if read_season(entry["desde"]).span <= season.span]
        if begun and "valor" in begun[-1]:
            in_force[name] = begun[-1]
    values = {name: entry["valor"] for name, entry in in_force.items()}
    return Parameters(**values, fuentes={name: entry["fuente"] for name, entry in in_force.items()})


class Regime(LawModel):
    nombre: str
    considerandos: tuple[str, ...]
    finalmente: bool
    publicado: bool
    modelos: tuple[str, ...]
    ley: Parameters


@cache
def regimes() -> dict[str, Regime]:
    """By name, oldest first."""
    return {
        name: Regime(nombre=name, ley=parameters_in(read_season(name)), **entry)
        for name, entry in data.read("regimes").items()
    }


@cache
def regime_for(season: Season) -> Regime:
    return [regime for name, regime in regimes().items() if read_season(name).span <= season.span][-1]
