"""Replaces some words of a passage, keeping its facts, its emphasis and its calls to notes."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import groupby, takewhile
from numbers import Number
from typing import NamedTuple

from resolgen.case.retouches import FACT
from resolgen.document import nodes
from resolgen.document.builder import BEFORE_UNIT
from resolgen.phrases import Phrase
from resolgen.retouch.aligning import steps
from resolgen.retouch.passages import FactSpan, Passage
from resolgen.spanish.text import MisreadError, quoted

WORD = re.compile(rf"{re.escape(FACT)}|\w+(?:[.,/:]\d+)*|\s+|.")

_UNIT = re.compile(r" ?(?:%|€|(?:[Ee]uros|horas|kWh?|MWh?|por ciento|miles|millones)\b)")
_AMOUNT_WORDS = r"(?:menos|mil|miles|mill[oó]n|millones|c[eé]ntimos)"
_JOINS_BEFORE = re.compile(rf"(?i)(?:\d[.,/:]|\d ?|[-+−–]|[+−] |\b{_AMOUNT_WORDS} )$")
_JOINS_AFTER = re.compile(rf"(?i)[.,/:-]\d| ?\d| ?[%‰]| {_AMOUNT_WORDS}\b")
_BESIDE = 40
_PAUSE = re.compile(r"[)»”]?[,;:.] ")
_OPENING = re.compile(r" ?[(\[«“\"]")


class AlteredFactError(MisreadError):
    pass


class _Letter(NamedTuple):
    char: str
    look: nodes.Run
    stretch: FactSpan | None = None
    calls: tuple[nodes.Inline, ...] = ()
    """To the notes that follow it."""


def altering(passage: Passage, stretch: FactSpan) -> MisreadError:
    shown = quoted(passage.text[stretch.start : stretch.end])
    return AlteredFactError(f"Alteraría {shown}, que es un dato y no redacción.", stretch.fact.remedy)


def guarded(passage: Passage) -> Iterator[tuple[int, int, FactSpan]]:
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
    before, after = r"(?<!\w)" if phrase[0].isalnum() else "", r"(?!\w)" if phrase[-1].isalnum() else ""
    return re.compile(before + re.escape(phrase) + after)


def _likeness(old: str, left: int, right: int, new: str, at: int) -> float:
    after = at + right - left
    sides = ((old[max(left - 30, 0) : left], new[max(at - 30, 0) : at]), (old[right:][:30], new[after:][:30]))
    return sum(SequenceMatcher(None, *side).ratio() for side in sides)


def spliced(passage: Passage, start: int, end: int, new: str) -> list[Passage]:
    """None are left if no word is, and a line break in `new` starts another. Raises MisreadError."""
    if passage.kind in ("cell", "formula"):
        touched = [each for each in passage.stretches if each.start < end and start < each.end]
        remedy = touched[0].fact.remedy if touched else Phrase("Sus datos salen de `liquidaciones`, o de `regimen`.")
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
    for is_same, left, right, new_left, new_right in steps(ours, theirs):
        gone = old[start : start + len("".join(ours[left:right]))]
        model = (gone or letters[-1:] or old)[0].look
        look = nodes.Run("", model.bold, model.italic)
        letters += gone if is_same else [_Letter(char, look) for char in "".join(theirs[new_left:new_right])]
        if not is_same and (calls := tuple(call for each in gone for call in each.calls)):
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
    return [*left, _Letter(" ", nodes.Run("")), *right] if before.isalnum() and after.isalnum() else left + right


def _require_same_facts(passage: Passage, letters: list[_Letter]) -> None:
    """Nothing is put inside a fact, nor beside it so that it reads as another."""
    text = _text(letters)
    for left, right, stretch in guarded(passage):
        start = next((at for at, each in enumerate(letters) if each.stretch is stretch), 0)
        shown = passage.text[left:right]
        is_number = isinstance(stretch.fact.value, Number)
        was = _neighbours(passage.text, left, right, is_number=is_number)
        now = _neighbours(text, start, start + len(shown), is_number=is_number)
        is_split = text[start : start + len(shown)] != shown
        if is_split or any(new and new != old for old, new in zip(was, now, strict=True)):
            raise altering(passage, stretch)


def _neighbours(text: str, start: int, end: int, *, is_number: bool) -> tuple[str, str]:
    """What stands on each side that would be read as part of `text[start:end]`."""
    lead, trail = (
        text[max(start - _BESIDE, 0) : start].rpartition("\n")[2],
        text[end : end + _BESIDE].partition("\n")[0],
    )
    starts_as_figure, ends_as_figure = text[start : start + 1].isdigit(), text[end - 1 : end].isdigit()
    before = (_JOINS_BEFORE.search(lead) if starts_as_figure else None) or re.search(r"\w$", lead)
    after = (_JOINS_AFTER.match(trail) if ends_as_figure else None) or re.match(r"\w", trail)
    return (
        before[0] if before else _signs_before(lead) if is_number and starts_as_figure else "",
        after[0] if after else _signs_after(trail) if is_number and ends_as_figure else "",
    )


def _signs_before(lead: str) -> str:
    """What is between a number and the word before it, if it has a sign, ties it to a figure, or touches it."""
    gap = "".join(takewhile(_is_between_words, reversed(lead)))[::-1]
    is_tied = lead.removesuffix(gap)[-1:].isdigit() and not (_PAUSE.match(gap) or _OPENING.fullmatch(gap))
    touches = gap[-1:].strip() and not _OPENING.fullmatch(gap[-1])
    return gap if is_tied or touches or any(map(_is_sign, gap)) else ""


def _signs_after(trail: str) -> str:
    gap = "".join(takewhile(_is_between_words, trail))
    is_tied = trail.removeprefix(gap)[:1].isdigit() and not (_PAUSE.match(gap) or _OPENING.fullmatch(gap))
    return gap if is_tied or any(map(_is_sign, gap[:1])) else ""


def _is_between_words(char: str) -> bool:
    """Unicode counts some apostrophes among the letters."""
    return not char.isalnum() or unicodedata.category(char) == "Lm"


def _is_sign(char: str) -> bool:
    """Any dash or arithmetical sign, or what is drawn like one."""
    name = unicodedata.name(char, "")
    return unicodedata.category(char) in ("Pd", "Sm") or bool(re.search(r"MINUS|PLUS|HYPHEN|HORIZONTAL$", name))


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
        stretches += [FactSpan(start, end, stretch.fact)] if stretch else []
        start = end
    return replace(original, content=tuple(content), stretches=tuple(stretches))


def _text(letters: list[_Letter]) -> str:
    return "".join(each.char for each in letters).replace("\xa0", " ")
