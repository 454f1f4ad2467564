"""One case's documents, and its comparison with another text."""

import io
from functools import partial
from pathlib import Path
from urllib.parse import quote

from flask import Blueprint, Response, abort, request, send_file
from flask.typing import ResponseReturnValue

from resolgen import comparison, writers
from resolgen.batch.job import output_of
from resolgen.comparison import report
from resolgen.document.kinds import ANNEX, CORRECTION, RESOLUTION, Kind
from resolgen.printing import one_file
from resolgen.retouch.compose import compose_resolution
from resolgen.review import Examination
from resolgen.web import requested_edit
from resolgen.web.served_folder import served
from resolgen.writers.formats import SPREADSHEET

pages = Blueprint("downloads", __name__)


@pages.post("/descargar/<path:name>")
def download(name: str) -> ResponseReturnValue:
    edit = requested_edit.requested(name)
    final, file_format = "final" in request.form, request.form["formato"]
    if file_format not in writers.FORMATS or (file_format == SPREADSHEET and "anexo" not in request.form):
        abort(400)
    if final:
        edit.require_saved()
    examination = served().examine(edit.path, edit.content, final=final)
    kind, templates = kind_asked(examination, annex="anexo" in request.form), partial(served().templates_of, edit.path)
    content = one_file(examination, kind, file_format, templates, engine=chosen_engine(), final=final)
    return attachment(content, output_of(Path(edit.path.name), kind, file_format).name.name)


def last_correction(examination: Examination) -> int:
    approval = examination.approval
    return len(approval.records) - (not approval.pending) if approval else 0


def kind_asked(examination: Examination, *, annex: bool = False) -> Kind:
    """The document on screen, or its annex."""
    number = last_correction(examination) if request.form.get("vista") == "rectificacion" else 0
    return (ANNEX if annex else CORRECTION if number else RESOLUTION).of_correction(number)


@pages.post("/comparar/<path:name>")
def compare(name: str) -> ResponseReturnValue:
    edit, upload = requested_edit.requested(name), request.files["archivo"]
    published = comparison.read_published(Path(Path(upload.filename or "texto").name), upload.read())
    case, settlement = served().examine(edit.path, edit.content).sound()
    document = compose_resolution(case, settlement, served().templates_of(edit.path), final=False)
    result = comparison.compare(document, published, known_errata=True)
    return {"pagina": report.page(result, edit.path.name), "veredicto": report.verdict(result)}


def chosen_engine() -> str | None:
    """None leaves the choice as `render` makes it."""
    engine = request.form.get("motor") or None
    return engine if engine in (None, *writers.ENGINES) else abort(400)


def attachment(content: bytes, name: str) -> Response:
    response = send_file(io.BytesIO(content), as_attachment=True, download_name=name)
    response.headers["X-File-Name"] = quote(name)
    return response
