"""Pictures: the logo and the chart."""

import io

import typst
from docx.image.exceptions import InvalidImageStreamError, UnexpectedEndOfFileError, UnrecognizedImageError
from docx.shared import Length
from docx.text.paragraph import Paragraph

from resolgen.writers.pdf_typst import svg_as_png

UNREADABLE = (InvalidImageStreamError, UnexpectedEndOfFileError, UnrecognizedImageError, typst.TypstError)


def add_picture(
    paragraph: Paragraph, content: bytes, description: str, width: Length | None = None, height: Length | None = None
) -> None:
    is_svg = b"<svg" in content[:2000]
    picture = paragraph.add_run().add_picture(io.BytesIO(svg_as_png(content) if is_svg else content), width, height)
    picture._inline.docPr.set("descr", description)
