"""`resolgen new`."""

import os
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from resolgen.cli import console
from resolgen.cli.parameters import TemplateFolder
from resolgen.cli.usage import WrongCall
from resolgen.files import write_new
from resolgen.spanish.text import MisreadError


def new(
    file: Annotated[Path, Argument(metavar="ARCHIVO", help="El caso que se crea, como nuevo.yaml.")],
    previous: Annotated[
        Path | None,
        Option("--from", metavar="CASO", help="Toma el proveedor y los antecedentes de ese caso o resolución."),
    ] = None,
    season: Annotated[str | None, Option("--season", metavar="TEMPORADA", help="La del caso nuevo.")] = None,
    templates: TemplateFolder = None,
) -> None:
    """Crea un caso comentado, en blanco o a partir del de otra temporada."""
    from resolgen.folder.discovery import with_case_suffix
    from resolgen.folder.starter import starter
    from resolgen.intake.resolution import earlier_reading
    from resolgen.law import read_season

    if previous and not season:
        raise WrongCall("con --from hace falta --season, la temporada del caso nuevo.")
    try:
        new_season = read_season(season) if season else None
    except MisreadError as error:
        raise WrongCall(f"{error.problem} {error.remedy}") from None
    earlier, findings = earlier_reading(previous, templates, file) if previous else (None, [])
    content = starter(earlier, new_season)
    console.report(findings)
    file = file if os.path.lexists(file) else Path(with_case_suffix(str(file)))
    write_new(file, content)
    console.say(f"Creado {file}. Rellénelo con un editor de texto y revíselo con «resolgen check».")
