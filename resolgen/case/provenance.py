"""What a calculation may carry besides its inputs: where its energies came from, and the operator's own figures."""

import hashlib
import re
from collections.abc import Sequence

from resolgen.case import values
from resolgen.case.block import Block, key

_MANY = re.compile(r"([0-9]{1,9}) archivos, de ")


class OperatorFigures(Block):
    """In the order of the calculation."""

    fe: values.Euros | None = key("FE (€)", "Facturación equivalente según el operador.", None)
    pm1_kw: values.Kilowatts | None = key("Pm1 (kW)", "Potencia media del periodo 1 según el operador.", None)
    h: values.YearlyHours | None = key("H", "Horas de utilización según el operador.", None)
    di: values.Discount | None = key("DI (%)", "Descuento según el operador.", None)
    rsi: values.Euros | None = key("RSI (€)", "Retribución según el operador, sin coeficiente ni penalización.", None)
    penalizacion_pct: values.Discount | None = key("Penalización (%)", "La que aplicó el operador; 0 si ninguna.", None)


class SourceFile(Block):
    identified_by = ("sha256",)

    nombre: values.Text = key("Archivo", "Nombre del archivo de medidas o de pérdidas.")
    sha256: values.Label = key("Huella", "La SHA-256 de su contenido.", listed=False)

    @classmethod
    def for_all(cls, files: Sequence["SourceFile"]) -> "SourceFile":
        """Several are named by the first and the last, and have the digest of their digests, sorted, one a line."""
        if len(files) == 1:
            return files[0]
        name = f"{sum(each.cuantos for each in files)} archivos, de {files[0].names[0]} a {files[-1].names[-1]}"
        lines = sorted(f"{each.sha256}\n" for each in files)
        return cls.model_construct(nombre=name, sha256=hashlib.sha256("".join(lines).encode()).hexdigest())

    @property
    def cuantos(self) -> int:
        many = _MANY.match(self.nombre)
        return int(many[1]) if many else 1

    @property
    def names(self) -> list[str]:
        """Its own or, for many, the first and the last."""
        many = _MANY.match(self.nombre)
        return self.nombre[many.end() :].split(" a ") if many else [self.nombre]


class Provenance(Block):
    archivos: tuple[SourceFile, ...] = key(
        "Archivos", "Los archivos de los que se sumaron las energías.", entry="archivo"
    )
    barras: values.BusbarMethod = key("Energía en barras", "Cómo se obtuvo: curva, perdidas_horarias o tabla.")
    energias: values.Label = key("Huella de las energías", "Permite saber si se han cambiado después.", listed=False)
    # The first release wrote none of these.
    desde: values.Day | None = key("Desde", "Primer día que se sumó.", None)
    hasta: values.Day | None = key("Hasta", "Último día que se sumó.", None)
    cups: values.Cups | None = key("CUPS", "Punto de suministro cuyas curvas se sumaron.", None)
    sistema: values.SystemName | None = key("Sistema", "Aquel cuyo calendario repartió las horas.", None)
    tarifa: values.Tariff | None = key("Tarifa", "Aquella cuyas pérdidas dieron la energía en barras.", None)
    cifras: values.Label | None = key(
        "Huella de cada cifra", "Permite saber cuáles se han cambiado después.", None, listed=False
    )

    @property
    def total_archivos(self) -> int:
        return sum(each.cuantos for each in self.archivos)

    @property
    def curvas(self) -> SourceFile | None:
        return self._joined(of_losses=False)

    @property
    def perdidas(self) -> SourceFile | None:
        return self._joined(of_losses=True)

    def _joined(self, *, of_losses: bool) -> SourceFile | None:
        """The first release gave each file an entry: the curves, and then the losses, which their names tell."""
        files = self.archivos
        count = len(files)
        if self.barras == "perdidas_horarias":
            count = next((at for at, each in enumerate(files) if at and "perd" in each.nombre.lower()), count - 1)
        own = files[count:] if of_losses else files[:count]
        return SourceFile.for_all(own) if own else None


def losses_serve(published_for: str, tariff: str) -> bool:
    """Whether one tariff's losses are another's too. A plain 6.1 may be either; 6.1A is not 6.1B."""
    return published_for[:3] == tariff[:3] and {published_for[3:], tariff[3:]} not in ({"A", "B"}, {"B", "TD"})
