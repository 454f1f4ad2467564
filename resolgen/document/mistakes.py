"""Explains a mistake in the templates, and traces it to the user's file and line.

A mistake often comes to light in another file than its own: one that includes it, imports it or comes after it.
"""

import re
import traceback
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from difflib import get_close_matches
from pathlib import Path

import jinja2
from jinja2.ext import Extension
from jinja2.lexer import Token, TokenStream

from resolgen.codes import Fault
from resolgen.document import filters, markup
from resolgen.document.markup import Element
from resolgen.findings import ResolgenError, refusal
from resolgen.spanish.text import quoted

Edits = Mapping[str, tuple[str, str]]
"""For the path of each own template that differs from resolgen's: its text, and the text that it replaces."""

# The last private-use plane, which no case may hold.
_FIRST_MARK = 0x100000
_MARK = re.compile("[\U00100000-\U0010fffd]")
_TAG = re.compile(r"<(/?)([A-Za-z][\w-]*)[^<>]*>")


def explained(error: Exception, paths: Collection[str], edits: Edits) -> ResolgenError:
    """For what Jinja raises."""
    frames = traceback.extract_tb(error.__traceback__)
    places = [(frame.filename, frame.lineno) for frame in reversed(frames) if frame.filename in paths]
    names = re.findall(r"'([^']*)'", str(error))
    suspects = [*places[:1], *_definitions(names, edits), *places[1:]]
    file, line = next((each for each in suspects if each[0] in edits), places[0] if places else ("", None))
    return refusal(Fault.TEMPLATE, *_in_spanish(error, names), Path(file) if file else None, line)


def _definitions(names: list[str], edits: Edits) -> Iterator[tuple[str, int | None]]:
    """Where the user has changed or dropped the definition of a name that other templates rely on."""
    for name in names:
        defines = re.compile(rf"\{{%[-+]?\s*(?:set|macro|import .* as)\s+{re.escape(name)}\b")
        for path, (own, replaced) in edits.items():
            lines = own.split("\n")
            for former in filter(defines.search, replaced.split("\n")):
                if former not in lines:
                    now = [*filter(defines.search, lines), *get_close_matches(former, lines, cutoff=0.8)]
                    yield path, lines.index(now[0]) + 1 if now else None


def _in_spanish(error: Exception, names: list[str]) -> tuple[str, str]:
    name = quoted(names[-1]) if names else "un nombre"
    match error:
        case jinja2.TemplateNotFound():
            return f"No existe la plantilla {quoted(error.name)}.", "Revise el nombre, con su subcarpeta."
        case jinja2.TemplateAssertionError() if names:
            return f"No existe el filtro o la prueba {name}.", "La lista está en docs/manual/templates.md."
        case jinja2.TemplateSyntaxError():
            return "La plantilla está mal escrita.", "Revise que se cierra cada {{ }}, {% if %} y {% for %}."
        case jinja2.exceptions.SecurityError():
            return (
                "La plantilla usa algo que no está permitido.",
                "Use solo las variables de docs/manual/templates.md.",
            )
        case jinja2.UndefinedError():
            return f"No existe el dato {name}.", "Revise cómo se escribe; la lista está en docs/manual/templates.md."
        case filters.UnprintableError():
            return f"La plantilla imprime {error}.", "Corríjala, o ponga esa parte dentro de un {% if %}."
    return ("La plantilla hace con un dato algo que no admite.", "Revise los filtros y las operaciones de la línea.")


class LineMarks(Extension):
    """Puts a character that stands for the file and line before all that a template prints.

    A template could tell the difference, so the marks are only for a second rendering of what has already failed.
    """

    def __init__(self, environment: jinja2.Environment) -> None:
        super().__init__(environment)
        self.places: dict[str, str] = {}

    def filter_stream(self, stream: TokenStream) -> Iterator[Token]:
        for token in stream:
            starts_include = token.type == "block_begin" and stream.current.test("name:include")
            if starts_include or token.type == "variable_begin":
                yield Token(token.lineno, "data", self._mark(stream, token.lineno))
            elif token.type == "data":
                lines = enumerate(token.value.split("\n"), token.lineno)
                marked = (self._mark(stream, number) + text if text.strip() else text for number, text in lines)
                token = Token(token.lineno, token.type, "\n".join(marked))
            yield token

    def _mark(self, stream: TokenStream, line: int) -> str:
        mark = chr(_FIRST_MARK + len(self.places))
        self.places[mark] = f"{stream.filename}:{line}"
        return mark


class MarkedParser(markup.Parser):
    """Knows which file wrote each piece of text and each closing tag, and so whose tags do not pair up."""

    def __init__(self, template: Path, own: Collection[str], places: Mapping[str, str]) -> None:
        super().__init__(template, own)
        self.places = places
        self.surplus: Counter[tuple[str, str]] = Counter()
        """By file and tag, how many more it opens than it closes."""
        self.trail = [self.latest]
        """The lines that lead to what is being read, from the call of a macro to its body."""
        self.trail_is_spent = True

    def read(self, html: str) -> Element:
        html = _TAG.sub(lambda tag: _MARK.sub("", tag[0]), html)
        file = ""
        for found in re.finditer(f"{_MARK.pattern}|{_TAG.pattern}", html):
            if found[2]:
                tag = found[2].lower()
                self.surplus[file, markup.SYNONYMS.get(tag, tag)] += -1 if found[1] else 1
            else:
                file = self.at(self.places[found[0]]).file
        return super().read(html)

    def handle_data(self, data: str) -> None:
        for piece in re.split(f"({_MARK.pattern})", data):
            if piece in self.places:
                self.trail = [*([] if self.trail_is_spent else self.trail), self.at(self.places[piece])]
                self.trail_is_spent = False
            elif piece.strip():
                super().handle_data(piece)
                self.trail_is_spent = True

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        super().handle_starttag(tag, attrs)
        self.trail_is_spent = True

    def handle_endtag(self, tag: str) -> None:
        tag = markup.SYNONYMS.get(tag, tag)
        opened = next((each for each in reversed(self.open) if each.tag == tag), None)
        if opened and opened.file != self.trail[-1].file:
            # One file may close what another has opened, as long as their counts make up for each other.
            opener, closer = self.surplus[opened.file, tag], self.surplus[self.trail[-1].file, tag]
            if closer < 0 and opener <= 0:
                raise self.unopened(tag)
            if opener > 0 and closer >= 0:
                raise self.unclosed()
        super().handle_endtag(tag)
        self.trail_is_spent = True

    def here(self) -> Element:
        return markup.blamed(self.trail[::-1])

    def left_open(self) -> Element | None:
        return next((each for each in reversed(self.open) if self.surplus[each.file, each.tag] > 0), None)
