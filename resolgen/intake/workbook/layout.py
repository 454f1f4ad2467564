"""The season's workbook: its sheets, and the keys that each holds. Reading and exporting both follow this."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from resolgen.case import values
from resolgen.case.fields import CASE, Field
from resolgen.law import PERIODS
from resolgen.spanish.text import listing


@dataclass(frozen=True, eq=False)
class Sheet:
    title: str
    columns: tuple[Field, ...]
    required: tuple[str, ...] = ("expediente",)
    held: Field = CASE
    """The block or list of a case that its rows are, if they are nothing else."""

    @cached_property
    def by_name(self) -> dict[str, Field]:
        return {column.key: column for column in self.columns}

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.by_name)

    @property
    def keys(self) -> tuple[str, ...]:
        """The columns that are keys of what it holds."""
        return tuple(own_columns(self.held))


def heading_of(column: Field) -> str:
    return column.traits.column or column.title


def is_carried(field: Field) -> bool:
    return field.traits.typed and field.traits.column is not None


def own_columns(home: Field) -> dict[str, Field]:
    """Each key of one value is a column."""
    return {key: each for key, each in home.keys.items() if each.shape == "value" and is_carried(each)}


def sheets_under(home: Field) -> list[Sheet]:
    return [sheet for sheet in SHEETS if sheet.held in home.keys.values()]


def _noted(home: Field) -> Iterator[Field]:
    """Its columns, with what a cell's note must add to a key's help."""
    for key, each in own_columns(home).items():
        kinds = [f"«{name}»" for name, kind in home.fields.items() if home.shape == "list" and key in kind.fields]
        only_in = f"Solo en {listing(kinds, 'o')}." if 0 < len(kinds) < len(home.fields) else ""
        if_empty = "Vacía, rige el valor de _comun.yaml." if each.traits.common else ""
        yield replace(each, help=" ".join(filter(None, (each.help, only_in, if_empty))))


def _sheet_of(title: str, home: Field, *required: str) -> Sheet:
    leading = (_OWNER,) if home in CASE.fields.values() else (_OWNER, _SETTLEMENT)
    return Sheet(title, (*leading, *_noted(home)), ("expediente", *required), home)


PROVIDER, ROW = CASE["proveedor"], CASE["liquidaciones"]
CALCULATION = ROW["calculo"]
PERIOD_COLUMNS = tuple(f"p{period}" for period in range(1, PERIODS + 1))
BY_QUARTER = {"consumo": "consumo_mwh", "barras": "barras_mwh"}
BY_SPAN = {"horas": "horas", "horas de reducción": "horas_reduccion", "potencia contratada": "potencia_contratada_kw"}

_QUARTER, _AUTHORISATION = CALCULATION["trimestres"], CASE["antecedentes"].fields["autorizacion"]
_OWNER = replace(CASE["expediente"], help="Tal como figura en la hoja Expedientes.")
_SETTLEMENT = replace(
    ROW["campaña"], help="Solo si el expediente tiene varias liquidaciones: su campaña o, si no tiene, su «desde»."
)
_MAIN = {each.key: each for home in (CASE, PROVIDER, ROW, CALCULATION) for each in _noted(home)} | {
    "expediente": replace(
        CASE["expediente"],
        help="Como LIQ/DE/103/18. Un caso sin número lleva el nombre de su archivo. Cada liquidación lleva su fila.",
    ),
    "autorizacion": replace(
        _AUTHORISATION["fecha"],
        key="autorizacion",
        title="Autorización",
        help="Su fecha. Sobra si está en la hoja Antecedentes.",
    ),
    "temporada_autorizacion": replace(
        _AUTHORISATION["temporada"], key="temporada_autorizacion", title="Temporada autorización"
    ),
}
_ENOUGH_ALONE = (
    *("expediente", "nombre", "articulo", "instalacion", "temporada", "fecha"),
    *("autorizacion", "temporada_autorizacion", "provisional", "definitiva"),
)

LONE_TABLE = Sheet("Expedientes", tuple(_MAIN[name] for name in _ENOUGH_ALONE), required=())
EXPEDIENTES = Sheet("Expedientes", tuple((LONE_TABLE.by_name | _MAIN).values()))
PRICES = Sheet(
    "Precios",
    (
        _QUARTER["trimestre"],
        replace(_QUARTER["precio"], help="Con dos decimales. Va a _comun.yaml, y rige en toda la carpeta."),
        replace(CASE["fuentes_de_precios"], key="fuente", title="Fuente"),
    ),
    required=("trimestre", "precio"),
)
ENERGIES = Sheet(
    "Energías",
    (
        _OWNER,
        _SETTLEMENT,
        Field(
            "concepto",
            "value",
            "Concepto",
            "«consumo» y «barras» van en MWh, salvo que añada «(kWh)». Los demás van sin trimestre.",
            type=values.one_of((*BY_QUARTER, *(f"{name} (kWh)" for name in BY_QUARTER), *BY_SPAN)),
        ),
        replace(_QUARTER["trimestre"], help="Como 2017T1; o una fila por mes, como 01/2017."),
        *(
            replace(_QUARTER["consumo_mwh"], key=name, title=name.upper(), help="El valor de ese periodo; 0 si no hay.")
            for name in PERIOD_COLUMNS
        ),
        replace(_QUARTER["precio"], help="Solo si este caso no usa el de la hoja Precios."),
    ),
    required=("expediente", "concepto"),
)
POWERS = _sheet_of("Potencias", CALCULATION["pmax_kw"])
OPERATOR = _sheet_of("Operador", CALCULATION["operador"])
ANTECEDENTS = _sheet_of("Antecedentes", CASE["antecedentes"], "tipo")
BREACHES = _sheet_of("Incumplimientos", CASE["incumplimientos"])
PAYMENTS = _sheet_of("Pagos", ROW["pagos"], "mes", "importe")
ORDERS = _sheet_of("Órdenes", CASE["ordenes"], "tipo", "inicio", "fin")
SHEETS = (EXPEDIENTES, PRICES, POWERS, ENERGIES, PAYMENTS, OPERATOR, ANTECEDENTS, ORDERS, BREACHES)
PRICE_COLUMNS = {"precios": "precio", "fuentes_de_precios": "fuente"}
"""The keys of the common file that «Precios» holds, and their columns."""

TOP_KEYS, PROVIDER_KEYS, ROW_KEYS, CALCULATION_KEYS = (
    tuple(own_columns(each)) for each in (CASE, PROVIDER, ROW, CALCULATION)
)
