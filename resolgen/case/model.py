"""The case file's format, version 1. Attribute names are its keys."""

from decimal import Decimal
from pathlib import Path
from typing import Annotated

from pydantic import Field, PrivateAttr

from resolgen.case import values
from resolgen.case.antecedents import Antecedent
from resolgen.case.block import Block, key
from resolgen.case.figures import Breach, Row
from resolgen.case.origin import Origin
from resolgen.case.retouches import Retouch
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, KeyPath
from resolgen.law import Regime, regime_for

FORMAT_VERSION = 1
MAX_ENTRIES = 200

_BOUNDED = Field(max_length=MAX_ENTRIES)


class Board(Block):
    presidencia: values.TitledPerson = key("Presidencia", "Quien preside, con su tratamiento (D. o D.ª).")
    consejeros: tuple[values.Text, ...] = key("Consejeros", "La lista de los consejeros presentes.")
    secretaria: values.TitledPerson = key("Secretaría", "Con su tratamiento y, tras una coma, su cargo.")


class Provider(Block):
    nombre: values.Text = key("Nombre", "Denominación actual del proveedor, como ERCROS, S.A.")
    articulo: values.Article | None = key(
        "Artículo", "el, la, los o las, para quien no es «la empresa»: un consorcio, un cabildo.", None
    )
    instalacion: values.Text = key("Instalación", "Lo que sigue a «en su», como fábrica de Boo (Cantabria).")
    cups: values.Cups | None = key("CUPS", "Punto de suministro, para asignarle sus curvas. Es confidencial.", None)
    tarifa: values.Tariff | None = key("Tarifa", "De 6.1 a 6.4; de ella dependen las pérdidas.", None)


class Acceptance(Block):
    codigo: values.Label = key("Código", "El del aviso aceptado.")
    por: values.Text = key("Por", "Quién lo aceptó.")
    cuando: values.Moment = key("Cuándo", "Fecha y hora en que lo aceptó.")
    huella: values.Label = key("Huella", "Resume las cifras aceptadas; si cambian, la aceptación caduca.")


class Case(Block):
    """The facts of one expediente."""

    version: values.Whole = key("Versión", "Versión del formato de este archivo.", FORMAT_VERSION)
    expediente: values.Expediente | None = key("Expediente", "Su número, como LIQ/DE/103/18.", None)
    fecha: values.Day | None = key("Fecha", "Día de la sesión de la Sala; puede faltar en un borrador.", None)
    lugar: values.Text = key("Lugar", "Lugar de la sesión; Madrid si falta.", "Madrid")
    temporada: values.SettledSeason = key("Temporada", "2011/2012, 2012/2013, 2013/2014 o un año desde 2015.")
    regimen: values.RegimeByName | None = key("Régimen", "Normativa aplicable; la de la temporada si falta.", None)
    modelo: values.ModelName = key("Modelo", "Forma del documento; «resolucion» si falta.", "resolucion")
    sistema: values.SystemName | None = key("Sistema", "Sistema eléctrico, cuyo calendario da las horas.", None)
    sala: Board | None = key("Sala", "Quiénes forman la Sala; puede faltar en un borrador.", None)
    proveedor: Provider = key("Proveedor", "Quién presta el servicio («nombre») y dónde («instalacion»).")
    antecedentes: Annotated[tuple[Antecedent, ...], _BOUNDED] = key(
        "Antecedentes", "Se imprimen en el orden en que se dan.", ()
    )
    liquidaciones: Annotated[tuple[Row, ...], Field(min_length=1), _BOUNDED] = key(
        "Liquidaciones", "Una entrada por fila de la tabla, con «provisional» y «definitiva» o «calculo»."
    )
    incumplimientos: Annotated[tuple[Breach, ...], _BOUNDED] = key(
        "Incumplimientos", "Órdenes de reducción incumplidas.", ()
    )
    precios: dict[values.QuarterName, values.Price | None] | None = key(
        "Precios (€/MWh)", "El de cada trimestre, como «2017T1: 50,10». Su sitio es _comun.yaml.", None
    )
    importe_en_letras: values.YesNo = key("Importe en letras", "Con «sí», el importe va además en letras.", False)
    coeficiente: values.Coefficient | None = key("Coeficiente", "Corrector; el del régimen, o 1, si falta.", None)
    lectura: values.ReadingName = key("Lectura", "Cómo se lee el artículo 6.2; «impresa» si falta.", "impresa")
    retoques: Annotated[tuple[Retouch, ...], _BOUNDED] = key(
        "Retoques", "Cambios de redacción. Se aplican tras los de _comun.yaml, y no pueden alterar ningún dato.", ()
    )
    avisos_aceptados: tuple[values.WarningCode, ...] = key(
        "Avisos aceptados", "Códigos de avisos que no cuentan nunca, aunque cambien las cifras.", ()
    )
    revisiones: Annotated[tuple[Acceptance, ...], _BOUNDED] = key(
        "Revisiones", "Avisos aceptados con sus cifras. Las escriben «resolgen accept» y la página web.", ()
    )

    _origin: Origin = PrivateAttr(Origin(Path()))
    _notices: tuple[Finding, ...] = PrivateAttr(())

    def remember(self, origin: Origin, notices: tuple[Finding, ...]) -> None:
        self._origin, self._notices = origin, notices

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

    def is_common(self, key: KeyPath) -> bool:
        """Whether it is written in the folder's common file."""
        return self._origin.places.get(key, (self._origin.path,))[0] != self._origin.path

    def finding(self, code: Fault | Caution, key: KeyPath, message: str, remedy: str, **facts: object) -> Finding:
        """`facts` are those that it is about and that its phrases do not say."""
        return self._origin.finding(code, key, message, remedy, **facts)
