"""«Donde dice…, debe decir…»: the changes between two texts of a resolution, and applying them to a third."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import accumulate, zip_longest
from typing import NamedTuple

CELL = "\t"

Text = dict[str, list[str]]
"""Each section's lines. A table's row is one line, with `CELL` between its cells."""

_WORD = re.compile(r"\w+(?:[.,/:]\w+)*|\S")
_FACT = "\0"
_NEAR, _LANDMARK = 2, 8
"""In words: half the gap across which two changes are quoted as one, and what is quoted before a new paragraph."""
_ALIKE = 0.5


class Line(NamedTuple):
    text: str
    facts: tuple[tuple[int, int], ...] = ()
    """The stretches that print one fact each, and are quoted whole."""

    @property
    def words(self) -> list[tuple[int, int]]:
        if CELL in self.text:
            return [(0, len(self.text))]
        spans: list[tuple[int, int]] = []
        for start, end in sorted([*self.facts, *(each.span() for each in _WORD.finditer(self.text))]):
            if spans and start < spans[-1][1]:
                spans[-1] = spans[-1][0], max(end, spans[-1][1])
            else:
                spans.append((start, end))
        return spans

    @property
    def masked_words(self) -> tuple[str, ...]:
        """What stays when its facts change. A row is all facts."""
        return tuple(
            _FACT if CELL in self.text or any(start <= at < end for at, _ in self.facts) else self.text[start:end]
            for start, end in self.words
        )


class Place(NamedTuple):
    section: str
    times: int
    """How often the words are there."""
    only: int | None = None
    """Which of those times, from 1. With None, all of them."""


@dataclass(frozen=True)
class Change:
    old: str
    new: str
    """Empty if a line goes. It may be several lines."""
    places: tuple[Place, ...]


class _Edit(NamedTuple):
    """In a section's lines, joined."""

    start: int
    end: int
    new: str


def changes_between(before: Mapping[str, Sequence[Line]], after: Mapping[str, Sequence[Line]]) -> list[Change]:
    """Each once, in the order of the text. A section that only `after` has gives one with no words to replace."""
    places: dict[tuple[str, str], list[Place]] = defaultdict(list)
    for section in {**before, **after}:
        old, new = before.get(section, ()), after.get(section, ())
        if not old:
            places["", _joined(new)].append(Place(section, 1))
            continue
        text = _joined(old)
        edits = _unambiguous(list(_edits(old, new)), old)
        for edit in edits:
            found = _occurrences(text[edit.start : edit.end], text)
            only = None if _is_everywhere(edit, edits, text) else found.index(edit.start) + 1
            places[text[edit.start : edit.end], edit.new].append(Place(section, len(found), only))
    return [Change(old, new, tuple(dict.fromkeys(each))) for (old, new), each in places.items()]


def not_found_in(text: Text, changes: Sequence[Change]) -> list[Change]:
    """Each with the places where its words are not, or are not there as many times."""

    def is_there(words: str, place: Place) -> bool:
        return len(_occurrences(words, "\n".join(text.get(place.section, ())))) == place.times

    lost = (replace(each, places=tuple(at for at in each.places if not is_there(each.old, at))) for each in changes)
    return [each for each in lost if each.places]


def applied(text: Text, changes: Sequence[Change]) -> Text:
    """All at once: no change is looked for in what another has written."""
    result = {}
    for section, lines in text.items():
        joined = "\n".join(lines)
        edits = [
            _Edit(start, start + len(each.old), each.new)
            for each in changes
            for place in each.places
            if place.section == section
            for number, start in enumerate(_occurrences(each.old, joined), 1)
            if place.only in (None, number)
        ]
        result[section] = list(filter(None, _with(edits, joined, 0, len(joined)).split("\n")))
    return {section: lines for section, lines in result.items() if lines}


def _joined(lines: Sequence[Line]) -> str:
    return "\n".join(each.text for each in lines)


def _occurrences(words: str, text: str) -> list[int]:
    """Not as part of a longer word or figure."""
    before = r"(?<!\w)(?<!\w[.,/:])" if words[:1].isalnum() else ""
    after = r"(?!\w|[.,/:]\w)" if words[-1:].isalnum() else ""
    return [each.start() for each in re.finditer(f"{before}(?={re.escape(words)}{after})", text)] if words else []


def _with(edits: Sequence[_Edit], text: str, start: int, end: int) -> str:
    """`text[start:end]`, with those edits made."""
    pieces = []
    for edit in sorted(edits, key=lambda each: each[:2]):
        pieces += [text[start : edit.start], edit.new]
        start = edit.end
    return "".join([*pieces, text[start:end]])


def _edits(old: Sequence[Line], new: Sequence[Line]) -> Iterator[_Edit]:
    starts = [0, *accumulate(len(each.text) + 1 for each in old)]
    last = -1
    for was, now in _paired(old, new):
        if was is None:
            assert now
            at = max(starts[last + 1] - 1, 0)
            yield _Edit(at, at, f"{now.text}\n" if last < 0 else f"\n{now.text}")
            continue
        last = was
        for start, end, words in _within(old[was], now):
            yield _Edit(starts[was] + start, starts[was] + end, words)


def _paired(old: Sequence[Line], new: Sequence[Line]) -> Iterator[tuple[int | None, Line | None]]:
    """Equal lines first, and among the rest those that differ only in their facts."""

    def pairs(olds: range, news: range, view: str) -> Iterator[tuple[int | None, Line | None]]:
        sides = [getattr(old[at], view) for at in olds], [getattr(new[at], view) for at in news]
        for tag, start, end, new_start, new_end in SequenceMatcher(None, *sides, autojunk=False).get_opcodes():
            was, now = olds[start:end], news[new_start:new_end]
            if tag == "replace" and view == "text":
                yield from pairs(was, now, "masked_words")
            else:
                yield from zip_longest(was, (new[at] for at in now))

    return pairs(range(len(old)), range(len(new)), "text")


def _within(old: Line, new: Line | None) -> list[_Edit]:
    """Each fact by itself, unless the wording changes on both sides of it."""
    if not new or old.text == new.text:
        return [] if new else [_Edit(0, len(old.text), "")]
    olds, news, was = old.words, new.words, old.masked_words
    matcher = SequenceMatcher(None, was, new.masked_words, autojunk=False)
    blocks = matcher.get_matching_blocks()
    pairs = [(at + step, new_at + step) for at, new_at, size in blocks for step in range(size)]
    edits = []
    for group in matcher.get_grouped_opcodes(_NEAR):
        changed = [each for each in group if each[0] != "equal"]
        (_, start, _, new_start, _), (_, _, end, _, new_end) = changed[0], changed[-1]
        has_left, has_right = bool(start and new_start), bool(was[end:] and news[new_end:])
        left, right = has_left and was[start - 1].isalpha(), has_right and was[end].isalpha()
        if start == end or new_start == new_end:
            # Words that only come or go need a landmark, even if it is a fact.
            left, right = left or (has_left and not right), right or (has_right and not has_left)
        if (span := olds[start - left : end + right]) and (words := news[new_start - left : new_end + right]):
            edits.append(_Edit(span[0][0], span[-1][1], new.text[words[0][0] : words[-1][1]]))
            pairs = [each for each in pairs if not start - left <= each[0] < end + right]
    facts = (_Edit(*olds[at], new.text[slice(*news[new_at])]) for at, new_at in pairs)
    edits += [each for each in facts if old.text[each.start : each.end] != each.new]
    is_exact = _with(edits, old.text, 0, len(old.text)) == new.text
    return sorted(edits) if is_exact and matcher.ratio() >= _ALIKE else [_Edit(0, len(old.text), new.text)]


def _is_everywhere(edit: _Edit, edits: Sequence[_Edit], text: str) -> bool:
    """Whether its words change in the same way wherever the section has them."""
    words = text[edit.start : edit.end]
    found = _occurrences(words, text)
    return bool(found) and all(_Edit(start, start + len(words), edit.new) in edits for start in found)


def _unambiguous(edits: list[_Edit], lines: Sequence[Line]) -> list[_Edit]:
    """Each takes in the words around it, as far as its line goes, until a reader could not misplace it."""
    text, starts = _joined(lines), [0, *accumulate(len(each.text) + 1 for each in lines)]
    words = [[(at + start, at + end) for start, end in each.words] for at, each in zip(starts, lines, strict=False)]

    def widened(edit: _Edit, by: int) -> tuple[int, int]:
        line = next(each for at, each in zip(starts[1:], words, strict=True) if edit.start < at)
        left, right = [start for start, _ in line if start < edit.start], [end for _, end in line if end > edit.end]
        return min([edit.start, *left[-by:]]), max([edit.end, *right[:by]])

    def joined(start: int, end: int, edits: list[_Edit]) -> list[_Edit]:
        inside = [each for each in edits if each.start <= end and start <= each.end]
        start, end = min(start, *(each.start for each in inside)), max(end, *(each.end for each in inside))
        others = [each for each in edits if not (each.start <= end and start <= each.end)]
        inside = [each for each in edits if each not in others]
        return sorted(
            [*others, _Edit(start, end, _with(inside, text, start, end).strip("\n"))], key=lambda each: each[:2]
        )

    while added := next((each for each in edits if each.start == each.end), None):
        edits = joined(*widened(added, _LANDMARK), edits)
    while True:
        doubtful = (each for each in edits if not _is_everywhere(each, edits, text) and widened(each, 1) != each[:2])
        if not (edit := next(doubtful, None)):
            return edits
        edits = joined(*widened(edit, 1), edits)
