"""Runs `resolgen render`, with its progress."""

import os
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from resolgen import writers
from resolgen.batch import rerun, watching
from resolgen.batch.job import Options
from resolgen.batch.run import OnProgress, render_all
from resolgen.cli import console
from resolgen.cli.progress import showing_progress
from resolgen.cli.render_report import report
from resolgen.files import clear_leftovers
from resolgen.folder.discovery import find_cases
from resolgen.spanish.text import counted

_LONG_RUN_CASES, _CASES_TO_TELL_THE_PACE = 20, 6
# A cautious figure; docs/performance.md has the measured one.
_TYPST_TIMES_AS_FAST = 7


def render_and_report(paths: list[Path], out: Path, options: Options, call: str) -> int:
    """`call` names this run, so that its next one can be answered at once if nothing has changed."""
    folders = [path for path in paths if os.path.isdir(path)]
    for folder in (out, *folders):
        clear_leftovers(folder)
    found = find_cases(paths)
    with_summary = bool(folders) and not all(map(os.path.isdir, found))
    inputs = watching.inputs(folders, found, options.templates.named) if folders == paths else []
    inputs_state = rerun.state_of(inputs)

    waiting = partial(console.note, f"Otra ejecución está escribiendo en {out}; se espera a que termine…")
    with showing_progress("Generando") as progress:
        batch = render_all(
            found, out, options, _suggesting_typst(progress, options), waiting, with_summary=with_summary
        )
    console.show(report(batch, out, options, with_summary=with_summary))

    outputs = watching.outputs(batch, out) if inputs and with_summary else []
    outputs_state = rerun.state_of(outputs)
    if outputs and watching.leaves_nothing_to_do(batch, out) and find_cases(paths) == found:
        idle = [replace(each, written=[], unchanged=list(each.wanted)) for each in batch.outcomes]
        answer = report(replace(batch, outcomes=idle, fell_back=False), out, options, with_summary=True)
        rerun.remember(call, [(inputs, inputs_state), (outputs, outputs_state)], list(answer))
    return int(batch.failed)


def _suggesting_typst(progress: OnProgress, options: Options) -> OnProgress:
    """Early in a long run with WeasyPrint, says once how much sooner the other engine would finish."""
    first_done = 0.0

    def advance(done: int, total: int) -> None:
        nonlocal first_done
        progress(done, total)
        if done == 1:
            first_done = time.monotonic()
        is_time = total >= _LONG_RUN_CASES and done == _CASES_TO_TELL_THE_PACE and "pdf" in options.formats
        if is_time and writers.pick_engine(options.engine) == "weasyprint":
            pace = (time.monotonic() - first_done) / (done - 1)
            left, with_typst = _roughly(pace * (total - done)), _roughly(pace * total / _TYPST_TIMES_AS_FAST + 1)
            console.note(f"nota: a este ritmo faltan {left}; con «--engine typst» todo tardaría {with_typst}.")

    return advance


def _roughly(seconds: float) -> str:
    return (
        f"unos {max(round(seconds), 2)} segundos" if seconds < 120 else f"unos {counted(round(seconds / 60), 'minuto')}"
    )
