"""Which writer serves each format, and which engine makes the PDF."""

import contextlib
import importlib
import io
from functools import cache
from types import ModuleType
from typing import TYPE_CHECKING

from resolgen.codes import Fault
from resolgen.findings import refusal

if TYPE_CHECKING:
    from resolgen.document import Document, Templates

SPREADSHEET = "xlsx"
"""It is no document, and has no writer: it holds the calculation itself."""
FORMATS = ("pdf", "docx", "html", "txt", SPREADSHEET)
ENGINES = ("weasyprint", "typst")

GET_PANGO = (
    "Para usar WeasyPrint, instale Pango: «apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0» en "
    "Debian o Ubuntu, «brew install pango» en macOS, o «pacman -S mingw-w64-x86_64-pango» con MSYS2 en Windows."
)
FALLBACK_NOTICE = f"WeasyPrint no puede cargarse en este equipo, así que el PDF se hace con Typst. {GET_PANGO}"


def write(document: "Document", file_format: str, templates: "Templates", engine: str | None = None) -> bytes:
    content: bytes = load(file_format, engine).write(document, templates)
    return content


def load(file_format: str, engine: str | None = None) -> ModuleType:
    if file_format not in FORMATS or file_format == SPREADSHEET:
        raise ValueError(f"format must be one of {FORMATS}, not {file_format!r}")
    module = f"pdf_{pick_engine(engine)}" if file_format == "pdf" else file_format
    return importlib.import_module(f"resolgen.writers.{module}")


def pick_engine(named: str | None) -> str:
    """WeasyPrint, unless it cannot load and the user did not ask for it by name."""
    if named not in (None, *ENGINES):
        raise ValueError(f"engine must be one of {ENGINES}, not {named!r}")
    if named != "typst" and _weasyprint_loads():
        return "weasyprint"
    if named == "weasyprint":
        message = "WeasyPrint no puede cargarse: le falta la biblioteca Pango."
        raise refusal(Fault.ENGINE, message, f"Use «--engine typst», que no la necesita. {GET_PANGO}")
    return "typst"


@cache
def _weasyprint_loads() -> bool:
    # Without Pango, WeasyPrint prints a banner in English before it raises.
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        try:
            importlib.import_module("weasyprint")
        except (ImportError, OSError):
            return False
    return True
