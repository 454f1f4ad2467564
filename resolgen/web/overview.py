"""The first page: one season's cases and how far each is from being signed, and the way to start a new one."""

from collections import Counter

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from resolgen.batch.standing import missing_providers, standing_of
from resolgen.batch.totals import totals_by_season
from resolgen.codes import Fault
from resolgen.findings import refusal
from resolgen.folder import housekeeping
from resolgen.folder.proposal import Proposal
from resolgen.folder.starter import starter
from resolgen.intake.readers import kinds_read
from resolgen.law import read_season
from resolgen.review.examination import State
from resolgen.settlement.operator import explanation
from resolgen.spanish.text import MisreadError
from resolgen.web import logo, reviewing, seasons, wording
from resolgen.web.common_values import in_force
from resolgen.web.served_folder import EXPEDIENTE, served

pages = Blueprint("overview", __name__)

_STYLES = {
    State.UNFINISHED: "quiet",
    State.IN_ERROR: "error",
    State.UNREVIEWED: "aviso",
    State.READY: "ok",
    State.APPROVED: "approved",
    State.TO_CORRECT: "aviso",
    State.MISSING: "quiet",
}


@pages.get("/")
def index() -> ResponseReturnValue:
    folder = served()
    every = folder.examine_all()
    places = seasons.places_of(every)
    place = seasons.shown_among(places, request.args.get("carpeta"))
    own, common = place.examinations, folder.common_path(place.path)
    standings = [*map(standing_of, own), *missing_providers(every, {place.path})]
    following = place.season and own and place.season.following
    elsewhere = {each.path for each in places} - {place.path}
    return render_template(
        "overview.html",
        folder=folder,
        places=places,
        place=place,
        every=every,
        standings=standings,
        styles=_STYLES,
        approvable=[each for each in own if each.can_be_approved],
        counts=Counter(each.state for each in standings),
        totals=totals_by_season(own),
        following=None if any(following in each.seasons for each in places) else following,
        common=url_for("editor.as_form", name=folder.name(common)),
        day=in_force("fecha", common, own),
        board=in_force("sala", common, own),
        missing_prices=wording.missing_prices(finding for each in own for finding in each.findings),
        warnings=reviewing.shared_warnings(own),
        deleted=[
            path
            for path in housekeeping.deleted_in(folder.root)
            if path.parent not in elsewhere and folder.versions(path)
        ],
        kinds_read=kinds_read(),
        explanation=explanation,
        has_logo=bool(logo.current()),
    )


@pages.post("/nuevo")
def new() -> ResponseReturnValue:
    folder, form = served(), request.form
    previous = folder.case_path(form["anterior"]) if form.get("anterior") else None
    if previous and not form.get("temporada"):
        raise refusal(Fault.MISSING_KEY, "Falta la temporada del caso nuevo.", "Escríbala.")
    try:
        season = read_season(form["temporada"]) if form.get("temporada") else None
    except MisreadError as error:
        raise refusal(Fault.VALUE, error.problem, error.remedy) from None
    path = folder.new_case_path(form["nombre"])
    if "carpeta" in form and path.parent == folder.root:
        shown = folder.place(form["carpeta"])
        path = folder.new_case_path(path.name, seasons.home_for(season, shown) if season else shown)
    number = EXPEDIENTE.fullmatch(path.stem)
    Proposal(path, None, starter(previous, season, number.expand(r"LIQ/DE/\1/\2") if number else "")).apply()
    return {"direccion": url_for("editor.as_form", name=folder.name(path))}
