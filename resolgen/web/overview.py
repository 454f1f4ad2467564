"""The first page: the folder's cases and how far each is from being signed, and the way to start a new one."""

from collections import Counter
from contextlib import suppress

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from resolgen.batch.totals import totals_by_season
from resolgen.case import PartialCase
from resolgen.codes import Fault
from resolgen.findings import ResolgenError, refusal
from resolgen.folder import housekeeping, read_case
from resolgen.folder.proposal import Proposal
from resolgen.folder.starter import starter
from resolgen.intake.readers import kinds_read
from resolgen.law import read_season
from resolgen.review import Examination
from resolgen.review.examination import State
from resolgen.settlement.operator import explanation
from resolgen.spanish.text import MisreadError
from resolgen.web import logo, reviewing
from resolgen.web.served_folder import served

pages = Blueprint("overview", __name__)

_NAMING_KEYS = ("expediente", "proveedor", "temporada")
_STYLES = {State.UNFINISHED: "quiet", State.IN_ERROR: "error", State.UNREVIEWED: "aviso", State.READY: "ok"}


@pages.get("/")
def index() -> ResponseReturnValue:
    folder = served()
    examinations = folder.examine_all()
    places = sorted({folder.root, *(each.path.parent for each in examinations)})
    undated = (each for each in examinations if each.case and not (each.case.fecha and each.case.sala))
    return render_template(
        "overview.html",
        folder=folder,
        examinations=examinations,
        styles=_STYLES,
        kinds_read=kinds_read(),
        counts=Counter(each.state for each in examinations),
        known_of=_known_of,
        explanation=explanation,
        totals=totals_by_season(examinations),
        commons=[folder.common_path(place) for place in places],
        undated=Counter(folder.common_path(each.path.parent) for each in undated),
        warnings=reviewing.shared_warnings(examinations),
        mark_of=reviewing.mark_of,
        deleted=[path for path in housekeeping.deleted_in(folder.root) if folder.versions(path)],
        has_logo=bool(logo.current()),
    )


@pages.post("/nuevo")
def new() -> ResponseReturnValue:
    folder, form = served(), request.form
    path = folder.new_case_path(form["nombre"])
    previous = folder.case_path(form["anterior"]) if form.get("anterior") else None
    if previous and not form.get("temporada"):
        raise refusal(Fault.MISSING_KEY, "Falta la temporada del caso nuevo.", "Escríbala.")
    try:
        season = read_season(form["temporada"]) if form.get("temporada") else None
    except MisreadError as error:
        raise refusal(Fault.VALUE, error.problem, error.remedy) from None
    Proposal(path, None, starter(previous, season)).apply()
    return {"direccion": url_for("editor.as_form", name=folder.name(path))}


def _known_of(examination: Examination) -> dict[str, object]:
    """What names a case in the list, even if something else in it cannot be read."""
    with suppress(ResolgenError):
        reading = PartialCase(examination.case) if examination.case else read_case(examination.path)
        return {key: getattr(reading.case, key) for key in _NAMING_KEYS if reading.intact(key)}
    return {}
