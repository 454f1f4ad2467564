"""Help and complaints about a wrong call, in Spanish. Typer's own are English and cannot be translated."""

import inspect
import textwrap
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from resolgen.spanish.text import nearest, quoted

_WIDTH = 100


class Command(TyperCommand):
    def get_help(self, ctx: Any) -> str:
        return _help(self, ctx, {})


class Group(TyperGroup):
    def get_help(self, ctx: Any) -> str:
        summaries = {name: (command.help or "").split("\n")[0] for name, command in self.commands.items()}
        return _help(self, ctx, summaries)

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        if args[0] not in self.commands:
            close = nearest(args[0], self.commands)
            raise WrongCall(f"no existe la orden {quoted(args[0])}." + (f" ¿Quería decir «{close}»?" if close else ""))
        return super().resolve_command(ctx, args)


class WrongCall(typer.BadParameter):
    """Its message is already in Spanish."""


def explain_misuse(error: Any) -> str:
    kind, context = type(error).__name__, getattr(error, "ctx", None)
    if kind == "NoArgsIsHelpError":
        return str(error.message)
    if isinstance(error, WrongCall):
        problem = error.message
    elif kind == "MissingParameter":
        problem = f"falta {_name(error.param).strip('.')}."
    elif kind == "NoSuchOption":
        problem = f"no existe la opción {quoted(error.option_name)}."
    elif kind == "BadOptionUsage":
        problem = f"a la opción {quoted(error.option_name)} le falta su valor, o no lleva ninguno."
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
