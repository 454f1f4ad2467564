"""Tables: a repeated header row, and no cut between two pages unless they are long."""

from typing import Any

from docx.document import Document as WordDocument
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT, WD_TABLE_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Pt

from resolgen.document import nodes
from resolgen.writers import columns
from resolgen.writers.docx.runs import add_content
from resolgen.writers.docx.xml import element, xml_of

_ALIGNMENTS = {"left": None, "center": WD_ALIGN_PARAGRAPH.CENTER, "right": WD_ALIGN_PARAGRAPH.RIGHT}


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
        marks = ["w:cantSplit"] * layout.rows_stay_whole + ["w:tblHeader"] * in_head
        xml_of(row).get_or_add_trPr().extend(map(element, marks))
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
