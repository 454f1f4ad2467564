"""What a Word draft remembers of itself: a digest of each paragraph that it shows, and never any text.

They go in the document's custom properties, which Word and LibreOffice keep whatever is done to the text.
"""

import hashlib
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from resolgen.findings import ResolgenError
from resolgen.formats.containers import open_archive
from resolgen.formats.text import tidy
from resolgen.formats.word import BROKEN, MAX_UNPACKED_MEGABYTES
from resolgen.formats.word.parts import Parts

_NAME = "resolgen"
_MARGINS = f"{_NAME}-margenes"
_LENGTH = 10
_PER_PROPERTY = 24
"""Word cuts a property at 255 characters."""
_SCHEMAS = "http://schemas.openxmlformats.org/officeDocument/2006"
_USER_DEFINED = "{D5CDD505-2E9C-101B-9397-08002B2CF9AE}"


class Digests(NamedTuple):
    expediente: str
    lines: tuple[str, ...]
    """The last is that of the heads and feet."""


def digest(text: str, *, is_formula: bool = False) -> str:
    """Each program brackets and spaces a formula in its own way, so only its letters, figures and signs count."""
    text = " ".join(tidy(text).split())
    if is_formula:
        text = re.sub(r"[^\w+×/=≥≤-]|_", "", unicodedata.normalize("NFKC", text).replace("−", "-"))
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:_LENGTH]


def margins_digest(margins: Iterable[str]) -> str:
    return digest(" ".join(sorted({"".join(each.split()) for each in margins})))


def properties_xml(expediente: str, digests: Iterable[str], margins: Iterable[str]) -> bytes:
    joined, width = "".join(digests), _LENGTH * _PER_PROPERTY
    values = [
        f"{len(joined) // _LENGTH}:{expediente}",
        *(joined[at : at + width] for at in range(0, len(joined), width)),
    ]
    root = Element("Properties", {"xmlns": f"{_SCHEMAS}/custom-properties", "xmlns:vt": f"{_SCHEMAS}/docPropsVTypes"})
    named = {f"{_NAME}{number:03}": value for number, value in enumerate(values)}
    named[_MARGINS] = margins_digest(margins)
    for number, (name, value) in enumerate(named.items(), 2):
        entry = SubElement(root, "property", fmtid=_USER_DEFINED, pid=str(number), name=name)
        SubElement(entry, "vt:lpwstr").text = value
    return bytes(tostring(root, "utf-8", xml_declaration=True))


def read(content: bytes, path: Path) -> Digests | None:
    """None unless it is a Word file that has them all."""
    with suppress(ResolgenError, *BROKEN):
        parts = Parts(open_archive(content, MAX_UNPACKED_MEGABYTES, path))
        entries = parts.of_package("custom-properties")
        named = {each.get("name", ""): "".join(each.itertext()).strip() for each in entries}
        head, *values = (named[name] for name in sorted(named) if re.fullmatch(rf"{_NAME}\d{{3}}", name))
        count, _, expediente = head.partition(":")
        digests = tuple(re.findall(rf"[0-9a-f]{{{_LENGTH}}}", "".join(values)))
        return Digests(expediente, (*digests, named[_MARGINS])) if len(digests) == int(count) else None
    return None
