"""The sheets whose rows are the entries of a list."""

from collections.abc import Mapping
from typing import Any

from resolgen.case.fields import CASE
from resolgen.changes.merging import Value, entries_of
from resolgen.codes import Fault
from resolgen.findings import KeyPath
from resolgen.intake.workbook.grouping import CaseImport
from resolgen.intake.workbook.layout import ANTECEDENTS, Sheet, sheets_under
from resolgen.intake.workbook.rows import Row

Entry = dict[str, Any]

_AUTHORISING = ("autorizacion", "revocacion")
_AUTHORISATION = {"fecha": "autorizacion", "temporada": "temporada_autorizacion"}


def of_the_case(
    incoming: CaseImport, facts: Mapping[str, Value | None], carried: list[Entry]
) -> dict[str, list[Entry]]:
    """The lists at the top of a case. With a sheet there and no row in it, the case has no such entry."""
    sheets = [each for each in sheets_under(CASE) if each in incoming.group.sheets and each is not ANTECEDENTS]
    lists = {each.held.key: listed(incoming, (each.held.key,), each, incoming.group.sheets[each]) for each in sheets}
    return lists | {"antecedentes": _antecedents(incoming, facts, carried)}


def listed(incoming: CaseImport, key: KeyPath, sheet: Sheet, rows: list[Row]) -> list[Entry]:
    for index, row in enumerate(rows):
        incoming.place_entry((*key, index), row, sheet.keys)
        # Curves may still come to give it.
        incoming.draft.may_lack.append((*key, index, "pt_kw"))
    # Records come in files of their own, so an empty cell says nothing of them unless they were exported.
    silent = [
        name for name in sheet.keys if sheet.by_name[name].type.nature == "series" and not incoming.is_told_by(sheet)
    ]
    return [
        row.values(name for name in sheet.keys if name not in silent or row.cells.get(name) is not None) for row in rows
    ]


def _antecedents(incoming: CaseImport, facts: Mapping[str, Value | None], carried: list[Entry]) -> list[Entry]:
    """The rows follow the earlier case's history, unless they have an authorisation and so tell it all."""
    rows, old = incoming.group.sheets.get(ANTECEDENTS, []), entries_of(incoming.old.get("antecedentes"))
    given: list[tuple[Entry, Row | None]] = [(row.values(ANTECEDENTS.keys), row) for row in rows]
    keeps_its_own = not rows and bool(old) and not incoming.is_told_by(ANTECEDENTS)
    if keeps_its_own:
        given = [(_identifying(incoming, each, ("tipo", "fecha", "temporada")), None) for each in old]
    elif not any(entry["tipo"] in _AUTHORISING for entry, _ in given):
        given[:0] = [(dict(entry), None) for entry in carried]
    authorisation = {key: facts[column] for key, column in _AUTHORISATION.items() if facts.get(column)}
    entries = [entry for entry, _ in given]
    first = incoming.group.settlements[0]
    if authorisation and not _is_told(authorisation, entries, first, may_correct=keeps_its_own):
        at = len(given) - len(rows)
        given.insert(at, ({"tipo": "autorizacion", **authorisation}, None))
        for key, column in _AUTHORISATION.items():
            incoming.place(("antecedentes", at, key), first, column)
    for index, (_, row) in enumerate(given):
        if row:
            incoming.place_entry(("antecedentes", index), row, ANTECEDENTS.keys)
    return [entry for entry, _ in given]


def _is_told(authorisation: Entry, entries: list[Entry], row: Row, *, may_correct: bool) -> bool:
    """Whether the entries have the authorisation of the sheet's own columns. A case's own is corrected by it."""
    known = [entry for entry in entries if entry.get("tipo") in _AUTHORISING]
    if any(authorisation.items() <= entry.items() for entry in known):
        return True
    akin = [entry for entry in known if authorisation.items() & entry.items()]
    if may_correct and (akin or len(known) == 1):
        (akin or known)[0].update(authorisation)
        return True
    if akin and (day := akin[0].get("fecha")):
        told = f"el {day:%d/%m/%Y} para la temporada {akin[0].get('temporada')}"
        message = f"no coincide con los antecedentes, donde se autorizó {told}."
        row.report(Fault.CONTRADICTION, "autorizacion", message, "Corrija uno de los dos, o vacíe las celdas.")
    return bool(akin)


def _identifying(incoming: CaseImport, old: Entry, keys: tuple[str, ...]) -> Entry:
    return {key: value for key in keys if (value := incoming.merger.meaning(key, old.get(key))) is not None}
