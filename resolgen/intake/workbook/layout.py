"""The season's workbook: its sheets, and what each column holds. Reading and exporting both follow this."""

from dataclasses import dataclass

from resolgen.case import values
from resolgen.case.antecedents import KINDS
from resolgen.law import PERIODS, regimes
from resolgen.law.calendars import SYSTEMS


@dataclass(frozen=True)
class Column:
    name: str
    heading: str
    note: str
    width: int = 13
    choices: tuple[str, ...] = ()
    key: str = ""
    """The key of a case whose values it holds, if that is not its name."""


@dataclass(frozen=True)
class Sheet:
    title: str
    columns: tuple[Column, ...]
    required: tuple[str, ...] = ("expediente",)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)


PERIOD_COLUMNS = tuple(f"p{period}" for period in range(1, PERIODS + 1))
BY_QUARTER = {"consumo": "consumo_mwh", "barras": "barras_mwh"}
BY_SPAN = {"horas": "horas", "horas de reducción": "horas_reduccion", "potencia contratada": "potencia_contratada_kw"}

_COMMON = "Vacía, rige el valor de _comun.yaml."
_OWNER = Column("expediente", "Expediente", "Tal como figura en la hoja Expedientes.", 17)
_SETTLEMENT = Column(
    "campaña", "Campaña", "Solo si el expediente tiene varias liquidaciones: su campaña o, si no tiene, su «desde»."
)

LONE_TABLE = Sheet(
    "Expedientes",
    (
        Column("expediente", "Expediente", "Como LIQ/DE/103/18. Un caso sin número lleva el nombre de su archivo.", 17),
        Column("nombre", "Nombre", "Denominación actual del proveedor.", 36),
        Column("articulo", "Artículo", "Solo si no es una empresa: un consorcio, un cabildo.", 11, values.ARTICLES),
        Column("instalacion", "Instalación", "Lo que sigue a «en su»: fábrica de Boo (Cantabria).", 36),
        Column("temporada", "Temporada", f"2013/2014, o un año desde 2015. {_COMMON}", 14),
        Column("fecha", "Fecha", f"Día de la sesión de la Sala. {_COMMON}"),
        Column("autorizacion", "Autorización", "Su fecha. Sobra si está en la hoja Antecedentes.", 15, key="fecha"),
        Column("temporada_autorizacion", "Temporada autorización", "Para la que se autorizó.", 15, key="temporada"),
        Column("provisional", "Provisional (€)", "Euros pagados a cuenta, netos de penalizaciones.", 17),
        Column("definitiva", "Definitiva (€)", "Déjela vacía para que se calcule.", 17),
    ),
    required=(),
)
EXPEDIENTES = Sheet(
    "Expedientes",
    (
        *LONE_TABLE.columns,
        Column("sistema", "Sistema", f"Su calendario da las horas de cada periodo. {_COMMON}", 12, SYSTEMS),
        Column("cups", "CUPS", "Punto de suministro; con él se le asignan sus curvas.", 27),
        Column("tarifa", "Tarifa", "De ella dependen las pérdidas al leer curvas.", 9, values.TARIFFS),
        Column("campaña", "Campaña", "Otra fila del mismo expediente, con «Nov-Dic 2014», es su prórroga.", 14),
        Column("desde", "Desde", "Primer día, si se liquida solo parte de la temporada."),
        Column("hasta", "Hasta", "Último día, si se liquida solo parte de la temporada."),
        Column("regimen", "Régimen", "Solo si no es el de la temporada.", 12, tuple(regimes())),
        Column("coeficiente", "Coeficiente", "Corrector, en tanto por uno. Vacía, el del régimen o 1.", 14),
        Column("lectura", "Lectura", "Cómo se lee el artículo 6.2; «impresa» si falta.", 13, values.READINGS),
        Column("formula", "Fórmula", "Solo en un tramo de menos de un año.", 11, values.FORMULAS),
    ),
)
PRICES = Sheet(
    "Precios",
    (
        Column("trimestre", "Trimestre", "Como 2017T1."),
        Column("precio", "Precio (€/MWh)", "Con dos decimales. Va a _comun.yaml, y rige en toda la carpeta.", 18),
    ),
    required=("trimestre", "precio"),
)
POWERS = Sheet(
    "Potencias",
    (
        _OWNER,
        _SETTLEMENT,
        Column(
            "meses", "Meses", "Si el contrato cambió: una fila por juego de potencias, con los meses que rigió.", 10
        ),
        *(
            Column(
                f"tipo_{kind}", f"Tipo {kind} (kW)", "Pmáx de ese tipo." + " Solo en la modalidad b." * (kind < 3), 14
            )
            for kind in range(1, 6)
        ),
    ),
)
ENERGIES = Sheet(
    "Energías",
    (
        _OWNER,
        _SETTLEMENT,
        Column(
            "concepto",
            "Concepto",
            "«consumo» y «barras» van en MWh, salvo que añada «(kWh)». Los demás van sin trimestre.",
            21,
            (*BY_QUARTER, *(f"{name} (kWh)" for name in BY_QUARTER), *BY_SPAN),
        ),
        Column("trimestre", "Trimestre", "Como 2017T1; o una fila por mes, como 01/2017."),
        *(Column(name, name.upper(), "El valor de ese periodo; 0 si no hay.") for name in PERIOD_COLUMNS),
        Column("precio", "Precio (€/MWh)", "Solo si este caso no usa el de la hoja Precios."),
    ),
    required=("expediente", "concepto"),
)
OPERATOR = Sheet(
    "Operador",
    (
        _OWNER,
        _SETTLEMENT,
        Column("fe", "FE (€)", "Facturación equivalente según el operador. Basta cualquiera de estas cifras.", 17),
        Column("pm1_kw", "Pm1 (kW)", "Potencia media del periodo 1 según el operador."),
        Column("h", "H", "Horas de utilización según el operador."),
        Column("di", "DI (%)", "Descuento según el operador."),
        Column("rsi", "RSI (€)", "Retribución según el operador, sin coeficiente ni penalización.", 17),
    ),
)
ANTECEDENTS = Sheet(
    "Antecedentes",
    (
        _OWNER,
        Column("tipo", "Tipo", "Se imprimen en el orden de las filas.", 22, tuple(KINDS)),
        Column("fecha", "Fecha", "La de la resolución de la Dirección General."),
        Column("temporada", "Temporada", "En una autorización o revocación: para la que se autoriza.", 14),
        Column("efectos", "Efectos", "En una modificación: desde cuándo rige."),
        Column("pondera_pmax", "Pondera Pmáx", "En una modificación: si se pondera por meses.", 12, ("sí", "no")),
        Column("apartado", "Apartado", "En una modificación que pondera; 1.3 si falta.", 12),
        Column("deja_sin_efecto", "Deja sin efecto", "En una revocación: la fecha de la denegación."),
        Column("anterior", "Anterior", "En un cambio de denominación: el nombre anterior.", 28),
        Column(
            "articulo_anterior", "Artículo anterior", "El de ese nombre.", 11, (*values.ARTICLES, values.NO_ARTICLE)
        ),
        Column("texto", "Texto", "En uno de tipo «texto». Una línea en blanco empieza otro párrafo.", 60),
    ),
    required=("expediente", "tipo"),
)
BREACHES = Sheet(
    "Incumplimientos",
    (
        _OWNER,
        Column("inicio", "Inicio", "Fecha y hora de la orden. Si borra la fila, se quita el incumplimiento.", 18),
        Column("fin", "Fin", "Fecha y hora; basta la hora si es el mismo día.", 18),
        Column("porcentaje", "Porcentaje", "La penalización, en %. Sobra si se dan las potencias y N.", 14),
        Column("pd_kw", "Pd (kW)", "Máxima potencia demandada durante la orden."),
        Column("pmax_kw", "Pmáx (kW)", "Potencia residual del tipo incumplido.", 14),
        Column("pt_kw", "Pt (kW)", "Potencia media desde el inicio de la temporada."),
        Column("prevista_kw", "Prevista (kW)", "Potencia media prevista, que acota Pt."),
        Column("n", "N", "Periodos de cinco minutos incumplidos.", 8),
        Column("nt", "Nt", "Periodos de cinco minutos de la orden; se cuentan si falta.", 8),
    ),
)
OF_A_CASE = (POWERS, ENERGIES, OPERATOR, ANTECEDENTS, BREACHES)
SHEETS = (EXPEDIENTES, PRICES, *OF_A_CASE)

# Where each column of «Expedientes» goes.
TOP_KEYS = ("expediente", "fecha", "temporada", "regimen", "sistema")
LAST_KEYS = ("coeficiente", "lectura")
PROVIDER_KEYS = ("nombre", "articulo", "instalacion", "cups", "tarifa")
ROW_KEYS = ("campaña", "desde", "hasta", "provisional", "definitiva")

CARRIED_KEYS = (*TOP_KEYS, "proveedor", "antecedentes", "liquidaciones", "incumplimientos", *LAST_KEYS)
SIX_KEYS = (*BY_QUARTER.values(), *BY_SPAN.values())
