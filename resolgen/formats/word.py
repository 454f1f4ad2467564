"""A Word file as marked text, with tracked changes read as accepted."""

import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from resolgen.codes import Fault
from resolgen.findings import refusal
from resolgen.formats import formula
from resolgen.formats.containers import open_archive
from resolgen.formats.formula import Math

MAX_UNPACKED_MEGABYTES = 50

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_GONE = {
    f"{_W}del",
    f"{_W}moveFrom",
    f"{_W}pPr",
    "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback",
}
_CHARACTERS = {f"{_W}tab": " ", f"{_W}br": " ", f"{_W}cr": " ", f"{_W}noBreakHyphen": "-", f"{_W}sym": " símbolo "}


def read(content: bytes, path: Path) -> str:
    try:
        archive = open_archive(content, MAX_UNPACKED_MEGABYTES, path)
        body, notes, numbering = (
            ElementTree.fromstring(archive.read(name)) if name in archive.namelist() or required else Element("")
            for name, required in (
                ("word/document.xml", True),
                ("word/footnotes.xml", False),
                ("word/numbering.xml", False),
            )
        )
        return _Reader(notes, numbering).read(body)
    except (zipfile.BadZipFile, zlib.error, KeyError, ElementTree.ParseError, EOFError, RuntimeError, ValueError):
        raise refusal(
            Fault.UNREADABLE,
            "El documento de Word está dañado, lleva contraseña o no es un .docx.",
            "Ábralo en Word y guárdelo de nuevo como «Documento de Word (.docx)».",
            path,
        ) from None


def _value(element: Element, path: str, namespace: str = _W) -> str | None:
    found = element.find("/".join(namespace + step for step in path.split("/")))
    return None if found is None else found.get(f"{namespace}val", "")


class _Reader:
    def __init__(self, notes: Element, numbering: Element) -> None:
        self.notes = {note.get(f"{_W}id"): note for note in notes}
        self.cited: list[Element] = []
        formats = {
            each.get(f"{_W}abstractNumId"): _value(each, "lvl/numFmt") for each in numbering.iter(f"{_W}abstractNum")
        }
        self.numbered_lists = {
            each.get(f"{_W}numId")
            for each in numbering.iter(f"{_W}num")
            if formats.get(_value(each, "abstractNumId")) == "decimal"
        }
        self.counters: Counter[str | None] = Counter()

    def read(self, body: Element) -> str:
        text = self.inside(body)
        return text + "".join(f"\n\n[^1]: {' '.join(self.inside(note).split())}" for note in list(self.cited))

    def inside(self, element: Element) -> str:
        return "".join(self.text(child) for child in element if child.tag not in _GONE)

    def text(self, element: Element) -> str:
        match element.tag.removeprefix(_W).removeprefix(_M):
            case "t":
                return element.text or ""
            case "p":
                return self.paragraph(element)
            case "r":
                return self.run(element)
            case "tr":
                return "" if _value(element, "trPr/del") is not None else f"| {self.inside(element)}\n"
            case "tc":
                return " ".join(self.inside(element).split()) + " | "
            case "oMath":
                return f"$${formula.linear(_math(element))}$$"
            case "footnoteReference":
                self.cited.append(self.notes[element.get(f"{_W}id")])
        return _CHARACTERS.get(element.tag) or self.inside(element)

    def paragraph(self, element: Element) -> str:
        text, list_id = self.inside(element), _value(element, "pPr/numPr/numId")
        if text.strip() and list_id in self.numbered_lists:
            self.counters[list_id] += 1
            text = f"{self.counters[list_id]}. {text}"
        joins_next = _value(element, "pPr/rPr/del") is not None
        return text.replace("}_{", "") + ("" if joins_next else "\n\n")

    def run(self, element: Element) -> str:
        if _value(element, "rPr/vanish") in ("", "1", "true"):
            return ""
        text = self.inside(element)
        return f"_{{{text}}}" if text.strip() and _value(element, "rPr/vertAlign") == "subscript" else text


def _math(element: Element | None) -> Math:
    return () if element is None else tuple(term for child in element for term in _terms(child))


def _terms(element: Element) -> Iterator[formula.Term]:
    def part(name: str) -> Math:
        return _math(element.find(_M + name))

    def sign(path: str, default: str) -> str:
        stated = _value(element, path, _M)
        return default if stated is None else stated

    match element.tag.removeprefix(_M):
        case "t":
            yield from (term for char in element.text or "" for term in formula.symbols(char))
        case "f":
            yield formula.Quotient(part("num"), part("den"))
        case "sSub" | "sSup" | "sSubSup":
            yield formula.Scripted(part("e"), part("sub"), part("sup"))
        case "nary":
            yield formula.Scripted(formula.symbols(sign("naryPr/chr", "∫")), part("sub"), part("sup"))
            yield from part("e")
        case "d":
            body = tuple(term for each in element.findall(f"{_M}e") for term in _math(each))
            yield formula.Fenced(sign("dPr/begChr", "("), body, sign("dPr/endChr", ")"))
        case "rad":
            yield from (*formula.symbols("√"), formula.Fenced("(", part("e"), ")"))
        case tag if tag not in _GONE:
            yield from _math(element)
