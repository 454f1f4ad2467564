"""Whether a signed PDF has the approved text. What a signature adds in the margins does not count."""

from pathlib import Path

from resolgen.codes import Fault
from resolgen.comparison.alignment import compare_prose
from resolgen.comparison.published import read_published
from resolgen.findings import refusal
from resolgen.formats.containers import open_pdf
from resolgen.phrases import Phrase

_POINTS_IN_A_MILLIMETRE = 72 / 25.4
_SIDE, _TOP = 28, 38
"""In millimetres, a little outside the text of the board's page."""
_DRAFT_MARK = "BORRADOR"


def require_approved_text(signed: Path, content: bytes, pdf: bytes, word: bytes, text_bottom: float) -> None:
    """`pdf` and `word` are the approved files. One made from the Word file has other pages, and is read as a text."""
    if not content.startswith(b"%PDF"):
        raise refusal(Fault.UNREADABLE, "No es un PDF.", "Indique el PDF firmado.", signed)
    published = read_published(signed, content)
    (body, whole), (approved_body, approved_whole) = (_texts(each, text_bottom) for each in (content, pdf))
    if _DRAFT_MARK in whole and _DRAFT_MARK not in approved_whole:
        raise refusal(Fault.NOT_THE_APPROVED, "Es un borrador.", "Indique el texto final firmado.", signed)
    if body == approved_body:
        return
    comparison = compare_prose(read_published(signed.with_suffix(".docx"), word).prose, published)
    # An accent or a comma is no difference to whoever audits a text, but it is one in a signed act.
    if not comparison.equal or any(each.kind == "menor" for each in comparison.passages):
        remedy = Phrase("Compruebe que es el de este caso; {COMPARE} muestra las diferencias.")
        raise refusal(Fault.NOT_THE_APPROVED, "Su texto no es el aprobado.", remedy, signed)


def _texts(content: bytes, text_bottom: float) -> tuple[str, str]:
    """Within the margins, and in all. Neither has spaces."""
    body, whole = [], []
    side, top, bottom = (each * _POINTS_IN_A_MILLIMETRE for each in (_SIDE, _TOP, text_bottom))
    with open_pdf(content) as document:
        for page in document:
            text, (width, height) = page.get_textpage(), page.get_size()
            body += text.get_text_bounded(side, height - bottom, width - side, height - top).split()
            whole += text.get_text_bounded().split()
    return "".join(body), "".join(whole)
