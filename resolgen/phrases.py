"""A sentence for staff, kept apart from its facts, so that each front can word it and no code need read it.

    Phrase("Dice {stated:euros} €. Corrija `definitiva`, o mire {CALCULATION}.", stated=amount)

A name in capitals is something that the command line and the web page call differently, and one between backticks is
a key or a fixed word of the case format. Facts are put in last, so users' text is never taken for either.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from string import Formatter
from typing import Any, Self

from resolgen.spanish.dates import format_date, format_month, format_short_date
from resolgen.spanish.numbers import format_euros, format_number
from resolgen.spanish.text import counted, listing, quoted


@dataclass(frozen=True)
class Vocabulary:
    """How one front names things."""

    key: Callable[[str], str]
    terms: Mapping[str, str]


COMMAND_LINE = Vocabulary(
    key=str,
    terms={
        "COMMON_FILE": "_comun.yaml",
        "FOLDERS_COMMON_FILE": "el _comun.yaml de su misma carpeta",
        "ADD_IT": "Añádalo.",
        "THE_KEY": "la clave",
        "OF_THE_KEY": "de la clave",
        "NEW_CASE": "«resolgen new»",
        "COMPARE": "«resolgen compare»",
        "CALCULATION": "«resolgen calc»",
        "CASE_OPTION": "--case",
        "WITH_CASE_OPTION": "con --case",
        "IMPORT_THEM": "Impórtelos con --update",
        "NAME_IT_OTHERWISE": "Indique otro nombre con --case",
        "ADD_A_CORRECTION": "añada una entrada a «rectificaciones»",
        "USE_TEMPLATES": "use --templates",
        "SEE_ALL_GAPS": "«resolgen curve» los lista todos",
        "SEE_THE_PLOT": "«resolgen curve --html» lo dibuja",
    },
)

_STYLES: dict[str, Callable[[Any], str]] = {
    "euros": format_euros,
    "number": format_number,
    "long": format_date,
    "month": format_month,
    "moment": lambda moment: f"{moment:%d/%m/%Y} a las {moment:%H:%M}",
    "quoted": quoted,
}
_CONJUNCTIONS = {"and": "y", "or": "o"}


class Phrase(str):
    """As a text, it is worded for the command line. Joining it to another gives a plain text, so nest it instead."""

    template: str
    facts: dict[str, Any]

    def __new__(cls, template: str, /, **facts: Any) -> Self:
        phrase = super().__new__(cls, _filled(template, facts, COMMAND_LINE))
        phrase.template, phrase.facts = template, facts
        return phrase

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.template,), self.facts


def worded(text: str, vocabulary: Vocabulary) -> str:
    return _filled(text.template, text.facts, vocabulary) if isinstance(text, Phrase) else text


def facts_of(text: str) -> dict[str, Any]:
    return text.facts if isinstance(text, Phrase) else {}


def _filled(template: str, facts: Mapping[str, Any], vocabulary: Vocabulary) -> str:
    parts = []
    for words, name, style, _ in Formatter().parse(template):
        parts.append(re.sub("`([^`]+)`", lambda key: f"«{vocabulary.key(key[1])}»", words))
        if name:
            parts.append(vocabulary.terms[name] if name.isupper() else _printed(facts[name], style or "", vocabulary))
    return "".join(parts).strip()


def _printed(fact: Any, style: str, vocabulary: Vocabulary) -> str:
    """A style is a name in `_STYLES`, `key`, a count of decimals, or a noun to count: `#mes/meses`.

    A list's is `and`, `or` or `;`, and then that of its items: `or quoted`.
    """
    if isinstance(fact, list | tuple):
        joint, _, style = style.partition(" ")
        items = [_printed(each, style, vocabulary) for each in fact]
        return "; ".join(items) if joint == ";" else listing(items, _CONJUNCTIONS[joint or "and"])
    if style == "key":
        return f"«{vocabulary.key(fact)}»"
    if style.isdigit():
        return format_number(fact, int(style))
    if style.startswith("#"):
        return counted(fact, *style[1:].split("/"))
    if style:
        return _STYLES[style](fact)
    if isinstance(fact, date):
        return format_short_date(fact)
    if isinstance(fact, Decimal | Fraction):
        return format_number(fact)
    return worded(fact, vocabulary) if isinstance(fact, str) else str(fact)
