"""PDF through Typst: fast, and with no system library.

The document reaches the style as JSON data, so no text of a case is ever Typst source.
"""

import json
import re
from collections.abc import Iterable
from datetime import UTC, datetime, time
from functools import cache, lru_cache
from threading import Lock
from typing import Any

import typst

from resolgen.codes import Fault
from resolgen.document import Document, Templates, nodes
from resolgen.findings import ResolgenError, refusal
from resolgen.formats.containers import open_pdf
from resolgen.formats.formula import Fenced, Math, Quotient, Scripted, Symbol, Term, linear
from resolgen.formats.text import line_at
from resolgen.writers import chart_svg, fonts

STYLE = "estilo.typ"

_PACKAGE_IMPORT = re.compile(r'"@[\w-]+/')
_ONE_AT_A_TIME = Lock()


def write(document: Document, templates: Templates) -> bytes:
    fonts.require_printable(document)
    with _ONE_AT_A_TIME:
        try:
            pdf, warnings = _compiler().compile_with_warnings(
                input=_sources(templates) | _data(document, templates),
                format="pdf",
                pdf_standards=["a-2a", "ua-1"],
                timestamp=datetime.combine(document.dated, time(), UTC),
            )
        except typst.TypstError as error:
            raise _explain(error.message, error.diagnostic, templates) from None
    if warnings:
        raise _explain(warnings[0].message, warnings[0].diagnostic, templates)
    return bytes(pdf)


def pages_of_indexed_headings(document: Document, templates: Templates) -> list[int]:
    """For a writer that has an index to fill in, and no layout of its own."""
    with open_pdf(write(document, templates)) as pdf:
        pages = [bookmark.get_dest().get_index() + 1 for bookmark in pdf.get_toc()]
    headings = [block for block in document.blocks if isinstance(block, nodes.Heading)]
    return [page for heading, page in zip(headings, pages, strict=True) if heading.anchor]


def svg_as_png(svg: bytes) -> bytes:
    source = b'#set page(width: auto, height: auto, margin: 0pt, fill: none)\n#image("picture.svg", width: 15cm)'
    with _ONE_AT_A_TIME:
        return bytes(_compiler().compile(input={"main.typ": source, "picture.svg": svg}, format="png", ppi=220))


@lru_cache(maxsize=2)
def _sources(templates: Templates) -> dict[str, bytes]:
    style = templates.files[STYLE]
    if package := _PACKAGE_IMPORT.search(style.text):
        message = "El estilo importa un paquete de Typst, y resolgen no se conecta a la red."
        raise refusal(Fault.TEMPLATE, message, "Quítelo.", style.path, line_at(style.text, package.start()))
    files = {name: file.content for name, file in templates.files.items() if not name.endswith(".html")}
    return {**files, "main.typ": style.text.encode()}


@cache
def _compiler() -> Any:
    """Sees resolgen's fonts and, on disk, nothing but their folder."""
    folders = [str(fonts.FOLDER), str(fonts.math_folder())]
    return typst.Compiler(root=str(fonts.FOLDER), font_paths=typst.Fonts(False, False, folders))


def _explain(message: str, diagnostic: str, templates: Templates) -> ResolgenError:
    if templates.logo and re.search("image|SVG", message):
        return templates.unreadable_logo()
    line = re.search(r"\.typ:(\d+):", diagnostic or "")
    path = templates.files[STYLE].path
    return refusal(Fault.TEMPLATE, f"Typst rechaza el estilo ({message}).", "Corríjalo.", path, line and int(line[1]))


def _data(document: Document, templates: Templates) -> dict[str, bytes]:
    """As files: Typst forgets all that it has laid out whenever its `sys.inputs` change."""
    text = {"title": document.title, "author": document.author, "blocks": _blocks(document.blocks)}
    margins = {
        "author": document.author,
        "head": _content(document.head),
        "foot": _content(document.foot),
        "watermark": document.watermark,
        "logo": templates.logo and templates.logo.path.name.lower(),
    }
    return {"documento.json": json.dumps(text).encode(), "margenes.json": json.dumps(margins).encode()}


def _blocks(blocks: Iterable[nodes.Block]) -> list[dict[str, Any]]:
    return [{"kind": type(block).__name__, **_block(block)} for block in blocks]


def _block(block: nodes.Block) -> dict[str, Any]:
    match block:
        case nodes.Heading() | nodes.Paragraph():
            return {**vars(block), "content": _content(block.content)}
        case nodes.ItemList(ordered, items):
            return {"ordered": ordered, "items": [_blocks(item) for item in items]}
        case nodes.Table(head, body, foot, compact):
            rows = {"head": _rows(head), "body": _rows(body), "foot": _rows(foot)}
            return {**rows, "compact": compact, "shares": block.column_shares}
        case nodes.Formula(math):
            return {"alt": linear(math), "math": _math(math)}
        case nodes.Chart(description):
            return {"alt": description, "svg": chart_svg.draw(block)}
        case nodes.Index() | nodes.PageBreak():
            return {}


def _rows(rows: tuple[tuple[nodes.Cell, ...], ...]) -> list[list[dict[str, Any]]]:
    return [[{**vars(cell), "content": _content(cell.content)} for cell in row] for row in rows]


def _content(content: nodes.Content) -> list[Any]:
    return [_inline(inline) for inline in content]


def _inline(inline: nodes.Inline) -> Any:
    match inline:
        case nodes.Footnote(_, content):
            return {"footnote": _content(content)}
        case nodes.PageNumber(total):
            return {"total": total}
        case nodes.Run(text):
            return vars(inline) if inline.bold or inline.italic or inline.script or inline.marked else text


def _math(math: Math) -> list[dict[str, Any]]:
    return [_term(term) for term in math]


def _term(term: Term) -> dict[str, Any]:
    match term:
        case Symbol(text, kind):
            return {"kind": kind, "text": text}
        case Quotient(numerator, denominator):
            return {"kind": "quotient", "numerator": _math(numerator), "denominator": _math(denominator)}
        case Scripted(base, sub, sup):
            return {"kind": "scripted", "base": _math(base), "sub": _math(sub), "sup": _math(sup)}
        case Fenced(opening, body, closing):
            return {"kind": "fenced", "opening": opening, "body": _math(body), "closing": closing}
