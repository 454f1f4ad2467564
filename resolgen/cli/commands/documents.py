"""The commands that give or compare a case's documents."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from resolgen.cli import console
from resolgen.cli.usage import AsJson, CaseFile, Engine, Paths, TemplateFolder, WrongCall, chosen_engine, one_of
from resolgen.files import write_atomically
from resolgen.spanish.text import quoted
from resolgen.writers import FORMATS


def render(
    paths: Paths,
    out: Annotated[Path, Option("-o", "--out", metavar="CARPETA", help="Dónde escribir; «salida» si falta.")] = Path(
        "salida"
    ),
    formats: Annotated[
        list[str] | None,
        Option("--format", metavar="FORMATOS", help="pdf (si falta), docx, html, txt o xlsx (el cálculo), con comas."),
    ] = None,
    engine: Engine = None,
    final: Annotated[bool, Option("--final", help="Quita la marca BORRADOR; exige fecha y Sala.")] = False,
    strict: Annotated[bool, Option("--strict", help="No genera los casos que tengan avisos sin aceptar.")] = False,
    templates: TemplateFolder = None,
    jobs: Annotated[
        int | None, Option("--jobs", metavar="N", min=1, help="Procesos a la vez, de 1 en adelante.")
    ] = None,
    force: Annotated[
        bool, Option("--force", help="Lo genera todo de nuevo, y sobrescribe lo editado o ajeno.")
    ] = False,
) -> int:
    """Genera la resolución de cada caso, y su anexo confidencial si tiene cálculo.

    Solo rehace lo que ha cambiado. De una carpeta escribe además resumen.xlsx.
    """
    from resolgen.batch import worker
    from resolgen.batch.job import Options
    from resolgen.cli.render_run import render_and_report
    from resolgen.document import TemplateChoice

    named = ",".join(formats or ["pdf"]).replace(" ", ",").strip(",").split(",")
    chosen = tuple(dict.fromkeys(one_of(name, FORMATS, "el formato") for name in named if name or len(named) == 1))
    engine = chosen_engine(engine)
    worker.collect_seldom()
    choice = TemplateChoice(templates)
    if templates:
        # A wrong folder is the call's fault, and is said once.
        choice.of(templates)
    return render_and_report(paths, out, Options(choice, chosen, engine, final, force, jobs, strict))


def calc(case_file: CaseFile, as_json: AsJson = False) -> None:
    """Muestra el cálculo de un caso paso a paso, con sus datos, su resultado y su artículo."""
    from resolgen.document import TemplateChoice
    from resolgen.document.kinds import CALCULATION, untouched
    from resolgen.document.terminal import with_flat_formulas
    from resolgen.review import examine_file
    from resolgen.settlement.json_report import as_json as exported
    from resolgen.writers.txt import TextWriter

    examination = examine_file(case_file)
    case, settlement = examination.sound()
    if as_json:
        console.say_json(exported(case, settlement))
    else:
        document = with_flat_formulas(untouched(CALCULATION, case, settlement, TemplateChoice().of(case_file)))
        console.say(TextWriter(document, formula="{}").text())
    console.report(examination.findings)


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
