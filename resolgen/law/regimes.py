"""A regime is the law as it stood for a run of seasons: what is recited, and the numbers in force."""

from functools import cache

from resolgen.law import data
from resolgen.law.parameters import LawModel, Parameters, parameters_in
from resolgen.law.seasons import Season, read_season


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
