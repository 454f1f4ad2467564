"""Small helpers over Spanish text."""

import difflib
import re
import unicodedata
from collections.abc import Iterable

# «Hierro» and «Yeso» start with a consonant's sound, and «Ybarra» does not.
_SOUNDS_I = re.compile(r"h?í|i|(?:hi|h?y)(?![aeiouáéíóú])")
# Ocho, ochenta and ochocientos; once, once mil and once millones.
_SOUNDS_O = re.compile(r"h?[oóòö]|8|11(?:\.?\d{3})*(?!\.?\d)")


class MisreadError(ValueError):
    """A typed value that cannot be read. Both texts are for the user."""

    def __init__(self, problem: str, remedy: str) -> None:
        super().__init__(problem, remedy)
        self.problem = problem
        self.remedy = remedy


def fold(text: str) -> str:
    """Lower case, without accents."""
    if text.isascii():
        return text.lower()
    decomposed = unicodedata.normalize("NFKD", text)
    return "".join(char for char in decomposed if not unicodedata.combining(char)).casefold()


def fold_key(text: str) -> str:
    """The form in which keys and fixed words are matched: spaces, hyphens and underscores are alike."""
    return re.sub(r"[\s_\-‐‑–]+", "_", fold(text).strip())


def nearest(word: str, choices: Iterable[str]) -> str | None:
    by_key = {fold_key(choice): choice for choice in choices}
    matches = difflib.get_close_matches(fold_key(word)[:60], by_key, n=1)
    return by_key[matches[0]] if matches else None


def quoted(text: object) -> str:
    """A user's value as messages show it: short, and harmless to a terminal."""
    shown = "".join(char if char.isprintable() else " " for char in str(text)[:61])
    return f"«{shown[:57]}...»" if len(shown) > 60 else f"«{shown}»"


def listing(items: Iterable[object], conjunction: str = "y") -> str:
    """«a, b y c»."""
    *first, last = [str(item) for item in items]
    return f"{', '.join(first)} {joined(conjunction, last)}" if first else last


def joined(conjunction: str, text: object) -> str:
    """«y Gas», but «e Industrias»; «o siete», but «u 8». The sound decides, so quotes and signs do not count."""
    start = re.sub(r"^[\W_]+", "", str(text)).lower()
    if conjunction == "y" and _SOUNDS_I.match(start):
        conjunction = "e"
    elif conjunction == "o" and _SOUNDS_O.match(start):
        conjunction = "u"
    return f"{conjunction} {text}"


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count} {singular if count == 1 else plural or singular + 's'}"
