"""Sets a case's resolution beside its source, to find each fact that is given in two ways and all else that differs."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import groupby
from pathlib import Path

from resolgen.codes import Caution, Fault
from resolgen.comparison import Comparison
from resolgen.comparison.segments import shown
from resolgen.comparison.tokens import Token
from resolgen.findings import Finding, KeyPath
from resolgen.folder.succession import CARRIED
from resolgen.formats.prose import Paragraph
from resolgen.law import season_name
from resolgen.phrases import Phrase
from resolgen.retouch.facts import Fact, key_name
from resolgen.retouch.passages import FactSpan, Passage
from resolgen.spanish.dates import is_clock_time, read_date
from resolgen.spanish.text import MisreadError, listing

_FIGURE = re.compile(r"-?(?:\d{1,3}(?:\.\d{3})+|\d+)(?:,\d+)?")
_CONTEXT = 5
_LONGEST_TAIL = 4
_HISTORY_SECTION = "1"


@dataclass
class _Alignment:
    """A word that both texts have, or a place where they differ."""

    section: str
    ours: tuple[Token, ...]
    theirs: tuple[Token, ...]
    differs: bool


@dataclass
class Audit:
    findings: list[Finding] = field(default_factory=list)
    doubtful: dict[KeyPath, list[str]] = field(default_factory=dict)
    """The keys that the source gives in two ways, with the ways that are not the case's."""
    on_history: list[Finding] = field(default_factory=list)
    """The warnings that bear on the provider or its antecedentes, which the next season inherits."""


def audit(comparison: Comparison, passages: list[Passage]) -> Audit:
    steps, result = list(_steps(comparison)), Audit()
    ways: dict[tuple[KeyPath, str], dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    facts: dict[tuple[KeyPath, str], Fact] = {}
    explained: set[int] = set()
    history = {at for at, step in enumerate(steps) if step.section == _HISTORY_SECTION}
    for fact, section, places, ours in _mentions(steps, passages):
        if fact.key and fact.key[0] in CARRIED:
            # And the words on each side, where something may have been added to it.
            history.update(range(places.start - 1, places.stop + 1))
        theirs = [token for at in places for token in steps[at].theirs]
        is_same = [each.key for each in ours] == [each.key for each in theirs] or not any(
            steps[at].differs for at in places
        )
        is_blurred = sum(len(steps[at].ours) for at in places) > len(ours)
        if fact.nature in ("law", "pending") or not (is_same or (not is_blurred and _is_legible(_text(theirs), fact))):
            continue
        identity = (
            fact.key,
            "" if fact.nature == "stated" or fact.key[-1] in ("provisional", "definitiva") else _text(ours),
        )
        if not is_same or identity not in facts:
            facts[identity] = fact
        ways[identity]["" if is_same else _text(theirs)].append(section)
        if not is_same:
            ways[identity].setdefault(f"={_text(ours)}", [])
            explained.update(places)
    for identity, said in ways.items():
        if others := [text for text in said if text and not text.startswith("=")]:
            result.findings.append(_contradiction(facts[identity], said, others, comparison.path))
            result.doubtful |= {} if identity[1] else {identity[0]: others}
    unexplained = (at for at, step in enumerate(steps) if step.differs and at not in explained)
    left = {at: _difference(steps, at, comparison.path) for at in unexplained}
    result.findings += left.values()
    result.on_history = [finding for at, finding in left.items() if at in history]
    return result


def _steps(comparison: Comparison) -> Iterator[_Alignment]:
    for each in comparison.passages:
        if each.kind in ("igual", "menor") and len(each.our_tokens) == len(each.their_tokens):
            pairs = zip(each.our_tokens, each.their_tokens, strict=True)
            yield from (_Alignment(each.section, (ours,), (theirs,), False) for ours, theirs in pairs)
        elif (
            each.kind == "distinta" and len(each.our_tokens) == len(each.their_tokens) and _are_figures(each.our_tokens)
        ):
            pairs = zip(each.our_tokens, each.their_tokens, strict=True)
            yield from (_Alignment(each.section, (ours,), (theirs,), True) for ours, theirs in pairs)
        else:
            yield _Alignment(each.section, each.our_tokens, each.their_tokens, each.kind == "distinta")


def _are_figures(tokens: tuple[Token, ...]) -> bool:
    return all(each.kind == "figure" for each in tokens)


def _mentions(steps: list[_Alignment], passages: list[Passage]) -> Iterator[tuple[Fact, str, range, list[Token]]]:
    """Each place where our text prints a fact: its section, its steps and its words."""
    words = [(at, token) for at, step in enumerate(steps) for token in step.ours]
    waiting = list(passages)
    for paragraph, group in groupby(words, lambda word: word[1].paragraph):
        text = _without_labels(paragraph, len(paragraph.text))
        passage = next((each for each in waiting if each.text == text), None)
        if passage is None:
            continue
        waiting.remove(passage)
        placed = [
            (_stretch_at(passage, len(_without_labels(paragraph, token.start))), at, token) for at, token in group
        ]
        for stretch, run in groupby(placed, lambda each: each[0]):
            if stretch:
                inside = list(run)
                start, end = inside[0][1], inside[-1][1] + 1
                end += end < len(steps) and _lengthens(steps[end], steps[end - 1], stretch.fact)
                yield stretch.fact, steps[start].section, range(start, end), [token for _, _, token in inside]


def _lengthens(step: _Alignment, last: _Alignment, fact: Fact) -> bool:
    """As the «U» of «S.A.U.» does."""
    is_name = fact.key[-1:] in (("nombre",), ("anterior",), ("instalacion",))
    is_added = step.differs and not step.ours and len(step.theirs) <= _LONGEST_TAIL and bool(last.theirs)
    return (
        is_name
        and is_added
        and step.theirs[0].paragraph is last.theirs[-1].paragraph
        and not step.theirs[-1].text.islower()
    )


def _without_labels(paragraph: Paragraph, end: int) -> str:
    text = paragraph.text[:end].replace("\xa0", " ")
    for span in reversed(paragraph.spans):
        if span.look in ("label", "call"):
            text = text[: span.start] + text[span.end + (span.look == "label") :]
    return text


def _stretch_at(passage: Passage, position: int) -> FactSpan | None:
    return next((each for each in passage.stretches if each.start <= position < each.end), None)


def _text(tokens: list[Token]) -> str:
    text = shown(tokens).rstrip(",;:»”")
    return text.rstrip(".)") if tokens and tokens[-1].kind == "figure" else text


def _is_legible(text: str, fact: Fact) -> bool:
    """Whether it is another value, and not just garbled."""
    via = fact.printed.via[-1:]
    with suppress(MisreadError):
        if isinstance(fact.value, date):
            whole = {("mes",): f"1 de {text}", ("solo_mes",): f"1 de {text} de 2000"}.get(via, text)  # type: ignore[arg-type]
            if via == ("hora",):
                return is_clock_time(text)
            day = read_date(whole)
            return day.timetuple()[:3] != fact.value.timetuple()[:3]
        if isinstance(fact.value, Decimal | int) and via != ("euros_en_letras",):
            return bool(_FIGURE.fullmatch(text))
        return bool(season_name(text) if fact.key[-1] == "temporada" else text)
    return False


def _contradiction(fact: Fact, said: dict[str, list[str]], others: list[str], path: Path) -> Finding:
    ours = next(text[1:] for text in said if text.startswith("="))
    first = f"«{ours}» ({_where(said[''])})" if said.get("") else f"«{ours}», según sus demás datos"
    ways = listing([first, *(f"«{text}» ({_where(said[text])})" for text in others)])
    is_stated = fact.nature == "stated" or fact.key[-1] in ("provisional", "definitiva")
    way = (
        "Averigüe cuál vale y escríbalo en {name:key}, que queda vacía."
        if is_stated
        else "Revise {name:key} en el caso."
    )
    remedy = Phrase(way, name=key_name(fact.key))
    return Finding(Fault.CONTRADICTION, f"La resolución da un dato de más de una forma: {ways}.", remedy, path)


def _where(sections: list[str]) -> str:
    return listing(f"apartado {each}" if each.isdigit() else each for each in dict.fromkeys(sections))


def _difference(steps: list[_Alignment], at: int, path: Path) -> Finding:
    step = steps[at]
    before = shown([token for each in steps[max(at - _CONTEXT, 0) : at] for token in each.theirs][-_CONTEXT:])
    theirs, ours = (f"«{shown(side)}»" if side else "nada" for side in (step.theirs, step.ours))
    message = f"{_where([step.section]).capitalize()}, tras «{before}»: el original dice {theirs}, y el caso, {ours}."
    return Finding(Caution.SOURCE_DIFFERS, message, "", path)
