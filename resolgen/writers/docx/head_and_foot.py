"""The page: its size, running head and foot, logo and watermark."""

from itertools import zip_longest
from typing import Any
from xml.sax.saxutils import quoteattr

from docx.document import Document as WordDocument
from docx.enum.table import WD_ROW_HEIGHT_RULE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_LINE_SPACING, WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm, Pt

from resolgen.document import Document, Templates, nodes
from resolgen.writers import logos
from resolgen.writers.docx.runs import add_content, add_picture
from resolgen.writers.docx.styles import TEXT_WIDTH
from resolgen.writers.docx.xml import element, xml_of

# In millimetres from the top of the page.
_HEAD_TEXT, _HEAD_RULE, _TEXT_TOP = 20, 35, 40

# Word's own «Watermark» command recognises the shape by this identifier, and can remove it.
_WATERMARK = """
<w:pict {namespaces} xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office">
  <v:shapetype id="_x0000_t136" coordsize="21600,21600" o:spt="136" adj="10800"
      path="m@7,l@8,m@5,21600l@6,21600e">
    <v:path textpathok="t"/><v:textpath on="t" fitshape="t"/>
  </v:shapetype>
  <v:shape id="PowerPlusWaterMarkObject1" type="#_x0000_t136" fillcolor="#d8d8d8" stroked="f" o:allowincell="f"
      style="position:absolute;margin-left:0;margin-top:0;width:480pt;height:80pt;rotation:315;z-index:-1;\
mso-position-horizontal:center;mso-position-horizontal-relative:margin;\
mso-position-vertical:center;mso-position-vertical-relative:margin">
    <v:fill opacity=".5"/><v:textpath style="font-family:&quot;Arial&quot;;font-size:1pt" string={text}/>
  </v:shape>
</w:pict>"""


def set_up(word: WordDocument, document: Document, templates: Templates) -> None:
    section = word.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = Mm(30)
    page, foot = document.page, document.foot_columns
    section.top_margin, section.bottom_margin = Mm(_TEXT_TOP), Mm(297 - page.text_bottom)
    section.header_distance = Mm(page.logo_top)
    # Word places the foot by its last line.
    foot_height = Mm(1) + Pt(1.15 * page.foot_size * max(len(foot.left), len(foot.center), len(foot.right), 1))
    section.footer_distance = max(Mm(297 - page.foot_top) - foot_height, Mm(8))
    _fill_head(section.header, word, document, templates)
    _fill_foot(section.footer, word, document)


def _fill_head(header: Any, word: WordDocument, document: Document, templates: Templates) -> None:
    """A table of one row, so that the rule and the text stay put whatever the logo's shape."""
    page, last = document.page, header.paragraphs[0]
    table = header.add_table(1, 2, TEXT_WIDTH)
    table.autofit = False
    xml_of(last).addprevious(xml_of(table))
    margins = element("w:tblCellMar", *(element(side, w=0, type="dxa") for side in ("w:left", "w:right")))
    xml_of(table).tblPr.insert_element_before(margins, "w:tblLook")
    if page.rules:
        xml_of(table).tblPr.insert_element_before(element("w:tblBorders", _rule("w:bottom")), "w:tblLayout")
    (row,) = table.rows
    row.height, row.height_rule = Mm(_HEAD_RULE - page.logo_top), WD_ROW_HEIGHT_RULE.AT_LEAST
    widths = Mm(logos.LOGO_WIDTH), TEXT_WIDTH - Mm(logos.LOGO_WIDTH)
    for column, cell, width in zip(table.columns, row.cells, widths, strict=True):
        column.width = cell.width = width
        cell.paragraphs[0].style = "Header"

    left, right = (cell.paragraphs[0] for cell in row.cells)
    left.alignment = WD_ALIGN_PARAGRAPH.LEFT
    if logo := logos.logo(templates):
        add_picture(left, logo, document.author, logos.LOGO_WIDTH, page.logo_height)
    right.paragraph_format.space_before = Mm(_HEAD_TEXT - page.logo_top)
    add_content(right, document.head, word)
    last.paragraph_format.line_spacing, last.paragraph_format.line_spacing_rule = Pt(6), WD_LINE_SPACING.EXACTLY
    if document.watermark:
        shape = _WATERMARK.format(namespaces=nsdecls("w"), text=quoteattr(document.watermark))
        last.add_run().element.append(parse_xml(shape))


def _fill_foot(footer: Any, word: WordDocument, document: Document) -> None:
    foot, paragraph = document.foot_columns, footer.paragraphs[0]
    if document.page.rules:
        xml_of(paragraph).get_or_add_pPr().append(element("w:pBdr", _rule("w:top", space=2)))
    columns = [foot.left, foot.center, foot.right] if foot.center else [foot.left, foot.right]
    if not foot.left and not foot.right:
        columns, paragraph.alignment = [foot.center], WD_ALIGN_PARAGRAPH.CENTER
    stops = paragraph.paragraph_format.tab_stops
    if foot.center:
        stops.add_tab_stop(TEXT_WIDTH // 2, WD_TAB_ALIGNMENT.CENTER)
    stops.add_tab_stop(TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT)
    for number, pieces in enumerate(zip_longest(*columns, fillvalue=())):
        line = [inline for piece in pieces for inline in (nodes.Run("\t"), *piece)][1:]
        add_content(paragraph, (nodes.Run("\n"), *line) if number else tuple(line), word)


def _rule(side: str, space: int = 0) -> Any:
    return element(side, val="single", sz=6, space=space, color="000000")
