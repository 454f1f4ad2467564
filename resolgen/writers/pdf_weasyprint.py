"""PDF through WeasyPrint, the default engine."""

import logging
import re
import shutil
import tempfile
import weakref
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from threading import Lock
from typing import Any
from urllib.parse import unquote

import pydyf
import weasyprint
from weasyprint.urls import URLFetcher, URLFetcherResponse

from resolgen.codes import Fault
from resolgen.document import Document, Templates
from resolgen.document.templates import PICTURES
from resolgen.findings import refusal
from resolgen.formats.pictures import svg_source
from resolgen.spanish.text import quoted
from resolgen.writers import fonts, html, pictures
from resolgen.writers.formula_outline import Outline, outline
from resolgen.writers.weasyprint_lines import FontsThatKeepLines
from resolgen.writers.weasyprint_standards import mend

Prepared = tuple[str, dict[str, Outline]]
"""The page, and its formulas by their addresses."""

# No such folder is ever opened: the fetcher answers from the templates already in memory.
_BASE_URL = "file:///plantillas/"
_FONT_FACES = "".join(
    f"@font-face {{ font-family: {fonts.FAMILY}; src: url({face.name}); font-weight: {face.weight};"
    f" font-style: {'italic' if face.italic else 'normal'} }}"
    for face in fonts.FACES
)
# Pango's font maps are not to be shared between threads, and neither is the log.
_ONE_AT_A_TIME = Lock()
_COMPRESSION_LEVEL = 4


def write(document: Document, templates: Templates) -> bytes:
    return typeset(prepare(document, templates), templates)


def prepare(document: Document, templates: Templates) -> Prepared:
    fonts.require_printable(document)
    return html.page(document, templates), {html.formula_url(math): outline(math) for math in document.formulas}


def typeset(prepared: Prepared, templates: Templates) -> bytes:
    with _ONE_AT_A_TIME, _complaints_are_errors(templates):
        return _engine(templates).write(*prepared)


class _Engine:
    """Keeps the fonts and the parsed style from one document to the next."""

    def __init__(self, templates: Templates) -> None:
        self.templates = templates
        self.fetcher = _Fetcher(templates)
        self.fonts = FontsThatKeepLines()
        # WeasyPrint copies the fonts into this folder, and would leave it behind when the process ends.
        self.fonts._folder = Path(tempfile.mkdtemp(prefix="resolgen-"))
        weakref.finalize(self.fonts, shutil.rmtree, self.fonts._folder, ignore_errors=True)
        self.styles = [
            weasyprint.CSS(string=css, base_url=_BASE_URL, url_fetcher=self.fetcher, font_config=self.fonts)
            for css in (_FONT_FACES, html.PRELUDE, templates.files[html.STYLE].text)
        ]

    def write(self, source: str, formulas: dict[str, Outline]) -> bytes:
        page = weasyprint.HTML(string=source, base_url=_BASE_URL, url_fetcher=self.fetcher)
        images = dict(formulas)
        pdf: bytes = page.write_pdf(
            stylesheets=self.styles, font_config=self.fonts, cache=images, pdf_variant="pdf/a-2a", finisher=_finish
        )
        return pdf


_engine = lru_cache(maxsize=2)(_Engine)


def _finish(_: object, pdf: Any) -> None:
    mend(pdf)
    # pydyf would compress each stream twice, at a level that takes five times as long to save a fifteenth.
    for each in pdf.objects:
        if isinstance(each, pydyf.Stream) and each.compress:
            content = pydyf.Stream(each.stream).data.partition(b"\nstream\n")[2].removesuffix(b"\nendstream")
            each.stream, each.compress = [zlib.compress(content, _COMPRESSION_LEVEL)], False
            each.extra["Filter"] = "/FlateDecode"


class _Fetcher(URLFetcher):  # type: ignore[misc]
    """Serves the template files and the fonts, and nothing else from the disk or the network."""

    def __init__(self, templates: Templates) -> None:
        super().__init__(allowed_protocols={"data"})
        self.templates = templates

    def fetch(self, url: str, headers: Any = None) -> Any:
        if url.startswith("data:"):
            return super().fetch(url, headers)
        name = unquote(url).removeprefix(_BASE_URL)
        if face := next((face for face in fonts.FACES if face.name == name), None):
            return URLFetcherResponse(url, fonts.static_face(face))
        file = self.templates.files[name.lower()]
        if not name.lower().endswith(PICTURES):
            return URLFetcherResponse(url, file.content, {"Content-Type": "text/css"})
        if svg := svg_source(file.content):
            return URLFetcherResponse(url, svg.encode(), {"Content-Type": "image/svg+xml"})
        return URLFetcherResponse(url, pictures.picture(file).png, {"Content-Type": "image/png"})


class _Collector(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.records: list[logging.LogRecord] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.records.append(record)


@contextmanager
def _complaints_are_errors(templates: Templates) -> Iterator[None]:
    """WeasyPrint reports a missing image or a bad rule only in its log, and writes the PDF anyway."""
    logger, collector = logging.getLogger("weasyprint"), _Collector()
    logger.addHandler(collector)
    try:
        yield
    finally:
        logger.removeHandler(collector)
    # An old HarfBuzz only makes it slower.
    complaints = [text for record in collector.records if "HarfBuzz" not in (text := record.getMessage())]
    if complaints:
        _engine.cache_clear()
        raise _explain(complaints[0], templates)


def _explain(complaint: str, templates: Templates) -> Exception:
    style = templates.files[html.STYLE]
    if place := re.search(r" at (\d+):\d+", complaint):
        rule = style.text.split("\n")[int(place[1]) - 1 : int(place[1])] or [""]
        message = f"El motor de PDF no entiende la regla {quoted(rule[0].strip())}."
        return refusal(Fault.TEMPLATE, message, "Corríjala o bórrela.", style.path, int(place[1]))
    if address := re.search(r"\w+://[^\s\"']*[^\s\"':]", complaint):
        name = unquote(address[0]).removeprefix(_BASE_URL).removeprefix("file://")
        message = f"El estilo usa {quoted(name)}, que no está en la carpeta de plantillas o no se puede leer."
        lines = [number for number, line in enumerate(style.text.split("\n"), 1) if name.split("/")[-1] in line]
        return refusal(Fault.TEMPLATE, message, "Cópielo en ella.", style.path, lines[0] if lines else None)
    return refusal(
        Fault.ENGINE, f"El motor de PDF ha encontrado un problema: {complaint}", "Revise el estilo.", style.path
    )
