"""`resolgen compare`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from resolgen.cli import console
from resolgen.cli.parameters import CaseFile, TemplateFolder
from resolgen.cli.usage import WrongCall
from resolgen.files import write_atomically
from resolgen.spanish.text import quoted


def compare(
    case_file: CaseFile,
    published: Annotated[Path, Argument(metavar="TEXTO", help="Un texto, Markdown, HTML, PDF o Word.", readable=False)],
    errata: Annotated[
        Path | None, Option("--errata", metavar="ARCHIVO", help="Lista de erratas de este texto.")
    ] = None,
    known_errata: Annotated[
        bool, Option("--known-errata", help="Deja aparte las erratas conocidas del texto fijo.")
    ] = False,
    html: Annotated[
        Path | None, Option("--html", metavar="ARCHIVO", help="Escribe los dos textos lado a lado.")
    ] = None,
    templates: TemplateFolder = None,
) -> int:
    """Compara la resolución de un caso con una publicada o editada, palabra por palabra."""
    from resolgen import api
    from resolgen.comparison import report

    if html and html.suffix.lower() not in (".html", ".htm"):
        raise WrongCall(f"el archivo de --html, {quoted(html)}, debe terminar en .html.")
    comparison = api.compare(
        api.load(case_file), published, errata=errata, templates=templates, known_errata=known_errata
    )
    colours = {"distinta": "red", "errata": "cyan", "igual": "green"}
    for kind, line in report.lines(comparison):
        console.say(line, colours.get(kind), bold=kind == "titulo")
    console.report(comparison.findings)
    if html:
        write_atomically(html, report.page(comparison, case_file.name).encode(errors="replace"))
        console.say(f"Comparación lado a lado: {html}")
    return int(not comparison.equal)
