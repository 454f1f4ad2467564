"""The options that commands share; and help and complaints in Spanish, as Typer's own cannot be translated."""

import inspect
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import takewhile
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option
from typer.core import TyperCommand, TyperGroup

from resolgen.spanish.text import listing, nearest, quoted
from resolgen.writers import ENGINES

Paths = Annotated[list[Path], Argument(metavar="RUTA...", help="Casos, o carpetas con casos.", readable=False)]
CaseFile = Annotated[Path, Argument(metavar="CASO", help="El archivo del caso.", readable=False)]
AsJson = Annotated[bool, Option("--json", help="Da el resultado en JSON, para otros programas.")]
TemplateFolder = Annotated[
    Path | None, Option("--templates", metavar="CARPETA", help="Plantillas, estilo o logo propios.")
]

_WIDTH = 100


class Command(TyperCommand):
    def get_help(self, ctx: Any) -> str:
        return _help(self, ctx, {})

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with _naming_the_wrong_option(self, ctx, list(args)):
            return super().parse_args(ctx, args)


class Group(TyperGroup):
    def get_help(self, ctx: Any) -> str:
        summaries = {name: (command.help or "").split("\n")[0] for name, command in self.commands.items()}
        return _help(self, ctx, summaries)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if not args:
            raise _NoCommand(self.get_help(ctx))
        with _naming_the_wrong_option(self, ctx, list(args)):
            return super().parse_args(ctx, args)

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        if args[0] not in self.commands:
            close = nearest(args[0], self.commands)
            raise WrongCall(f"no existe la orden {quoted(args[0])}." + (f" ¿Quería decir «{close}»?" if close else ""))
        return super().resolve_command(ctx, args)


class WrongCall(typer.BadParameter):
    """Its message is already in Spanish."""


class _NoCommand(typer.BadParameter):
    """Its message is the help."""


@contextmanager
def _naming_the_wrong_option(command: Any, context: Any, arguments: list[str]) -> Iterator[None]:
    """Typer has no public name for its errors about an option, so the call itself is looked at."""
    try:
        yield
    except typer.BadParameter:
        raise
    except typer.TyperException:
        if problem := _wrong_option(command, arguments):
            raise WrongCall(problem, context) from None
        raise


def _wrong_option(command: Any, arguments: list[str]) -> str | None:
    options = (each for each in command.params if each.param_type_name == "option")
    is_flag = {name: each.is_flag for each in options for name in each.opts} | {"--help": True}
    words = iter(arguments)
    for word in takewhile(lambda each: each != "--", words):
        if word == "-" or not word.startswith("-"):
            continue
        name = word.partition("=")[0] if word.startswith("--") else word[:2]
        if name not in is_flag:
            return f"no existe la opción {quoted(name)}."
        has_value = word != name or (not is_flag[name] and next(words, None) is not None)
        if has_value == is_flag[name]:
            return f"a la opción {quoted(name)} le falta su valor, o no lleva ninguno."
    return None


def explain_misuse(error: typer.TyperException) -> str:
    context = getattr(error, "ctx", None)
    if isinstance(error, _NoCommand):
        return error.message
    if isinstance(error, WrongCall):
        problem = error.message
    elif isinstance(error, typer.BadParameter) and error.param and error.param.required and not error.message:
        problem = f"falta {_name(error.param).strip('.')}."
    elif isinstance(error, typer.BadParameter) and error.param:
        problem = f"el valor de {_name(error.param)} no es válido. {getattr(error.param, 'help', '')}"
    else:
        problem = "sobran o faltan argumentos. Una ruta con espacios va entre comillas."
    return f"error: {problem}\nUse «{context.command_path if context else 'resolgen'} --help» para ver la ayuda."


def _name(parameter: Any) -> str:
    if parameter.param_type_name == "argument":
        return str(parameter.metavar)
    return " ".join(filter(None, [", ".join(sorted(parameter.opts, key=len)), parameter.metavar]))


def _help(command: Any, context: Any, commands: dict[str, str]) -> str:
    arguments = {_name(each): each.help for each in command.params if each.param_type_name == "argument"}
    options = {_name(each): each.help for each in command.params if each.param_type_name == "option"}
    usage = " ".join(["Uso:", context.command_path, *(["ORDEN"] if commands else arguments), "[opciones]"])
    parts = [usage, inspect.cleandoc(command.help or "")]
    for title, entries in (
        ("Órdenes", commands),
        ("Argumentos", arguments),
        ("Opciones", options | {"--help": "Muestra esta ayuda."}),
    ):
        if entries:
            width = max(map(len, entries)) + 4
            lines = (
                textwrap.fill(text, _WIDTH, initial_indent=f"  {name}".ljust(width), subsequent_indent=" " * width)
                for name, text in entries.items()
            )
            parts.append("\n".join([f"{title}:", *lines]))
    return "\n\n".join(parts)


Engine = Annotated[
    str | None, Option("--engine", metavar="MOTOR", help="weasyprint (si falta) o typst, que es más rápido.")
]


def chosen_engine(name: str | None) -> str | None:
    return None if name is None else one_of(name, ENGINES, "el motor")


def one_of(name: str, choices: tuple[str, ...], what: str) -> str:
    if name.lower() not in choices:
        raise WrongCall(f"no existe {what} {quoted(name)}. Use {listing(choices, 'o')}.")
    return name.lower()
