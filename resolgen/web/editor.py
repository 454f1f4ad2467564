"""One case: its form or its text, the live preview, and saving."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from resolgen import writers
from resolgen.case.loader import parse_case
from resolgen.codes import Fault
from resolgen.document import Document, Templates
from resolgen.document.blanks import with_blanks
from resolgen.document.kinds import CALCULATION, untouched
from resolgen.findings import ResolgenError
from resolgen.folder import COMMON_NAMES, housekeeping
from resolgen.folder.proposal import Proposal
from resolgen.formats.text import decode
from resolgen.full_review import completed, with_accepted_wording, with_correction
from resolgen.printing import approved_kinds, kinds_to_make, one_file
from resolgen.retouch.compose import compose_resolution, compose_wording
from resolgen.retouch.passages import passages_of, rebuilt
from resolgen.review import Examination, examine_file
from resolgen.review.approval import Approval
from resolgen.web import common_values, downloads, form, requested_edit, reviewing
from resolgen.web.served_folder import Snapshot, served

pages = Blueprint("editor", __name__)


@pages.get("/caso/<path:name>")
def as_form(name: str) -> ResponseReturnValue:
    path = served().case_path(name)
    snapshot, root = served().snapshot(path), requested_edit.fields_of(path)
    try:
        own, inherited = requested_edit.values_of(path, snapshot)
        values = form.shown(root, own | inherited)
    except (ResolgenError, form.ShapeError):
        return as_text(name, forced=True)
    drawing = {"entry_field": form.entry_field, "blank": form.shown, "is_mapping": form.is_mapping}
    return _page(path, snapshot, root=root, values=values, inherited=inherited, **drawing)


@pages.get("/texto/<path:name>")
def as_text(name: str, forced: bool = False) -> ResponseReturnValue:
    path = served().case_path(name)
    snapshot = served().snapshot(path)
    try:
        text = decode(snapshot.own, path)
    except ResolgenError:
        text = snapshot.own.decode(errors="replace").replace("\0", "")
    return _page(path, snapshot, text=text, forced=forced)


@pages.post("/vista/<path:name>")
def preview(name: str) -> ResponseReturnValue:
    edit, final = requested_edit.requested(name), "final" in request.form
    documents: dict[str, Any] = {}
    if edit.path.name in COMMON_NAMES:
        examination = _examine_common(edit.path, edit.content)
        documents = {"propios": common_values.overridden(edit.path, edit.content)}
    else:
        examination = examine_file(edit.path, edit.content, final=final)
        try:
            examination, documents = _previewed(edit, examination, final)
        except ResolgenError as error:
            examination = examination.adding(error.findings)
    answer = {**reviewing.for_page(examination, edit.content), **documents}
    answer["con_rectificacion"] = bool(downloads.last_correction(examination))
    if edit.opened != edit.current and not edit.clashes:
        answer["recargar"] = edit.outdates_page
        if not answer["recargar"] and edit.typed == edit.opened.own:
            # Only what the form does not hold has changed, so later edits need no merging.
            answer["revision"] = served().remember(edit.current)
    return answer


@pages.post("/guardar/<path:name>")
def save(name: str) -> ResponseReturnValue:
    edit = requested_edit.requested(name)
    if "forzar" not in request.form:
        edit.require_no_clash()
    if not edit.is_saved:
        served().require_unlocked(edit.path)
        Proposal(edit.path, edit.current.own if edit.path.exists() else None, edit.content).apply()
    return {"revision": served().remember(replace(edit.opened, own=edit.typed)), "recargar": edit.outdates_page}


def _previewed(edit: requested_edit.Edit, examination: Examination, final: bool) -> tuple[Examination, dict[str, Any]]:
    """The examination, now with its retoques, and the one document that is on screen."""
    templates, shows_calculation = served().templates_of(edit.path), request.form.get("vista") == "calculo"

    def html(document: Document) -> str:
        return writers.write(document, "html", templates).decode()

    approval, view = examination.approval, request.form.get("vista")
    if approval and (approval.stands or view == "rectificacion"):
        return _approved_or_correction(examination, approval, templates, final)
    if examination.failed:
        sketch = None
        with suppress(ResolgenError, form.ShapeError):
            own, inherited = requested_edit.values_of(edit.path, replace(edit.current, own=edit.content))
            sketch = None if shows_calculation else with_blanks(edit.path, own | inherited, templates)
        return examination, {"documento": html(sketch), "con_huecos": True} if sketch else {}
    examination = with_accepted_wording(examination, templates)
    case, settlement = examination.sound()
    wording = compose_wording(case, settlement, templates, final=final) if case.retoques else None
    if shows_calculation:
        document = untouched(CALCULATION, case, settlement, templates)
    elif wording:
        document = wording.preview
    else:
        # Numbering the paragraphs does not need the second rendering that finds their facts.
        document = compose_resolution(case, settlement, templates, final=final)
        document = rebuilt(document, passages_of(document), numbered=True)
    examination = with_correction(examination.adding(wording.findings) if wording else examination, templates)
    facts = {"completo": bool(approval) or not examination.failed, "con_anexo": case.has_calculation}
    return examination, {"documento": html(document), **facts}


def _approved_or_correction(
    examination: Examination, approval: Approval, templates: Templates, final: bool
) -> tuple[Examination, dict[str, Any]]:
    examination = completed([examination], served().named_templates, final=final, verify=False)[0]
    kind, annex = downloads.kind_asked(examination), downloads.kind_asked(examination, annex=True)
    if kind.number == len(approval.records) and examination.failed:
        return examination, {}
    kinds = (*approved_kinds(approval), *kinds_to_make(examination))
    has_annex = any((each.name, each.number) == (annex.name, annex.number) for each in kinds)
    shown = annex if request.form.get("vista") == "calculo" else kind
    facts = {"completo": True, "con_anexo": has_annex}
    if shown is annex and not has_annex:
        return examination, facts
    html = one_file(examination, shown, "html", lambda: templates, engine=None, final=final)
    return examination, {"documento": html.decode(), **facts}


def _page(path: Path, snapshot: Snapshot, **variables: Any) -> str:
    folder = served()
    examination = None if path.name in COMMON_NAMES else examine_file(path)
    return render_template(
        "editor.html",
        name=folder.name(path),
        stem=path.stem,
        approval=examination and examination.approval,
        has_records=bool(housekeeping.records_of(path)),
        back=folder.address_of(path.parent),
        revision=folder.remember(snapshot),
        common=path.name in COMMON_NAMES,
        common_name=folder.name(folder.common_path(path.parent)),
        **variables,
    )


def _examine_common(path: Path, content: bytes) -> Examination:
    """Only its values can be wrong: what it leaves out is for each case to give."""
    try:
        reading = parse_case(path, content)
    except ResolgenError as error:
        return Examination(path, error.findings)
    findings = (each for each in reading.case.notices if each.code is not Fault.MISSING_KEY or each.key[1:])
    return Examination(path, tuple(findings), reading=reading)
