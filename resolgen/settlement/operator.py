"""The operator's own figures, set beside ours, and why what it paid is not the definitive amount."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from resolgen.case import Case
from resolgen.case.provenance import OperatorFigures
from resolgen.phrases import Phrase
from resolgen.settlement import article_6_1
from resolgen.settlement.calculation import limit_on, net
from resolgen.settlement.results import SettledBreach, SettledRow, Settlement, difference, total
from resolgen.settlement.trace import Trace
from resolgen.spanish.numbers import Exact, decimals_of, round_half_up

_REASONS = {
    "pagos": "porque los pagos del operador no suman lo que resulta de sus cifras",
    "rsi": "porque la RSI del operador no es la que dan su FE y su DI",
    "fe": "porque el operador usó otra facturación equivalente (FE)",
    "di": "porque el operador usó otro descuento (DI)",
    "penalizacion": "porque el operador aplicó otra penalización",
    "sin_penalizacion": "porque el operador no aplicó la penalización",
    "desconocida": "por una causa que no se conoce, pues no constan las cifras del operador",
}


@dataclass(frozen=True)
class Contrast:
    """One step's result, by its key in `calculo.operador`."""

    key: str
    theirs: Decimal
    ours: Exact

    @property
    def agrees(self) -> bool:
        if self.key == "penalizacion_pct":
            return self.theirs == self.ours
        if isinstance(self.ours, Fraction):
            # The law does not round Pm1, so it agrees to as many decimals as the operator gives, rounded or cut.
            unit = Fraction(1, 10 ** decimals_of(self.theirs))
            return -unit / 2 <= self.ours - Fraction(self.theirs) < unit
        return round_half_up(self.theirs, decimals_of(Decimal(self.ours))) == self.ours


def contrasts(row: SettledRow) -> list[Contrast]:
    """In the order of the calculation, so that the first one to differ is the cause of those that follow."""
    if not (row.calculo and row.inputs and row.inputs.operador):
        return []
    return [
        Contrast(key, theirs, getattr(row.calculo, key)) for key, theirs in row.inputs.operador if theirs is not None
    ]


def applied_percentage(row: SettledRow) -> Decimal | None:
    """The operator's penalty, if the case tells it: as stated, or 0 where its payments show none."""
    figures = row.inputs and row.inputs.operador
    if figures and figures.penalizacion_pct is not None:
        return figures.penalizacion_pct
    return Decimal(0) if row.charged_penalty == 0 else None


def other_percentage(settlement: Settlement, breach: SettledBreach | None) -> Decimal | None:
    """The operator's, if it is known and is not ours. With no breach, one that it applied where we find none."""
    if breach and breach.percentage is None:
        return None
    penalised = {each.in_extension for each in settlement.breaches}
    contracts = {breach.in_extension} if breach else {False, True} - penalised
    rows = [row for row in settlement.liquidaciones if row.stretch.is_extension in contracts]
    known = [percentage for row in rows if (percentage := applied_percentage(row)) is not None]
    # It may have charged the whole penalty in one row.
    theirs = max(known) if any(known) or (known and len(known) == len(rows)) else None
    return None if theirs == (breach.percentage if breach else 0) else theirs


def causes_of(row: SettledRow, case: Case) -> dict[str, Decimal] | None:
    """From what was paid to the definitive amount, putting our figures for the operator's one at a time."""
    if not (row.calculo and row.inputs):
        return None
    ours, theirs, law, aside = row.calculo, row.inputs.operador or OperatorFigures(), case.regime.ley, Trace(case)

    def rsi_of(billing: Decimal, discount: Decimal) -> Decimal:
        limit = limit_on(discount, law.gran_consumidor if ours.formula == "6.2" else None, law)
        return article_6_1.remuneration(discount, billing, ours.consumption, limit, "", aside)

    billing, discount = _either(theirs.fe, ours.fe), _either(theirs.di, ours.di)
    percentage = _either(applied_percentage(row), ours.penalizacion_pct)
    remunerations = {
        "pagos": _either(theirs.rsi, rsi_of(billing, discount)),
        "rsi": rsi_of(billing, discount),
        "fe": rsi_of(ours.fe, discount),
        "di": ours.rsi,
    }
    amounts = {name: net(rsi, percentage, aside)[1] for name, rsi in remunerations.items()}
    amounts["penalizacion"] = row.definitiva
    return dict(zip(amounts, map(difference, amounts.values(), (row.provisional, *amounts.values())), strict=True))


def explanation(case: Case, settlement: Settlement) -> Phrase:
    """How much is left to regularise, for whom, and why, with no full stop. There must be some."""
    side, why = "a favor" if settlement.regularizar > 0 else "a cargo", reasons(case, settlement)
    template = f"Hay {{amount:euros}} € a regularizar {side} del proveedor{why.template}"
    return Phrase(template, amount=settlement.regularizar.copy_abs(), **why.facts)


def reasons(case: Case, settlement: Settlement) -> Phrase:
    """What follows the amount to regularise in a sentence, from its comma or colon."""
    parts: dict[str, list[Decimal]] = {}
    for row in (each for each in settlement.liquidaciones if each.regularizar):
        for name, amount in (causes_of(row, case) or {"pagos": row.regularizar}).items():
            if name == "pagos" and not contrasts(row):
                name = "desconocida"
            elif name == "penalizacion" and applied_percentage(row) == 0:
                name = "sin_penalizacion"
            parts.setdefault(name, []).append(amount)
    causes = {name: amount for name, amounts in parts.items() if (amount := total(amounts))}
    if len(causes) == 1:
        return Phrase(f", {_REASONS[next(iter(causes))]}", causes=causes)
    shares = [
        Phrase(f"{{share:euros}} € a su {'favor' if share > 0 else 'cargo'} {_REASONS[name]}", share=share.copy_abs())
        for name, share in causes.items()
    ]
    return Phrase(": {shares:; }", causes=causes, shares=shares)


def _either(theirs: Decimal | None, ours: Decimal) -> Decimal:
    return ours if theirs is None else theirs
