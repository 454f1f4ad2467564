"""The XML parts of a Word file, found by their relationships.

Names lose their namespaces, which differ between strict and transitional files: `w:p` becomes `p`, `m:f` becomes
`m_f`, and any other, such as `a:blip`, `x_blip`.
"""

import posixpath
import re
from functools import lru_cache
from urllib.parse import unquote
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

_WORD = re.compile(r"/wordprocessingml/(2006/)?main$")
_MATH = re.compile(r"/officeDocument/(2006/)?math$")


class Parts:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {unquote(name).replace("\\", "/").lower(): name for name in archive.namelist()}
        main = self._targets("")["officeDocument"]
        self.document = self._parse(main)
        if self.document.tag != "document":
            raise ValueError("not a Word document")
        self._related = self._targets(main)

    def related(self, kind: str) -> Element:
        """Such as `styles` or `footnotes`. It is empty if the document has none."""
        return self._parse(self._related[kind]) if kind in self._related else Element(kind)

    def heads_and_feet(self) -> list[Element]:
        names = (name for name in self._names if re.search(r"/(header|footer)\d*\.xml$", name))
        return [self._parse(name) for name in sorted(names, key=lambda name: "/footer" in name)]

    def of_package(self, kind: str) -> Element:
        """Such as `custom-properties`. Raises LookupError if there is none."""
        return self._parse(self._targets("")[kind])

    def _targets(self, source: str) -> dict[str, str]:
        folder, name = posixpath.split(source)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            each.get("Type", "").rpartition("/")[2]: _resolved(folder, each.get("Target", ""))
            for each in (self._parse(listing) if listing in self._names else ())
        }

    def _parse(self, name: str) -> Element:
        root = fromstring(self._archive.read(self._names[name]))
        for element in root.iter():
            element.tag = _short(element.tag)
            element.attrib = {key.rpartition("}")[2]: value for key, value in element.attrib.items()}
        return root


def value(element: Element | None, path: str) -> str | None:
    """The `val` of the element at `path`: empty if it has none, and None if there is no such element."""
    found = None if element is None else element.find(path)
    return None if found is None else found.get("val", "")


def is_on(switch: str | None) -> bool:
    return switch not in (None, "0", "false", "off")


def _resolved(folder: str, target: str) -> str:
    return posixpath.normpath(posixpath.join("/", folder, unquote(target).replace("\\", "/"))).lstrip("/").lower()


@lru_cache(maxsize=1024)
def _short(tag: str) -> str:
    namespace, _, name = tag.rpartition("}")
    return name if _WORD.search(namespace) else f"m_{name}" if _MATH.search(namespace) else f"x_{name}"
