"""Applies a case's retoques to the passages of its resolution."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from resolgen.case import Case
from resolgen.case.retouches import NOTES, Retouch
from resolgen.codes import Caution, Fault
from resolgen.document import nodes
from resolgen.document.builder import BEFORE_UNIT
from resolgen.document.sections import section_opened_by
from resolgen.findings import Finding
from resolgen.retouch.passages import Passage
from resolgen.retouch.splicing import spliced, whole
from resolgen.spanish.text import MisreadError, quoted

_SAME_SIGN = str.maketrans({**dict.fromkeys("«»“”„", '"'), **dict.fromkeys("‘’´", "'"), **dict.fromkeys("‐‑–—−", "-")})


class AbsentError(MisreadError):
    """The resolution does not have the words, or the section, that a retoque speaks of."""


class Occurrence(NamedTuple):
    passage: int
    start: int
    end: int


def retouched(passages: Sequence[Passage], case: Case) -> tuple[list[Passage], list[Finding]]:
    """Each retoque gives one finding. One that cannot be applied changes nothing."""
    result, findings = list(passages), []
    for index, retouch in enumerate(case.retoques):
        code: Fault | Caution
        try:
            result = applied(result, retouch)
            code, message, remedy = Caution.RETOUCHED, _described(retouch), "Revise la redacción."
        except MisreadError as error:
            is_spare = isinstance(error, AbsentError) and case.is_common(("retoques", index))
            code, message, remedy = Caution.UNUSED_RETOUCH if is_spare else Fault.RETOUCH, error.problem, error.remedy
            if case.is_common(("retoques", index)):
                message = f"En {case.origin.path.name}: {message[0].lower()}{message[1:]}"
                remedy = "El retoque común no se aplica a ese caso." if is_spare else remedy
        findings.append(replace(case.finding(code, ("retoques", index), message, remedy), basis=repr(dict(retouch))))
    return result, findings


def applied(passages: list[Passage], retouch: Retouch) -> list[Passage]:
    """Raises MisreadError."""
    section = retouch.apartado
    if not any(each.section == section for each in passages):
        raise AbsentError(f"La resolución no tiene el apartado «{section}».", "Revise «apartado».")
    anchor = _only(passages, section, retouch.tras) if retouch.tras else None
    if retouch.añadir:
        return _with_added(passages, section, retouch.añadir, anchor)
    at, start, end = _only(passages, section, retouch.dice or retouch.quitar or "", anchor)
    old = passages[at]
    new = spliced(old, start, end, (retouch.debe_decir or "").replace("\n\n", "\n"))
    if old.kind in ("heading", "note") and len(new) != 1:
        raise MisreadError("Quitaría o partiría un título o una nota.", "Cambie solo sus palabras.")
    if old.kind == "heading" and section_opened_by(new[0].text) != section_opened_by(old.text):
        raise MisreadError("El título dejaría de abrir su apartado.", "Conserve su número y su primera palabra.")
    return [*passages[:at], *new, *passages[at + 1 :]]


def occurrences(passages: Sequence[Passage], section: str, phrase: str) -> Iterator[Occurrence]:
    """Any kind of quotes or dash stands for any other, as few keyboards have them all."""
    pattern = whole(phrase.translate(_SAME_SIGN))
    for at, passage in enumerate(passages):
        text, position = passage.text.translate(_SAME_SIGN) if passage.section == section else "", 0
        while found := pattern.search(text, position):
            yield Occurrence(at, *found.span())
            position = found.start() + 1


def _only(passages: list[Passage], section: str, phrase: str, after: Occurrence | None = None) -> Occurrence:
    found = list(occurrences(passages, section, phrase))
    if after:
        found = [each for each in found if (each.passage, each.start) >= (after.passage, after.end)][:1]
    if not found:
        remedy = "Copie las palabras de un solo párrafo, con sus mayúsculas, acentos y signos."
        raise AbsentError(f"No aparece {quoted(phrase)} en el apartado «{section}».", remedy)
    if len(found) > 1:
        message = f"Aparece {len(found)} veces {quoted(phrase)} en el apartado «{section}»."
        raise MisreadError(message, "Añada las palabras de alrededor, hasta que aparezca solo una.")
    return found[0]


def _with_added(passages: list[Passage], section: str, text: str, anchor: Occurrence | None) -> list[Passage]:
    if section == NOTES:
        raise MisreadError("No se pueden añadir notas.", "Añada un párrafo a su apartado.")
    at = anchor.passage if anchor else max(at for at, each in enumerate(passages) if each.section == section)
    # Past the rest of a table, and past what earlier retoques added there, so that they read in their order.
    is_added = passages[at].is_added
    for following in passages[at + 1 :]:
        if is_added or not (following.is_added or following.kind == passages[at].kind == "cell"):
            break
        at += 1
    new = [
        Passage(section, "paragraph", (nodes.Run(BEFORE_UNIT.sub("\xa0", each)),), passages[at].place, is_added=True)
        for each in text.split("\n\n")
    ]
    return [*passages[: at + 1], *new, *passages[at + 1 :]]


def _described(retouch: Retouch) -> str:
    """In full, since this is what a reviewer accepts."""
    if retouch.dice:
        change = f"donde decía «{retouch.dice}» dice «{retouch.debe_decir}»"
    else:
        change = f"se quita «{retouch.quitar}»" if retouch.quitar else f"se añade «{retouch.añadir}»"
    return " ".join(f"En el apartado «{retouch.apartado}», {change}.".split())
