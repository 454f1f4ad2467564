"""Says in Spanish why YAML gave up, judging by the line itself rather than by the parser's English."""

import re
from pathlib import Path

import yaml

from resolgen.codes import Fault
from resolgen.findings import Finding
from resolgen.formats.text import line_at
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
