"""`resolgen import`."""

from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from resolgen.cli import console
from resolgen.cli.parameters import TemplateFolder
from resolgen.cli.progress import showing_progress
from resolgen.cli.usage import WrongCall
from resolgen.codes import Fault
from resolgen.findings import refusal
from resolgen.intake.readers import kinds_read

if TYPE_CHECKING:
    from resolgen.intake.outcome import Outcome

_WAITING = "Otro resolgen está cambiando los casos de esa carpeta; se espera a que termine."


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
    from resolgen.intake.dispatch import propose
    from resolgen.intake.earlier import earlier_cases
    from resolgen.intake.inputs import inputs_in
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
            if outcome.to_write and not dry_run:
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
    if case.parent != Path() and case.parent.resolve() != folder.resolve():
        raise WrongCall(f"el caso de --case debe estar en la carpeta de -o, {folder}.")
    return folder / (case.name if case.suffix else f"{case.name}.yaml")
