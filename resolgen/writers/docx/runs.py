"""What goes within a paragraph: text, pictures, and the footnotes that it calls."""

import io
from typing import Any

from docx.document import Document as WordDocument
from docx.enum.text import WD_COLOR_INDEX
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.parts.story import StoryPart
from docx.shared import Mm
from docx.text.paragraph import Paragraph

from resolgen.document import nodes
from resolgen.formats.pictures import Picture
from resolgen.writers.docx.xml import element, field, xml_of


def add_content(paragraph: Paragraph, content: nodes.Content, word: WordDocument, *, bold: bool = False) -> None:
    for inline in content:
        match inline:
            case nodes.Run():
                font = paragraph.add_run(inline.text).font
                font.bold, font.italic = inline.bold or bold or None, inline.italic or None
                if inline.script:
                    font.subscript, font.superscript = inline.script == "sub", inline.script == "sup"
                if inline.marked:
                    font.highlight_color = WD_COLOR_INDEX.YELLOW
            case nodes.PageNumber(total):
                with field(paragraph, "NUMPAGES" if total else "PAGE"):
                    paragraph.add_run("1")
            case nodes.Footnote(number):
                call = paragraph.add_run(style="footnote reference")
                call.element.append(element("w:footnoteReference", id=number))
                _add_footnote(inline, word)


def _add_footnote(note: nodes.Footnote, word: WordDocument) -> None:
    text = element("w:p")
    _footnotes(word).append(element("w:footnote", text, id=note.number))
    paragraph = Paragraph(text, word)
    paragraph.style = word.styles["footnote text"]
    paragraph.add_run(style="footnote reference").element.append(element("w:footnoteRef"))
    add_content(paragraph, (nodes.Run(" "), *note.content), word)


def _footnotes(word: WordDocument) -> Any:
    """The part that holds the footnotes, made when the first one comes."""
    main: Any = word.part
    if not any(relation.reltype == RELATIONSHIP_TYPE.FOOTNOTES for relation in main.rels.values()):
        separators = (
            element("w:footnote", element("w:p", element("w:r", element(f"w:{kind}"))), type=kind, id=number)
            for number, kind in ((-1, "separator"), (0, "continuationSeparator"))
        )
        name, root = PackURI("/word/footnotes.xml"), element("w:footnotes", *separators)
        main.relate_to(StoryPart(name, CONTENT_TYPE.WML_FOOTNOTES, root, main.package), RELATIONSHIP_TYPE.FOOTNOTES)
        add_setting(word, element("w:footnotePr", element("w:footnote", id=-1), element("w:footnote", id=0)))
    return main.part_related_by(RELATIONSHIP_TYPE.FOOTNOTES).element


def add_setting(word: WordDocument, setting: Any) -> None:
    """For `updateFields` and then `footnotePr`: the schema puts both, in that order, just before `compat`."""
    settings: Any = word.settings.element
    settings.insert_element_before(setting, "w:footnotePr", "w:compat")


def add_picture(paragraph: Paragraph, picture: Picture, description: str, width_mm: float, height_mm: float) -> None:
    """As large as it fits in the given box."""
    width, height = picture.fitted(width_mm, height_mm)
    shape = paragraph.add_run().add_picture(io.BytesIO(picture.png), Mm(width), Mm(height))
    xml_of(shape).docPr.set("descr", description)
    # LibreOffice would leave a gap at each side.
    xml_of(shape).attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
