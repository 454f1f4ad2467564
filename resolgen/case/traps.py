"""Valid YAML that does not say what its writer meant. Each check looks at the parser's events and the lines."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import yaml

from resolgen.case.syntax import QUOTE_IT
from resolgen.codes import Caution, Fault
from resolgen.findings import KeyPath
from resolgen.law import PERIODS
from resolgen.phrases import Phrase
from resolgen.spanish.text import quoted

Trap = tuple[Fault | Caution, Any, str, str]
"""A finding's code, the event at fault, its message and its remedy."""

_PROSE_KEYS = ("instalacion", "texto", "motivo")
_TEXT_AFTER_HASH = re.compile(r"[ \t]+(#(?:[^\s#]| *\d).*)")


def in_bare_text(event: Any, key: KeyPath, lines: list[str]) -> Iterator[Trap]:
    comment = _TEXT_AFTER_HASH.match(lines[event.end_mark.line], event.end_mark.column)
    # After a figure, a comment can only be a comment.
    if comment and any(char.isalpha() for char in event.value):
        message = Phrase(
            "YAML toma {lost:quoted} por un comentario, y solo queda {kept:quoted}.", lost=comment[1], kept=event.value
        )
        yield Caution.CUT_BY_COMMENT, event, message, f"{QUOTE_IT[:-1]}; si es un comentario, llévelo a otra línea."

    # A line that is indented too far continues the value above it, whatever it was meant to be.
    may_be_long = bool(key) and key[-1] in _PROSE_KEYS
    spanned = pairwise(line.strip() for line in lines[event.start_mark.line : event.end_mark.line + 1])
    if any(line.startswith("- ") or not (may_be_long or above.endswith((";", ","))) for above, line in spanned):
        message = Phrase("YAML une esta línea con la siguiente, y lee {text:quoted}.", text=event.value)
        remedy = "Si son dos datos, revise la sangría, el guion y los dos puntos; si es uno, póngalo entre comillas."
        yield Caution.JOINED_LINES, event, message, remedy


def in_brackets(events: list[Any], *, is_list: bool) -> Iterator[Trap]:
    """`[1,5, 2,5, 3,5]` would otherwise pass for six whole numbers. Six with no space at all can be nothing else."""
    cut = [pair for pair in pairwise(events) if _parted_by_decimal_comma(*pair)]
    if not cut or (is_list and len(cut) == len(events) - 1 == PERIODS - 1):
        return
    left, right = cut[0]
    remedy = (
        "Quite los corchetes y separe los valores con punto y coma: 1,5; 2,5."
        if is_list
        else "Ponga la cifra entre comillas, o cada clave en su línea y sin llaves."
    )
    yield Fault.DECIMAL_COMMA, left, f"YAML parte {quoted(f'{left.value},{right.value}')} en dos por la coma.", remedy


def _parted_by_decimal_comma(left: Any, right: Any) -> bool:
    bare = all(isinstance(each, yaml.ScalarEvent) and not each.style for each in (left, right))
    touching = right.start_mark.index - left.end_mark.index == 1
    return bool(bare and touching and left.value[-1:].isdigit() and right.value[:1].isdigit())
