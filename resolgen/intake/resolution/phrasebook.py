"""What a set of templates says around each fact, as patterns. No wording is written here: it all comes from them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import takewhile

from resolgen.comparison.sections import Sections
from resolgen.document import Templates
from resolgen.intake.resolution.specimens import HISTORY, Item, Slot, Specimen, specimens
from resolgen.intake.resolution.stream import Mention, Stream, bounded, is_free_text, pattern, shape
from resolgen.retouch.passages import Passage

_CONTEXTS = ((4, 3), (7, 0), (0, 7))
"""Fixed words before and after. A date or a figure is known by one side alone, so that one slip does not hide it."""
_SOUGHT = (
    *("fecha", "lugar", "temporada", "proveedor", "instalacion", "coeficiente", "sala.", "total."),
    *("incumplimientos.", "periodos.", "ponderacion.tramos.apartado"),
)
Shapes = dict[tuple[str, tuple[str, ...]], list[list[Item]]]


class Phrasebook:
    def __init__(self, templates: Templates) -> None:
        self.contexts: dict[tuple[str, str], Slot] = {}
        """By section and pattern."""
        self.antecedents: Shapes = defaultdict(list)
        """The ways to tell one, by its kind and the slots that it has."""
        self.history_section = self.table_section = ""
        self.before_history: set[str] = set()
        self.after_history: list[list[Item]] = []
        self.table: list[list[Item]] = []
        """The cells of the table of settlements."""
        for specimen in specimens(templates):
            self._learn(specimen)
        self._compiled = [(section, re.compile(text), slot) for (section, text), slot in self.contexts.items()]

    def mentions(self, sections: Sections) -> dict[str, list[Mention]]:
        """By the slot's name, in the order of the text. Each place counts once, in its shortest reading."""
        streams = {name: Stream(tokens) for name, tokens in sections.items()}
        found: dict[tuple[int, int, str], Mention] = {}
        for section, expression, slot in self._compiled:
            for match in expression.finditer(streams[section].text) if section in streams else ():
                mention = streams[section].mention(slot, match.span(1))
                place = list(streams).index(section), mention.start, slot.name
                found[place] = min(found.get(place, mention), mention, key=lambda each: len(each.tokens))
        # Of the readings that end alike, the later start wins: in «la X» and «X», the article is wording.
        ends = {(number, start + len(each.tokens), name): each for (number, start, name), each in sorted(found.items())}
        by_name = defaultdict(list)
        for (_, _, name), mention in sorted(ends.items()):
            by_name[name].append(mention)
        return by_name

    def _learn(self, specimen: Specimen) -> None:
        for section, passages in specimen.items():
            told = [at for at, (passage, _) in enumerate(passages) if _antecedent_in(passage) is not None]
            if told:
                self._learn_history(section, passages, told)
            cells = [items for passage, items in passages if passage.kind == "cell"]
            if any(isinstance(item, Slot) and item.name.startswith("filas.") for items in cells for item in items):
                self.table_section, self.table = section, max(self.table, cells, key=len)
            prose = [
                item
                for at, (each, items) in enumerate(passages)
                if at not in told and each.kind != "cell"
                for item in items
            ]
            for at, item in enumerate(prose):
                if isinstance(item, Slot) and item.name.startswith(_SOUGHT):
                    self.contexts |= {(section, text): item for text in _contexts(prose, at, item)}

    def _learn_history(self, section: str, passages: list[tuple[Passage, list[Item]]], told: list[int]) -> None:
        self.history_section = section
        self.before_history.add(pattern(item for _, items in passages[: told[0]] for item in items))
        self.after_history += [items for _, items in passages[told[-1] + 1 :]]
        for passage, items in (passages[at] for at in told):
            kind = HISTORY[min(_antecedent_in(passage) or 0, len(HISTORY) - 1)]["tipo"]
            ways = self.antecedents[kind, tuple(item.name for item in items if isinstance(item, Slot))]
            ways.append(items)


@lru_cache(maxsize=4)
def phrasebook(templates: Templates) -> Phrasebook:
    return Phrasebook(templates)


def _antecedent_in(passage: Passage) -> int | None:
    variables = (stretch.fact.printed.variable for stretch in passage.stretches)
    return next((int(each[1]) for each in variables if each[:1] == ("antecedentes",)), None)


def _contexts(items: list[Item], at: int, slot: Slot) -> Iterator[str]:
    is_vague = is_free_text(slot) or slot.name.startswith(("temporada", "periodos."))
    for before, after in _CONTEXTS[: 1 if is_vague else None]:
        left, right = _nearest(reversed(items[:at]), before)[::-1], _nearest(items[at + 1 :], after)
        if slot.opens and slot.closes:
            right = list(takewhile(lambda item: isinstance(item, str), right))
        if left or right:
            # A lookahead, so that matches may overlap.
            yield rf"(?<=\s)(?={pattern(left)}{bounded(slot, f'({shape(slot)})')}{pattern(right)})"


def _nearest(items: Iterable[Item], words: int) -> list[Item]:
    """Up to that many fixed words. It stops at a slot that may be a list or a blank, or would slow the search."""
    taken: list[Item] = []
    for item in items:
        fixed = sum(isinstance(each, str) for each in taken)
        is_far = isinstance(item, Slot) and is_free_text(item) and fixed > 1 and len(taken) > 2
        if fixed == words or is_far or (isinstance(item, Slot) and item.opens and item.closes):
            break
        taken.append(item)
        if isinstance(item, Slot) and item.closes:
            break
    while taken and isinstance(taken[-1], Slot) and is_free_text(taken[-1]):
        taken.pop()
    return taken
