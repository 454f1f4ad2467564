"""A column of energies as whole millionths of a Wh, so that every sum is exact."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from resolgen.formats.curves.series import ABSENT, MICRO_WH_IN_MWH

UNREADABLE, AMBIGUOUS = -2, -3

_MAX_DIGITS = 18
_LARGEST = 1_000_000 * MICRO_WH_IN_MWH
_OTHER = {",": ".", ".": ","}
_GROUPED = {mark: rf"[1-9][0-9]{{0,2}}(?:[{other} ][0-9]{{3}})+" for mark, other in _OTHER.items()}
_NUMBER = {
    mark: re.compile(
        rf"\+?([0-9]{{1,30}}|{grouped}|(?=[{mark}][0-9]))(?:[{mark}]([0-9]{{1,30}}))?(?:e([-+]?[0-9]{{1,2}}))?"
    )
    for mark, grouped in _GROUPED.items()
}
_TWO_MEANINGS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")


@dataclass
class Amounts:
    """One table's energies, which all have the same decimal mark."""

    mark: str | None
    usual_mark: str | None
    """Taken without looking any further, when the first figures have it and could mean two things."""
    all_figures: Callable[[], Iterable[Sequence[str]]]
    may_group: bool
    """Whether thousands may be set apart."""
    looked: bool = False

    def column(self, texts: Sequence[str], exponent: int) -> list[int]:
        """Negative where there is no energy: ABSENT, UNREADABLE or AMBIGUOUS."""
        joined = "\n".join(texts)
        if self.mark is None and ("," in joined or "." in joined):
            self._find_mark(texts, joined)
        return _plain(texts, joined, self.mark, exponent) or [
            _amount(text, self.mark, exponent) if self.may_group or "," not in text else UNREADABLE for text in texts
        ]

    def _find_mark(self, texts: Sequence[str], joined: str) -> None:
        self.mark = _mark_shown(texts)
        if self.mark is None and self.usual_mark and _OTHER[self.usual_mark] not in joined:
            self.mark = self.usual_mark
        if self.mark is None and not self.looked:
            self.looked = True
            self.mark = next(filter(None, map(_mark_shown, self.all_figures())), None)


def _mark_shown(texts: Sequence[str]) -> str | None:
    """The one that most figures can only be read with. `1.234` can be read with either."""
    votes = dict.fromkeys(_OTHER, 0)
    for text in texts:
        if ("," in text or "." in text) and not _TWO_MEANINGS.fullmatch(text):
            fitting = [mark for mark, number in _NUMBER.items() if number.fullmatch(text.strip().lower())]
            if len(fitting) == 1:
                votes[fitting[0]] += 1
                if votes[fitting[0]] > 100:
                    break
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def _plain(texts: Sequence[str], joined: str, mark: str | None, exponent: int) -> list[int] | None:
    """The quick way, for a column of nothing but digits and its decimal mark."""
    places = len(texts[0].partition(mark)[2]) if mark and texts else 0
    whole = f"[0-9]{{1,{_MAX_DIGITS - exponent}}}"
    if joined.count("\n") != len(texts) - 1:
        return None
    if places <= exponent and _all_are(whole + (f"[{mark}][0-9]{{{places}}}" if places else ""), joined):
        scale = 10 ** (exponent - places)
        return [digits * scale for digits in map(int, joined.replace(mark, "").split("\n") if mark else texts)]
    if mark and _all_are(f"{whole}(?:[{mark}][0-9]{{1,{exponent}}})?", joined):
        parts = (text.partition(mark) for text in texts)
        return [int(units + decimals.ljust(exponent, "0")) for units, _, decimals in parts]
    return None


def _all_are(number: str, lines: str) -> bool:
    return re.search(f"\n(?!{number}\n|\\Z)", f"\n{lines}\n") is None


def _amount(text: str, mark: str | None, exponent: int) -> int:
    bare = " ".join(text[:100].lower().split())
    if not bare:
        return ABSENT
    if mark is None and _TWO_MEANINGS.fullmatch(bare):
        return AMBIGUOUS
    match = _NUMBER[mark or ","].fullmatch(bare)
    if not match:
        return UNREADABLE
    decimals = match[2] or ""
    digits = int(match[1].replace(_OTHER[mark or ","], "").replace(" ", "") + decimals)
    power = exponent + int(match[3] or 0) - len(decimals)
    # What lies beyond a millionth of a Wh is a spreadsheet's noise.
    amount: int = digits * 10**power if power >= 0 else round(Fraction(digits, 10**-power))
    return amount if amount < _LARGEST else UNREADABLE
