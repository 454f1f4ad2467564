"""Jinja, made to work on the text of a macro's result and not on its escapes.

A macro or a `{% set %}` block gives markup, in which «&» is already `&amp;`. Left alone, `upper` would print
«&AMP;», `truncate` would cut an escape in two, and `replace` would not find an apostrophe.
"""

import html
import re
from collections.abc import Callable, Iterator
from functools import wraps
from typing import Any

from jinja2 import StrictUndefined
from jinja2.loaders import BaseLoader
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup, escape

from resolgen.document import filters, markup
from resolgen.spanish.grammar import Name

_TEXT_FILTERS = (
    *("capitalize", "center", "count", "first", "format", "indent", "last", "length", "list", "lower", "replace"),
    *("reverse", "title", "trim", "truncate", "upper", "urlencode", "wordcount", "wordwrap"),
    *("enumeracion", "mayusculas", "punto"),
)
_TAG = re.compile(r"</?[A-Za-z][^<>]*>")
# A private-use plane, which no case may hold.
_FIRST_STAND_IN = 0xF0000


class Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset("%")

    def __init__(self, loader: BaseLoader) -> None:
        super().__init__(
            loader=loader,
            autoescape=True,
            undefined=StrictUndefined,
            finalize=filters.finalize,
            extensions=[markup.PlaceStamps],
            auto_reload=False,
        )
        self.filters.update(filters.FILTERS)
        self.filters.update({name: _on_text(self.filters[name]) for name in _TEXT_FILTERS})
        # What a case says has no tags to strip, and nothing is ever escaped twice.
        self.filters["striptags"] = lambda text: escape(escape(text).striptags())
        self.filters["forceescape"] = escape
        self.binop_table["%"] = _on_text(self.binop_table["%"])

    def call(self, context: Context, function: Any, /, *arguments: Any, **options: Any) -> Any:
        """The methods of a text, such as `.upper()`, are treated as its filters are."""
        text = getattr(getattr(function, "__wrapped__", function), "__self__", None)
        call = super().call
        if not isinstance(text, str):
            return call(context, function, *arguments, **options)

        def method(plain: str, /, *arguments: Any, **options: Any) -> Any:
            return call(context, self.getattr(plain, function.__name__), *arguments, **options)

        return _on_text(method)(text, *arguments, **options)


def _on_text(function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def on_text(*arguments: Any, **options: Any) -> Any:
        tags = _Tags()
        result = function(*tags.hide(arguments), **{name: tags.hide(value) for name, value in options.items()})
        return tags.restore(result) if tags.met_markup else result

    return on_text


class _Tags:
    """While a filter works, each tag is one character that has no case and is in no word."""

    def __init__(self) -> None:
        self.met_markup = False
        self.hidden: dict[str, str] = {}

    def hide(self, value: Any) -> Any:
        match value:
            case Markup():
                self.met_markup = True
                return html.unescape(_TAG.sub(self._stand_in, str(value)))
            case Name():
                return str(value)
            case list() | Iterator():
                return list(map(self.hide, value))
            case tuple() if type(value) is tuple:
                return tuple(map(self.hide, value))
        return value

    def restore(self, value: Any) -> Any:
        if isinstance(value, list):
            return list(map(self.restore, value))
        if not isinstance(value, str):
            return value
        return Markup(_balanced(str(escape(value)).translate(str.maketrans(self.hidden))))

    def _stand_in(self, tag: re.Match[str]) -> str:
        character = chr(_FIRST_STAND_IN + len(self.hidden))
        self.hidden[character] = tag[0]
        return character


def _balanced(text: str) -> str:
    """Closes the emphasis that a filter left open by cutting the text short."""
    opened: list[str] = []
    for closing, name in re.findall(rf"<(/?)({'|'.join((*markup.INLINE, *markup.SYNONYMS))})\b", text):
        opened = opened[:-1] if closing else [*opened, name]
    return text + "".join(f"</{name}>" for name in reversed(opened))
