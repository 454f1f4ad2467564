"""Writes new case files: a commented starter, and what carries over from an earlier season."""

from datetime import date
from pathlib import Path
from typing import Any

import yaml

from resolgen.case.loader import Reading
from resolgen.case.model import Case
from resolgen.case.source import needs_quotes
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


class _Dumper(yaml.SafeDumper):
    """Quotes only what must be quoted, since every scalar is read back as text; and indents lists."""

    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)


def _scalar(dumper: yaml.SafeDumper, value: object) -> yaml.Node:
    text = "" if value is None else str(value)
    style = '"' if value is not None and needs_quotes(text) else "|" if "\n" in text else None
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, style)


for _type in (str, date, type(None)):
    _Dumper.add_representer(_type, _scalar)
_Dumper.ignore_aliases = lambda *_: True  # type: ignore[method-assign]


def to_yaml(data: Any) -> str:
    return yaml.dump(data, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=1_000_000)


def carried_over(case: Case) -> dict[str, Any]:
    """The provider, its system and its history. No number, date, board, amount or breach can slip through."""
    entries = [
        {"tipo": entry.tipo, **{key: value for key, value in entry if value and key not in _OF_ONE_SEASON}}
        for entry in case.antecedentes
    ]
    provider = {key: value for key, value in case.proveedor if value}
    return {"proveedor": provider, "antecedentes": entries} | ({"sistema": case.sistema} if case.sistema else {})


def has_history(reading: Reading) -> bool:
    return reading.intact(*CARRIED)


def starter(previous: Path | Reading | None = None, season: Season | None = None) -> bytes:
    """A commented case file to fill in: blank, or with what carries over from `previous`."""
    keys: dict[str, Any] = {"temporada": season and season.name, **_BLANK}
    if previous:
        previous = read_case(previous) if isinstance(previous, Path) else previous
        if not has_history(previous):
            raise ResolgenError(*previous.case.notices)
        keys |= {key: value for key, value in carried_over(previous.case).items() if value}
    parts = {key: to_yaml({key: value}).rstrip() for key, value in keys.items()}
    return _STARTER.read_text("utf-8").format(**parts).encode()
