"""A first reading of a resolution's facts. Where mentions disagree it takes the commonest, for the audit to refuse."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import groupby
from typing import TypeVar

from resolgen.case.fields import CASE
from resolgen.case.retouches import OPENING
from resolgen.case.values import read_expediente
from resolgen.comparison.sectioning import Sections
from resolgen.comparison.tokens import Token
from resolgen.intake.readback.phrasebook import Phrasebook
from resolgen.intake.readback.told_history import antecedents
from resolgen.intake.readback.trial_cases import Keys
from resolgen.intake.readback.word_patterns import Mention, Slot, written
from resolgen.law import Season, read_season
from resolgen.phrases import Phrase
from resolgen.settlement.spans import campaign_key
from resolgen.spanish.dates import read_date
from resolgen.spanish.grammar import is_feminine
from resolgen.spanish.text import MisreadError

Mentions = dict[str, list[Mention]]
_Value = TypeVar("_Value")

AMOUNT = re.compile(r"-?(?:\d{1,3}(?:\.\d{3})+|\d+),\d\d")

_SPAN = re.compile(r"\(?(\d\d/ ?\d\d/ ?\d{4})\D+(\d\d/ ?\d\d/ ?\d{4})\)?")


def printed_keys(sections: Sections, found: Mentions, book: Phrasebook) -> Keys:
    """Raises MisreadError if a fact that every case needs is not there."""
    season = _needed(_commonest(found["temporada"], lambda text: read_season(text.rstrip("."))), "la temporada")
    name = _needed(_commonest(found["proveedor"], str), "el nombre del proveedor")
    articles = Counter(each.article for each in found["proveedor"] if each.text == name)
    plant = _needed(_commonest(found["instalacion"], str), "la instalación")
    provider = {"nombre": name, "articulo": articles.most_common(1)[0][0], "instalacion": plant}
    keys = {
        **heading(sections, found),
        "temporada": season.name,
        "proveedor": _given(provider),
        "antecedentes": antecedents(sections.get(book.history_section, []), book, provider),
        "liquidaciones": _rows(sections.get(book.table_section, []), found, book, season),
        "incumplimientos": list(_breaches(found)),
        "coeficiente": _commonest(found["coeficiente"], lambda text: text.rstrip(".")),
    }
    return _given(keys)


def heading(sections: Sections, found: Mentions) -> Keys:
    number = re.search(r"(?i)LIQ ?/ ?DE ?/ ?\d{1,4} ?/ ?\d\d\b", written(sections.get(OPENING, [])))
    board = {
        "presidencia": _commonest(found["sala.presidencia.nombre"], _titled),
        "consejeros": next((_people(each.tokens) for each in found["sala.consejeros"]), None),
        "secretaria": _commonest(found["sala.secretaria.nombre"], _titled),
    }
    return {
        "expediente": number and read_expediente(number[0]),
        "fecha": _commonest(found["fecha"], _day),
        "lugar": _commonest(found["lugar"], str),
        "sala": board if all(board.values()) else None,
    }


def _commonest(mentions: list[Mention], read: Callable[[str], _Value]) -> _Value | None:
    values = []
    for mention in mentions:
        with suppress(MisreadError):
            values.append(read(mention.text))
    return Counter(values).most_common(1)[0][0] if values else None


def _needed(value: _Value | None, what: str) -> _Value:
    if not value:
        raise MisreadError(f"No se encuentra {what}.", Phrase("Escriba el caso a mano, con {NEW_CASE}."))
    return value


def _given(keys: Keys) -> Keys:
    return {key: value for key, value in keys.items() if value}


def _day(text: str) -> str:
    return str(read_date(text.rstrip(".")))


def _titled(text: str) -> str:
    return text if is_feminine(text) is not None else _needed("", "el tratamiento")


def _people(tokens: tuple[Token, ...]) -> list[str]:
    """One to a line; within a paragraph, a line without an honorific may be the rest of a long name."""
    people: list[str] = []
    for paragraph, words in groupby(tokens, lambda token: token.paragraph):
        lines = groupby(words, lambda token: token.paragraph.text.count("\n", 0, token.start))
        for number, text in enumerate(written(line) for _, line in lines):
            is_rest = number and is_feminine(text) is None and len(paragraph.text.split("\n")[number - 1]) > 60
            people[-1:] = [f"{people[-1]} {text}"] if is_rest else [*people[-1:], text]
    return people


def _rows(tokens: list[Token], found: Mentions, book: Phrasebook, season: Season) -> list[Keys]:
    rows = list(_table_rows(tokens, book)) or [{}]
    for row in rows:
        for name in ("provisional", "definitiva"):
            if not AMOUNT.fullmatch(row.get(name, "")):
                row[name] = _needed(len(rows) == 1 and _total(found, name), f"la liquidación {name}")
        label = campaign_key(row.get("campaña", ""))
        contract = season.extension if season.extension and label == campaign_key(season.extension.name) else season
        # A label that is not this season's is left for the audit.
        if contract is season and (label == season.name or label[:4].isdigit() or "desde" not in row):
            row.pop("campaña", None)
        for name, usual in (("desde", contract.span.start), ("hasta", contract.span.end)):
            told = {each.text for each in found[f"periodos.{name}"]}
            if name not in row and len(rows) == len(told) == 1:
                day = _commonest(found[f"periodos.{name}"], lambda text: read_date(text.rstrip(".")))
                row[name] = str(day if day and day in contract.span else usual)
            if row.get(name) == str(usual):
                del row[name]
    return [{name: row[name] for name in CASE["liquidaciones"].keys if name in row} for row in rows]


def _total(found: Mentions, name: str) -> str | None:
    texts = [each.tokens[0].text for slot, mentions in found.items() if f"total.{name}" in slot for each in mentions]
    return next(filter(AMOUNT.fullmatch, texts), None)


def _breaches(found: Mentions) -> Iterator[Keys]:
    """Each has two times, then one day or two, and perhaps a percentage."""
    mentions = {
        each.start: each for name, some in found.items() if name.startswith("incumplimientos.") for each in some
    }
    breaches: list[dict[str, list[str]]] = []
    for _, mention in sorted(mentions.items()):
        kind = "hora" if "|hora" in mention.slot.name else "porcentaje" if "porcentaje" in mention.slot.name else "dia"
        if not breaches or (kind == "hora" and len(breaches[-1]["hora"]) == 2):
            breaches.append({"hora": [], "dia": [], "porcentaje": []})
        breaches[-1][kind].append(mention.text.rstrip("."))
    for each in breaches:
        _needed(len(each["hora"]) == 2 and each["dia"], "el día o las horas de un incumplimiento")
        yield _given(
            {
                "inicio": f"{_day(each['dia'][0])} {each['hora'][0]}",
                "fin": f"{_day(each['dia'][-1])} {each['hora'][1]}",
                "porcentaje": next(iter(each["porcentaje"]), None),
            }
        )


def _table_rows(tokens: Sequence[Token], book: Phrasebook) -> Iterator[Keys]:
    """A row is a label and as many amounts as the templates print. Raises MisreadError."""
    slots = [item for cell in book.table for item in cell if isinstance(item, Slot)]
    columns = list(dict.fromkeys(each.name for each in slots if each.name.endswith("|euros") and "filas." in each.name))
    fixed = [cell for cell in book.table if not any(isinstance(item, Slot) for item in cell)]
    start = at = 0
    while columns and at + len(columns) <= len(tokens):
        amounts = tokens[at : at + len(columns)]
        # One amount that is garbled does not hide its row.
        if not all(each.kind == "figure" for each in amounts) or not _are_amounts(
            tokens[at : at + len(columns) + 1], len(columns)
        ):
            at += 1
            continue
        label = tokens[start:at]
        if not start:
            words = {word for cell in fixed for word in map(str, cell) if len(word) > 2 or not word.isalpha()}
            heads = [place for place, each in enumerate(label) if each.key in words]
            label = label[heads[-1] + 1 :] if heads else label[-1:]
        if [each.key for each in label] not in fixed:
            named = {name[6:-6]: each.text for name, each in zip(columns, amounts, strict=True)}
            yield _labelled(written(label)) | {name: named.get(name, "") for name in ("provisional", "definitiva")}
        start = at = at + len(columns)


def _are_amounts(tokens: Sequence[Token], count: int) -> bool:
    sound = [bool(AMOUNT.fullmatch(each.text)) for each in tokens]
    return sum(sound[:count]) >= max(count - 1, 1) and (sound[0] or not any(sound[count:]))


def _labelled(label: str) -> Keys:
    span = _SPAN.search(label)
    days = [str(read_date(each.replace(" ", ""))) for each in span.groups()] if span else []
    return {"campaña": _SPAN.sub("", label).strip(" |"), **dict(zip(("desde", "hasta"), days, strict=False))}
