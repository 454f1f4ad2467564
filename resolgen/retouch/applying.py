"""Applies retoques to the passages of a document."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from resolgen.case import Case
from resolgen.case.retouches import FACT, NOTES, Retouch
from resolgen.codes import Caution, Fault
from resolgen.document import nodes
from resolgen.document.builder import BEFORE_UNIT
from resolgen.document.nodes import Document
from resolgen.document.sections import section_opened_by
from resolgen.findings import Finding
from resolgen.phrases import Phrase
from resolgen.retouch.aligning import steps
from resolgen.retouch.former_wording import formerly
from resolgen.retouch.passages import Passage, rebuilt
from resolgen.retouch.splicing import spliced, whole
from resolgen.spanish.text import MisreadError, quoted

_CONTEXT = 5
_SAME_SIGN = str.maketrans({**dict.fromkeys("«»“”„", '"'), **dict.fromkeys("‘’´", "'"), **dict.fromkeys("‐‑–—−", "-")})


class UnplacedError(MisreadError):
    """A retoque's words do not point to one place."""


class AbsentError(UnplacedError):
    """The resolution does not have the words, or the section, that a retoque speaks of."""


class Occurrence(NamedTuple):
    passage: int
    start: int
    end: int


def retouched(original: Sequence[Passage], case: Case) -> tuple[list[Passage], list[Finding]]:
    """Each retoque gives one finding. One that cannot be applied changes nothing."""
    passages = list(original)
    targets: dict[int, Passage] = {}
    findings: dict[int, Finding] = {}
    for index, retouch in enumerate(case.retoques):
        try:
            result = applied(passages, retouch)
        except MisreadError as error:
            findings[index] = _failure(error, index, original, case)
            continue
        before, after = set(passages), set(result)
        targets[index] = next(iter(before - after or after - before))
        passages = [each if each in before else replace(each, retouches=(*each.retouches, index)) for each in result]
    for index, target in targets.items():
        printed = [each.text for each in passages if index in each.retouches]
        findings[index] = _warning(index, target, printed, original, case)
    return passages, [findings[index] for index in sorted(findings)]


def _warning(index: int, target: Passage, printed: list[str], original: Sequence[Passage], case: Case) -> Finding:
    """`target` is the passage that the retoque found, or one that it added."""
    retouch, text = case.retoques[index], " ".join(f"«{each}»" for each in printed)
    message = f"En el apartado «{retouch.apartado}», {described(retouch)}."
    if printed and "\n\n".join(printed) != retouch.añadir:
        message += f" Queda así: {text}."
    is_told_by_its_words = not target.is_added and _is_alone(original[target.place], original, "text")
    facts = {
        "retoque": retouch.model_dump(exclude={"tras"}, exclude_none=True),
        "parrafos": printed,
        "quitado": "" if printed else target.text,
        "lugar": [] if is_told_by_its_words or (retouch.añadir and not retouch.tras) else _landmark(target, original),
    }
    return case.finding(Caution.RETOUCHED, ("retoques", index), message, "Revise la redacción.", **facts)


def _landmark(passage: Passage, original: Sequence[Passage]) -> list[object]:
    """The nearest paragraph before it that is like no other, without its facts if that will do, and how far it is."""
    for distance, each in enumerate(reversed(original[: passage.place + 1])):
        for view in ("masked", "text"):
            if each.kind != "cell" and _is_alone(each, original, view):
                return [getattr(each, view), distance]
    return [passage.place]


def _is_alone(passage: Passage, original: Sequence[Passage], view: str) -> bool:
    in_section = [getattr(each, view) for each in original if each.section == passage.section]
    return in_section.count(getattr(passage, view)) == 1


def _failure(error: MisreadError, index: int, original: Sequence[Passage], case: Case) -> Finding:
    key, retouch = ("retoques", index), case.retoques[index]
    code: Fault | Caution = Fault.RETOUCH
    message, remedy = error.problem, error.remedy
    if isinstance(error, AbsentError) and case.is_common(key):
        code, remedy = Caution.UNUSED_RETOUCH, "El retoque común no se aplica a ese caso."
    elif isinstance(error, UnplacedError):
        with suppress(MisreadError):
            applied(with_those_that_fit(formerly(original, case), case.retoques[:index]), retouch)
            code = Caution.UNUSED_RETOUCH
            remedy = "Esa redacción ha cambiado desde que se hizo el retoque, que no se aplica: quítelo o rehágalo."
    if case.is_common(key):
        message = f"En {case.origin.path.name}: {message[0].lower()}{message[1:]}"
    return case.finding(code, key, message, remedy, retoque=retouch)


def with_those_that_fit(passages: list[Passage], retouches: Iterable[Retouch]) -> list[Passage]:
    for retouch in retouches:
        with suppress(MisreadError):
            passages = applied(passages, retouch)
    return passages


def applied(passages: list[Passage], retouch: Retouch) -> list[Passage]:
    """Raises MisreadError."""
    section = retouch.apartado
    if not any(each.section == section for each in passages):
        raise AbsentError(f"La resolución no tiene el apartado «{section}».", Phrase("Revise `apartado`."))
    anchor = _only(passages, section, retouch.tras) if retouch.tras else None
    if retouch.añadir:
        return _with_added(passages, section, retouch.añadir, anchor)
    at, start, end = _only(passages, section, retouch.dice or retouch.quitar or "", anchor)
    old = passages[at]
    words = (retouch.debe_decir or "").replace("\n\n", "\n")
    new = spliced(old, start, end, _filled(words, old, start, end) if FACT in (retouch.dice or "") else words)
    if old.kind in ("heading", "note") and len(new) != 1:
        raise MisreadError("Quitaría o partiría un título o una nota.", "Cambie solo sus palabras.")
    if old.kind == "heading" and section_opened_by(new[0].text) != section_opened_by(old.text):
        raise MisreadError("El título dejaría de abrir su apartado.", "Conserve su número y su primera palabra.")
    return [*passages[:at], *new, *passages[at + 1 :]]


def _filled(words: str, passage: Passage, start: int, end: int) -> str:
    """With the facts of `text[start:end]`, in their order."""
    spans = (tuple(map(passage.unmasked, each.span())) for each in re.finditer(re.escape(FACT), passage.masked))
    facts = [passage.text[left:right] for left, right in spans if start <= left < end]
    first, *rest = words.split(FACT)
    if len(rest) > len(facts):
        raise MisreadError(Phrase("`debe_decir` lleva «{mask}» más veces que `dice`.", mask=FACT), "Deje las mismas.")
    return first + "".join(fact + each for fact, each in zip(facts, rest, strict=False))


def occurrences(passages: Sequence[Passage], section: str, phrase: str) -> Iterator[Occurrence]:
    """Any kind of quotes or dash stands for any other, as few keyboards have them all."""
    pattern, is_masked = whole(phrase.translate(_SAME_SIGN)), FACT in phrase
    for at, passage in enumerate(passages):
        if passage.section != section:
            continue
        text, position = (passage.masked if is_masked else passage.text).translate(_SAME_SIGN), 0
        while found := pattern.search(text, position):
            yield Occurrence(at, *map(passage.unmasked if is_masked else int, found.span()))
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
        raise UnplacedError(message, "Añada las palabras de alrededor, hasta que aparezca solo una.")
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


def described(retouch: Retouch) -> str:
    if not (retouch.dice and retouch.debe_decir):
        return " ".join((f"se quita «{retouch.quitar}»" if retouch.quitar else f"se añade «{retouch.añadir}»").split())
    old, new = retouch.dice.split(), retouch.debe_decir.split()
    # So that the changes of a long rewrite stand out.
    for is_same, start, end, new_start, new_end in reversed(steps(old, new)):
        if is_same and end - start > 3 * _CONTEXT:
            old[start + _CONTEXT : end - _CONTEXT] = new[new_start + _CONTEXT : new_end - _CONTEXT] = ["…"]
    return f"donde decía «{' '.join(old)}» dice «{' '.join(new)}»"


@dataclass(frozen=True)
class Wording:
    case: Case
    untouched: Document
    """As the templates give it."""
    original: list[Passage]
    passages: list[Passage]
    """With the retoques that could be applied."""
    findings: list[Finding]
    """One for each retoque."""

    @property
    def document(self) -> Document:
        return rebuilt(self.untouched, self.passages)

    @property
    def preview(self) -> Document:
        """In HTML, each paragraph and heading has its position in `passages` as `data-parrafo`."""
        return rebuilt(self.untouched, self.passages, numbered=True)
