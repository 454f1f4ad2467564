"""What a sheet's cell may hold."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal


@dataclass(frozen=True)
class WithUnit:
    """A number whose format shows a unit, as its reader sees it: 0.079 formatted as a percentage is 7.9 and `%`."""

    value: Decimal
    unit: str


@dataclass(frozen=True)
class Uncalculated:
    """A formula that was saved without its result."""


Cell = str | Decimal | date | WithUnit | Uncalculated | None
"""A date is a `datetime` only if it has or shows a time. A time alone is a text, such as `24:00`."""
