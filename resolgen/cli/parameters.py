"""The arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

Paths = Annotated[list[Path], Argument(metavar="RUTA...", help="Casos, o carpetas con casos.", readable=False)]
CaseFile = Annotated[Path, Argument(metavar="CASO", help="El archivo del caso.", readable=False)]
AsJson = Annotated[bool, Option("--json", help="Da el resultado en JSON, para otros programas.")]
TemplateFolder = Annotated[
    Path | None, Option("--templates", metavar="CARPETA", help="Plantillas, estilo o logo propios.")
]
