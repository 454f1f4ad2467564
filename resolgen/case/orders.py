"""The operator's orders to reduce power, and their breaches."""

from datetime import timedelta
from typing import Any

from pydantic import model_validator

from resolgen.case import values
from resolgen.case.block import Block, key
from resolgen.spanish.dates import is_clock_time, read_moment
from resolgen.spanish.text import MisreadError, fold_key


class CurveFigures(Block):
    inicio: values.Moment = key("Inicio", "Para el que se obtuvieron estas cifras.", listed=False)
    fin: values.Moment = key("Fin", "Para el que se obtuvieron estas cifras.", listed=False)
    pt_kw: values.Kilowatts | None = key("Pt (kW)", "Potencia media hasta la orden, en su periodo tarifario.", None)
    pt_final_kw: values.Kilowatts | None = key("Pt al final (kW)", "La del periodo en que termina, si es otro.", None)
    maxima_kw: values.Kilowatts | None = key("Máxima (kW)", "La mayor potencia media de una lectura de la orden.", None)


class Reduction(Block):
    identified_by = ("inicio",)

    inicio: values.Moment = key("Inicio", "Fecha y hora en que empieza la orden, como 30/11/2017 19:00.")
    fin: values.End = key("Fin", "Fecha y hora en que termina; basta la hora si es el mismo día.")

    @model_validator(mode="before")
    @classmethod
    def _end_may_be_a_bare_time(cls, data: Any) -> Any:
        if not isinstance(data, dict) or not is_clock_time(str(data.get("fin"))):
            return data
        try:
            return {**data, "fin": f"{read_moment(str(data.get('inicio'))).date()} {data['fin']}"}
        except MisreadError:
            return data

    @property
    def recorded(self) -> int:
        """How many periods of five minutes it says it has."""
        return 0

    @property
    def crosses_midnight(self) -> bool:
        return (self.fin - timedelta(minutes=1)).date() > self.inicio.date()


def _curve() -> Any:
    return key("Según la curva", "Lo escribe resolgen al importar curvas.", None, typed=False)


class Order(Reduction):
    """One period of an order."""

    tipo: values.OrderType = key("Tipo", "Tipo de reducción, de 1 a 5.")
    orden: values.Label | None = key("Orden", "Los periodos de una misma orden llevan el mismo nombre.", None)
    residual_kw: values.Kilowatts | None = key(
        "Residual (kW)", "La potencia pedida; la Pmáx del contrato si falta.", None
    )
    registros_kw: values.Records | None = key(
        "Registros (kW)", "Los de cada cinco minutos, separados por punto y coma; un guion si falta uno.", None
    )
    cumplida: values.Verdict | None = key("Cumplida", "Solo si los registros no permiten saberlo.", None)
    pt_kw: values.Kilowatts | None = key("Pt (kW)", "Si se incumplió; la de las curvas si falta.", None)
    prevista_kw: values.Kilowatts | None = key("Prevista (kW)", "Potencia media prevista, que acota Pt.", None)
    curva: CurveFigures | None = _curve()

    @property
    def recorded(self) -> int:
        return len(self.registros_kw or ())

    @property
    def group(self) -> str | None:
        """The same for all the periods of one order."""
        return fold_key(self.orden) if self.orden else None


class Breach(Reduction):
    porcentaje: values.Percentage | None = key(
        "Penalización (%)", "Sobra si se dan las potencias y N.", None, column="Porcentaje"
    )
    pd_kw: values.Kilowatts | None = key(
        "Pd (kW)", "Máxima potencia demandada durante la orden.", None, confidential=True
    )
    pmax_kw: values.Kilowatts | None = key(
        "Pmáx (kW)", "Potencia residual del tipo incumplido.", None, confidential=True
    )
    pt_kw: values.Kilowatts | None = key(
        "Pt (kW)", "Potencia media desde el inicio de la temporada.", None, confidential=True
    )
    prevista_kw: values.Kilowatts | None = key(
        "Prevista (kW)", "Potencia media prevista, que acota Pt.", None, confidential=True
    )
    n: values.Whole | None = key("N", "Periodos de cinco minutos incumplidos.", None, confidential=True)
    nt: values.Whole | None = key(
        "Nt", "Periodos de cinco minutos de la orden; se cuentan si falta.", None, confidential=True
    )
    curva: CurveFigures | None = _curve()

    @property
    def recorded(self) -> int:
        return self.nt or 0


def noted(entry: Order | Breach) -> CurveFigures | None:
    """Figures that were noted for other times say nothing of it."""
    curve = entry.curva
    return curve if curve and (curve.inicio, curve.fin) == (entry.inicio, entry.fin) else None
