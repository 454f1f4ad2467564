"""Nothing is lost: a case's history, and copying, renaming, deleting and restoring it."""

import json
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from pathlib import Path

from flask import Blueprint, abort, render_template, request, url_for
from flask.typing import ResponseReturnValue

from resolgen.case.loader import read_keys
from resolgen.changes.building import at
from resolgen.changes.differences import between
from resolgen.changes.editing import REMOVE, edit
from resolgen.changes.merging import block_of, entries_of
from resolgen.codes import Fault
from resolgen.findings import refusal
from resolgen.folder import COMMON_NAMES, history, housekeeping
from resolgen.folder.discovery import is_case_name
from resolgen.folder.proposal import Proposal
from resolgen.web import wording
from resolgen.web.served_folder import served

pages = Blueprint("versions", __name__)

_AT_FIRST = 20


@dataclass(frozen=True)
class _Version:
    name: str
    until: datetime
    next_change: list[tuple[str, str, str]]
    if_restored: list[tuple[str, str, str]]
    amount: Decimal | None


@pages.get("/historial/<path:name>")
def index(name: str) -> ResponseReturnValue:
    folder = served()
    path = folder.case_path(name)
    kept = folder.versions(path)[::-1]
    listed = kept if "todo" in request.args else kept[:_AT_FIRST]
    current = later = folder.read(path)
    versions = []
    for each in listed:
        content = folder.read(each)
        changes = (wording.changes(between(*pair, path)) for pair in ((content, later), (current, content)))
        versions.append(
            _Version(each.name, history.replaced_at(each), next(changes), next(changes), _amount(path, content))
        )
        later = content
    return render_template(
        "history.html",
        name=folder.name(path),
        back=folder.address_of(path.parent),
        title="Valores comunes" if path.name in COMMON_NAMES else path.stem,
        versions=versions,
        is_approved=bool(housekeeping.records_of(path)),
        older=len(kept) - len(listed),
        amount=_amount(path, current),
    )


@pages.post("/restaurar/<path:name>")
def restore(name: str) -> ResponseReturnValue:
    """Without `version`, brings back a deleted case."""
    path = served().inside(name)
    kept = served().versions(path) if is_case_name(path.name) or path.name in COMMON_NAMES else []
    if "version" in request.form:
        kept = [each for each in kept if each.name == request.form["version"]]
    elif path.exists():
        raise refusal(Fault.EXISTS, "Ya hay otro caso con ese nombre.", "Recargue la página.")
    served().require_unlocked(path)
    housekeeping.restoring(path, kept[-1] if kept else abort(404)).apply()
    if "version" in request.form:
        return {"direccion": _address(path), "resumen": "Versión restaurada. La que había queda en el historial."}
    return {"resumen": f"Se ha recuperado {path.stem}."}


@pages.post("/copiar/<path:name>")
def copy(name: str) -> ResponseReturnValue:
    path = _case(name)
    housekeeping.copy(path, target := served().new_case_path(request.form["nombre"], path.parent))
    return {"direccion": _address(target), "resumen": f"Esta es la copia de {path.stem}. Cambie su expediente."}


@pages.post("/renombrar/<path:name>")
def rename(name: str) -> ResponseReturnValue:
    path = _case(name)
    housekeeping.rename(path, target := served().new_case_path(request.form["nombre"], path.parent))
    served().moved[path] = target
    return {"direccion": _address(target), "resumen": "Nombre cambiado."}


@pages.post("/eliminar/<path:name>")
def delete(name: str) -> ResponseReturnValue:
    housekeeping.delete(path := _case(name))
    served().moved.pop(path, None)
    notice = f"Se ha eliminado {path.stem}. Puede recuperarlo en «Casos eliminados»."
    return {"direccion": served().address_of(path.parent), "resumen": notice}


@pages.post("/quitar/<any(retoques, revisiones, textos_aceptados, origen):key>/<path:name>")
def remove(key: str, name: str) -> ResponseReturnValue:
    """Takes out one of the entries that the form does not edit."""
    path = served().case_path(name)
    served().require_unlocked(path)
    content = served().read(path)
    own = read_keys(content, path).data
    if key == "origen":
        entries = [block_of(row.get("calculo")).get(key) for row in entries_of(own.get("liquidaciones"))]
    else:
        entries = own.get(key) or []
    try:
        unwanted = list(entries).index(json.loads(request.form["valor"]))
    except ValueError:
        raise refusal(Fault.CHANGED_MEANWHILE, "Eso ya no está en el caso.", "Recargue la página.") from None
    place = ("liquidaciones", unwanted, "calculo", key) if key == "origen" else (key, unwanted)
    Proposal(path, content, edit(content, at(own, place, REMOVE), path)).apply()
    return {}


def _case(name: str) -> Path:
    path = served().case_path(name)
    return abort(404) if path.name in COMMON_NAMES else path


def _address(path: Path) -> str:
    return url_for("editor.as_form", name=served().name(path))


def _amount(path: Path, content: bytes) -> Decimal | None:
    examination = None if path.name in COMMON_NAMES else served().examine(path, content)
    return (
        examination.settlement.definitiva if examination and examination.settlement and not examination.failed else None
    )
