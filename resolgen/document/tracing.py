"""Asks the templates where the facts are: renders them with values that leave a mark on each side when printed.

A traced value is still its text, number or date, so a template's tests and sums come out as they always do. The
templates themselves carry no marks, and so users' own are traced like ours.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from functools import cache, wraps
from types import SimpleNamespace
from typing import Any

from jinja2 import nodes, pass_eval_context
from jinja2.compiler import CodeGenerator, Frame
from jinja2.loaders import BaseLoader
from jinja2.runtime import Context, Macro
from markupsafe import Markup
from pydantic import BaseModel

from resolgen.document import filters
from resolgen.document.sandbox import Sandbox
from resolgen.findings import KeyPath
from resolgen.spanish.grammar import Name

# The last private-use plane, which no case may hold.
_FIRST_OPENING, CLOSING = 0x100000, "\U0010fffd"
MARK = re.compile("[\U00100000-\U0010fffd]")

_CHOICES = {"modelo", "lectura", "tipo", "considerandos", "modelos", "membrete", "articulo_anterior"}
"""Variables that pick the wording, and are not printed."""
_KINDS = (str, int, Decimal, Fraction, datetime, date, Name)
_ON_EACH_ITEM = ("enumeracion", "join")


@dataclass(frozen=True)
class Printed:
    """A variable of the templates, its value, and the filters and attributes that it went through to be printed."""

    variable: KeyPath
    value: Any
    via: tuple[str, ...] = ()


class Tracer:
    """Serves one rendering."""

    def __init__(self) -> None:
        self.marks: dict[Printed, str] = {}

    def traced(self, value: Any, variable: KeyPath = ()) -> Any:
        if variable and variable[-1] in _CHOICES:
            return value
        match value:
            case dict():
                return {name: self.traced(each, (*variable, name)) for name, each in value.items()}
            case list() | tuple():
                return type(value)(self.traced(each, (*variable, index)) for index, each in enumerate(value))
            case SimpleNamespace():
                return SimpleNamespace(**self.traced(vars(value), variable))
            case BaseModel():
                return value.model_copy(update=self.traced(dict(value), variable))
        return _bearing(value, self, Printed(variable, value)) if isinstance(value, _KINDS) else value

    def around(self, text: str, printed: Printed) -> str:
        opening = self.marks.setdefault(printed, chr(_FIRST_OPENING + len(self.marks)))
        return f"{opening}{text}{CLOSING}"

    @property
    def by_mark(self) -> dict[str, Printed]:
        return {mark: printed for printed, mark in self.marks.items()}


class _Traced:
    _trace: tuple[Tracer, Printed]


@cache
def _traced_kind(kind: type) -> Any:
    return type(kind.__name__, (_Traced, kind), {})


def _bearing(value: Any, tracer: Tracer, printed: Printed) -> Any:
    if isinstance(value, bool | Markup | _Traced) or not isinstance(value, _KINDS):
        return value
    kind = _traced_kind(next(each for each in _KINDS if isinstance(value, each)))
    match value:
        case date():
            copy = kind(*value.timetuple()[: 6 if isinstance(value, datetime) else 3])
        case Name():
            copy = kind(value.nombre, value.articulo)
        case _:
            copy = kind(value)
    vars(copy)["_trace"] = tracer, printed
    return copy


def _derived(result: Any, step: str, operands: Iterable[Any]) -> Any:
    """What is worked out from a traced value prints that fact too."""
    source = next((each for each in operands if isinstance(each, _Traced)), None)
    if source is None or isinstance(result, _Traced) or (isinstance(result, str) and MARK.search(result)):
        return result
    tracer, printed = source._trace
    whole = source.nombre if isinstance(source, Name) else source
    if isinstance(result, str) and isinstance(whole, str) and whole and whole in result and whole != result:
        # «del» before a name, or the full stop after it, is wording.
        before, _, after = result.rpartition(whole)
        return before + tracer.around(whole, printed) + after
    return _bearing(result, tracer, replace(printed, via=(*printed.via, step)))


def _marked(value: Any, as_text: Callable[[Any], Any] = filters.printed) -> Any:
    if not isinstance(value, _Traced):
        return value
    tracer, printed = value._trace
    if isinstance(value, Name):
        return str(Name(tracer.around(value.nombre, printed), value.articulo))
    return tracer.around(str(as_text(value)), printed)


def _passing_on(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def passing_on(*arguments: Any, **options: Any) -> Any:
        if name in _ON_EACH_ITEM and not options:
            as_text = str if name == "join" else filters.printed
            arguments = tuple(
                [_marked(item, as_text) for item in each] if _is_a_series(each) else each for each in arguments
            )
        return _derived(function(*arguments, **options), name, arguments)

    return passing_on


def _is_a_series(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


class _Generator(CodeGenerator):
    def visit_Template(self, node: nodes.Template, frame: Frame | None = None) -> None:  # noqa: N802
        """`~` makes plain text of its operands, so they are marked first."""
        for joined in list(node.find_all(nodes.Concat)):
            joined.nodes = [
                nodes.Filter(each, "marcado", [], [], None, None, lineno=each.lineno) for each in joined.nodes
            ]
        node.set_environment(self.environment)
        super().visit_Template(node, frame)


class TracingSandbox(Sandbox):
    intercepted_binops = frozenset(("%", "+", "-", "*", "/", "//"))
    code_generator_class = _Generator

    def __init__(self, loader: BaseLoader) -> None:
        super().__init__(loader)
        self.finalize = pass_eval_context(lambda _, value: filters.printed(_marked(value)))
        self.filters = {name: _passing_on(name, function) for name, function in self.filters.items()}
        self.filters["marcado"] = lambda value: _marked(value, str)

    def getattr(self, obj: Any, attribute: str) -> Any:
        result = super().getattr(obj, attribute)
        return result if attribute == "articulo" else _derived(result, attribute, [obj])

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        return _derived(super().call_binop(context, operator, left, right), operator, (left, right))

    def call(self, context: Context, function: Any, /, *arguments: Any, **options: Any) -> Any:
        result = super().call(context, function, *arguments, **options)
        if isinstance(function, Macro):
            return result
        owner = getattr(getattr(function, "__wrapped__", function), "__self__", None)
        return _derived(result, getattr(function, "__name__", ""), (owner, *arguments))
