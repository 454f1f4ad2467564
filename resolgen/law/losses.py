"""The standard losses of each tariff and period."""

from datetime import date
from decimal import Decimal

from resolgen.law import data


def standard_losses(tariff: str, day: date) -> tuple[Decimal, ...]:
    """The % of P1 to P6. A tariff's letters make no difference: 6.1A, 6.1B and 6.1TD are 6.1."""
    tables = data.read("losses")["tablas"]
    table = next((each for each in reversed(tables) if date.fromisoformat(each["desde"]) <= day), tables[0])
    return tuple(map(Decimal, table["tarifas"][tariff[:3]]))
