"""One module for each command. The functions' docstrings are the help that staff read."""

from typing import Annotated

import typer
from typer import Option

from resolgen import cache
from resolgen.cli import console
from resolgen.cli.commands.accept import accept
from resolgen.cli.commands.calc import calc
from resolgen.cli.commands.check import check
from resolgen.cli.commands.compare import compare
from resolgen.cli.commands.curve import curve
from resolgen.cli.commands.export import export
from resolgen.cli.commands.import_ import import_
from resolgen.cli.commands.new import new
from resolgen.cli.commands.render import render
from resolgen.cli.commands.schema import schema
from resolgen.cli.commands.serve import serve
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


for _command in (render, calc, check, accept, compare, new, import_, export, curve, schema, serve):
    app.command(_command.__name__.rstrip("_"), cls=Command)(_command)
