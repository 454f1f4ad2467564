"""The typeface of every PDF, from a package so that pages are the same on every machine.

Arimo ships as a variable font. WeasyPrint would space its bold as if it were regular, and cut a fixed
weight from it, stamped with the time, for every document. So the four faces are cut once and cached.
"""

import io
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

import fontpkg_arimo
from fontTools.ttLib import TTFont

from resolgen import cache as disk
from resolgen.codes import Fault
from resolgen.document import Document
from resolgen.findings import refusal
from resolgen.writers.txt import TextWriter

FAMILY = "Arimo"
FOLDER = Path(fontpkg_arimo.ROOT) / "files"

# Latin, Greek, punctuation, currency, letter-like and mathematical signs.
_KEPT = (*range(0x20, 0x250), *range(0x370, 0x400), *range(0x1E00, 0x1F00), *range(0x2000, 0x2300))


@dataclass(frozen=True)
class Face:
    weight: int
    italic: bool

    @property
    def name(self) -> str:
        return f"{FAMILY}-{self.weight}-italic.ttf" if self.italic else f"{FAMILY}-{self.weight}.ttf"


FACES = tuple(Face(weight, italic) for weight in (400, 700) for italic in (False, True))


def math_folder() -> Path:
    """Where ziamath keeps STIX Two Math, so that both engines set formulas in one typeface."""
    spec = find_spec("ziamath")
    return Path(str(spec and spec.origin)).parent / "fonts"


@cache
def static_face(face: Face) -> bytes:
    source = repr((version("fontpkg-arimo"), version("fonttools"), _KEPT))
    return disk.kept(f"fonts/{face.name}", source, lambda: _cut(face))


def require_printable(document: Document) -> None:
    """A character that the font lacks would print as a box, or in whatever font the machine has."""
    text = TextWriter(document, formula="").text() + document.watermark
    if missing := sorted(set(text) - _printable()):
        raise refusal(
            Fault.CHARACTER,
            f"La tipografía del PDF no tiene el carácter «{missing[0]}» (U+{ord(missing[0]):04X}).",
            "Búsquelo en el caso o en las plantillas, y sustitúyalo.",
        )


@cache
def _printable() -> frozenset[str]:
    mapped = TTFont(FOLDER / f"{FAMILY}[wght].ttf", lazy=True).getBestCmap()
    return frozenset("\n" + "".join(chr(code) for code in _KEPT if code in mapped))


def _cut(face: Face) -> bytes:
    from fontTools import subset
    from fontTools.varLib.instancer import instantiateVariableFont

    family = f"{FAMILY}-Italic" if face.italic else FAMILY
    font = TTFont(FOLDER / f"{family}[wght].ttf", recalcTimestamp=False)
    subsetter = subset.Subsetter(subset.Options(layout_features=[], hinting=False, name_IDs=["*"]))
    subsetter.populate(unicodes=_KEPT)
    subsetter.subset(font)
    content = io.BytesIO()
    instantiateVariableFont(font, {"wght": face.weight}, inplace=True, updateFontNames=True).save(content)
    return content.getvalue()
