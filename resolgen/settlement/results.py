"""What settling a case gives. Amounts are decimals in euros, rounded to cents."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from resolgen.case.figures import CalculationData, Row
from resolgen.case.orders import Breach
from resolgen.findings import KeyPath
from resolgen.law import Span
from resolgen.settlement.article_7 import JudgedOrder
from resolgen.settlement.consumption import Consumption
from resolgen.settlement.spans import Stretch
from resolgen.settlement.trace import Doubt, Step
from resolgen.settlement.weighting import Term
from resolgen.spanish.numbers import Exact, round_half_up


def cents(amount: Exact) -> Decimal:
    return round_half_up(amount, 2)


def total(amounts: Iterable[Decimal]) -> Decimal:
    return cents(sum(map(Fraction, amounts)))


def difference(amount: Decimal, less: Decimal) -> Decimal:
    return cents(Fraction(amount) - Fraction(less))


@dataclass(frozen=True)
class Calculation:
    """The figures of a computed row. `rsi` is after its limit and before the coefficient."""

    formula: str
    fe: Decimal
    pm1_kw: Fraction
    h: int
    di: Decimal
    rsi: Decimal
    coeficiente: Decimal
    penalizacion_pct: Decimal
    penalizacion: Decimal
    consumption: Consumption


@dataclass(frozen=True)
class SettledRow:
    stated: Row
    stretch: Stretch
    provisional: Decimal
    definitiva: Decimal
    regularizar: Decimal
    calculo: Calculation | None
    steps: tuple[Step, ...]
    inputs: CalculationData | None
    """The row's `calculo`, with the hours and prices that it left to the calendar, the orders and the folder."""

    @property
    def campaña(self) -> str:
        return self.stretch.label

    @property
    def charged_penalty(self) -> Decimal | None:
        """By its payments; None if it has none."""
        payments = self.stated.pagos
        return total(each.penalizacion or Decimal(0) for each in payments) if payments else None


@dataclass(frozen=True)
class SettledBreach:
    """`percentage` is None for a second breach, which ends the contract instead."""

    breach: Breach
    """With what its order and its curve tell of it."""
    key: KeyPath
    in_extension: bool
    percentage: Decimal | None
    steps: tuple[Step, ...] = ()
    order: JudgedOrder | None = None

    @property
    def has_measured_pt(self) -> bool:
        """Whether its Pt is the curve's."""
        return bool(self.breach.curva and self.breach.curva.pt_kw == self.breach.pt_kw)

    @property
    def index(self) -> int:
        return int(self.key[1])


@dataclass(frozen=True)
class Settlement:
    liquidaciones: tuple[SettledRow, ...]
    breaches: tuple[SettledBreach, ...]
    weighting: tuple[Term, ...]
    doubts: tuple[Doubt, ...]
    orders: tuple[JudgedOrder, ...] = ()

    @property
    def provisional(self) -> Decimal:
        return total(row.provisional for row in self.liquidaciones)

    @property
    def definitiva(self) -> Decimal:
        return total(row.definitiva for row in self.liquidaciones)

    @property
    def regularizar(self) -> Decimal:
        """Positive when the operator owes the provider."""
        return difference(self.definitiva, self.provisional)

    @property
    def paid_correctly(self) -> bool:
        """False when any row differs, even if the differences cancel out."""
        return not any(row.regularizar for row in self.liquidaciones)

    @property
    def includes_extension(self) -> bool:
        return any(row.stretch.is_extension for row in self.liquidaciones)

    @property
    def periods(self) -> tuple[Span, ...]:
        """The settled days, with rows that follow one another joined."""
        joined: list[Span] = []
        for span in sorted(row.stretch.span for row in self.liquidaciones):
            if joined and (span.start - joined[-1].end).days == 1:
                span = Span(joined.pop().start, span.end)
            joined.append(span)
        return tuple(joined)
