"""PDF through Typst: fast, and with no system library.

The document reaches the style as JSON data, so no text of a case is ever Typst source.
"""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time
from functools import lru_cache
from pathlib import Path

import typst

from resolgen.codes import Fault
from resolgen.document import Document, Templates, nodes
from resolgen.document.templates import TemplateFile
from resolgen.findings import ResolgenError, refusal
from resolgen.folder.template_files import PICTURES
from resolgen.formats.containers import open_pdf
from resolgen.formats.pictures import svg_source
from resolgen.formats.text import line_at
from resolgen.writers import fonts, pictures, typst_compiler, typst_data

Prepared = tuple[dict[str, str], date]
"""The data files, and the date of the PDF."""

STYLE = "estilo.typ"

_PRELUDE = Path(__file__).with_name("prelude.typ").read_text("utf-8")
_LOGO = "resolgen-logo.png"
_PACKAGE_IMPORT = re.compile(r'"@[\w-]+/')


def write(document: Document, templates: Templates) -> bytes:
    return typeset(prepare(document, templates), templates)


def prepare(document: Document, templates: Templates) -> Prepared:
    fonts.require_printable(document)
    return typst_data.files(document, _LOGO if templates.logo else None), document.dated


def typeset(prepared: Prepared, templates: Templates) -> bytes:
    data, dated = prepared
    texts, binaries = _sources(templates)
    try:
        pdf, warnings = typst_compiler.run(
            texts | data,
            binaries,
            format="pdf",
            pdf_standards=["a-2a", "ua-1"],
            timestamp=datetime.combine(dated, time(), UTC),
        )
    except typst.TypstError as error:
        raise _explain(error.message, error.diagnostic, templates) from None
    if warnings:
        raise _explain(warnings[0].message, warnings[0].diagnostic, templates)
    return pdf


def pages_of_indexed_headings(document: Document, templates: Templates) -> list[int]:
    """For a writer that has an index to fill in, and no layout of its own."""
    with open_pdf(write(document, templates)) as pdf:
        pages = [bookmark.get_dest().get_index() + 1 for bookmark in pdf.get_toc()]
    headings = [block for block in document.blocks if isinstance(block, nodes.Heading)]
    return [page for heading, page in zip(headings, pages, strict=True) if heading.anchor]


@lru_cache(maxsize=2)
def _sources(templates: Templates) -> tuple[dict[str, str], dict[str, bytes]]:
    """The texts and the pictures that a style can use. A stray file that cannot be read stops nothing."""
    texts, binaries = {STYLE: templates.files[STYLE].text}, {}
    for name, file in templates.files.items():
        with suppress(ResolgenError):
            if name.endswith((".typ", ".css")):
                texts[name] = file.text
            elif name.endswith(PICTURES):
                binaries[name] = _as_its_name_says(name, file)
    for name, text in texts.items():
        if name.endswith(".typ") and (package := _PACKAGE_IMPORT.search(text)):
            message = "El estilo importa un paquete de Typst, y resolgen no se conecta a la red."
            line = line_at(text, package.start())
            raise refusal(Fault.TEMPLATE, message, "Quítelo.", templates.files[name].path, line)
    if logo := pictures.logo(templates):
        binaries[_LOGO] = logo.png
    return texts | {"main.typ": _PRELUDE}, binaries


def _as_its_name_says(name: str, file: TemplateFile) -> bytes:
    """Typst takes a picture's format from its name."""
    if name.endswith(".png"):
        return pictures.picture(file).png
    svg = svg_source(file.content)
    return svg.encode() if svg else file.content


def _explain(message: str, diagnostic: str, templates: Templates) -> ResolgenError:
    """The diagnostic starts with the place of the mistake, whose path is that of Typst's root and then the name."""
    place = re.search(r"┌─ (.+):(\d+):\d+", diagnostic or "")
    path = "/" + place[1].replace("\\", "/") if place else ""
    names = [name for name in templates.files if path.endswith(f"/{name}")]
    name, line = (max(names, key=len), int(place[2])) if place and names else (STYLE, None)
    message = f"Typst rechaza el estilo ({message})."
    return refusal(Fault.TEMPLATE, message, "Corríjalo.", templates.files[name].path, line)
