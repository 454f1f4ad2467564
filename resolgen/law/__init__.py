"""The law as data: seasons, regimes, tariff calendars and dated parameters, each with its citation."""

from resolgen.law.regimes import PERIODS, Parameters, Regime, regime_for, regimes
from resolgen.law.seasons import Season, Span, quarter_of, read_season, season_name

__all__ = [
    "PERIODS",
    "Parameters",
    "Regime",
    "Season",
    "Span",
    "quarter_of",
    "read_season",
    "regime_for",
    "regimes",
    "season_name",
]
