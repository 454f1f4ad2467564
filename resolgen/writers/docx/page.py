"""The page: its size, running head and foot, logo and watermark."""

from typing import Any
from xml.sax.saxutils import quoteattr

from docx.document import Document as WordDocument
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm

from resolgen.document import Document, Templates
from resolgen.writers import pictures
from resolgen.writers.docx.pictures import add_picture
from resolgen.writers.docx.runs import add_content
from resolgen.writers.docx.styles import TEXT_WIDTH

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
    section.top_margin, section.bottom_margin = Mm(32), Mm(27)
    section.header_distance = section.footer_distance = Mm(12)

    head: Any = section.header.paragraphs[0]
    if logo := pictures.logo(templates):
        add_picture(head, logo, document.author, 60, 14)
        head.alignment = WD_ALIGN_PARAGRAPH.LEFT
        head.paragraph_format.tab_stops.add_tab_stop(TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT)
        head.add_run("\t")
    add_content(head, document.head, word)
    if document.watermark:
        shape = _WATERMARK.format(namespaces=nsdecls("w"), text=quoteattr(document.watermark))
        head.add_run().element.append(parse_xml(shape))
    add_content(section.footer.paragraphs[0], document.foot, word)
