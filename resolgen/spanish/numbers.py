"""Exact numbers written the Spanish way."""

from decimal import Decimal
from fractions import Fraction

Exact = int | Decimal | Fraction

_SHOWN_DECIMALS = 8
# An annex prints hundreds of figures, and babel would parse a pattern for each.
_SPANISH_MARKS = str.maketrans(",.", ".,")


def round_half_up(value: Exact, places: int) -> Decimal:
    """Halves go away from zero. Works on whole numbers, so no decimal context can lose a digit."""
    numerator, denominator = value.as_integer_ratio()
    units = (2 * abs(numerator) * 10**places + denominator) // (2 * denominator)
    return Decimal(f"{'-' if numerator < 0 and units else ''}{units}E-{places}")


def decimals_of(value: Decimal) -> int:
    return max(0, -int(value.as_tuple().exponent))


def trimmed(value: Decimal) -> Decimal:
    """With no zero at the end of its decimals."""
    return Decimal(f"{value.normalize():f}")


def format_number(value: Exact, places: int | None = None, *, grouped: bool = True) -> str:
    """«1.089.684,09». Without `places`, a decimal keeps every digit it was given.

    A quotient that does not end within eight decimals is cut there and followed by «…».
    """
    if places is None and isinstance(value, Fraction):
        shown, exact = as_decimal(value, _SHOWN_DECIMALS)
        return format_number(shown, grouped=grouped) + ("" if exact else "…")
    if places is None:
        places = decimals_of(value) if isinstance(value, Decimal) else 0
    return format(round_half_up(value, places), ",f" if grouped else "f").translate(_SPANISH_MARKS)


def format_euros(value: Exact) -> str:
    return format_number(value, 2)


def as_decimal(value: Fraction, most_places: int) -> tuple[Decimal, bool]:
    """The shortest decimal equal to `value`, or its first places; and whether it is exact."""
    for places in range(most_places + 1):
        if 10**places % value.denominator == 0:
            return round_half_up(value, places), True
    return Decimal(f"{int(value * 10**most_places)}E-{most_places}"), False
