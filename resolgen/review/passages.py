"""Names the passages of a draft that no published resolution has, so that a lawyer reads them."""

from collections.abc import Iterator

from resolgen.case import Case
from resolgen.codes import Caution
from resolgen.findings import Finding, KeyPath
from resolgen.settlement import Settlement
from resolgen.settlement.spans import describe
from resolgen.spanish.numbers import format_euros, format_number


def _passage(case: Case, code: Caution, key: KeyPath, fact: str, where: str) -> Finding:
    return case.finding(code, key, f"{fact}: la redacción no tiene precedente publicado.", f"Revise {where}.")


def of_regime(case: Case) -> Iterator[Finding]:
    regime = case.regime
    if not regime.publicado:
        key = ("regimen",) if case.regimen else ("temporada",)
        fact, where = (f"Rige el régimen {regime.nombre}", "los últimos párrafos del apartado 2 y los apartados 3 y 4")
        yield _passage(case, Caution.TEXT_REGIME, key, fact, where)
    if case.modelo not in regime.modelos:
        fact = f"El modelo «{case.modelo}» se usa con el régimen {regime.nombre}"
        yield _passage(case, Caution.TEXT_MODEL, ("modelo",), fact, "el título y los apartados 1, 2 y 7")
    if case.coeficiente is not None and not regime.ley.total_nacional:
        fact = f"Se imprime el coeficiente {format_number(case.coeficiente)}"
        yield _passage(case, Caution.TEXT_COEFFICIENT, ("coeficiente",), fact, "el principio del apartado 6")
    if case.lectura == "por_periodo" and regime.ley.gran_consumidor:
        fact = "La fórmula del artículo 6.2 se imprime por periodos"
        yield _passage(case, Caution.TEXT_PER_PERIOD, ("lectura",), fact, "esa fórmula en el apartado 3")


def of_outcome(case: Case, settlement: Settlement) -> Iterator[Finding]:
    key, where = ("liquidaciones",), "el apartado 7 y la propuesta final"
    if not settlement.paid_correctly:
        amount = settlement.regularizar
        party = "a favor del proveedor" if amount > 0 else "a cargo del proveedor"
        fact = f"Hay {format_euros(amount.copy_abs())} € a regularizar {party}"
        fact = fact if amount else "Las filas tienen diferencias que se compensan"
        yield _passage(case, Caution.TEXT_REGULARISATION, key, fact, where)
    if settlement.definitiva < 0:
        fact = f"La liquidación definitiva es negativa ({format_euros(settlement.definitiva)} €)"
        yield _passage(case, Caution.TEXT_NEGATIVE, key, fact, "la propuesta final")
    if settlement.provisional < 0:
        fact = f"La liquidación provisional es negativa ({format_euros(settlement.provisional)} €)"
        yield _passage(case, Caution.TEXT_NEGATIVE, key, fact, "los apartados 5 y 7")


def of_periods(case: Case, settlement: Settlement) -> Iterator[Finding]:
    where = "los periodos que citan los apartados 1, 5 y 6 y la propuesta final"
    for index, row in enumerate(settlement.liquidaciones):
        if row.stretch.is_partial:
            fact = f"La fila liquida solo {describe(row.stretch.span)}"
            yield _passage(case, Caution.TEXT_PART_OF_SEASON, ("liquidaciones", index), fact, where)
    extension = case.temporada.extension
    if all(row.stretch.is_extension for row in settlement.liquidaciones):
        fact = f"Se liquida solo la prórroga {extension}"
        yield _passage(case, Caution.TEXT_PART_OF_SEASON, ("liquidaciones",), fact, f"el título y {where}")
    if extension and not settlement.includes_extension:
        fact = f"La temporada {case.temporada} se liquida sin su prórroga {extension}"
        yield _passage(case, Caution.TEXT_NO_EXTENSION, ("liquidaciones",), fact, f"el título y {where}")


def of_breaches(case: Case, settlement: Settlement) -> Iterator[Finding]:
    for each in settlement.breaches:
        key = ("incumplimientos", each.index)
        if each.percentage is None:
            fact = "Un segundo incumplimiento resuelve el contrato"
            yield _passage(case, Caution.TEXT_SECOND_BREACH, key, fact, "el final del apartado 5 y el apartado 6")
        if each.in_extension:
            fact = f"El incumplimiento cae en la prórroga {case.temporada.extension}"
            yield _passage(case, Caution.TEXT_BREACH_IN_EXTENSION, key, fact, "el final del apartado 5")
        if each.breach.crosses_midnight:
            fact = "La orden incumplida pasa de medianoche"
            yield _passage(case, Caution.TEXT_MIDNIGHT, (*key, "fin"), fact, "el final del apartado 5")


def of_weighting(case: Case, settlement: Settlement) -> Iterator[Finding]:
    terms = settlement.weighting
    if len(terms) > 2 or (terms and not case.regime.ley.gran_consumidor):
        fact = f"La Pmáx se pondera en {len(terms)} tramos con el régimen {case.regime.nombre}"
        key = ("antecedentes", terms[-1].ruled_by, "pondera_pmax")
        yield _passage(case, Caution.TEXT_WEIGHTING, key, fact, "el párrafo de la ponderación en el apartado 3")
