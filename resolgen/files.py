"""Reading users' files as they save them, and writing without ever leaving half a file."""

import codecs
import errno
import os
import re
import secrets
import shutil
import unicodedata
from pathlib import Path

from resolgen.codes import Fault
from resolgen.findings import ResolgenError, refusal

MEGABYTE = 1024 * 1024
WRONG_FILE = "Compruebe que es el archivo correcto."

_SAVE_AS_UTF8 = "Corrija la línea y guarde el archivo como texto con codificación UTF-8."
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What an accented letter turns into when its file is opened with the wrong encoding and saved again.
_GARBLED = re.compile("\ufffd|Ã[\x80-\xbf‘’“”‰šœ]|Â[\xa0-\xbf]|â€|â‚¬|ï»¿")
# What MS-DOS and Mac accents look like when read as Windows-1252.
_NOT_WINDOWS = re.compile("[‚‡Ž¢¤¥¦£]|(?<=[a-z])[¡—œ](?=[a-z])")
_LINE_BREAKS = re.compile("\r\n|[\r\x0b\x85\u2028\u2029]")
_SPACES = re.compile("[\xa0\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\xad\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")


def read_bytes(path: Path, limit_mb: int) -> bytes:
    try:
        if path.is_dir():
            raise refusal(Fault.UNREADABLE, "Es una carpeta.", "Indique un archivo.", path)
        with path.open("rb") as stream:
            content = stream.read(limit_mb * MEGABYTE + 1)
    except (FileNotFoundError, NotADirectoryError):
        raise refusal(Fault.UNREADABLE, "El archivo no existe.", "Revise la ruta.", path) from None
    except OSError:
        raise refusal(
            Fault.UNREADABLE,
            "No se puede leer el archivo.",
            "Compruebe que tiene permiso y que ningún otro programa lo bloquea.",
            path,
        ) from None
    require_size(content, limit_mb, path)
    return content


def require_size(content: bytes, limit_mb: int, path: Path) -> None:
    if len(content) > limit_mb * MEGABYTE:
        raise refusal(Fault.LIMIT, f"El archivo pasa de {limit_mb} MB.", WRONG_FILE, path)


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
    garbled = _GARBLED.search(text) or (_NOT_WINDOWS.search(text) if encoding == "cp1252" else None)
    if garbled:
        raise refusal(
            Fault.ENCODING,
            f"Hay letras estropeadas por un cambio de codificación («{garbled[0]}»).",
            _SAVE_AS_UTF8,
            path,
            line_at(text, garbled.start()),
        )
    return _LINE_BREAKS.sub("\n", text)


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
    """Undoes what pasting from Word adds: odd spaces, invisible marks and decomposed accents."""
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", _SPACES.sub(" ", text)))


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def write_atomically(path: Path, content: bytes) -> None:
    """Leaves either the old file or the new one, whatever happens meanwhile."""
    draft = path.with_name(f".resolgen-{secrets.token_hex(6)}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            if path.is_file():
                shutil.copymode(path, draft)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise _unwritable(path, error) from None


def write_new(path: Path, content: bytes) -> None:
    """Writes a file that must not exist yet."""
    if os.path.lexists(path):
        raise refusal(Fault.EXISTS, "El archivo ya existe y no se sobrescribe.", "Elija otro nombre.", path)
    write_atomically(path, content)


def _unwritable(path: Path, error: OSError) -> ResolgenError:
    if error.errno in (errno.ENOSPC, errno.EFBIG):
        cause, remedy = "no queda espacio en el disco", "Libere espacio y repita la orden."
    elif isinstance(error, PermissionError):
        cause = "está abierto en otro programa (Word, Excel, un visor de PDF) o falta permiso"
        remedy = "Ciérrelo y repita la orden."
    else:
        cause, remedy = "la ruta no sirve", "Compruebe el nombre y que la carpeta admite escritura."
    return refusal(Fault.UNWRITABLE, f"No se puede escribir el archivo: {cause}.", remedy, path)
