"""What the cells of a curve mean, but for its times and energies. A few texts fill a column, so each is read once."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from resolgen.formats.curves.series import DOUBTFUL, ESTIMATED, INVALID, PROVISIONAL, SUMMER, WINTER
from resolgen.spanish.text import fold

CUPS = re.compile(r"ES[0-9A-Z]{18}(?:[0-9A-Z]{2})?")
WH, KWH = 6, 9
UNITS = {"wh": WH, "kwh": KWH, "mwh": 12, "gwh": 15}
"""The power of ten that takes each to millionths of a Wh."""
NO_STATE = 128

NOT_CONSUMPTION = re.compile(
    r"\b(?:reactiv|erreaktib|k?varh|r[1-4]|as\b|salida|saliente|sortida|sortint|saida|sainte|outgoing|export|vertid"
    r"|abocad|in[yjx]ec|feed|[gx]era[cd]|genera|produc|ekoiz|sorkuntza|sortu|excedent|surplus|soberak|auto ?cons"
    r"|autokonts|self|eh(?:ex|ac|au|gn|ng)\b|precio|preu|prezo|price|cost|importe\b|eur|perdidas|perdues|loss"
    r"|acumula|a?c?cumulat)|[€%]"
)
"""Among the `words_of` a title."""

_MAX_REMEMBERED = 200_000
_WHOLE = re.compile(r"([0-9]{1,3})(?:[.,]0+)?")
_FLAGS = {
    "": 0,
    **dict.fromkeys(("1", "v", "verano", "veran", "estiu", "summer"), SUMMER),
    **dict.fromkeys(("0", "i", "invierno", "inverno", "hivern", "winter"), WINTER),
}
_YES, _NO = ("1", "s", "si", "y", "yes", "x", "true", "verdadero"), ("0", "n", "no", "false", "falso")
_INVALID_BIT, _DOUBTFUL_BITS = 128, 0b0110_1110
"""Of a reading's quality, by P.O. 10.5."""
_FILLERS = ("de", "del", "d", "la", "y", "i", "e", "en", "eta", "of", "and", "in")


class Memo(dict[str, int]):
    def __init__(self, read: Callable[[str], int]) -> None:
        self.read = read

    def __missing__(self, text: str) -> int:
        value = self[text] = self.read(text)
        return value

    def each(self, texts: Sequence[str]) -> Iterator[int]:
        if len(self) > _MAX_REMEMBERED:
            self.clear()
        return map(self.__getitem__, texts)


@lru_cache(maxsize=512)
def words_of(title: str) -> str:
    """In lower case, with no accents, signs or fillers, and its unit as one word."""
    spaced = fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title[:200]))
    spaced = re.sub(r"(consum(?:o|ption)?|energy|\bae)(?=[kmg]?wh)|(energia)(?=[a-z])", r"\1\2 ", spaced)
    words = " ".join(re.findall(r"[a-z0-9]+|[€%]", spaced))
    # «k Wh» and «kW·h» are kWh; read word by word, the first would be Wh.
    words = re.sub(r"\b(?:(k)(?:ilo)?|(m)(?:ega)?|(g)(?:iga)?|) ?w ?h\b", r" \1\2\3wh", words)
    return " ".join(word for word in words.split() if word not in _FILLERS)


def unit_in(text: str) -> int | None:
    """None unless it names one unit of energy, and no multiple of it."""
    words = words_of(text)
    units = {UNITS[word] for word in words.split() if word in UNITS}
    is_multiple = re.search(r"\b(?:miles|milers|thousands?|x? ?10{2,}|x ?10)\b|\b10 [36]\b", words)
    return units.pop() if len(units) == 1 and not is_multiple else None


def cups_in(text: str) -> str | None:
    """Check letters are the case's concern: a supply point with wrong ones finds no case."""
    bare = "".join(text.split()).upper().lstrip("\ufeff")
    return bare if CUPS.fullmatch(bare) else None


def whole(text: str) -> int | None:
    match = _WHOLE.fullmatch(text.strip())
    return int(match[1]) if match else None


class Mark(NamedTuple):
    """A column that qualifies each reading."""

    read: Callable[[str], int]
    """Gives the bits of its state, or NO_STATE."""
    meaning: str
    """What a cell that gives NO_STATE fails to be."""


def _word(text: str) -> str:
    number = whole(text)
    return fold(text).strip() if number is None else str(number)


def _said(text: str) -> int:
    """What a word such as «Estimada» says of its reading."""
    word = _word(text)
    if word == "e" or re.search("estim|zenbatets|perfil|calcula|interpol|no real", word):
        return ESTIMATED
    return PROVISIONAL if re.search("provis|no ferm|no firm|not firm", word) else 0


def _quality(text: str) -> int:
    quality = whole(text.strip() or "0")
    if quality is None:
        return _said(text) or (0 if _word(text) in ("r", "real") else NO_STATE)
    return INVALID if quality >= _INVALID_BIT else DOUBTFUL if quality & _DOUBTFUL_BITS else 0


def _method(first_provisional: int, first_estimated: int) -> Mark:
    def read(text: str) -> int:
        if (number := whole(text)) is None:
            return _said(text)
        return ESTIMATED if number >= first_estimated else PROVISIONAL if number >= first_provisional else 0

    return Mark(read, "un método de obtención")


def unit_mark(exponent: int) -> Mark:
    return Mark(
        lambda text: NO_STATE if unit_in(text) not in (None, exponent) else 0, "la unidad del resto de la tabla"
    )


MEASURE = Mark(lambda text: 0 if whole(text) == 11 else NO_STATE, "el tipo de medida de una curva, que es el 11")
FLAG = Mark(lambda text: _FLAGS.get(_word(text), NO_STATE), "una bandera de verano (1) o de invierno (0)")
QUALITY = Mark(_quality, "una calidad de medida")
FIRMNESS = Mark(lambda text: PROVISIONAL if _word(text) in _NO else _said(text), "un indicador de firmeza")
IS_ESTIMATED = Mark(lambda text: ESTIMATED if _word(text) in _YES else _said(text), "un sí o un no")
MAGNITUDE = Mark(lambda text: NO_STATE if NOT_CONSUMPTION.search(words_of(text)) else 0, "la energía consumida")
METHOD_OF_SMALL_METERS = _method(2, 2)
"""Only 1 is a real reading (BOE-A-2015-6203, annex)."""
METHOD = _method(4, 7)
"""By P.O. 10.5, 1 to 3 are firm, 4 to 6 provisional, and the rest estimates."""
METHOD_BESIDE_FIRMNESS = _method(7, 7)
