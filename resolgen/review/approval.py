"""How a case stands to what the board approved of it."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from resolgen.case import Case, PartialCase, parse_case
from resolgen.case.block import Block
from resolgen.case.model import Correction
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, KeyPath, has_errors
from resolgen.folder import approved_records
from resolgen.folder.approved_records import CASE, COMMON, Record
from resolgen.phrases import Phrase
from resolgen.settlement import Settlement

AMOUNTS = ("provisional", "definitiva", "regularizar")

_NOT_FACTS = (
    *("version", "revisiones", "textos_aceptados", "avisos_aceptados", "aprobaciones", "rectificaciones"),
    *("precios", "fuentes_de_precios", "origen", "heredado"),
)
WORDING = ("modelo", "importe_en_letras")
_OF_FIGURES = ("liquidaciones", "ordenes", "incumplimientos", "coeficiente", "lectura", "regimen", "sistema")


@dataclass(frozen=True)
class Approval:
    records: tuple[Record, ...]
    """The resolution's, and then each approved correction's."""
    approved: PartialCase
    """The case as the last of them has it."""
    changed: tuple[str, ...]
    """The keys whose facts are no longer those."""
    pending: Correction | None

    @property
    def stands(self) -> bool:
        """Nothing has changed since, and nobody is about to correct it."""
        return not (self.changed or self.pending)

    @property
    def amounts(self) -> tuple[Decimal, ...]:
        return tuple(Decimal(self.records[-1].facts[name]) for name in AMOUNTS)

    @property
    def moves_figures(self) -> bool:
        return any(key in _OF_FIGURES for key in self.changed)

    @property
    def pending_key(self) -> KeyPath:
        return "rectificaciones", len(self.records) - 1


def approval_of(path: Path, reading: PartialCase | None) -> tuple[Approval | None, PartialCase | None]:
    """Also the case as it is to be judged. Raises ResolgenError if a record is lost, or what is read of it altered."""
    records = tuple(Record.at(*place) for place in approved_records.places_of(path, reading))
    if not records:
        return None, reading
    last = records[-1]
    # Reading its facts refuses a record of a later format.
    common = last.common if last.facts else b""
    approved = parse_case(path, last.read(CASE), path.with_name(COMMON), common)
    if not reading:
        return Approval(records, approved, ("?",), None), None
    case = _worded_as(reading.case, approved.case)
    now, then = _facts(case), _facts(approved.case)
    changed = [key for key in now if now[key] != then[key] or reading.intact(key) != approved.intact(key)]
    if has_errors(case.notices) and not has_errors(approved.case.notices):
        changed = changed or ["?"]
    pending = next(iter(case.rectificaciones[len(records) - 1 :]), None)
    return Approval(records, approved, tuple(changed), pending), PartialCase(case, reading.broken)


def _worded_as(case: Case, approved: Case) -> Case:
    """The folder's wording is like its templates: a later change in it is no change in an approved case."""
    own = {
        key
        for each in (case, approved)
        for key in WORDING
        if (key,) in each.origin.places and not each.is_common((key,))
    }
    retouches: list[tuple[Case, KeyPath]] = [
        (each, ("retoques", index))
        for each, is_common in ((approved, True), (case, False))
        for index in range(len(each.retoques))
        if each.is_common(("retoques", index)) == is_common
    ]
    return case.with_retouches(retouches, **{key: getattr(approved, key) for key in WORDING if key not in own})


def _facts(case: Case) -> dict[str, object]:
    """Of the common prices and system, only what its calculation uses."""

    def plain(value: object) -> object:
        if not isinstance(value, Block):
            return [plain(each) for each in value] if isinstance(value, tuple) else value
        keys = {key: plain(each) for key, each in value if key not in _NOT_FACTS}
        if "precio" in keys:
            keys["precio"] = keys["precio"] or (case.precios or {}).get(str(keys["trimestre"]))
        return keys

    facts = {key: plain(value) for key, value in case if key not in _NOT_FACTS}
    return facts if case.has_calculation else facts | {"sistema": None}


def findings_on(
    approval: Approval | None, case: Case, settlement: Settlement | None, *, final: bool
) -> Iterator[Finding]:
    if not approval:
        if case.rectificaciones:
            remedy = "Corrija el caso sin más, y quite esta entrada."
            yield case.finding(Fault.CORRECTION, ("rectificaciones",), "El caso no está aprobado.", remedy)
        return
    if approval.changed:
        yield _changed(approval, case, settlement)
    if approval.pending:
        yield from _of_the_entry(approval, approval.pending, case, final)


def _changed(approval: Approval, case: Case, settlement: Settlement | None) -> Finding:
    keys = [key for key in approval.changed if key != "?"]
    what = Phrase("Ha cambiado {keys:and key} desde que se aprobó.", keys=keys) if keys else "El caso ha cambiado."
    _, due, difference = approval.amounts
    amounts = Phrase(
        "Se aprobó una definitiva de {due:euros} €, con {difference:euros} € a regularizar",
        due=due,
        difference=difference,
    )
    if not settlement:
        message = Phrase("{what} {amounts}.", what=what, amounts=amounts)
    elif (settlement.provisional, settlement.definitiva, settlement.regularizar) == approval.amounts:
        message = Phrase("{what} {amounts}, y eso no cambia.", what=what, amounts=amounts)
    else:
        now = {"due": settlement.definitiva, "difference": settlement.regularizar}
        message = Phrase(
            "{what} {amounts}; ahora son {due:euros} € y {difference:euros} €.", what=what, amounts=amounts, **now
        )
    remedy = Phrase("Sigue saliendo el texto aprobado. Deshaga el cambio, o {ADD_A_CORRECTION}.")
    key = approval.pending_key if approval.pending else tuple(keys[:1])
    return case.finding(Caution.CHANGED_SINCE_APPROVAL, key, message, "" if approval.pending else remedy)


def _of_the_entry(approval: Approval, entry: Correction, case: Case, final: bool) -> Iterator[Finding]:
    key = approval.pending_key
    if case.rectificaciones[len(approval.records) :]:
        remedy = "Apruebe la primera antes de añadir otra, o reúnalas en una."
        yield case.finding(Fault.CORRECTION, key, "Hay más de una rectificación sin aprobar.", remedy)
    if not approval.changed:
        message = "El caso es igual que el aprobado, y no hay nada que rectificar."
        yield case.finding(Fault.CORRECTION, key, message, "Corrija el dato erróneo, o quite esta entrada.")
    earlier = [case.fecha, *(each.fecha for each in case.rectificaciones[: len(approval.records) - 1])]
    if not entry.fecha:
        code = Fault.NOT_FINAL if final else Caution.NO_DATE
        yield case.finding(code, (*key, "fecha"), "Falta la fecha de la rectificación.", "El texto final la necesita.")
    elif later := [day for day in earlier if day and day > entry.fecha]:
        message = Phrase("Es anterior a lo que rectifica, que es del {day}.", day=max(later))
        yield case.finding(Fault.CORRECTION, (*key, "fecha"), message, "Corrija la fecha.")
    before, after = _criteria(approval.approved.case), _criteria(case)
    if criteria := [name for name in before if before[name] != after[name]]:
        message = Phrase(
            "Cambia {keys:and key}, y la rectificación solo cabe para errores materiales, de hecho o aritméticos.",
            keys=criteria,
        )
        yield case.finding(Caution.NEW_READING, key, message, "Consulte si procede otra vía.")


def _criteria(case: Case) -> dict[str, object]:
    formulas = [row.calculo.formula for row in case.liquidaciones if row.calculo and row.calculo.formula]
    return {"lectura": case.lectura, "formula": formulas, "regimen": case.regime.nombre}
