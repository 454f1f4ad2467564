"""What `resolgen render` shows: its progress, the findings, and a table of what was and was not written."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from resolgen.batch.job import Options
from resolgen.batch.outcome import Outcome
from resolgen.batch.run import SUMMARY_NAME, OnProgress, render_all
from resolgen.cli import console
from resolgen.files import clear_leftovers
from resolgen.folder.discovery import find_cases
from resolgen.spanish.text import counted
from resolgen.writers.choice import FALLBACK_NOTICE

_LOGGED_STEPS = 10


def render_and_report(paths: list[Path], out: Path, options: Options) -> int:
    found, folders = find_cases(paths), [path for path in paths if os.path.isdir(path)]
    for folder in (out, *folders):
        clear_leftovers(folder)
    with_summary = bool(folders) and not all(map(os.path.isdir, found))
    waiting = partial(console.note, f"Otra ejecución está escribiendo en {out}; se espera a que termine…")
    with _progress() as progress:
        result = render_all(found, out, options, progress, waiting, with_summary=with_summary)
    outcomes = result.outcomes
    if result.fell_back:
        console.note(f"nota: {FALLBACK_NOTICE}")
    console.report(finding for each in outcomes for finding in each.examination.findings)
    console.report(result.findings)
    for folder in options.templates.unasked:
        console.note(f"nota: se usan las plantillas de {folder}.")
    _mention_missing_annexes(outcomes)
    if options.final:
        _mention_unreviewed(outcomes)
    _table(outcomes, out)
    if result.has_summary:
        console.say(f"Resumen: {out / SUMMARY_NAME}")
    elif not with_summary and os.path.exists(out / SUMMARY_NAME) and any(each.written for each in outcomes):
        console.note(f"nota: {out / SUMMARY_NAME} no recoge este cambio; se rehace al generar la carpeta entera.")
    return int(result.failed)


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


def _mention_unreviewed(outcomes: list[Outcome]) -> None:
    if counts := [each.unreviewed for each in outcomes if each.unreviewed]:
        console.note(
            f"nota: {counted(sum(counts), 'aviso')} sin revisar en {counted(len(counts), 'caso')}. "
            "«resolgen accept» los da por revisados; con --strict, esos casos no se generan."
        )


def _table(outcomes: list[Outcome], out: Path) -> None:
    rows = [("Caso", "Resultado", f"Archivos en {out}")]
    rows += [(str(each.relative), _status(each), ", ".join(_files(each))) for each in outcomes]
    widths = [max(len(row[column]) for row in rows) for column in (0, 1)]
    for index, (name, status, files) in enumerate(rows):
        colour = "red" if index and outcomes[index - 1].examination.failed else None
        console.say(f"{name:{widths[0]}}  {status:{widths[1]}}  {files}".rstrip(), colour, bold=not index)
    failed = sum(each.examination.failed for each in outcomes)
    written = sum(bool(each.written) and not each.examination.failed for each in outcomes)
    unchanged = sum(each.is_sound for each in outcomes) - written
    console.say(
        f"{counted(written, 'caso generado', 'casos generados')}, {unchanged} sin cambios, {failed} con errores."
    )


def _status(outcome: Outcome) -> str:
    if outcome.examination.failed:
        return "ERROR, incompleto" if outcome.written else "ERROR, no generado"
    if not outcome.is_sound:
        return "carpeta omitida"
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
