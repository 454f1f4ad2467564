"""The case file's format, version 1. Attribute names are its keys."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, PrivateAttr

from resolgen.case import values
from resolgen.case.antecedents import Antecedent
from resolgen.case.block import MAX_ENTRIES, Block, key
from resolgen.case.figures import CalculationData, Row
from resolgen.case.orders import Breach, Order
from resolgen.case.retouches import Retouch
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, KeyPath
from resolgen.law import Regime, regime_for

FORMAT_VERSION = 1

_BOUNDED = Field(max_length=MAX_ENTRIES)


@dataclass(frozen=True)
class Origin:
    path: Path
    digest: str = ""
    """Changes when the case file or its folder's common file does."""
    places: dict[KeyPath, tuple[Path, int]] = field(default_factory=dict)

    def finding(self, code: Fault | Caution, key: KeyPath, message: str, remedy: str, **facts: object) -> Finding:
        """A finding at the line of `key` or, when it is not written, of the nearest key above it."""
        above = (key[:length] for length in range(len(key), -1, -1))
        file, line = next((self.places[path] for path in above if path in self.places), (self.path, 1))
        return Finding(code, message, remedy, file, line, key, facts=facts)


class Board(Block):
    presidencia: values.TitledPerson = key("Presidencia", "Quien preside, con su tratamiento (D. o D.ª).")
    consejeros: tuple[values.Text, ...] = key("Consejeros", "La lista de los consejeros presentes.", entry="consejero")
    secretaria: values.TitledPerson = key("Secretaría", "Con su tratamiento y, tras una coma, su cargo.")


class Provider(Block):
    nombre: values.Text = key("Nombre", "Denominación actual del proveedor, como ERCROS, S.A.")
    articulo: values.Article | None = key(
        "Artículo", "el, la, los o las, para quien no es «la empresa»: un consorcio, un cabildo.", None
    )
    instalacion: values.Text = key("Instalación", "Lo que sigue a «en su», como fábrica de Boo (Cantabria).")
    cups: values.Cups | None = key(
        "CUPS", "Punto de suministro, para asignarle sus curvas. Es confidencial.", None, confidential=True
    )
    tarifa: values.Tariff | None = key(
        "Tarifa", "De 6.1 a 6.4; de ella dependen las pérdidas.", None, confidential=True
    )


class Acceptance(Block):
    codigo: values.Label = key("Código", "El del aviso aceptado.", listed=False)
    por: values.Text = key("Aviso aceptado por", "Quién lo aceptó.")
    cuando: values.Moment = key("Cuándo", "Fecha y hora en que lo aceptó.", listed=False)
    motivo: values.Text | None = key("Motivo", "Por qué lo aceptó.", None)
    huella: values.Label = key("Huella", "Resume las cifras aceptadas; si cambian, la aceptación caduca.", listed=False)


class Approval(Block):
    registro: values.Label = key("Registro", "Nombre de su carpeta, dentro de _aprobadas.")
    por: values.Text = key("Aprobación anotada por", "Quién la anotó.")
    cuando: values.Moment = key("Cuándo", "Fecha y hora en que la anotó.", listed=False)
    huella: values.Label = key("Huella", "El SHA-256 del archivo SHA256SUMS del registro.", listed=False)
    firmada: values.Label | None = key("Firmada", "Lo mismo, de la carpeta con el PDF firmado.", None, listed=False)


class Correction(Block):
    identified_by = ("fecha",)

    fecha: values.Day | None = key("Fecha", "Día de la sesión que rectifica; puede faltar en un borrador.", None)
    motivo: values.Prose = key("Motivo", "En qué consistió el error. Se publica: no dé cifras confidenciales.")
    sala: Board | None = key(
        "Sala", "Solo si no es la que aprobó la resolución.", None, hint="Déjela vacía si es la misma."
    )
    retoques: Annotated[tuple[Retouch, ...], _BOUNDED] = key(
        "Retoques", "Cambios en la redacción de esta rectificación.", (), entry="retoque", typed=False
    )


class Case(Block):
    """The facts of one expediente."""

    version: values.Whole = key(
        "Versión", "Versión del formato de este archivo.", FORMAT_VERSION, typed=False, listed=False
    )
    expediente: values.Expediente | None = key("Expediente", "Su número, como LIQ/DE/103/18.", None)
    fecha: values.Day | None = key(
        "Fecha", "Día de la sesión de la Sala; puede faltar en un borrador.", None, common=True
    )
    lugar: values.Text = key("Lugar", "Lugar de la sesión; Madrid si falta.", "Madrid", common=True, column=None)
    temporada: values.SettledSeason = key(
        "Temporada", "2011/2012, 2012/2013, 2013/2014 o un año desde 2015.", common=True
    )
    regimen: values.RegimeByName | None = key("Régimen", "Normativa aplicable; la de la temporada si falta.", None)
    modelo: values.ModelName = key(
        "Modelo", "`resolucion` (si falta), `resolucion-2015` o `acuerdo-2015`.", "resolucion", common=True, column=None
    )
    sistema: values.SystemName | None = key(
        "Sistema", "Sistema eléctrico, cuyo calendario da las horas.", None, common=True
    )
    sala: Board | None = key(
        "Sala",
        "Quiénes forman la Sala; puede faltar en un borrador.",
        None,
        common=True,
        column=None,
        hint="Puede pegar en «Presidencia» la lista entera, un nombre por línea y la secretaría al final.",
    )
    proveedor: Provider = key("Proveedor", "Quién presta el servicio (`nombre`) y dónde (`instalacion`).")
    antecedentes: Annotated[tuple[Antecedent, ...], _BOUNDED] = key(
        "Antecedentes", "Cada uno con su `tipo`. Se imprimen en el orden en que se dan.", (), entry="antecedente"
    )
    liquidaciones: Annotated[tuple[Row, ...], Field(min_length=1), _BOUNDED] = key(
        "Liquidaciones",
        "Una entrada por fila de la tabla, con `provisional` y `definitiva` o `calculo`.",
        entry="liquidación",
    )
    ordenes: Annotated[tuple[Order, ...], _BOUNDED] = key(
        "Órdenes", "Cada periodo de reducción, cumplido o no.", (), entry="periodo de reducción", confidential=True
    )
    incumplimientos: Annotated[tuple[Breach, ...], _BOUNDED] = key(
        "Incumplimientos", "Sobran los que resultan de los registros de `ordenes`.", (), entry="incumplimiento"
    )
    precios: dict[values.QuarterName, values.Price | None] | None = key(
        "Precios (€/MWh)",
        "El de cada trimestre, como «2017T1: 50,10». Su sitio: {COMMON_FILE}.",
        None,
        common=True,
        entry="precio",
        column=None,
        hint="Puede pegar de Excel dos columnas: el trimestre y su precio.",
    )
    fuentes_de_precios: dict[values.QuarterName, values.Text | None] | None = key(
        "Fuentes de los precios",
        "La resolución que fijó el de cada trimestre, para citarla en el anexo.",
        None,
        common=True,
        entry="fuente",
        column=None,
    )
    rectificaciones: Annotated[tuple[Correction, ...], _BOUNDED] = key(
        "Rectificaciones",
        "Una entrada por cada rectificación de errores de la resolución aprobada.",
        (),
        entry="rectificación",
        column=None,
    )
    importe_en_letras: values.YesNo = key(
        "Importe en letras", "Con «sí», el importe va además en letras.", False, common=True, column=None
    )
    coeficiente: values.Coefficient | None = key(
        "Coeficiente", "Corrector, de 1 como mucho; el del régimen, o 1, si falta.", None, common=True
    )
    lectura: values.ReadingName = key(
        "Lectura", "Cómo se lee el artículo 6.2: `impresa` (si falta) o `por_periodo`.", "impresa"
    )
    retoques: Annotated[tuple[Retouch, ...], _BOUNDED] = key(
        "Retoques",
        "Cambios de redacción. Se aplican tras los de {COMMON_FILE}, y no pueden alterar ningún dato.",
        (),
        entry="retoque",
        typed=False,
    )
    avisos_aceptados: tuple[values.WarningCode, ...] = key(
        "Avisos aceptados",
        "Códigos de avisos que no cuentan nunca, aunque cambien las cifras.",
        (),
        entry="aviso aceptado",
        common=True,
        column=None,
    )
    revisiones: Annotated[tuple[Acceptance, ...], _BOUNDED] = key(
        "Revisiones",
        "Avisos aceptados con sus cifras. Las escribe resolgen al aceptarlos.",
        (),
        entry="revisión",
        typed=False,
    )
    textos_aceptados: Annotated[tuple[Acceptance, ...], _BOUNDED] = key(
        "Textos aceptados",
        "Redacción sin precedente que se ha aceptado para toda la carpeta. La anota resolgen en {COMMON_FILE}.",
        (),
        entry="texto aceptado",
        typed=False,
    )
    aprobaciones: Annotated[tuple[Approval, ...], _BOUNDED] = key(
        "Aprobaciones",
        "La de la resolución y la de cada rectificación. Las escribe resolgen.",
        (),
        entry="aprobación",
        typed=False,
    )

    _origin: Origin = PrivateAttr(Origin(Path()))
    _notices: tuple[Finding, ...] = PrivateAttr(())

    def remember(self, origin: Origin, notices: tuple[Finding, ...]) -> None:
        self._origin, self._notices = origin, notices

    def with_retouches(self, sources: Iterable[tuple["Case", KeyPath]], **changes: object) -> "Case":
        """A copy with other retoques, each from that key of some case and still placed at its own line."""
        places = {key: place for key, place in self._origin.places.items() if key[0] != "retoques"}
        retouches = []
        for index, (case, at) in enumerate(sources):
            holder = case.rectificaciones[int(at[1])] if at[0] == "rectificaciones" else case
            retouches.append(holder.retoques[int(at[-1])])
            places["retoques", index] = case.origin.places.get(at, (self._origin.path, 1))
        copy = self.model_copy(update={"retoques": tuple(retouches), **changes})
        copy.remember(replace(self._origin, places=places), self._notices)
        return copy

    @property
    def origin(self) -> Origin:
        return self._origin

    @property
    def notices(self) -> tuple[Finding, ...]:
        """What was found while the file was read."""
        return self._notices

    @property
    def regime(self) -> Regime:
        return self.regimen or regime_for(self.temporada)

    @property
    def coefficient(self) -> Decimal:
        return self.coeficiente or self.regime.ley.coeficiente or Decimal(1)

    @property
    def has_calculation(self) -> bool:
        return any(row.calculo for row in self.liquidaciones)

    @property
    def latest_calculation(self) -> CalculationData | None:
        return next((row.calculo for row in reversed(self._rows_in_order) if row.calculo), None)

    @property
    def earliest_calculation(self) -> CalculationData | None:
        return next((row.calculo for row in self._rows_in_order if row.calculo), None)

    @property
    def _rows_in_order(self) -> list[Row]:
        return sorted(self.liquidaciones, key=lambda row: row.desde or date.min)

    def is_common(self, key: KeyPath) -> bool:
        """Whether it is written in the folder's common file."""
        return self._origin.places.get(key, (self._origin.path,))[0] != self._origin.path

    def finding(self, code: Fault | Caution, key: KeyPath, message: str, remedy: str, **facts: object) -> Finding:
        """`facts` are those that it is about and that its phrases do not say."""
        return self._origin.finding(code, key, message, remedy, **facts)


def json_schema() -> dict[str, Any]:
    """For editors."""
    schema: dict[str, Any] = _for_editors(Case.model_json_schema())
    # Any top-level key may come from the folder's common file instead.
    del schema["required"]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **schema,
        "title": "Caso de resolgen",
        "description": "Los hechos de un expediente de liquidación del servicio de interrumpibilidad.",
    }


def _for_editors(node: Any) -> Any:
    """Drops Python's class names and defaults, which staff should not see or type."""
    if isinstance(node, list):
        return [_for_editors(item) for item in node]
    if not isinstance(node, dict):
        return node
    hidden = ("title", "description", "default") if "properties" in node else ("default",)
    return {key: _for_editors(value) for key, value in node.items() if key not in hidden}
