"""The served folder's seasons: which there are, parting a folder that mixes them, and starting the next."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path

from flask import Blueprint, abort, request
from flask.typing import ResponseReturnValue

from resolgen.findings import ResolgenError
from resolgen.folder import parting
from resolgen.folder.discovery import cases_directly_in
from resolgen.folder.seasons import folder_name, home_of, season_called, season_named_by
from resolgen.folder.starter import next_season
from resolgen.law import Season
from resolgen.review import Examination
from resolgen.spanish.text import counted, listing
from resolgen.web.served_folder import served

pages = Blueprint("seasons", __name__)


@dataclass(frozen=True)
class Place:
    """A folder with cases: one season's, unless it is from before seasons had folders."""

    path: Path
    examinations: Sequence[Examination] = ()

    @cached_property
    def seasons(self) -> list[Season]:
        found = {each.season for each in self.examinations} - {None} or {season_named_by(self.path)}
        return sorted(filter(None, found), key=lambda each: each.span)

    @property
    def season(self) -> Season | None:
        return self.seasons[0] if len(self.seasons) == 1 else None

    @property
    def name(self) -> str:
        return served().name(self.path)

    @property
    def label(self) -> str:
        folder = served().root.name if self.path == served().root else self.name
        if not self.season:
            return folder
        is_plain = self.path == served().root or season_called(self.name) == self.season
        return self.season.name if is_plain else f"{self.season} ({folder})"

    @property
    def file_stem(self) -> str:
        """For what is downloaded from it."""
        return f"temporada-{folder_name(self.season)}" if self.season else self.path.name


def places_of(examinations: Sequence[Examination]) -> list[Place]:
    """The latest last."""
    by_folder = defaultdict(list)
    for each in examinations:
        by_folder[each.path.parent].append(each)
    places = [Place(path, own) for path, own in by_folder.items()]
    return sorted(places, key=lambda each: each.seasons[-1].span.end if each.seasons else date.min)


def shown_among(places: Sequence[Place], name: str | None) -> Place:
    if name is None:
        return places[-1] if places else Place(served().root)
    path = served().place(name)
    return next((each for each in places if each.path == path), None) or Place(path if path.is_dir() else abort(404))


def home_for(season: Season, shown: Path) -> Path:
    cases = ((each.path, each.season) for each in served().examine_all())
    return served().place(served().name(home_of(season, served().root, shown, cases)))


@pages.post("/separar")
def part() -> ResponseReturnValue:
    folder = served()
    place = folder.place(request.form["carpeta"])
    moves = parting.part(place, place.parent if place != folder.root and season_named_by(place) else place)
    folder.moved |= moves
    names = sorted({each.parent.name for each in moves.values()})
    summary = f"Cada temporada tiene ya su carpeta: {listing(names)}. Ningún documento cambia." if names else ""
    return {"direccion": "/", "resumen": summary}


@pages.post("/siguiente")
def start_next() -> ResponseReturnValue:
    place, season = served().place(request.form["carpeta"]), season_called(request.form["temporada"]) or abort(400)
    home = home_for(season, place)
    proposals, findings = next_season(cases_directly_in(place), home, season)
    if findings:
        raise ResolgenError(*findings)
    for proposal in proposals:
        proposal.apply()
    made = counted(len(proposals), "caso empezado", "casos empezados")
    return {"direccion": served().address_of(home), "resumen": f"{made}. Descargue el libro y añada las cifras nuevas."}
