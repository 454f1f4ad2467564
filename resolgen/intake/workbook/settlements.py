"""An expediente's settlements: each row of «Expedientes», with its powers, energies and operator's figures."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

from resolgen.changes.editing import KEEP, Change, Items, edit
from resolgen.changes.matching import matched
from resolgen.changes.merging import Value, block_of, entries_of
from resolgen.codes import Fault
from resolgen.findings import KeyPath, ResolgenError
from resolgen.intake.plan import PendingFile, Plan
from resolgen.intake.workbook import energies, entries
from resolgen.intake.workbook.energies import Months
from resolgen.intake.workbook.grouping import CaseImport
from resolgen.intake.workbook.layout import CALCULATION_KEYS, ENERGIES, OPERATOR, PAYMENTS, POWERS, ROW_KEYS, Sheet
from resolgen.intake.workbook.rows import Row
from resolgen.settlement.spans import campaign_key, stretches_of
from resolgen.spanish.dates import read_date
from resolgen.spanish.text import MisreadError, listing, quoted

Identity = tuple[Hashable, Value | None]
"""A settlement's campaign, and its first day if it states one."""


def wanted(incoming: CaseImport) -> tuple[Change, list[tuple[int, Months]]]:
    """Also the quarters that came month by month, with the position of their settlement."""
    rows, merger, old = incoming.group.settlements, incoming.merger, entries_of(incoming.old.get("liquidaciones"))
    given = [row.values(ROW_KEYS) for row in rows]
    identities = [_identity(incoming, each.get("campaña"), each.get("desde")) for each in given]
    for index, row in enumerate(rows):
        if identities[index] in identities[:index]:
            message = f"repite el de la fila {rows[identities.index(identities[index])].number}."
            row.report(Fault.SAME_OUTPUT, "expediente", message, "Si es otra liquidación, indique su «campaña».")

    def meaning(key: str, value: Any) -> object:
        return campaign_key(str(value or incoming.season)) if key == "campaña" else merger.identity(key, value)

    found = matched("liquidaciones", old, given, meaning)
    # A sheet with no way to name a second settlement says nothing of it.
    untouched = [] if {"campaña", "desde"} & rows[0].cells.keys() else list(range(len(old)))
    if untouched and len(rows) == 1:
        found = [found[0] or 0]
    shares = {sheet: _shared_out(incoming, sheet, identities) for sheet in (POWERS, ENERGIES, OPERATOR, PAYMENTS)}

    changes: list[tuple[int | None, Change]] = [(index, KEEP) for index in untouched]
    months: list[tuple[int, Months]] = []
    for index, (row, values, origin) in enumerate(zip(rows, given, found, strict=True)):
        position = origin if untouched and origin is not None else len(changes)
        key, before = ("liquidaciones", position), {} if origin is None else old[origin]
        incoming.place_entry(key, row, ROW_KEYS)
        own = {sheet: shared[index] for sheet, shared in shares.items()}
        calculation, by_month = _calculation(incoming, key, row, own, block_of(before.get("calculo")))
        paid = entries.listed(incoming, (*key, "pagos"), PAYMENTS, own[PAYMENTS]) or incoming.without_rows(PAYMENTS)
        changes[position : position + 1] = [
            (origin, merger.keys(before, values | {"pagos": paid, "calculo": calculation}))
        ]
        months += [(position, each) for each in by_month]
    return Items(changes), months


def check_months(given: list[tuple[int, Months]], draft: PendingFile, change: dict[str, Change], plan: Plan) -> None:
    """A quarter given by months needs each month that the settlement touches, which only the whole case tells."""
    with suppress(ResolgenError):
        reading = plan.reading(replace(draft, content=edit(draft.content, change, draft.path))) if given else None
        stretches = stretches_of(reading.case) if reading and reading.intact("temporada", "liquidaciones") else []
        for position, months in given if stretches else ():
            months.check(stretches[position].span)


def _identity(incoming: CaseImport, campaign: Any, start: Value | None) -> Identity:
    return campaign_key(str(campaign or incoming.season)), start


def _shared_out(incoming: CaseImport, sheet: Sheet, identities: list[Identity]) -> list[list[Row]]:
    shares: list[list[Row]] = [[] for _ in identities]
    for row in incoming.group.sheets.get(sheet, ()):
        cell = row.cells.get("campaña")
        if day := _day(cell):
            fitting = [index for index, (_, start) in enumerate(identities) if start == day]
        elif cell is None and len(identities) == 1:
            fitting = [0]
        else:
            wanted, _ = _identity(incoming, row.read("campaña"), None)
            fitting = [index for index, (campaign, _) in enumerate(identities) if campaign == wanted]
            fitting = [index for index in fitting if not identities[index][1]] if fitting[1:] else fitting
        if len(fitting) == 1:
            shares[fitting[0]].append(row)
        else:
            numbers = listing(each.number for each in incoming.group.settlements)
            message = f"{quoted(cell or '')} no señala una sola liquidación del expediente (en Expedientes, {numbers})."
            row.report(Fault.SPAN, "campaña", message, "Escriba su campaña o, si no tiene, su fecha «desde».")
    return shares


def _day(cell: object) -> date | None:
    with suppress(MisreadError):
        return read_date(f"{cell:%d/%m/%Y}" if isinstance(cell, date) else str(cell)) if cell else None
    return None


def _calculation(
    incoming: CaseImport, row_key: KeyPath, row: Row, rows: dict[Sheet, list[Row]], old: dict[str, Any]
) -> tuple[dict[str, Any], list[Months]]:
    key = (*row_key, "calculo")
    for column in CALCULATION_KEYS:
        incoming.place((*key, column), row, column)
    incoming.place((*key, "horas"), row, "sistema")
    series, months = energies.wanted(incoming, key, rows[ENERGIES], old)
    if not incoming.group.is_lone and "trimestres" not in series and not (old.get("trimestres") or old.get("meses")):
        incoming.draft.may_lack += [(*row_key, "definitiva"), (*key, "trimestres"), (*key, "pmax_kw")]
    return {
        "pmax_kw": _powers(incoming, (*key, "pmax_kw"), rows[POWERS], old.get("pmax_kw")),
        **series,
        **row.values(CALCULATION_KEYS),
        "operador": _operator(incoming, (*key, "operador"), rows[OPERATOR]),
    }, months


def _powers(incoming: CaseImport, key: KeyPath, rows: list[Row], old: Any) -> Any:
    if not rows:
        incoming.place_missing(key, POWERS)
        return incoming.without_rows(POWERS)
    sets = entries.listed(incoming, key, POWERS, rows)
    incoming.place_entry(key, rows[0], POWERS.keys)
    return sets[0] if len(rows) == 1 and not isinstance(old, list) else sets


def _operator(incoming: CaseImport, key: KeyPath, rows: list[Row]) -> Any:
    for row in rows[1:]:
        row.report(Fault.SAME_OUTPUT, "expediente", f"repite el de la fila {rows[0].number}.", "Deje solo una.")
    if not rows:
        return incoming.without_rows(OPERATOR)
    incoming.place_entry(key, rows[0], OPERATOR.keys)
    return rows[0].values(OPERATOR.keys)
