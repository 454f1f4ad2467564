"""How templates print values. A number or a date left bare is still printed the Spanish way."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from jinja2 import Undefined, pass_eval_context

from resolgen.spanish import dates, numbers, words
from resolgen.spanish.grammar import Name
from resolgen.spanish.text import listing


class UnprintableError(TypeError):
    """The template prints something that is not text, a number or a date. The message is in Spanish."""


def printed(value: Any) -> Any:
    match value:
        case str() | Name() | Undefined():
            return value
        case int() | Decimal() | Fraction() if not isinstance(value, bool):
            return numbers.format_number(value)
        case date():
            return dates.format_date(value)
        case None:
            raise UnprintableError("un dato que este caso no tiene")
    raise UnprintableError("algo que no es un texto, una cifra exacta ni una fecha")


@pass_eval_context
def finalize(_: object, value: Any) -> Any:
    """Taking the context stops Jinja from printing constants, unchecked, as it compiles."""
    return printed(value)


def _full_stop(text: Any) -> str:
    """Ends a sentence, unless an abbreviation such as «S.A.» already does."""
    return f"{str(printed(text)).removesuffix('.')}."


FILTERS: dict[str, Callable[..., Any]] = {
    "euros": numbers.format_euros,
    "cifra": numbers.format_number,
    "sin_puntos": lambda value: numbers.format_number(value, grouped=False),
    "miles": lambda value: Fraction(value) / 1000,
    "millones": lambda value: Fraction(value) / 1_000_000,
    "abs": lambda value: value.copy_abs() if isinstance(value, Decimal) else abs(value),
    "letras": words.number_in_words,
    "euros_en_letras": words.euros_in_words,
    "fecha_corta": dates.format_short_date,
    "mes": dates.format_month,
    "solo_mes": lambda day: dates.format_month(day, year=False),
    "hora": dates.format_time,
    "numerados": lambda items: list(enumerate(items, 1)),
    "enumeracion": lambda items: listing(map(printed, items)),
    "mayusculas": lambda text: str(printed(text)).upper(),
    "punto": _full_stop,
}
