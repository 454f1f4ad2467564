"""A paragraph's characters as they are read: without invisible marks, ligatures or the cuts at a line's end."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from typing import NamedTuple

from resolgen.formats.prose import Look, Paragraph
from resolgen.formats.text import tidy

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
