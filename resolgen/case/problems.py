"""Turns pydantic's errors into findings in Spanish."""

from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from resolgen.case.antecedents import KINDS
from resolgen.case.block import Block
from resolgen.case.figures import Breach, CalculationData, Quarter, ResidualPowers, Row
from resolgen.case.model import MAX_ENTRIES, Acceptance, Board, Case, Provider
from resolgen.case.origin import Origin
from resolgen.case.provenance import OperatorFigures, Provenance, SourceFile
from resolgen.case.retouches import Retouch
from resolgen.case.syntax import BULLET_REMEDY, WORD_BULLETS
from resolgen.case.values import BY_PERIOD
from resolgen.codes import Fault
from resolgen.files import WRONG_FILE
from resolgen.findings import Finding, KeyPath
from resolgen.spanish.number_input import AmbiguousNumberError, TooManyDigitsError
from resolgen.spanish.text import MisreadError, listing, nearest, quoted

MAX_REPORTED = 200

_BLOCK_UNDER: dict[str, type[Block]] = {
    "": Case,
    "sala": Board,
    "proveedor": Provider,
    "liquidaciones": Row,
    "calculo": CalculationData,
    "pmax_kw": ResidualPowers,
    "trimestres": Quarter,
    "operador": OperatorFigures,
    "origen": Provenance,
    "archivos": SourceFile,
    "incumplimientos": Breach,
    "revisiones": Acceptance,
    "retoques": Retouch,
    **{f"<{kind}>": block for kind, block in KINDS.items()},
}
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


def _keys(location: list[str | int] | KeyPath) -> dict[str, Any]:
    names = [part for part in location if isinstance(part, str)]
    return _BLOCK_UNDER[names[-1] if names else ""].model_fields


def _key_path(location: KeyPath, data: Any) -> KeyPath:
    """The location as the file has it: without pydantic's own marks, or the index of a lone block."""
    path: list[str | int] = []
    for part in location:
        if isinstance(part, int) and isinstance(data, list):
            data = data[part]
        elif isinstance(part, int) and isinstance(data, str):
            data = None
        elif isinstance(part, str) and part != "[key]" and not (part.startswith("<") and part in _BLOCK_UNDER):
            data = data.get(part) if isinstance(data, dict) else None
        else:
            continue
        path.append(part)
    return tuple(path)


def _explain(detail: ErrorDetails, key: KeyPath) -> tuple[Fault, KeyPath, str, str]:
    *above, name = detail["loc"]
    cause, value = detail.get("ctx", {}).get("error"), detail["input"]
    if isinstance(cause, MisreadError):
        period = f"P{name + 1}: " if isinstance(name, int) and above[-1] in BY_PERIOD else ""
        return code_of(cause), key, period + cause.problem, cause.remedy
    if detail["type"] in ("missing", "too_short"):
        return Fault.MISSING_KEY, key, "Falta este dato.", f"Añádalo. {_keys(above)[str(name)].description}"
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
    homes = [home for home, block in _BLOCK_UNDER.items() if name in block.model_fields and "<" not in home]
    valid = f"Aquí se admite {listing(_keys(above), 'o')}."
    if homes:
        where = f"dentro de «{homes[0]}»" if homes[0] else "al principio de la línea"
        return f"Revise la sangría: va {where}. {valid}"
    close = nearest(name, _keys(above))
    return f"¿Quería decir «{close}»?" if close else valid
