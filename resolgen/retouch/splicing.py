"""Replaces some words of a passage, keeping its facts, its emphasis and its calls to notes."""

import re
from collections.abc import Iterator
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import groupby
from typing import NamedTuple

from resolgen.document import nodes
from resolgen.document.builder import BEFORE_UNIT
from resolgen.retouch.passages import Passage, Stretch
from resolgen.spanish.text import MisreadError, quoted

WORD = re.compile(r"\w+(?:[.,/:]\d+)*|\s+|.")

_UNIT = re.compile(r" ?(?:%|€|(?:[Ee]uros|horas|kWh?|MWh?|por ciento|miles|millones)\b)")
_AMOUNT_WORDS = r"(?:menos|mil|miles|mill[oó]n|millones|c[eé]ntimos)"
_JOINS_BEFORE = re.compile(rf"(?i)(?:\d[.,/:]|\d ?|[-+−–]|[+−] |\b{_AMOUNT_WORDS} )$")
_JOINS_AFTER = re.compile(rf"(?i)[.,/:-]\d| ?\d| ?[%‰]| {_AMOUNT_WORDS}\b")


class _Letter(NamedTuple):
    char: str
    look: nodes.Run
    stretch: Stretch | None = None
    calls: tuple[nodes.Inline, ...] = ()
    """To the notes that follow it."""


def altering(passage: Passage, stretch: Stretch) -> MisreadError:
    shown = quoted(passage.text[stretch.start : stretch.end])
    return MisreadError(f"Alteraría {shown}, que es un dato y no redacción.", stretch.fact.remedy)


def guarded(passage: Passage) -> Iterator[tuple[int, int, Stretch]]:
    """What must stay as it is: each fact and, after a figure, its unit."""
    for stretch in passage.stretches:
        unit = None if isinstance(stretch.fact.value, str) else _UNIT.match(passage.text, stretch.end)
        yield stretch.start, unit.end() if unit else stretch.end, stretch


def pinned(passage: Passage, start: int, end: int, new: str) -> Iterator[tuple[int, int, int]]:
    """Each guarded part of `text[start:end]`, with where it starts in `new`. Raises MisreadError if it is not there."""
    position, done = 0, start
    for left, right, stretch in guarded(passage):
        left, right = max(left, done), min(right, end)
        if left >= right:
            continue
        places = [each.start() for each in whole(passage.text[left:right]).finditer(new, position)]
        if not places:
            raise altering(passage, stretch)
        # The same words may also be wording, nearby.
        at = max(places, key=lambda each: _likeness(passage.text, left, right, new, each))
        yield left, right, at
        position, done = at + right - left, right


def whole(phrase: str) -> re.Pattern[str]:
    """Finds the phrase where it is not part of a longer word."""
    before, after = (r"(?<!\w)" * phrase[0].isalnum(), r"(?!\w)" * phrase[-1].isalnum())
    return re.compile(before + re.escape(phrase) + after)


def _likeness(old: str, left: int, right: int, new: str, at: int) -> float:
    after = at + right - left
    sides = ((old[max(left - 30, 0) : left], new[max(at - 30, 0) : at]), (old[right:][:30], new[after:][:30]))
    return sum(SequenceMatcher(None, *side).ratio() for side in sides)


def spliced(passage: Passage, start: int, end: int, new: str) -> list[Passage]:
    """None are left if no word is, and a line break in `new` starts another. Raises MisreadError."""
    if passage.kind in ("cell", "formula"):
        touched = [each for each in passage.stretches if each.start < end and start < each.end]
        remedy = touched[0].fact.remedy if touched else "Sus datos salen de «liquidaciones», o de «regimen»."
        raise MisreadError(f"Alteraría una {'tabla' if passage.kind == 'cell' else 'fórmula'}.", remedy)
    old = _letters(passage)
    letters, done, position = old[:start], start, 0
    for left, right, at in [*pinned(passage, start, end, new), (end, end, len(new))]:
        _extend(letters, old, done, left, new[position:at])
        letters += old[left:right]
        done, position = right, at + right - left
    letters = _joined(_joined(letters[:start], letters[start:]), old[end:])
    _require_same_facts(passage, letters)
    lines = (
        _trimmed(list(line)) for is_break, line in groupby(letters, lambda each: each.char == "\n") if not is_break
    )
    return [_passage(passage, line) for line in lines if line]


def _letters(passage: Passage) -> list[_Letter]:
    letters: list[_Letter] = []
    for inline in passage.content:
        if isinstance(inline, nodes.Run):
            letters += [_Letter(char, inline.saying("")) for char in inline.text]
        elif letters:
            letters[-1] = letters[-1]._replace(calls=(*letters[-1].calls, inline))
    for each in passage.stretches:
        letters[each.start : each.end] = [letter._replace(stretch=each) for letter in letters[each.start : each.end]]
    return letters


def _extend(letters: list[_Letter], old: list[_Letter], start: int, end: int, new: str) -> None:
    """Words that stay keep their look, and new ones take that of the words that they replace or follow."""
    ours, theirs = WORD.findall(_text(old[start:end])), WORD.findall(new)
    for tag, left, right, new_left, new_right in SequenceMatcher(None, ours, theirs, autojunk=False).get_opcodes():
        gone = old[start : start + len("".join(ours[left:right]))]
        model = (gone or letters[-1:] or old)[0].look
        look = nodes.Run("", model.bold, model.italic)
        letters += gone if tag == "equal" else [_Letter(char, look) for char in "".join(theirs[new_left:new_right])]
        if tag != "equal" and (calls := tuple(call for each in gone for call in each.calls)):
            if not (last := len(_text(letters).rstrip())):
                raise MisreadError("Quitaría la llamada a una nota.", "Deje alguna palabra delante de ella.")
            letters[last - 1] = letters[last - 1]._replace(calls=letters[last - 1].calls + calls)
        start += len(gone)


def _joined(left: list[_Letter], right: list[_Letter]) -> list[_Letter]:
    """With one space between two words, and none before a comma or inside a bracket."""
    before, after = _text(left[-1:]), _text(right[:1])
    if before == " " and after in (*" ,.;:)»”", ""):
        return left[:-1] + right if after else left
    if before in (*"(«“",) and after == " ":
        return left + right[1:]
    return [*left, *[_Letter(" ", nodes.Run(""))] * (before.isalnum() and after.isalnum()), *right]


def _require_same_facts(passage: Passage, letters: list[_Letter]) -> None:
    """Nothing is put inside a fact, nor beside it so that it reads as another."""
    text = _text(letters)
    for left, right, stretch in guarded(passage):
        start = next((at for at, each in enumerate(letters) if each.stretch is stretch), 0)
        shown = passage.text[left:right]
        was, now = _neighbours(passage.text, left, right), _neighbours(text, start, start + len(shown))
        is_split = text[start : start + len(shown)] != shown
        if is_split or any(new and new != old for old, new in zip(was, now, strict=True)):
            raise altering(passage, stretch)


def _neighbours(text: str, start: int, end: int) -> tuple[str, str]:
    """What stands on each side that would be read as part of `text[start:end]`."""
    is_figure = text[start : start + 1].isdigit(), text[end - 1 : end].isdigit()
    before = (_JOINS_BEFORE.search(text[:start]) if is_figure[0] else None) or re.search(r"\w$", text[:start])
    after = (_JOINS_AFTER.match(text, end) if is_figure[1] else None) or re.match(r"\w", text[end:])
    return before[0] if before else "", after[0] if after else ""


def _trimmed(letters: list[_Letter]) -> list[_Letter]:
    text = _text(letters)
    has_words = any(map(str.isalnum, text))
    return letters[len(text) - len(text.lstrip()) : len(text.rstrip())] if has_words else []


def _passage(original: Passage, letters: list[_Letter]) -> Passage:
    for space in BEFORE_UNIT.finditer(_text(letters)):
        letters[space.start()] = letters[space.start()]._replace(char="\xa0")
    content: list[nodes.Inline] = []
    for (look, calls), run in groupby(letters, lambda each: (each.look, each.calls)):
        content += [look.saying("".join(each.char for each in run)), *calls]
    stretches, start = [], 0
    for stretch, group in groupby(each.stretch for each in letters):
        end = start + len(list(group))
        stretches += [Stretch(start, end, stretch.fact)] if stretch else []
        start = end
    return replace(original, content=tuple(content), stretches=tuple(stretches))


def _text(letters: list[_Letter]) -> str:
    return "".join(each.char for each in letters).replace("\xa0", " ")
