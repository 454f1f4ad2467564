"""Pictures: the logo and the chart."""

import io

from docx.shared import Mm
from docx.text.paragraph import Paragraph

from resolgen.formats.pictures import Picture
from resolgen.writers.docx.xml import xml_of


def add_picture(paragraph: Paragraph, picture: Picture, description: str, width_mm: float, height_mm: float) -> None:
    """As large as it fits in the given box."""
    width, height = picture.fitted(width_mm, height_mm)
    shape = paragraph.add_run().add_picture(io.BytesIO(picture.png), Mm(width), Mm(height))
    xml_of(shape).docPr.set("descr", description)
    # LibreOffice would leave a gap at each side.
    xml_of(shape).attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
