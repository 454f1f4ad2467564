"""Turns the tree of tags into the document's nodes."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal, InvalidOperation
from functools import lru_cache
from itertools import count, groupby

from resolgen.document import nodes
from resolgen.document.markup import FOOT_COLUMNS, INLINE, Element
from resolgen.document.nodes import Block, Content, Inline, Run
from resolgen.formats import formula
from resolgen.law.letterheads import Page

# A longer paragraph may end a page with its colon, if only text follows it.
_LONGEST_KEPT = 300
_WHITE_SPACE = re.compile(r"[ \t\n]+")
BEFORE_UNIT = re.compile(r"(?<=[\d…]) (?=(?:[Ee]uros|horas|kWh?|MWh?|h|por ciento|miles|millones)\b|[€%])")


def build(root: Element, dated: date, page: Page) -> nodes.Document:
    builder = _Builder()
    parts = {tag: root.find(tag) for tag in ("title", "author", "header", "footer", "watermark")}
    for tag, found in parts.items():
        if len(found) > 1:
            raise found[1].refusal(f"La etiqueta <{tag}> aparece dos veces.", "Deje solo una.", found[0])
    title, author, head, foot, watermark = (found[0] if found else Element("") for found in parts.values())
    if not title.text:
        raise root.refusal("El documento no tiene título.", "Añada <title>, que el PDF necesita.")
    blocks = builder.blocks([child for child in root.children if getattr(child, "tag", "") not in parts])
    return nodes.Document(
        title.text, author.text, dated, builder.content(head), builder.foot(foot), watermark.text, blocks, page
    )


class _Builder:
    def __init__(self) -> None:
        self.footnote_numbers = count(1)
        self.anchors: dict[str, Element] = {}

    def foot(self, element: Element) -> nodes.Foot:
        """What is in no column is a centred line."""
        left, center, right = ([self.content(line) for line in element.find(tag)] for tag in FOOT_COLUMNS)
        loose = [child for child in element.children if getattr(child, "tag", "") not in FOOT_COLUMNS]
        center.insert(0, self.content(Element("footer", children=loose)))
        return nodes.Foot(*(tuple(filter(None, lines)) for lines in (left, center, right)))

    def blocks(self, children: list[Element | str]) -> tuple[Block, ...]:
        blocks: list[Block] = []
        for is_block, group in groupby(children, _is_block):
            if is_block:
                blocks += [block for child in group if isinstance(child, Element) for block in self.block(child)]
            else:
                blocks += self.block(Element("p", children=list(group)))
        return kept_together(blocks)

    def block(self, element: Element) -> Iterator[Block]:
        style = element.attributes.get("class", "")
        match element.tag:
            case "h1" | "h2" | "h3":
                yield nodes.Heading(int(element.tag[1]), self.content(element), self.anchor(element), bool(style))
            case "p":
                if content := self.content(element):
                    is_subtitle = style == "expediente"
                    yield nodes.Paragraph(content, "rotulo" if is_subtitle else style, subtitle=is_subtitle)
            case "blockquote":
                yield from (nodes.Paragraph(self.content(each), "cita") for each in element.find("p"))
            case "ul" | "ol":
                items = tuple(self.blocks(item.children) for item in element.find("li"))
                if not items or not all(item and isinstance(item[0], nodes.Paragraph) for item in items):
                    message = "La lista tiene un elemento sin texto, o ninguno."
                    raise element.refusal(message, "Complétela.", *element.descendants())
                yield nodes.ItemList(element.tag == "ol", items)
            case "table":
                yield self.table(element)
            case "formula":
                yield _formula(element)
            case "chart":
                yield nodes.Chart(_required(element, "alt"), _points(element, "bar"), _points(element, "level"))
            case "index":
                yield nodes.Index()
            case "page-break":
                yield nodes.PageBreak()

    def anchor(self, heading: Element) -> str:
        anchor = heading.attributes.get("id", "")
        if anchor and (anchor in self.anchors or not re.fullmatch(r"[a-z][a-z0-9-]*", anchor)):
            message = f"El identificador «{anchor}» está repetido o no es válido."
            remedy = "Use uno distinto en cada apartado, con minúsculas sin acento y guiones."
            raise heading.refusal(message, remedy, self.anchors.get(anchor, heading))
        self.anchors[anchor] = heading
        return anchor

    def table(self, element: Element) -> nodes.Table:
        compact = "class" in element.attributes
        head, body, foot = (
            tuple(
                tuple(self.cell(cell, centred=compact or part == "thead") for cell in row.find("th", "td"))
                for group in element.find(part)
                for row in group.find("tr")
            )
            for part in ("thead", "tbody", "tfoot")
        )
        table = nodes.Table(head, body, foot, compact)
        if not head or not head[0] or len({len(row) for row in table.rows}) > 1:
            message = "La tabla no tiene cabecera, o sus filas no tienen todas las mismas celdas."
            rows = [each for each in element.descendants() if each.tag == "tr"]
            odd = [
                part for row in rows if len(row.children) != len(rows[0].children) for part in (row, *row.find("td"))
            ]
            raise element.refusal(message, "Revise <thead> y cada <tr>.", *odd, *element.descendants())
        return table

    def cell(self, element: Element, *, centred: bool) -> nodes.Cell:
        is_figure = "class" in element.attributes
        return nodes.Cell(
            self.content(element), element.tag == "th", "right" if is_figure else "center" if centred else "left"
        )

    def content(self, element: Element) -> Content:
        """The element's text as runs, with white space collapsed as a browser would."""
        content: list[Inline] = []
        after_space = True
        for inline in self.inlines(element, Run("")):
            if isinstance(inline, Run) and after_space and inline.text.startswith(" "):
                inline = inline.saying(inline.text[1:])
            if not isinstance(inline, Run) or inline.text:
                content.append(inline)
                after_space = isinstance(inline, Run) and inline.text.endswith(" ")
        if after_space and content and isinstance(last := content.pop(), Run) and last.text != " ":
            content.append(last.saying(last.text[:-1]))
        return tuple(content)

    def inlines(self, element: Element, look: Run) -> Iterator[Inline]:
        for child in element.children:
            match child:
                case str():
                    yield look.saying(_spaced(child))
                case Element("footnote"):
                    yield nodes.Footnote(next(self.footnote_numbers), self.content(child))
                case Element("page" | "pages"):
                    yield nodes.PageNumber(total=child.tag == "pages")
                case Element("strong"):
                    yield from self.inlines(child, replace(look, bold=True))
                case Element("em"):
                    yield from self.inlines(child, replace(look, italic=True))
                case Element("mark"):
                    yield from self.inlines(child, replace(look, marked=True))
                case _:
                    yield from self.inlines(child, replace(look, script="sub" if child.tag == "sub" else "sup"))


@lru_cache(maxsize=1024)
def _spaced(text: str) -> str:
    """Single spaces, and one that does not break between a figure and its unit."""
    return BEFORE_UNIT.sub("\xa0", _WHITE_SPACE.sub(" ", text))


def _is_block(child: Element | str) -> bool:
    return isinstance(child, Element) and child.tag not in INLINE


def kept_together(blocks: list[Block]) -> tuple[Block, ...]:
    return tuple(map(_kept_with, blocks, [*blocks[1:], None]))


def _kept_with(block: Block, following: Block | None) -> Block:
    """A paragraph that introduces something ends on the same page as that starts, and a formula with its figures."""
    if isinstance(block, nodes.Formula):
        is_centred = isinstance(following, nodes.Paragraph) and following.style == "centrado"
        return replace(block, keep_with_next=is_centred or isinstance(following, nodes.Formula))
    if not isinstance(block, nodes.Paragraph) or following is None:
        return block
    introduces = isinstance(following, nodes.Table | nodes.Formula | nodes.Chart | nodes.Index)
    text = nodes.plain(block.content)
    keep = introduces or ((block.style == "rotulo" or text.endswith(":")) and len(text) < _LONGEST_KEPT)
    return replace(block, keep_with_next=True) if keep else block


def _formula(element: Element) -> nodes.Formula:
    try:
        return nodes.Formula(formula.parse(element.text))
    except formula.FormulaError as error:
        raise element.refusal(f"No se entiende la fórmula: {error}.", "Corríjala.") from None


def _required(element: Element, attribute: str) -> str:
    if not element.attributes.get(attribute):
        raise element.refusal(f"A la etiqueta <{element.tag}> le falta «{attribute}».", "Añádalo.")
    return " ".join(element.attributes[attribute].split())


def _points(chart: Element, tag: str) -> tuple[tuple[str, Decimal], ...]:
    """The values come as templates print numbers: the Spanish way."""
    try:
        return tuple(
            (point.text, Decimal(_required(point, "value").strip("…").replace(".", "").replace(",", ".")))
            for point in chart.find(tag)
        )
    except InvalidOperation:
        raise chart.refusal("El gráfico tiene un valor que no es un número.", "Revise «value».") from None
