"""The folder's logo, kept in its own templates so that the commands print it too."""

from pathlib import Path

from flask import Blueprint, Response, abort, request
from flask.typing import ResponseReturnValue

from resolgen.codes import Fault
from resolgen.document.templates import LOGOS, TemplateFile
from resolgen.files import read_bytes, unwritable, write_atomically
from resolgen.findings import ResolgenError, refusal
from resolgen.folder import history, own_templates
from resolgen.web import guards
from resolgen.web.served_folder import served
from resolgen.writers import logos

pages = Blueprint("logo", __name__)

_NAME = "logo.png"


def current() -> TemplateFile | None:
    """None also if the templates will not do, which each case reports."""
    try:
        logo = served().templates_of(served().root / _NAME).logo
        return logo if logo and logos.picture(logo) else None
    except ResolgenError:
        return None


@pages.get("/logo")
def show() -> ResponseReturnValue:
    return Response(logos.picture(current() or abort(404)).png, mimetype="image/png")


@pages.post("/logo")
def upload() -> ResponseReturnValue:
    picture = logos.picture(TemplateFile(Path(_NAME), request.files["logo"].read()))
    place = _place()
    with history.locked(served().root):
        old = _kept(place)
        write_atomically(place / _NAME, picture.png)
        _remove([each for each in old if not each.samefile(place / _NAME)])
    return {"resumen": "Logotipo guardado. Sale en todos los documentos de la carpeta."}


@pages.post("/logo/quitar")
def remove() -> ResponseReturnValue:
    with history.locked(served().root):
        _remove(_kept(_place()))
    return {"resumen": "Logotipo quitado."}


def _place() -> Path:
    """A second folder of templates would hide the one in use, and change the wording with it."""
    folder = served()
    place = folder.inside(own_templates.FOLDER)
    in_use = folder.named_templates or own_templates.own_templates(folder.root) or place
    if in_use.resolve() != place.resolve():
        message = f"Estos casos usan las plantillas de {in_use}, que esta página no cambia."
        raise refusal(Fault.UNWRITABLE, message, f"Guarde allí el logotipo, como «{_NAME}».")
    return place


def _kept(place: Path) -> list[Path]:
    """The logos that are there, once copied to the history. It is the cases' history, as every file here is read."""
    logos = [path for path in place.glob("*") if path.name.lower() in LOGOS and path.is_file()]
    for path in (each for each in logos if not each.is_symlink()):
        history.keep(served().root / path.name, read_bytes(path, guards.MAX_UPLOAD_MEGABYTES))
    return logos


def _remove(paths: list[Path]) -> None:
    for path in paths:
        try:
            path.unlink()
        except OSError as error:
            raise unwritable(path, error) from None
