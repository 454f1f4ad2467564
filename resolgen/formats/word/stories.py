"""Walks a Word document's paragraphs, tables, text boxes, notes, heads and feet, in reading order."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count
from string import ascii_letters
from xml.etree.ElementTree import Element

from resolgen.formats.formula import linear
from resolgen.formats.prose import BULLET, Cell, Paragraph, Piece, Prose, Role
from resolgen.formats.word.appearance import Appearance, Chain, Styles, Surroundings, fill, first
from resolgen.formats.word.equations import Equations
from resolgen.formats.word.numbering import ListLabels
from resolgen.formats.word.parts import Parts, is_on, value

ELEMENTS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-", "softHyphen": "\xad"}

_GREEK = "αβχδεφγηιϕκλμνοπθρστυϖωξψζΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ"
_SYMBOL_FONT = dict(zip(ascii_letters + "-\xa0\xa3\xb1\xb3\xb4\xb7\xb8\xb9\xe5", _GREEK + "−€≤±≥×•÷≠∑", strict=True))
_SYMBOL_FONT |= {char: char for char in " !#%&()+,./0123456789:;<=>?[]_{|}"}
_PRIVATE_AREA = 0xF000
_SILENT_FIELDS = {"", "XE", "TC", "TA", "RD", "SET", "ASK", "PRIVATE", "ADDIN", "ADVANCE", "FORMTEXT"}

_REMOVED = ("del", "moveFrom")
_BODY_LEVEL = "9"
_PICTURES = {"x_blip", "x_imagedata", "x_chart", "x_relIds", "x_OLEObject", "x_contentPart", "contentPart"}

_PAGE_NUMBERS = ("PAGE", "NUMPAGES")
_SPACES = ("p", "tab", "ptab", "br", "cr")


def in_font(text: str, font: str) -> str:
    """A sign of a picture font becomes a private character, which equals no letter."""
    if font != "Symbol" and not font.startswith(("Wingdings", "Webdings")):
        return text
    known = _SYMBOL_FONT if font == "Symbol" else {" ": " "}
    codes = (ord(char) - _PRIVATE_AREA if ord(char) >> 8 == 0xF0 else ord(char) for char in text)
    return "".join(known.get(chr(code), chr(code + _PRIVATE_AREA if code < 0x100 else code)) for code in codes)


def symbol(element: Element) -> str:
    return in_font(chr(int(element.get("char", ""), 16)), element.get("font", ""))


@dataclass
class FieldCode:
    """One that has begun and not ended. Its code is not shown; its stored result, which follows, is."""

    beginning: Element
    code: str = ""
    has_result: bool = False

    def drawn(self) -> list[Piece]:
        """What Word shows for a field that stores no result."""
        form = self.beginning.find("ffData")
        if form is not None and (options := form.findall("ddList/listEntry")):
            return [(options[int(value(form, "ddList/result") or 0)].get("val", ""), "")]
        if form is not None and form.find("checkBox") is not None:
            checked = value(form, "checkBox/checked")
            return [("☒" if is_on(value(form, "checkBox/default") if checked is None else checked) else "☐", "")]
        silent = self.has_result or self.code.strip().partition(" ")[0].upper() in _SILENT_FIELDS
        return [] if silent else [(f"[campo {self.code.strip()}]", "object")]


@dataclass
class _OpenParagraph:
    """The paragraph being read. It runs on into the next if its mark is deleted."""

    pieces: list[Piece] = field(default_factory=list)
    bookmarks: list[str] = field(default_factory=list)
    boxes: list[Element] = field(default_factory=list)
    role: Role = ""


class StoryReader:
    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        self.styles = Styles(parts.related("styles"))
        self.numbering = ListLabels(parts.related("numbering"), self.styles)
        self.cited: dict[tuple[str, str | None], int] = {}
        self.fields: list[FieldCode] = []
        self.tables = count()

    def read(self) -> Prose:
        page = Surroundings([], [])
        body = tuple(self.story(self.parts.document, page))
        kinds = {kind for kind, _ in self.cited}
        notes = {(kind, note.get("id")): note for kind in kinds for note in self.parts.related(f"{kind}s")}
        in_notes = tuple(each for key in list(self.cited) for each in self.story(notes[key], page))
        if not all(each.has_result for each in self.fields):
            raise ValueError("a field's code never ends")
        return Prose(body, in_notes, margins=_margins(self.parts))

    def story(self, container: Element, around: Surroundings, cell: Cell | None = None) -> Iterator[Paragraph]:
        current = _OpenParagraph()
        for block in _within(container, "p", "tbl", "altChunk", "bookmarkStart", "m_oMath", "r"):
            if block.tag == "tbl":
                if current.pieces:
                    yield from self.finished(current, cell)
                    current = _OpenParagraph()
                yield from self.table(block, around)
            elif block.tag != "p":
                self.inline(block, current, around)
            elif self.paragraph(block, current, around):
                yield from self.finished(current, cell)
                current = _OpenParagraph()
        yield from self.finished(current, cell)

    def finished(self, current: _OpenParagraph, cell: Cell | None) -> Iterator[Paragraph]:
        paragraph = Paragraph.of(current.pieces, cell, current.bookmarks, current.role)
        if paragraph.text.strip() or paragraph.bookmarks:
            yield paragraph
        for box in current.boxes:
            yield from self.story(box, Surroundings([], [], background=None))

    def table(self, table: Element, around: Surroundings) -> Iterator[Paragraph]:
        number, style = next(self.tables), self.styles.chain(value(table, "tblPr/tblStyle"), "table")
        is_shaded = any(map(fill, [table.find("tblPr/shd"), *(shd for each in style for shd in each.iter("shd"))]))
        rows = [row for row in _within(table, "tr") if row.find("trPr/del") is None]
        for row_number, row in enumerate(rows):
            cells = [cell for cell in _within(row, "tc") if cell.find("tcPr/cellDel") is None]
            for column, cell in enumerate(cells):
                if value(cell, "tcPr/vMerge") in ("", "continue"):
                    continue
                edges = {"firstRow": row is rows[0], "lastRow": row is rows[-1]}
                edges |= {"firstCol": cell is cells[0], "lastCol": cell is cells[-1]}
                special = [
                    part for each in style for part in each.findall("tblStylePr") if edges.get(part.get("type", ""))
                ]
                background = fill(cell.find("tcPr/shd")) or (None if is_shaded else around.background)
                yield from self.story(
                    cell, Surroundings([], special + style, background), Cell(number, row_number, column)
                )

    def paragraph(self, element: Element, current: _OpenParagraph, around: Surroundings) -> bool:
        """Adds its content to the open paragraph, and tells whether that ends here."""
        style = self.styles.chain(value(element, "pPr/pStyle"), "paragraph")
        shadings = (shading for each in (element, *style) for shading in each.findall("pPr/shd"))
        around = replace(around, paragraph=style, background=fill(next(shadings, None)) or around.background)
        for child in element:
            self.inline(child, current, around)
        properties = next(iter(element.findall("pPr")), Element("pPr"))
        if any(properties.find(f"rPr/{change}") is not None for change in _REMOVED):
            return False
        mark = self.styles.appearance(properties, around)
        if not mark.seen and not current.pieces:
            return False
        label = self.numbering.label([element, *style])
        current.role = "bullet" if label == BULLET else _role([element, *style])
        if label and label != BULLET:
            current.pieces[:0] = [(label, "struck" if mark.look == "struck" else "label"), (" ", "")]
        return True

    def inline(self, element: Element, current: _OpenParagraph, around: Surroundings) -> None:
        match element.tag:
            case "bookmarkStart":
                current.bookmarks.append(element.get("name", ""))
            case "del" | "moveFrom":
                current.bookmarks += [each.get("name", "") for each in element.iter("bookmarkStart")]
            case "r":
                appearance = self.styles.appearance(element, around)
                for child in _children(element):
                    self.character(child, current, appearance, around)
            case "m_oMath":
                math = Equations(partial(self.styles.appearance, around=around)).math(element)
                current.pieces.append((linear(math), "formula"))
            case "altChunk" | "subDoc":
                current.pieces.append(("[documento incrustado]", "object"))
            case "fldSimple" if not len(element):
                current.pieces += FieldCode(element, element.get("instr", "")).drawn()
            case _:
                for child in _children(element):
                    self.inline(child, current, around)

    def character(
        self, element: Element, current: _OpenParagraph, appearance: Appearance, around: Surroundings
    ) -> None:
        """One child of a run."""
        drawn = self.field_mark(element) if element.tag in ("fldChar", "instrText") else []
        if not appearance.seen or not all(each.has_result for each in self.fields):
            return
        current.pieces += drawn
        match element.tag:
            case "t":
                current.pieces.append((in_font(element.text or "", appearance.font), appearance.look))
            case "sym":
                current.pieces.append((symbol(element), appearance.look))
            case tag if tag in ELEMENTS:
                current.pieces.append((ELEMENTS[tag], appearance.look))
            case "footnoteReference" | "endnoteReference":
                note = element.tag.removesuffix("Reference"), element.get("id")
                number = self.cited.setdefault(note, len(self.cited) + 1)
                current.pieces.append((str(number), "struck" if appearance.look == "struck" else "call"))
            case "drawing" | "pict" | "object":
                for each in _within(element, "txbxContent", "x_textpath", "x_t", *_PICTURES):
                    if each.tag == "txbxContent":
                        current.boxes.append(each)
                    elif each.tag in _PICTURES:
                        current.pieces.append(("[imagen]", "object"))
                    elif text := each.get("string") or each.text:
                        current.pieces.append((f" {text} ", ""))
            case "pgNum" | "dayShort" | "dayLong" | "monthShort" | "monthLong" | "yearShort" | "yearLong":
                current.pieces.append((f"[campo {element.tag}]", "object"))
            case _:
                self.inline(element, current, around)

    def field_mark(self, element: Element) -> list[Piece]:
        match element.get("fldCharType"):
            case "begin":
                self.fields.append(FieldCode(element))
            case "separate" if self.fields:
                self.fields[-1].has_result = True
            case "end" if self.fields:
                return self.fields.pop().drawn()
            case None if self.fields:
                self.fields[-1].code += element.text or ""
        return []


def _role(paragraph: Chain) -> Role:
    """The built-in styles keep their English names in the file, whatever Word's language."""
    names = [(value(each, "name") or "").lower() for each in paragraph]
    if any(re.fullmatch(r"toc \d", name) for name in names):
        return "index"
    is_outlined = first(paragraph, "pPr/outlineLvl") not in (None, _BODY_LEVEL)
    return "heading" if is_outlined or any(re.fullmatch(r"title|heading \d", name) for name in names) else ""


def _children(element: Element) -> Iterator[Element]:
    """Without properties, and with only one of the alternatives that are kept for other programs."""
    for child in element:
        if child.tag == "x_AlternateContent":
            yield from (each for alternative in child[:1] for each in _children(alternative))
        elif not child.tag.endswith("Pr"):
            yield child


def _within(element: Element, *tags: str) -> Iterator[Element]:
    """The outermost descendants with these tags, through content controls and other wrappers."""
    for child in _children(element):
        if child.tag in tags:
            yield child
        elif child.tag not in _REMOVED:
            yield from _within(child, *tags)


def _margins(parts: Parts) -> tuple[str, ...] | None:
    """Without pictures or page numbers. A text counts once, as a program may repeat it for even pages."""
    found = [" ".join("".join(_typed(part)).split()) for part in parts.heads_and_feet()]
    return tuple(dict.fromkeys(filter(None, found))) if found else None


def _typed(part: Element) -> Iterator[str]:
    codes: list[str] = []
    for element in _shown(part):
        match element.tag, element.get("fldCharType"):
            case "fldChar", "begin":
                codes.append("")
            case "fldChar", "end":
                del codes[-1:]
            case "instrText", _ if codes:
                codes[-1] += element.text or ""
            case "t", _ if not any(map(_is_page_number, codes)):
                yield element.text or ""
            case tag, _ if tag in _SPACES:
                yield " "


def _shown(parent: Element) -> Iterator[Element]:
    for child in parent:
        if child.tag not in ("del", "moveFrom", "x_Fallback") and not _is_page_number(child.get("instr", "")):
            yield child
            yield from _shown(child)


def _is_page_number(code: str) -> bool:
    return code.upper().replace("\\", " ").strip().partition(" ")[0] in _PAGE_NUMBERS
