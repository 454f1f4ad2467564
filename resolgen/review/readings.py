"""Warns of each point where the law is unclear and the project's reading bore on the result."""

from collections.abc import Iterator
from typing import Any

from resolgen.case import Case
from resolgen.codes import Caution
from resolgen.findings import Finding
from resolgen.settlement import Settlement
from resolgen.spanish.dates import format_date, format_month
from resolgen.spanish.numbers import format_euros, format_number
from resolgen.spanish.text import counted

_CONFIRM = "Confirme el criterio con la asesoría jurídica."


def doubtful_readings(case: Case, settlement: Settlement) -> Iterator[Finding]:
    for doubt in settlement.doubts:
        yield case.finding(doubt.code, doubt.key, *_explain(doubt.code, doubt.figures))


def _explain(code: Caution, figures: dict[str, Any]) -> tuple[str, str]:
    match code:
        case Caution.READING_BRACKET:
            other = figures["alternativa"]
            return (
                f"El artículo 6.2 admite dos lecturas: con «{figures['usada']}», que es la usada, resultan "
                f"{format_euros(figures['importe'])} €; con «{figures['otra']}», "
                + ("el importe no se puede calcular." if other is None else f"{format_euros(other)} €."),
                "Confirme cuál procede y, si es la otra, indíquela en «lectura».",
            )
        case Caution.READING_LIMIT:
            return (
                f"Con el artículo 6.2 y un DI que no pasa de 100 se aplica el límite de {figures['limite']} "
                f"€/MWh: la RSI queda en {format_euros(figures['con_limite'])} €, y sin él sería de "
                f"{format_euros(figures['sin_limite'])} €.",
                _CONFIRM,
            )
        case Caution.READING_PT:
            measured, forecast, taken = (format_number(figures[name]) for name in ("medida", "prevista", "tomada"))
            return (
                f"El artículo 8 acota Pt con dos reglas que no casan entre sí. Con {measured} kW medidos y "
                f"{forecast} kW previstos, se toman {taken} kW.",
                _CONFIRM,
            )
        case Caution.READING_ANNUAL_HOURS:
            return (
                f"El tramo toca {counted(figures['meses'], 'mes', 'meses')}: su energía se eleva a un año, "
                f"como en el artículo 15.2.1, y H resulta {format_number(figures['h'])}.",
                _CONFIRM,
            )
        case Caution.READING_SHORT_FORMULA:
            return (
                f"Se aplica la fórmula {figures['formula']} porque el caso lo dice, sin comprobar requisitos.",
                "Compruébelos sobre el año móvil.",
            )
        case Caution.READING_PENALISED_ROWS:
            return (
                f"El incumplimiento penaliza todas las filas del contrato de {figures['contrato']}, y solo esas.",
                _CONFIRM,
            )
        case Caution.READING_UNKNOWN_COEFFICIENT:
            return (
                f"El límite de {format_number(figures['limite'])} € para 2012 alcanza a esta temporada, pero "
                "no consta su coeficiente corrector: se calcula con 1.",
                "Indique el que proceda en «coeficiente», aunque sea 1.",
            )
        case Caution.READING_SECOND_BREACH:
            return (
                "El segundo incumplimiento resuelve el contrato, y la norma no da fórmula para lo que entonces se "
                "debe: se toma «definitiva» sin comprobarla.",
                _CONFIRM,
            )
        case Caution.READING_TWO_CALENDARS:
            return (
                f"El calendario de periodos cambia el {format_date(figures['cambio'])}, y la norma no dice cómo "
                "liquidar ese año: se suman las horas de cada periodo según uno y otro.",
                _CONFIRM,
            )
        case Caution.READING_STANDARD_LOSSES:
            return (
                f"La energía en barras sale de la tabla de pérdidas estándar, y desde {format_month(figures['desde'])} "
                "la norma usa pérdidas horarias: es una estimación.",
                "Importe las curvas junto con los archivos de pérdidas de Red Eléctrica, o confirme el criterio.",
            )
    raise ValueError(f"{code} is not a doubtful reading")
