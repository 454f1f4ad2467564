"""One self-contained HTML page. It is also what WeasyPrint lays out."""

import base64
from collections.abc import Iterable
from html import escape

from resolgen.document import Document, Templates, nodes
from resolgen.document.templates import TemplateFile
from resolgen.formats.formula import Math, linear
from resolgen.writers import chart_svg, formula_svg

STYLE = "estilo.css"

_SVG = "image/svg+xml"
_MEDIA_TYPES = {".svg": _SVG, ".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".css": "text/css"}


def write(document: Document, templates: Templates) -> bytes:
    style = templates.files[STYLE].text.replace("</", "<\\/")
    return page(document, templates, f"<style>\n{style}</style>").encode()


def page(document: Document, templates: Templates, style: str = "") -> str:
    logo = templates.logo
    logo_tag = _image(_data_url(logo.content, media_type(logo)), document.author, 'class="logo"') if logo else ""
    watermark = f'<div class="marca">{escape(document.watermark)}</div>' if document.watermark else ""
    return (
        '<!DOCTYPE html>\n<html lang="es">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta name="author" content="{escape(document.author)}">\n'
        f'<meta name="dcterms.created" content="{document.dated}T00:00:00Z">\n'
        f"<title>{escape(document.title)}</title>\n{style}\n</head>\n<body>\n"
        f"{watermark}{logo_tag}<header>{_inline(document.head)}</header><footer>{_inline(document.foot)}</footer>\n"
        f"{_blocks(document.blocks, document)}\n</body>\n</html>\n"
    )


def formula_url(math: Math) -> str:
    return _data_url(formula_svg.draw(math).svg.encode())


def media_type(file: TemplateFile) -> str:
    return _MEDIA_TYPES.get(file.path.suffix.lower(), "application/octet-stream")


def _blocks(blocks: Iterable[nodes.Block], document: Document) -> str:
    return "\n".join(_block(block, document) for block in blocks)


def _block(block: nodes.Block, document: Document) -> str:
    match block:
        case nodes.Heading(level, content, anchor, centred):
            attributes = (f' id="{anchor}"' if anchor else "") + _classes("centrado" * centred)
            return f"<h{level}{attributes}>{_inline(content)}</h{level}>"
        case nodes.Paragraph(content, style, keep_with_next):
            return f"<p{_classes(style, 'unido' * keep_with_next)}>{_inline(content)}</p>"
        case nodes.ItemList(ordered, items):
            tag = "ol" if ordered else "ul"
            return f"<{tag}>{''.join(f'<li>{_blocks(item, document)}</li>' for item in items)}</{tag}>"
        case nodes.Table(head, rows, foot, compact):
            shares = [] if compact else block.column_shares
            columns = "".join(f'<col style="width:{share / sum(shares):.1%}">' for share in shares)
            groups = columns + _rows("thead", head) + _rows("tbody", rows) + _rows("tfoot", foot)
            return f"<table{_classes('compacta' * compact)}>{groups}</table>"
        case nodes.Formula(math):
            size = f'class="formula" style="width:{formula_svg.draw(math).width}pt"'
            return _image(formula_url(math), linear(math), size)
        case nodes.Chart(description):
            return _image(_data_url(chart_svg.draw(block).encode()), description, 'class="grafico"')
        case nodes.Index():
            entries = (f'<p><a href="#{each.anchor}">{_inline(each.content)}</a></p>' for each in document.indexed)
            return f'<nav class="indice">{"".join(entries)}</nav>'
        case nodes.PageBreak():
            return '<div class="salto"></div>'


def _rows(tag: str, rows: tuple[tuple[nodes.Cell, ...], ...]) -> str:
    html = "".join(f"<tr>{''.join(_cell(cell, tag) for cell in row)}</tr>" for row in rows)
    return f"<{tag}>{html}</{tag}>" if rows else ""


def _cell(cell: nodes.Cell, group: str) -> str:
    tag = "th" if cell.header else "td"
    scope = f' scope="{"col" if group == "thead" else "row"}"' if cell.header else ""
    align = {"left": "", "center": "centrado", "right": "cifra"}[cell.align]
    return f"<{tag}{scope}{_classes(align)}>{_inline(cell.content)}</{tag}>"


def _inline(content: nodes.Content) -> str:
    return "".join(map(_piece, content))


def _piece(inline: nodes.Inline) -> str:
    match inline:
        case nodes.Footnote(_, content):
            return f'<span class="nota"><span>{_inline(content)}</span></span>'
        case nodes.PageNumber(total):
            return f'<span class="{"paginas" if total else "pagina"}"></span>'
        case nodes.Run(text, bold, italic, script, marked):
            html = escape(text, quote=False)
            for tag in filter(None, (script, "em" * italic, "strong" * bold, "mark" * marked)):
                html = f"<{tag}>{html}</{tag}>"
            return html


def _classes(*names: str) -> str:
    return f' class="{" ".join(filter(None, names))}"' if any(names) else ""


def _data_url(content: bytes, kind: str = _SVG) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _image(source: str, description: str, attributes: str) -> str:
    return f'<img {attributes} alt="{escape(description)}" src="{source}">'
