"""Renders a season in the background into one ZIP file, with everything confidential in a folder apart."""

import io
import secrets
import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from threading import Thread
from typing import Any

from flask import Blueprint, Flask, abort, current_app, request
from flask.typing import ResponseReturnValue

from resolgen import writers
from resolgen.batch.examining import CaseOutcome
from resolgen.batch.job import Options, Output
from resolgen.batch.run import render_in_memory
from resolgen.batch.summary import summary
from resolgen.codes import Caution, Fault
from resolgen.document import TemplateChoice
from resolgen.findings import ResolgenError, refusal, unexpected
from resolgen.folder import SUMMARY_NAME
from resolgen.folder.discovery import skipped_in
from resolgen.folder.own_templates import skipped_templates
from resolgen.spanish.text import counted
from resolgen.web import wording
from resolgen.web.downloads import attachment, chosen_engine
from resolgen.web.seasons import Place, places_of, shown_among
from resolgen.web.served_folder import Folder, served

pages = Blueprint("season_zip", __name__)

PUBLIC, CONFIDENTIAL = "resoluciones", "CONFIDENCIAL"
_KEPT = 4


class _CancelledError(Exception):
    pass


@dataclass
class _Run:
    folder: Folder
    cases: list[Path]
    options: Options
    place: Path
    """The ZIP's folders mirror those under it."""
    file_name: str
    state: dict[str, Any] = field(default_factory=lambda: {"hechos": 0, "total": 0, "terminado": False})
    archive: bytes = b""
    cancelled: bool = False

    def __post_init__(self) -> None:
        self.thread = Thread(target=self.work)

    def work(self) -> None:
        try:
            found = {path: path.relative_to(self.place) for path in [*self.cases, *skipped_in(self.place)]}
            # Judged with every season's cases, as the list of cases judges them.
            outcomes, files = render_in_memory(found, self.folder.cases(), self.options, self.advance)
            self.archive = _pack(outcomes, files) if files else b""
            findings = [each for outcome in outcomes for each in outcome.examination.findings]
            findings += skipped_templates((case.parent for case in self.cases), self.folder.named_templates)
            failed = sum(outcome.examination.failed for outcome in outcomes)
            made = sum(outcome.is_sound for outcome in outcomes)
            verdict = f"{counted(made, 'caso generado', 'casos generados')}, {failed} sin generar."
        except Exception as error:
            findings = list(error.findings) if isinstance(error, ResolgenError) else [unexpected(error)]
            verdict = "No se ha generado nada."
        missing = (each for each in findings if each.level == "error" or each.code is Caution.SKIPPED_FOLDER)
        errors = wording.missing_prices(findings)
        errors += [
            wording.located(each, self.folder) for each in dict.fromkeys(missing) if not wording.is_missing_price(each)
        ]
        self.state |= {"terminado": True, "resumen": verdict, "fallos": errors, "hay_zip": bool(self.archive)}

    def advance(self, done: int, total: int) -> None:
        if self.cancelled:
            raise _CancelledError
        self.state |= {"hechos": done, "total": total}


@pages.post("/temporada")
def start() -> ResponseReturnValue:
    folder, form = served(), request.form
    runs = _runs(current_app)
    if any(each.thread.is_alive() for each in runs.values()):
        raise refusal(Fault.EXISTS, "Ya se está generando una temporada.", "Espere a que termine.")
    formats = tuple(each for each in writers.FORMATS if each in form.getlist("formato"))
    # A case too broken to tell its season is taken too, so that its error is not passed over.
    every = folder.examine_all()
    place = shown_among(places_of(every), form["carpeta"]) if "carpeta" in form else Place(folder.root, every)
    wanted = form.get("temporada")
    chosen = [each for each in place.examinations if not (wanted and each.season) or str(each.season) == wanted]
    cases = [each.path for each in chosen]
    if not formats or not cases:
        raise refusal(Fault.MISSING_KEY, "No hay nada que generar.", "Elija un formato y una temporada con casos.")
    final = "final" in form
    strict = final and "sin_revisar" not in form
    options = Options(TemplateChoice(folder.named_templates), formats, chosen_engine(), final, strict=strict)
    name = f"{Place(place.path, chosen).file_stem}-{'final' if final else 'borrador'}.zip"
    runs[token := secrets.token_hex(8)] = run = _Run(folder, cases, options, place.path, name)
    for old in list(runs)[:-_KEPT]:
        del runs[old]
    run.state["clave"] = token
    run.thread.start()
    return run.state


@pages.get("/temporada")
def progress() -> ResponseReturnValue:
    return _asked().state


@pages.get("/temporada.zip")
def download() -> ResponseReturnValue:
    run = _asked()
    return attachment(run.archive or abort(404), run.file_name)


def cancel(app: Flask) -> None:
    """Ends a run in progress, with its workers."""
    for run in _runs(app).values():
        run.cancelled = True
        run.thread.join()


def _runs(app: Flask) -> dict[str, _Run]:
    runs: dict[str, _Run] = app.extensions.setdefault("runs", {})
    return runs


def _asked() -> _Run:
    """Each tab names its own by `clave`. Without one, the latest."""
    runs = _runs(current_app)
    return runs.get(request.args.get("clave") or next(reversed(runs), "")) or abort(404)


def _pack(outcomes: list[CaseOutcome], files: dict[Output, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for output in (each for outcome in outcomes for each in outcome.written):
            archive.writestr(
                f"{CONFIDENTIAL if output.kind.confidential else PUBLIC}/{output.name.as_posix()}", files[output]
            )
        # Its findings quote calculation data.
        archive.writestr(f"{CONFIDENTIAL}/{SUMMARY_NAME}", summary(outcomes))
    return content.getvalue()
