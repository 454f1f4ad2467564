"""What the resolution's templates may print. Users' own templates rely on these names.

The calculation data and a breach's powers are left out on purpose: what a template cannot see, it
cannot publish.
"""

from collections.abc import Iterator
from datetime import date, timedelta
from types import SimpleNamespace as Fields
from typing import Any

from resolgen.case import Case
from resolgen.case.antecedents import Contract, FreeText, NameChange
from resolgen.case.block import Block
from resolgen.case.fields import CASE, Field
from resolgen.law import Span
from resolgen.law.letterheads import Letterhead, letterhead_on
from resolgen.settlement import SettledRow, Settlement
from resolgen.settlement.operator import other_percentage
from resolgen.settlement.results import SettledBreach
from resolgen.settlement.weighting import Term
from resolgen.spanish.grammar import Name, is_feminine


def public_variables(case: Case, settlement: Settlement, *, final: bool) -> dict[str, Any]:
    rows = settlement.liquidaciones
    return {
        **_stated(CASE, case),
        **_stated(CASE["proveedor"], case.proveedor),
        "borrador": not final,
        "temporada": case.temporada.name,
        "membrete": letterhead_of(case),
        "regimen": case.regime,
        "ley": case.regime.ley,
        "sala": case.sala
        and Fields(
            presidencia=_person(case.sala.presidencia),
            consejeros=case.sala.consejeros,
            secretaria=_person(case.sala.secretaria),
        ),
        "proveedor": Name(case.proveedor.nombre, case.proveedor.articulo),
        "antecedentes": list(_antecedents(case)),
        "ponderacion": _weighting(case, settlement.weighting),
        "periodos": [period(span) for span in settlement.periods],
        "temporada_entera": settlement.periods == (case.temporada.span,),
        "con_prorroga": settlement.includes_extension,
        "solo_prorroga": all(row.stretch.is_extension for row in rows),
        "filas": [row_fields(row) for row in rows],
        "total": Fields(
            provisional=settlement.provisional, definitiva=settlement.definitiva, regularizar=settlement.regularizar
        ),
        "pagos_correctos": settlement.paid_correctly,
        "incumplimientos": [breach_fields(each, settlement) for each in settlement.breaches],
        "penalizacion_sin_incumplimiento": other_percentage(settlement, None),
        "coeficiente": case.coefficient,
        "coeficiente_indicado": case.coeficiente is not None,
    }


def _stated(declared: Field, block: Block) -> dict[str, Any]:
    """Each key of one value is a variable of its own name, unless it is confidential."""
    return {key: getattr(block, key) for key in declared.public_keys}


def letterhead_of(case: Case) -> Letterhead:
    """A case with no date yet is taken to be decided in the year after its season."""
    return letterhead_on(case.fecha or date(case.temporada.span.end.year + 1, 1, 1))


def period(span: Span) -> Fields:
    whole_months = span.start.day == 1 and (span.end + timedelta(days=1)).day == 1
    return Fields(desde=span.start, hasta=span.end, meses=span.months, meses_enteros=whole_months)


def row_fields(row: SettledRow) -> Fields:
    settled = {"campaña": row.campaña, "provisional": row.provisional, "definitiva": row.definitiva}
    return Fields(
        **_stated(CASE["liquidaciones"], row.stated) | settled,
        periodo=period(row.stretch.span),
        parcial=row.stretch.is_partial,
        regularizar=row.regularizar,
    )


def breach_fields(settled: SettledBreach, settlement: Settlement) -> Fields:
    breach = settled.breach
    return Fields(
        **_stated(CASE["incumplimientos"], breach) | {"porcentaje": settled.percentage},
        termina_a_medianoche=breach.fin.date() > breach.inicio.date() and not breach.crosses_midnight,
        pasa_de_medianoche=breach.crosses_midnight,
        en_prorroga=settled.in_extension,
        porcentaje_del_operador=other_percentage(settlement, settled),
        resuelve_el_contrato=settled.percentage is None,
    )


def _person(name: str) -> Fields:
    return Fields(nombre=name, femenino=is_feminine(name))


def _name_after(case: Case, index: int) -> Name:
    """The provider's name once the antecedente at `index` had happened."""
    name = Name(case.proveedor.nombre, case.proveedor.articulo)
    for entry in reversed(case.antecedentes[index + 1 :]):
        if isinstance(entry, NameChange):
            name = Name(entry.anterior, entry.former_article(name.articulo))
    return name


def _antecedents(case: Case) -> Iterator[Fields]:
    entries = list(case.antecedentes)
    if not any(isinstance(entry, Contract) for entry in entries):
        entries.append(Contract(tipo="contrato"))
    for index, entry in enumerate(entries):
        fields = Fields(**dict(entry), proveedor=_name_after(case, index))
        if isinstance(entry, NameChange):
            fields.anterior = _name_after(case, index - 1)
        if isinstance(entry, FreeText):
            yield from (Fields(**vars(fields) | {"texto": each}) for each in entry.texto.split("\n\n"))
        else:
            yield fields


def _weighting(case: Case, terms: tuple[Term, ...]) -> Fields | None:
    if not terms:
        return None
    entries = [dict(entry) for entry in case.antecedentes]
    clauses = [entries[term.ruled_by].get("apartado") for term in terms]
    # The first change's clause also serves for the resolution before it, unless that one names its own.
    clauses[0] = clauses[0] or clauses[1]
    return Fields(
        meses=sum(term.span.months for term in terms),
        proveedor=_name_after(case, terms[-1].ruled_by),
        cambios=[
            Fields(fecha=entries[term.opened_by]["fecha"], desde=term.span.start) for term in terms if term.opened_by
        ],
        tramos=[
            Fields(**vars(period(term.span)), fecha=entries[term.ruled_by]["fecha"], apartado=clause)
            for term, clause in zip(terms, clauses, strict=True)
        ],
    )
