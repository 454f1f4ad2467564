"""Runs `resolgen render`, with its progress."""

import os
from functools import partial
from pathlib import Path

from resolgen.batch.job import Options
from resolgen.batch.run import render_all
from resolgen.cli import console
from resolgen.cli.progress import showing_progress
from resolgen.cli.render_report import report
from resolgen.files import clear_leftovers
from resolgen.folder.discovery import find_cases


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
