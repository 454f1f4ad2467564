"""Finds the facts that were edited in a draft. One is carried only if it was changed alike in all its places."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from difflib import SequenceMatcher

from resolgen.case import Case
from resolgen.case.antecedents import FreeText
from resolgen.findings import KeyPath
from resolgen.intake.readback.printed_facts import AMOUNT
from resolgen.intake.word_edits.paragraph_edits import Edit
from resolgen.retouch.facts import Fact
from resolgen.retouch.passages import FactSpan, Passage
from resolgen.retouch.splicing import WORD, whole
from resolgen.spanish.dates import read_date, read_moment
from resolgen.spanish.text import MisreadError

Values = Mapping[KeyPath, str | list[str]]

_DATE = re.compile(r"\d{1,2}(?: de \w+ del? |/\d{1,2}/)\d{4}")
_TIME = re.compile(r"\d{1,2}:\d\d")
_FIGURE = re.compile(r"(?<![\d.,])-?\d[\d.]*(?:,\d+)?(?<!\.)")


def candidates(passage: Passage, text: str, case: Case) -> Iterator[tuple[KeyPath, Values]]:
    """For each fact whose words have changed, the values that the new words may mean."""
    for stretch in passage.stretches:
        fact, old = stretch.fact, passage.text[stretch.start : stretch.end]
        key = ("fecha",) if fact.nature == "pending" else fact.key
        is_whole = len(old) == len(passage.text)
        if fact.nature in ("stated", "pending") and key[0] != "sala" and (text or key[-1] == "texto"):
            for new in dict.fromkeys([text] if is_whole else _new_words(passage.text, stretch, text)):
                with suppress(MisreadError):
                    yield from ((key, each) for each in (_values(key, fact, old, new, case) if new != old else ()))


def _new_words(old: str, stretch: FactSpan, new: str) -> Iterator[str]:
    """With and without what was put just before or after it."""
    ours, theirs = ([each.span() for each in WORD.finditer(text)] for text in (old, new))
    steps = SequenceMatcher(None, WORD.findall(old), WORD.findall(new), autojunk=False).get_opcodes()
    same = [
        (ours[start + offset], theirs[other + offset])
        for tag, start, end, other, _ in steps
        for offset in range(end - start if tag == "equal" else 0)
        if old[slice(*ours[start + offset])].strip()
    ]
    left = max((there[1] for here, there in same if here[1] <= stretch.start), default=0)
    right = min((there[0] for here, there in same if here[0] >= stretch.end), default=len(new))
    starts = [there[0] for here, there in same if here[0] == stretch.start]
    ends = [there[1] for here, there in same if here[1] == stretch.end]
    yield from (new[start:end].strip() for start in (left, *starts) for end in (right, *ends))


def _values(key: KeyPath, fact: Fact, old: str, new: str, case: Case) -> Iterator[Values]:
    value, via = fact.value, fact.printed.via
    if isinstance(value, datetime):
        yield from _moments(key, value, new, case, is_time=via == ("hora",))
    elif isinstance(value, date) or fact.nature == "pending":
        yield from ({key: str(read_date(each))} for each in _DATE.findall(new) if each != old)
    elif isinstance(value, Decimal):
        sign = "-" * (value < 0 and "abs" in via)
        figures = (each for each in _FIGURE.findall(new) if each != old)
        yield from ({key: sign + each} for each in figures if "euros" not in via or AMOUNT.fullmatch(each))
    elif key[-1] == "texto" and isinstance(entry := case.antecedentes[int(key[1])], FreeText):
        yield {key: "\n\n".join(filter(None, (new if each == value else each for each in entry.texto.split("\n\n"))))}
    elif old == str(getattr(value, "nombre", value)) and new:
        # Only where it is printed as it is written, and not in the title's capitals.
        yield {key: new}


def _moments(key: KeyPath, value: datetime, new: str, case: Case, *, is_time: bool) -> Iterator[Values]:
    """The day is printed once for both ends."""
    breach = case.incumplimientos[int(key[1])]
    ends = {"inicio": breach.inicio, "fin": breach.fin}
    for text in (_TIME if is_time else _DATE).findall(new):
        moved = read_moment(f"{value.date()} {text}" if is_time else f"{text} {value:%H:%M}") - value
        names = [str(key[-1])] if is_time or breach.crosses_midnight else list(ends)
        yield {(*key[:-1], name): f"{ends[name] + moved:%Y-%m-%d %H:%M}" for name in names}


def board(passages: list[Passage], edits: dict[int, Edit]) -> tuple[Values, list[int]]:
    """The board as the draft has it, if it was edited, and the passages that show it. People may come and go."""
    blanks = iter(("presidencia", "consejeros", "secretaria"))
    people: dict[str, list[str]] = {}
    places = []
    for at, passage in enumerate(passages):
        fact = next((fact for start, end, fact in passage.stretches if end - start == len(passage.text)), None)
        post = fact and (next(blanks, None) if fact.nature == "pending" else fact.key[0] == "sala" and fact.key[1])
        if post:
            edit, ahead = edits.get(at), edits.get(at - 1) if post == "consejeros" and post not in people else None
            lines = (
                [each.text for each in (*edit.lines, *edit.added * (post == "consejeros"))] if edit else [passage.text]
            )
            people.setdefault(str(post), [each.text for each in ahead.added] if ahead else []).extend(lines)
            places += [at] * bool(edit) + [at - 1] * bool(ahead and ahead.added)
    values: Values = {
        ("sala", post): names if post == "consejeros" else " ".join(names) for post, names in people.items()
    }
    return values if places else {}, places


def shows(text: str, old: Passage, new: Passage, key: KeyPath) -> bool:
    """Whether an edited text has the fact as `new` prints it, as many times, and nowhere as `old` did."""
    was, now = (
        [each.text[start:end].lower() for start, end, fact in each.stretches if fact.key == key] for each in (old, new)
    )
    typed, due = text.lower(), new.text.lower()
    for printed in now if was != now else ():
        (typed, found), due = whole(printed).subn("", typed, count=1), whole(printed).sub("", due, count=1)
        if not found:
            return False
    for before in set(was) - set(now):
        # A new date beside the old one is not a change of date, and «fábrica» is also in «fábrica de Haro».
        is_shortened = any(after in before for after in now)
        left, allowed = (text.lower(), new.text.lower()) if is_shortened else (typed, due)
        if len(whole(before).findall(left)) > len(whole(before).findall(allowed)):
            return False
    return True
