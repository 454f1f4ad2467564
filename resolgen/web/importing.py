"""Files dropped on the page: what they would change is shown first, and written only on a second request."""

import base64
import secrets
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import quote

from flask import Blueprint, current_app, request
from flask.typing import ResponseReturnValue

from resolgen.case.loader import read_keys
from resolgen.changes.merging import block_of
from resolgen.codes import Fault
from resolgen.findings import Finding, ResolgenError, refusal
from resolgen.folder import history
from resolgen.folder.proposal import Proposal
from resolgen.formats.curves.series import CUPS_LENGTH
from resolgen.intake import listing
from resolgen.intake.curves import plot
from resolgen.intake.curves.curve_summary import Summary
from resolgen.intake.dispatch import Import, propose
from resolgen.intake.earlier import earlier_cases
from resolgen.intake.given_files import Input
from resolgen.intake.outcome import Fate, FileOutcome
from resolgen.intake.plan import Plan
from resolgen.intake.workbook.writing import contents_of, workbook_of
from resolgen.phrases import worded
from resolgen.web import wording
from resolgen.web.downloads import attachment
from resolgen.web.served_folder import served

pages = Blueprint("importing", __name__)

_FATES = {Fate.CREATED: "Nuevo", Fate.CHANGED: "Cambia", Fate.REFUSED: "No se importa"}
_NOTICES = 20


@dataclass(frozen=True)
class _Pending:
    token: str
    outcome: Import
    common: Path
    common_before: bytes


@pages.post("/importar")
def show() -> ResponseReturnValue:
    folder, form = served(), request.form
    case = folder.case_path(form["caso"]) if form.get("caso") else None
    place = case.parent if case else folder.inside(form.get("carpeta", ""))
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
    common = folder.common_path(place)
    common_before = folder.read(common)
    earlier = earlier_cases(folder.cases()) if form.get("antecedentes") else []
    outcome = propose(inputs, Plan(place, earlier, case, folder.named_templates), update=True)
    current_app.extensions["import"] = pending = _Pending(secrets.token_hex(8), outcome, common, common_before)
    return {
        "propuesta": pending.token if outcome.to_write else None,
        "resumen": listing.summary(outcome, written=False),
        "hallazgos": _findings(outcome.general),
        "entradas": [_entry(each) for each in outcome.entries],
        "curvas": [_plot(each) for each in outcome.curves],
    }


@pages.post("/importar/aplicar")
def apply() -> ResponseReturnValue:
    pending: _Pending | None = current_app.extensions.get("import")
    if not pending or pending.token != request.form["propuesta"]:
        raise _outdated()
    outcome, known = pending.outcome, set(pending.outcome.findings)
    with history.locked(outcome.plan.folder, on_wait=lambda: None):
        if _would_move_other_amounts(pending) or current_app.extensions.get("import") is not pending:
            raise _outdated()
        del current_app.extensions["import"]
        outcome.apply()
    failures = [wording.located(each, served()) for each in outcome.findings if each not in known]
    return {"resumen": listing.summary(outcome, written=True), "fallos": failures}


def _would_move_other_amounts(pending: _Pending) -> bool:
    """Than those that were shown: the common values have changed, or are to change for cases that have."""
    outcome = pending.outcome
    changes_common = any(each.is_common for each in outcome.to_write)
    return served().read(pending.common) != pending.common_before or (changes_common and outcome.plan.is_outdated())


def _outdated() -> ResolgenError:
    message = "La carpeta ha cambiado desde que se mostraron los cambios, y no se ha escrito nada."
    return refusal(Fault.CHANGED_MEANWHILE, message, "Elija de nuevo los archivos.")


@pages.get("/libro")
def workbook() -> ResponseReturnValue:
    place = served().inside(request.args.get("carpeta", ""))
    contents = contents_of(place)
    response = attachment(workbook_of(contents), f"{place.name}.xlsx")
    notices = [wording.located(each, served()) for each in contents.findings[:_NOTICES]]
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
    is_refused, provider = entry.fate is Fate.REFUSED, _provider_in(entry.proposal)
    return {
        "nombre": "Valores comunes"
        if entry.is_common
        else "Caso sin identificar"
        if path.name[0] == "?"
        else path.stem,
        "proveedor": provider.get("nombre", ""),
        "cups": provider.get("cups", "").replace(" ", "").upper()[:CUPS_LENGTH],
        "suerte": "No se importa, pero cambian sus importes"
        if is_refused and entry.moves_amounts
        else _FATES.get(entry.fate, fate),
        "clase": "error" if is_refused else "ok" if entry.fate is Fate.CREATED else "quiet",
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
    ]
