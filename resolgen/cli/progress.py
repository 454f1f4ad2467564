"""Shows how far a long job has got, on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from resolgen.cli import console

_LOGGED_STEPS = 10


@contextmanager
def showing_progress(doing: str, *, counted: bool = True) -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal; elsewhere, a line for each tenth. Nothing until the job first reports.

    `counted` shows «3 de 40», and otherwise a percentage.
    """
    bar: Any = None
    logged = 0

    def draw(done: int, total: int) -> None:
        nonlocal bar
        bar = bar or stack.enter_context(_bar(doing, counted))
        bar.update(bar.task_ids[0], completed=done, total=total)

    def log(done: int, total: int) -> None:
        nonlocal logged
        if total > 1 and done * _LOGGED_STEPS // total > logged:
            logged = done * _LOGGED_STEPS // total
            console.note(f"{doing}: {done} de {total}" if counted else f"{doing}: {100 * done // total} %")

    with ExitStack() as stack:
        yield draw if sys.stderr.isatty() else log


def _bar(doing: str, counted: bool) -> Any:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TaskProgressColumn, TimeRemainingColumn

    columns = (doing, BarColumn(), MofNCompleteColumn() if counted else TaskProgressColumn(), TimeRemainingColumn())
    bar = Progress(*columns, console=Console(stderr=True), transient=True)
    bar.add_task("", total=None)
    return bar
