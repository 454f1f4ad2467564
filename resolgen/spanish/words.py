"""Amounts in words."""

import re
from fractions import Fraction

from num2words import num2words

from resolgen.spanish.numbers import Exact, round_half_up


def euros_in_words(amount: Exact) -> str:
    """«mil ochenta y nueve euros con nueve céntimos», from the same rounded value as the figure."""
    in_cents = int(Fraction(round_half_up(amount, 2)) * 100)
    euros, cents = divmod(abs(in_cents), 100)
    noun = "euro" if euros == 1 else "de euros" if euros and euros % 1_000_000 == 0 else "euros"
    words = f"{_before_noun(euros)} {noun}"
    if cents:
        words += f" con {_before_noun(cents)} {'céntimo' if cents == 1 else 'céntimos'}"
    return f"menos {words}" if in_cents < 0 else words


def number_in_words(number: Exact) -> str:
    """A whole number that stands alone: «diez», «veintiuno»."""
    return _shortened(num2words(int(number), lang="es"), r"(?= )")


def _before_noun(number: int) -> str:
    return _shortened(num2words(number, lang="es"), r"\b")


def _shortened(words: str, followed_by: str) -> str:
    """num2words leaves «uno» whole before «mil», «millones» and nouns."""
    return re.sub(rf"\buno{followed_by}", "un", re.sub(rf"veintiuno{followed_by}", "veintiún", words))
