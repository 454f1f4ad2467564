"""The kinds of value that a case holds, each read from text and described for the JSON Schema."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BeforeValidator, PlainValidator, ValidationInfo, WithJsonSchema

from resolgen.codes import Caution
from resolgen.formats.text import paragraphs
from resolgen.law import PERIODS, Regime, Season, read_season, regimes, season_name
from resolgen.law.calendars import SYSTEMS
from resolgen.phrases import Phrase
from resolgen.spanish import dates, number_input
from resolgen.spanish.grammar import is_feminine
from resolgen.spanish.numbers import round_half_up
from resolgen.spanish.text import MisreadError, fold, fold_key, nearest, quoted

MODELS = ("resolucion", "resolucion-2015", "acuerdo-2015")
ARTICLES = ("el", "la", "los", "las")
NO_ARTICLE = "ninguno"
READINGS = ("impresa", "por_periodo")
FORMULAS = ("6.1", "6.2")
TARIFFS = ("6.1", "6.1A", "6.1B", "6.2", "6.3", "6.4", "6.1TD", "6.2TD", "6.3TD", "6.4TD")
BUSBAR_METHODS = ("curva", "perdidas_horarias", "tabla")
BY_PERIOD = ("horas", "horas_reduccion", "potencia_contratada_kw", "consumo_mwh", "barras_mwh")
"""The keys that hold six values."""

_TEXT = WithJsonSchema({"type": "string"})
_TEXT_OR_NUMBER = WithJsonSchema({"type": ["string", "number"]})
_MAX_TEXT = 10_000


def _reads(read: Callable[[str], Any]) -> PlainValidator:
    return PlainValidator(lambda value: read(_one_text(value)))


def _one_text(value: object) -> str:
    if value is None:
        raise MisreadError("Falta un valor.", "Escríbalo, o quite esa entrada si sobra.")
    if not isinstance(value, str):
        raise MisreadError(
            "Se esperaba un solo valor, y hay una lista o un bloque de claves.",
            "Si el texto lleva dos puntos o corchetes, póngalo entre comillas; si no, revise la sangría.",
        )
    return " ".join(value.split())


def _text(text: str) -> str:
    if len(text) > _MAX_TEXT:
        raise MisreadError(f"{quoted(text)} pasa de 10.000 caracteres.", "Acórtelo.")
    for char in text:
        if unicodedata.category(char) in ("Cc", "Cs", "Co", "Cn"):
            raise MisreadError(
                f"{quoted(text)} lleva un carácter que no se puede imprimir (U+{ord(char):04X}).",
                "Vuelva a teclear el texto.",
            )
    return text


def _prose(value: object) -> str:
    _text(_one_text(value))
    return paragraphs(str(value))


def _titled_person(text: str) -> str:
    if is_feminine(text) is None:
        raise MisreadError(
            f"{quoted(text)} no lleva tratamiento, y de él depende el género del cargo.",
            "Empiece por D., D.ª, Dña., Don o Doña.",
        )
    return _text(text)


def read_expediente(text: str) -> str:
    match = re.fullmatch(r"LIQ ?/ ?DE ?/ ?([0-9]{1,4}) ?/ ?([0-9]{2})", text.upper())
    if not match:
        raise MisreadError(f"{quoted(text)} no es un número de expediente.", "Escríbalo como LIQ/DE/103/18.")
    return f"LIQ/DE/{match[1]}/{match[2]}"


def read_cups(text: str) -> str:
    """A supply point's code, whose first twenty characters identify it."""
    from stdnum.es import cups

    if not cups.is_valid(text):
        raise MisreadError(
            f"{quoted(text)} no es un CUPS, o sus dos letras de control no corresponden a sus cifras.",
            "Cópielo de nuevo: ES, dieciséis cifras y dos letras, y a veces una cifra y una letra más.",
        )
    return cups.compact(text)


def _tariff(text: str) -> str:
    return choose(text.replace(",", ".").replace(" ", ""), TARIFFS)


def _system(text: str) -> str:
    return choose(re.sub(r"(?i)^(illes|islas) ", "", text).replace("Balears", "baleares"), SYSTEMS)


def read_quarter(text: str) -> str:
    match = re.fullmatch(r"(?P<year>20[0-9]{2})[ /-]?[TQ](?P<n>[1-4])", text.upper()) or re.fullmatch(
        r"(?=T?[1-4]T|T[1-4])T?(?P<n>[1-4])T?[ /-]?(?P<year>20[0-9]{2})", text.upper()
    )
    if not match:
        raise MisreadError(f"{quoted(text)} no es un trimestre.", "Escríbalo como 2017T1.")
    return f"{match['year']}T{match['n']}"


def choose(text: str, choices: Iterable[str]) -> str:
    """The fixed word that `text` spells, whatever its case and accents."""
    by_key = {fold_key(choice): choice for choice in choices}
    if fold_key(text) in by_key:
        return by_key[fold_key(text)]
    options = list(by_key.values())
    close = nearest(text, options)
    remedy = "¿Quería decir «{close}»? " if close else ""
    remedy += "Se admite {options:or}." if len(options) < 10 else "Cópielo tal como se muestra."
    raise MisreadError(f"{quoted(text)} no es un valor admitido.", Phrase(remedy, close=close, options=options))


def _one_of(choices: Iterable[str]) -> PlainValidator:
    return _reads(lambda text: choose(text, choices))


def _listed(choices: Iterable[Any]) -> WithJsonSchema:
    """Editors offer these, and other spellings of them stay valid."""
    return WithJsonSchema({"anyOf": [{"enum": list(choices)}, {"type": ["string", "number"]}]})


def _yes_or_no(text: str) -> bool:
    if fold(text) in ("si", "true", "yes", "verdadero", "no", "false", "falso"):
        return fold(text) not in ("no", "false", "falso")
    raise MisreadError(f"{quoted(text)} no es ni sí ni no.", "Escriba «sí» o «no».")


def _regime(text: str) -> Regime:
    try:
        return regimes()[season_name(text)]
    except (MisreadError, KeyError):
        raise MisreadError(
            f"El régimen {quoted(text)} no existe.",
            Phrase("Use {names:or}, o borre {THE_KEY} para tomar el de la temporada.", names=list(regimes())),
        ) from None


def _mark(info: ValidationInfo) -> str | None:
    return (info.context or {}).get("decimal_mark")


def _euros(value: object, info: ValidationInfo) -> Decimal:
    return number_input.read_euros(_one_text(value), _mark(info))


def _measure(units: str) -> PlainValidator:
    def read(value: object, info: ValidationInfo) -> Decimal:
        return _not_negative(number_input.read_measure(_one_text(value), units, _mark(info)), value)

    return PlainValidator(read)


def _whole(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,6}", text):
        raise MisreadError(f"{quoted(text)} no es un número entero.", "Escríbalo sin signo ni separadores.")
    return int(text)


def _not_negative(number: Decimal, text: object) -> Decimal:
    if number < 0:
        raise MisreadError(f"{quoted(text)} es negativo.", "Aquí solo cabe cero o un número positivo.")
    return number


def _positive(text: str, units: str = "") -> Decimal:
    number = number_input.read_small(text, units)
    if number <= 0:
        raise MisreadError(f"{quoted(text)} no es mayor que cero.", "Revise la cifra.")
    return number


def _price(text: str) -> Decimal:
    price = _positive(text, f"(?:{number_input.EURO_UNITS}) ?/ ?mwh|{number_input.EURO_UNITS}")
    if price != round_half_up(price, 2):
        raise MisreadError(f"{quoted(text)} tiene más de dos decimales.", "El precio va en €/MWh con dos, como 50,10.")
    return round_half_up(price, 2)


def _coefficient(text: str) -> Decimal:
    coefficient = _positive(text)
    if coefficient > 1:
        raise MisreadError(
            f"{quoted(text)} es mayor que 1, y el coeficiente solo puede reducir la retribución.",
            "Escríbalo en tanto por uno, como 0,80429731.",
        )
    return coefficient


def split_six(text: str) -> list[str]:
    """The values of a line, parted by semicolons or, when pasted from a sheet, by tabs."""
    line = text.strip().removesuffix(";")
    return [value.strip() for value in line.split(";" if ";" in line else "\t")]


def _six(value: object) -> object:
    values = split_six(value) if isinstance(value, str) else value
    if not isinstance(values, list) or len(values) != PERIODS:
        count = len(values) if isinstance(values, list) else 0
        shown = quoted("; ".join(map(str, values))) if isinstance(values, list) else "Este bloque"
        raise MisreadError(
            f"{shown} no son seis valores, sino {count}.",
            "Escriba uno por periodo, de P1 a P6, separados por punto y coma: 0; 1.710,5; 2.905,2; 0; 0; 12.",
        )
    return [item or None for item in values]


_SIX = BeforeValidator(_six)
_SIX_SCHEMA = WithJsonSchema(
    {"type": ["string", "array"], "items": _TEXT_OR_NUMBER.json_schema, "minItems": 6, "maxItems": 6}
)

Text = Annotated[str, _reads(_text), _TEXT]
Prose = Annotated[str, PlainValidator(_prose), _TEXT]
Label = Annotated[str, _reads(_text), _TEXT_OR_NUMBER]
TitledPerson = Annotated[str, _reads(_titled_person), _TEXT]
Expediente = Annotated[str, _reads(read_expediente), _TEXT]
Day = Annotated[date, _reads(dates.read_date), _TEXT]
Moment = Annotated[datetime, _reads(dates.read_moment), _TEXT]
YesNo = Annotated[bool, _reads(_yes_or_no), WithJsonSchema({"type": ["string", "boolean"], "examples": ["sí"]})]
SettledSeason = Annotated[Season, _reads(read_season), _TEXT_OR_NUMBER]
SeasonName = Annotated[str, _reads(season_name), _TEXT_OR_NUMBER]
RegimeByName = Annotated[Regime, _reads(_regime), _listed(regimes())]
QuarterName = Annotated[str, _reads(read_quarter), _TEXT]
ModelName = Annotated[str, _one_of(MODELS), _listed(MODELS)]
Article = Annotated[str, _one_of(ARTICLES), _listed(ARTICLES)]
ArticleOrNone = Annotated[str, _one_of((*ARTICLES, NO_ARTICLE)), _listed((*ARTICLES, NO_ARTICLE))]
ReadingName = Annotated[str, _one_of(READINGS), _listed(READINGS)]
FormulaName = Annotated[str, _reads(lambda text: choose(text.replace(",", "."), FORMULAS)), _listed(FORMULAS)]
SystemName = Annotated[str, _reads(_system), _listed(SYSTEMS)]
Tariff = Annotated[str, _reads(_tariff), _listed(TARIFFS)]
BusbarMethod = Annotated[str, _one_of(BUSBAR_METHODS), _listed(BUSBAR_METHODS)]
Cups = Annotated[str, _reads(read_cups), _TEXT]
WarningCode = Annotated[str, _one_of([code.value for code in Caution]), _listed(code.value for code in Caution)]

Euros = Annotated[Decimal, PlainValidator(_euros), _TEXT_OR_NUMBER]
Price = Annotated[Decimal, _reads(_price), _TEXT_OR_NUMBER]
Percentage = Annotated[Decimal, _reads(lambda text: _positive(text, "%")), _TEXT_OR_NUMBER]
Discount = Annotated[
    Decimal, _reads(lambda text: _not_negative(number_input.read_small(text, "%"), text)), _TEXT_OR_NUMBER
]
YearlyHours = Annotated[
    Decimal, _reads(lambda text: _not_negative(number_input.read_large(text, "horas|h"), text)), _TEXT_OR_NUMBER
]
Coefficient = Annotated[Decimal, _reads(_coefficient), _TEXT_OR_NUMBER]
Whole = Annotated[int, _reads(_whole), _TEXT_OR_NUMBER]
Kilowatts = Annotated[Decimal, _measure("kw"), _TEXT_OR_NUMBER]
MegawattHours = Annotated[Decimal, _measure("mwh")]
Hours = Annotated[Decimal, _measure("horas|h")]
SixPowers = Annotated[tuple[Kilowatts, ...], _SIX, _SIX_SCHEMA]
SixEnergies = Annotated[tuple[MegawattHours, ...], _SIX, _SIX_SCHEMA]
SixHours = Annotated[tuple[Hours, ...], _SIX, _SIX_SCHEMA]
