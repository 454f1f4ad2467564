"""Reads the text that a resolution is compared with, whatever its format."""

from dataclasses import dataclass
from pathlib import Path

from resolgen.codes import Fault
from resolgen.comparison.sections import Sections, sections_of
from resolgen.files import WRONG_FILE, read_bytes, require_size
from resolgen.findings import refusal
from resolgen.formats import furniture
from resolgen.formats.text import decode

MAX_MEGABYTES = 20

# Forty times a resolution: more cannot be one, and would take minutes to align.
_MAX_CHARACTERS = 1_500_000


@dataclass(frozen=True)
class Published:
    path: Path
    sections: Sections
    has_formulas: bool
    """False for a PDF, whose formulas are drawings or scattered glyphs, and for bare text taken from one."""


def read_published(path: Path, content: bytes | None = None) -> Published:
    if content is None:
        content = read_bytes(path, MAX_MEGABYTES)
    require_size(content, MAX_MEGABYTES, path)
    suffix = path.suffix.lower()
    is_pdf = suffix == ".pdf" or content.startswith(b"%PDF")
    is_word = suffix == ".docx" or content.startswith(b"PK\x03\x04")
    if is_pdf:
        from resolgen.formats import pdf

        marked = pdf.read(content, path)
    elif is_word:
        from resolgen.formats import word

        marked = word.read(content, path)
    elif suffix in (".doc", ".rtf", ".html", ".htm"):
        message = f"No se leen archivos {suffix}."
        raise refusal(Fault.UNREADABLE, message, "Use un texto, un Markdown, un PDF o un .docx.", path)
    else:
        marked = decode(content, path)
    if len(marked) > _MAX_CHARACTERS:
        message = "El texto pasa de un millón y medio de caracteres, cuarenta veces una resolución."
        raise refusal(Fault.LIMIT, message, WRONG_FILE, path)
    sections = sections_of(marked if is_pdf else furniture.body_of_text(marked))
    if not sections:
        raise refusal(Fault.UNREADABLE, "El archivo no tiene texto.", WRONG_FILE, path)
    return Published(path, sections, not is_pdf and (is_word or "$$" in marked))
