"""An HTML page as it would be read, without its running head and foot."""

from html.parser import HTMLParser

from resolgen.formats.prose import Cell, Look, Paragraph, Piece, Prose

_UNREAD = ("head", "title", "style", "script", "header", "footer")
_BLOCKS = ("p", "div", "li", "td", "th", "tr", "table", "ul", "ol", "blockquote", "h1", "h2", "h3", "h4", "h5", "h6")
_VOID = ("br", "img", "meta", "link", "col", "hr", "input")
_LOOKS: dict[str, Look] = {"sub": "sub", "sup": "sup", "del": "struck", "s": "struck"}
_MAX_DEPTH = 100


def read(text: str) -> Prose:
    reader = _Reader()
    reader.feed(text)
    reader.close()
    reader.flush()
    return Prose(tuple(reader.body), tuple(map(Paragraph.of, reader.notes)))


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.body: list[Paragraph] = []
        self.notes: list[list[Piece]] = []
        self.pieces: list[Piece] = []
        self.open: list[tuple[str, list[str]]] = []
        """Each tag with its classes."""
        self.cell, self.items, self.label = Cell(-1, -1, -1), 0, ""

    def within(self, *names: str) -> bool:
        return any(tag in names or any(f".{each}" in names for each in classes) for tag, classes in self.open)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        classes = (attributes.get("class") or "").split()
        if tag in _BLOCKS:
            self.flush()
        table, row, column = self.cell
        match tag:
            case "table":
                self.cell = Cell(table + 1, -1, -1)
            case "tr":
                self.cell = Cell(table, row + 1, -1)
            case "td" | "th":
                self.cell = Cell(table, row, column + 1)
            case "ol":
                self.items = 0
            case "li" if self.within("ol"):
                self.items += 1
                self.label = f"{self.items}."
            case "br" if not self.within(*_UNREAD):
                self.pieces.append(("\n", ""))
            case "img" if "formula" in classes:
                self.body.append(Paragraph.of([(attributes.get("alt") or "", "formula")]))
            case "span" if "nota" in classes:
                self.notes.append([])
                self.pieces.append((str(len(self.notes)), "call"))
        if tag not in _VOID and len(self.open) < _MAX_DEPTH:
            self.open.append((tag, classes))

    def handle_endtag(self, tag: str) -> None:
        if tag in _BLOCKS:
            self.flush()
        while self.within(tag) and self.open.pop()[0] != tag:
            pass

    def handle_data(self, data: str) -> None:
        if not self.within(*_UNREAD, ".marca"):
            look = next((_LOOKS[tag] for tag, _ in self.open if tag in _LOOKS), _LOOKS.get("", ""))
            (self.notes[-1] if self.notes and self.within(".nota") else self.pieces).append(
                (data.replace("\n", " "), look)
            )

    def flush(self) -> None:
        if any(text.strip() for text, _ in self.pieces):
            opening: list[Piece] = [(self.label, "label"), (" ", "")] if self.label else []
            self.body.append(Paragraph.of([*opening, *self.pieces], self.cell if self.within("td", "th") else None))
            self.label = ""
        self.pieces = []
