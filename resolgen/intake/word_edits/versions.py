"""Relates the passages of two versions of one resolution."""

from collections.abc import Iterable
from difflib import SequenceMatcher

from resolgen.formats.word.digests import digest
from resolgen.intake.word_edits.paragraph_edits import Line
from resolgen.retouch.passages import Passage
from resolgen.spanish.text import quoted


def line_of(passage: Passage) -> Line:
    is_formula = passage.kind == "formula"
    return Line(passage.text, digest(passage.text, is_formula=is_formula), not is_formula and passage.kind != "cell")


def counterparts(old: list[Passage], new: list[Passage]) -> dict[int, int]:
    if len(old) == len(new):
        return {at: at for at in range(len(old))}
    steps = SequenceMatcher(
        None, [each.text for each in old], [each.text for each in new], autojunk=False
    ).get_opcodes()
    pairs: Iterable[Iterable[tuple[int, int]]] = (
        zip(range(*each[1:3]), range(*each[3:]), strict=False) for each in steps
    )
    return dict(pair for some in pairs for pair in some)


def with_facts_of(old: Passage, new: Passage) -> str:
    """The old wording around the new facts."""
    printed = {(fact.printed.variable, fact.printed.via): new.text[start:end] for start, end, fact in new.stretches}
    text = old.text
    for start, end, fact in reversed(old.stretches):
        text = text[:start] + printed.get((fact.printed.variable, fact.printed.via), text[start:end]) + text[end:]
    return text


def first_difference(old: str, new: str) -> str:
    """The new text from just before its first difference."""
    first = next((at for at, pair in enumerate(zip(old, new, strict=False)) if pair[0] != pair[1]), 0)
    return quoted(new[new.rfind(" ", 0, max(first - 15, 0)) + 1 :]) if new else "que se borra"
