"""Cuts a paragraph into the words, figures and formulas that are compared, setting typography aside."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal, NamedTuple

from resolgen.formats import markdown
from resolgen.formats.prose import Look, Paragraph
from resolgen.formats.text import tidy
from resolgen.spanish.text import fold

Sort = Literal["word", "symbol", "figure", "formula", "struck", "object"]

CALL = "†"
"""Among a token's marks, the call to a note."""

_AMOUNT = r"\d[\d.]{0,20},\d"
_TOKEN = re.compile(
    rf"(?P<bullet>[•▪◦\uf0b7\uf0a7]|^\s*[-·](?=\s)(?!\s+{_AMOUNT}))"
    r"|(?P<honorific>\bD\.? ?ª\.?)"
    rf"|(?P<figure>(?:(?<![\w)/])-|(?<!\d)(?<!\d\s)-\s?(?={_AMOUNT}))?\d+(?:[.,]\d+)*(?![^\W_]))"
    r"|(?P<mark>[-.,;:¿?¡!\"()\[\]/…·])"
    r"|(?P<word>[^\W_]+|\S)"
)
_SAME_MARK = str.maketrans({**dict.fromkeys("«»“”„‘’'´", '"'), **dict.fromkeys("‐‑‒–—−", "-"), "Σ": "∑"})
_GROUPED = re.compile(r"-?[1-9]\d{0,2}(\.\d{3})+(,\d+)?")
_MOST_MARKS = 20
_SCRIPT_SIGNS = {"sub": "_", "sup": "^"}
_PLAIN_SUBSCRIPT = re.compile(r"(?<=[^\W\d_])_(?:\{([\w\s.,]*)\}|(\w))")

_LONGEST_UNCUT = 24
"""No word of the language is longer. An address or a hash that is may be cut anywhere."""
_MOST_CUTS = 60
_SOFT_CUT = re.compile(r"(?<=\w)\xad\s+(?=\w)")
_ORDINALS = {"a": "ª", "o": "º"}
_SCRIPT_DIGITS: dict[str, Look] = {**dict.fromkeys("⁰¹²³⁴⁵⁶⁷⁸⁹", "sup"), **dict.fromkeys("₀₁₂₃₄₅₆₇₈₉", "sub")}


class Character(NamedTuple):
    char: str
    look: Look
    start: int
    end: int


@dataclass(frozen=True)
class Token:
    """Two tokens with the same `key` are aligned. `marks` is the punctuation that follows."""

    kind: Sort
    text: str
    key: str
    paragraph: Paragraph
    start: int
    end: int
    """It stands at `paragraph.text[start:end]`, without its marks."""
    shown: str
    """As it is written, with its punctuation and spaces."""
    marks: str = ""
    opens_line: bool = False

    @property
    def in_table(self) -> bool:
        return self.paragraph.cell is not None

    @property
    def exact(self) -> str:
        """What must be equal for there to be no difference. Only in a table is 0,09 the same as 0,090."""
        return self.text if self.kind == "figure" and not self.in_table else self.key


def add_paragraph(tokens: list[Token], paragraph: Paragraph, expected: Collection[str] = ()) -> None:
    """Appends its tokens. Punctuation that opens it belongs after the last token before it."""
    first, opening = len(tokens), ""
    for kind, text, chars, space in _stretches(list(characters(paragraph, expected))):
        written = "".join(each.char for each in chars)
        last = tokens[-1] if tokens else None
        touches = last is not None and len(tokens) > first and not last.shown.endswith(" ")
        if kind in ("mark", "call"):
            if last and len(last.marks) < _MOST_MARKS:
                shown = (f"[{written}]" if kind == "call" else written) + space
                opening += "" if touches else shown
                tokens[-1] = replace(last, marks=last.marks + text, shown=last.shown + (shown if touches else ""))
        elif kind == "sub" and last and touches and last.kind in ("word", "symbol") and not last.marks:
            text, shown = last.text + text, last.shown + written + space
            tokens[-1] = replace(last, kind="symbol", text=text, key=_fused(text), end=chars[-1].end, shown=shown)
        else:
            sort, text, key, written = _reading(kind, text, written, chars[0].look)
            shown = opening + written + space
            opens_line = len(tokens) == first and not (paragraph.cell and paragraph.cell.column)
            tokens.append(Token(sort, text, key, paragraph, chars[0].start, chars[-1].end, shown, "", opens_line))
            opening = ""


def tokens_of(phrase: str) -> list[Token]:
    """Of a phrase that someone typed, in which `P_{m1}` has a subscript."""
    tokens: list[Token] = []
    add_paragraph(tokens, markdown.phrase(" ".join(phrase.split())))
    return tokens


def word_key(word: str) -> str:
    """Without case or accents, but «año» is not «ano»."""
    return "ñ".join(map(fold, word.lower().split("ñ")))


def _stretches(chars: list[Character]) -> Iterator[tuple[str, str, list[Character], str]]:
    """Each with its kind, its text, its characters, and the space that follows it, if any."""
    line = "".join(each.char for each in chars)
    uniform, start = line.translate(_SAME_MARK), 0
    for look, run in groupby(each.look for each in chars):
        end = start + len(list(run))
        text = line[start:end]
        if look in ("", "sup") or (look == "sub" and not line[start - 1 : start].isalpha()):
            found = [(str(each.lastgroup), *each.span()) for each in _TOKEN.finditer(uniform, start, end)]
        else:
            found = [(look, end - len(text.lstrip()), start + len(text.rstrip()))] if text.strip() else []
        for kind, left, right in found:
            if kind != "bullet":
                read = CALL if kind == "call" else (line if kind == "formula" else uniform)[left:right]
                yield kind, read, chars[left:right], "" if line[right : right + 1].strip() else " "
        start = end


def _reading(kind: str, text: str, written: str, look: Look) -> tuple[Sort, str, str, str]:
    """A token's kind, text and key, and how it is shown."""
    script = _SCRIPT_SIGNS[look] if look in _SCRIPT_SIGNS and any(map(str.isdigit, text)) else ""
    match kind:
        case "formula":
            return "formula", text, formula_key(text), text
        case "struck":
            return "struck", text, f"tachado {text}", f"(tachado: {written})"
        case "object":
            return "object", text, f"objeto {text}", written
        case "honorific":
            return "word", "Dª", word_key("Dª"), written
        case "figure":
            text = "".join(text.split())
            value = text.replace(".", "") if _GROUPED.fullmatch(text) else text
            key = value.rstrip("0").rstrip(",") if "," in value else value
            return "figure", script + text, script + key, script + written
    return "word", text, script + word_key(text), script + written


def _fused(text: str) -> str:
    """`Pmáx. i`, `Pmax,i` and `Pmaxi` give the same; a mark or a space between two digits stays."""
    return re.sub(r"(?<!\d)[\s.,]|[\s.,](?!\d)", "", word_key(unicodedata.normalize("NFKC", text)))


def formula_key(linear: str) -> str:
    """`K_i` is also spelt `Ki`. Any other script keeps its bounds, which are the formula's structure."""
    text = _PLAIN_SUBSCRIPT.sub(lambda found: f"{found[1] or found[2] or ''} ", linear)
    return _fused(re.sub(r"([_^])([^{\s])", r"\1{\2}", text))


def bare(word: str) -> str:
    """A stretch between spaces, as it is looked up among the words that are expected."""
    return tidy(word).strip('.,;:()«»“”"').lower()


def characters(paragraph: Paragraph, expected: Collection[str] = ()) -> Iterator[Character]:
    """A word cut at a line's end is joined if that makes one of the `expected` words."""
    text, looks = paragraph.text, _looks(paragraph)
    cuts = [cut.span() for cut in _SOFT_CUT.finditer(text)] + list(_cuts(text, expected) if "\n" in text else ())
    skipped = {at for start, end in cuts for at in range(start, end)}
    for cluster in re.finditer(r"(?s).[\u0300-\u036f]*", text):
        (start, end), chars = cluster.span(), cluster[0]
        look = looks[start]
        if start in skipped:
            continue
        if chars in _SCRIPT_DIGITS and look in ("", "sub", "sup"):
            chars, look = unicodedata.normalize("NFKC", chars), _SCRIPT_DIGITS[chars]
        elif look == "sup" and chars in _ORDINALS:
            chars, look = _ORDINALS[chars], ""
        for char in chars if chars.isascii() else tidy(chars):
            yield Character(char, look, start, end)


def _looks(paragraph: Paragraph) -> list[Look]:
    """Raised letters read as any others, but for the «a» and «o» of an ordinal."""
    looks: list[Look] = [""] * len(paragraph.text)
    for start, end, look in paragraph.spans:
        text = paragraph.text[start:end].strip()
        is_plain = look == "label" or not text or (look == "sup" and text.isalpha() and text not in _ORDINALS)
        looks[start:end] = ["" if is_plain else look] * (end - start)
    return looks


def _cuts(text: str, expected: Collection[str]) -> Iterator[tuple[int, int]]:
    words = list(re.finditer(r"\S+", text))
    for first, word in enumerate(words):
        joined, gaps = word[0], []
        for at in range(first + 1, min(first + _MOST_CUTS, len(words))):
            before, after = words[at - 1], words[at]
            if "\n" not in text[before.end() : after.start()]:
                break
            if at == first + 1 and re.search(r"[^\W\d][-‐]$", joined) and bare(joined[:-1] + after[0]) in expected:
                yield before.end() - 1, after.start()
            joined += after[0]
            gaps.append((before.end(), after.start()))
            if len(joined) > _LONGEST_UNCUT and bare(joined) in expected:
                yield from gaps
