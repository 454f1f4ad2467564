"""A Word file as its pages would be read, with tracked changes accepted."""

import lzma
import struct
import zipfile
import zlib
from pathlib import Path
from xml.etree.ElementTree import ParseError

from resolgen.codes import Fault
from resolgen.findings import refusal
from resolgen.formats.containers import open_archive
from resolgen.formats.prose import Prose
from resolgen.formats.word.parts import Parts
from resolgen.formats.word.stories import StoryReader

MAX_UNPACKED_MEGABYTES = 50

_BROKEN_ARCHIVE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, struct.error, EOFError, OSError, RuntimeError)
_BROKEN_PART = (ParseError, LookupError, ValueError, OverflowError)
BROKEN = _BROKEN_ARCHIVE + _BROKEN_PART


def read(content: bytes, path: Path) -> Prose:
    try:
        return StoryReader(Parts(open_archive(content, MAX_UNPACKED_MEGABYTES, path))).read()
    except BROKEN:
        raise refusal(
            Fault.UNREADABLE,
            "El documento de Word está dañado, lleva contraseña o no es un .docx.",
            "Ábralo en Word y guárdelo de nuevo como «Documento de Word (.docx)».",
            path,
        ) from None
