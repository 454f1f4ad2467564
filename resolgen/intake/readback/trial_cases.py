"""Cases that are rendered on trial, to find the keys that choose the wording and are never printed."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from resolgen.case import Case, parse_case
from resolgen.case.values import MODELS, READINGS
from resolgen.changes.editing import to_yaml
from resolgen.comparison.own_prose import prose_of
from resolgen.document import Templates
from resolgen.findings import KeyPath, ResolgenError
from resolgen.formats.prose import Prose
from resolgen.law import read_season, regime_for, regimes
from resolgen.retouch.compose import compose_resolution
from resolgen.settlement import Settlement, settle
from resolgen.spanish.text import fold

Keys = dict[str, Any]
"""A case's keys, as the texts of its file."""

Phrases = Counter[tuple[str, ...]]
Step = tuple[KeyPath, str | None]


def settled(keys: Keys, path: Path) -> tuple[Case, Settlement]:
    """Raises ResolgenError."""
    case = parse_case(path, to_yaml(keys).encode()).whole()
    return case, settle(case)


def plainest() -> Keys:
    """The least that gives a resolution."""
    return {
        "temporada": "2017",
        "proveedor": {"nombre": "PROVEEDOR", "instalacion": "planta"},
        "liquidaciones": [{"provisional": "100,00", "definitiva": "100,00"}],
    }


def phrases(prose: Prose) -> Phrases:
    """Every run of three words."""
    text = " ".join(each.text for each in (*prose.body, *prose.notes) if not _is_formula(each.spans))
    words = re.findall(r"[a-z]+|\d+", fold(text))
    return Counter(zip(words, words[1:], words[2:], strict=False))


def _is_formula(spans: Iterable[tuple[int, int, str]]) -> bool:
    return any(look == "formula" for _, _, look in spans)


class TrialRenderer:
    def __init__(self, source: Prose, templates: Templates, path: Path) -> None:
        self.source, self.templates, self.path = phrases(source), templates, path

    def phrases_of(self, keys: Keys) -> Phrases:
        return phrases(prose_of(compose_resolution(*settled(keys, self.path), self.templates, final=False)))

    def distance(self, keys: Keys) -> int:
        ours = self.phrases_of(keys)
        return (ours - self.source).total() + (self.source - ours).total()

    def best(self, keys: Keys, clauses: Iterable[str]) -> Keys:
        """A key is written only if it brings the text nearer. Raises ResolgenError if `keys` give no resolution."""
        keys = self._improved(
            keys,
            [
                *((("modelo",), model) for model in MODELS[1:]),
                *((("regimen",), name) for name in regimes()),
                (("importe_en_letras",), "sí"),
                *_weightings(keys),
                (("coeficiente",), None),
                (("lugar",), None),
            ],
        )
        # Each weighted term cites a clause. Those that the text would cite anyway are then dropped.
        stated: list[Step] = []
        for term, clause in zip(settled(keys, self.path)[1].weighting, clauses, strict=False):
            if keys["antecedentes"][term.ruled_by]["tipo"] == "modificacion":
                keys = with_value(keys, ("antecedentes", term.ruled_by, "apartado"), clause)
                stated.append((("antecedentes", term.ruled_by, "apartado"), None))
        return self._improved(keys, stated) if stated else keys

    def _improved(self, best: Keys, steps: list[Step]) -> Keys:
        least = self.distance(best)
        for key, value in steps:
            tried = with_value(best, key, value)
            is_idle = key == ("regimen",) and value == regime_for(read_season(best["temporada"])).nombre
            with suppress(ResolgenError):
                distance = least + 1 if is_idle or tried == best or (value and not least) else self.distance(tried)
                if distance < least or (distance == least and value is None):
                    best, least = tried, distance
        return best


def readings(keys: Keys) -> Iterator[Keys]:
    """They differ only in a formula."""
    yield from (keys | {"lectura": each} for each in READINGS[1:])


def _weightings(keys: Keys) -> Iterator[Step]:
    for at, entry in enumerate(keys.get("antecedentes", [])):
        if "efectos" in entry:
            yield ("antecedentes", at, "pondera_pmax"), "sí"


def with_value(keys: Keys, key: tuple[str | int, ...], value: object, *, keep_empty: bool = False) -> Keys:
    """A copy. None removes the key, or leaves it empty."""

    def changed(node: object, path: tuple[str | int, ...]) -> object:
        if not path:
            return value
        if isinstance(node, list):
            return [changed(each, path[1:]) if at == path[0] else each for at, each in enumerate(node)]
        old = node if isinstance(node, dict) else {}
        new = old | {path[0]: changed(old.get(path[0]), path[1:])}
        return {name: each for name, each in new.items() if each is not None or keep_empty}

    result = changed(keys, key)
    return result if isinstance(result, dict) else keys
