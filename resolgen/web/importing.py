"""Files dropped on the page: what they would change is shown first, and written only on a second request."""

import base64
import secrets
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any, NoReturn
from urllib.parse import quote

from flask import Blueprint, current_app, request
from flask.typing import ResponseReturnValue

from resolgen.case.loader import read_keys
from resolgen.changes.merging import block_of
from resolgen.codes import Fault
from resolgen.findings import Finding, ResolgenError, refusal
from resolgen.folder import history
from resolgen.folder.proposal import Proposal
from resolgen.folder.seasons import season_named_by
from resolgen.folder.succession import earlier_cases
from resolgen.formats.curves.series import CUPS_LENGTH
from resolgen.intake import listing
from resolgen.intake.curves import plot
from resolgen.intake.curves.curve_summary import Summary
from resolgen.intake.dispatch import Import, concluded, propose
from resolgen.intake.given_files import Input
from resolgen.intake.outcome import TO_WRITE, Fate, FileOutcome
from resolgen.intake.plan import Plan
from resolgen.intake.workbook.writing import contents_of, workbook_of
from resolgen.phrases import worded
from resolgen.web import seasons, wording
from resolgen.web.downloads import attachment
from resolgen.web.served_folder import served

pages = Blueprint("importing", __name__)

_FATES = {
    Fate.CREATED: "Nuevo",
    Fate.CHANGED: "Cambia",
    Fate.REFUSED: "No se importa",
    Fate.LEFT_OUT: "Se deja fuera",
    Fate.APPROVED: "Aprobado: no se toca",
}
_NOTICES = 20
_TABS = 8


@pages.post("/importar")
def show() -> ResponseReturnValue:
    """With `vista`, the folder on screen, each file finds its own folder. Without it, new cases go to `carpeta`."""
    folder, form = served(), request.form
    case = folder.case_path(form["caso"]) if form.get("caso") else None
    place = case.parent if case else folder.place(form.get("vista") or form.get("carpeta", ""))
    inputs = [
        Input(
            Path(PurePosixPath((each.filename or "archivo").replace("\\", "/")).name),
            each.read(),
            named=name == "archivo",
        )
        for name in ("archivo", "de_carpeta")
        for each in request.files.getlist(name)
    ]
    if not inputs:
        raise refusal(Fault.MISSING_KEY, "No hay ningún archivo.", "Elija alguno.")
    earlier = earlier_cases(folder.cases()) if form.get("antecedentes") else []
    plan = Plan(place, earlier, case, folder.named_templates, list_cases=folder.cases, root=folder.root)
    if "vista" not in form:
        plan = replace(plan, root=None, list_cases=lambda: [each for each in folder.cases() if _is_near(each, place)])
    return _shown(propose(inputs, plan, update=True))


def _is_near(case: Path, place: Path) -> bool:
    return case.parent == place or (case.parent.parent == place and bool(season_named_by(case.parent)))


@pages.post("/importar/omitir")
def leave_out() -> ResponseReturnValue:
    outcome = _pending().get(request.form["propuesta"]) or _refuse_outdated()
    return _shown(concluded(outcome.plan, outcome.curves, set(map(served().inside, request.form.getlist("fuera")))))


def _pending() -> dict[str, Import]:
    """Each tab has its own."""
    pending: dict[str, Import] = current_app.extensions.setdefault("imports", {})
    return pending


def _shown(outcome: Import) -> dict[str, Any]:
    pending, token = _pending(), secrets.token_hex(8)
    pending.pop(request.form.get("propuesta", ""), None)
    pending[token] = outcome
    for old in list(pending)[:-_TABS]:
        pending.pop(old, None)
    prices = wording.missing_prices(outcome.findings)
    unpriced = [{"nivel": "error", "codigo": Fault.MISSING_KEY.value, "mensaje": each} for each in prices]
    return {
        "propuesta": token if outcome.has_work else None,
        "clave": token,
        "resumen": listing.summary(outcome, written=False),
        "hallazgos": unpriced + _findings(outcome.general),
        "entradas": [_entry(each) for each in outcome.entries],
        "curvas": [_plot(each) for each in outcome.curves],
    }


@pages.post("/importar/aplicar")
def apply() -> ResponseReturnValue:
    folder, token = served(), request.form["propuesta"]
    outcome = _pending().get(token) or _refuse_outdated()
    known = set(outcome.findings)
    with history.locked(outcome.plan.folder, on_wait=lambda: None):
        # Other amounts would move than those shown, if the common values have changed or are to change.
        changes_common = any(each.is_common for each in outcome.to_write)
        if outcome.plan.is_outdated(only_common=not changes_common) or not _pending().pop(token, None):
            _refuse_outdated()
        outcome.apply()
    folder.moved |= {each.proposal.path: each.new_path for each in outcome.to_write if each.new_path}
    places = [each.proposal.path.parent for each in outcome.to_write]
    shown = places[-1] if places and outcome.plan.folder not in places else outcome.plan.folder
    return {
        "resumen": listing.summary(outcome, written=True),
        "fallos": [wording.located(each, folder) for each in outcome.findings if each not in known],
        "direccion": folder.address_of(shown),
    }


def _refuse_outdated() -> NoReturn:
    message = "La carpeta ha cambiado desde que se mostraron los cambios, y no se ha escrito nada."
    raise refusal(Fault.CHANGED_MEANWHILE, message, "Elija de nuevo los archivos.")


@pages.get("/libro")
def workbook() -> ResponseReturnValue:
    place = seasons.shown_among(seasons.places_of(served().examine_all()), request.args.get("carpeta", ""))
    contents = contents_of(place.path)
    response = attachment(workbook_of(contents), f"{place.file_stem}.xlsx")
    # Each subfolder has its own page, and its own workbook there.
    unread = [each for each in contents.findings if not (each.file and each.file.is_dir())]
    notices = [wording.located(each, served()) for each in unread[:_NOTICES]]
    response.headers["X-Notice"] = quote(" ".join(notices))
    return response


def _plot(summary: Summary) -> dict[str, Any]:
    """As a picture, so that no markup of it enters the page."""
    span = summary.span
    return {
        "titulo": f"{summary.cups or 'Curva'}, del {span.start:%d/%m/%Y} al {span.end:%d/%m/%Y}",
        "cups": summary.cups[:CUPS_LENGTH],
        "huecos": bool(summary.gaps),
        "imagen": f"data:image/svg+xml;base64,{base64.b64encode(plot.svg(summary).encode()).decode()}",
    }


def _entry(entry: FileOutcome) -> dict[str, Any]:
    path = entry.proposal.path
    fate = "Cambian sus importes" if entry.moves_amounts else "Sin cambios"
    is_refused, provider = entry.fate in (Fate.REFUSED, Fate.LEFT_OUT, Fate.APPROVED), _provider_in(entry.proposal)
    may_be_left_out = not entry.is_common and entry.fate in (*TO_WRITE, Fate.LEFT_OUT)
    return {
        "nombre": "Valores comunes"
        if entry.is_common
        else "Caso sin identificar"
        if path.name[0] == "?"
        else path.stem,
        "archivo": served().name(path) if may_be_left_out else None,
        "fuera": entry.fate is Fate.LEFT_OUT,
        "carpeta": "" if path.parent == served().root or path.name[0] == "?" else served().name(path.parent),
        "proveedor": provider.get("nombre", ""),
        "cups": provider.get("cups", "").replace(" ", "").upper()[:CUPS_LENGTH],
        "suerte": f"{_FATES[entry.fate]}, pero cambian sus importes"
        if is_refused and entry.moves_amounts
        else _FATES.get(entry.fate, fate),
        "clase": "error" if entry.fate is Fate.REFUSED else "ok" if entry.fate is Fate.CREATED else "quiet",
        "abierta": entry.fate is Fate.CHANGED,
        "importes": [each.replace("->", "→") for each in listing.amounts(entry)],
        "notas": [] if is_refused else [worded(each, wording.PAGE) for each in entry.notes],
        "cambios": [] if is_refused else wording.changes(entry.proposal.differences),
        "hallazgos": _findings(entry.findings, path),
    }


def _provider_in(proposal: Proposal) -> dict[str, str]:
    with suppress(ResolgenError):
        provider = block_of(read_keys(proposal.after, proposal.path).data.get("proveedor"))
        return {key: value for key, value in provider.items() if isinstance(value, str)}
    return {}


def _findings(findings: list[Finding], own: Path | None = None) -> list[dict[str, str]]:
    return [
        {
            "nivel": each.level,
            "codigo": each.code.value,
            "mensaje": (wording.said if each.file == own else wording.located)(each, served()),
        }
        for each in dict.fromkeys(findings)
        if not wording.is_missing_price(each)
    ]
