"""Tables: a repeated header row, and no cut between two pages."""

from typing import Any

from docx.document import Document as WordDocument
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT, WD_TABLE_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Emu, Pt

from resolgen.document import nodes
from resolgen.writers.docx.runs import add_content
from resolgen.writers.docx.styles import TEXT_WIDTH
from resolgen.writers.docx.xml import element

_ALIGNMENTS = {"left": None, "center": WD_ALIGN_PARAGRAPH.CENTER, "right": WD_ALIGN_PARAGRAPH.RIGHT}
_CHARACTER_WIDTH = Pt(5.5)


def add_table(word: WordDocument, table: nodes.Table) -> None:
    made: Any = word.add_table(len(table.rows), len(table.rows[0]), "Table Grid")
    made.alignment, made.autofit = WD_TABLE_ALIGNMENT.CENTER, False
    shares = table.column_shares
    unit = _CHARACTER_WIDTH if table.compact else TEXT_WIDTH // sum(shares)
    for column, share in zip(made.columns, shares, strict=True):
        column.width = Emu(unit * (share + table.compact))
    for index, (row, cells) in enumerate(zip(made.rows, table.rows, strict=True)):
        in_head, in_foot = index < len(table.head), index >= len(table.head) + len(table.body)
        row._tr.get_or_add_trPr().extend([element("w:cantSplit"), *[element("w:tblHeader")] * in_head])
        for target, column, cell in zip(row.cells, made.columns, cells, strict=True):
            target.width = column.width
            if in_head:
                target._tc.get_or_add_tcPr().append(element("w:shd", val="clear", fill="E9EDF1"))
            target.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER
            paragraph = target.paragraphs[0]
            paragraph.style, paragraph.alignment = "Celda", _ALIGNMENTS[cell.align]
            paragraph.paragraph_format.keep_with_next = index < len(table.rows) - 1 or None
            add_content(paragraph, cell.content, word, bold=cell.header or in_foot)
