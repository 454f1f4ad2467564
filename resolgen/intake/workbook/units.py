"""The unit that a heading or a cell's format gives a figure. It is applied or refused, never ignored."""

import re

from resolgen.intake.merging import EUROS, KILOWATTS
from resolgen.spanish.text import MisreadError, fold, quoted

# Each unit that a key may come in, as the power of ten that takes it to the key's own.
_EURO = {"€": 0, "eur": 0, "euro": 0, "euros": 0}
_POWER, _ENERGY = {"w": -3, "kw": 0, "mw": 3}, {"wh": -6, "kwh": -3, "mwh": 0, "gwh": 3}
_HOURS, _PERCENT, _COUNT = {"h": 0, "horas": 0}, {"%": 0}, {"meses": 0}
_ACCEPTED = {
    **dict.fromkeys(EUROS, _EURO),
    **dict.fromkeys((*KILOWATTS, "potencia_contratada_kw"), _POWER),
    **dict.fromkeys(("consumo_mwh", "barras_mwh"), _ENERGY),
    **dict.fromkeys(("horas", "horas_reduccion", "h"), _HOURS),
    **dict.fromkeys(("porcentaje", "di"), _PERCENT),
    **dict.fromkeys(("meses", "n", "nt"), _COUNT),
    "precio": {**_EURO, **{f"{euro}/mwh": 0 for euro in _EURO}},
    "coeficiente": {"%": -2},
}
_LOOKS_LIKE_A_UNIT = re.compile(
    r"\b(?:mil(?:es)?|mill(?:on|ones|ares)?|cent(?:imos)?|cts|[km] ?eur(?:os)?|x ?10+|0{3}s?|1\.000|tanto por uno)\b"
    r"|\b(?:[kmg]?(?:wh?|va)|min(?:utos)?|usd|gbp|dolares|ptas|pesetas)\b|\b[ckm] ?€|€ ?[km]\b|[%$£]|^[km]$"
)
_SCALED_AMOUNTS = re.compile(r"\ben (?:miles|millones)\b|\b(?:miles|millones) de (?:€|eur)|\b[km]€")


def is_figure(key: str) -> bool:
    return key in _ACCEPTED


def remark_in(heading: str) -> str:
    """What a heading has in brackets."""
    return " ".join(each.strip() for each in re.findall(r"[(\[]([^()\[\]]*)[)\]]", heading))


def exponent(key: str, remark: str) -> int | None:
    """None when the remark names no unit, as «(neto)» does not. Raises MisreadError for one that will not do."""
    unit = re.sub(r"^en | ", "", fold(remark))
    if unit in _ACCEPTED[key]:
        return _ACCEPTED[key][unit]
    if _LOOKS_LIKE_A_UNIT.search(fold(remark)):
        own = next((name for name, power in _ACCEPTED[key].items() if power == 0), "")
        own = own.replace("w", "W").replace("mW", "MW") if key != "precio" else "€/MWh"
        remedy = f"Dé las cifras en {own}." if own and own != "meses" else "Dé las cifras sin unidad."
        raise MisreadError(f"la unidad {quoted(remark)} no sirve aquí.", remedy)
    return None


def announces_multiples(text: str) -> bool:
    """As a title that says «importes en miles de euros» does."""
    return _SCALED_AMOUNTS.search(fold(text)) is not None
