"""Gathers the licences of all that the ZIP carries into one folder, with an index."""

import re
import shutil
from importlib.metadata import Distribution, distributions
from pathlib import Path

from fontTools.ttLib import TTFont

from portable import BuildError

INDEX = "INDICE.txt"

_LICENCE = re.compile(r"licen[cs]e|copying|copyright|notice|\bofl\b", re.IGNORECASE)
_CODE = (".py", ".pyi", ".pyc", ".pyd")
# In a font's table of names: its copyright, its licence, and where that is published.
_FONT_TERMS = (0, 13, 14)


def gather(python: Path, libraries: Path, folder: Path) -> None:
    folder.mkdir()
    shutil.copyfile(python / "LICENSE.txt", folder / "Python.txt")
    lines = ["resolgen incluye estos programas de terceros, sin cambios. Cada uno se rige por su licencia.", ""]
    lines.append("Python: Python Software Foundation License (Python.txt)")
    for library in sorted(distributions(path=[str(libraries)]), key=lambda each: each.name.lower()):
        if library.name != "resolgen":
            name = f"{library.name}-{library.version}.txt"
            (folder / name).write_bytes(_texts(library))
            lines.append(f"{library.name} {library.version}: {_named_licence(library) or 'véase su texto'} ({name})")
    (folder / INDEX).write_text("\n".join([*lines, ""]), "utf-8-sig", newline="\r\n")


def _texts(library: Distribution) -> bytes:
    """Every licence file that the library holds or, if it has none, its own statement of its terms; then its fonts'."""
    files = [each for each in library.files or () if _LICENCE.search(str(each)) and each.suffix not in _CODE]
    if not files and not _named_licence(library):
        raise BuildError(f"{library.name} states no licence, so it cannot be shipped.")
    texts = [f"===== {each} =====\n\n".encode() + each.read_binary() for each in files]
    texts = texts or [(library.read_text("METADATA") or "").encode()]
    for font in (each for each in library.files or () if each.suffix in (".ttf", ".otf")):
        with TTFont(str(font.locate())) as opened:
            terms = filter(None, map(opened["name"].getDebugName, _FONT_TERMS))
            texts.append("\n\n".join([f"===== {font} =====", *terms]).encode())
    return b"\n\n".join(texts)


def _named_licence(library: Distribution) -> str:
    metadata = library.metadata
    classifiers = [each for each in metadata.get_all("Classifier", []) if each.startswith("License ::")]
    names = metadata.get_all("License-Expression") or [each.rpartition(" :: ")[2] for each in classifiers]
    return ", ".join(names or [each.strip().partition("\n")[0] for each in metadata.get_all("License", [])])
