"""Checks one figure of a calculation against another that should agree with it."""

from collections.abc import Iterator
from fractions import Fraction

from resolgen.case import Case
from resolgen.codes import Caution
from resolgen.findings import Finding
from resolgen.phrases import Phrase
from resolgen.settlement import Settlement
from resolgen.settlement.operator import contrasts
from resolgen.settlement.results import cents
from resolgen.spanish.numbers import round_half_up

_PAYMENT_MARGIN = Fraction(1, 4)
_STEPS = {
    "fe": ("FE", " €"),
    "pm1_kw": ("Pm1", " kW"),
    "h": ("H", ""),
    "di": ("DI", " %"),
    "rsi": ("RSI", " €"),
    "penalizacion_pct": ("la penalización", " %"),
}


def own_prices(case: Case) -> Iterator[Finding]:
    for row_index, row in enumerate(case.liquidaciones):
        for index, quarter in enumerate(row.calculo.trimestres if row.calculo else ()):
            listed = (case.precios or {}).get(quarter.trimestre)
            if quarter.precio and listed and quarter.precio != listed:
                yield case.finding(
                    Caution.OTHER_PRICE,
                    ("liquidaciones", row_index, "calculo", "trimestres", index, "precio"),
                    Phrase(
                        "Se usan {price} €/MWh en {quarter}, y la lista de `precios` da {listed}.",
                        price=quarter.precio,
                        quarter=quarter.trimestre,
                        listed=listed,
                    ),
                    "Bórrelo para usar el de la lista.",
                )


def contracted_pmax(case: Case, settlement: Settlement) -> Iterator[Finding]:
    for each in settlement.breaches:
        rows = [row for row in settlement.liquidaciones if row.stretch.is_extension == each.in_extension]
        sets = [powers for row in rows if row.inputs for powers in row.inputs.pmax_kw]
        contracted = sorted({kw for powers in sets for kw in powers.by_type.values()})
        if each.breach.pmax_kw is not None and contracted and each.breach.pmax_kw not in contracted:
            message = Phrase(
                "Dice {stated} kW, y las del contrato son {contracted} kW.",
                stated=each.breach.pmax_kw,
                contracted=contracted,
            )
            key = (*each.key, "pmax_kw")
            yield case.finding(Caution.FOREIGN_PMAX, key, message, "Indique la del tipo de reducción incumplido.")


def payments(case: Case, settlement: Settlement) -> Iterator[Finding]:
    """The operator may have paid with or without the penalty, so either amount is a likely one."""
    if any(each.percentage is None for each in settlement.breaches):
        return
    for index, row in enumerate(settlement.liquidaciones):
        if not row.calculo:
            continue
        low, high = Fraction(row.definitiva), Fraction(row.definitiva) + Fraction(row.calculo.penalizacion)
        if not low - abs(low) * _PAYMENT_MARGIN <= Fraction(row.provisional) <= high * (1 + _PAYMENT_MARGIN):
            gross = Phrase(", y {amount} € antes de la penalización", amount=cents(high)) if high != low else ""
            message = Phrase(
                "Se pagaron {paid:euros} €, y el cálculo da {net:euros} €{gross}.",
                paid=row.provisional,
                net=low,
                gross=gross,
            )
            key = ("liquidaciones", index, "provisional")
            yield case.finding(Caution.UNLIKELY_PAYMENT, key, message, "Revise el importe y los datos del cálculo.")


def unpaid_months(case: Case, settlement: Settlement) -> Iterator[Finding]:
    """None is expected once a second breach has ended the contract."""
    for index, row in enumerate(settlement.liquidaciones):
        ends = [
            each.breach.inicio.date()
            for each in settlement.breaches
            if each.percentage is None and each.in_extension == row.stretch.is_extension
        ]
        due = [each.start.replace(day=1) for each in row.stretch.span.by_month if not ends or each.end < ends[0]]
        paid = {each.mes for each in row.stated.pagos}
        if paid and (missing := [month for month in due if month not in paid]):
            message = Phrase("No consta ningún pago de {months:and month}.", months=missing)
            yield case.finding(
                Caution.UNPAID_MONTH, ("liquidaciones", index, "pagos"), message, "Añádalo, aunque sea de 0 €."
            )


def operator_figures(case: Case, settlement: Settlement) -> Iterator[Finding]:
    for index, row in enumerate(settlement.liquidaciones):
        if first := next((each for each in contrasts(row) if not each.agrees), None):
            name, unit = _STEPS[first.key]
            yield case.finding(
                Caution.OPERATOR,
                ("liquidaciones", index, "calculo", "operador", first.key),
                Phrase(
                    f"El primer paso que difiere es {name}: el operador da {{theirs}}{unit}, "
                    f"y el cálculo, {{ours:number}}{unit}.",
                    theirs=first.theirs,
                    ours=round_half_up(first.ours, 3) if isinstance(first.ours, Fraction) else first.ours,
                ),
                "Revise los datos de ese paso; el anexo pone las dos series de cifras lado a lado.",
                step=first.key,
                operator=row.inputs and row.inputs.operador,
            )
