"""Numbers as people type them. Where a spelling has two meanings, it is refused rather than guessed."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache

from resolgen.spanish.numbers import decimals_of, format_number, round_half_up
from resolgen.spanish.text import MisreadError, joined, quoted

MAX_DIGITS = 30
EURO_UNITS = "€|euros?|eur"

_THOUSANDS = {",": ".", ".": ","}
_SPELLING = {
    mark: re.compile(rf"([0-9]+|[1-9][0-9]{{0,2}}(?:(?:\{group}[0-9]{{3}})+|(?: [0-9]{{3}})+))(?:\{mark}([0-9]+))?")
    for mark, group in _THOUSANDS.items()
}
_ANY_UNIT = f"{EURO_UNITS}|€/mwh|kw|mwh|h|horas|%"


class AmbiguousNumberError(MisreadError):
    """`1.089`: a thousand and eighty-nine, or one and a bit."""


class TooManyDigitsError(MisreadError):
    pass


def read_euros(text: str, mark: str | None = None) -> Decimal:
    """An amount in cents. `mark` is the decimal mark that the rest of the file uses, if known."""
    readings = _required_readings(text, EURO_UNITS)
    # `412.052` is thousands, as euros never have three decimals; `412,052` may be a mistyped decimal.
    amount = readings["." if mark == "." and "," in text else ","] if len(readings) > 1 else _only(readings)
    if decimals_of(amount) > 2:
        raise MisreadError(
            f"{quoted(text)} tiene más de dos decimales, y un importe no se redondea sin avisar.",
            "Escríbalo con céntimos, como 412.052,16.",
        )
    return round_half_up(amount, 2)


def read_measure(text: str, units: str, mark: str | None = None) -> Decimal:
    """A power, an energy or a number of hours, which may well have three decimals."""
    readings = _required_readings(text, units)
    if len(set(readings.values())) == 1:
        return _only(readings)
    if mark:
        return readings[mark]
    small, large = sorted(readings.values())
    raise AmbiguousNumberError(
        f"{quoted(text)} puede ser {large} {joined('o', format_number(small))} (con decimales), "
        "y los demás números del archivo no lo aclaran.",
        f"Escriba {large} o bien {format_number(small)}0.",
    )


def read_small(text: str, units: str = "") -> Decimal:
    """A price, a percentage or a coefficient: never in the thousands, so a lone mark is the decimal one."""
    return min(_required_readings(text, units).values(), key=Decimal.copy_abs)


def read_large(text: str, units: str = "") -> Decimal:
    """A figure that is normally in the thousands, so that a lone mark before three digits groups them."""
    return max(_required_readings(text, units).values(), key=Decimal.copy_abs)


def spell(number: Decimal, mark: str | None) -> str:
    """For a file that uses this decimal mark. With none known, a figure of two readings gets a final zero."""
    text = format_number(number, grouped=bool(mark and decimals_of(number)))
    if mark is None and len(set(_readings(text, "").values())) > 1:
        return f"{text}0"
    return text.replace(".", "").replace(",", ".") if mark == "." else text


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark on which all the unambiguous numbers agree. Other texts are ignored."""
    marks: set[str] = set()
    for text in texts:
        if "," in text or "." in text:
            readings = _readings(text, _ANY_UNIT)
            if len(readings) == 1:
                marks.update(readings)
    return marks.pop() if len(marks) == 1 else None


def _only(readings: dict[str, Decimal]) -> Decimal:
    return next(iter(readings.values()))


def _required_readings(text: str, units: str) -> dict[str, Decimal]:
    if sum(char.isdigit() for char in text) > MAX_DIGITS:
        raise TooManyDigitsError(f"{quoted(text)} tiene más de {MAX_DIGITS} cifras.", "Revise el número.")
    readings = _readings(text, units)
    if not readings:
        raise MisreadError(
            f"{quoted(text)} no es un número que se pueda leer aquí.",
            "Escriba solo la cifra, en la unidad que se pide, como 1.234,5.",
        )
    return readings


def _readings(text: str, units: str) -> dict[str, Decimal]:
    """The value of `text` under each decimal mark that makes sense of it."""
    bare = " ".join(text.split())
    if len(bare) > 3 * MAX_DIGITS:
        return {}
    if units and not (bare[:1].isdigit() and bare[-1].isdigit()):
        bare = re.sub(rf"^(?:{units}) ?| ?(?:{units})$", "", bare, flags=re.IGNORECASE)
    return _bare_readings(bare)


# Each figure of a file is read twice: to tell the file's decimal mark, and then by it.
@lru_cache(maxsize=4096)
def _bare_readings(bare: str) -> dict[str, Decimal]:
    sign = "-" if bare.startswith(("-", "−", "–")) else ""
    bare = re.sub(r"^[-−–+] ?", "", bare)
    readings = {}
    for mark, spelling in _SPELLING.items():
        if match := spelling.fullmatch(bare):
            whole = re.sub(r"\D", "", match[1])
            value = Decimal(f"{sign}{whole}.{match[2]}" if match[2] else f"{sign}{whole}")
            readings[mark] = value or value.copy_abs()
    return readings
