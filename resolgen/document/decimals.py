"""Exact values turned into the decimals that the annex prints."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from resolgen.spanish.numbers import Exact, as_decimal, decimals_of, round_half_up

# Only bounds the searches: enough for the most absurd figures that a case can hold.
PLACES = range(300)
# «1.234,567 €» is too easily read as a thousand times more.
EURO_PLACES = [places for places in PLACES if places == 2 or places > 3]


def whole(value: Exact) -> Decimal:
    """A value whose decimals end, with all of them and no zero after."""
    return as_decimal(Fraction(value), PLACES[-1])[0]


def shortened(value: Exact, places: int) -> Decimal:
    return whole(round_half_up(value, places))


def aligned(values: Iterable[Exact]) -> list[Decimal]:
    """The same values, with as many decimals each as the longest has, for a column.

    Not for a mix of rounded and whole values: the zeros added to a rounded one would be false.
    """
    exact = list(map(whole, values))
    return [round_half_up(value, max(map(decimals_of, exact))) for value in exact]


def half(exact: Fraction, places: int) -> Decimal | None:
    """The value, if rounding it to `places` is a tie."""
    return round_half_up(exact, places + 1) if (exact * 10**places).denominator == 2 else None


def reaches(redone: Fraction, exact: Fraction, places: int) -> bool:
    """Whether a line redone from shortened figures rounds as the exact one does.

    Shortened figures may stay under an exact tie however long they are. The annex then prints the tie itself, and
    it is enough to reach that.
    """
    places += half(exact, places) is not None
    return round_half_up(redone, places) == round_half_up(exact, places)
