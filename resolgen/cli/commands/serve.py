"""`resolgen serve`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from resolgen.cli import console
from resolgen.cli.parameters import TemplateFolder


def serve(
    folder: Annotated[Path, Argument(metavar="[CARPETA]", help="La de los casos; la actual si falta.")] = Path(),
    port: Annotated[int, Option("--port", metavar="N", min=0, max=65535, help="Puerto; 8000 si falta.")] = 8000,
    templates: TemplateFolder = None,
) -> None:
    """Abre una página web, solo en este equipo, para redactar los casos sin tocar YAML."""
    from resolgen.web.server import serve_folder

    serve_folder(folder, port, templates, console.say)
