"""The pictures in the templates' folder, made ready once for every writer."""

from functools import lru_cache

from resolgen.codes import Fault
from resolgen.document import Templates
from resolgen.document.templates import TemplateFile
from resolgen.findings import refusal
from resolgen.formats import pictures
from resolgen.formats.pictures import Picture, PictureError

LOGO_WIDTH = 80
"""In millimetres, at most: the rest of the head is for its text."""


def logo(templates: Templates) -> Picture | None:
    return picture(templates.logo) if templates.logo else None


@lru_cache(maxsize=8)
def picture(file: TemplateFile) -> Picture:
    try:
        svg = pictures.svg_source(file.content)
        return drawn(svg) if svg else pictures.read(file.content)
    except PictureError:
        message = "La imagen no se puede leer."
        raise refusal(Fault.TEMPLATE, message, "Guárdela de nuevo como PNG, JPEG o SVG.", file.path) from None


def drawn(svg: str) -> Picture:
    """Word takes no SVG, and the two engines would each draw one in their own way."""
    from resolgen.writers import pdf_typst

    return pictures.read(pdf_typst.svg_as_png(svg, pictures.LONGEST_SIDE))
