"""The first page: the folder's cases, and the ways to start new ones."""

import re
from pathlib import Path

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from resolgen.batch.totals import totals_by_season
from resolgen.codes import Fault
from resolgen.files import write_new
from resolgen.findings import refusal
from resolgen.folder import COMMON_NAMES
from resolgen.folder.discovery import is_case_name, with_case_suffix
from resolgen.folder.writing import starter
from resolgen.intake import listing
from resolgen.intake.earlier import earlier_cases
from resolgen.intake.inputs import Input
from resolgen.intake.plan import Plan
from resolgen.intake.readers import propose
from resolgen.law import read_season
from resolgen.review import examine_all
from resolgen.spanish.text import MisreadError
from resolgen.web.folder import served

pages = Blueprint("overview", __name__)

# Typed as a file's name, its slashes would make three subfolders.
_EXPEDIENTE = re.compile(r"LIQ/DE/(\d+)/(\d+)", re.IGNORECASE)


@pages.get("/")
def index() -> ResponseReturnValue:
    folder = served()
    examinations = examine_all(folder.cases())
    places = sorted({folder.root, *(each.path.parent for each in examinations)})
    commons = [
        next((place / name for name in COMMON_NAMES if (place / name).exists()), place / COMMON_NAMES[0])
        for place in places
    ]
    totals = totals_by_season(examinations)
    return render_template("overview.html", folder=folder, examinations=examinations, totals=totals, commons=commons)


@pages.post("/nuevo")
def new() -> ResponseReturnValue:
    folder, form = served(), request.form
    path = folder.inside(with_case_suffix(_EXPEDIENTE.sub(r"LIQ-DE-\1-\2", form["nombre"].strip())))
    if not is_case_name(path.name):
        raise refusal(Fault.VALUE, "Ese nombre no sirve para un caso.", "Use letras, cifras y guiones.")
    previous = folder.case_path(form["anterior"]) if form.get("anterior") else None
    if previous and not form.get("temporada"):
        raise refusal(Fault.MISSING_KEY, "Falta la temporada del caso nuevo.", "Escríbala.")
    try:
        season = read_season(form["temporada"]) if form.get("temporada") else None
    except MisreadError as error:
        raise refusal(Fault.VALUE, error.problem, error.remedy) from None
    write_new(path, starter(previous, season))
    return {"direccion": url_for("editor.as_form", name=folder.name(path))}


@pages.post("/importar")
def import_() -> ResponseReturnValue:
    folder, upload = served(), request.files["hoja"]
    history = earlier_cases(folder.cases()) if request.form.get("antecedentes") else []
    target = folder.inside(request.form.get("carpeta", ""))
    sheet = Input(Path(Path(upload.filename or "hoja").name), upload.read())
    outcome = propose([sheet], Plan(target, history), update=False)
    outcome.apply()
    findings = [{"nivel": each.level, "mensaje": folder.shorten(each.text)} for each in outcome.findings]
    return {"resumen": listing.summary(outcome, written=True), "hallazgos": findings}
