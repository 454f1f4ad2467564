"""Turns «this paragraph should now read so» into the smallest retoques that make it so."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from itertools import product

from pydantic import ValidationError

from resolgen.case.retouches import Retouch
from resolgen.codes import Fault
from resolgen.findings import refusal
from resolgen.formats.text import paragraphs, tidy
from resolgen.retouch.applying import applied, occurrences
from resolgen.retouch.passages import Passage
from resolgen.retouch.splicing import WORD, guarded, pinned, spliced
from resolgen.retouch.wording import Wording
from resolgen.spanish.text import MisreadError

Entry = dict[str, str]

_MOST_CONTEXT = 12
_NEAR = 12
"""Two changes with fewer characters between them read better as one."""
_NO_PLACE = (
    "No hay palabras que señalen ese lugar sin confusión.",
    "Haga un cambio más pequeño, o cambie la plantilla.",
)


def retouches_for(
    wording: Wording, number: int, text: str, *, following: bool = False, common: bool = False
) -> list[Entry]:
    """The entries to append to `retoques` so that `wording.passages[number]` reads `text`, or is followed by it.

    An empty text removes the passage, and a blank line starts another paragraph. Entries for the `common` file quote
    no fact of this case. Raises ResolgenError, naming the key to change, if a fact would be altered.
    """
    case = wording.case
    try:
        entries, wanted = reworded(wording.passages, number, text, following=following, common=common)
        if common:
            _require_same_before_own(wording, entries, wanted)
    except MisreadError as error:
        raise refusal(Fault.RETOUCH, error.problem, error.remedy, case.origin.path) from None
    return entries


def reworded(
    passages: list[Passage], number: int, text: str, *, following: bool = False, common: bool = False
) -> tuple[list[Entry], list[Passage]]:
    """The entries, and the passages once they are applied. Raises MisreadError."""
    old, text = passages[number], paragraphs(tidy(text))
    if following:
        return _adding(passages, number, text, common) if text else ([], passages)
    new = text.replace("\n\n", "\n")
    if new == old.text:
        return [], passages
    spliced(old, 0, len(old.text), new)
    entries = []
    # From the last change to the first, so that those still to be made stay where they were found.
    for start, end, words in reversed(_changes(old, new) if new else [(0, len(old.text), "")]):
        now = passages[number].text
        wanted = _texts_with(passages, number, now[:start] + words + now[end:])
        entry, passages = _first_giving(wanted, passages, _replacing(passages, number, start, end, words, common))
        entries.append(entry)
    return entries, passages


def _changes(old: Passage, new: str) -> list[tuple[int, int, str]]:
    changes: list[list[int]] = []
    done = position = 0
    for left, right, at in [*pinned(old, 0, len(old.text), new), (len(old.text), len(old.text), len(new))]:
        ours, theirs, first = WORD.findall(old.text[done:left]), WORD.findall(new[position:at]), len(changes)
        for tag, *bounds in SequenceMatcher(None, ours, theirs, autojunk=False).get_opcodes():
            start, end = (done + len("".join(ours[:each])) for each in bounds[:2])
            new_start, new_end = (position + len("".join(theirs[:each])) for each in bounds[2:])
            if tag != "equal" and len(changes) > first and start - changes[-1][1] < _NEAR:
                changes[-1][1::2] = end, new_end
            elif tag != "equal":
                changes.append([start, end, new_start, new_end])
        done, position = right, at + right - left
    return [(start, end, new[new_start:new_end]) for start, end, new_start, new_end in changes]


def _replacing(passages: list[Passage], at: int, start: int, end: int, words: str, common: bool) -> Iterator[Entry]:
    """Ways to say the change, best first."""
    passage = passages[at]
    spans = list(_spans_around(passage, start, end, common))
    for has_fact, is_anchored in ((False, False), (False, True), (True, False), (True, True)):
        anchors = [{"tras": each} for each in _anchors_before(passages, at, start, common)] if is_anchored else [{}]
        for left, right in (span[:2] for span in spans if span[2] == has_fact):
            said, to_say = passage.text[left:right], passage.text[left:start] + words + passage.text[end:right]
            change = {"dice": said.strip(), "debe_decir": to_say.strip().replace("\n", "\n\n")}
            change = change if to_say.strip() else {"quitar": said.strip()}
            yield from ({"apartado": passage.section, **change, **anchor} for anchor in anchors)


def _spans_around(passage: Passage, start: int, end: int, common: bool) -> Iterator[tuple[int, int, bool]]:
    """Ever wider, each saying whether it quotes a fact: a retoque that does stops fitting when the fact changes."""
    words = [each.span() for each in WORD.finditer(passage.text) if each[0].strip()]
    lefts = [start, *reversed([left for left, _ in words if left < start])][:_MOST_CONTEXT]
    rights = [end, *(right for _, right in words if right > end)][:_MOST_CONTEXT]
    facts = [(left, right) for left, right, stretch in guarded(passage) if stretch.fact.nature != "law"]
    for before, after in sorted(product(range(len(lefts)), range(len(rights))), key=sum):
        left, right = lefts[before], rights[after]
        has_fact = any(first < right and left < last for first, last in facts)
        # A word or two that are unique here may not be so in the folder's other cases.
        is_enough = len(passage.text[left:right].split()) >= min(3 if common else 1, len(passage.text.split()))
        if is_enough and any(map(str.isalnum, passage.text[left:right])) and not (has_fact and common):
            yield left, right, has_fact


def _anchors_before(passages: list[Passage], at: int, start: int, common: bool) -> Iterator[str]:
    """The nearest words before that place, in its paragraph and in an earlier one, that occur once in the section."""
    earlier = (each for each in reversed(passages[:at]) if each.section == passages[at].section)
    nearest = (phrase for each in earlier for phrase in _unique(passages, each, len(each.text), facts=not common))
    for phrases in (_unique(passages, passages[at], start, facts=False), nearest):
        yield from filter(None, [next(phrases, "")])


def _unique(passages: list[Passage], passage: Passage, end: int, *, facts: bool) -> Iterator[str]:
    """Phrases of `text[:end]` that occur once in the section, from the last; those that quote no fact come first."""
    words = [each.span() for each in WORD.finditer(passage.text[:end]) if each[0][0].isalnum()]
    for may_quote, length in product((False, True)[: 1 + facts], (3, 5, 8, 13, 40)):
        for last in reversed(range(min(length, len(words)) - 1, len(words)) if words else ()):
            left, right = words[max(last - length + 1, 0)][0], words[last][1]
            quotes = any(each.start < right and left < each.end for each in passage.stretches)
            if quotes == may_quote and len(list(occurrences(passages, passage.section, passage.text[left:right]))) == 1:
                yield passage.text[left:right]


def _adding(passages: list[Passage], at: int, text: str, common: bool) -> tuple[list[Entry], list[Passage]]:
    passage, new = passages[at], text.replace("\n\n", "\n")
    entry = {"apartado": passage.section, "añadir": text}

    def ways() -> Iterator[Entry]:
        yield entry
        for each in reversed(passages[: at + 1]):
            phrase = next(_unique(passages, each, len(each.text), facts=not common), "")
            yield from [entry | {"tras": phrase}] if phrase else []
            if not (each.is_added or each.kind == "cell"):
                break
        yield from _replacing(passages, at, len(passage.text), len(passage.text), f"\n{new}", common)

    found, passages = _first_giving(_texts_with(passages, at, f"{passage.text}\n{new}"), passages, ways())
    return [found], passages


def _texts_with(passages: Sequence[Passage], at: int, text: str) -> list[str]:
    texts = [each.text for each in passages]
    return [*texts[:at], *filter(None, map(str.strip, text.split("\n"))), *texts[at + 1 :]]


def _first_giving(wanted: list[str], passages: list[Passage], ways: Iterator[Entry]) -> tuple[Entry, list[Passage]]:
    for entry in ways:
        retouch = _retouch(entry)
        with suppress(MisreadError):
            result = applied(passages, retouch)
            if [each.text for each in result] == wanted:
                return entry, result
    raise MisreadError(*_NO_PLACE)


def _retouch(entry: Entry) -> Retouch:
    try:
        return Retouch.model_validate(entry)
    except ValidationError as error:
        raise error.errors()[0]["ctx"]["error"] from None


def _require_same_before_own(wording: Wording, entries: list[Entry], wanted: list[Passage]) -> None:
    """Common retoques are applied before the case's own, which may have written the words that these quote."""
    case, passages = wording.case, wording.original
    shared = sum(case.is_common(("retoques", index)) for index in range(len(case.retoques)))
    for retouch in (*case.retoques[:shared], *map(_retouch, entries), *case.retoques[shared:]):
        with suppress(MisreadError):
            passages = applied(passages, retouch)
    if [each.text for each in passages] != [each.text for each in wanted]:
        raise MisreadError("Ese lugar tiene ya un retoque de este caso.", "Haga el cambio solo para este caso.")
