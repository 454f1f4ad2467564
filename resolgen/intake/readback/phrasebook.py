"""What a set of templates says around each fact, learnt from invented cases that take every turn of them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby, product, takewhile
from pathlib import Path

from resolgen.case.values import ARTICLES, MODELS
from resolgen.comparison.sectioning import Sections
from resolgen.comparison.tokens import Token, add_paragraph
from resolgen.document import Templates, nodes
from resolgen.formats.prose import Paragraph
from resolgen.intake.readback.trial_cases import Keys, plainest, settled
from resolgen.intake.readback.word_patterns import Item, KeyedText, Mention, Slot, bounded, is_free_text, pattern, shape
from resolgen.retouch.compose import compose_wording
from resolgen.retouch.passages import Passage

HISTORY: list[Keys] = [
    {"tipo": "autorizacion", "fecha": "2008-10-17", "temporada": "2008/2009"},
    {"tipo": "denegacion", "fecha": "2009-10-17"},
    {"tipo": "revocacion", "fecha": "2009-11-17", "deja_sin_efecto": "2009-10-17", "temporada": "2009/2010"},
    {"tipo": "contrato"},
    {"tipo": "modificacion", "fecha": "2010-03-17"},
    {"tipo": "cambio_denominacion", "fecha": "2010-04-17", "anterior": "ANTERIOR"},
    {"tipo": "modificacion", "fecha": "2010-05-17", "efectos": "2010-06-01"},
]


SampleText = dict[str, list[tuple[Passage, list[Item]]]]
"""By section."""

_CONTEXTS = ((4, 3), (7, 0), (0, 7))
"""Fixed words before and after. A date or a figure is known by one side alone, so that one slip does not hide it."""
_SOUGHT = (
    *("fecha", "lugar", "temporada", "proveedor", "instalacion", "coeficiente", "sala.", "total."),
    *("incumplimientos.", "periodos.", "ponderacion.tramos.apartado"),
)
Shapes = dict[tuple[str, tuple[str, ...]], list[list[Item]]]


def _sample_texts(templates: Templates) -> Iterator[SampleText]:
    for keys in _cases():
        sections: SampleText = defaultdict(list)
        for passage in compose_wording(*settled(keys, Path("muestra.yaml")), templates, final=True).passages:
            if passage.kind != "formula":
                sections[passage.section].append((passage, _items(passage)))
        yield sections


def _cases() -> Iterator[Keys]:
    for number, (model, article) in enumerate(product(MODELS, (None, *ARTICLES))):
        turn = [bool(number >> bit & 1) for bit in range(4)]
        year = (2013, 2014, 2017)[number % 3]
        weighted = {"tipo": "modificacion", "fecha": f"{year}-02-17", "efectos": f"{year}-03-01", "pondera_pmax": "sí"}
        breaches = [
            {"inicio": f"{year}-05-17 19:00", "fin": f"{year}-05-{17 + turn[0]} 21:00", "porcentaje": "26,5"},
            {"inicio": f"{year}-06-17 19:00", "fin": f"{year}-06-{17 + turn[0]} 21:00"},
        ]
        yield {
            "expediente": "LIQ/DE/900/24",
            "fecha": "2024-05-17" if turn[2] else "2018-05-17",
            "temporada": str(year) if year > 2014 else f"{year - 1}/{year}",
            "modelo": model,
            "sala": {
                "presidencia": "D.ª Primera" if turn[0] else "D. Primero",
                "consejeros": ["D. Segundo"],
                "secretaria": "D.ª Tercera" if turn[1] else "D. Tercero",
            },
            "proveedor": {"nombre": "PROVEEDOR", "articulo": article, "instalacion": "planta"},
            "antecedentes": [*HISTORY, weighted | {"apartado": "2.4"}],
            "liquidaciones": [
                {"hasta": f"{year}-04-30", "provisional": "-500,00" if turn[3] else "500,00", "definitiva": "200,00"},
                {"desde": f"{year}-05-01", "provisional": "100,00", "definitiva": "-900,00" if turn[1] else "400,00"},
            ],
            "incumplimientos": breaches,
            "coeficiente": "0,75",
        }
    yield plainest()


@lru_cache(maxsize=512)
def _tokens(content: nodes.Content) -> list[Token]:
    """Most paragraphs are the same in every sample text."""
    tokens: list[Token] = []
    add_paragraph(tokens, Paragraph.of((run.text, run.script) for run in content if isinstance(run, nodes.Run)))
    return tokens


def _items(passage: Passage) -> list[Item]:
    tokens = _tokens(passage.content)
    items: list[Item] = []
    stretches = [stretch for stretch in passage.stretches if stretch.fact.nature not in ("law", "pending")]
    for stretch, group in groupby(
        tokens, lambda token: next((each for each in stretches if each.start <= token.start < each.end), None)
    ):
        words = list(group)
        if stretch is None:
            items += [each.key for each in words]
        else:
            after = passage.text[stretch.end : stretch.end + 1]
            items.append(Slot(stretch.fact, words[0] is tokens[0], words[-1] is tokens[-1], after))
    return items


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
        for sample in _sample_texts(templates):
            self._learn(sample)
        self._compiled = [(section, re.compile(text), slot) for (section, text), slot in self.contexts.items()]

    def mentions(self, sections: Sections) -> dict[str, list[Mention]]:
        """By the slot's name, in the order of the text. Each place counts once, in its shortest reading."""
        keyed = {name: KeyedText(tokens) for name, tokens in sections.items()}
        found: dict[tuple[int, int, str], Mention] = {}
        for section, expression, slot in self._compiled:
            for match in expression.finditer(keyed[section].text) if section in keyed else ():
                mention = keyed[section].mention(slot, match.span(1))
                place = list(keyed).index(section), mention.start, slot.name
                found[place] = min(found.get(place, mention), mention, key=lambda each: len(each.tokens))
        # Of the readings that end alike, the later start wins: in «la X» and «X», the article is wording.
        ends = {(number, start + len(each.tokens), name): each for (number, start, name), each in sorted(found.items())}
        by_name = defaultdict(list)
        for (_, _, name), mention in sorted(ends.items()):
            by_name[name].append(mention)
        return by_name

    def _learn(self, sample: SampleText) -> None:
        for section, passages in sample.items():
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
