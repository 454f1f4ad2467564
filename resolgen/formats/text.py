"""Text files as people save them, and text as they paste it."""

import codecs
import re
import unicodedata
from pathlib import Path

from resolgen.codes import Fault
from resolgen.findings import refusal

_SAVE_AS_UTF8 = "Corrija la línea y guarde el archivo como texto con codificación UTF-8."
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS, _MOST_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x1f]"), 0.05
# What an accented letter turns into when its file is opened with the wrong encoding and saved again.
_GARBLED = re.compile("\ufffd|Ã[\x80-\xbf‘’“”‰šœ]|Â[\xa0-\xbf]|â€|â‚¬|ï»¿")
# What Spanish or Catalan text does not have, and a file read under the wrong code page does.
_ODD = re.compile(
    r"[^\x00-\x7fáéíóúüñàèòïçÁÉÍÓÚÜÑÀÈÒÏÇªº¿¡«»“”‘’–—…€·•°§´\xa0\xad]"
    r"|(?<=[^\W\d])[¿¡«»“”‘–—…€•°§\xa0](?=[^\W\d])|(?<=[^\W\d]{2})’(?=[^\W\d])|(?<![lL])·(?=[^\W\d])"
    r"|[à-ü](?=[A-Z])|(?<=[A-Z]{2})[à-ü]|(?<=[a-z])[À-Ü]|(?<=\bD\.)»"
)
_NOT_WINDOWS = re.compile("[‚‡Ž¢¤¥¦£]|(?<=[a-z])[¡—œ](?=[a-z])")
_LINE_BREAKS = re.compile("\r\n|[\r\x0b\x85\u2028\u2029]")
_SPACES = re.compile("[\xa0\u2000-\u200a\u202f\u205f\u3000]")
_SOFT_HYPHEN = "\xad"
_INVISIBLE = re.compile(r"[\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]|\xad(?!\s)|(?<!\w)\xad")
_CUT_WORD = re.compile(r"\xad\s+(?=\w)")
# Ligatures, and full-width letters and digits.
_PRESENTATION_FORMS = re.compile("[\ufb00-\ufb06\u0132\u0133\uff10-\uff19\uff21-\uff3a\uff41-\uff5a]")


def decode(content: bytes, path: Path) -> str:
    """The text of a file saved as UTF-8, UTF-16 or Windows-1252, with `\\n` for every line break."""
    if content.startswith((b"PK\x03\x04", b"%PDF", b"{\\rtf", b"\xd0\xcf\x11\xe0")):
        raise refusal(
            Fault.ENCODING,
            "No es un archivo de texto, sino un documento de Word, Excel o PDF.",
            "Guárdelo como «Texto sin formato».",
            path,
        )
    encoding = _encoding(content)
    text = content.decode(encoding, errors="replace")
    garbled = _GARBLED.search(text) or (_of_another_code_page(content, text) if encoding == "cp1252" else None)
    if garbled and len(_CONTROLS.findall(text)) > len(text) * _MOST_CONTROLS:
        raise refusal(Fault.ENCODING, "No es un archivo de texto.", "Revise que es el que quería indicar.", path)
    if garbled:
        raise refusal(
            Fault.ENCODING,
            f"Hay letras estropeadas por un cambio de codificación («{garbled[0]}»).",
            _SAVE_AS_UTF8,
            path,
            line_at(text, garbled.start()),
        )
    return _LINE_BREAKS.sub("\n", text)


def _of_another_code_page(content: bytes, text: str) -> re.Match[str] | None:
    """The first odd letter, if the bytes make more sense as Mac's or MS-DOS's than as Windows'."""
    odd = len(_ODD.findall(text))
    if odd and any(len(_ODD.findall(content.decode(other))) < odd for other in ("mac_roman", "cp850")):
        return _ODD.search(text)
    return _NOT_WINDOWS.search(text)


def _encoding(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:200]
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        # A file that is partly UTF-8 is read as such, so that the error points at the odd byte.
        return "utf-8" if re.search(rb"\xc3[\x81-\xbc]", content) else "cp1252"
    return "utf-8"


def tidy(text: str) -> str:
    """Undoes what pasting from Word or a PDF adds: odd spaces, invisible marks, ligatures and cut words."""
    return _CUT_WORD.sub("", tidy_within_lines(text)).replace(_SOFT_HYPHEN, "")


def tidy_within_lines(text: str) -> str:
    """For a file whose lines mean something. A soft hyphen that may end one stays, for `tidy` to join its word."""
    if text.isascii():
        return text
    text = _PRESENTATION_FORMS.sub(lambda form: unicodedata.normalize("NFKC", form[0]), text)
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", _SPACES.sub(" ", text)))


def paragraphs(text: str) -> str:
    """Single spaces, and one blank line wherever the text has any."""
    return "\n\n".join(filter(None, (" ".join(each.split()) for each in re.split(r"\n\s*\n", text))))


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
