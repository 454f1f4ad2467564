"""Cuts a line into the words, figures and formulas that are compared, setting typography aside."""

import re
import unicodedata
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Literal

from resolgen.formats import formula
from resolgen.spanish.text import fold

_SUBSCRIPT = r"_\{[^{}]*\}|_[^\W_](?![^\W_])"
_TOKEN = re.compile(
    r"(?P<formula>\$\$.+?\$\$)"
    rf"|(?P<symbol>[^\W_]+(?:{_SUBSCRIPT})+)"
    r"|(?P<figure>(?:(?<![\w)/])-)?\d+(?:[.,]\d+)*(?![^\W\d_]))"
    r"|(?P<word>[^\W_]+|[%€$=+×÷≥≤<>∑&])"
    r"|(?P<mark>[^\s*#|_\\`{}])"
)
_SAME_MARK = str.maketrans({**dict.fromkeys("«»“”„‘’'", '"'), **dict.fromkeys("‐‑–—−", "-"), "Σ": "∑"})
_FEMININE_HONORIFIC = re.compile(r"\bD\.? ?ª\.?")
_GROUPED = re.compile(r"-?[1-9]\d{0,2}(\.\d{3})+(,\d+)?")


@dataclass(frozen=True)
class Token:
    """Two tokens with the same `key` are aligned. `marks` is the punctuation that follows."""

    kind: Literal["word", "symbol", "figure", "formula"]
    text: str
    key: str
    marks: str = ""
    in_table: bool = False
    opens_line: bool = False
    shown: str = ""
    """As it is written, with its punctuation and spaces."""

    @property
    def exact(self) -> str:
        """What must be equal for there to be no difference. Only in a table is 0,09 the same as 0,090."""
        return self.text if self.kind == "figure" and not self.in_table else self.key


def add_line(tokens: list[Token], line: str) -> None:
    """Appends the line's tokens. Punctuation that opens it belongs after the last token before it."""
    in_table = "\t" in line.strip() or line.startswith("|")
    line = _FEMININE_HONORIFIC.sub("Dª ", line)
    first, opening = len(tokens), ""
    matches = list(_TOKEN.finditer(line.translate(_SAME_MARK)))
    for match, following in zip_longest(matches, matches[1:]):
        spaced = following is None or line[match.end() : following.start()].strip("*_`") != ""
        shown = line[match.start() : match.end()] + " " * spaced
        if match.lastgroup != "mark":
            token = _token(str(match.lastgroup), match[0])
            shown = opening + (shown if token.text == match[0] else token.text + " " * spaced)
            tokens.append(replace(token, in_table=in_table, opens_line=len(tokens) == first, shown=shown))
            opening = ""
        elif tokens:
            opens = len(tokens) == first or tokens[-1].shown.endswith(" ")
            opening += shown * opens
            last = tokens[-1]
            tokens[-1] = replace(last, marks=last.marks + match[0], shown=last.shown + shown * (not opens))


def tokens_of(text: str) -> list[Token]:
    tokens: list[Token] = []
    add_line(tokens, " ".join(text.split()))
    return tokens


def linear_formula(latex: str) -> str:
    try:
        return formula.linear(formula.parse(latex[:2000]))
    except formula.FormulaError:
        return latex


def word_key(word: str) -> str:
    """Without case or accents, but «año» is not «ano»."""
    return "ñ".join(map(fold, word.lower().split("ñ")))


def _token(kind: str, text: str) -> Token:
    if kind == "formula":
        written = linear_formula(text.strip("$"))
        return Token("formula", written, _fused(written))
    if kind == "symbol":
        return Token("symbol", re.sub(r"[_{}]", "", text), _fused(text))
    if kind == "figure":
        value = text.replace(".", "") if _GROUPED.fullmatch(text) else text
        return Token("figure", text, value.rstrip("0").rstrip(",") if "," in value else value)
    return Token("word", text, word_key(text))


def _fused(text: str) -> str:
    """`P_{máx. i}`, `P_{max,i}` and `Pmaxi` give the same; a mark between two digits stays."""
    return re.sub(r"[\s_{}]|(?<!\d)[.,]|[.,](?!\d)", "", word_key(unicodedata.normalize("NFKC", text)))
