"""Reads the rows of the table of settlements, whether or not the source keeps its cells."""

import re
from collections.abc import Iterator, Sequence

from resolgen.comparison.tokens import Token
from resolgen.intake.resolution.phrasebook import Phrasebook
from resolgen.intake.resolution.specimens import Keys, Slot
from resolgen.intake.resolution.stream import written
from resolgen.spanish.dates import read_date

AMOUNT = re.compile(r"-?(?:\d{1,3}(?:\.\d{3})+|\d+),\d\d")

_SPAN = re.compile(r"\(?(\d\d/ ?\d\d/ ?\d{4})\D+(\d\d/ ?\d\d/ ?\d{4})\)?")


def rows(tokens: Sequence[Token], book: Phrasebook) -> Iterator[Keys]:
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
