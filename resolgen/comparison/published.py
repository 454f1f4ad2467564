"""Reads the text that a resolution is compared with, whatever its format."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from resolgen.codes import Fault
from resolgen.comparison.sectioning import Sections, sections_of
from resolgen.comparison.tokens import bare
from resolgen.files import WRONG_FILE, read_bytes, require_size
from resolgen.findings import refusal
from resolgen.formats import html, markdown
from resolgen.formats.prose import Prose
from resolgen.formats.text import decode

MAX_MEGABYTES = 20

# Forty times a resolution: more cannot be one, and would take minutes to align.
_MAX_CHARACTERS = 1_500_000


@dataclass(frozen=True)
class Published:
    path: Path
    prose: Prose
    source: str = ""
    """Of a text or Markdown file, with its markup."""

    @cached_property
    def sections(self) -> Sections:
        return sections_of(self.prose)

    def sections_beside(self, ours: Prose) -> Sections:
        """Our text settles what the file leaves open: which line ends cut a word, and which signs are markup."""
        paragraphs = [each for each in (*ours.body, *ours.notes) if all(span.look != "formula" for span in each.spans)]
        words = [paragraph.text.split() for paragraph in paragraphs]
        literals = {literal for each in words for literal in _literals(each)} if self.source else set()
        prose = markdown.read(self.source, literals) if literals else self.prose
        return sections_of(prose, {bare(word) for each in words for word in each})


def read_published(path: Path, content: bytes | None = None) -> Published:
    if content is None:
        content = read_bytes(path, MAX_MEGABYTES)
    require_size(content, MAX_MEGABYTES, path)
    suffix, source = path.suffix.lower(), ""
    if content.startswith(b"PK\x03\x04") or (suffix == ".docx" and not content.startswith(b"%PDF")):
        from resolgen.formats import word

        prose = word.read(content, path)
    elif content.startswith(b"%PDF") or suffix == ".pdf":
        from resolgen.formats import pdf

        prose = pdf.read(content, path)
    elif is_html(content) or suffix in (".html", ".htm"):
        prose = html.read(decode(content, path))
    elif suffix in (".doc", ".rtf"):
        message = f"No se leen archivos {suffix}."
        raise refusal(Fault.UNREADABLE, message, "Use un texto, un Markdown, un HTML, un PDF o un .docx.", path)
    else:
        source = decode(content, path)
        _require_length(len(source), path)
        prose = markdown.read(source)
    texts = [paragraph.text for paragraph in (*prose.body, *prose.notes)]
    _require_length(sum(map(len, texts)), path)
    if not any(char.isalnum() for text in texts for char in text):
        raise refusal(Fault.UNREADABLE, "El archivo no tiene texto.", WRONG_FILE, path)
    return Published(path, prose, source)


def is_html(content: bytes) -> bool:
    return content[:200].lower().lstrip(b"\xef\xbb\xbf \r\n").startswith((b"<!doctype html", b"<html"))


def _require_length(characters: int, path: Path) -> None:
    if characters > _MAX_CHARACTERS:
        message = "El texto pasa de un millón y medio de caracteres, cuarenta veces una resolución."
        raise refusal(Fault.LIMIT, message, WRONG_FILE, path)


def _literals(words: list[str]) -> Iterator[str]:
    """Those that look like markup. A lone sign goes with the words around it, as elsewhere it may be markup."""
    for at, word in enumerate(words):
        if not markdown.LOOKS_LIKE_MARKUP.search(word):
            continue
        if any(map(str.isalnum, word)):
            yield word.rstrip(".,;:") if "&" not in word else word
        elif len(words) > 1:
            yield " ".join(words[max(at - 1, 0) : at + 2])
