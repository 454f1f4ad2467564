"""Names the passages of a draft that no published resolution has, so that a lawyer reads them."""

from collections.abc import Iterator

from resolgen.case import Case
from resolgen.codes import Caution
from resolgen.findings import Finding, KeyPath
from resolgen.phrases import Phrase
from resolgen.settlement import Settlement
from resolgen.settlement.operator import explanation, other_percentage


def _passage(case: Case, code: Caution, key: KeyPath, what: str, where: str, **facts: object) -> Finding:
    """The model counts too, since each words the passage in its own way."""
    message = Phrase(f"{what}.", **facts, model=case.modelo)
    return case.finding(code, key, message, f"La redacción no tiene precedente publicado. Revise {where}.")


def of_regime(case: Case) -> Iterator[Finding]:
    regime = case.regime
    if not regime.publicado:
        key = ("regimen",) if case.regimen else ("temporada",)
        where = "los últimos párrafos del apartado 2 y los apartados 3 y 4"
        yield _passage(case, Caution.TEXT_REGIME, key, "Rige el régimen {regime}", where, regime=regime.nombre)
    if case.modelo not in regime.modelos:
        what, where = "El modelo {model:key} se usa con el régimen {regime}", "el título y los apartados 1, 2 y 7"
        yield _passage(case, Caution.TEXT_MODEL, ("modelo",), what, where, regime=regime.nombre)
    if case.coeficiente is not None and not regime.ley.total_nacional:
        what, where = "Se imprime el coeficiente {used}", "el principio del apartado 6"
        yield _passage(case, Caution.TEXT_COEFFICIENT, ("coeficiente",), what, where, used=case.coeficiente)
    if case.lectura == "por_periodo" and regime.ley.gran_consumidor:
        what = "La fórmula del artículo 6.2 se imprime por periodos"
        yield _passage(case, Caution.TEXT_PER_PERIOD, ("lectura",), what, "esa fórmula en el apartado 3")


def of_outcome(case: Case, settlement: Settlement) -> Iterator[Finding]:
    key, where = ("liquidaciones",), "el apartado 7 y la propuesta final"
    if settlement.regularizar:
        told = explanation(case, settlement)
        yield _passage(case, Caution.TEXT_REGULARISATION, key, told.template, where, **told.facts)
    elif not settlement.paid_correctly:
        yield _passage(case, Caution.TEXT_REGULARISATION, key, "Las filas tienen diferencias que se compensan", where)
    if settlement.definitiva < 0:
        what = "La liquidación definitiva es negativa ({definitive:euros} €)"
        yield _passage(case, Caution.TEXT_NEGATIVE, key, what, "la propuesta final", definitive=settlement.definitiva)
    if settlement.provisional < 0:
        what = "La liquidación provisional es negativa ({paid:euros} €)"
        yield _passage(case, Caution.TEXT_NEGATIVE, key, what, "los apartados 5 y 7", paid=settlement.provisional)


def of_periods(case: Case, settlement: Settlement) -> Iterator[Finding]:
    code, where = Caution.TEXT_PART_OF_SEASON, "los periodos que citan los apartados 1, 5 y 6 y la propuesta final"
    for index, row in enumerate(settlement.liquidaciones):
        if row.stretch.is_partial:
            what, span = "La fila liquida solo del {start} al {end}", row.stretch.span
            yield _passage(case, code, ("liquidaciones", index), what, where, start=span.start, end=span.end)
    if not (extension := case.temporada.extension):
        return
    key, where = ("liquidaciones",), f"el título y {where}"
    if all(row.stretch.is_extension for row in settlement.liquidaciones):
        yield _passage(case, code, key, "Se liquida solo la prórroga {extension}", where, extension=extension.name)
    if not settlement.includes_extension:
        what, season = "La temporada {season} se liquida sin su prórroga {extension}", case.temporada.name
        yield _passage(case, Caution.TEXT_NO_EXTENSION, key, what, where, season=season, extension=extension.name)


def of_breaches(case: Case, settlement: Settlement) -> Iterator[Finding]:
    for each in settlement.breaches:
        key, times = each.key, {"start": each.breach.inicio, "end": each.breach.fin}
        where = "el final del apartado 5"
        if each.percentage is None:
            what = "Un segundo incumplimiento resuelve el contrato"
            yield _passage(
                case, Caution.TEXT_SECOND_BREACH, key, what, f"{where}, el apartado 6 y la propuesta final", **times
            )
        if each.in_extension:
            what, extension = "El incumplimiento cae en la prórroga {extension}", str(case.temporada.extension)
            yield _passage(case, Caution.TEXT_BREACH_IN_EXTENSION, key, what, where, **times, extension=extension)
        if each.breach.crosses_midnight:
            what = "La orden incumplida pasa de medianoche"
            yield _passage(case, Caution.TEXT_MIDNIGHT, (*key, "fin"), what, where, **times)
    for breach in (*settlement.breaches, None):
        if (theirs := other_percentage(settlement, breach)) is not None:
            what, ours = (
                "El operador penalizó el {theirs} %, y el cálculo da el {ours} %",
                breach.percentage if breach else 0,
            )
            key = breach.key if breach else ("liquidaciones",)
            yield _passage(
                case, Caution.TEXT_OTHER_PENALTY, key, what, "el final del apartado 5", theirs=theirs, ours=ours
            )


def of_weighting(case: Case, settlement: Settlement) -> Iterator[Finding]:
    terms = settlement.weighting
    if len(terms) > 2 or (terms and not case.regime.ley.gran_consumidor):
        yield _passage(
            case,
            Caution.TEXT_WEIGHTING,
            ("antecedentes", terms[-1].ruled_by, "pondera_pmax"),
            "La Pmáx se pondera en {count} tramos con el régimen {regime}",
            "el párrafo de la ponderación en el apartado 3",
            count=len(terms),
            regime=case.regime.nombre,
            terms=[(term.span, case.antecedentes[term.ruled_by]) for term in terms],
        )
