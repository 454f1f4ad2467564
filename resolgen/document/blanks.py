"""The resolution of a case that is not finished, with a marked blank for whatever is not known yet.

It is composed twice, with two sets of stand-ins. Every word that differs between the two depends on a stand-in, however
the templates derive it, and is blanked. No amount is calculated while a case has errors.
"""

import re
from contextlib import suppress
from copy import deepcopy
from dataclasses import fields as fields_of
from dataclasses import is_dataclass, replace
from difflib import SequenceMatcher
from itertools import zip_longest
from pathlib import Path
from typing import Any

from resolgen.case import fields
from resolgen.case.loader import parse_case
from resolgen.changes.editing import to_yaml
from resolgen.document import Document, Templates, nodes
from resolgen.document.kinds import RESOLUTION, untouched
from resolgen.findings import KeyPath, ResolgenError
from resolgen.law import read_season
from resolgen.review import examine
from resolgen.spanish.text import MisreadError

_BLANK = "[…]"
_DAYS = ("2011-03-04", "2012-05-06")
_STAND_INS = {
    "nombre": ("[proveedor]", "X"),
    "instalacion": ("[instalación]", "X"),
    "anterior": ("[nombre_anterior]", "Y"),
    "texto": ("[texto]", "X"),
    "temporada": ("2016", "2017"),
    "provisional": ("1,00", "2,00"),
    "definitiva": ("1,00", "5,00"),
    "porcentaje": ("31,00", "42,00"),
    "coeficiente": ("0,31", "0,42"),
}
_UNKNOWN_BLOCKS: dict[str, Any] = {"proveedor": {}, "liquidaciones": [{}]}
_ATTEMPTS = 4


def with_blanks(path: Path, data: dict[str, Any], templates: Templates) -> Document | None:
    """None if the case is too broken to tell what it would say."""
    with suppress(ResolgenError, LookupError, TypeError, AttributeError, MisreadError):
        one, other = (_composed(deepcopy(data), side, path, templates) for side in (0, 1))
        if one and other:
            blanked: Document = _blanked(one, other)
            return blanked
    return None


def _composed(data: dict[str, Any], side: int, path: Path, templates: Templates) -> Document | None:
    data |= {key: deepcopy(blank) for key, blank in _UNKNOWN_BLOCKS.items() if not data.get(key)}
    for key in ("precios", "ordenes", "revisiones", "retoques", "avisos_aceptados"):
        data.pop(key, None)
    _leave_amounts_open(data, side)
    for _ in range(_ATTEMPTS):
        examination = examine(parse_case(path, to_yaml(data).encode()))
        if not examination.failed:
            return untouched(RESOLUTION, *examination.sound(), templates)
        for place in dict.fromkeys(each.key for each in examination.findings if each.level == "error"):
            _stand_in(data, place, side)
    return None


def _leave_amounts_open(data: dict[str, Any], side: int) -> None:
    for row in data["liquidaciones"]:
        row.pop("calculo", None)
        row.pop("pagos", None)
        if bool(row.get("provisional")) != bool(row.get("definitiva")):
            # One below and one above, so that who owes whom is left blank too.
            row["definitiva" if row.get("provisional") else "provisional"] = ("0,01", "999999999,00")[side]
    for breach in data.get("incumplimientos") or ():
        kept = {key: breach.get(key) for key in ("inicio", "fin", "porcentaje")}
        breach.clear()
        breach |= kept | {"porcentaje": kept["porcentaje"] or _STAND_INS["porcentaje"][side]}


def _stand_in(data: dict[str, Any], key: KeyPath, side: int) -> None:
    """The date and the board are only dropped, as the templates mark their blanks."""
    if key[0] in ("sala", "fecha"):
        data.pop(str(key[0]), None)
        return
    block: Any = data
    for step in key[:-1]:
        block = block[step]
    if key[-1] in ("inicio", "fin"):
        span = read_season(data["temporada"]).span
        day = (span.start, span.end)[side]
        block |= {"inicio": f"{day} 1{side}:{side}0", "fin": f"{day} 1{side + 2}:{side}0"}
    elif key[-1] in _STAND_INS:
        block[key[-1]] = _STAND_INS[str(key[-1])][side]
    elif (field := fields.at(*key)) and field.required and field.type.nature == "day":
        block[key[-1]] = _DAYS[side]
    elif isinstance(block, dict) and key[-1] not in ("antecedentes", "incumplimientos", "regimen"):
        block.pop(key[-1], None)


def _blanked(one: Any, other: Any) -> Any:
    if one == other:
        return one
    if isinstance(one, tuple):
        if any(isinstance(each, nodes.Run) for each in (*one, *other)):
            return _blanked_words(one, other)
        steps = SequenceMatcher(None, one, other, autojunk=False).get_opcodes()
        pairs = (pair for _, a, b, c, d in steps for pair in zip_longest(one[a:b], other[c:d]))
        return tuple(_blanked(*pair) for pair in pairs)
    if type(one) is not type(other) or isinstance(one, nodes.Formula):
        return nodes.Paragraph((nodes.Run(_BLANK, marked=True),))
    if is_dataclass(one) and not isinstance(one, type):
        names = (each.name for each in fields_of(one) if each.name != "page")
        return replace(one, **{name: _blanked(getattr(one, name), getattr(other, name)) for name in names})
    return one


def _blanked_words(one: nodes.Content, other: nodes.Content) -> nodes.Content:
    ours, theirs = _words(one), _words(other)
    content: list[nodes.Inline] = []
    for tag, start, end, _, _ in SequenceMatcher(None, ours, theirs, autojunk=False).get_opcodes():
        if tag == "equal":
            content += ours[start:end]
        else:
            text = nodes.plain(ours[start:end])
            named = re.search(r"\[\w+\]", text)
            blank = named[0].replace("_", " ") if named else _BLANK
            content.append(nodes.Run(f"{blank} " if text.endswith(" ") else blank, marked=True))
    return tuple(content)


def _words(content: nodes.Content) -> list[nodes.Inline]:
    words: list[nodes.Inline] = []
    for each in content:
        if isinstance(each, nodes.Run):
            words += map(each.saying, re.findall(r"\[\w+\]|\d[\d.,:/]*\d|\w+|.", each.text))
        else:
            words.append(each)
    return words
