"""The document's blocks as Word paragraphs, lists, tables and fields."""

from collections.abc import Iterable
from typing import Any

from docx.document import Document as WordDocument
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT, WD_TABLE_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Pt
from docx.text.paragraph import Paragraph

from resolgen.document import Document, Templates, nodes
from resolgen.writers import chart_svg, columns, logos, pdf_typst
from resolgen.writers.docx import styles, xml
from resolgen.writers.docx.office_math import equation
from resolgen.writers.docx.runs import add_content, add_picture, add_setting
from resolgen.writers.docx.xml import element, xml_of

_INDEXED_RANGE = "apartados"

_ALIGNMENTS = {"left": None, "center": WD_ALIGN_PARAGRAPH.CENTER, "right": WD_ALIGN_PARAGRAPH.RIGHT}


class Body:
    def __init__(self, word: WordDocument, document: Document, templates: Templates) -> None:
        self.word, self.document, self.templates = word, document, templates
        self.numbering: Any = word.part.numbering_part.element
        self.numbering.clear()
        self.latest: Paragraph | None = None
        """The last paragraph, unless a table has come since."""
        self.starts_page = False

    def write(self) -> None:
        for block in self.document.blocks:
            self.block(block)

    def block(self, block: nodes.Block, body_style: str = styles.PARAGRAPHS[""]) -> None:
        match block:
            case nodes.Heading(level, content, anchor, centred):
                paragraph = self.paragraph(styles.HEADINGS[level], content)
                if centred:
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
                if anchor:
                    self.bookmark(paragraph, self.document.indexed.index(block))
            case nodes.Paragraph(content, style, keep_with_next, subtitle):
                name = "Subtitle" if subtitle else styles.PARAGRAPHS[style] if style else body_style
                paragraph = self.paragraph(name, content)
                paragraph.paragraph_format.keep_with_next = keep_with_next or None
            case nodes.ItemList():
                self.item_list(block)
            case nodes.Table():
                # Word has no space above a table, and joins two that touch.
                (self.latest or self.paragraph("Normal")).paragraph_format.space_after = Pt(12 if self.latest else 0)
                add_table(self.word, block)
                self.latest = None
            case nodes.Formula(math, keep_with_next):
                paragraph = self.paragraph("Fórmula")
                paragraph.paragraph_format.keep_with_next = keep_with_next or None
                xml_of(paragraph).append(equation(math))
            case nodes.Chart(description):
                chart, side = logos.drawn(chart_svg.draw(block)), styles.TEXT_WIDTH.mm
                add_picture(self.paragraph("Fórmula"), chart, description, side, side)
            case nodes.Index():
                self.index()
            case nodes.PageBreak():
                self.starts_page = True

    def paragraph(self, style: str, content: Iterable[nodes.Inline] = ()) -> Paragraph:
        self.latest = paragraph = self.word.add_paragraph(style=style)
        if self.starts_page:
            paragraph.paragraph_format.page_break_before, paragraph.paragraph_format.space_before = True, Pt(0)
        self.starts_page = False
        add_content(paragraph, tuple(content), self.word)
        return paragraph

    def item_list(self, items: nodes.ItemList) -> None:
        number = len(self.numbering) // 2
        level = element(
            "w:lvl",
            element("w:start", val=1),
            element("w:numFmt", val="decimal" if items.ordered else "bullet"),
            element("w:lvlText", val="%1." if items.ordered else "•"),
            element("w:pPr", element("w:ind", left=567, hanging=340 if items.ordered else 255)),
            ilvl=0,
        )
        self.numbering.insert(number, element("w:abstractNum", level, abstractNumId=number))
        list_id = self.numbering.add_num(number).numId
        for first, *rest in items.items:
            self.block(first, "List Number" if items.ordered else "List Bullet")
            properties: Any = self.latest and xml_of(self.latest).get_or_add_pPr()
            properties.get_or_add_numPr().extend([element("w:ilvl", val=0), element("w:numId", val=list_id)])
            for block in rest:
                self.block(block, "List Continue")

    def bookmark(self, heading: Paragraph, position: int) -> None:
        """One for the index's page number, and one from the first indexed heading to the last."""
        xml_of(heading).insert(1, element("w:bookmarkStart", id=position + 1, name=_bookmark_name(position)))
        xml_of(heading).append(element("w:bookmarkEnd", id=position + 1))
        if position == 0:
            xml_of(heading).insert(1, element("w:bookmarkStart", id=0, name=_INDEXED_RANGE))
        if position == len(self.document.indexed) - 1:
            xml_of(heading).append(element("w:bookmarkEnd", id=0))

    def index(self) -> None:
        """Filled in with the PDF's page numbers; Word offers to bring them up to date on opening."""
        headings = self.document.indexed
        pages = pdf_typst.pages_of_indexed_headings(self.document, self.templates)
        for position, (heading, page) in enumerate(zip(headings, pages, strict=True)):
            entry = self.paragraph("toc 1")
            if position == 0:
                xml.begin_field(entry, rf'TOC \o "1-1" \h \z \b {_INDEXED_RANGE}')
            add_content(entry, (*heading.content, nodes.Run("\t")), self.word)
            with xml.field(entry, rf"PAGEREF {_bookmark_name(position)} \h"):
                entry.add_run(str(page))
            if position == len(headings) - 1:
                xml.end_field(entry)
        add_setting(self.word, element("w:updateFields", val="true"))


def _bookmark_name(position: int) -> str:
    return f"_Toc9000000{position:02}"


def add_table(word: WordDocument, table: nodes.Table) -> None:
    made: Any = word.add_table(len(table.rows), len(table.rows[0]), "Table Grid")
    made.alignment, made.autofit = WD_TABLE_ALIGNMENT.CENTER, False
    layout = columns.layout(table)
    margins = (element(f"w:{side}", w=Pt(columns.PADDING).twips, type="dxa") for side in ("left", "right"))
    xml_of(made).tblPr.insert_element_before(element("w:tblCellMar", *margins), "w:tblLook")
    for column, width in zip(made.columns, layout.widths, strict=True):
        column.width = Pt(width)
    last = len(table.rows) - 1
    for index, (row, cells) in enumerate(zip(made.rows, table.rows, strict=True)):
        in_head, in_foot = index < len(table.head), index >= len(table.head) + len(table.body)
        marks = {"w:cantSplit": layout.rows_stay_whole, "w:tblHeader": in_head}
        xml_of(row).get_or_add_trPr().extend(element(tag) for tag, is_set in marks.items() if is_set)
        # In a long table, only the header and the total are never left alone on a page.
        stays_with_next = index < last and (not layout.runs_on or in_head or index >= last - len(table.foot))
        for target, column, cell in zip(row.cells, made.columns, cells, strict=True):
            target.width = column.width
            if in_head:
                xml_of(target).get_or_add_tcPr().append(element("w:shd", val="clear", fill="E9EDF1"))
            target.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER
            paragraph = target.paragraphs[0]
            paragraph.style, paragraph.alignment = "Celda", _ALIGNMENTS[cell.align]
            paragraph.paragraph_format.keep_with_next = stays_with_next or None
            add_content(paragraph, cell.content, word, bold=cell.header or in_foot)
            for run in paragraph.runs if layout.size < columns.SIZE else ():
                run.font.size = Pt(layout.size)
