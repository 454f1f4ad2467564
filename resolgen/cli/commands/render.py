"""`resolgen render`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from resolgen.cli.parameters import Paths, TemplateFolder
from resolgen.cli.usage import WrongCall
from resolgen.spanish.text import listing, quoted
from resolgen.writers import ENGINES, FORMATS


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
    from resolgen.cli.rendering import render_and_report
    from resolgen.document import TemplateChoice

    named = ",".join(formats or ["pdf"]).replace(" ", ",").strip(",").split(",")
    chosen = tuple(dict.fromkeys(_one_of(name, FORMATS, "el formato") for name in named if name or len(named) == 1))
    engine = None if engine is None else _one_of(engine, ENGINES, "el motor")
    worker.collect_seldom()
    choice = TemplateChoice(templates)
    if templates:
        # A wrong folder is the call's fault, and is said once.
        choice.of(templates)
    return render_and_report(paths, out, Options(choice, chosen, engine, final, force, jobs, strict))


def _one_of(name: str, choices: tuple[str, ...], what: str) -> str:
    if name.lower() not in choices:
        raise WrongCall(f"no existe {what} {quoted(name)}. Use {listing(choices, 'o')}.")
    return name.lower()
