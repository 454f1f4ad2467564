"""Our own document as the same plain data that other people's files are read into."""

from collections.abc import Iterable, Iterator
from itertools import count

from resolgen.document import Document, nodes
from resolgen.formats.formula import linear
from resolgen.formats.prose import Cell, Paragraph, Piece, Prose, Role


def prose_of(document: Document) -> Prose:
    reader = _Flattener(document)
    body = tuple(reader.blocks(document.blocks))
    return Prose(body, tuple(reader.notes), margins=document.margins)


class _Flattener:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.notes: list[Paragraph] = []
        self.tables = count()

    def blocks(self, blocks: Iterable[nodes.Block], label: str = "", role: Role = "") -> Iterator[Paragraph]:
        for block in blocks:
            opening: list[Piece] = [(label, "label"), (" ", "")] if label else []
            if isinstance(block, nodes.Heading | nodes.Paragraph):
                usual: Role = "heading" if isinstance(block, nodes.Heading) else ""
                yield Paragraph.of([*opening, *self.pieces(block.content)], role=role or usual)
            else:
                yield from [Paragraph.of(opening)] if label else []
                yield from self.other(block)
            label = role = ""

    def other(self, block: nodes.Block) -> Iterator[Paragraph]:
        match block:
            case nodes.ItemList(ordered, items):
                for number, item in enumerate(items, 1):
                    yield from self.blocks(item, f"{number}.") if ordered else self.blocks(item, role="bullet")
            case nodes.Table():
                table = next(self.tables)
                for row, cells in enumerate(block.rows):
                    for column, cell in enumerate(cells):
                        yield Paragraph.of(self.pieces(cell.content), Cell(table, row, column))
            case nodes.Formula(math):
                yield Paragraph.of([(linear(math), "formula")])
            case nodes.Index():
                yield from (Paragraph.of(self.pieces(each.content), role="index") for each in self.document.indexed)
            case nodes.Chart():
                yield Paragraph.of([("[imagen]", "object")])

    def pieces(self, content: nodes.Content) -> Iterator[Piece]:
        for inline in content:
            if isinstance(inline, nodes.Footnote):
                self.notes.append(Paragraph.of(self.pieces(inline.content)))
                yield str(inline.number), "call"
            elif isinstance(inline, nodes.Run):
                yield inline.text, inline.script
