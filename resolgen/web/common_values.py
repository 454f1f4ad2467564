"""A folder's common values against its cases' own: the board's meeting, and the cases that do not follow."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flask import Blueprint, abort, request
from flask.typing import ResponseReturnValue

from resolgen.case import Case, parse_case
from resolgen.case.fields import CASE
from resolgen.case.loader import read_keys
from resolgen.changes.editing import REMOVE, edit
from resolgen.findings import ResolgenError
from resolgen.folder import COMMON_NAMES
from resolgen.folder.housekeeping import records_of
from resolgen.folder.proposal import Proposal
from resolgen.review import Examination
from resolgen.spanish.text import counted
from resolgen.web.served_folder import served

pages = Blueprint("common_values", __name__)

# A case's season is never another's to change.
_APPLICABLE = [key for key, each in CASE.keys.items() if each.traits.common and key != "temporada"]


@dataclass(frozen=True)
class InForce:
    """The common value or, without one, what most cases have."""

    value: Any
    others: list[tuple[Case, Any]]
    """The cases that have another, each with it."""
    lacking: int


def in_force(key: str, common: Path, examinations: Sequence[Examination]) -> InForce:
    values = [(case, getattr(case, key)) for each in examinations if (case := each.known(key))]
    given = [(case, value) for case, value in values if value]
    value = next((value for value, _ in Counter(value for _, value in given).most_common(1)), None)
    with suppress(ResolgenError):
        value = getattr(parse_case(common, served().read(common)).case, key) or value
    return InForce(value, [each for each in given if each[1] != value], len(values) - len(given))


def overridden(common: Path, content: bytes) -> list[dict[str, str]]:
    """Each value of the common file that some cases do not use."""
    counts = Counter(key for _, _, keys in _overriding(common, content) for key in keys)
    return [
        {
            "clave": key,
            "texto": f"«{CASE[key].title}» no rige en {counted(counts[key], 'caso')}, con otro valor propio.",
            "accion": "Aplicarlo a ese caso" if counts[key] == 1 else f"Aplicarlo a los {counts[key]}",
        }
        for key in _APPLICABLE
        if counts[key]
    ]


@pages.post("/imponer/<path:name>")
def apply_to_all(name: str) -> ResponseReturnValue:
    common, key = served().case_path(name), request.form["clave"]
    if common.name not in COMMON_NAMES:
        abort(404)
    proposals = [
        Proposal(path, own, edit(own, {key: REMOVE}, path))
        for path, own, keys in _overriding(common, served().read(common))
        if key in keys
    ]
    for proposal in proposals:
        proposal.apply()
    return {"resumen": f"«{CASE[key].title}» rige ya en {counted(len(proposals), 'caso')} más." if proposals else ""}


def _overriding(common: Path, content: bytes) -> Iterator[tuple[Path, bytes, list[str]]]:
    try:
        reading, given = parse_case(common, content), read_keys(content, common).data
    except ResolgenError:
        return
    keys = [key for key in _APPLICABLE if given.get(key) and reading.intact(key)]
    for path in (each for each in served().cases() if keys and each.parent == common.parent and not records_of(each)):
        with suppress(ResolgenError):
            own = served().read(path)
            if stated := [key for key in read_keys(own, path).data if key in keys]:
                case = parse_case(path, own, common, content).case
                yield path, own, [key for key in stated if getattr(case, key) != getattr(reading.case, key)]
