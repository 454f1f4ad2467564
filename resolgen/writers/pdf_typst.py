"""PDF through Typst: fast, and with no system library. It sees resolgen's fonts, and nothing else on the machine."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import UTC, date, datetime, time
from functools import cache, lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Any

import typst

from resolgen.codes import Fault
from resolgen.document import Document, Templates, nodes
from resolgen.document.templates import TemplateFile
from resolgen.findings import ResolgenError, refusal
from resolgen.folder.own_templates import PICTURES
from resolgen.formats.containers import open_pdf
from resolgen.formats.pictures import PictureError, svg_source
from resolgen.formats.text import line_at
from resolgen.writers import fonts, logos, typst_data

Prepared = tuple[dict[str, str], date]
"""The data files, and the date of the PDF."""

STYLE = "estilo.typ"

_PRELUDE = Path(__file__).with_name("prelude.typ").read_text("utf-8")
_LOGO = "resolgen-logo.png"
_PACKAGE_IMPORT = re.compile(r'"@[\w-]+/')

_ONE_AT_A_TIME = Lock()
# The text of a drawing falls back on the font of the text around it.
_DRAWING = """
#set page(width: auto, height: auto, margin: 0pt, fill: none)
#set text(font: "{family}")
#context {{
  let natural = measure(image("drawing.svg"))
  let scale = {side}pt / calc.max(natural.width, natural.height)
  let whole(side) = calc.max(1, calc.round((side * scale).pt())) * 1pt
  image("drawing.svg", width: whole(natural.width), height: whole(natural.height), fit: "stretch")
}}"""


def write(document: Document, templates: Templates) -> bytes:
    return typeset(prepare(document, templates), templates)


def prepare(document: Document, templates: Templates) -> Prepared:
    fonts.require_printable(document)
    return typst_data.files(document, _LOGO if templates.logo else None), document.dated


def typeset(prepared: Prepared, templates: Templates) -> bytes:
    data, dated = prepared
    texts, binaries = _sources(templates)
    try:
        pdf, warnings = run(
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
    if logo := logos.logo(templates):
        binaries[_LOGO] = logo.png
    return texts | {"main.typ": _PRELUDE}, binaries


def _as_its_name_says(name: str, file: TemplateFile) -> bytes:
    """Typst takes a picture's format from its name."""
    if name.endswith(".png"):
        return logos.picture(file).png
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


def run(texts: Mapping[str, str], binaries: Mapping[str, bytes], **options: Any) -> tuple[bytes, list[Any]]:
    """Compiles `main.typ`, and gives the result and the warnings."""
    sources = {name: text.encode() for name, text in texts.items()}
    with _ONE_AT_A_TIME, _compiler_that_sees(binaries) as compiler:
        content, warnings = compiler.compile_with_warnings(input=sources, **options)
    return bytes(content), warnings


def svg_as_png(svg: str, longest_side: int) -> bytes:
    main = _DRAWING.format(family=fonts.FAMILY, side=longest_side)
    try:
        return run({"main.typ": main, "drawing.svg": svg}, {}, format="png", ppi=72)[0]
    except typst.TypstError as error:
        raise PictureError from error


@contextmanager
def _compiler_that_sees(binaries: Mapping[str, bytes]) -> Iterator[Any]:
    """The binding takes only UTF-8 from memory, so pictures go through a folder of their own."""
    if not binaries:
        yield _compiler()
        return
    with TemporaryDirectory(prefix="resolgen-", ignore_cleanup_errors=True) as folder:
        for name, content in binaries.items():
            path = Path(folder, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        yield typst.Compiler(root=folder, font_paths=_fonts())


@cache
def _compiler() -> Any:
    return typst.Compiler(root=str(fonts.FOLDER), font_paths=_fonts())


@cache
def _fonts() -> Any:
    return typst.Fonts(False, False, [str(fonts.FOLDER), str(fonts.math_folder())])
