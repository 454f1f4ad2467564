"""One case: its form or its text, the live preview, saving, downloads and comparison.

Each request carries the whole form, and is answered from the file as it would be once saved.
"""

import io
import json
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import quote

from flask import Blueprint, abort, render_template, request, send_file
from flask.typing import ResponseReturnValue

from resolgen import comparison, writers
from resolgen.batch.job import outputs_of
from resolgen.case.loader import parse_case, read_keys
from resolgen.case.source import MAX_MEGABYTES
from resolgen.codes import Fault
from resolgen.comparison import report
from resolgen.document import compose_calculation, compose_document, compose_resolution
from resolgen.files import require_size
from resolgen.findings import Finding, ResolgenError
from resolgen.folder import COMMON_NAMES, common_file, editing
from resolgen.formats.text import decode
from resolgen.review import Examination, examine_file
from resolgen.web import form
from resolgen.web.fields import Field, case_fields
from resolgen.web.folder import served

pages = Blueprint("editor", __name__)

_COMMON_KEYS = (
    "fecha",
    "lugar",
    "temporada",
    "modelo",
    "sistema",
    "sala",
    "importe_en_letras",
    "coeficiente",
    "avisos_aceptados",
)
_HIDES_PART_OF_FILE = (Fault.SYNTAX, Fault.REPEATED_KEY, Fault.DECIMAL_COMMA)


@pages.get("/caso/<path:name>")
def as_form(name: str) -> ResponseReturnValue:
    path = served().case_path(name)
    content = served().read(path)
    try:
        own, inherited = _values(path, content)
        values = form.shown(_fields(path), own | inherited)
    except (ResolgenError, form.ShapeError):
        return as_text(name, forced=True)
    return _page(
        path,
        content,
        root=_fields(path),
        values=values,
        inherited=inherited,
        entry_field=form.entry_field,
        blank=form.shown,
    )


@pages.get("/texto/<path:name>")
def as_text(name: str, forced: bool = False) -> ResponseReturnValue:
    path = served().case_path(name)
    content = served().read(path)
    try:
        text = decode(content, path)
    except ResolgenError:
        text = content.decode(errors="replace").replace("\0", "")
    return _page(path, content, text=text, forced=forced)


@pages.post("/vista/<path:name>")
def preview(name: str) -> ResponseReturnValue:
    path, content = _edited(name)
    final = "final" in request.form
    is_common = path.name in COMMON_NAMES
    examination = _examine_common(path, content) if is_common else examine_file(path, content, final=final)
    documents = {}
    if examination.settlement and not examination.failed:
        (case, settlement), templates = examination.sound(), served().templates_of(path)
        resolution = compose_resolution(case, settlement, templates, final=final)
        for key, document in (
            ("resolucion", resolution),
            ("calculo", compose_calculation(case, settlement, templates)),
        ):
            documents[key] = writers.write(document, "html", templates).decode()
    findings = [_for_page(finding, path) for finding in examination.findings]
    return {
        "hallazgos": findings,
        "con_anexo": bool(examination.case and examination.case.has_calculation),
        **documents,
    }


@pages.post("/guardar/<path:name>")
def save(name: str) -> ResponseReturnValue:
    path, content = _edited(name)
    sent = json.loads(request.form.get("valores", "{}"))
    before, inherited = (_values(path, each)[1] if sent else {} for each in (served().read(path), content))
    fields = _fields(path).fields
    # An emptied key falls back on the common file, and an edited one stops doing so: the form must show it.
    outdated = before != inherited or any(
        sent[key] != form.shown(fields[key], inherited[key]) for key in inherited if key in fields
    )
    return {"revision": served().save(path, content, request.form["revision"]), "recargar": outdated}


@pages.post("/descargar/<path:name>")
def download(name: str) -> ResponseReturnValue:
    path, content = _edited(name)
    final, annex, file_format = "final" in request.form, "anexo" in request.form, request.form["formato"]
    if file_format not in writers.FORMATS:
        abort(400)
    case, settlement = examine_file(path, content, final=final).sound()
    output = outputs_of(Path(path.name), (file_format,), with_annex=annex)[-1]
    document = compose_document(case, settlement, served().templates_of(path), annex=annex, final=final)
    written = writers.write(document, file_format, served().templates_of(path))
    response = send_file(io.BytesIO(written), as_attachment=True, download_name=output.name.name)
    response.headers["X-File-Name"] = quote(output.name.name)
    return response


@pages.post("/comparar/<path:name>")
def compare(name: str) -> ResponseReturnValue:
    path, content = _edited(name)
    upload = request.files["archivo"]
    published = comparison.read_published(Path(Path(upload.filename or "texto").name), upload.read())
    document = compose_resolution(*examine_file(path, content).sound(), served().templates_of(path), final=False)
    return {"pagina": report.page(comparison.compare(document, published, known_errata=True), path.name)}


def _page(path: Path, content: bytes, **variables: Any) -> str:
    folder = served()
    facts = {"name": folder.name(path), "revision": folder.revision(path, content), "common": path.name in COMMON_NAMES}
    return render_template("editor.html", **facts, **variables)


def _fields(path: Path) -> Field:
    root = case_fields()
    return replace(root, fields={key: root.fields[key] for key in _COMMON_KEYS}) if path.name in COMMON_NAMES else root


def _values(path: Path, content: bytes) -> tuple[dict[str, Any], dict[str, Any]]:
    """The file's own top-level values, and those that it takes from the common file."""
    source = read_keys(content, path)
    if any(finding.code in _HIDES_PART_OF_FILE for finding in source.findings):
        raise form.ShapeError
    common = None if path.name in COMMON_NAMES else common_file(path.parent)
    defaults = read_keys(served().read(common), common).data if common else {}
    return source.data, {key: value for key, value in defaults.items() if value and source.data.get(key) is None}


def _edited(name: str) -> tuple[Path, bytes]:
    path = served().case_path(name)
    content = served().read_current(path, request.form["revision"])
    if "texto" in request.form:
        edited = editing.like(content, request.form["texto"])
    else:
        try:
            changes = form.case_changes(_fields(path), *_values(path, content), json.loads(request.form["valores"]))
        except ValueError:
            abort(400)
        edited = editing.edit(content, changes, path)
    require_size(edited, MAX_MEGABYTES, path)
    return path, edited


def _examine_common(path: Path, content: bytes) -> Examination:
    """Only its values can be wrong: what it leaves out is for each case to give."""
    try:
        findings = parse_case(path, content).case.notices
    except ResolgenError as error:
        findings = error.findings
    return Examination(path, tuple(each for each in findings if each.code is not Fault.MISSING_KEY or each.key[1:]))


def _for_page(finding: Finding, path: Path) -> dict[str, object]:
    in_own_file = finding.file == path
    where = "" if in_own_file else f"En {finding.file and finding.file.name}, línea {finding.line}: "
    return {
        **finding.as_json(),
        "archivo": None,
        "linea": finding.line if in_own_file else None,
        "mensaje": where + finding.text,
        "detalle": f"{where}{finding.message} {finding.remedy}",
    }
