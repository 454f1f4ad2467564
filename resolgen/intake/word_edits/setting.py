"""Sets single values in a case's file."""

from pathlib import Path
from typing import Any

from resolgen.changes.editing import KEEP, Change, Items, edit
from resolgen.findings import KeyPath
from resolgen.intake.merging import Merger, dated_like
from resolgen.intake.plan import Draft
from resolgen.intake.word_edits.edited_facts import Values


def with_values(content: bytes, values: Values, common: dict[str, Any], path: Path) -> bytes:
    """A case's key replaces the common one whole, so one that came from there is copied first."""
    for key, value in values.items():
        name, own = str(key[0]), Draft(path, None, content)
        if not own.keys.get(name) and common.get(name):
            own.content = edit(content, {name: as_change(common[name])}, path)
        spelt = value if isinstance(value, list) else _spelt(str(key[-1]), value, Merger(own.decimal_mark))
        content = edit(own.content, {name: _change_at(own.keys.get(name), key[1:], spelt)}, path)
    return content


def _spelt(key: str, text: str, merger: Merger) -> str:
    value = Merger(",").meaning(key, text)
    return merger.spelt(key, value) if merger.mark == "." and value is not None else text


def as_change(node: Any) -> Change:
    if isinstance(node, list) and any(isinstance(each, dict) for each in node):
        return Items([(None, as_change(each)) for each in node])
    change: Change = {name: as_change(each) for name, each in node.items()} if isinstance(node, dict) else node
    return change


def _change_at(old: Any, key: KeyPath, value: str | list[str]) -> Change:
    if not key:
        return list(value) if isinstance(value, list) else dated_like(old, value) or None
    if isinstance(key[0], str):
        return {key[0]: _change_at((old or {}).get(key[0]), key[1:], value)}
    # An antecedente with no text left goes altogether.
    entries = [(at, _change_at(each, key[1:], value) if at == key[0] else KEEP) for at, each in enumerate(old)]
    return Items([(at, each) for at, each in entries if value or at != key[0]])
