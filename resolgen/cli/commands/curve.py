"""`resolgen curve`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from resolgen.cli import console
from resolgen.cli.parameters import AsJson
from resolgen.cli.progress import showing_progress
from resolgen.cli.usage import WrongCall
from resolgen.findings import has_errors
from resolgen.spanish.text import fold, listing


def curve(
    files: Annotated[
        list[Path], Argument(metavar="ARCHIVO...", help="Curvas de carga; también carpetas y ZIP.", readable=False)
    ],
    system: Annotated[
        str, Option("--system", metavar="SISTEMA", help="peninsula, baleares, canarias, ceuta o melilla.")
    ],
    as_json: AsJson = False,
    html: Annotated[
        Path | None, Option("--html", metavar="ARCHIVO", help="Escribe una página con la energía de cada día.")
    ] = None,
) -> int:
    """Muestra lo que contienen unas curvas de carga, por trimestre y periodo, y sus huecos.

    No necesita ningún caso, ni cambia ninguno.
    """
    from resolgen.files import write_atomically
    from resolgen.intake.curves import survey
    from resolgen.intake.inputs import inputs_in
    from resolgen.law.calendars import SYSTEMS

    system = fold(system)
    if system not in SYSTEMS:
        raise WrongCall(f"--system admite {listing(SYSTEMS, 'o')}.")
    if html and html.suffix.lower() not in (".html", ".htm"):
        raise WrongCall("el archivo de --html debe terminar en .html.")
    with showing_progress("Leyendo curvas", counted=False) as progress:
        summaries, findings = survey.survey(inputs_in(files), system, progress)
    if as_json:
        console.say_json(list(map(survey.as_json, summaries)))
    elif summaries:
        console.say("\n\n".join("\n".join(survey.as_text(each)) for each in summaries))
    console.report(findings)
    if html and summaries:
        write_atomically(html, survey.as_html(summaries, system, findings))
        console.note(f"Gráfico: {html}")
    return int(has_errors(findings))
