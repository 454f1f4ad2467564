"""The sheet of energies: six values a row, by quarter, by month, or for the whole span."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from pydantic import ValidationError

from resolgen.case.fields import types_under
from resolgen.case.figures import ENERGIES as ENERGY_KEYS
from resolgen.case.figures import MonthEnergies, summed
from resolgen.case.values import ValueType
from resolgen.changes.editing import KEEP
from resolgen.changes.matching import matched
from resolgen.changes.merging import Value, block_of, by_months, entries_of, six_of
from resolgen.codes import Fault
from resolgen.findings import KeyPath
from resolgen.intake.workbook.grouping import CaseImport
from resolgen.intake.workbook.layout import BY_QUARTER, BY_SPAN, ENERGIES, PERIOD_COLUMNS
from resolgen.intake.workbook.rows import Row, exponent, remark_in
from resolgen.law import Span, quarter_of
from resolgen.spanish.dates import read_month
from resolgen.spanish.text import MisreadError, fold_key, listing, quoted


def _concept_key(text: str) -> str:
    return fold_key(re.sub(r"[(\[].*", "", text)).replace("_de_", "_")


_CONCEPTS = {_concept_key(name): key for name, key in (BY_QUARTER | BY_SPAN).items()}


@dataclass
class Months:
    """The rows of one concept in one quarter, by the first day of their month; under None, the whole quarter."""

    quarter: str
    rows: dict[date | None, Row] = field(default_factory=dict)

    def check(self, settled: Span) -> None:
        wanted = {day.replace(day=1) for day in settled.overlap(Span.of_quarter(self.quarter)) or ()}
        for month, row in self.rows.items():
            if wanted and month not in wanted:
                row.report(Fault.QUARTERS, "trimestre", "ese mes cae fuera del tramo que se liquida.", "Quite la fila.")
        if missing := sorted(wanted - self.rows.keys()):
            message = f"para sumar {self.quarter} falta {listing(f'{month:%m/%Y}' for month in missing)}."
            next(iter(self.rows.values())).report(Fault.QUARTERS, "trimestre", message, "Añada una fila por mes.")


def wanted(
    incoming: CaseImport, key: KeyPath, rows: list[Row], old: dict[str, Any]
) -> tuple[dict[str, Any], list[Months]]:
    """The rows replace all that the case has in this sheet, but with none by quarter it keeps its energies."""
    for name in ("potencia_contratada_kw", "trimestres"):
        incoming.place_missing((*key, name), ENERGIES)
    if not rows and not incoming.is_told_by(ENERGIES):
        return {}, []
    of_span: dict[str, Row] = {}
    quarters: dict[str, dict[str, Months]] = {}
    for row in rows:
        concept = _concept(row)
        if concept in BY_SPAN.values():
            _add_span_row(row, str(concept), of_span)
        elif concept and _has_figures(row):
            _add_quarter_row(row, concept, quarters)
    changes: dict[str, Any] = {}
    for name in BY_SPAN.values():
        given = [of_span[name]] if name in of_span and _has_figures(of_span[name]) else []
        changes[name] = _six(incoming, (*key, name), given, old.get(name))
    if quarters:
        changes |= _energies(incoming, key, quarters, old)
    elif incoming.is_told_by(ENERGIES) and (old.get("trimestres") or old.get("meses")):
        changes |= {"trimestres": None, "meses": None}
    return changes, [each for concepts in quarters.values() for each in concepts.values() if None not in each.rows]


def _concept(row: Row) -> str | None:
    cell = row.cells["concepto"]
    concept = _CONCEPTS.get(_concept_key(str(cell)))
    if concept is None:
        remedy = f"Se admite {listing([*BY_QUARTER, *BY_SPAN], 'o')}."
        row.report(Fault.VALUE, "concepto", f"{quoted(cell or '')} no es un concepto conocido.", remedy)
        return None
    try:
        if (remark := remark_in(str(cell))) and exponent(_type_of(concept), remark) is None:
            raise MisreadError(f"{quoted(remark)} no es una unidad conocida.", "Corríjala, o quítela.")
    except MisreadError as error:
        row.report(Fault.VALUE, "concepto", error.problem, error.remedy)
        return None
    return concept


def _type_of(concept: str) -> ValueType:
    return types_under(concept)[0]


def _has_figures(row: Row) -> bool:
    return any(row.cells.get(column) is not None for column in PERIOD_COLUMNS)


def _add_span_row(row: Row, concept: str, of_span: dict[str, Row]) -> None:
    for column in ("trimestre", "precio"):
        if row.cells.get(column) is not None:
            row.report(Fault.VALUE, column, "este concepto es de todo el tramo.", "Deje vacía la celda.")
    if of_span.setdefault(concept, row) is not row:
        row.report(Fault.REPEATED_KEY, "concepto", f"repite el de la fila {of_span[concept].number}.", "Deje solo una.")


def _add_quarter_row(row: Row, concept: str, quarters: dict[str, dict[str, Months]]) -> None:
    month = _month(row.cells.get("trimestre"))
    quarter = quarter_of(month) if month else row.read("trimestre")
    if row.cells.get("trimestre") is None:
        row.report(Fault.MISSING_KEY, "trimestre", "está vacía.", "Escriba el trimestre (2017T1) o el mes (01/2017).")
    if quarter is None:
        return
    rows = quarters.setdefault(str(quarter), {}).setdefault(concept, Months(str(quarter))).rows
    clash = next((other for when, other in rows.items() if when == month or None in (when, month)), None)
    if clash:
        row.report(Fault.QUARTERS, "trimestre", f"esa energía ya está en la fila {clash.number}.", "Deje solo una.")
    else:
        rows[month] = row


def _month(cell: object) -> date | None:
    with suppress(MisreadError):
        return read_month(f"{cell:%d/%m/%Y}" if isinstance(cell, date) else str(cell))
    return None


def _energies(
    incoming: CaseImport, key: KeyPath, quarters: dict[str, dict[str, Months]], old: dict[str, Any]
) -> dict[str, Any]:
    """Kept by month if every row is one, or if the quarters are only the sums of the case's months."""
    whole = _quarters(incoming, (*key, "trimestres"), quarters, old)
    prices = {each["trimestre"]: each["precio"] for each in whole if "precio" in each}
    series = [(name, months) for concepts in quarters.values() for name, months in concepts.items()]
    if any(None in months.rows for _, months in series):
        is_same = _sums_of(incoming, old) == {
            each["trimestre"]: [each.get(name) for name in ENERGY_KEYS] for each in whole
        }
        return by_months([], old, prices) | {"meses": KEEP} if is_same else {"trimestres": whole, "meses": None}
    by_month: dict[date, dict[str, Row]] = {}
    for name, months in series:
        for month, row in months.rows.items():
            by_month.setdefault(month or date.min, {})[name] = row
    entries: list[dict[str, Any]] = [{"mes": month} for month in sorted(by_month)]
    olds = entries_of(old.get("meses"))
    for index, (entry, origin) in enumerate(
        zip(entries, matched("meses", olds, entries, incoming.merger.identity), strict=True)
    ):
        rows, before = by_month[entry["mes"]], {} if origin is None else olds[origin]
        incoming.place((*key, "meses", index), next(iter(rows.values())), "trimestre")
        entry |= {
            name: _six(incoming, (*key, "meses", index, name), [rows[name]], before.get(name))
            for name in ENERGY_KEYS
            if name in rows
        }
    incoming.place((*key, "meses"), next(iter(series[0][1].rows.values())), "trimestre")
    return by_months(entries, old, prices)


def _sums_of(incoming: CaseImport, old: dict[str, Any]) -> dict[str, list[list[Decimal]]]:
    with suppress(ValidationError):
        context = {"decimal_mark": incoming.merger.mark}
        months = [MonthEnergies.model_validate(each, context=context) for each in entries_of(old.get("meses"))]
        return {quarter: [list(sums[name]) for name in ENERGY_KEYS] for quarter, sums in summed(months).items()}
    return {}


def _quarters(
    incoming: CaseImport, key: KeyPath, quarters: dict[str, dict[str, Months]], old: dict[str, Any]
) -> list[dict[str, Any]]:
    olds = entries_of(old.get("trimestres"))
    entries: list[dict[str, Any]] = [{"trimestre": quarter} for quarter in quarters]
    origins = matched("trimestres", olds, entries, incoming.merger.identity)
    for index, (quarter, concepts) in enumerate(quarters.items()):
        rows = [row for months in concepts.values() for row in months.rows.values()]
        entry, origin = entries[index], origins[index]
        before = {} if origin is None else olds[origin]
        incoming.place_entry((*key, index), rows[0], ("trimestre", "precio"))
        if index == 0:
            incoming.place(key, rows[0], "trimestre")
        entry |= _price(incoming, quarter, rows, before)
        for label, name in BY_QUARTER.items():
            if name not in concepts:
                message = f"{quarter} no tiene su fila de «{label}»."
                rows[0].report(Fault.MISSING_KEY, "concepto", message, "Cada trimestre lleva «consumo» y «barras».")
            else:
                entry[name] = _six(incoming, (*key, index, name), list(concepts[name].rows.values()), before.get(name))
    return entries


def _price(incoming: CaseImport, quarter: str, rows: list[Row], old: dict[str, Any]) -> dict[str, Value | None]:
    if "precio" not in rows[0].cells:
        return {}
    stated = [(price, row) for row in rows if (price := row.read("precio"))]
    price = stated[0][0] if stated else None
    for other, row in stated:
        if other != price:
            row.report(Fault.CONTRADICTION, "precio", f"{quarter} tiene otro precio más arriba.", "Deje solo uno.")
    # A case with a list of prices of its own is exported with them in this column.
    in_own_list = incoming.merger.meaning("precio", block_of(incoming.old.get("precios")).get(quarter))
    return {} if price == in_own_list and not old.get("precio") else {"precio": price}


def _six(incoming: CaseImport, key: KeyPath, rows: list[Row], old: Any) -> list[Decimal] | None:
    """The sum of the rows. A column that the sheet lacks keeps the case's value."""
    name = str(key[-1])
    if not rows:
        return None
    incoming.place_entry(key, rows[0], PERIOD_COLUMNS)
    sums = []
    for column, before in zip(PERIOD_COLUMNS, six_of(old), strict=True):
        kept = None if column in rows[0].cells else incoming.merger.meaning(name, before)
        values = [row.read(column, _type_of(name), remark_in(str(row.cells["concepto"]))) for row in rows]
        for row in (each for each in rows if each.cells.get(column) is None and kept is None):
            row.report(Fault.MISSING_KEY, column, "está vacía.", "Escriba la cifra, aunque sea 0.")
        sums.append(sum((each for each in (kept, *values) if isinstance(each, Decimal)), Decimal(0)))
    return sums
