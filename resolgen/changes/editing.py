"""Changes values in a case file's own text, so that everything else in it stays as it was typed.

Round-trip YAML libraries re-indent a file and drop the comments next to whatever is removed.
"""

import re
from dataclasses import dataclass
from datetime import date
from itertools import takewhile
from pathlib import Path
from textwrap import indent
from typing import Any

import yaml

from resolgen.case import source
from resolgen.codes import Fault
from resolgen.findings import ResolgenError, refusal


@dataclass(frozen=True)
class Items:
    """A list's new entries: for each, its position in the old list (None if it is new) and its change."""

    entries: list[tuple[int | None, "Change"]]


class Keep:
    pass


class Remove:
    pass


KEEP, REMOVE = Keep(), Remove()
Change = str | list[str | None] | dict[str, "Change"] | Items | Keep | Remove | None
"""None empties a value, and REMOVE takes its key out too: the format reads both as absent.

A dict leaves alone the keys that it does not name.
"""


def applied(old: Any, change: Change) -> Any:
    match change:
        case Keep():
            return old
        case dict():
            before = old if isinstance(old, dict) else {}
            changed = {key: applied(before.get(key), each) for key, each in change.items() if each is not KEEP}
            return {key: value for key, value in (before | changed).items() if change.get(key) is not REMOVE}
        case Items(entries):
            olds = old if isinstance(old, list) else [old]
            return [applied(None if origin is None else olds[origin], each) for origin, each in entries] or None
    return change


def edit(content: bytes, change: dict[str, Change], path: Path) -> bytes:
    """The file with the change made. It is read back, and refused unless it says exactly what was meant."""
    old = source.parse(content, path).data
    wanted = applied(old, change)
    if wanted == (old or {}):
        return content
    text = source.yaml_text(content, path)
    text = text.removesuffix("\n") + "\n" if text else text
    try:
        # Only positions are wanted here, and this loader, unlike the one that reads cases, refuses tabs in a value.
        root = yaml.compose(text.replace("\t", " "), yaml.BaseLoader)
        edited = text + to_yaml(wanted) if old is None else _Editor(text).document(root, old, change)
        if _meaning(source.parse(edited.encode(), path).data) == _meaning(wanted):
            return like(content, edited)
    except (yaml.YAMLError, ResolgenError):
        pass
    message = "No se puede hacer este cambio sin alterar otra parte del archivo."
    raise refusal(Fault.NOT_FOR_FORM, message, "Use «Editar como texto», o el Bloc de notas.", path)


def _meaning(value: Any) -> Any:
    """An empty key says the same as an absent one."""
    if isinstance(value, dict):
        return {key: kept for key, each in value.items() if (kept := _meaning(each)) is not None} or None
    return [_meaning(each) for each in value] if isinstance(value, list) else value


def like(original: bytes, text: str) -> bytes:
    """The text as UTF-8, with the line ends of the file that it replaces."""
    return text.replace("\r\n", "\n").replace("\n", "\r\n" if b"\r" in original else "\n").encode(errors="replace")


_Splice = tuple[int, int, str]


class _Editor:
    def __init__(self, text: str) -> None:
        self.text = text

    def document(self, root: Any, old: Any, change: dict[str, Change]) -> str:
        return self.spliced(0, len(self.text), self.mapping(root, old, change))

    def spliced(self, start: int, end: int, splices: list[_Splice]) -> str:
        pieces = []
        for cut_start, cut_end, replacement in sorted(splices, key=lambda splice: splice[:2]):
            pieces += [self.text[start:cut_start], replacement]
            start = cut_end
        return "".join(pieces) + self.text[start:end]

    def value(self, node: Any, old: Any, change: Change, after: int, column: int | None) -> list[_Splice]:
        """`after` is where the colon or dash ends. `column` is the key's, or None in a list."""
        new = applied(old, change)
        if new == old:
            return []
        if isinstance(node, yaml.MappingNode) and isinstance(change, dict) and not node.flow_style:
            return self.mapping(node, old, change)
        if isinstance(node, yaml.SequenceNode) and isinstance(change, Items) and new and not node.flow_style:
            return self.sequence(node, old, change)
        end = max(self.end(node), after)
        if column is None:
            written = indent(to_yaml([new]), " " * self.column(after - 1)).lstrip()[1:]
        else:
            written = indent(to_yaml({"k": new}), " " * column).lstrip()[2:]
        comments = "".join(f"{' ' * (column or 0)}{comment}\n" for comment in self.comments(node, after, end))
        return [(after, end, written.rstrip()), (self.next_line(end), self.next_line(end), comments)]

    def mapping(self, node: Any, old: dict[str, Any], change: dict[str, Change]) -> list[_Splice]:
        pairs = {source.canonical_key(key.value): (key, value) for key, value in node.value}
        column = node.value[0][0].start_mark.column
        splices, added = [], []
        # A new key goes after the one that precedes it in the format.
        insert_at = self.next_line(self.end(node))
        for name, each in change.items():
            if name in pairs:
                key, value = pairs[name]
                after = self.text.index(":", key.end_mark.index) + 1
                insert_at = self.next_line(max(self.end(value), after))
                if each is REMOVE:
                    splices += self.removal(key, value, old[name], after)
                else:
                    splices += self.value(value, old[name], each, after, column)
            elif each not in (KEEP, REMOVE):
                added.append((insert_at, insert_at, indent(to_yaml({name: applied(None, each)}), " " * column)))
        # Where both go in at one place, what is added to an inner block must come before what is added to this one.
        return splices + added

    def removal(self, key: Any, node: Any, old: Any, after: int) -> list[_Splice]:
        """The key's comments stay. The key that carries a list's dash is only emptied."""
        column = key.start_mark.column
        start, end = key.start_mark.index - column, self.next_line(max(self.end(node), after))
        if self.text[start : start + column].strip():
            return self.value(node, old, None, after, column)
        return [(start, end, "".join(f"{' ' * column}{comment}\n" for comment in self.comments(node, after, end)))]

    def sequence(self, node: Any, old: list[Any], change: Items) -> list[_Splice]:
        """Each entry moves with the comments above it. Those of a removed entry stay behind."""
        above = self.text[: node.start_mark.index].split("\n")
        comments = list(takewhile(lambda line: line.lstrip().startswith("#"), reversed(above[:-1])))
        first = node.start_mark.index - len("\n".join([*comments, above[-1]]))
        bounds, dashes = [first], []
        for item in node.value:
            dash = re.compile(r"^ *-", re.MULTILINE).search(self.text, bounds[-1])
            dashes.append(dash.end() if dash else first)
            bounds.append(self.next_line(max(self.end(item), dashes[-1])))
        margin = " " * self.column(dashes[0] - 1)
        pieces: list[str] = []
        removed = sorted(set(range(len(old))) - {origin for origin, _ in change.entries})

        def leave_comments_of_removed(before: int) -> None:
            while removed and removed[0] < before:
                index = removed.pop(0)
                comments = self.comments(node.value[index], bounds[index], bounds[index + 1])
                pieces.extend(f"{margin}{comment}\n" for comment in comments)

        for origin, each in change.entries:
            leave_comments_of_removed(len(old) if origin is None else origin)
            if origin is None:
                pieces.append(indent(to_yaml([applied(None, each)]), margin))
            else:
                splices = self.value(node.value[origin], old[origin], each, dashes[origin], None)
                pieces.append(self.spliced(bounds[origin], bounds[origin + 1], splices))
        leave_comments_of_removed(len(old))
        return [(first, bounds[-1], "".join(pieces))]

    def comments(self, node: Any, start: int, end: int) -> list[str]:
        """Those between two positions. A hash inside one of the node's own texts is not a comment."""
        texts = [(max(each.start_mark.index, start), self.end(each), "") for each in _scalars(node)]
        return re.findall(r"#.*", self.spliced(start, end, [text for text in texts if text[0] < text[1]]))

    def end(self, node: Any) -> int:
        """Just past the node's last character; its own mark also takes in the comments that follow."""
        if isinstance(node, yaml.CollectionNode) and not node.flow_style:
            return self.end(node.value[-1][1] if isinstance(node, yaml.MappingNode) else node.value[-1])
        start: int = node.start_mark.index
        return start + len(self.text[start : node.end_mark.index].rstrip())

    def next_line(self, position: int) -> int:
        return self.text.index("\n", position) + 1

    def column(self, position: int) -> int:
        return position - self.text.rfind("\n", 0, position) - 1


def _scalars(node: Any) -> list[Any]:
    if isinstance(node, yaml.ScalarNode):
        return [node]
    children = [each for pair in node.value for each in pair] if isinstance(node, yaml.MappingNode) else node.value
    return [scalar for child in children for scalar in _scalars(child)]


class _Dumper(yaml.SafeDumper):
    """Quotes only what must be quoted, since every scalar is read back as text; and indents lists."""

    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)

    def ignore_aliases(self, data: Any) -> bool:
        return True


def _represent(dumper: yaml.SafeDumper, value: object) -> yaml.Node:
    text = "" if value is None else str(value)
    style = '"' if value is not None and source.needs_quotes(text) else "|" if "\n" in text else None
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, style)


for _type in (str, date, type(None)):
    _Dumper.add_representer(_type, _represent)


def to_yaml(data: Any) -> str:
    return yaml.dump(data, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=1_000_000)
