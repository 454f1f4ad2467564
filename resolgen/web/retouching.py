"""A paragraph of the preview, rewritten, becomes retoques of its case or of its folder."""

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from resolgen.case.loader import read_keys
from resolgen.changes.editing import KEEP, Change, Items, edit
from resolgen.codes import Fault
from resolgen.findings import refusal
from resolgen.folder.proposal import Proposal
from resolgen.retouch.compose import compose_wording
from resolgen.retouch.rewording import retouches_for
from resolgen.retouch.wording import Wording
from resolgen.review import examine_file
from resolgen.web import edits, wording
from resolgen.web.folder import served

pages = Blueprint("retouching", __name__)


@pages.post("/parrafos/<path:name>")
def paragraphs(name: str) -> ResponseReturnValue:
    """Each with the stretches that come from the case or the law."""
    return {
        "parrafos": [
            {
                "numero": number,
                "apartado": wording.section(each.section),
                "texto": each.text,
                "fijos": list(dict.fromkeys(each.text[start:end] for start, end, _ in each.stretches)),
            }
            for number, each in enumerate(_wording(edits.requested(name)).passages)
            if each.kind not in ("cell", "formula")
        ]
    }


@pages.post("/retocar/<path:name>")
def rewrite(name: str) -> ResponseReturnValue:
    """The page saves first."""
    saved, form = edits.requested(name), request.form
    current, number = _wording(saved), form.get("numero", -1, int)
    old, new = form["antes"], form["despues"].replace("\r\n", "\n").strip()
    if not (saved.is_saved and 0 <= number < len(current.passages) and current.passages[number].text == old):
        raise refusal(Fault.CHANGED_MEANWHILE, "El párrafo ha cambiado mientras tanto.", "Elíjalo de nuevo.")
    common, following = form["ambito"] == "carpeta", new.startswith(f"{old}\n\n")
    entries = retouches_for(current, number, new.removeprefix(old * following), following=following, common=common)
    if not entries:
        raise refusal(Fault.RETOUCH, "El párrafo queda igual.", "Cambie algo, o cierre sin guardar.")
    path = served().common_path(saved.path.parent) if common else saved.path
    content = saved.current.common if common else saved.current.own
    earlier = read_keys(content, path).data.get("retoques") or []
    kept: list[tuple[int | None, Change]] = [(index, KEEP) for index in range(len(earlier))]
    change = Items([*kept, *((None, dict[str, Change](each)) for each in entries)])
    Proposal(path, content if path.exists() else None, edit(content, {"retoques": change}, path)).apply()
    return {}


def _wording(of: edits.Edit) -> Wording:
    case, settlement = examine_file(of.path, of.content).sound()
    return compose_wording(case, settlement, served().templates_of(of.path))
