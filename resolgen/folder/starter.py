"""Writes new case files: a commented starter, and what carries over from an earlier season."""

from pathlib import Path
from typing import Any

from resolgen.case.loader import PartialCase
from resolgen.case.model import Case
from resolgen.changes.editing import to_yaml
from resolgen.findings import ResolgenError
from resolgen.folder.common import read_case
from resolgen.law import Season

_STARTER = Path(__file__).with_name("starter.yaml.txt")
CARRIED = ("proveedor", "antecedentes")
# A weighting belongs to the season in which the contract changed.
_OF_ONE_SEASON = {"pondera_pmax", "apartado"}
_BLANK = {
    "sistema": None,
    "proveedor": {"nombre": None, "instalacion": None},
    "antecedentes": [{"tipo": "autorizacion", "fecha": None, "temporada": None}],
}


def carried_over(case: Case) -> dict[str, Any]:
    """The provider, its system and its history. No number, date, board, amount or breach can slip through."""
    entries = [
        {"tipo": entry.tipo, **{key: value for key, value in entry if value and key not in _OF_ONE_SEASON}}
        for entry in case.antecedentes
    ]
    provider = {key: value for key, value in case.proveedor if value}
    return {"proveedor": provider, "antecedentes": entries} | ({"sistema": case.sistema} if case.sistema else {})


def has_history(reading: PartialCase) -> bool:
    return reading.intact(*CARRIED)


def starter(previous: Path | PartialCase | None = None, season: Season | None = None) -> bytes:
    """A commented case file to fill in: blank, or with what carries over from `previous`."""
    keys: dict[str, Any] = {"temporada": season and season.name, **_BLANK}
    if previous:
        previous = read_case(previous) if isinstance(previous, Path) else previous
        if not has_history(previous):
            raise ResolgenError(*previous.case.notices)
        keys |= {key: value for key, value in carried_over(previous.case).items() if value}
    parts = {key: to_yaml({key: value}).rstrip() for key, value in keys.items()}
    return _STARTER.read_text("utf-8").format(**parts).encode()
