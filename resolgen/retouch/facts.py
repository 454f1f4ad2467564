"""Which key of the case, if any, stands behind each variable that the templates print."""

from dataclasses import dataclass
from typing import Any, Literal

from resolgen.case import Case
from resolgen.case.antecedents import FreeText, NameChange
from resolgen.case.fields import CASE
from resolgen.document.tracing import Printed
from resolgen.findings import KeyPath
from resolgen.phrases import Phrase
from resolgen.settlement import Settlement

_STATED: dict[str | int, KeyPath] = {
    **{name: (name,) for name in CASE.public_keys},
    **{name: ("proveedor", name) for name in CASE["proveedor"].public_keys},
    "proveedor": ("proveedor", "nombre"),
}


@dataclass(frozen=True)
class Fact:
    """`key` holds it if it is stated, and gives it if it is computed. A `pending` one is a blank in a draft."""

    key: KeyPath
    nature: Literal["stated", "computed", "law", "pending"]
    printed: Printed

    @property
    def value(self) -> Any:
        return self.printed.value

    @property
    def remedy(self) -> str:
        if self.nature == "law":
            return Phrase("Lo fija la normativa, según {THE_KEY} `regimen` o, si falta, `temporada`.")
        if self.nature == "pending":
            return Phrase("Rellene en el caso {THE_KEY} que falta, `fecha` o `sala`.")
        verb = "Cambie {THE_KEY}" if self.nature == "stated" else "Se obtiene {OF_THE_KEY}"
        return Phrase(verb + " {name:key} del caso.", name=key_name(self.key))


def key_name(key: KeyPath) -> str:
    """«liquidaciones[1].provisional», counting entries from 1 as listings of changes do."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key).lstrip(".")


def fact_of(printed: Printed, case: Case, settlement: Settlement) -> Fact:
    if printed.variable[0] in ("ley", "regimen"):
        return Fact(("regimen",), "law", printed)
    key, is_stated = _source(printed.variable, case, settlement)
    return Fact(key, "stated" if is_stated else "computed", printed)


def _source(variable: KeyPath, case: Case, settlement: Settlement) -> tuple[KeyPath, bool]:
    match variable:
        case (name,) if name in _STATED:
            return _STATED[name], True
        case ("sala", *_):
            return tuple(part for part in variable if part != "nombre"), True
        case ("antecedentes", int(shown), name):
            index = _entry_shown_at(shown, case)
            return _name_after(index, case) if name == "proveedor" else ("antecedentes", index, name), True
        case ("incumplimientos", int(index), name):
            # They are printed in the order in which they happened.
            settled = settlement.breaches[index]
            if settled.order:
                return settled.order.key, False
            breach, key = case.incumplimientos[settled.index], (*settled.key, name)
            return key, getattr(breach, str(name), None) is not None and not (name == "porcentaje" and breach.pd_kw)
        case ("total", name) if len(case.liquidaciones) == 1:
            return _source(("filas", 0, name), case, settlement)
        case ("total", name) if name != "regularizar":
            return ("liquidaciones", name), False
        case ("filas", int(index), "provisional") if case.liquidaciones[index].pagos:
            return ("liquidaciones", index, "pagos"), False
        case ("filas", int(index), "definitiva") if case.liquidaciones[index].calculo:
            return ("liquidaciones", index, "calculo"), False
        case ("filas", int(index), *_, name) if name in ("provisional", "definitiva", "desde", "hasta"):
            return ("liquidaciones", index, name), name in ("provisional", "definitiva")
        case ("filas", int(index), "campaña"):
            is_the_season = settlement.liquidaciones[index].campaña == case.temporada.name
            return ("temporada",) if is_the_season else ("liquidaciones", index, "campaña"), True
        case ("filas", int(index), str(name)) if name in CASE["liquidaciones"].public_keys:
            return ("liquidaciones", index, name), True
        case ("periodos", *_):
            is_partial = any(row.desde or row.hasta for row in case.liquidaciones)
            return ("liquidaciones", variable[-1]) if is_partial else ("temporada",), False
        case ("ponderacion", *_) if settlement.weighting:
            return _weighting_source(variable[1:], case, settlement)
    return ("liquidaciones",), False


def _weighting_source(variable: KeyPath, case: Case, settlement: Settlement) -> tuple[KeyPath, bool]:
    terms = settlement.weighting
    match variable:
        case ("proveedor",):
            return _name_after(terms[-1].ruled_by, case), True
        case ("cambios", int(index), name):
            return ("antecedentes", terms[index + 1].opened_by or 0, "efectos" if name == "desde" else name), True
        case ("tramos", int(index), "fecha"):
            return ("antecedentes", terms[index].ruled_by, "fecha"), True
        case ("tramos", int(index), "apartado"):
            has_its_own = getattr(case.antecedentes[terms[index].ruled_by], "apartado", None)
            return ("antecedentes", terms[index if has_its_own else 1].ruled_by, "apartado"), True
    return ("antecedentes", "efectos"), False


def _entry_shown_at(shown: int, case: Case) -> int:
    """A free text is shown as one antecedente for each of its paragraphs."""
    entries = [
        index
        for index, entry in enumerate(case.antecedentes)
        for _ in (entry.texto.split("\n\n") if isinstance(entry, FreeText) else [entry])
    ]
    return entries[shown] if shown < len(entries) else len(case.antecedentes)


def _name_after(index: int, case: Case) -> KeyPath:
    changes = (at for at, entry in enumerate(case.antecedentes) if at > index and isinstance(entry, NameChange))
    return next((("antecedentes", at, "anterior") for at in changes), _STATED["proveedor"])
