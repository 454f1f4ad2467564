"""The commands that make case files, and take them to and from other files."""

import os
from contextlib import ExitStack, nullcontext
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from resolgen.cli import console
from resolgen.cli.progress import showing_progress
from resolgen.cli.usage import AsJson, TemplateFolder, WrongCall
from resolgen.codes import Caution, Fault
from resolgen.files import write_atomically, write_new
from resolgen.findings import has_errors, refusal
from resolgen.intake.readers import kinds_read
from resolgen.spanish.text import MisreadError, counted, fold, listing, quoted

if TYPE_CHECKING:
    from resolgen.intake.outcome import Outcome
    from resolgen.law import Season

_WAITING = "Otro resolgen está cambiando los casos de esa carpeta; se espera a que termine."


def new(
    file: Annotated[Path, Argument(metavar="ARCHIVO", help="El caso que se crea, o la carpeta de su temporada.")],
    previous: Annotated[
        Path | None,
        Option(
            "--from", metavar="RUTA", help="Toma el proveedor y los antecedentes de ese caso, resolución o carpeta."
        ),
    ] = None,
    season: Annotated[str | None, Option("--season", metavar="TEMPORADA", help="La del caso nuevo.")] = None,
    templates: TemplateFolder = None,
) -> int:
    """Crea un caso comentado, en blanco o a partir del de otra temporada.

    A partir de una carpeta empieza la temporada entera, con un caso para cada proveedor y sus potencias.
    """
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
    if previous and new_season and os.path.isdir(previous):
        return _start_season(file, previous, new_season)
    earlier, findings = earlier_reading(previous, templates, file) if previous else (None, [])
    content = starter(earlier, new_season)
    console.report(findings)
    file = file if os.path.lexists(file) else Path(with_case_suffix(str(file)))
    write_new(file, content)
    console.say(f"Creado {file}. Rellénelo con un editor de texto y revíselo con «resolgen check».")
    return 0


def _start_season(folder: Path, previous: Path, season: "Season") -> int:
    from resolgen.folder import history
    from resolgen.folder.discovery import cases_in, is_case_name
    from resolgen.folder.starter import next_season
    from resolgen.review import examine_file

    if is_case_name(folder.name) or os.path.isfile(folder):
        raise WrongCall(f"a partir de una carpeta se crea otra carpeta, y {quoted(folder)} es un archivo.")
    proposals, findings = next_season(cases_in(previous), folder, season)
    with history.locked(folder) if proposals else nullcontext():
        for proposal in proposals:
            proposal.apply()
            console.say(f"Creado {proposal.path}")
            findings += [each for each in examine_file(proposal.path).findings if each.code is Caution.INHERITED_TEXT]
    console.report(findings)
    advice = " «resolgen export» da su libro, al que solo faltan las cifras nuevas." if proposals else ""
    console.say(f"{counted(len(proposals), 'caso creado', 'casos creados')}.{advice}")
    return int(has_errors(findings))


def import_(
    files: Annotated[
        list[Path],
        Argument(
            metavar="ARCHIVO...",
            help=f"Pueden ser {kinds_read()}; también carpetas y ZIP.",
            readable=False,
        ),
    ],
    out: Annotated[Path, Option("-o", "--out", metavar="CARPETA", help="La de los casos.")],
    previous: Annotated[
        Path | None, Option("--from", metavar="CARPETA", help="Toma los antecedentes de los casos de esa carpeta.")
    ] = None,
    case: Annotated[
        Path | None, Option("--case", metavar="CASO", help="El caso al que va un archivo que no dice de cuál es.")
    ] = None,
    update: Annotated[
        bool, Option("--update", help="Cambia los casos que ya existen, y guarda los anteriores.")
    ] = False,
    dry_run: Annotated[bool, Option("--dry-run", help="Dice qué cambiaría, sin escribir nada.")] = False,
    templates: TemplateFolder = None,
) -> int:
    """Crea o actualiza casos a partir de otros archivos, y lista cada cambio.

    Sin --update no cambia ningún caso que ya exista.
    """
    from resolgen.folder import history
    from resolgen.folder.discovery import cases_in
    from resolgen.folder.succession import earlier_cases
    from resolgen.intake.dispatch import propose
    from resolgen.intake.given_files import inputs_in
    from resolgen.intake.plan import Plan

    earlier = earlier_cases(cases_in(previous)) if previous else []
    if previous and not earlier:
        raise refusal(Fault.UNREADABLE, "La carpeta no tiene ningún caso legible.", "Revise la ruta.", previous)

    def proposed() -> "Outcome":
        with showing_progress("Leyendo curvas", counted=False) as progress:
            plan = Plan(out, earlier, case and _within(out, case), templates, progress)
            return propose(inputs_in(files), plan, update=update)

    with ExitStack() as turn:
        try:
            outcome = proposed()
            if outcome.has_work and not dry_run:
                turn.enter_context(history.locked(out, lambda: console.note(_WAITING)))
                if outcome.plan.is_outdated():
                    outcome = proposed()
        except KeyboardInterrupt:
            console.note("No se ha escrito nada. Repita la orden.")
            raise
        wanted = len(outcome.to_write)
        try:
            if not dry_run:
                outcome.apply()
        except KeyboardInterrupt:
            _tell(outcome, written=True)
            console.note(f"Archivos escritos: {len(outcome.to_write)} de {wanted}. Repita la orden para terminar.")
            raise
    try:
        _tell(outcome, written=not dry_run)
    except KeyboardInterrupt:
        console.note(f"Archivos escritos: {0 if dry_run else len(outcome.to_write)}. Solo se ha cortado la lista.")
        raise
    return int(outcome.failed)


def _tell(outcome: "Outcome", *, written: bool) -> None:
    from resolgen.intake import listing

    for line in listing.lines(outcome, written=written):
        console.say(line)
    console.report(outcome.findings)
    console.say(listing.summary(outcome, written=written))


def _within(folder: Path, case: Path) -> Path:
    """A case may be named by its path, or by its name alone."""
    from resolgen.folder.seasons import season_folders

    name, places = case.name if case.suffix else f"{case.name}.yaml", [folder, *season_folders(folder).values()]
    if case.parent == Path():
        found = [place for place in places if (place / name).exists()]
        return (found[0] if len(found) == 1 else folder) / name
    if not (place := next((each for each in places if each.resolve() == case.parent.resolve()), None)):
        raise WrongCall(f"el caso de --case debe estar en la carpeta de -o, {folder}.")
    return place / name


def export(
    folder: Annotated[Path, Argument(metavar="CARPETA", help="La de los casos.", readable=False)],
    out: Annotated[
        Path, Option("-o", "--out", metavar="ARCHIVO", help="El libro que se escribe, como temporada.xlsx.")
    ],
) -> None:
    """Escribe los casos de una carpeta en un libro de Excel, para corregirlos allí e importarlos de nuevo.

    De una carpeta vacía da el libro en blanco.
    """
    from resolgen.intake.workbook.writing import contents_of, left_out_note, workbook_of

    if out.suffix.lower() != ".xlsx":
        raise WrongCall(f"el archivo de -o, {quoted(out)}, debe terminar en .xlsx.")
    contents = contents_of(folder)
    content = workbook_of(contents)
    aside = None
    if out.is_file() and out.read_bytes() != content:
        # It may hold work that was never imported.
        aside = next(path for n in count(1) if not (path := out.with_stem(f"{out.stem}.anterior-{n}")).exists())
    write_atomically(out, content, old_to=aside)
    console.report(contents.findings)
    if aside:
        console.note(f"nota: el libro que había se conserva como {aside}.")
    console.say(f"Escrito {out}, con {counted(contents.cases, 'caso')}.{' Es confidencial.' if contents.cases else ''}")
    if contents.left_out:
        console.say(left_out_note(contents))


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
    from resolgen.intake.given_files import inputs_in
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


def schema() -> None:
    """Escribe el JSON Schema de los casos, con el que un editor completa las claves."""
    from resolgen.case.model import json_schema

    console.say_json(json_schema())


def serve(
    folder: Annotated[Path, Argument(metavar="[CARPETA]", help="La de los casos; la actual si falta.")] = Path(),
    port: Annotated[int, Option("--port", metavar="N", min=0, max=65535, help="Puerto; 8000 si falta.")] = 8000,
    templates: TemplateFolder = None,
) -> None:
    """Abre una página web, solo en este equipo, para redactar los casos sin tocar YAML."""
    from resolgen.web.server import serve_folder

    serve_folder(folder, port, templates, console.say)
