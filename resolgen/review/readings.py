"""Warns of each point where the law is unclear and the project's reading bore on the result."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from resolgen.case import Case
from resolgen.codes import Caution
from resolgen.findings import Finding
from resolgen.phrases import Phrase
from resolgen.settlement import Settlement
from resolgen.settlement.results import SettledBreach, cents, difference, total
from resolgen.settlement.trace import Doubt

_CONFIRM = "Confirme el criterio con la asesoría jurídica."
_TWO_BRACKETS = "El artículo 6.2 admite dos lecturas: con {usada:key}, que es la usada, resultan {importe:euros} €; "
_WORDING = {
    Caution.READING_BRACKET: (
        _TWO_BRACKETS + "con {otra:key}, {alternativa:euros} €.",
        "Confirme cuál procede y, si es la otra, indíquela en `lectura`.",
    ),
    Caution.READING_LIMIT: (
        "Con el artículo 6.2 y un DI que no pasa de 100 se aplica el límite de {limite} €/MWh: la RSI queda en "
        "{con_limite:euros} €, y sin él sería de {sin_limite:euros} €.",
        _CONFIRM,
    ),
    Caution.READING_HALF_POWER: (
        "Pd es un registro de un periodo en que se pidió P50%, y se penaliza el {porcentaje} %; con el mayor exceso "
        "sobre la potencia pedida, {other}.",
        _CONFIRM,
    ),
    Caution.READING_TWO_PERIODS: (
        "La orden cruza periodos tarifarios. Con la Pt de aquel en que empieza se penaliza el {porcentaje} %; con la "
        "potencia media del último, {other}.",
        _CONFIRM,
    ),
    Caution.READING_GAPS: (
        "Los intervalos entre los periodos de la orden no cuentan en Nt, y se penaliza el {porcentaje} %; si contaran, "
        "{other}.",
        _CONFIRM,
    ),
    Caution.READING_ANNUAL_HOURS: (
        "El tramo toca {meses:#mes/meses}: su energía se eleva a un año, como en el artículo 15.2.1, y H resulta "
        "{h:number}.",
        _CONFIRM,
    ),
    Caution.READING_SHORT_FORMULA: (
        "Se aplica la fórmula {formula} porque el caso lo dice, sin comprobar requisitos.",
        "Compruébelos sobre el año móvil.",
    ),
    Caution.READING_PENALISED_ROWS: (
        "El incumplimiento penaliza todas las filas del contrato de {contrato}, y solo esas.",
        _CONFIRM,
    ),
    Caution.READING_UNKNOWN_COEFFICIENT: (
        "El límite de {limite} € para 2012 alcanza a esta temporada, pero no consta su coeficiente corrector: se "
        "calcula con 1.",
        "Indique el que proceda en `coeficiente`, aunque sea 1.",
    ),
    Caution.READING_SECOND_BREACH: (
        "El segundo incumplimiento resuelve el contrato, y la norma no da fórmula para lo que entonces se debe: se "
        "toma `definitiva` sin comprobarla.",
        _CONFIRM,
    ),
    Caution.READING_TWO_CALENDARS: (
        "El calendario de periodos cambia el {cambio:long}, y la norma no dice cómo liquidar ese año: se suman las "
        "horas de cada periodo según uno y otro.",
        _CONFIRM,
    ),
    Caution.READING_STANDARD_LOSSES: (
        "La energía en barras sale de la tabla de pérdidas estándar, y desde {desde:month} la norma usa pérdidas "
        "horarias: es una estimación.",
        "Importe las curvas junto con los archivos de pérdidas de Red Eléctrica, o confirme el criterio.",
    ),
}


def doubtful_readings(case: Case, settlement: Settlement) -> Iterator[Finding]:
    for doubt in settlement.doubts:
        facts = dict(doubt.figures)
        if breach := _breach_of(doubt, settlement):
            facts["start"] = breach.breach.inicio
        if doubt.code is Caution.READING_PT:
            problem, remedy = _about_pt(facts), _CONFIRM
            if facts["con_minimo"] is not None and (amounts := _amounts_with_floor(doubt, settlement)):
                problem += (
                    " La penalización pasaría de {penalty:euros} € a {other_penalty:euros} €, y la liquidación "
                    "definitiva, de {definitive:euros} € a {other_definitive:euros} €."
                )
                facts |= amounts
        else:
            problem, remedy = _WORDING[doubt.code]
        if breach and "alternativa" in facts:
            other = facts["alternativa"]
            facts["other"] = Phrase("no se podría calcular" if other is None else "sería el {other} %", other=other)
        if doubt.code is Caution.READING_BRACKET and facts["alternativa"] is None:
            problem = _TWO_BRACKETS + "con {otra:key}, el importe no se puede calcular."
        yield case.finding(doubt.code, doubt.key, Phrase(problem, **facts), Phrase(remedy))


def _breach_of(doubt: Doubt, settlement: Settlement) -> SettledBreach | None:
    return next((each for each in settlement.breaches if each.key == doubt.key[:2]), None)


def _about_pt(facts: dict[str, Any]) -> str:
    sentences = []
    if facts["tomada"] != facts["medida"]:
        sentences.append(
            "El artículo 8 acota Pt con dos reglas que no casan entre sí. Con {medida} kW medidos y {prevista} kW "
            "previstos, se toman {tomada} kW."
        )
    if facts["con_minimo"] is not None:
        sentences.append(
            "Con una Pt de {tomada} kW se penaliza el {porcentaje} %; si el mínimo de {minimo} kW del artículo 8 "
            "rigiera siempre, sería el {con_minimo} %."
        )
    return " ".join(sentences)


def _amounts_with_floor(doubt: Doubt, settlement: Settlement) -> dict[str, Any]:
    """Nothing if no penalised row is computed."""
    breach = _breach_of(doubt, settlement)
    rows = [row for row in settlement.liquidaciones if breach and row.stretch.is_extension == breach.in_extension]
    penalties = [(row.definitiva, row.calculo.penalizacion) for row in rows if row.calculo]
    if not penalties:
        return {}
    penalty = total(each for _, each in penalties)
    other = total(cents(Fraction(total(each)) * Fraction(doubt.figures["con_minimo"]) / 100) for each in penalties)
    return {
        "penalty": penalty,
        "other_penalty": other,
        "definitive": settlement.definitiva,
        "other_definitive": difference(total((settlement.definitiva, penalty)), other),
    }
