"""A column of energies as whole millionths of a Wh, so that every sum is exact."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from operator import methodcaller

from resolgen.formats.curves.series import ABSENT, MICRO_WH_IN_MWH
from resolgen.formats.curves.vocabulary import UNITS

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
_UNIT = {exponent: re.compile(rf"(?i)(?<=[0-9])\s*{unit}\s*$") for unit, exponent in UNITS.items()}
# A workbook's numbers come with an exponent, as 1010e0, and its texts as they are.
_FORMS = {
    "marked": re.compile(r"\n *([0-9 ]*[.,][0-9.,]+) *\n"),
    "marked from 1": re.compile(r"\n *([1-9][0-9 ]*[.,][0-9.,]+) *\n"),
    "thousandths": re.compile(r"\n *(0[.,][0-9]{3}) *\n"),
    "two meanings": re.compile(rf"\n *({_TWO_MEANINGS.pattern}) *\n"),
    "thousands": re.compile(r"\n *([1-9][0-9]{3,}) *\n"),
    "thousands in a cell": re.compile(r"\n([1-9][0-9]{3,})e0\n"),
    "hundreds in a cell": re.compile(r"\n([1-9][0-9]{2})e0\n"),
}


@dataclass
class Amounts:
    """One table's energies, which all have the same decimal mark."""

    mark: str | None
    usual_mark: str | None
    """Taken without looking any further, when the first figures have it and could mean two things."""
    all_figures: Callable[[], Iterable[Sequence[str]]]
    may_group: bool
    """Whether thousands may be set apart."""
    in_cells: bool
    """Whether it is a sheet, which has numbers as well as texts."""
    looked: bool = False
    forms: dict[int, dict[str, str]] = field(default_factory=dict)
    """For each column, its first figure of each of `_FORMS`."""

    def column(self, at: int, texts: Sequence[str], exponent: int) -> list[int]:
        """Negative where there is no energy: ABSENT, UNREADABLE or AMBIGUOUS."""
        joined = "\n".join(texts)
        if "h" in joined or "H" in joined:
            texts = [_UNIT[exponent].sub("", text) for text in texts]
            joined = "\n".join(texts)
        self._note_forms(self.forms.setdefault(at, {}), joined)
        if self.mark is None and ("," in joined or "." in joined):
            self._find_mark(texts, joined)
        return _plain(texts, joined, self.mark, exponent) or [
            _amount(text, self.mark, exponent) if self.may_group or "," not in text else UNREADABLE for text in texts
        ]

    def _note_forms(self, forms: dict[str, str], joined: str) -> None:
        if self.in_cells:
            wanted = list(_FORMS)
        elif "marked from 1" in forms:
            return
        else:
            wanted = ["thousands", "marked from 1", "thousandths"] if "." in joined or "," in joined else ["thousands"]
        for name in wanted:
            if name not in forms and (match := _FORMS[name].search(f"\n{joined}\n")):
                forms[name] = match[1]

    def lost_marks(self) -> tuple[str, str] | None:
        """A figure with its mark, and one that may have lost it: Excel makes 1010 of 1.010, but not of 0.950."""
        for forms in self.forms.values():
            pairs = [("marked", "thousands in a cell"), ("two meanings", "hundreds in a cell")]
            if "marked from 1" not in forms:
                pairs.append(("thousandths", "thousands"))
            for kept, lost in pairs:
                if kept in forms and lost in forms:
                    return forms[kept], forms[lost]
        return None

    def _find_mark(self, texts: Sequence[str], joined: str) -> None:
        self.mark = _mark_shown(texts)
        if self.mark is None and self.usual_mark and _OTHER[self.usual_mark] not in joined:
            self.mark = self.usual_mark
        if self.mark is None and not self.looked:
            self.looked = True
            self.mark = next(filter(None, map(_mark_shown, self.all_figures())), None)


def as_shown(text: str) -> str:
    """A sheet's number as its user would know it, from the way in which it is spelt for `Amounts`."""
    return re.sub(r"^-?[0-9]+e-?[0-9]{1,2}\b", lambda number: f"{Decimal(number[0]):f}".replace(".", ","), text)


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
    """The quick way, for a column of nothing but digits and its decimal mark, or a sheet's numbers."""
    places = len(texts[0].partition(mark)[2]) if mark and texts else 0
    whole = f"[0-9]{{1,{_MAX_DIGITS - exponent}}}"
    if joined.count("\n") != len(texts) - 1:
        return None
    if places <= exponent and _all_are(whole + (f"[{mark}][0-9]{{{places}}}" if places else ""), joined):
        scale = 10 ** (exponent - places)
        return [digits * scale for digits in map(int, joined.replace(mark, "").split("\n") if mark else texts)]
    if _all_are(f"[0-9]{{1,15}}e(?:0|-[1-{min(exponent, 9)}])", joined):
        scales = {str(-places): 10 ** (exponent - places) for places in range(exponent + 1)}
        amounts = [int(digits) * scales[power] for digits, _, power in map(methodcaller("partition", "e"), texts)]
        return amounts if max(amounts) < _LARGEST else None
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
