"""Tells what was edited in a Word draft, from its digests, its text and the resolution as it would be today."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import NamedTuple

from resolgen.document.sections import section_opened_by
from resolgen.formats.prose import Paragraph, Prose
from resolgen.formats.text import tidy
from resolgen.formats.word import digests
from resolgen.spanish.text import fold

_ALIKE = 0.5
_MOST_PAIRS = 2_500


class Line(NamedTuple):
    """A paragraph, cell, formula or note."""

    text: str
    digest: str
    is_prose: bool = True
    """False for a cell or a formula, and for what has a picture or words struck out by hand."""


@dataclass
class Edit:
    """What has become of one of today's lines. It has no `lines` if it was deleted, and several if it was split."""

    lines: list[Line]
    added: list[Line] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "\n\n".join(each.text for each in self.lines)


@dataclass
class Edits:
    by_line: dict[int, Edit] = field(default_factory=dict)
    conflicts: list[str] = field(default_factory=list)
    """The new text of each paragraph that has changed on both sides, or has nowhere to go. Empty if it was deleted."""
    newer: set[int] = field(default_factory=set)
    """Today's lines that the draft did not have."""
    outdated: list[str] = field(default_factory=list)
    """The draft's unedited lines that are not there today."""


def lines_of(prose: Prose) -> list[Line]:
    """Without the index, which Word rewrites by itself."""
    lines = []
    for paragraph in (*prose.body, *prose.notes):
        text, looks = " ".join(tidy(_without_numbers(paragraph)).split()), {span.look for span in paragraph.spans}
        if text and not (re.search(r"\t\d+\s*$", paragraph.text) and section_opened_by(text)):
            digest = digests.digest(text + "struck" * ("struck" in looks), is_formula="formula" in looks)
            lines.append(Line(text, digest, not (paragraph.cell or looks & {"formula", "struck", "object"})))
    return lines


def _without_numbers(paragraph: Paragraph) -> str:
    text = paragraph.text
    for start, end, look in reversed(paragraph.spans):
        text = text[:start] + text[end:] if look in ("label", "call") else text
    return text


def edits_of(base: Sequence[str], edited: Sequence[Line], today: Sequence[Line]) -> Edits:
    """Only those that today's text does not have yet."""
    kept = {
        start + offset: other + offset
        for start, other, size in _matcher(base, [each.digest for each in today]).get_matching_blocks()
        for offset in range(size)
    }
    result = Edits(newer=set(range(len(today))) - set(kept.values()))
    carried, in_draft = {_loose(today[at]) for at in result.newer}, set(map(_loose, edited))
    for tag, start, end, new_start, new_end in _matcher(base, [each.digest for each in edited]).get_opcodes():
        olds, news = [kept.get(at) for at in range(start, end)], edited[new_start:new_end]
        if tag == "equal":
            result.outdated += [line.text for at, line in zip(olds, news, strict=True) if at is None]
            continue
        before = max((at for old, at in kept.items() if old < start), default=-1)
        after = min((at for old, at in kept.items() if old >= end), default=len(today))
        news = [each for each in news if _loose(each) not in carried or not _is_among(each, today[before + 1 : after])]
        is_rewritten = any(_loose(today[at]) not in in_draft for at in range(before + 1, after) if at in result.newer)
        # What followed a paragraph that has since changed goes after its new text.
        last = after - 1 if not olds and (start - 1 not in kept or not is_rewritten) else before
        _note(result, list(_paired(olds, news, today)), last, today, is_rewritten=is_rewritten)
    return result


def _note(
    result: Edits, pairs: list[tuple[int | None, list[Line]]], last: int, today: Sequence[Line], *, is_rewritten: bool
) -> None:
    for at, lines in pairs:
        if at is None:
            result.conflicts += [" ".join(each.text for each in lines)] if lines or is_rewritten else []
        elif at >= 0:
            result.by_line[at], last = Edit(lines), at
        elif last >= 0:
            result.by_line.setdefault(last, Edit([today[last]])).added += lines
        else:
            result.conflicts += [each.text for each in lines]


def _paired(
    olds: Sequence[int | None], news: Sequence[Line], today: Sequence[Line]
) -> Iterator[tuple[int | None, list[Line]]]:
    """Each old line, None if it is not there today, with what took its place. Added lines come with -1."""
    scores = [
        (_likeness(today[old].text, new.text), first, second)
        for first, old in enumerate(olds if len(olds) * len(news) < _MOST_PAIRS else ())
        for second, new in enumerate(news)
        if old is not None
    ]
    is_table = len(olds) == len(news) and not any(each.is_prose for each in news)
    score, first, second = max(scores, key=lambda each: each[0], default=(0, 0, 0))
    if score < _ALIKE or is_table:
        yield from ((old, list(news[at : at + 1])) for at, old in enumerate(olds))
        yield from [(-1, list(news[len(olds) :]))] if news[len(olds) :] else []
        return
    text, start, end = today[olds[first] or 0].text, second, second + 1
    for step_back, step_on in ((0, 1), (1, 0)):
        # A paragraph that was split is more like its pieces together.
        while start >= step_back and end + step_on <= len(news):
            joined = _likeness(text, " ".join(each.text for each in news[start - step_back : end + step_on]))
            if joined <= score:
                break
            score, start, end = joined, start - step_back, end + step_on
    yield from _paired(olds[:first], news[:start], today)
    yield olds[first], list(news[start:end])
    yield from _paired(olds[first + 1 :], news[end:], today)


def _matcher(one: Sequence[str], other: Sequence[str]) -> SequenceMatcher[str]:
    return SequenceMatcher(None, one, other, autojunk=False)


def _likeness(one: str, other: str) -> float:
    return _matcher(one.split(), other.split()).ratio()


def _loose(line: Line) -> str:
    """A date typed «3 de Mayo» comes back from the case as «3 de mayo»."""
    return fold(line.text) if line.is_prose else line.digest


def _is_among(line: Line, lines: Sequence[Line]) -> bool:
    return _loose(line) in map(_loose, lines)
