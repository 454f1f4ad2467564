"""Opening and packing the binary formats: Word and Excel's ZIP archives, and PDF."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Lock
from typing import Any

from resolgen.codes import Fault
from resolgen.files import MEGABYTE, WRONG_FILE
from resolgen.findings import refusal

# PDFium is not thread-safe.
_PDFIUM_IN_USE = Lock()


def open_archive(content: bytes, limit_mb: int, path: Path) -> zipfile.ZipFile:
    """A Word or Excel file, refused before it is unpacked if it would be too large."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > limit_mb * MEGABYTE:
        message = f"El archivo pasa de {limit_mb} MB una vez descomprimido."
        raise refusal(Fault.LIMIT, message, WRONG_FILE, path)
    return archive


@contextmanager
def open_pdf(content: bytes) -> Iterator[Any]:
    import pypdfium2

    with _PDFIUM_IN_USE, pypdfium2.PdfDocument(content) as pdf:
        yield pdf


def repack(content: bytes) -> bytes:
    """A Word or Excel file without the times at which its parts were zipped, so that it is reproducible."""
    repacked = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(repacked, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return repacked.getvalue()
