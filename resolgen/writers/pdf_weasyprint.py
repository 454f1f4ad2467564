"""PDF through WeasyPrint, the default engine."""

import logging
import re
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from threading import Lock
from typing import Any
from urllib.parse import unquote

import weasyprint
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from resolgen.codes import Fault
from resolgen.document import Document, Templates
from resolgen.findings import refusal
from resolgen.folder.own_templates import PICTURES
from resolgen.formats.pictures import svg_source
from resolgen.spanish.text import quoted
from resolgen.writers import fonts, formula_svg, html, logos
from resolgen.writers.weasyprint_standards import mend

Prepared = tuple[str, dict[str, str]]
"""The page, and each formula's SVG by its address."""

# No such folder is ever opened: the fetcher answers from the templates already in memory.
_BASE_URL = "file:///plantillas/"
_FONT_FACES = "".join(
    f"@font-face {{ font-family: {fonts.FAMILY}; src: url({face.name}); font-weight: {face.weight};"
    f" font-style: {'italic' if face.italic else 'normal'} }}"
    for face in fonts.FACES
)
# Pango's font maps are not to be shared between threads, and neither is the log.
_ONE_AT_A_TIME = Lock()


def write(document: Document, templates: Templates) -> bytes:
    return typeset(prepare(document, templates), templates)


def prepare(document: Document, templates: Templates) -> Prepared:
    fonts.require_printable(document)
    formulas = {html.formula_url(math): formula_svg.draw(math).svg for math in document.formulas}
    return html.page(document, templates), formulas


def typeset(prepared: Prepared, templates: Templates) -> bytes:
    with _ONE_AT_A_TIME, _complaints_are_errors(templates):
        return _engine(templates).write(*prepared)


class _Engine:
    """Keeps the fonts and the parsed style from one document to the next."""

    def __init__(self, templates: Templates) -> None:
        self.templates = templates
        self.fetcher = _Fetcher(templates)
        self.fonts = FontConfiguration()
        # It removes its temporary copies of the fonts only when it is collected, which an ending process may skip.
        weakref.finalize(self, self.fonts.__del__)
        self.styles = [
            weasyprint.CSS(string=css, base_url=_BASE_URL, url_fetcher=self.fetcher, font_config=self.fonts)
            for css in (_FONT_FACES, html.PRELUDE, templates.files[html.STYLE].text)
        ]

    def write(self, source: str, formulas: dict[str, str]) -> bytes:
        page = weasyprint.HTML(string=source, base_url=_BASE_URL, url_fetcher=self.fetcher)
        self.fetcher.formulas = formulas
        pdf: bytes = page.write_pdf(
            stylesheets=self.styles, font_config=self.fonts, pdf_variant="pdf/a-2a", finisher=mend
        )
        return pdf


_engine = lru_cache(maxsize=2)(_Engine)


class _Fetcher(URLFetcher):  # type: ignore[misc]
    """Serves the template files, the fonts and the formulas, and nothing else from the disk or the network."""

    def __init__(self, templates: Templates) -> None:
        super().__init__(allowed_protocols={"data"})
        self.templates = templates
        self.formulas: dict[str, str] = {}

    def fetch(self, url: str, headers: Any = None) -> Any:
        if url.startswith("data:"):
            return super().fetch(url, headers)
        if url in self.formulas:
            return URLFetcherResponse(url, self.formulas[url].encode(), {"Content-Type": "image/svg+xml"})
        name = unquote(url).removeprefix(_BASE_URL)
        if face := next((face for face in fonts.FACES if face.name == name), None):
            return URLFetcherResponse(url, fonts.static_face(face))
        file = self.templates.files[name.lower()]
        if not name.lower().endswith(PICTURES):
            return URLFetcherResponse(url, file.content, {"Content-Type": "text/css"})
        if svg := svg_source(file.content):
            return URLFetcherResponse(url, svg.encode(), {"Content-Type": "image/svg+xml"})
        return URLFetcherResponse(url, logos.picture(file).png, {"Content-Type": "image/png"})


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
