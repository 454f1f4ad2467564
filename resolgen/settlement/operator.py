"""The operator's own figures, set beside ours."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from resolgen.settlement.results import SettledRow
from resolgen.spanish.numbers import Exact, decimals_of, round_half_up


@dataclass(frozen=True)
class Contrast:
    """One step's result, by its key in `calculo.operador`."""

    key: str
    theirs: Decimal
    ours: Exact

    @property
    def agrees(self) -> bool:
        if isinstance(self.ours, Fraction):
            # The law does not round Pm1, so it agrees to as many decimals as the operator gives, rounded or cut.
            unit = Fraction(1, 10 ** decimals_of(self.theirs))
            return -unit / 2 <= self.ours - Fraction(self.theirs) < unit
        return round_half_up(self.theirs, decimals_of(Decimal(self.ours))) == self.ours


def contrasts(row: SettledRow) -> list[Contrast]:
    """In the order of the calculation, so that the first one to differ is the cause of those that follow."""
    if not (row.calculo and row.inputs and row.inputs.operador):
        return []
    return [
        Contrast(key, theirs, getattr(row.calculo, key)) for key, theirs in row.inputs.operador if theirs is not None
    ]
