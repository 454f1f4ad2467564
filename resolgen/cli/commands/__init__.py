"""The commands. Their functions' docstrings are the help that staff read."""

from typing import Annotated

import typer
from typer import Option

from resolgen import cache
from resolgen.cli import console
from resolgen.cli.commands.case_files import curve, export, import_, new, schema, serve
from resolgen.cli.commands.documents import calc, compare, render
from resolgen.cli.commands.signing import accept, approve, check, status
from resolgen.cli.usage import Command, Group
from resolgen.version import __version__

app = typer.Typer(cls=Group, add_completion=False, rich_markup_mode=None)


def _show_version(asked: bool) -> None:
    if asked:
        console.say(f"resolgen {__version__}")
        raise typer.Exit


@app.callback()
def resolgen(
    version: Annotated[
        bool, Option("--version", callback=_show_version, is_eager=True, help="Muestra la versión.")
    ] = False,
) -> None:
    """Redacta las resoluciones de liquidación del servicio de interrumpibilidad a partir de sus casos."""
    cache.clear_old_reports()


for _command in (render, calc, check, status, accept, approve, compare, new, import_, export, curve, schema, serve):
    app.command(_command.__name__.rstrip("_"), cls=Command)(_command)
