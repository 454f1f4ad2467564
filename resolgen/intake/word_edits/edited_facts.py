"""Carries the facts that were edited in a draft into their keys, if they were changed alike in all their places."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from resolgen.case import Case
from resolgen.case.antecedents import FreeText
from resolgen.case.fields import CASE
from resolgen.case.loader import decimal_mark_in, read_keys
from resolgen.changes import building
from resolgen.changes.editing import REMOVE, edit
from resolgen.changes.merging import Merger, block_of, entries_of, read_value
from resolgen.comparison.line_edits import LineEdit, first_difference
from resolgen.comparison.lines import ProseLine
from resolgen.findings import KeyPath, ResolgenError
from resolgen.intake.word_edits.case_text import CaseText, NotCarriedError, Obstacle
from resolgen.phrases import Phrase
from resolgen.retouch.aligning import matches, steps
from resolgen.retouch.facts import Fact
from resolgen.retouch.passages import FactSpan, Passage
from resolgen.retouch.splicing import WORD, whole
from resolgen.spanish.dates import read_date, read_moment
from resolgen.spanish.text import MisreadError, quoted

Values = Mapping[KeyPath, str | list[str]]

_BOARD = "sala"
_DATE = re.compile(r"\d{1,2}(?: de \w+ del? |/\d{1,2}/)\d{4}")
_CENTS = re.compile(r",\d\d$")
_TIME = re.compile(r"\d{1,2}:\d\d")
_FIGURE = re.compile(r"(?<![\d.,])-?\d[\d.]*(?:,\d+)?(?<!\.)")


class FactCarrier:
    def __init__(
        self,
        before: CaseText,
        wanted: Sequence[ProseLine],
        text_of: Callable[[bytes], CaseText],
        common: dict[str, Any],
    ) -> None:
        self.before = self.now = before
        self.wanted, self.text_of, self.common = wanted, text_of, common
        self.edits = before.edits_to(wanted)
        self.replacing, self.adding = before.by_passage(self.edits)

    def carried(self) -> CaseText:
        """Raises NotCarriedError if a new fact would change something that the draft has left as it was."""
        self._require_nothing_else_changed(self._carry_board())
        passages = self.before.wording.passages
        edited = sorted(self.replacing.items(), reverse=True)
        keys = [(at, key) for at, each in edited for key, _ in _candidates(passages[at], each.text, self.case)]
        # The facts under one key are judged together, as one amount alone may change the wording and both do not.
        for name in dict.fromkeys(key[0] for _, key in keys):
            done: set[KeyPath] = set()
            for at, key in dict.fromkeys(keys):
                if key[0] == name and (key not in done or key[-1] == "texto") and self._carry(at, key):
                    done.add(key)
            self._require_nothing_else_changed([self.replacing[at] for at, key in keys if key in done])
        return self.now

    @property
    def case(self) -> Case:
        return self.now.wording.case

    def _carry_board(self) -> list[LineEdit]:
        """People may come and go, so it is read whole. Gives the edits that it took."""
        posts, passages = CASE[_BOARD].keys, self.before.wording.passages
        blanks, people, taken = iter(posts), dict[str, list[str]](), list[LineEdit]()
        is_filled = True
        for at, passage in enumerate(passages):
            fact = next((fact for start, end, fact in passage.stretches if end - start == len(passage.text)), None)
            if not fact or not (fact.nature == "pending" or fact.key[0] == _BOARD):
                continue
            post = next(blanks, "") if fact.nature == "pending" else str(fact.key[1])
            is_list, own = post in posts and posts[post].shape == "list", self.replacing.get(at)
            ahead = self.adding.get(at - 1, []) if is_list and post not in people else []
            behind = self.adding.get(at, []) if is_list else []
            names = people.setdefault(post, [])
            names += [*_texts(ahead), *(_texts([own]) if own else [passage.text]), *_texts(behind)]
            taken += [*ahead, *filter(None, [own]), *behind]
            is_filled &= own is not None or fact.nature != "pending"
        if taken and not is_filled:
            raise NotCarriedError(Obstacle(taken, "La Sala solo se traslada entera.", "Rellene todos sus huecos."))
        values: Values = {
            (_BOARD, post): people[post] if each.shape == "list" else " ".join(people[post])
            for post, each in posts.items()
            if post in people
        }
        try:
            self.now = self._with(values) if taken else self.now
        except ResolgenError as error:
            reason = next(each for each in error.findings if each.level == "error")
            problem = Phrase("La Sala no se puede trasladar. {reason}", reason=reason.message)
            raise NotCarriedError(Obstacle(taken, problem, reason.remedy)) from None
        return taken

    def _carry(self, at: int, key: KeyPath) -> bool:
        # Asked again, as the fact before may have moved this one too.
        found = _candidates(self.before.wording.passages[at], self.replacing[at].text, self.case)
        options = {str(values): values for other, values in found if other == key}
        # The longest first, since «S.A.U.» also shows «S.A.».
        for name in sorted(options, key=len, reverse=True):
            with suppress(ResolgenError):
                tried = self._with(options[name])
                if key[-1] == "texto" or self._is_everywhere(key, tried):
                    self.now = tried
                    return True
        return False

    def _with(self, values: Values) -> CaseText:
        """Raises ResolgenError if they make no valid case."""
        content, path = self.now.content, self.case.origin.path
        for key, value in values.items():
            name = str(key[0])
            if not read_keys(content, path).data.get(name) and self.common.get(name):
                # A case's key replaces the common one whole.
                content = edit(content, {name: building.Builder().change(name, None, self.common[name])}, path)
            data = read_keys(content, path).data
            if key[-1] == "texto" and not value:
                change = building.at(data, key[:-1], REMOVE)
            else:
                merger, last = Merger(decimal_mark_in(data)), str(key[-1])
                change = building.at(data, key, merger.change(last, _value_at(data, key), _meaning(last, value)))
            content = edit(content, change, path)
        text = self.text_of(content)
        # The case's own retoques can be made again around the new facts.
        findings = text.wording.findings
        if errors := [each for each in findings if each.level == "error" and text.wording.case.is_common(each.key)]:
            raise ResolgenError(*errors)
        return text

    def _is_everywhere(self, key: KeyPath, tried: CaseText) -> bool:
        olds, news, is_seen = self.before.wording.original, tried.wording.original, False
        typed: dict[int, str] = {}
        for at, each in enumerate(self.before.wording.passages):
            text = self.replacing[at].text if at in self.replacing else each.text
            typed[each.place] = typed.get(each.place, "") + ("" if each.is_added else f"{text}\n")
        for old, new in _counterparts(olds, news):
            if any(fact.key == key or fact.nature == "pending" for *_, fact in old.stretches):
                if not _shows(typed.get(old.place, ""), old, new, key):
                    return False
                is_seen |= any(fact.key == key for *_, fact in new.stretches) and new.text != old.text
        return is_seen

    def _require_nothing_else_changed(self, causes: list[LineEdit]) -> None:
        if causes and (problem := next(self._consequences(), "")):
            raise NotCarriedError(
                Obstacle(causes, problem, "Cambie también eso en el Word, o cambie el dato en el caso.")
            )

    def _consequences(self) -> Iterator[str]:
        """No retoque may put back a total, a foot or a sentence that the new facts have changed."""
        before, now = self.before, self.now
        retouched = {
            before.lines[line] for line, at in before.passage_at.items() if before.wording.passages[at].retouches
        }
        typed = {line for each in self.edits for line in each.lines} | retouched
        added = {line for each in self.edits if not each.old for line in each.lines} | retouched
        known_lines, known_wording = {each.digest for each in before.lines}, {e.masked for e in before.wording.original}
        for each in now.edits_to(self.wanted):
            section = now.section_at(each.at)
            where = f"el apartado «{section}»" if section else "la cabecera o el pie"
            if not each.old:
                if not added.issuperset(each.lines):
                    yield f"Con el dato nuevo, {where} ya no diría {quoted(each.text)}."
                continue
            is_reworded = bool(section) and (
                now.wording.original[now.wording.passages[now.passage_at[each.at]].place].masked not in known_wording
            )
            if is_reworded or (each.old.digest not in known_lines and typed.isdisjoint(each.lines)):
                yield f"Con el dato nuevo, {where} diría {first_difference(each.text, each.old.text)}, y el Word no."


def _texts(edits: Sequence[LineEdit]) -> list[str]:
    return [line.text for each in edits for line in each.lines]


def _value_at(node: Any, key: KeyPath) -> Any:
    for step in key:
        node = block_of(node).get(step) if isinstance(step, str) else next(iter(entries_of(node)[step:]), None)
    return node


def _meaning(key: str, value: str | list[str]) -> object:
    """What cannot be read is left as it is, for the case to refuse."""
    with suppress(MisreadError):
        return read_value(key, value, ",") if isinstance(value, str) else value
    return value


def _counterparts(olds: list[Passage], news: list[Passage]) -> Iterator[tuple[Passage, Passage]]:
    if len(olds) == len(news):
        yield from zip(olds, news, strict=True)
        return
    for _, start, end, new_start, new_end in steps([each.masked for each in olds], [each.masked for each in news]):
        yield from zip(olds[start:end], news[new_start:new_end], strict=False)


def _candidates(passage: Passage, text: str, case: Case) -> Iterator[tuple[KeyPath, Values]]:
    """For each fact whose words have changed, the values that the new words may mean."""
    for stretch in passage.stretches:
        fact, old = stretch.fact, passage.text[stretch.start : stretch.end]
        key = ("fecha",) if fact.nature == "pending" else fact.key
        is_whole = len(old) == len(passage.text)
        if fact.nature in ("stated", "pending") and key[0] != _BOARD and (text or key[-1] == "texto"):
            for new in dict.fromkeys([text] if is_whole else _new_words(passage.text, stretch, text)):
                with suppress(MisreadError):
                    yield from ((key, each) for each in (_values(key, fact, old, new, case) if new != old else ()))


def _new_words(old: str, stretch: FactSpan, new: str) -> Iterator[str]:
    """With and without what was put just before or after it."""
    ours, theirs = ([each.span() for each in WORD.finditer(text)] for text in (old, new))
    kept = matches(WORD.findall(old), WORD.findall(new))
    same = [(ours[here], theirs[there]) for here, there in kept.items() if old[slice(*ours[here])].strip()]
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
        sign = "-" if value < 0 and "abs" in via else ""
        figures = (each for each in _FIGURE.findall(new) if each != old)
        yield from ({key: sign + each} for each in figures if "euros" not in via or _CENTS.search(each))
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


def _shows(text: str, old: Passage, new: Passage, key: KeyPath) -> bool:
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
