"""Tells what was edited in a Word draft, from the digests of what it said, what it says, and today's resolution."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import permutations

from resolgen.comparison.lines import ProseLine
from resolgen.document.sections import section_opened_by
from resolgen.retouch.aligning import Hunk, likeness, matches, steps
from resolgen.spanish.text import quoted

ALIKE = 0.5
_MOST_PAIRS = 2_500
_ZONES = {"note": 1, "margins": 2}


@dataclass(frozen=True, eq=False)
class LineEdit:
    """Today's line `at` becomes `lines`, which may be none or several. With no `old`, they are added after it."""

    at: int
    old: ProseLine | None
    lines: Sequence[ProseLine]
    is_conflict: bool = False
    """The case or the templates have changed that place too."""

    @property
    def text(self) -> str:
        return "\n\n".join(each.text for each in self.lines)

    @property
    def changes_notes(self) -> bool:
        """Whether it adds or removes a note, or a call to one."""
        return self._changes(lambda line: len(line.calls) + (line.kind == "note"))

    @property
    def changes_headings(self) -> bool:
        return self._changes(_is_heading)

    def _changes(self, count: Callable[[ProseLine], int]) -> bool:
        return sum(map(count, self.lines)) != (count(self.old) if self.old else 0)


@dataclass
class LineEdits:
    """Those that today's text does not have yet."""

    today: Sequence[ProseLine]
    found: list[LineEdit] = field(default_factory=list)
    newer: set[int] = field(default_factory=set)
    """Today's lines that the draft does not know."""
    _base: list[tuple[Sequence[str], LineEdit | None]] = field(default_factory=list)

    def base_after(self, carried: Collection[LineEdit]) -> list[str]:
        """What the draft and the case last agreed on, once these edits are in."""
        parts = (digests_of(edit.lines) if edit and edit in carried else was for was, edit in self._base)
        return [each for part in parts for each in part]

    def lines_after(self, carried: Sequence[LineEdit]) -> list[ProseLine]:
        """Today's, once these edits are in."""
        own: dict[int, Sequence[ProseLine]] = {at: [line] for at, line in enumerate(self.today)}
        own |= {each.at: each.lines for each in carried if each.old}
        for each in (each for each in carried if not each.old):
            own[each.at] = [*own.get(each.at, []), *each.lines]
        return [line for at in sorted(own) for line in own[at]]

    def tied_to(self, edits: Iterable[LineEdit]) -> list[LineEdit]:
        """With all those that make no sense without them: the other end of a move, a note's call, or a renumbering."""
        tied, waiting = set(edits), list(edits)
        while waiting:
            one = waiting.pop()
            waiting += (new := [each for each in self.found if each not in tied and _are_tied(one, each)])
            tied.update(new)
        return [each for each in self.found if each in tied]

    def note(self, was: Sequence[str], edit: LineEdit | None = None) -> None:
        self._base.append((was, edit))
        self.found += [edit] if edit else []

    def described(self, edits: Sequence[LineEdit]) -> list[str]:
        """In a few Spanish words each. A paragraph that is deleted here and added there is one move."""
        moves = {
            gone: come
            for gone, come in permutations(edits, 2)
            if not gone.lines and not come.old and _takes_words_of(come, gone)
        }
        return [self._described(each, moves.get(each)) for each in edits if each not in moves.values()]

    def _described(self, edit: LineEdit, arrival: LineEdit | None) -> str:
        old, at = edit.old, (arrival or edit).at
        place = f"tras {quoted(self.today[at].text)}" if at >= 0 else "al principio"
        if old is None:
            is_note = edit.lines[0].kind == "note"
            return f"se añade la nota {quoted(edit.text)}" if is_note else f"se añade {quoted(edit.text)} {place}"
        if old.kind == "margins":
            return f"la cabecera o el pie dice {first_difference(old.text, edit.text)}"
        if arrival:
            following = [each for each in self.today[at + 1 : at + 2] if each.kind == "text"]
            return " y antes de ".join([f"se mueve {quoted(old.text)} {place}", *(quoted(e.text) for e in following)])
        if not edit.lines:
            return f"se borra {quoted(old.text)}"
        if old.text == edit.text:
            return f"cambia {quoted(old.text)}"
        return f"{quoted(old.text)} pasa a decir {first_difference(old.text, edit.text)}"


def _are_tied(one: LineEdit, other: LineEdit) -> bool:
    for first, second in ((one, other), (other, one)):
        lines = [*filter(None, [second.old]), *second.lines]
        if (
            _takes_words_of(first, second)
            or (first.changes_notes and (second.changes_notes or any(each.kind == "note" for each in lines)))
            or (first.changes_headings and any(map(_is_heading, lines)))
        ):
            return True
    return False


def _takes_words_of(come: LineEdit, gone: LineEdit) -> bool:
    """Whether a paragraph that one edit does away with is moved to the other's place, or joined to its paragraph."""
    if not gone.old or gone.old.kind != "text" or likeness(gone.old.text, gone.text) >= ALIKE:
        return False
    words, was = gone.old.text, come.old.text if come.old else ""
    is_moved = likeness(words, was) <= ALIKE and any(likeness(words, each.text) > ALIKE for each in come.lines)
    return is_moved or (words[1:-1] in come.text and words[1:-1] not in was)


def _is_heading(line: ProseLine) -> bool:
    """By its style, or because it is typed as one."""
    return line.is_heading or (line.text.isupper() and bool(section_opened_by(line.text)))


def digests_of(lines: Sequence[ProseLine]) -> list[str]:
    return [each.digest for each in lines]


def first_difference(old: str, new: str) -> str:
    """The new text from just before its first difference."""
    first = next((at for at, pair in enumerate(zip(old, f"{new}\0", strict=False)) if pair[0] != pair[1]), len(old))
    return quoted(new[new.rfind(" ", 0, max(first - 15, 0)) + 1 :])


def between(today: Sequence[ProseLine], edited: Sequence[ProseLine]) -> LineEdits:
    """Every difference is an edit."""
    return edits_of(digests_of(today), edited, today)


def edits_of(base: Sequence[str], edited: Sequence[ProseLine], today: Sequence[ProseLine]) -> LineEdits:
    kept = matches(base, digests_of(today))
    result = LineEdits(today, newer=set(range(len(today))) - set(kept.values()))
    for step in steps(base, digests_of(edited)):
        lines = edited[step.new_start : step.new_end]
        if not step.is_same:
            lost = [base[at] for at in range(step.start, step.end) if at not in kept]
            _note_change(result, lines, _place_of(step, kept, len(base), result, lines), lost)
            continue
        for at, line in zip(map(kept.get, range(step.start, step.end)), lines, strict=True):
            # A digest does not tell a bullet, a number or a call to a note.
            is_edited = at is not None and today[at].reading != line.reading
            result.note([line.digest], LineEdit(at, today[at], [line]) if at is not None and is_edited else None)
    return result


def _place_of(step: Hunk, kept: dict[int, int], length: int, edits: LineEdits, lines: Sequence[ProseLine]) -> range:
    """Today's lines that stand where the step's did, without those that have replaced its neighbours."""
    before = max((at for at in kept if at < step.start), default=-1)
    after = min((at for at in kept if at >= step.end), default=length)
    start, end, typed = kept.get(before, -1) + 1, kept.get(after, len(edits.today)), digests_of(lines)
    foreign = {at for at in range(start, end) if at in edits.newer and edits.today[at].digest not in typed}
    for _ in range(before + 1, step.start):
        start += start in foreign
    for _ in range(step.end, after):
        end -= start < end and end - 1 in foreign
    return range(start, end)


def _note_change(edits: LineEdits, lines: Sequence[ProseLine], place: range, lost: list[str]) -> None:
    """`lost` has the digests of the draft's lines there that the case no longer has either."""
    today, newer = edits.today, [at for at in place if at in edits.newer]
    found = matches([each.reading for each in lines], [today[at].reading for at in newer])
    agreed = {position: newer[index] for position, index in found.items()}
    edits.newer -= set(agreed.values())
    is_disputed, is_gone = len(lost) > len(agreed), len(lost) > len(newer)
    first, start = 0, place.start
    for position, end in [*agreed.items(), (len(lines), place.stop)]:
        news, last = lines[first:position], start - 1
        # What only the case has added stays, unless the draft adds much the same.
        olds = [
            at
            for at in range(start, end)
            if at not in newer or is_disputed or any(likeness(today[at].text, each.text) >= ALIKE for each in news)
        ]
        for zone in range(len(_ZONES) + 1):
            ours = [at for at in olds if _ZONES.get(today[at].kind, 0) == zone]
            for at, new in _paired(ours, [each for each in news if _ZONES.get(each.kind, 0) == zone], today):
                last = last if at is None else at
                edit = LineEdit(last, None if at is None else today[at], new, is_gone if at is None else at in newer)
                edits.note(lost if edit.is_conflict else [edit.old.digest] if edit.old else [], edit)
                lost = [] if edit.is_conflict else lost
        edits.note(digests_of(lines[position : position + 1]))
        first, start = position + 1, end + 1


def _paired(
    olds: Sequence[int], news: Sequence[ProseLine], today: Sequence[ProseLine]
) -> Iterator[tuple[int | None, Sequence[ProseLine]]]:
    """Each old line with what took its place. Added lines come with None."""
    scores = [
        (likeness(today[old].text, new.text), first, second)
        for first, old in enumerate(olds if len(olds) * len(news) < _MOST_PAIRS else ())
        for second, new in enumerate(news)
    ]
    is_table = len(olds) == len(news) and all(each.kind == "cell" for each in news)
    score, first, second = max(scores, key=lambda each: each[0], default=(0, 0, 0))
    if score < ALIKE or is_table:
        yield from ((old, news[at : at + 1]) for at, old in enumerate(olds))
        yield from [(None, news[len(olds) :])] if news[len(olds) :] else []
        return
    text, start, end = today[olds[first]].text, second, second + 1
    for step_back, step_on in ((0, 1), (1, 0)):
        # A paragraph that was split is more like its pieces together.
        while start >= step_back and end + step_on <= len(news):
            joined = likeness(text, " ".join(each.text for each in news[start - step_back : end + step_on]))
            if joined <= score:
                break
            score, start, end = joined, start - step_back, end + step_on
    yield from _paired(olds[:first], news[:start], today)
    yield olds[first], news[start:end]
    yield from _paired(olds[first + 1 :], news[end:], today)
