"""A case and the law give a settlement, with the trace of how. Pure and exact: no I/O, no float."""

from resolgen.settlement.results import Calculation, SettledRow, Settlement
from resolgen.settlement.settle import settle

__all__ = ["Calculation", "SettledRow", "Settlement", "settle"]
