"""YAML as plain texts, lists and mappings, with the line of every key.

The tree is built from the parser's events so that limits apply before anything is expanded, and so that
YAML never gets to guess that `no` is false or that `19:00` is 1140.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

import yaml

from resolgen.case import yaml_traps
from resolgen.case.values import read_quarter
from resolgen.case.yaml_traps import QUOTE_IT, explain_syntax_error
from resolgen.codes import Caution, Fault
from resolgen.files import WRONG_FILE
from resolgen.findings import Finding, KeyPath, ResolgenError, refusal
from resolgen.formats.text import decode, tidy, tidy_within_lines
from resolgen.law.data import TextLoader
from resolgen.spanish.text import MisreadError, fold_key, quoted

MAX_MEGABYTES = 1
MAX_DEPTH = 20
MAX_NODES = 100_000

_EMPTY = ("", "~", "null", "Null", "NULL")
_WORD_QUOTES = re.compile(r"[“”„]([^“”„]*)[“”]|‘([^‘’]*)’")
_TOO_DEEP = f"Hay más de {MAX_DEPTH} niveles de anidamiento."


@dataclass
class Source:
    """One YAML file. Keys are folded; an empty value is None."""

    path: Path
    data: Any = None
    lines: dict[KeyPath, int] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)


@dataclass
class _Node:
    value: Any
    lines: dict[KeyPath, int]
    depth: int = 0


@lru_cache(maxsize=64)
def parse(content: bytes, path: Path) -> Source:
    """Raises ResolgenError when no tree can be made; lesser faults go to `Source.findings`. Do not alter the result."""
    text = yaml_text(content, path)
    try:
        return _Builder(text, path).build()
    except yaml.YAMLError as error:
        # libyaml looks ahead, and may hit its own limit on depth before any event shows ours passed.
        if isinstance(error, yaml.MarkedYAMLError) and error.problem_mark and "nesting depth" in str(error):
            raise refusal(Fault.LIMIT, _TOO_DEEP, WRONG_FILE, path, error.problem_mark.line + 1) from None
        raise ResolgenError(explain_syntax_error(error, text, path)) from None


def yaml_text(content: bytes, path: Path) -> str:
    """Word puts a tab after the dash of a list, which YAML does not allow."""
    return re.sub(r"(?m)^( *-)\t", r"\1 ", tidy_within_lines(decode(content, path)))


def needs_quotes(text: str) -> bool:
    """Beyond YAML's own rules: a text that this reader would not give back whole if it were left bare."""
    return text in _EMPTY or bool(_WORD_QUOTES.fullmatch(text))


def canonical_key(key: str) -> str:
    folded = fold_key(tidy(key))
    if any(char.isdigit() for char in folded[:2]):
        with suppress(MisreadError):
            return read_quarter(folded.replace("_", " "))
    return {"campana": "campaña", "anadir": "añadir"}.get(folded, folded)


def scalars(value: Any, key: str = "") -> Iterator[tuple[str, str]]:
    """Every text in a tree, with the nearest key above it."""
    if isinstance(value, dict):
        for name, item in value.items():
            yield from scalars(item, name)
    elif isinstance(value, list):
        for item in value:
            yield from scalars(item, key)
    elif value is not None:
        yield key, value


class _Builder:
    def __init__(self, text: str, path: Path) -> None:
        self.source = Source(path)
        self.text_lines = text.split("\n")
        self.events: Iterator[Any] = yaml.parse(text, TextLoader)
        self.anchors: dict[str, _Node] = {}
        self.unused_anchors: dict[str, tuple[Any, KeyPath]] = {}
        self.nodes = 0

    def build(self) -> Source:
        for event in self.events:
            if not isinstance(event, yaml.DocumentStartEvent):
                continue
            root = self.node(next(self.events), ())
            if root.value is not None and self.source.data is not None:
                message = "Aquí empieza un segundo documento («---»)."
                raise self.refuse(Fault.SYNTAX, event, message, "Deje un solo expediente en cada archivo.")
            if root.value is not None:
                self.source.data, self.source.lines = root.value, root.lines
        for name, (event, key) in self.unused_anchors.items():
            self.report(Fault.SYNTAX, event, key, f"YAML descartaría {quoted('&' + name)}.", QUOTE_IT)
        return self.source

    def node(self, event: Any, key: KeyPath) -> _Node:
        if isinstance(event, yaml.AliasEvent):
            node = self.alias(event)
            self.count(event, len(node.lines), len(key) + node.depth)
            return node
        self.count(event, 1, len(key))
        if event.tag and not event.tag.startswith("tag:yaml.org,2002:"):
            self.report(Fault.SYNTAX, event, key, f"YAML descartaría {quoted(event.tag)}.", QUOTE_IT)
        if isinstance(event, yaml.ScalarEvent):
            node = _Node(self.scalar(event, key), {(): _line(event)})
        else:
            node = self.collection(event, key)
        if event.anchor:
            self.anchors[event.anchor] = node
            if isinstance(event, yaml.ScalarEvent):
                self.unused_anchors[event.anchor] = (event, key)
        return node

    def alias(self, event: Any) -> _Node:
        if event.anchor not in self.anchors:
            message = f"YAML toma {quoted('*' + event.anchor)} por una referencia, que no está definida."
            raise self.refuse(Fault.SYNTAX, event, message, QUOTE_IT)
        self.unused_anchors.pop(event.anchor, None)
        return self.anchors[event.anchor]

    def scalar(self, event: Any, key: KeyPath) -> str | None:
        value = tidy(event.value).strip()
        spanned = self.text_lines[event.start_mark.line : event.end_mark.line]
        if event.style != "|" and not all(map(str.strip, spanned)):
            # Outside a literal block, YAML gives a blank line as a single line break.
            value = re.sub(r"\n+", "\n\n", value)
        if event.style:
            return value or None
        self.report_traps(yaml_traps.in_bare_text(event, key, self.text_lines), key)
        if wrapped := _WORD_QUOTES.fullmatch(value):
            return (wrapped[1] or wrapped[2] or "").strip() or None
        return None if value in _EMPTY else value

    def collection(self, start: Any, key: KeyPath) -> _Node:
        is_list = isinstance(start, yaml.SequenceStartEvent)
        node = _Node([] if is_list else {}, {(): _line(start)})
        own_events = []
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            own_events.append(event)
            name = len(node.value) if is_list else self.key_name(event, len(key))
            if not is_list:
                own_events.append(next(self.events))
            child = self.node(own_events[-1], (*key, name))
            if not is_list and name in node.value:
                message = f"Aparece dos veces, en las líneas {node.lines[name,]} y {_line(event)}."
                self.report(Fault.REPEATED_KEY, event, (*key, name), message, "Deje solo una.")
                continue
            if is_list:
                node.value.append(child.value)
            else:
                node.value[name] = child.value
            node.lines.update({(name, *below): line for below, line in child.lines.items()})
            node.lines[name,] = _line(event)
            node.depth = max(node.depth, child.depth + 1)
        if start.flow_style:
            self.report_traps(yaml_traps.in_brackets(own_events, is_list=is_list), key)
        return node

    def key_name(self, event: Any, depth: int) -> str:
        if not isinstance(event, yaml.ScalarEvent):
            self.node(event, ("",) * (depth + 1))
            message = "Las llaves y los corchetes tienen un significado especial al principio de un valor."
            raise self.refuse(Fault.SYNTAX, event, message, QUOTE_IT)
        self.count(event, 1, depth)
        return canonical_key(event.value)

    def count(self, event: Any, nodes: int, depth: int) -> None:
        self.nodes += nodes
        if depth > MAX_DEPTH:
            message = _TOO_DEEP
        elif self.nodes > MAX_NODES:
            message = "Hay más de 100.000 elementos, contando los que repiten las referencias (*)."
        else:
            return
        raise self.refuse(Fault.LIMIT, event, message, WRONG_FILE)

    def report(self, code: Fault | Caution, event: Any, key: KeyPath, message: str, remedy: str) -> None:
        self.source.findings.append(Finding(code, message, remedy, self.source.path, _line(event), key))

    def report_traps(self, found: Iterator[yaml_traps.Trap], key: KeyPath) -> None:
        for code, event, message, remedy in found:
            self.report(code, event, key, message, remedy)

    def refuse(self, code: Fault, event: Any, message: str, remedy: str) -> ResolgenError:
        return refusal(code, message, remedy, self.source.path, _line(event))


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1
