"""Turns «this paragraph should now read so» into the one retoque that makes it so."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, product

from pydantic import ValidationError

from resolgen.case.retouches import FACT, Retouch
from resolgen.codes import Fault
from resolgen.findings import refusal
from resolgen.formats.text import paragraphs, tidy
from resolgen.retouch.aligning import steps
from resolgen.retouch.applying import Wording, applied, occurrences, with_those_that_fit
from resolgen.retouch.passages import Passage
from resolgen.retouch.splicing import WORD, spliced
from resolgen.spanish.text import MisreadError

RetouchKeys = dict[str, str]

_MOST_CONTEXT = 8
_MOST_WORDS_BACK = 200
_NO_PLACE = (
    "No hay palabras que señalen ese lugar sin confusión.",
    "Haga un cambio más pequeño, o cambie la plantilla.",
)


def retouches_for(
    wording: Wording, number: int, text: str, *, following: bool = False, common: bool = False
) -> list[RetouchKeys]:
    """The entry, if any, to append to `retoques` so that `wording.passages[number]` reads `text`, or is followed by it.

    An empty text removes the passage, and a blank line starts another paragraph. An entry for the `common` file quotes
    no fact of this case. Raises ResolgenError, naming the key to change, if a fact would be altered.
    """
    try:
        entries, wanted = reworded(wording.passages, number, text, following=following, common=common)
        if common:
            _require_same_before_own(wording, entries, wanted)
    except MisreadError as error:
        raise refusal(Fault.RETOUCH, error.problem, error.remedy, wording.case.origin.path) from None
    return entries


def reworded(
    passages: list[Passage], at: int, text: str, *, following: bool = False, common: bool = False
) -> tuple[list[RetouchKeys], list[Passage]]:
    """The entry, if one is needed, and the passages once it is applied. Raises MisreadError."""
    old, new = passages[at], paragraphs(tidy(text)).replace("\n\n", "\n")
    if new == ("" if following else old.text):
        return [], passages
    texts = [each.text for each in passages]
    texts[at + 1 if following else at : at + 1] = new.splitlines()
    for entry in (_adding if following else _replacing)(passages, at, new, common):
        retouch = _retouch(entry)
        with suppress(MisreadError):
            result = applied(passages, retouch)
            if [each.text for each in result] == texts:
                return [entry], result
    raise MisreadError(*_NO_PLACE)


def _replacing(passages: list[Passage], at: int, new: str, common: bool) -> Iterator[RetouchKeys]:
    """Ways to say the change, best first.

    One that quotes a fact stops fitting when the fact changes, but one that leans on another paragraph may move.
    """
    old = passages[at]
    masked = "\n".join(each.masked for each in spliced(old, 0, len(old.text), new))
    views = [(old.masked, masked)] if common else [(old.masked, masked), (old.text, new)]
    for before, after in views:
        start, changes = _changes(before, after, common)
        for anchor in [{}, *({"tras": each} for each in islice(_unique(passages, old, before[:start]), 1))]:
            yield from ({"apartado": old.section, **change, **anchor} for change in changes)
    earlier = (each for each in reversed(passages[:at]) if each.section == old.section)
    for phrase in islice(_landmarks(passages, earlier, common), 1):
        yield from ({"apartado": old.section, **change, "tras": phrase} for change in _changes(*views[0], common)[1])


def _changes(old: str, new: str, common: bool) -> tuple[int, list[RetouchKeys]]:
    """Where the first difference is, and ever wider phrases that take in all of them."""
    ours, theirs = WORD.findall(old), WORD.findall(new)
    differing = [each for each in steps(ours, theirs) if not each.is_same]
    if not differing:
        return 0, []
    start, end = (len("".join(ours[:at])) for at in (differing[0].start, differing[-1].end))
    words = [each.span() for each in WORD.finditer(old) if each[0].strip()]
    lefts = [start, *reversed([left for left, _ in words if left < start])][:_MOST_CONTEXT]
    rights = [end, *(right for _, right in words if right > end)][:_MOST_CONTEXT]
    widths = sorted(product(range(len(lefts)), range(len(rights))), key=sum)
    changes = []
    for left, right in [*((lefts[before], rights[after]) for before, after in widths), (0, len(old))]:
        said, to_say = old[left:right].strip(), new[left : right + len(new) - len(old)].strip().replace("\n", "\n\n")
        # A word or two that are unique here may not be so in the folder's other cases.
        is_enough = len(said.split()) >= min(3 if common else 1, len(old.split()))
        if is_enough and any(map(str.isalnum, said.replace(FACT, ""))):
            changes.append({"dice": said, "debe_decir": to_say} if to_say else {"quitar": said})
    return start, changes


def _adding(passages: list[Passage], at: int, new: str, common: bool) -> Iterator[RetouchKeys]:
    passage = passages[at]
    entry = {"apartado": passage.section, "añadir": new.replace("\n", "\n\n")}
    yield entry
    for each in reversed(passages[: at + 1]):
        yield from (entry | {"tras": phrase} for phrase in islice(_landmarks(passages, [each], common), 1))
        if not (each.is_added or each.kind == "cell"):
            break
    # «añadir» goes after what was already added there.
    for following in passages[at + 1 : at + 2]:
        yield from _replacing(passages, at + 1, f"{new}\n{following.text}", common) if following.is_added else ()
    yield from _replacing(passages, at, f"{passage.text}\n{new}", common) if passage.kind == "paragraph" else ()


def _landmarks(passages: list[Passage], among: Iterable[Passage], common: bool) -> Iterator[str]:
    for each in among:
        for text in [each.masked] if common else [each.masked, each.text]:
            yield from _unique(passages, each, text)


def _unique(passages: list[Passage], passage: Passage, text: str) -> Iterator[str]:
    """Phrases of the text that occur once in the passage's section: the shortest first, and from the last."""
    words = [each.span() for each in WORD.finditer(text) if each[0][0].isalnum()][-_MOST_WORDS_BACK:]
    for length in (3, 5, 8, 13, 40):
        for last in reversed(range(min(length, len(words)) - 1, len(words)) if words else ()):
            phrase = text[words[max(last - length + 1, 0)][0] : words[last][1]]
            if len(list(islice(occurrences(passages, passage.section, phrase), 2))) == 1:
                yield phrase


def _retouch(entry: RetouchKeys) -> Retouch:
    try:
        return Retouch.model_validate(entry)
    except ValidationError as error:
        raise error.errors()[0]["ctx"]["error"] from None


def _require_same_before_own(wording: Wording, entries: list[RetouchKeys], wanted: list[Passage]) -> None:
    """Common retoques are applied before the case's own, which may have written the words that these quote."""
    case = wording.case
    shared = sum(case.is_common(("retoques", index)) for index in range(len(case.retoques)))
    in_order = (*case.retoques[:shared], *map(_retouch, entries), *case.retoques[shared:])
    if [each.text for each in with_those_that_fit(wording.original, in_order)] != [each.text for each in wanted]:
        raise MisreadError("Ese lugar tiene ya un retoque de este caso.", "Haga el cambio solo para este caso.")
