"""What is drawn or typed over a page's text, and changes how it reads."""

import ctypes
from collections.abc import Iterator
from typing import Any

import pypdfium2.raw as pdfium

from resolgen.formats.pdf.page_lines import Box

_THICKEST_STROKE = 2.5


def strokes_of(page: Any) -> list[Box]:
    """Thin lines, any of which may strike out the text under it."""
    drawn = map(_on_page, page.get_objects([pdfium.FPDF_PAGEOBJ_PATH]))
    strokes = [box for box in drawn if min(box[2] - box[0], box[3] - box[1]) < _THICKEST_STROKE]
    corners = pdfium.FS_QUADPOINTSF()
    for annotation in _annotations(page, pdfium.FPDF_ANNOT_STRIKEOUT):
        for index in range(pdfium.FPDFAnnot_CountAttachmentPoints(annotation)):
            pdfium.FPDFAnnot_GetAttachmentPoints(annotation, index, corners)
            xs, ys = ([getattr(corners, f"{axis}{corner}") for corner in "1234"] for axis in "xy")
            middle = sum(ys) / 4
            strokes.append((min(xs), middle, max(xs), middle))
    return strokes


def _on_page(drawing: Any) -> Box:
    """Signing a PDF often wraps each page's content in a form, which has its own coordinates."""
    box: Box = drawing.get_bounds()
    while drawing := drawing.container:
        box = drawing.get_matrix().on_rect(*box)
    return box


def typed_over(page: Any) -> Iterator[str]:
    """Text added with a viewer's typewriter. Unlike a comment, it is printed."""
    for annotation in _annotations(page, pdfium.FPDF_ANNOT_FREETEXT):
        length = pdfium.FPDFAnnot_GetStringValue(annotation, b"Contents", None, 0)
        buffer = (ctypes.c_ushort * (length // 2))()
        pdfium.FPDFAnnot_GetStringValue(annotation, b"Contents", buffer, length)
        if text := bytes(buffer).decode("utf-16-le", "replace").rstrip("\0"):
            yield text


def _annotations(page: Any, subtype: int) -> Iterator[Any]:
    for index in range(pdfium.FPDFPage_GetAnnotCount(page)):
        annotation = pdfium.FPDFPage_GetAnnot(page, index)
        if pdfium.FPDFAnnot_GetSubtype(annotation) == subtype:
            yield annotation
        pdfium.FPDFPage_CloseAnnot(annotation)
