"""Exact numbers written the Spanish way."""

from decimal import Decimal, localcontext
from fractions import Fraction

from babel.numbers import format_decimal

Exact = int | Decimal | Fraction

_SHOWN_DECIMALS = 8


def round_half_up(value: Exact, places: int) -> Decimal:
    """Halves go away from zero. Works on whole numbers, so no decimal context can lose a digit."""
    scaled = Fraction(value) * 10**places
    units = (2 * abs(scaled.numerator) + scaled.denominator) // (2 * scaled.denominator)
    return Decimal(f"{'-' if scaled < 0 and units else ''}{units}E-{places}")


def decimals_of(value: Decimal) -> int:
    return max(0, -int(value.as_tuple().exponent))


def format_number(value: Exact, places: int | None = None, *, grouped: bool = True) -> str:
    """«1.089.684,09». Without `places`, a decimal keeps every digit it was given.

    A quotient that does not end within eight decimals is cut there and followed by «…».
    """
    if places is None and isinstance(value, Fraction):
        shown, exact = as_decimal(value, _SHOWN_DECIMALS)
        return format_number(shown, grouped=grouped) + ("" if exact else "…")
    if places is None:
        places = decimals_of(value) if isinstance(value, Decimal) else 0
    rounded = round_half_up(value, places)
    pattern = ("#,##0" if grouped else "0") + ("." + "0" * places if places else "")
    with localcontext(prec=len(rounded.as_tuple().digits) + places + 1):
        return format_decimal(rounded, pattern, locale="es_ES")


def format_euros(value: Exact) -> str:
    return format_number(value, 2)


def as_decimal(value: Fraction, most_places: int) -> tuple[Decimal, bool]:
    """The shortest decimal equal to `value`, or its first places; and whether it is exact."""
    for places in range(most_places + 1):
        if (value * 10**places).denominator == 1:
            return round_half_up(value, places), True
    return Decimal(f"{int(value * 10**most_places)}E-{most_places}"), False
