"""Puts the page together, and answers every failure in Spanish."""

from pathlib import Path

from flask import Flask, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from resolgen.codes import Fault
from resolgen.document import Templates
from resolgen.findings import ResolgenError, unexpected
from resolgen.spanish.numbers import format_euros
from resolgen.spanish.text import counted
from resolgen.web import editor, guards, overview, season_zip
from resolgen.web.folder import Folder, served

_HTTP_MESSAGES = {
    403: "Esta página solo atiende a peticiones hechas desde ella misma, en este equipo.",
    404: "No existe esa página o ese caso.",
    413: f"El archivo pasa de {guards.MAX_UPLOAD_MEGABYTES} MB.",
}


def create_app(root: Path, templates: Templates) -> Flask:
    app = Flask(__name__, template_folder="pages")
    app.extensions["folder"] = Folder(root.resolve(), templates)
    app.jinja_env.filters.update(euros=format_euros, counted=counted)
    guards.install(app)
    for blueprint in (overview.pages, editor.pages, season_zip.pages):
        app.register_blueprint(blueprint)
    app.register_error_handler(Exception, _failure)
    return app


def _failure(error: Exception) -> ResponseReturnValue:
    if isinstance(error, HTTPException):
        status = error.code or 400
        messages = [_HTTP_MESSAGES.get(status, "La petición no es válida. Recargue la página.")]
    elif isinstance(error, ResolgenError):
        errors = [finding for finding in error.findings if finding.level == "error"]
        status = 409 if errors[0].code is Fault.CHANGED_MEANWHILE else 422
        messages = [served().describe(finding) if finding.line else finding.text for finding in errors]
    else:
        status, messages = 500, [unexpected(error).text]
    if "X-Resolgen" in request.headers:
        return {"errores": messages}, status
    return render_template("error.html", messages=messages), status
