"""The named styles, with the measures of the PDF."""

from typing import Any

from docx.document import Document as WordDocument
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_LINE_SPACING, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from resolgen.law.letterheads import Page
from resolgen.spanish.text import fold
from resolgen.writers.docx.xml import element

LANGUAGE = "es-ES"
TEXT_WIDTH = Mm(150)

PARAGRAPHS = {
    "": "Body Text",
    "rotulo": "Rótulo",
    "linea": "Línea",
    "cita": "Quote",
    "centrado": "Centrado",
    "menor": "Letra menor",
}
HEADINGS = {1: "Title", 2: "Heading 1", 3: "Heading 2"}

_FONT = "Arial"
_JUSTIFY, _LEFT, _CENTRE = WD_ALIGN_PARAGRAPH.JUSTIFY, WD_ALIGN_PARAGRAPH.LEFT, WD_ALIGN_PARAGRAPH.CENTER
# Name: size, line, space before, space after (all in points), alignment, other marks.
_STYLES: dict[str, tuple[float, float, float, float, WD_ALIGN_PARAGRAPH, str]] = {
    "Normal": (12, 13.8, 0, 0, _LEFT, ""),
    "Body Text": (12, 13.8, 13.8, 0, _JUSTIFY, ""),
    "Title": (12, 13.8, 0, 0, _JUSTIFY, "bold keep"),
    "Subtitle": (12, 13.8, 13.8, 0, _LEFT, "bold keep"),
    "Heading 1": (12, 13.8, 24, 0, _LEFT, "bold keep"),
    "Heading 2": (11, 13.8, 16, 4, _LEFT, "bold italic grey keep"),
    "Rótulo": (12, 13.8, 13.8, 0, _LEFT, "bold keep"),
    "Línea": (12, 13.8, 0, 0, _LEFT, ""),
    "Quote": (12, 13.8, 13.8, 0, _JUSTIFY, "italic indent"),
    "Centrado": (12, 13.8, 8, 0, _CENTRE, ""),
    "Letra menor": (9, 13.8, 0, 0, _LEFT, "grey keep"),
    "List Bullet": (12, 13.8, 13.8, 0, _JUSTIFY, ""),
    "List Number": (12, 13.8, 13.8, 0, _JUSTIFY, ""),
    "List Continue": (12, 13.8, 13.8, 0, _JUSTIFY, "indent"),
    "Fórmula": (12, 13.8, 13.8, 0, _CENTRE, ""),
    "Celda": (9.5, 12, 4, 4, _LEFT, ""),
    "toc 1": (10, 12.5, 7, 0, _LEFT, ""),
    "footnote text": (9, 11, 0, 0, _JUSTIFY, ""),
    "Header": (9, 10, 0, 0, WD_ALIGN_PARAGRAPH.RIGHT, ""),
    "Footer": (9, 1, 0, 0, _LEFT, ""),
}
_OWN = {"Rótulo", "Línea", "Centrado", "Letra menor", "Fórmula", "Celda"}
_KEPT = {"Default Paragraph Font", "Normal Table", "No List", "Table Grid"}


def define(word: WordDocument, page: Page) -> None:
    """Replaces python-docx's stock styles, which are many, blue and English."""
    styles: Any = word.styles
    for style in list(styles):
        if style.name not in _KEPT:
            style.delete()
    defaults = styles.element.find(f"{qn('w:docDefaults')}/{qn('w:rPrDefault')}/{qn('w:rPr')}")
    defaults[:] = [element("w:rFonts", ascii=_FONT, hAnsi=_FONT, cs=_FONT), element("w:lang", val=LANGUAGE)]
    for name, measures in _STYLES.items():
        _paragraph_style(styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name not in _OWN), *measures)
        # Word's own identifiers, which python-docx's blank header and footer already refer to.
        styles[name].style_id = fold(name).title().replace(" ", "")
        if name != "Normal":
            styles[name].base_style = styles["Normal"]
    styles["Normal"].element.set(qn("w:default"), "1")
    for level, name in enumerate(("Heading 1", "Heading 2")):
        styles[name].element.get_or_add_pPr().append(element("w:outlineLvl", val=level))
        styles[name].next_paragraph_style = styles["Body Text"]
    for name in ("Title", "Subtitle"):
        styles[name].font.color.rgb = RGBColor.from_string(page.title_colour)
    styles["Footer"].font.size = Pt(page.foot_size)
    styles["toc 1"].paragraph_format.tab_stops.add_tab_stop(TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    styles.add_style("footnote reference", WD_STYLE_TYPE.CHARACTER, builtin=True).font.superscript = True
    _modernise(word.settings.element)
    _drop_stock_parts(word)


def _paragraph_style(
    style: Any, size: float, line: float, before: float, after: float, alignment: WD_ALIGN_PARAGRAPH, marks: str
) -> None:
    style.quick_style = True
    font, paragraph = style.font, style.paragraph_format
    font.size, font.bold, font.italic = Pt(size), "bold" in marks or None, "italic" in marks or None
    font.color.rgb = RGBColor(0x44, 0x44, 0x44) if "grey" in marks else RGBColor(0, 0, 0)
    paragraph.line_spacing, paragraph.line_spacing_rule = Pt(line), WD_LINE_SPACING.AT_LEAST
    paragraph.space_before, paragraph.space_after, paragraph.alignment = Pt(before), Pt(after), alignment
    paragraph.keep_with_next = paragraph.keep_together = "keep" in marks or None
    paragraph.left_indent = Mm(10) if "indent" in marks else None
    paragraph.widow_control = True


def _drop_stock_parts(word: WordDocument) -> None:
    """A second copy of the stock styles, an empty bibliography, and a picture of some other document."""
    for relations in (word.part.rels, word.part.package.rels):
        for key, relation in list(relations.items()):
            if relation.reltype.endswith(("/stylesWithEffects", "/customXml", "/thumbnail")):
                del relations[key]


def _modernise(settings: Any) -> None:
    """Without this Word opens the file in compatibility mode, and proofs its theme fonts in English."""
    for setting in settings.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")
    for language in settings.iter(qn("w:themeFontLang")):
        language.attrib.clear()
        language.set(qn("w:val"), LANGUAGE)
