"""Runs `resolgen render`, and says at its end what was and was not written."""

import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from resolgen.batch.examining import CaseOutcome
from resolgen.batch.job import Options
from resolgen.batch.run import Batch, render_all
from resolgen.cli import console
from resolgen.cli.console import Line, lines_of
from resolgen.cli.progress import showing_progress
from resolgen.files import clear_leftovers
from resolgen.folder import SUMMARY_NAME
from resolgen.folder.discovery import find_cases
from resolgen.spanish.text import counted
from resolgen.writers.formats import FALLBACK_NOTICE


def render_and_report(paths: list[Path], out: Path, options: Options) -> int:
    folders = [path for path in paths if os.path.isdir(path)]
    for folder in (out, *folders):
        clear_leftovers(folder)
    found = find_cases(paths)
    with_summary = bool(folders) and not all(map(os.path.isdir, found))
    waiting = partial(console.note, f"Otra ejecución está escribiendo en {out}; se espera a que termine…")
    with showing_progress("Generando") as progress:
        batch = render_all(found, out, options, progress, waiting, with_summary=with_summary)
    console.show(report(batch, out, options, with_summary=with_summary))
    return int(batch.failed)


def report(batch: Batch, out: Path, options: Options, *, with_summary: bool) -> Iterator[Line]:
    outcomes = batch.outcomes
    if batch.fell_back:
        yield _note(FALLBACK_NOTICE)
    yield from lines_of(finding for each in outcomes for finding in each.examination.findings)
    yield from lines_of(batch.findings)
    yield from (_note(f"se usan las plantillas de {folder}.") for folder in options.templates.unasked)
    if without := [
        each
        for each in outcomes
        if each.is_sound and not (each.unchanged or each.approved or any(one.kind.confidential for one in each.wanted))
    ]:
        who = f"{without[0].examination.path} no tiene" if len(without) == 1 else f"{len(without)} casos no tienen"
        yield _note(f"{who} «calculo»: los anexos que anuncia la resolución hay que aportarlos aparte.")
    if options.final and (counts := [each.unreviewed for each in outcomes if each.unreviewed]):
        advice = "" if options.strict else "; con --strict, esos casos no se generan"
        yield _note(
            f"{counted(sum(counts), 'aviso')} sin revisar en {counted(len(counts), 'caso')}. "
            f"«resolgen accept» los da por revisados{advice}."
        )
    yield from _table(outcomes, out)
    if batch.has_summary:
        yield Line(f"Resumen: {out / SUMMARY_NAME}", is_result=True)
    elif not with_summary and (out / SUMMARY_NAME).exists() and any(each.written for each in outcomes):
        yield _note(f"{out / SUMMARY_NAME} no recoge este cambio; se rehace al generar la carpeta entera.")


def _note(text: str) -> Line:
    return Line(f"nota: {text}")


def _table(outcomes: list[CaseOutcome], out: Path) -> Iterator[Line]:
    rows = [("Caso", "Resultado", f"Archivos en {out}")]
    rows += [(str(each.relative), _status(each), ", ".join(_files(each))) for each in outcomes]
    widths = [max(len(row[column]) for row in rows) for column in (0, 1)]
    for index, (name, status, files) in enumerate(rows):
        colour = "red" if index and outcomes[index - 1].examination.failed else None
        yield Line(f"{name:{widths[0]}}  {status:{widths[1]}}  {files}".rstrip(), True, colour, bold=not index)
    failed = sum(each.examination.failed for each in outcomes)
    written = sum(bool(each.written) and not each.examination.failed for each in outcomes)
    unchanged = sum(each.is_sound for each in outcomes) - written
    made = counted(written, "caso generado", "casos generados")
    yield Line(f"{made}, {unchanged} sin cambios, {failed} con errores.", is_result=True)


def _status(outcome: CaseOutcome) -> str:
    if outcome.examination.failed:
        return "ERROR, incompleto" if outcome.written else "ERROR, no generado"
    if not outcome.is_sound:
        return "carpeta omitida"
    if outcome.approved and not outcome.wanted:
        return "texto aprobado"
    return "generado" if outcome.written else "sin cambios" if outcome.wanted else "sin cálculo"


def _files(outcome: CaseOutcome) -> Iterator[str]:
    done = outcome.written + outcome.unchanged
    for output in dict.fromkeys([*outcome.approved, *outcome.wanted, *outcome.kept, *outcome.stale]):
        if output in done:
            yield str(output.name)
        elif output in outcome.stale:
            yield f"{output.name} (DESFASADO)"
        elif output in outcome.kept:
            yield f"{output.name} (editado, se conserva)"
