"""A PDF as its pages would be read. Sizes and places tell footnotes from the body, and page furniture from both."""

from collections import Counter
from pathlib import Path

import pypdfium2

from resolgen.codes import Fault
from resolgen.findings import refusal
from resolgen.formats.containers import open_pdf
from resolgen.formats.pdf.edges import without_furniture, without_repeated_headers
from resolgen.formats.pdf.overlays import strokes_of, typed_over
from resolgen.formats.pdf.page_lines import glyphs_of, lines_of
from resolgen.formats.pdf.paragraphs import paragraphs_of, with_notes_apart
from resolgen.formats.prose import Paragraph, Prose

MAX_PAGES = 200


def read(content: bytes, path: Path) -> Prose:
    pages, added = [], []
    try:
        with open_pdf(content) as pdf:
            if len(pdf) > MAX_PAGES:
                raise refusal(Fault.LIMIT, f"El PDF pasa de {MAX_PAGES} páginas.", "Use el de una resolución.", path)
            for page in pdf:
                pages.append(lines_of(glyphs_of(page), page.get_bbox(), strokes_of(page)))
                added += [Paragraph(text) for text in typed_over(page)]
    except pypdfium2.PdfiumError:
        message = "El PDF está dañado o protegido con contraseña."
        raise refusal(Fault.UNREADABLE, message, "Descárguelo o guárdelo de nuevo.", path) from None
    sizes: Counter[float] = Counter()
    for line in (line for page in pages for line in page):
        # A long table in small print must not pass for the body.
        sizes[line.size] += len(line.text) if "\t" not in line.text else 1
    if not sizes:
        raise refusal(Fault.UNREADABLE, "El PDF no tiene texto, solo imágenes.", "Use uno que no sea escaneado.", path)
    body_size = sizes.most_common(1)[0][0]
    body, notes = with_notes_apart(without_furniture(pages, body_size), body_size)
    in_notes = (paragraph for note in notes for paragraph in paragraphs_of(note))
    return Prose((*paragraphs_of(without_repeated_headers(body)), *added), tuple(in_notes), has_formulas=False)
