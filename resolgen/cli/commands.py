"""The commands and their options. Their docstrings are the help that staff read."""

import os
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from resolgen.cli import console
from resolgen.cli.usage import Command, Group, WrongCall
from resolgen.codes import Fault
from resolgen.files import write_atomically, write_new
from resolgen.findings import refusal
from resolgen.spanish.text import MisreadError, counted, listing, quoted
from resolgen.version import __version__
from resolgen.writers import ENGINES, FORMATS

app = typer.Typer(cls=Group, add_completion=False, no_args_is_help=True, rich_markup_mode=None)

Paths = Annotated[list[Path], Argument(metavar="RUTA...", help="Casos, o carpetas con casos.", readable=False)]
CaseFile = Annotated[Path, Argument(metavar="CASO", help="El archivo del caso.", readable=False)]
AsJson = Annotated[bool, Option("--json", help="Da el resultado en JSON, para otros programas.")]
TemplateFolder = Annotated[
    Path | None, Option("--templates", metavar="CARPETA", help="Plantillas, estilo o logo propios.")
]


def _show_version(asked: bool) -> None:
    if asked:
        console.say(f"resolgen {__version__}")
        raise typer.Exit


@app.callback()
def resolgen(
    version: Annotated[
        bool, Option("--version", callback=_show_version, is_eager=True, help="Muestra la versión.")
    ] = False,
) -> None:
    """Redacta las resoluciones de liquidación del servicio de interrumpibilidad a partir de sus casos."""


@app.command(cls=Command)
def render(
    paths: Paths,
    out: Annotated[Path, Option("-o", "--out", metavar="CARPETA", help="Dónde escribir; «salida» si falta.")] = Path(
        "salida"
    ),
    formats: Annotated[
        list[str] | None, Option("--format", metavar="FORMATOS", help="pdf (si falta), docx, html o txt, con comas.")
    ] = None,
    engine: Annotated[
        str | None, Option("--engine", metavar="MOTOR", help="weasyprint (si falta) o typst, que es más rápido.")
    ] = None,
    final: Annotated[bool, Option("--final", help="Quita la marca BORRADOR; exige fecha y Sala.")] = False,
    templates: TemplateFolder = None,
    jobs: Annotated[
        int | None, Option("--jobs", metavar="N", min=1, help="Procesos a la vez, de 1 en adelante.")
    ] = None,
    force: Annotated[bool, Option("--force", help="Lo genera todo de nuevo, y sobrescribe los Word editados.")] = False,
) -> int:
    """Genera la resolución de cada caso, y su anexo confidencial si tiene cálculo.

    Solo rehace lo que ha cambiado. De una carpeta escribe además resumen.xlsx.
    """
    from resolgen.cli.rendering import render_and_report
    from resolgen.document import Templates
    from resolgen.season.job import Options

    named = ",".join(formats or ["pdf"]).replace(" ", ",").strip(",").split(",")
    chosen = tuple(dict.fromkeys(_one_of(name, FORMATS, "el formato") for name in named if name or len(named) == 1))
    engine = None if engine is None else _one_of(engine, ENGINES, "el motor")
    return render_and_report(paths, out, Options(Templates.load(templates), chosen, engine, final, force, jobs))


def _one_of(name: str, choices: tuple[str, ...], what: str) -> str:
    if name.lower() not in choices:
        raise WrongCall(f"no existe {what} {quoted(name)}. Use {listing(choices, 'o')}.")
    return name.lower()


@app.command(cls=Command)
def calc(case_file: CaseFile, as_json: AsJson = False) -> None:
    """Muestra el cálculo de un caso paso a paso, con sus datos, su resultado y su artículo."""
    from resolgen.document import Templates, compose_calculation
    from resolgen.review import examine_file
    from resolgen.settlement.export import as_json as exported
    from resolgen.writers.txt import TextWriter

    examination = examine_file(case_file)
    case, settlement = examination.sound()
    if as_json:
        console.say_json(exported(settlement))
    else:
        console.say(TextWriter(compose_calculation(case, settlement, Templates.load()), formula="{}").text())
    console.report(examination.findings)


@app.command(cls=Command)
def check(
    paths: Paths,
    as_json: AsJson = False,
    strict: Annotated[bool, Option("--strict", help="Falla también con avisos que no estén aceptados.")] = False,
) -> int:
    """Revisa los casos y da todos sus errores y avisos, sin generar nada."""
    from resolgen.season.discovery import examine_all, find_cases

    examinations = examine_all(find_cases(paths))
    findings = list(dict.fromkeys(finding for each in examinations for finding in each.findings))
    errors = sum(finding.level == "error" for finding in findings)
    accepted = sum(finding.accepted for finding in findings)
    warnings = len(findings) - errors - accepted
    if as_json:
        console.say_json([finding.as_json() for finding in findings])
    else:
        console.report(findings)
        counts = [counted(errors, "error", "errores"), counted(warnings, "aviso")]
        counts += [counted(accepted, "aviso aceptado", "avisos aceptados")] if accepted else []
        console.say(f"{counted(len(examinations), 'caso revisado', 'casos revisados')}: {listing(counts)}.")
    return int(bool(errors or (strict and warnings)))


@app.command(cls=Command)
def compare(
    case_file: CaseFile,
    published: Annotated[Path, Argument(metavar="TEXTO", help="Un texto, Markdown, PDF o Word.", readable=False)],
    errata: Annotated[Path | None, Option("--errata", metavar="ARCHIVO", help="Erratas conocidas del texto.")] = None,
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
    comparison = api.compare(api.load(case_file), published, errata=errata, templates=templates)
    colours = {"distinta": "red", "errata": "cyan", "igual": "green"}
    for kind, line in report.lines(comparison):
        console.say(line, colours.get(kind), bold=kind == "titulo")
    console.report(comparison.findings)
    if html:
        write_atomically(html, report.page(comparison, case_file.name).encode(errors="replace"))
        console.say(f"Comparación lado a lado: {html}")
    return int(not comparison.equal)


@app.command(cls=Command)
def new(
    file: Annotated[Path, Argument(metavar="ARCHIVO", help="El caso que se crea, como nuevo.yaml.")],
    previous: Annotated[
        Path | None, Option("--from", metavar="CASO", help="Toma de ese caso el proveedor y los antecedentes.")
    ] = None,
    season: Annotated[str | None, Option("--season", metavar="TEMPORADA", help="La del caso nuevo.")] = None,
) -> None:
    """Crea un caso comentado, en blanco o a partir del de otra temporada."""
    from resolgen.case.writing import starter
    from resolgen.law import read_season
    from resolgen.season.discovery import with_case_suffix

    if previous and not season:
        raise WrongCall("con --from hace falta --season, la temporada del caso nuevo.")
    try:
        content = starter(previous, read_season(season) if season else None)
    except MisreadError as error:
        raise WrongCall(f"{error.problem} {error.remedy}") from None
    file = file if os.path.lexists(file) else Path(with_case_suffix(str(file)))
    write_new(file, content)
    console.say(f"Creado {file}. Rellénelo con un editor de texto y revíselo con «resolgen check».")


@app.command("import", cls=Command)
def import_(
    sheet: Annotated[
        Path, Argument(metavar="HOJA", help="Un .xlsx o un CSV, con una fila por expediente.", readable=False)
    ],
    out: Annotated[Path, Option("-o", "--out", metavar="CARPETA", help="Dónde escribir los casos.")],
    previous: Annotated[
        Path | None, Option("--from", metavar="CARPETA", help="Toma los antecedentes de los casos de esa carpeta.")
    ] = None,
) -> int:
    """Crea un caso por cada fila de una hoja de cálculo. Nunca sobrescribe uno distinto."""
    from resolgen.season.discovery import cases_in
    from resolgen.season.importer import earlier_cases, import_sheet

    history = earlier_cases(cases_in(previous)) if previous else []
    if previous and not history:
        raise refusal(Fault.UNREADABLE, "La carpeta no tiene ningún caso legible.", "Revise la ruta.", previous)
    result = import_sheet(sheet, out, history)
    console.report(result.findings)
    for path in result.written:
        console.say(f"Creado {path}")
    console.say(result.summary)
    return int(bool(result.refused))


@app.command(cls=Command)
def schema() -> None:
    """Escribe el JSON Schema de los casos, con el que un editor completa las claves."""
    from resolgen.case.schema import json_schema

    console.say_json(json_schema())


@app.command(cls=Command)
def serve(
    folder: Annotated[Path, Argument(metavar="[CARPETA]", help="La de los casos; la actual si falta.")] = Path(),
    port: Annotated[int, Option("--port", metavar="N", min=0, max=65535, help="Puerto; 8000 si falta.")] = 8000,
    templates: TemplateFolder = None,
) -> None:
    """Abre una página web, solo en este equipo, para redactar los casos sin tocar YAML."""
    from resolgen.web.server import serve_folder

    serve_folder(folder, port, templates, console.say)
