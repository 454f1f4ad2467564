"""Reads the antecedentes. One that the templates would not have worded so is kept as a text."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from resolgen.case.values import ARTICLES, NO_ARTICLE
from resolgen.comparison.tokens import Token, tokens_of
from resolgen.intake.readback.phrasebook import Phrasebook
from resolgen.intake.readback.trial_cases import Keys
from resolgen.intake.readback.word_patterns import (
    LINE,
    STOP,
    Item,
    KeyedText,
    Mention,
    Slot,
    is_free_text,
    pattern,
    shape,
    written,
)
from resolgen.law import season_name
from resolgen.spanish.dates import read_date
from resolgen.spanish.text import MisreadError

_CONNECTIVES = ("de", "del", "la", "el")
"""Dropping or adding one is a slip, and does not make another kind of antecedente."""
_SPARE_WORDS = 4
_ENOUGH_WORDS = 8
_LONGEST_NAME = 30
_LONGEST_ABBREVIATION = 4


def antecedents(tokens: Sequence[Token], book: Phrasebook, provider: Keys) -> list[Keys]:
    keyed = KeyedText(tokens)
    known = {"instalacion": provider["instalacion"]}
    kinds = [(kind, *_expression(ways, known)) for (kind, _), ways in book.antecedents.items()]
    opening = (re.compile(each).search(keyed.text) for each in book.before_history)
    position = min((found.end() for found in opening if found), default=_next_line(keyed, 1))
    end = _end(keyed, position, book, provider["nombre"])
    entries: list[Keys] = []
    loose: list[Token] = []
    while position < end:
        entry, following = next(_readings(keyed, position, end, kinds, provider), ({}, _next_line(keyed, position)))
        if entry:
            entries += [*_texts(loose), entry]
            loose = []
        else:
            loose += tokens[keyed.index(position) : keyed.index(following)]
        position = following
    return _with_former_articles([*entries, *_texts(loose)], provider.get("articulo"))


def _next_line(keyed: KeyedText, position: int) -> int:
    found = re.compile(f"[{LINE}{STOP}]").search(keyed.text, position)
    return found.end() if found else len(keyed.text)


def _end(keyed: KeyedText, start: int, book: Phrasebook, name: str) -> int:
    """The start of the first paragraph that the templates put after the antecedentes."""
    ends = [len(keyed.text)]
    for items in book.after_history:
        slots = [at for at, item in enumerate(items[:2]) if isinstance(item, Slot)]
        words = items[slots[-1] + 1 if slots else 0 :][:_ENOUGH_WORDS]
        if found := re.compile(rf"(?<=\s){pattern(words)}").search(keyed.text, start):
            # It starts with the name, unless the name is wrong: then, after the last full stop.
            subject = re.compile(rf"(?<=[{LINE}{STOP}])(?:(?:{'|'.join(ARTICLES)})\s)?{_keys(name)}$")
            named = subject.search(keyed.text, start, found.start())
            guess = found.start() - len(keyed.text[start : found.start()].rpartition(STOP)[2])
            ends.append(found.start() if not slots else named.start() if named else guess)
    return min(ends)


def _expression(ways: list[list[Item]], known: dict[str, str]) -> tuple[re.Pattern[str], list[Slot]]:
    """Between two slots, the words of any of the ways."""
    slots = [item for item in ways[0] if isinstance(item, Slot)]
    runs: list[set[tuple[str, ...]]] = [set() for _ in range(len(slots) + 1)]
    for items in ways:
        bounds = [-1, *(at for at, item in enumerate(items) if isinstance(item, Slot)), len(items)]
        for run, start, end in zip(runs, bounds, bounds[1:], strict=False):
            run.add(tuple(map(str, items[start + 1 : end])))
    text = ""
    for run, slot in zip(runs, [*slots, None], strict=True):
        text += "(?:" + "|".join(map(_lenient, sorted(run, key=lambda each: (-len(each), each)))) + ")"
        if slot:
            expected = _keys(known.get(slot.name, ""))
            text += f"({expected + '|' if expected else ''}{shape(slot)})"
    return re.compile(f"{text}(?<=[{STOP}{LINE}])"), slots


def _keys(text: str) -> str:
    return pattern(token.key for token in tokens_of(text))


def _lenient(words: tuple[str, ...]) -> str:
    inner = range(1, len(words) - 2)
    return "".join(
        rf"(?:{word}\s)?" if at in inner and word in _CONNECTIVES else pattern([word]) for at, word in enumerate(words)
    )


def _readings(
    keyed: KeyedText, start: int, end: int, kinds: list[tuple[str, re.Pattern[str], list[Slot]]], provider: Keys
) -> Iterator[tuple[Keys, int]]:
    plant = [token.key for token in tokens_of(provider["instalacion"])]
    for kind, expression, slots in kinds:
        if not (match := expression.match(keyed.text, start, end)):
            continue
        mentions = [keyed.mention(slot, match.span(group)) for group, slot in enumerate(slots, 1)]
        last, *following = keyed.tokens[keyed.index(match.end()) - 1 :][:2]
        # A line may end in the middle of a longer sentence.
        is_over = match[0].endswith(STOP) or not following or following[0].paragraph is not last.paragraph
        if is_over and not any(_says_more(each, plant) for each in mentions):
            try:
                yield {"tipo": kind, **dict(filter(None, map(_key_of, mentions)))}, match.end()
            except MisreadError:
                continue


def _says_more(mention: Mention, plant: list[str]) -> bool:
    """Whether what stands for a name has swallowed words of the sentence."""
    tokens = mention.tokens
    if not is_free_text(mention.slot):
        return False
    if mention.slot.name != "instalacion":
        return any(_ends_a_sentence(*pair) for pair in pairwise(tokens)) or len(tokens) > _LONGEST_NAME
    continues = [each.key for each in tokens[: len(plant)]] == plant and len(tokens) > len(plant)
    return continues or len(tokens) > len(plant) + _SPARE_WORDS


def _ends_a_sentence(token: Token, following: Token) -> bool:
    is_long_word = len(token.text) > _LONGEST_ABBREVIATION and not token.text.isupper()
    # A page's end may cut a name, but not between a word in lower case or a bracket and a word in capitals.
    is_closed = "." in token.marks or (not token.text.isupper() and following.text.isupper())
    return ("." in token.marks and is_long_word) or (is_closed and following.paragraph is not token.paragraph)


def _key_of(mention: Mention) -> tuple[str, object] | None:
    match mention.slot.name.removeprefix("antecedentes."):
        case "fecha" | "efectos" | "deja_sin_efecto" as key:
            return key, str(read_date(mention.text.rstrip(".")))
        case "temporada" if mention.slot.name != "temporada":
            return "temporada", season_name(mention.text.rstrip("."))
        case "anterior":
            return "anterior", mention
    return None


def _with_former_articles(entries: list[Keys], article: str | None) -> list[Keys]:
    for entry in reversed(entries):
        if former := entry.get("anterior"):
            entry["anterior"] = former.text
            if former.article != article:
                entry["articulo_anterior"] = former.article or NO_ARTICLE
            article = former.article
    # Without an entry, the contract is told last.
    is_implied = entries[-1:] == [{"tipo": "contrato"}] and entries.count(entries[-1]) == 1
    return entries[:-1] if is_implied else entries


def _texts(tokens: list[Token]) -> Iterator[Keys]:
    """A paragraph that a page's end has cut is joined again."""
    texts: list[str] = []
    for _, paragraph in groupby(tokens, lambda token: token.paragraph):
        text = written(paragraph)
        is_cut = texts and (text[0].islower() or texts[-1][-1] not in '.:;»”")')
        texts[-1:] = [f"{texts[-1]} {text}"] if is_cut else [*texts[-1:], text]
    yield from ({"tipo": "texto", "texto": text} for text in texts)
