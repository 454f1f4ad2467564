"""A paragraph of the preview, rewritten, becomes retoques of its case or of its folder."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from http import HTTPStatus
from pathlib import Path

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from resolgen.case import parse_case
from resolgen.case.loader import read_keys
from resolgen.changes.building import Builder
from resolgen.changes.editing import edit
from resolgen.codes import Caution, Fault
from resolgen.document import nodes
from resolgen.findings import ResolgenError, refusal
from resolgen.folder.housekeeping import records_of
from resolgen.folder.proposal import Proposal
from resolgen.retouch.applying import Wording
from resolgen.retouch.compose import compose_wording
from resolgen.retouch.rewording import retouches_for
from resolgen.review import examine, examine_file
from resolgen.web import requested_edit, wording
from resolgen.web.served_folder import served
from resolgen.writers.fonts import require_printable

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
            for number, each in enumerate(_wording(requested_edit.requested(name)).passages)
            if each.kind not in ("cell", "formula")
        ]
    }


@pages.post("/retocar/<path:name>")
def rewrite(name: str) -> ResponseReturnValue:
    """The page saves first. A common retoque that does not fit every case must be sent again, as `confirmado`."""
    saved, form = requested_edit.requested(name), request.form
    current, number = _wording(saved), form.get("numero", -1, int)
    old, new = form["antes"], form["despues"].replace("\r\n", "\n").strip()
    if not (saved.is_saved and 0 <= number < len(current.passages) and current.passages[number].text == old):
        raise refusal(Fault.CHANGED_MEANWHILE, "El párrafo ha cambiado mientras tanto.", "Elíjalo de nuevo.")
    common, following = form["ambito"] == "carpeta", new.startswith(f"{old}\n\n")
    typed = new.removeprefix(old) if following else new
    entries = retouches_for(current, number, typed, following=following, common=common)
    if not entries:
        raise refusal(Fault.RETOUCH, "El párrafo queda igual.", "Cambie algo, o cierre sin guardar.")
    _require_printable(current, entries[0].get("debe_decir") or entries[0].get("añadir", ""))
    path = served().common_path(saved.path.parent) if common else saved.path
    served().require_unlocked(path)
    before = saved.current.common if common else saved.current.own
    earlier = read_keys(before, path).data.get("retoques") or []
    listed = [*earlier, *entries] if isinstance(earlier, list) else [earlier, *entries]
    after = edit(before, {"retoques": Builder().change("retoques", earlier, listed)}, path)
    if common and "confirmado" not in form and (misfits := list(_misfits(path, before, after))):
        return {"errores": misfits, "choque": True}, HTTPStatus.CONFLICT
    Proposal(path, before if path.exists() else None, after).apply()
    return {}


def _require_printable(current: Wording, text: str) -> None:
    """Now, while the lawyer still has the text at hand, and not when the PDF is made."""
    try:
        require_printable(replace(current.untouched, blocks=(nodes.Paragraph((nodes.Run(text),)),)))
    except ResolgenError as error:
        raise ResolgenError(replace(error.findings[0], remedy="Sustitúyalo por otro.")) from None


def _misfits(common: Path, before: bytes, after: bytes) -> Iterator[str]:
    """The folder's cases that the new common values would skip a retoque in, or leave without their document."""
    for path in (each for each in served().cases() if each.parent == common.parent and not records_of(each)):
        # A case that gives no document as it stands has nothing to lose.
        with suppress(ResolgenError):
            was, now = (_levels_of_unapplied(path, common, each) for each in (before, after))
            if now.count("error") > was.count("error"):
                yield f"El caso «{path.stem}» quedaría con un error: el retoque choca con su texto o con otro retoque."
            elif len(now) > len(was):
                yield f"En el caso «{path.stem}» no se aplicaría, porque su texto es distinto."


def _levels_of_unapplied(path: Path, common: Path, values: bytes) -> list[str]:
    case, settlement = examine(parse_case(path, served().read(path), common, values)).sound()
    findings = compose_wording(case, settlement, served().templates_of(path)).findings
    return [each.level for each in findings if each.code is not Caution.RETOUCHED]


def _wording(of: requested_edit.Edit) -> Wording:
    case, settlement = examine_file(of.path, of.content).sound()
    return compose_wording(case, settlement, served().templates_of(of.path))
