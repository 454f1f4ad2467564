"""Gives each season of a folder that mixes them a folder of its own, with no change in any document."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from resolgen.case import parse_case
from resolgen.case.loader import read_keys
from resolgen.case.source import MAX_MEGABYTES
from resolgen.changes.editing import edit
from resolgen.codes import Fault
from resolgen.files import read_bytes, write_new
from resolgen.findings import Finding, ResolgenError
from resolgen.folder import history, housekeeping
from resolgen.folder.common import COMMON_NAMES, common_file, read_case
from resolgen.folder.discovery import cases_directly_in
from resolgen.folder.own_templates import own_templates
from resolgen.folder.seasons import folder_for, season_named_by
from resolgen.law import Season


def part(folder: Path, parent: Path) -> dict[Path, Path]:
    """The new folders go in `parent`. Gives where each case went; one that does not tell its season stays.

    Every step leaves each case with the values that it had, so a run cut short is finished by repeating it.
    """
    with history.locked(folder):
        seasons = {path: each for path, each in _seasons_in(folder) if each != season_named_by(folder)}
        moves = {path: folder_for(season, parent) / path.name for path, season in seasons.items()}
        commons = {moves[path].parent: _common_for(folder, moves[path].parent, each) for path, each in seasons.items()}
        if obstacles := [each for path, to in moves.items() for each in _obstacles(path, to, commons[to.parent])]:
            raise ResolgenError(*obstacles)
        for place, content in commons.items():
            if content and not common_file(place):
                write_new(place / COMMON_NAMES[0], content)
        for path, target in moves.items():
            housekeeping.rename(path, target)
        if not cases_directly_in(folder) and (unused := common_file(folder)):
            housekeeping.delete(unused)
    return moves


def _seasons_in(folder: Path) -> Iterator[tuple[Path, Season]]:
    for path in cases_directly_in(folder):
        with suppress(ResolgenError):
            if (reading := read_case(path)).intact("temporada"):
                yield path, reading.case.temporada


def _common_for(folder: Path, place: Path, season: Season) -> bytes:
    if not (source := common_file(place) or common_file(folder)):
        return b""
    content = read_bytes(source, MAX_MEGABYTES)
    names_a_season = source.parent == folder and read_keys(content, source).data.get("temporada")
    return edit(content, {"temporada": season.name}, source) if names_a_season else content


def _obstacles(path: Path, target: Path, common: bytes) -> Iterator[Finding]:
    moved = parse_case(target, read_bytes(path, MAX_MEGABYTES), target.with_name(COMMON_NAMES[0]), common)
    if os.path.lexists(target) or history.versions(target):
        problem = "tiene, o ha tenido, otro caso con ese nombre"
    elif dict(moved.case) != dict(read_case(path).case):
        problem = "tiene otros valores comunes"
    elif own_templates(target.parent) != own_templates(path.parent):
        problem = "tiene otras plantillas"
    elif path.is_symlink():
        problem = "no puede recibir un enlace"
    else:
        return
    message = f"No se ha separado nada: la carpeta {target.parent.name} {problem}."
    yield Finding(Fault.EXISTS, message, "Cambie antes el nombre de esa carpeta, o el del caso.", path)
