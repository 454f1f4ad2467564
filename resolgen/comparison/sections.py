"""Reads marked text into sections of tokens.

Every source is first turned into the same marked text: Markdown, with `_{…}` for subscripts, `$$…$$` for
formulas, `[^1]` for footnotes, and tabs or bars between the cells of a table.
"""

import html
import re
from collections import defaultdict

from resolgen.comparison.tokens import Token, add_line, linear_formula
from resolgen.document import Document
from resolgen.formats.text import tidy
from resolgen.spanish.text import fold
from resolgen.writers.txt import TextWriter

Sections = dict[str, list[Token]]

OPENING, INDEX, SUMMARY, OPERATIVE, NOTES = "encabezamiento", "indice", "resumen", "resuelve", "notas"
NAMES = (OPENING, INDEX, SUMMARY, *"123456789", OPERATIVE, NOTES)

_UNNUMBERED = {"indice": INDEX, "resumen ejecutivo": SUMMARY, "resuelve": OPERATIVE}
_FIRST_WORDS = ("antecedentes", "regimen", "metodologia", "repercusiones", "facturacion", "calculo", "propuesta")
_NUMBERED = re.compile(r"([1-9])\.[\s|]*([^\W\d]{5,})")
_NOTE = re.compile(r"\[\^\w+\]:")
_MARKUP = [
    (re.compile(pattern, re.IGNORECASE | re.MULTILINE), replacement)
    for pattern, replacement in (
        (r"<!--.{0,500}?-->|!\[[^\]\n]{0,500}\]\([^)\n]{0,500}\)", ""),
        (r"\[([^\]\n]{1,500})\]\((?:#|http)[^)\n]{0,500}\)", r"\1"),
        (r"<sup>a</sup>|\^a\b|\^\{a\}", "ª"),
        (r"<sup>o</sup>", "º"),
        (r"^(?:<sup>\d</sup>|\$?\^\{?\d\}?\$?|[¹²³])", "[^1]:"),
        (r"<sup>\d</sup>|\[\^\w+\](?!:)|(?<=[^\W\d]{4})(?:\$?\^\{?\d\}?\$?|[¹²³])", ""),
        (r"<sub>([^<]{0,40})</sub>", r"_{\1}"),
        (r"</t[dh]>", "\t"),
        (r"</?(?:tr|p|li|h[1-6])>|<br ?/?>", "\n"),
        (r"</?(?:b|i|u|em|strong|sup|span|div|table|thead|tbody|td|th|ul|ol)(?: [a-z-]+=[^<>]{0,200})?>", ""),
        (r"^[-:|=+ \t]+$", ""),
        (r"^[ \t]*(?:[#>]+ +|[-–•·▪\uf0b7\uf0a7*][ \t]+)+|^[ \t]*•", ""),
        (r"\*", ""),
    )
]


def sections_of_document(document: Document) -> Sections:
    return sections_of(TextWriter(document, subscript="_{{{}}}").text())


def sections_of(marked: str) -> Sections:
    sections: Sections = defaultdict(list)
    current, in_note, last_index_entry = OPENING, False, ""
    for line in _lines(marked):
        in_note = bool(_NOTE.match(line)) or (in_note and bool(line))
        if in_note:
            add_line(sections[NOTES], _NOTE.sub("", line))
            continue
        heading = _heading(line)
        if current == INDEX and heading.isdigit() and heading > last_index_entry:
            last_index_entry = heading
        elif heading and NAMES.index(heading) > NAMES.index(current):
            current = heading
        add_line(sections[current], _without_page_number(line) if current == INDEX else line)
    return {name: tokens for name, tokens in sections.items() if tokens}


def _lines(marked: str) -> list[str]:
    # Formulas are set apart first, as their asterisks and carets are not markup.
    pieces = re.split(r"(\$\$[^$]{1,2000}\$\$)", tidy(marked))
    pieces[1::2] = [f"\n{' '.join(piece.split())}\n" for piece in pieces[1::2]]
    pieces[::2] = map(_without_markup, pieces[::2])
    return [line.strip(" ") for line in "".join(pieces).split("\n")]


def _without_markup(text: str) -> str:
    text = re.sub(r"\$(?![\s^])([^$\n]{1,200})\$", lambda inline: linear_formula(inline[1]), text)
    for pattern, replacement in _MARKUP:
        text = pattern.sub(replacement, text)
    return re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), text)


def _heading(line: str) -> str:
    """The section that this line opens, if it does."""
    numbered = _NUMBERED.match(line.lstrip("|\t "))
    if numbered and (numbered[2].isupper() or fold(numbered[2]) in _FIRST_WORDS):
        return numbered[1]
    return _UNNUMBERED.get(fold(line[:40]).strip(" .:_"), "")


def _without_page_number(line: str) -> str:
    bare = line.rstrip(" |\t")
    return "" if bare.isdigit() else re.sub(r"(?<=\D)\d{1,3}$", "", bare).rstrip(" .|…·\t")
