"""`resolgen import`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from resolgen.cli import console
from resolgen.codes import Fault
from resolgen.findings import refusal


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
    from resolgen.folder.discovery import cases_in
    from resolgen.intake.importer import earlier_cases, import_sheet

    history = earlier_cases(cases_in(previous)) if previous else []
    if previous and not history:
        raise refusal(Fault.UNREADABLE, "La carpeta no tiene ningún caso legible.", "Revise la ruta.", previous)
    result = import_sheet(sheet, out, history)
    console.report(result.findings)
    for path in result.written:
        console.say(f"Creado {path}")
    console.say(result.summary)
    return int(bool(result.refused))
