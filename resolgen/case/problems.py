"""Turns pydantic's errors into findings in Spanish."""

from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from resolgen.case import fields
from resolgen.case.block import MAX_ENTRIES
from resolgen.case.fields import Field
from resolgen.case.model import Origin
from resolgen.case.yaml_traps import BULLET_REMEDY, WORD_BULLETS
from resolgen.codes import Fault
from resolgen.files import WRONG_FILE
from resolgen.findings import Finding, KeyPath
from resolgen.phrases import Phrase
from resolgen.spanish.number_input import AmbiguousNumberError, TooManyDigitsError
from resolgen.spanish.text import MisreadError, listing, nearest, quoted

MAX_REPORTED = 200

_CODES = {AmbiguousNumberError: Fault.AMBIGUOUS_NUMBER, TooManyDigitsError: Fault.LIMIT}


def explain(error: ValidationError, data: Any, origin: Origin) -> tuple[list[Finding], set[str]]:
    """The findings, and the top-level keys whose value cannot be trusted."""
    details = error.errors(include_url=False)
    meant = {location for detail in details[:MAX_REPORTED] for location in _meant(detail)}
    findings = [
        origin.finding(*_explain(detail, _key_path(detail["loc"], data)))
        for detail in details[:MAX_REPORTED]
        if not _is_echo(detail, meant)
    ]
    return findings, {str(location[0]) for location in meant.union(detail["loc"] for detail in details)}


def code_of(error: MisreadError) -> Fault:
    return _CODES.get(type(error), Fault.VALUE)


def _is_echo(detail: ErrorDetails, meant: set[KeyPath]) -> bool:
    """A misspelt key is also a missing one, and a list of bad entries also has too few good ones."""
    if detail["type"] == "too_short":
        return bool(detail["input"])
    return detail["type"] == "missing" and detail["loc"] in meant


def _meant(detail: ErrorDetails) -> Iterator[KeyPath]:
    *above, name = detail["loc"]
    if detail["type"] == "extra_forbidden" and (close := nearest(str(name), _keys(above))):
        yield (*above, close)


def _keys(location: list[str | int] | KeyPath) -> dict[str, Field]:
    block = fields.CASE
    for part in (each for each in location if isinstance(each, str)):
        block = block.fields[part[1:-1]] if _is_kind(part) else block[part]
    return block.keys


def _is_kind(part: str) -> bool:
    """pydantic puts the kind of an antecedente in an error's location."""
    return part in (f"<{kind}>" for kind in fields.CASE["antecedentes"].fields)


def _key_path(location: KeyPath, data: Any) -> KeyPath:
    """The location as the file has it: without pydantic's own marks, or the index of a lone block."""
    path: list[str | int] = []
    for part in location:
        if isinstance(part, int) and isinstance(data, list):
            data = data[part]
        elif isinstance(part, int) and isinstance(data, str):
            data = None
        elif isinstance(part, str) and part != "[key]" and not _is_kind(part):
            data = data.get(part) if isinstance(data, dict) else None
        else:
            continue
        path.append(part)
    return tuple(path)


def _explain(detail: ErrorDetails, key: KeyPath) -> tuple[Fault, KeyPath, str, str]:
    *above, name = detail["loc"]
    cause, value = detail.get("ctx", {}).get("error"), detail["input"]
    if isinstance(cause, MisreadError):
        problem = cause.problem
        if isinstance(name, int) and fields.holds_six(str(above[-1])):
            problem = Phrase("P{column}: {problem}", column=name + 1, problem=problem)
        return code_of(cause), key, problem, cause.remedy
    if detail["type"] in ("missing", "too_short"):
        return Fault.MISSING_KEY, key, "Falta este dato.", Phrase("{ADD_IT} {help}", help=_keys(above)[str(name)].help)
    if detail["type"] == "too_long":
        return Fault.LIMIT, key, f"La lista pasa de {MAX_ENTRIES} entradas.", WRONG_FILE
    if detail["type"] == "extra_forbidden":
        return Fault.UNKNOWN_KEY, key, "Esta clave no existe aquí.", _suggestion(str(name), above)
    found = "no hay nada" if value is None else f"hay {quoted(value)}" if isinstance(value, str) else None
    if detail["type"] == "tuple_type":
        pasted = isinstance(value, str) and value[0] in WORD_BULLETS
        remedy = BULLET_REMEDY if pasted else "Empiece cada elemento en su línea, con un guion y un espacio."
        return Fault.VALUE, key, f"Se esperaba una lista, y {found or 'hay un bloque de claves'}.", remedy
    remedy = "Escriba debajo sus claves, sangradas, una por línea y con un espacio tras los dos puntos."
    return Fault.VALUE, key, f"Se esperaba un bloque de claves, y {found or 'hay una lista'}.", remedy


def _suggestion(name: str, above: list[str | int]) -> str:
    homes = [home.key for home in fields.homes() if name in home.keys and home.key != "antecedentes"]
    valid = f"Aquí se admite {listing(_keys(above), 'o')}."
    if homes:
        where = f"dentro de «{homes[0]}»" if homes[0] else "al principio de la línea"
        return f"Revise la sangría: va {where}. {valid}"
    close = nearest(name, _keys(above))
    return f"¿Quería decir «{close}»?" if close else valid
