"""YAML that does not say what its writer meant, and why the parser gave up, in Spanish."""

import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, KeyPath
from resolgen.formats.text import line_at
from resolgen.law import PERIODS
from resolgen.phrases import Phrase
from resolgen.spanish.text import quoted

WORD_BULLETS = "–—•·▪◦"
BULLET_REMEDY = "Cambie la viñeta o la raya de Word por un guion corto (-) seguido de un espacio."
QUOTE_IT = 'Ponga el texto entero entre comillas rectas (").'

_CONTROL = re.compile("[\x00-\x08\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
_VALUE = r"\s*(?:- +)?[\w ]+: +"
_CAUSES = [
    (re.compile(pattern), problem, remedy)
    for pattern, problem, remedy in (
        (r" *\t\s*\S", "está sangrada con un tabulador", "Cambie cada tabulador por dos espacios."),
        (rf"\s*[{WORD_BULLETS}]\s", "empieza por una viñeta de Word", BULLET_REMEDY),
        (rf"{_VALUE}(\"[^\"]*|'[^']*)$", "abre unas comillas que no se cierran", "Ciérrelas con el mismo signo."),
        (rf"{_VALUE}(\[[^\]]*|\{{[^}}]*)$", "abre un corchete o una llave que no se cierra", "Ciérrelo."),
        (rf'{_VALUE}".*\\', "lleva una barra invertida entre comillas dobles", "Use comillas simples (')."),
        (
            rf"{_VALUE}(\"[^\"]*\"|'[^']*') *[^\s#]",
            "sigue después de cerrar las comillas",
            "Encierre el texto entero entre comillas del otro tipo, simples (') o dobles (\").",
        ),
        (rf"{_VALUE}[^\"'\[{{#][^#]*:(\s|$)", "lleva dos puntos dentro del valor", QUOTE_IT),
        (rf"{_VALUE}([@%`&*!,\]}}]|[|>-] *\S)", "tiene un valor que empieza por un signo reservado", QUOTE_IT),
        (r"\s*(- +)?[^\W\d]\w*:\S", "no deja un espacio tras los dos puntos", "Escriba «clave: valor»."),
        (r"\s*-[^\s-]", "no deja un espacio tras el guion", "Escriba «- » al principio de cada elemento."),
        (r"\s*[^\s#:-][^:]*$", "no tiene la forma «clave: valor»", "Añada los dos puntos, o bórrela."),
    )
]

Trap = tuple[Fault | Caution, Any, str, str]
"""A finding's code, the event at fault, its message and its remedy."""

_PROSE_KEYS = ("instalacion", "texto", "motivo")
_TEXT_AFTER_HASH = re.compile(r"[ \t]+(#(?:[^\s#]| *\d).*)")


def explain_syntax_error(error: yaml.YAMLError, text: str, path: Path) -> Finding:
    if control := _CONTROL.search(text):
        message = f"La línea lleva un carácter invisible de control (U+{ord(control[0]):04X})."
        return Finding(Fault.SYNTAX, message, "Vuelva a teclearla.", path, line_at(text, control.start()))
    lines = text.rstrip("\n").split("\n")
    stop, context = (getattr(error, mark, None) for mark in ("problem_mark", "context_mark"))
    stopped_at = min(stop.line if stop else 0, len(lines) - 1)
    # The parser notices some faults a line late, and an unclosed quote only much further on.
    suspects = [stopped_at, max(stopped_at - 1, 0)]
    if context and "block" not in getattr(error, "context", ""):
        suspects.insert(0, min(context.line, stopped_at))
    for pattern, problem, remedy in _CAUSES:
        for index in suspects:
            if pattern.match(lines[index][:500]):
                return _finding(lines, index, problem, remedy, path)
    remedy = "Alinéela con las claves de su mismo nivel, y revise también la línea anterior."
    return _finding(lines, stopped_at, "no encaja con la sangría de las anteriores", remedy, path)


def _finding(lines: list[str], index: int, problem: str, remedy: str, path: Path) -> Finding:
    return Finding(Fault.SYNTAX, f"La línea {quoted(lines[index].strip())} {problem}.", remedy, path, index + 1)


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
