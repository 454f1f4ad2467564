"""One self-contained HTML page. It is also what WeasyPrint lays out."""

import base64
import re
from collections.abc import Collection, Iterable
from html import escape
from pathlib import Path

from resolgen import cache
from resolgen.document import Document, Templates, nodes
from resolgen.formats.formula import Math, linear
from resolgen.formats.pictures import Picture
from resolgen.law.letterheads import Page
from resolgen.writers import chart_svg, columns, formula_svg, line_breaks, logos

STYLE = "estilo.css"
PRELUDE = Path(__file__).with_name("prelude.css").read_text("utf-8")

_WHOLE_WORD = re.compile(r'<span class="entera">([^<]*)</span>')
# Where a text ends in a hard space and what follows does not fit, WeasyPrint gives each of its words a line.
_HARD_SPACE_BEFORE_TAGS = re.compile('\xa0((?:</?(?:strong|em|mark|sub|sup)>|<span class="entera">)+)')


def write(document: Document, templates: Templates) -> bytes:
    style = templates.files[STYLE].text.replace("</", "<\\/")
    html = page(document, templates, f"<style>\n{PRELUDE}</style>\n<style>\n{style}</style>")
    for math in document.formulas:
        html = html.replace(f'{formula_url(math)}">', f'{_data_url(formula_svg.draw(math).svg.encode())}">')
    # A browser finds a word that ends a line in its middle, so the file can do without these tags.
    return _WHOLE_WORD.sub(r"\1", html).encode()


def page(document: Document, templates: Templates, style: str = "") -> str:
    logo = logos.logo(templates)
    logo_tag = _image(_data_url(logo.png, "image/png"), document.author, 'class="logo"') if logo else ""
    watermark = f'<div class="marca">{escape(document.watermark)}</div>' if document.watermark else ""
    return (
        f'<!DOCTYPE html>\n<html lang="es" style="{_letterhead(document.page, logo)}">\n'
        '<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta name="author" content="{escape(document.author)}">\n'
        f'<meta name="dcterms.created" content="{document.dated}T00:00:00Z">\n'
        f"<title>{escape(document.title)}</title>\n{style}\n</head>\n<body>\n"
        f"{watermark}{logo_tag}<header>{_inline(document.head)}</header><footer>{_foot(document.foot_columns)}</footer>\n"
        f"{_blocks(document.blocks, document)}\n</body>\n</html>\n"
    )


def formula_url(math: Math) -> str:
    """A short stand-in: a drawing's own text is ten times the page's, and WeasyPrint would have to read through it."""
    return f"formula:{cache.file_name(repr(math))}"


def _letterhead(page: Page, logo: Picture | None) -> str:
    """Its measures, as variables for the style."""
    width, height = logo.fitted(logos.LOGO_WIDTH, page.logo_height) if logo else (0, 0)
    variables = {
        "logo-arriba": f"{page.logo_top}mm",
        "logo-ancho": f"{width:.2f}mm",
        "logo-alto": f"{height:.2f}mm",
        "filete": "0.75pt" if page.rules else "0pt",
        "margen-inferior": f"{297 - page.text_bottom:g}mm",
        "hueco-del-pie": f"{page.foot_top - page.text_bottom:.1f}mm",
        "letra-del-pie": f"{page.foot_size}pt",
        "color-del-titulo": f"#{page.title_colour}",
    }
    return ";".join(f"--{name}:{value}" for name, value in variables.items())


def _foot(foot: nodes.Foot) -> str:
    if not foot.left and not foot.right and len(foot.center) == 1:
        return _inline(foot.center[0])
    sides = {"izquierda": foot.left, "centro": foot.center, "derecha": foot.right}
    cells = (
        f'<div class="{side}">{"<br>".join(map(_inline, lines))}</div>'
        for side, lines in sides.items()
        if lines or foot.center
    )
    return f'<div class="columnas">{"".join(cells)}</div>'


def _blocks(blocks: Iterable[nodes.Block], document: Document) -> str:
    return "\n".join(_block(block, document) for block in blocks)


def _block(block: nodes.Block, document: Document) -> str:
    match block:
        case nodes.Heading(level, content, anchor, centred):
            attributes = (f' id="{anchor}"' if anchor else "") + _classes(centrado=centred)
            return f"<h{level}{attributes}{_number(block)}>{_inline(content)}</h{level}>"
        case nodes.Paragraph(content, style, keep_with_next, subtitle):
            classes = _classes(style, expediente=subtitle, unido=keep_with_next)
            return f"<p{classes}{_number(block)}>{_inline(content)}</p>"
        case nodes.ItemList(ordered, items):
            tag = "ol" if ordered else "ul"
            return f"<{tag}>{''.join(f'<li>{_blocks(item, document)}</li>' for item in items)}</{tag}>"
        case nodes.Table():
            return _table(block)
        case nodes.Formula(math, keep_with_next):
            classes, width = "formula unido" if keep_with_next else "formula", formula_svg.draw(math).width
            return _image(formula_url(math), linear(math), f'class="{classes}" style="width:{width}pt"')
        case nodes.Chart(description):
            return _image(_data_url(chart_svg.draw(block).encode()), description, 'class="grafico"')
        case nodes.Index():
            entries = (f'<p><a href="#{each.anchor}">{_inline(each.content)}</a></p>' for each in document.indexed)
            return f'<nav class="indice">{"".join(entries)}</nav>'
        case nodes.PageBreak():
            return '<div class="salto"></div>'


def _number(block: nodes.Heading | nodes.Paragraph) -> str:
    return "" if block.number is None else f' data-parrafo="{block.number}"'


def _table(table: nodes.Table) -> str:
    layout = columns.layout(table)
    widths = () if layout.compact else layout.widths
    inside = "".join(f'<col style="width:{width / sum(widths):.1%}">' for width in widths)
    for group, rows in (("thead", table.head), ("tbody", table.body), ("tfoot", table.foot)):
        start = "<tr>" if layout.rows_stay_whole else '<tr style="break-inside:auto">'
        html = "".join(f"{start}{''.join(_cell(cell, group, layout) for cell in row)}</tr>" for row in rows)
        inside += f"<{group}>{html}</{group}>" if rows else ""
    style = "break-inside:auto;" if layout.runs_on else ""
    style += f"font-size:{layout.size}pt;" if layout.size < columns.SIZE else ""
    attributes = _classes(compacta=layout.compact) + (f' style="{style}"' if style else "")
    return f"<table{attributes}>{inside}</table>"


def _cell(cell: nodes.Cell, group: str, layout: columns.Layout) -> str:
    tag = "th" if cell.header else "td"
    scope = f' scope="{"col" if group == "thead" else "row"}"' if cell.header else ""
    align = {"left": "", "center": "centrado", "right": "cifra"}[cell.align]
    return f"<{tag}{scope}{_classes(align)}>{_inline(cell.content, layout.overlong)}</{tag}>"


def _inline(content: nodes.Content, overlong: Collection[str] = ()) -> str:
    overlong = {*overlong, *line_breaks.overlong(content)}
    return _HARD_SPACE_BEFORE_TAGS.sub("\\1\xa0", "".join(_piece(inline, overlong) for inline in content))


def _piece(inline: nodes.Inline, overlong: Collection[str]) -> str:
    match inline:
        case nodes.Footnote(_, content):
            return f'<span class="nota"><span>{_inline(content)}</span></span>'
        case nodes.PageNumber(total):
            return f'<span class="{"paginas" if total else "pagina"}"></span>'
        case nodes.Run(text, bold, italic, script, marked):
            html = " ".join(_word(word, overlong) for word in text.split(" "))
            for tag in filter(None, (script, italic and "em", bold and "strong", marked and "mark")):
                html = f"<{tag}>{html}</{tag}>"
            return html


def _word(word: str, overlong: Collection[str]) -> str:
    kind = "partible" if word in overlong else "entera" if line_breaks.is_fragile(word) else ""
    html = escape(word, quote=False)
    return f'<span class="{kind}">{html}</span>' if kind else html


def _classes(*names: str, **if_true: bool) -> str:
    names += tuple(name for name, is_on in if_true.items() if is_on)
    return f' class="{" ".join(filter(None, names))}"' if any(names) else ""


def _data_url(content: bytes, kind: str = "image/svg+xml") -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _image(source: str, description: str, attributes: str) -> str:
    return f'<img {attributes} alt="{escape(description)}" src="{source}">'
