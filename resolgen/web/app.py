"""Puts the page together, and answers every failure in Spanish."""

from pathlib import Path

from flask import Flask, Response, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from resolgen.codes import Fault
from resolgen.findings import Finding, ResolgenError, unexpected
from resolgen.folder.discovery import skipped_in, why_skipped
from resolgen.spanish.dates import format_short_date
from resolgen.spanish.numbers import format_euros
from resolgen.spanish.text import counted, listing
from resolgen.web import (
    approving,
    common_values,
    downloads,
    editor,
    guards,
    importing,
    logo,
    overview,
    retouching,
    reviewing,
    season_zip,
    seasons,
    versions,
    wording,
)
from resolgen.web.requested_edit import ClashError
from resolgen.web.served_folder import Folder, served

_HTTP_MESSAGES = {
    403: "Esta página solo atiende a peticiones hechas desde ella misma, en este equipo.",
    404: "No existe esa página o ese caso.",
}
# Python would ask Windows' registry, where other programs leave `.js` as plain text, which a browser will not run.
_STATIC_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def create_app(root: Path, templates: Path | None = None) -> Flask:
    app = Flask(__name__, template_folder="pages")
    app.extensions["folder"] = Folder(root.resolve(), templates)
    app.jinja_env.filters.update(
        euros=format_euros, day=format_short_date, listing=listing, counted=counted, plainly=wording.plainly
    )
    app.jinja_env.globals.update(skipped_folders=_skipped_folders, wording=wording, guards=guards)
    guards.install(app)
    app.after_request(_name_static_type)
    of_a_season = (overview, seasons, common_values, importing, season_zip, approving, logo)
    for part in (*of_a_season, editor, downloads, reviewing, retouching, versions):
        app.register_blueprint(part.pages)
    app.register_error_handler(Exception, _failure)
    return app


def _skipped_folders() -> list[Finding]:
    return [finding for path in skipped_in(served().root) if (finding := why_skipped(path))]


def _name_static_type(response: Response) -> Response:
    known_type = _STATIC_TYPES.get(Path(request.path).suffix)
    if known_type and request.endpoint == "static" and response.status_code < 300:
        response.mimetype = known_type
    return response


def _failure(error: Exception) -> ResponseReturnValue:
    if isinstance(error, RequestEntityTooLarge):
        status, messages = 413, [guards.too_large()]
    elif isinstance(error, HTTPException):
        status = error.code or 400
        messages = [_HTTP_MESSAGES.get(status, "La petición no es válida. Recargue la página.")]
    elif isinstance(error, ResolgenError):
        errors = [finding for finding in error.findings if finding.level == "error"]
        status = 409 if errors[0].code is Fault.CHANGED_MEANWHILE else 422
        messages = [wording.located(each, served()) if each.line else wording.said(each, served()) for each in errors]
    else:
        status, messages = 500, [unexpected(error).text]
    if "X-Resolgen" in request.headers:
        return {"errores": messages, "choque": isinstance(error, ClashError)}, status
    return render_template("error.html", messages=messages), status
