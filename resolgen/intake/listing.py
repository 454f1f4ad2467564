"""An import's outcome in words: each change, and what it does to each amount."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from resolgen.intake.outcome import Entry, Fate, Outcome
from resolgen.settlement import Settlement
from resolgen.settlement.results import difference
from resolgen.spanish.numbers import format_euros
from resolgen.spanish.text import counted

_DONE = {Fate.CREATED: "Creado", Fate.CHANGED: "Actualizado"}
_TO_DO = {Fate.CREATED: "Se crearía", Fate.CHANGED: "Se actualizaría"}
_OTHERWISE = {Fate.HELD: "Cambiaría con --update", Fate.AFFECTED: "Los valores comunes afectan a"}


def lines(outcome: Outcome, *, written: bool) -> Iterator[str]:
    """A new case's values are listed only before it is written; afterwards they are in its file."""
    for entry in outcome.entries:
        affected = entry.fate is Fate.UNCHANGED and entry.moves_amounts
        heading = (_OTHERWISE | (_DONE if written else _TO_DO)).get(Fate.AFFECTED if affected else entry.fate)
        if heading:
            yield f"{heading} {entry.proposal.path}"
            if entry.fate is not Fate.CREATED or entry.is_common or not written:
                yield from (f"  {each}" for each in entry.proposal.differences)
            yield from (f"  {each}" for each in (*entry.notes, *amounts(entry)))


def amounts(entry: Entry) -> Iterator[str]:
    if entry.proposal.before is None:
        if entry.after:
            yield f"Definitiva: {_euros(entry.after.definitiva)}; a regularizar: {_euros(entry.after.regularizar)}"
    elif entry.moves_amounts:
        for title, name in (("Definitiva", "definitiva"), ("A regularizar", "regularizar")):
            yield f"{title}: {_movement(entry.before, entry.after, name)}"
    elif entry.after:
        yield "Los importes no cambian."


def summary(outcome: Outcome, *, written: bool) -> str:
    count = Counter(entry.fate for entry in outcome.entries if not entry.is_common)
    parts = [
        counted(count[Fate.CREATED], *(("caso creado", "casos creados") if written else ("caso nuevo", "casos nuevos")))
    ]
    if changed := count[Fate.CHANGED]:
        parts.append(counted(changed, "actualizado") if written else f"{changed} con cambios")
    parts += [f"{count[Fate.HELD]} a la espera de --update"] if count[Fate.HELD] else []
    parts += [f"{count[Fate.UNCHANGED]} sin cambios", f"{count[Fate.REFUSED]} con errores"]
    loose = sum(each.level == "error" for each in outcome.general)
    ending = f"; {counted(loose, 'error', 'errores')} en los archivos, fuera de esos casos." if loose else "."
    return ", ".join(parts) + ending + ("" if written else " No se ha escrito nada.")


def _movement(before: Settlement | None, after: Settlement | None, name: str) -> str:
    old, new = (getattr(each, name, None) for each in (before, after))
    if old is None or new is None:
        return " -> ".join("sin calcular" if each is None else _euros(each) for each in (old, new))
    moved = difference(new, old)
    return f"{_euros(old)} -> {_euros(new)} ({'+' * (moved > 0)}{_euros(moved)})" if moved else f"{_euros(old)}, igual"


def _euros(amount: Decimal) -> str:
    return f"{format_euros(amount)} €"
