"""Plain text: a paragraph to a line, tables between bars, formulas on one line between `$$`."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from textwrap import indent

from resolgen.document import Document, Templates, nodes
from resolgen.formats.formula import linear


def write(document: Document, templates: Templates) -> bytes:
    text = TextWriter(document).text()
    return (f"[{document.watermark}]\n\n{text}" if document.watermark else text).encode()


@dataclass
class TextWriter:
    """The body of a document. `formula` is the pattern in which each is set."""

    document: Document
    formula: str = "$${}$$"
    _notes: list[nodes.Footnote] = field(default_factory=list)

    def text(self) -> str:
        parts = [self._blocks(self.document.blocks)]
        parts += [f"[^{note.number}]: {self._inline(note.content)}" for note in self._notes]
        return "\n\n".join(parts).replace("\xa0", " ") + "\n"

    def _blocks(self, blocks: Iterable[nodes.Block]) -> str:
        return "\n\n".join(filter(None, map(self._block, blocks)))

    def _block(self, block: nodes.Block) -> str:
        match block:
            case nodes.Heading() | nodes.Paragraph():
                return self._inline(block.content)
            case nodes.ItemList(ordered, items):
                markers = [f"{number}. " if ordered else "- " for number in range(1, len(items) + 1)]
                texts = [indent(self._blocks(item), "  ").lstrip() for item in items]
                return "\n\n".join(marker + text for marker, text in zip(markers, texts, strict=True))
            case nodes.Table():
                return self._table(block)
            case nodes.Formula(math):
                return self.formula.format(linear(math))
            case nodes.Index():
                return "\n".join(self._inline(heading.content) for heading in self.document.indexed)
            case nodes.Chart(description):
                return f"[{description}]"
            case nodes.PageBreak():
                return ""

    def _table(self, table: nodes.Table) -> str:
        texts = [[self._inline(cell.content) for cell in row] for row in table.rows]
        widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
        lines = [
            [
                text.rjust(width) if cell.align == "right" else text.ljust(width)
                for cell, text, width in zip(row, row_texts, widths, strict=True)
            ]
            for row, row_texts in zip(table.rows, texts, strict=True)
        ]
        lines.insert(len(table.head), ["-" * width for width in widths])
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)

    def _inline(self, content: nodes.Content) -> str:
        pieces = []
        for inline in content:
            if isinstance(inline, nodes.Footnote):
                self._notes.append(inline)
                pieces.append(f"[^{inline.number}]")
            elif isinstance(inline, nodes.Run):
                pieces.append(inline.text)
        return "".join(pieces)
