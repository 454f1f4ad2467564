"""Reads the templates' output as a strict tree: every tag known, closed, and in a place that allows it."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from html import unescape
from html.parser import HTMLParser
from itertools import zip_longest
from pathlib import Path

from jinja2.ext import Extension
from jinja2.lexer import Token, TokenStream
from markupsafe import escape

from resolgen.codes import Fault
from resolgen.findings import ResolgenError, refusal
from resolgen.spanish.text import listing, quoted

_EMPHASIS = ("strong", "em", "sub", "sup", "mark")
INLINE = (*_EMPHASIS, "footnote")
_BLOCKS = ("h1", "h2", "h3", "p", "blockquote", "ul", "ol", "table", "formula", "index", "chart", "page-break")
FOOT_COLUMNS = ("left", "center", "right")
_TEXT = "#text"
SYNONYMS = {"b": "strong", "i": "em"}
_EMPTY = ("index", "page-break", "page", "pages")

CHILDREN: dict[str, tuple[str, ...]] = {
    "": ("title", "author", "header", "footer", "watermark", *_BLOCKS),
    **dict.fromkeys(("title", "author", "watermark", "formula", "bar", "level"), (_TEXT,)),
    **dict.fromkeys(("header", *FOOT_COLUMNS), (_TEXT, *_EMPHASIS, "page", "pages")),
    **dict.fromkeys(("h1", "h2", "h3", "th", "td", "footnote", *_EMPHASIS), (_TEXT, *_EMPHASIS)),
    **dict.fromkeys(("ul", "ol"), ("li",)),
    **dict.fromkeys(("thead", "tbody", "tfoot"), ("tr",)),
    **dict.fromkeys(_EMPTY, ()),
    "footer": (_TEXT, *_EMPHASIS, "page", "pages", *FOOT_COLUMNS),
    "p": (_TEXT, *INLINE),
    "blockquote": ("p",),
    "li": (_TEXT, *INLINE, "p", "formula"),
    "table": ("thead", "tbody", "tfoot"),
    "tr": ("th", "td"),
    "chart": ("bar", "level"),
}
_CLASSES = {
    "h2": ("centrado",),
    "p": ("linea", "rotulo", "expediente", "centrado", "menor"),
    "table": ("compacta",),
    "th": ("cifra",),
    "td": ("cifra",),
}
_ATTRIBUTES = {"h2": "id", "chart": "alt", "bar": "value", "level": "value"}
_PLACE = "data-at"
_PLAIN_TAG = re.compile(r'<([a-z][a-z0-9-]*)((?: [a-z-]+="[^"<>&]*")*)>|</([a-z][a-z0-9-]*)>')
_PLAIN_ATTRIBUTE = re.compile(r' ([a-z-]+)="([^"]*)"')


@dataclass
class Element:
    tag: str
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["Element | str"] = field(default_factory=list)
    place: str = ""
    is_own: bool = False
    """Whether a file that the user has changed wrote it."""

    @property
    def file(self) -> str:
        return self.place.rpartition(":")[0]

    @property
    def text(self) -> str:
        return " ".join("".join(child for child in self.children if isinstance(child, str)).split())

    def find(self, *tags: str) -> list["Element"]:
        return [child for child in self.children if isinstance(child, Element) and child.tag in tags]

    def descendants(self) -> Iterator["Element"]:
        for child in self.children:
            if isinstance(child, Element):
                yield child
                yield from child.descendants()

    def refusal(self, message: str, remedy: str, *others: "Element") -> ResolgenError:
        """`others` have a part in the mistake, and are blamed for it if they are the user's and this is not."""
        file, _, line = blamed([self, *others]).place.rpartition(":")
        return refusal(Fault.TEMPLATE, message, remedy, Path(file) if file else None, int(line or 0) or None)


def blamed(suspects: Sequence[Element]) -> Element:
    return next((each for each in suspects if each.is_own), suspects[0])


class PlaceStamps(Extension):
    """Marks each tag with the template and line that wrote it, so that a mistake can be traced there."""

    def filter_stream(self, stream: TokenStream) -> Iterator[Token]:
        for token in stream:
            if token.type == "data":
                lines = enumerate(token.value.split("\n"), token.lineno)
                stamped = (_stamp(text, f"{stream.filename}:{number}") for number, text in lines)
                token = Token(token.lineno, token.type, "\n".join(stamped))
            yield token


def _stamp(text: str, place: str) -> str:
    return re.sub(r"<[A-Za-z][\w-]*", lambda tag: f'{tag[0]} {_PLACE}="{escape(place)}"', text)


def parse(html: str, template: Path, own: Collection[str] = ()) -> Element:
    """`own` are the paths of the files that the user has changed."""
    return Parser(template, own).read(html)


class Parser(HTMLParser):
    def __init__(self, template: Path, own: Collection[str]) -> None:
        super().__init__()
        self.own = own
        self.latest = self.at(f"{template}:1")
        self.open = [self.latest]

    def at(self, place: str, tag: str = "") -> Element:
        return Element(tag, place=place, is_own=place.rpartition(":")[0] in self.own)

    def read(self, html: str) -> Element:
        self._take(html)
        if len(self.open) > 1:
            raise self.unclosed()
        return self.open[0]

    def _take(self, html: str) -> None:
        """The general parser takes three times as long, and is left for tags that are not written the plain way."""
        pieces = _PLAIN_TAG.split(html)
        if any("<" in text for text in pieces[::4]):
            self.feed(html)
            self.close()
            return
        for text, opening, attributes, closing in zip_longest(*(pieces[start::4] for start in range(4))):
            if text:
                self.handle_data(unescape(text))
            if opening:
                self.handle_starttag(opening, _PLAIN_ATTRIBUTE.findall(attributes))
            elif closing:
                self.handle_endtag(closing)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        self.latest = element = self.at(attributes.pop(_PLACE, self.latest.place), SYNONYMS.get(tag, tag))
        element.attributes = attributes
        parent = self.open[-1]
        if element.tag not in CHILDREN:
            raise element.refusal(f"La etiqueta <{tag}> no existe en las plantillas.", _allowed_in(parent), self.here())
        if element.tag not in CHILDREN[parent.tag]:
            raise self.misplaced(element)
        _check_attributes(element)
        parent.children.append(element)
        if element.tag not in _EMPTY:
            self.open.append(element)

    def handle_endtag(self, tag: str) -> None:
        tag = SYNONYMS.get(tag, tag)
        if tag == self.open[-1].tag:
            self.open.pop()
        elif any(element.tag == tag for element in self.open):
            raise self.unclosed()
        elif tag not in _EMPTY:
            raise self.unopened(tag)

    def handle_data(self, data: str) -> None:
        parent = self.open[-1]
        if _TEXT in CHILDREN[parent.tag]:
            parent.children.append(data)
        elif data.strip():
            message = f"El texto {quoted(data.strip())} queda fuera de un párrafo."
            raise self.here().refusal(message, "Póngalo entre <p> y </p>.", *reversed(self.open))

    def here(self) -> Element:
        """The nearest known place to what is being read."""
        return self.latest

    def left_open(self) -> Element | None:
        """The element that seems to lack its closing tag."""
        return self.open[-1] if self.open[-1].tag and self.latest.tag in _BLOCKS else None

    def misplaced(self, element: Element) -> ResolgenError:
        parent, left_open = self.open[-1], self.left_open()
        is_a_block = element.tag in _BLOCKS or element.tag == parent.tag
        if left_open and (is_a_block or left_open.file != element.file):
            return self.unclosed()
        message = f"La etiqueta <{element.tag}> no puede ir {f'dentro de <{parent.tag}>' if parent.tag else 'aquí'}"
        culprit = blamed([element, self.here(), *reversed(self.open)])
        if parent.tag and parent.file != culprit.file:
            message += f", que ya viene abierta de {Path(parent.file).name}"
        return culprit.refusal(f"{message}.", _allowed_in(parent))

    def unclosed(self) -> ResolgenError:
        element = self.left_open() or self.open[-1]
        return element.refusal(f"La etiqueta <{element.tag}> no se cierra.", f"Añada </{element.tag}>.", self.here())

    def unopened(self, tag: str) -> ResolgenError:
        return self.here().refusal(f"Se cierra </{tag}> sin haberse abierto.", "Bórrela o ábrala.")


def _allowed_in(parent: Element) -> str:
    tags: Iterable[str] = [f"<{tag}>" for tag in CHILDREN[parent.tag] if tag != _TEXT] or ["solo texto"]
    return f"Aquí se admite {listing(tags, 'o')}."


def _check_attributes(element: Element) -> None:
    classes = _CLASSES.get(element.tag, ())
    for name, value in element.attributes.items():
        if name != _ATTRIBUTES.get(element.tag) and not (name == "class" and value in classes):
            remedy = f"Sus clases son {listing(classes)}." if classes else "Bórrelo."
            raise element.refusal(f'La etiqueta <{element.tag}> no admite {name}="{value}".', remedy)
