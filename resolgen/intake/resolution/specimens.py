"""Invented cases that take every turn of the templates, rendered to learn which words surround each fact."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, product
from pathlib import Path
from typing import Any

from resolgen.case import Case, parse_case
from resolgen.case.values import ARTICLES, MODELS
from resolgen.changes.editing import to_yaml
from resolgen.comparison.tokens import Token, add_paragraph
from resolgen.document import Templates, nodes
from resolgen.formats.prose import Paragraph
from resolgen.retouch.compose import compose_wording
from resolgen.retouch.facts import Fact
from resolgen.retouch.passages import Passage
from resolgen.settlement import Settlement, settle

Keys = dict[str, Any]
"""A case's keys, as the texts of its file."""

HISTORY: list[Keys] = [
    {"tipo": "autorizacion", "fecha": "2008-10-17", "temporada": "2008/2009"},
    {"tipo": "denegacion", "fecha": "2009-10-17"},
    {"tipo": "revocacion", "fecha": "2009-11-17", "deja_sin_efecto": "2009-10-17", "temporada": "2009/2010"},
    {"tipo": "contrato"},
    {"tipo": "modificacion", "fecha": "2010-03-17"},
    {"tipo": "cambio_denominacion", "fecha": "2010-04-17", "anterior": "ANTERIOR"},
    {"tipo": "modificacion", "fecha": "2010-05-17", "efectos": "2010-06-01"},
]


@dataclass(frozen=True)
class Slot:
    """Where a fact is printed."""

    fact: Fact
    opens: bool
    closes: bool
    """Whether it starts, and whether it ends, its paragraph."""
    followed_by: str

    @property
    def name(self) -> str:
        """«antecedentes.fecha», or «incumplimientos.inicio|hora»."""
        printed = self.fact.printed
        return "|".join([".".join(part for part in printed.variable if isinstance(part, str)), *printed.via])


Item = str | Slot
"""The key of a fixed word, or a slot."""
Specimen = dict[str, list[tuple[Passage, list[Item]]]]
"""By section."""


def settled(keys: Keys, path: Path) -> tuple[Case, Settlement]:
    """Raises ResolgenError."""
    case = parse_case(path, to_yaml(keys).encode()).whole()
    return case, settle(case)


def specimens(templates: Templates) -> Iterator[Specimen]:
    for keys in _cases():
        sections: Specimen = defaultdict(list)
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
    """Most paragraphs are the same in every specimen."""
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


def plainest() -> Keys:
    """The least that gives a resolution."""
    return {
        "temporada": "2017",
        "proveedor": {"nombre": "PROVEEDOR", "instalacion": "planta"},
        "liquidaciones": [{"provisional": "100,00", "definitiva": "100,00"}],
    }
