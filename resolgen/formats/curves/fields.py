"""What the cells of a curve mean. A few distinct texts fill a column, so each is read once."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from operator import add

from resolgen.formats.curves.layout import CUPS
from resolgen.formats.curves.series import DAY, ESTIMATED, HOUR, INVALID, STRIDE, SUMMER, WINTER
from resolgen.spanish.dates import read_date
from resolgen.spanish.text import MisreadError, fold

NO_LABEL = -(2**30)
"""Still negative with a good date or time added to it."""
NO_STATE = 128

_MAX_REMEMBERED = 200_000
_LAST_REAL_METHOD, _FIRST_BAD_QUALITY = 6, 128
_TIME = r"([0-9]{1,2})(?::(00|15|30|45)(?::00(?:[.,]0+)?)?)?"
_CLOCK = re.compile(rf"{_TIME}(?: ?h| ?([ap])\.? ?m\.?)?")
_RANGE = re.compile(rf"[0-9]{{1,2}}(?::[0-9]{{2}})? ?[-–] ?{_TIME}")
_MOMENT = re.compile(r"(.+?)(?:,? +|T)([0-9]{1,2}(?::.*)?)")
_WHOLE = re.compile(r"([0-9]{1,3})(?:[.,]0+)?")
_FLAGS = {"": 0, **dict.fromkeys(("1", "v", "verano"), SUMMER), **dict.fromkeys(("0", "i", "invierno"), WINTER)}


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


class Labels:
    """Dates and times as labels; a negative one where either cannot be read."""

    def __init__(self) -> None:
        self.dates, self.clocks, self.moments = Memo(_date), Memo(_clock), Memo(self._moment)

    def of_two_columns(self, dates: Sequence[str], clocks: Sequence[str]) -> list[int]:
        return list(map(add, self.dates.each(dates), self.clocks.each(clocks)))

    def of_one_column(self, texts: Sequence[str]) -> list[int]:
        """Split in one go if each cell is two words, since a year has far fewer dates than moments."""
        words = " \n".join(texts).split(" ")
        dates = words[::2]
        if len(words) == 2 * len(texts) and "".join(dates).count("\n") == len(texts) - 1:
            return self.of_two_columns(dates, words[1::2])
        return list(self.moments.each(texts))

    def _moment(self, text: str) -> int:
        if text[10:11] in (" ", "T") and (label := self.dates[text[:10]] + self.clocks[text[11:]]) > 0:
            return label
        match = _MOMENT.fullmatch(text.strip()[:100])
        # Excel writes midnight as the date alone.
        return self.dates[match[1]] + self.clocks[match[2]] if match else self.dates[text]


def _date(text: str) -> int:
    compact = re.fullmatch(r"([0-9]{4})([0-9]{2})([0-9]{2})", text.strip())
    with suppress(MisreadError):
        return read_date("-".join(compact.groups()) if compact else text).toordinal() * STRIDE
    return NO_LABEL


def _clock(text: str) -> int:
    bare = " ".join(fold(text[:100]).split())
    if interval := _RANGE.fullmatch(bare):
        hour, minutes, half = int(interval[1]), int(interval[2] or 0), None
    elif clock := _CLOCK.fullmatch(bare.removesuffix(".0")):
        hour, minutes, half = int(clock[1]), int(clock[2] or 0), clock[3]
    else:
        return NO_LABEL
    time = (hour % 12 + 12 * (half == "p") if half else hour) * HOUR + minutes // 15
    return NO_LABEL if time > DAY + HOUR else DAY if interval and not time else time


def is_hour_number(text: str) -> bool:
    return _WHOLE.fullmatch(text.strip()) is not None


def cups_in(text: str) -> str | None:
    """Check letters are the case's concern: a supply point with wrong ones finds no case."""
    bare = "".join(text.split()).upper().lstrip("\ufeff")
    return bare if CUPS.fullmatch(bare) else None


def _whole(text: str) -> int | None:
    match = _WHOLE.fullmatch(text.strip())
    return int(match[1]) if match else None


def kind_state(text: str) -> int:
    """11 marks the energy of one interval; other kinds are no curve."""
    return 0 if _whole(text) == 11 else NO_STATE


def flag_state(text: str) -> int:
    number = _whole(text)
    return _FLAGS.get(fold(text).strip() if number is None else str(number), NO_STATE)


def quality_state(text: str) -> int:
    quality = _whole(text.strip() or "0")
    return NO_STATE if quality is None else INVALID if quality >= _FIRST_BAD_QUALITY else 0


def method_state(text: str) -> int:
    word = fold(text).strip()
    return ESTIMATED if word == "e" or word.startswith("estim") or (_whole(word) or 0) > _LAST_REAL_METHOD else 0
