"""An import's outcome in words: each change, and what it does to each amount."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from resolgen.intake.outcome import TO_WRITE, Fate, FileOutcome, Outcome
from resolgen.settlement import Settlement
from resolgen.settlement.results import difference
from resolgen.spanish.numbers import format_euros
from resolgen.spanish.text import counted

_DONE = {Fate.CREATED: "Creado", Fate.CHANGED: "Actualizado"}
_TO_DO = {Fate.CREATED: "Se crearía", Fate.CHANGED: "Se actualizaría"}
_HELD = {Fate.HELD: "Cambiaría con --update"}


def lines(outcome: Outcome, *, written: bool) -> Iterator[str]:
    """A new case's values are listed only before it is written; afterwards they are in its file."""
    for entry in outcome.entries:
        if heading := (_HELD | (_DONE if written else _TO_DO)).get(entry.fate):
            yield f"{heading} {entry.proposal.path}"
            yield from (f"  {each}" for each in entry.notes)
            if entry.fate is not Fate.CREATED or entry.is_common or not written:
                yield from (f"  {each}" for each in entry.proposal.differences)
            yield from (f"  {each}" for each in amounts(entry))
        elif entry.moves_amounts:
            yield f"Los valores comunes afectan a {entry.proposal.path}"
            yield from (f"  {each}" for each in amounts(entry))


def amounts(entry: FileOutcome) -> Iterator[str]:
    if entry.proposal.before is None:
        if entry.after:
            yield f"Definitiva: {_euros(entry.after.definitiva)}; a regularizar: {_euros(entry.after.regularizar)}"
    elif entry.moves_amounts:
        for title, name in (("Definitiva", "definitiva"), ("A regularizar", "regularizar")):
            yield f"{title}: {_movement(entry.before, entry.after, name)}"
    elif entry.after:
        yield "Los importes no cambian."


def summary(outcome: Outcome, *, written: bool) -> str:
    cases = [entry for entry in outcome.entries if not entry.is_common]
    by_common = Fate.HELD if outcome.common_is_held else Fate.CHANGED
    count = Counter(fate for entry in cases for fate in _counted_as(entry, by_common))
    parts = [
        counted(count[Fate.CREATED], *(("caso creado", "casos creados") if written else ("caso nuevo", "casos nuevos")))
    ]
    if changed := count[Fate.CHANGED]:
        parts.append(counted(changed, "actualizado") if written else f"{changed} con cambios")
    parts += [f"{count[Fate.HELD]} a la espera de --update"] if count[Fate.HELD] else []
    parts += [counted(count[Fate.APPROVED], "aprobado") + " sin tocar"] if count[Fate.APPROVED] else []
    parts += [f"{count[Fate.LEFT_OUT]} fuera"] if count[Fate.LEFT_OUT] else []
    parts += [f"{count[Fate.UNWRITTEN]} sin escribir"] if count[Fate.UNWRITTEN] else []
    parts += [f"{count[Fate.UNCHANGED]} sin cambios", f"{count[Fate.REFUSED]} con errores"]
    of_cases = {each for entry in cases for each in entry.findings}
    of_common = [each for entry in outcome.entries if entry.is_common and entry.has_errors for each in entry.findings]
    loose = sum(each.level == "error" and each not in of_cases for each in (*outcome.general, *of_common))
    ending = f"; {counted(loose, 'error', 'errores')} en los archivos, fuera de esos casos." if loose else "."
    if both := sum(entry.has_errors and len(_counted_as(entry, by_common)) > 1 for entry in cases):
        ending += f" {counted(both, 'caso con errores cambia', 'casos con errores cambian')} también."
    return ", ".join(parts) + ending + ("" if written else " No se ha escrito nada.")


def _counted_as(entry: FileOutcome, by_common: Fate) -> set[Fate]:
    """A case with errors may change too: by the common values, or by the edits of a draft that were sound."""
    fates = {entry.fate} - {Fate.UNCHANGED, Fate.AFFECTED}
    if entry.moves_amounts and entry.fate not in (*TO_WRITE, Fate.HELD):
        fates.add(by_common)
    if entry.has_errors:
        fates.add(Fate.REFUSED)
    return fates or {Fate.UNCHANGED}


def _movement(before: Settlement | None, after: Settlement | None, name: str) -> str:
    old, new = (getattr(each, name, None) for each in (before, after))
    if old is None or new is None:
        return " -> ".join("sin calcular" if each is None else _euros(each) for each in (old, new))
    moved = difference(new, old)
    return f"{_euros(old)} -> {_euros(new)} ({'+' * (moved > 0)}{_euros(moved)})" if moved else f"{_euros(old)}, igual"


def _euros(amount: Decimal) -> str:
    return f"{format_euros(amount)} €"
