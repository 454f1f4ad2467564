"""What `resolgen render` shows: its progress, the findings, and a table of what was and was not written."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from resolgen.batch.job import Options
from resolgen.batch.run import SUMMARY_NAME, OnProgress, Outcome, render_all
from resolgen.cli import console
from resolgen.files import write_atomically
from resolgen.findings import ResolgenError
from resolgen.folder.discovery import find_cases
from resolgen.spanish.text import counted
from resolgen.writers.choice import FALLBACK_NOTICE

_LOGGED_STEPS = 10


def render_and_report(paths: list[Path], out: Path, options: Options) -> int:
    with _progress() as progress:
        result = render_all(find_cases(paths), out, options, progress)
    outcomes, failed = result.outcomes, result.failed
    if result.fell_back:
        console.note(f"nota: {FALLBACK_NOTICE}")
    console.report(finding for each in outcomes for finding in each.examination.findings)
    console.report(result.orphans)
    _mention_missing_annexes(outcomes)
    _table(outcomes, out)
    if any(path.is_dir() for path in paths) and not all(each.examination.path.is_dir() for each in outcomes):
        from resolgen.batch.summary import summary

        try:
            write_atomically(out / SUMMARY_NAME, summary(outcomes))
            console.say(f"Resumen: {out / SUMMARY_NAME}")
        except ResolgenError as error:
            console.report(error.findings)
            failed = True
    elif (out / SUMMARY_NAME).exists() and any(each.written for each in outcomes):
        console.note(f"nota: {out / SUMMARY_NAME} no recoge este cambio; se rehace al generar la carpeta entera.")
    return int(failed)


@contextmanager
def _progress() -> Iterator[OnProgress]:
    """A bar on a terminal; elsewhere, a line for each tenth of the work."""
    if not sys.stderr.isatty():
        yield _log_progress
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = ("Generando", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _log_progress(done: int, total: int) -> None:
    if total > 1 and done * _LOGGED_STEPS // total > max(done - 1, 0) * _LOGGED_STEPS // total:
        console.note(f"Generando: {done} de {total}")


def _mention_missing_annexes(outcomes: list[Outcome]) -> None:
    without = [each for each in outcomes if each.written and not any(output.annex for output in each.wanted)]
    if without:
        who = f"{without[0].examination.path} no tiene" if len(without) == 1 else f"{len(without)} casos no tienen"
        console.note(f"nota: {who} «calculo»: los anexos que anuncia la resolución hay que aportarlos aparte.")


def _table(outcomes: list[Outcome], out: Path) -> None:
    rows = [("Caso", "Resultado", f"Archivos en {out}")]
    rows += [(str(each.relative), _status(each), ", ".join(_files(each))) for each in outcomes]
    widths = [max(len(row[column]) for row in rows) for column in (0, 1)]
    for index, (name, status, files) in enumerate(rows):
        colour = "red" if index and outcomes[index - 1].examination.failed else None
        console.say(f"{name:{widths[0]}}  {status:{widths[1]}}  {files}".rstrip(), colour, bold=not index)
    failed = sum(each.examination.failed for each in outcomes)
    written = sum(bool(each.written) and not each.examination.failed for each in outcomes)
    unchanged = len(outcomes) - failed - written
    console.say(
        f"{counted(written, 'caso generado', 'casos generados')}, {unchanged} sin cambios, {failed} con errores."
    )


def _status(outcome: Outcome) -> str:
    if outcome.examination.failed:
        return "ERROR, incompleto" if outcome.written else "ERROR, no generado"
    return "generado" if outcome.written else "sin cambios"


def _files(outcome: Outcome) -> Iterator[str]:
    done = outcome.written + outcome.unchanged
    for output in dict.fromkeys([*outcome.wanted, *outcome.stale]):
        if output in done:
            yield str(output.name)
        elif output in outcome.stale:
            yield f"{output.name} (DESFASADO)"
        elif not outcome.examination.failed:
            yield f"{output.name} (editado, se conserva)"
