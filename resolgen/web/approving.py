"""Marking cases as approved, and what can be done to one afterwards."""

from pathlib import Path

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from resolgen.batch import approving
from resolgen.batch.job import Options
from resolgen.codes import Fault
from resolgen.document import TemplateChoice
from resolgen.findings import refusal
from resolgen.folder.approved_records import Record
from resolgen.review.acceptance import Signature
from resolgen.spanish.text import counted
from resolgen.web import wording
from resolgen.web.downloads import chosen_engine
from resolgen.web.served_folder import served

pages = Blueprint("approving", __name__)


@pages.post("/aprobar")
def approve() -> ResponseReturnValue:
    """Each `caso` is a digest and a name. Nothing is approved unless all are still as they were shown."""
    folder, asked = served(), (each.partition(" ") for each in request.form.getlist("caso"))
    shown = {folder.case_path(name): digest for digest, _, name in asked}
    if not shown:
        raise refusal(Fault.MISSING_KEY, "No hay ningún caso marcado.", "Marque alguno.")
    with approving.locked(shown):
        chosen = [each for each in folder.examine_all(verify=True) if each.path in shown]
        if not all(each.can_be_approved and each.sound()[0].origin.digest == shown[each.path] for each in chosen):
            message = "Algún caso ha cambiado desde que se mostró la lista, y no se ha aprobado ninguno."
            raise refusal(Fault.CHANGED_MEANWHILE, message, "Recargue la página.")
        options = Options(TemplateChoice(folder.named_templates), engine=chosen_engine())
        results = [result for _, result in approving.approve(chosen, options, _signature())]
    failures = [wording.located(one, folder) for each in results if not isinstance(each, Record) for one in each]
    made = counted(sum(isinstance(each, Record) for each in results), "caso aprobado", "casos aprobados")
    summary = f"{made}. Sus documentos ya no cambian."
    return ({"errores": [summary, *failures]}, 422) if failures else {"resumen": summary}


@pages.post("/firmada/<path:name>")
def add_signed(name: str) -> ResponseReturnValue:
    path, upload = served().case_path(name), request.files["archivo"]
    with approving.locked([path]):
        approving.add_signed(served().examine(path), (Path(Path(upload.filename or "firmada.pdf").name), upload.read()))
    return {"resumen": "El PDF firmado tiene el texto aprobado, y queda en su registro."}


@pages.post("/retirar/<path:name>")
def undo(name: str) -> ResponseReturnValue:
    path = served().case_path(name)
    if not request.form.get("motivo", "").strip():
        raise refusal(Fault.MISSING_KEY, "Falta el motivo.", "Escríbalo.")
    with approving.locked([path]):
        approving.undo(path, _signature())
    return {"resumen": "Aprobación retirada. Su registro queda en el historial del caso."}


def _signature() -> Signature:
    return Signature(request.form.get("por", ""), request.form.get("motivo", ""))
