"""The types of value that a case holds: how each is read from text, and what a form or a sheet must know of it."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, GetCoreSchemaHandler, PlainValidator, ValidationInfo, WithJsonSchema
from pydantic_core import CoreSchema

from resolgen.codes import Caution
from resolgen.formats.text import paragraphs
from resolgen.law import PERIODS, Regime, Season, read_season, regimes, season_name
from resolgen.law.calendars import SYSTEMS
from resolgen.phrases import Phrase
from resolgen.spanish import dates, number_input
from resolgen.spanish.grammar import is_feminine
from resolgen.spanish.numbers import round_half_up
from resolgen.spanish.text import MisreadError, fold, fold_key, nearest, quoted

_MODELS = {
    "resolucion": "Resolución",
    "resolucion-2015": "Resolución, como en 2015",
    "acuerdo-2015": "Acuerdo, como en 2015",
}
ARTICLES = ("el", "la", "los", "las")
NO_ARTICLE = "ninguno"
_READINGS = {"impresa": "Como está impresa", "por_periodo": "Por periodos"}
MODELS, READINGS = tuple(_MODELS), tuple(_READINGS)
FORMULAS = ("6.1", "6.2")
TARIFFS = ("6.1", "6.1A", "6.1B", "6.2", "6.3", "6.4", "6.1TD", "6.2TD", "6.3TD", "6.4TD")
BUSBAR_METHODS = {
    "curva": "la propia curva",
    "perdidas_horarias": "las pérdidas horarias",
    "tabla": "la tabla de pérdidas",
}

NO_RECORD = "-"
ORDER_TYPES = ("1", "2", "3", "4", "5")

_MAX_TEXT = 10_000
_TEXT_OR_NUMBER = {"type": ["string", "number"]}

Value = str | Decimal | int | bool | date | tuple[Decimal | None, ...]
"""What an import compares and writes."""
Nature = Literal["label", "words", "prose", "yes_no", "day", "moment", "month", "figure", "series", "price", "euros"]


@dataclass(frozen=True, eq=False)
class ValueType:
    """Annotates a key's Python type. The model, the schema, the form and the workbook all follow it."""

    read: Callable[..., Any]
    """From the text and, if it `takes_mark`, the file's decimal mark. Raises MisreadError."""
    nature: Nature = "label"
    choices: Mapping[str, str] = field(default_factory=dict)
    """The fixed words to offer, each with its label. Other spellings of them stay valid."""
    units: Mapping[str, int] = field(default_factory=dict)
    """Those that a sheet may give it in, its own first, each with the power of ten that converts it."""
    takes_mark: bool = False
    read_alone: Callable[[str], Any] | None = None
    """For an import, where the value is not yet in a case, and `read` would need one."""

    @property
    def is_figure(self) -> bool:
        return self.nature in ("figure", "price", "euros")

    @property
    def is_date(self) -> bool:
        return self.nature in ("day", "moment")

    def meaning(self, text: str, mark: str | None) -> Value:
        """Raises MisreadError."""
        value: Value = self.read_alone(text) if self.read_alone else self._validated(text, mark)
        return value

    def _validated(self, value: object, mark: str | None) -> Any:
        if self.nature == "series" and isinstance(value, list):
            value = "; ".join(_one_text(each or NO_RECORD) for each in value)
        elif self.nature == "series" and isinstance(value, str) and ";" not in value:
            value = re.sub(r"[\t\n]", ";", value.strip())
        line = _one_text(value)
        text = str(value) if self.nature == "prose" else line
        return self.read(text, mark) if self.takes_mark else self.read(text)

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        def validate(value: object, info: ValidationInfo) -> Any:
            return self._validated(value, (info.context or {}).get("decimal_mark"))

        return handler.generate_schema(Annotated[source, PlainValidator(validate), WithJsonSchema(self._schema)])

    @property
    def _schema(self) -> dict[str, Any]:
        if self.nature == "yes_no":
            return {"type": ["string", "boolean"], "examples": ["sí"]}
        if self.nature == "series":
            return {"type": ["string", "number", "array"]}
        if self.choices:
            return {"anyOf": [{"enum": list(self.choices)}, _TEXT_OR_NUMBER]}
        return _TEXT_OR_NUMBER if self.is_figure or self.nature == "label" else {"type": "string"}


def one_of(choices: Iterable[str], read: Callable[[str], Any] | None = None, **more: Any) -> ValueType:
    """A mapping gives each word its label."""
    labels = dict(choices) if isinstance(choices, Mapping) else {word: word for word in choices}
    return ValueType(read or (lambda text: choose(text, labels)), choices=labels, **more)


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


def _prose(text: str) -> str:
    _text(_one_text(text))
    return paragraphs(text)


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


def _measure(spellings: str, units: Mapping[str, int]) -> ValueType:
    def read(text: str, mark: str | None) -> Decimal:
        return _not_negative(number_input.read_measure(text, spellings, mark), text)

    return ValueType(read, "figure", units=units, takes_mark=True)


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


def _records(text: str, mark: str | None) -> tuple[Decimal | None, ...]:
    cells = split_six(_text(text))
    mark = mark or number_input.decimal_mark(cells)
    return tuple(
        None if cell in ("", NO_RECORD, "–", "—") else _not_negative(number_input.read_measure(cell, "kw", mark), cell)
        for cell in cells
    )


def _order_type(text: str) -> int:
    return int(choose(fold(text).removeprefix("tipo").strip(), ORDER_TYPES))


def _end(text: str) -> datetime | str:
    return text if dates.is_clock_time(text) else dates.read_moment(text)


SIX = BeforeValidator(_six)
_SIX_SCHEMA = WithJsonSchema({"type": ["string", "array"], "items": _TEXT_OR_NUMBER, "minItems": 6, "maxItems": 6})
_EURO = {"€": 0, "eur": 0, "euro": 0, "euros": 0}
_POWER, _ENERGY = {"kW": 0, "W": -3, "MW": 3}, {"MWh": 0, "Wh": -6, "kWh": -3, "GWh": 3}
_HOURS, _PERCENT = {"h": 0, "horas": 0}, {"%": 0}

Text = Annotated[str, ValueType(_text, "words")]
Prose = Annotated[str, ValueType(_prose, "prose")]
Label = Annotated[str, ValueType(_text)]
TitledPerson = Annotated[str, ValueType(_titled_person, "words")]
Expediente = Annotated[str, ValueType(read_expediente)]
Day = Annotated[date, ValueType(dates.read_date, "day")]
Moment = Annotated[datetime, ValueType(dates.read_moment, "moment")]
End = Annotated[datetime, ValueType(dates.read_moment, "moment", read_alone=_end)]
"""In a file it may be a bare time, on the day of its block's `inicio`."""
Month = Annotated[date, ValueType(dates.read_month, "month")]
Verdict = Annotated[str, one_of(("sí", "no"), lambda text: "sí" if _yes_or_no(text) else "no")]
"""Unlike a `YesNo`, its «no» says more than its absence."""
OrderType = Annotated[int, one_of(ORDER_TYPES, _order_type)]
YesNo = Annotated[bool, one_of(("sí", "no"), _yes_or_no, nature="yes_no")]
SettledSeason = Annotated[Season, ValueType(read_season, read_alone=season_name)]
SeasonName = Annotated[str, ValueType(season_name)]
RegimeByName = Annotated[Regime, one_of(tuple(regimes()), _regime, read_alone=season_name)]
QuarterName = Annotated[str, ValueType(read_quarter)]
ModelName = Annotated[str, one_of(_MODELS)]
Article = Annotated[str, one_of(ARTICLES)]
ArticleOrNone = Annotated[str, one_of((*ARTICLES, NO_ARTICLE))]
ReadingName = Annotated[str, one_of(_READINGS)]
FormulaName = Annotated[str, one_of(FORMULAS, lambda text: choose(text.replace(",", "."), FORMULAS))]
SystemName = Annotated[str, one_of({each: each.replace("peninsula", "península").title() for each in SYSTEMS}, _system)]
Tariff = Annotated[str, one_of(TARIFFS, _tariff)]
BusbarMethod = Annotated[str, one_of(BUSBAR_METHODS)]
Cups = Annotated[str, ValueType(read_cups)]
WarningCode = Annotated[str, one_of(code.value for code in Caution)]

Euros = Annotated[Decimal, ValueType(number_input.read_euros, "euros", units=_EURO, takes_mark=True)]
Price = Annotated[Decimal, ValueType(_price, "price", units={f"{euro}/MWh": 0 for euro in _EURO} | _EURO)]
Percentage = Annotated[Decimal, ValueType(lambda text: _positive(text, "%"), "figure", units=_PERCENT)]
Discount = Annotated[
    Decimal, ValueType(lambda text: _not_negative(number_input.read_small(text, "%"), text), "figure", units=_PERCENT)
]
YearlyHours = Annotated[
    Decimal,
    ValueType(lambda text: _not_negative(number_input.read_large(text, "horas|h"), text), "figure", units=_HOURS),
]
Coefficient = Annotated[Decimal, ValueType(_coefficient, "figure", units={"": 0, "%": -2})]
Whole = Annotated[int, ValueType(_whole, "figure", units={"": 0, "meses": 0})]
Kilowatts = Annotated[Decimal, _measure("kw", _POWER)]
MegawattHours = Annotated[Decimal, _measure("mwh", _ENERGY)]
Hours = Annotated[Decimal, _measure("horas|h", _HOURS)]
Records = Annotated[Sequence[Decimal | None], ValueType(_records, "series", units=_POWER, takes_mark=True)]
SixPowers = Annotated[tuple[Kilowatts, ...], SIX, _SIX_SCHEMA]
SixEnergies = Annotated[tuple[MegawattHours, ...], SIX, _SIX_SCHEMA]
SixHours = Annotated[tuple[Hours, ...], SIX, _SIX_SCHEMA]
