"""The words of a Word file's heads and feet, whichever program saved it."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from resolgen.formats.word.parts import Parts

_PAGE_NUMBERS = ("PAGE", "NUMPAGES")
_SPACES = ("p", "tab", "ptab", "br", "cr")


def texts(parts: Parts) -> tuple[str, ...]:
    """Without pictures or page numbers. A text counts once, as a program may repeat it for even pages."""
    found = (" ".join("".join(_typed(part)).split()) for part in parts.heads_and_feet())
    return tuple(dict.fromkeys(filter(None, found)))


def _typed(part: Element) -> Iterator[str]:
    codes: list[str] = []
    for element in _shown(part):
        match element.tag, element.get("fldCharType"):
            case "fldChar", "begin":
                codes.append("")
            case "fldChar", "end":
                del codes[-1:]
            case "instrText", _ if codes:
                codes[-1] += element.text or ""
            case "t", _ if not any(map(_is_page_number, codes)):
                yield element.text or ""
            case tag, _ if tag in _SPACES:
                yield " "


def _shown(parent: Element) -> Iterator[Element]:
    for child in parent:
        if child.tag not in ("del", "moveFrom", "x_Fallback") and not _is_page_number(child.get("instr", "")):
            yield child
            yield from _shown(child)


def _is_page_number(code: str) -> bool:
    return code.upper().replace("\\", " ").strip().partition(" ")[0] in _PAGE_NUMBERS
