"""`resolgen export`."""

from itertools import count
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from resolgen.cli import console
from resolgen.cli.usage import WrongCall
from resolgen.files import write_atomically
from resolgen.spanish.text import counted, quoted


def export(
    folder: Annotated[Path, Argument(metavar="CARPETA", help="La de los casos.", readable=False)],
    out: Annotated[
        Path, Option("-o", "--out", metavar="ARCHIVO", help="El libro que se escribe, como temporada.xlsx.")
    ],
) -> None:
    """Escribe los casos de una carpeta en un libro de Excel, para corregirlos allí e importarlos de nuevo.

    De una carpeta vacía da el libro en blanco.
    """
    from resolgen.intake.workbook.contents import contents_of
    from resolgen.intake.workbook.export import left_out_note, workbook_of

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
    console.say(f"Escrito {out}, con {counted(contents.cases, 'caso')}.{' Es confidencial.' * bool(contents.cases)}")
    if contents.left_out:
        console.say(left_out_note(contents))
