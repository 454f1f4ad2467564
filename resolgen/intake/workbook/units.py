"""The unit that a heading or a cell's format gives a figure. It is applied or refused, never ignored."""

import re

from resolgen.case.values import ValueType
from resolgen.spanish.text import MisreadError, fold, quoted

_LOOKS_LIKE_A_UNIT = re.compile(
    r"\b(?:mil(?:es)?|mill(?:on|ones|ares)?|cent(?:imos)?|cts|[km] ?eur(?:os)?|x ?10+|0{3}s?|1\.000|tanto por uno)\b"
    r"|\b(?:[kmg]?(?:wh?|va)|min(?:utos)?|usd|gbp|dolares|ptas|pesetas)\b|\b[ckm] ?€|€ ?[km]\b|[%$£]|^[km]$"
)
_SCALED_AMOUNTS = re.compile(r"\ben (?:miles|millones)\b|\b(?:miles|millones) de (?:€|eur)|\b[km]€")


def remark_in(heading: str) -> str:
    """What a heading has in brackets."""
    return " ".join(each.strip() for each in re.findall(r"[(\[]([^()\[\]]*)[)\]]", heading))


def exponent(kind: ValueType, remark: str) -> int | None:
    """None when the remark names no unit, as «(neto)» does not. Raises MisreadError for one that will not do."""
    unit = re.sub(r"^en | ", "", fold(remark))
    accepted = {fold(name): power for name, power in kind.units.items() if name}
    if unit in accepted:
        return accepted[unit]
    if _LOOKS_LIKE_A_UNIT.search(fold(remark)):
        own = next(iter(kind.units))
        remedy = f"Dé las cifras en {own}." if own else "Dé las cifras sin unidad."
        raise MisreadError(f"la unidad {quoted(remark)} no sirve aquí.", remedy)
    return None


def announces_multiples(text: str) -> bool:
    """As a title that says «importes en miles de euros» does."""
    return _SCALED_AMOUNTS.search(fold(text)) is not None
