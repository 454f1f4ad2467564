"""The words of a Word file's heads and feet, whichever program saved it."""

from collections.abc import Iterable, Iterator
from typing import Any

_NOT_WORDS = {"pict", "drawing", "fldSimple", "moveFrom"}


def wording(parts: Iterable[Any]) -> str:
    """Without pictures, page numbers or spaces. A text counts once, as a program may repeat it for even pages."""
    return "\n".join(sorted({"".join("".join(_typed(part)).split()) for part in parts} - {""}))


def _typed(part: Any) -> Iterator[str]:
    fields = 0
    for name, element in _descendants(part):
        if name == "fldChar":
            kind = next((value for key, value in element.attrib.items() if key.endswith("fldCharType")), "")
            fields += {"begin": 1, "end": -1}.get(kind, 0)
        elif name == "t" and not fields:
            yield element.text or ""


def _descendants(parent: Any) -> Iterator[tuple[str, Any]]:
    for child in parent:
        if (name := child.tag.rpartition("}")[2]) not in _NOT_WORDS:
            yield name, child
            yield from _descendants(child)
