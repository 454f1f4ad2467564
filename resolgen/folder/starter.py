"""Writes new case files: a commented starter, and what carries over from an earlier season."""

import os
import re
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import Any

from resolgen.case.loader import PartialCase
from resolgen.case.model import Case
from resolgen.changes.editing import KEEP, Items, edit, to_yaml
from resolgen.changes.merging import Merger
from resolgen.codes import Fault
from resolgen.findings import Finding, ResolgenError, refusal
from resolgen.folder.common import read_case
from resolgen.folder.discovery import cases_directly_in
from resolgen.folder.proposal import Proposal
from resolgen.folder.succession import CARRIED, Providers, earlier_cases
from resolgen.law import Season
from resolgen.spanish.text import fold

_STARTER = Path(__file__).with_name("starter.yaml.txt")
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
    for entry in (each for each in entries if each["tipo"] == "texto"):
        # It may be last year's allegations.
        entry["heredado"] = case.temporada.name
    provider = {key: value for key, value in case.proveedor if value}
    return {"proveedor": provider, "antecedentes": entries} | ({"sistema": case.sistema} if case.sistema else {})


def starter(previous: Path | PartialCase | None = None, season: Season | None = None, number: str = "") -> bytes:
    """A commented case file to fill in: blank, or with what carries over from `previous`."""
    keys: dict[str, Any] = {"expediente": number or None, "temporada": season and season.name, **_BLANK}
    if previous:
        previous = read_case(previous) if isinstance(previous, Path) else previous
        if not previous.intact(*CARRIED):
            raise ResolgenError(*previous.case.notices)
        keys |= {key: value for key, value in carried_over(previous.case).items() if value}
    parts = {key: to_yaml({key: value}).rstrip() for key, value in keys.items()}
    return _STARTER.read_text("utf-8").format(**parts).encode()


def next_season(earlier: Iterable[Path], folder: Path, season: Season) -> tuple[list[Proposal], list[Finding]]:
    """A case for each provider of the latest season before, unless `folder` has it. Also why some cannot be started."""
    cases, findings = [], []
    for path in earlier:
        try:
            reading = read_case(path)
            if not reading.intact(*CARRIED, "temporada"):
                raise ResolgenError(*reading.case.notices)
            cases += [reading.case] if reading.case.temporada.span < season.span else []
        except ResolgenError as error:
            findings += [each for each in error.findings if each.level == "error"]
    latest = max((case.temporada.span for case in cases), default=None)
    if not (latest or findings):
        message = f"No hay ningún caso anterior a la temporada {season}."
        raise refusal(Fault.NO_CASE, message, "Revise la carpeta y la temporada.")
    present = (case for case in earlier_cases(cases_directly_in(folder)) if case.temporada == season)
    proposals: dict[Path, Proposal] = {}
    for case in Providers(each for each in cases if each.temporada.span == latest).absent_from(present):
        stem = stem_for(case.proveedor.nombre, case.proveedor.instalacion, season.name)
        names = (folder / f"{stem}{f'-{number}' if number > 1 else ''}.yaml" for number in count(1))
        path = next(each for each in names if each not in proposals and not os.path.lexists(each))
        proposals[path] = Proposal(path, None, _with_powers(starter(PartialCase(case), season), case, path))
    return list(proposals.values()), findings


def stem_for(name: str, installation: str, season: str) -> str:
    """What the file of a case with no number is called."""
    return slug(f"{fold(f'{name} {installation}')[:80]} {season}")


def slug(label: str) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "-", label).strip("-")


def _with_powers(content: bytes, case: Case, path: Path) -> bytes:
    if not (data := case.latest_calculation):
        return content
    powers = {
        "pmax_kw": {f"tipo_{kind}": power for kind, power in data.pmax_kw[-1].by_type.items()},
        "potencia_contratada_kw": data.potencia_contratada_kw,
    }
    row = {"provisional": KEEP, "calculo": Merger(",").change("calculo", None, powers)}
    return edit(content, {"liquidaciones": Items([(0, row)])}, path)
