"""Tables of five-minute records become the `registros_kw` of the orders that they cover."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from resolgen.case.orders import Order
from resolgen.changes.editing import Items
from resolgen.changes.merging import Merger, entries_of
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, ResolgenError, refusal
from resolgen.formats.curves.blocks import MeterTable, tables_in
from resolgen.formats.curves.records import Record, records_in, records_layout, starts_of
from resolgen.formats.curves.series import CUPS_LENGTH, UNSURE
from resolgen.intake.case_finder import CaseFinder, Supply, Target
from resolgen.intake.given_files import Input
from resolgen.intake.plan import Plan
from resolgen.law import Span
from resolgen.phrases import Phrase
from resolgen.settlement.article_7 import LONGEST_PERIOD, possible_bounds
from resolgen.spanish.numbers import format_number

MAX_ROWS = 2_000_000
"""A whole year of some twenty supply points, though a table need cover only the orders."""

_MEND = "Corrija la línea, o pida el archivo de nuevo."
_MAX_FAULTS = 5
_UNSURE = "Hay {count:#registro estimado o provisional/registros estimados o provisionales}; este es el primero."


class _Table(NamedTuple):
    """One supply point's rows in one file or sheet."""

    path: Path
    sheet: str
    records: list[Record]
    fault: Finding | None
    """Of the whole table."""

    def finding(self, code: Fault | Caution, line: int, message: str, remedy: str) -> Finding:
        where = Phrase("Hoja «{sheet}»: {what}", sheet=self.sheet, what=message) if self.sheet else message
        return Finding(code, where, remedy, self.path, line)


def recognises(item: Input) -> bool:
    return any(tables_in(item, records_layout))


def read(inputs: list[Input], plan: Plan) -> None:
    supplies: dict[str, list[_Table]] = defaultdict(list)
    for item in inputs:
        try:
            for table in tables_in(item, records_layout):
                for cups, own in _by_supply(table, item.path, plan).items():
                    supplies[cups].append(own)
        except ResolgenError as error:
            plan.findings += error.findings
    finder = CaseFinder(plan)
    finder.adopt_unnamed(supplies)
    heeded: set[Path] = set()
    for cups, tables in sorted(supplies.items()):
        first = tables[0]
        supply = Supply(cups, "tabla de registros", partial(_placed, first))
        try:
            targets = [each for each in finder.with_cups(cups, supply) if _may_concern(tables, each)]
        except ResolgenError as error:
            plan.findings += [first.fault] if first.fault else error.findings
            heeded |= {each.path for each in tables}
            continue
        for target in finder.without_rivals(targets, supply):
            heeded |= _Filler(target, tables).run()
        heeded |= {each.path for each in tables if any(target.draft.refused for target in targets)}
    for unused in {each.path: each for own in supplies.values() for each in own if each.path not in heeded}.values():
        message = "Ninguno de estos registros cae dentro de una orden de su caso, y no se usan."
        remedy = Phrase("Añada antes sus `ordenes`, o revise las horas.")
        plan.findings.append(unused.fault or Finding(Caution.IGNORED_INPUT, message, remedy, unused.path))


def _placed(table: _Table, code: Fault, message: str, remedy: str) -> Finding:
    return table.finding(code, table.records[0].line, message, remedy)


def _by_supply(table: MeterTable, path: Path, plan: Plan) -> dict[str, _Table]:
    found: dict[str | None, list[Record]] = defaultdict(list)
    for count, record in enumerate(records_in(table)):
        if count == MAX_ROWS:
            message = f"La tabla pasa de {format_number(MAX_ROWS)} registros."
            raise refusal(Fault.LIMIT, message, "Deje solo los de las órdenes.", path)
        found[record.cups and record.cups[:CUPS_LENGTH]].append(record)
    layout, blank = table.layout, _Table(path, table.sheet, [], None)
    loose = found.pop(None, [])
    fault = layout.fault or next(((each.fault, _MEND) for each in loose if each.line == layout.header_line), None)
    if not (fault or found or loose):
        fault = "No hay registros bajo la cabecera.", ""
    whole = blank.finding(Fault.RECORDS, layout.header_line, *fault) if fault else None
    if whole and not found:
        plan.findings.append(whole)
    elif not whole:
        plan.findings += [blank.finding(Fault.RECORDS, each.line, each.fault, _MEND) for each in loose[:_MAX_FAULTS]]
    return {str(cups): blank._replace(records=records, fault=whole) for cups, records in found.items()}


def _days_of(order: Order) -> Span:
    """With one more on each side, since a time may be by another clock."""
    last = min(max(order.inicio, order.fin), order.inicio + LONGEST_PERIOD)
    return Span(order.inicio.date() - timedelta(days=1), last.date() + timedelta(days=1))


def _may_concern(tables: list[_Table], target: Target) -> bool:
    days = {each.label and each.label.date() for table in tables for each in table.records}
    if "ordenes" in target.broken:
        return any(day in span for span in target.spans.values() for day in days if day)
    return bool(target.case.ordenes and days == {None}) or any(
        day in days for order in target.case.ordenes for day in _days_of(order)
    )


@dataclass
class _Filler:
    target: Target
    tables: list[_Table]
    by_start: dict[datetime, list[tuple[_Table, Record]]] = field(default_factory=lambda: defaultdict(list))
    errors: list[Finding] = field(default_factory=list)
    used: list[tuple[_Table, Record]] = field(default_factory=list)

    @property
    def step(self) -> timedelta:
        return timedelta(minutes=self.target.case.regime.ley.minutos_por_registro)

    def run(self) -> set[Path]:
        """The files that it took anything from."""
        draft, case = self.target.draft, self.target.case
        written = entries_of(draft.keys.get("ordenes"))
        if len(written) != len(case.ordenes):
            problems = [each for each in case.notices if each.level == "error"]
            message, remedy = "Los registros no se pueden llevar a estas órdenes.", "Escríbalas en el propio caso."
            draft.refuse(*map(draft.located, problems or [case.finding(Fault.ORDER, ("ordenes",), message, remedy)]))
        elif not case.sistema:
            message = "Falta este dato, del que depende la hora de cada registro."
            draft.refuse(case.finding(Fault.MISSING_KEY, ("sistema",), message, "Indíquelo."))
        else:
            self._gather(case.sistema, {day for order in case.ordenes for day in _days_of(order)})
            self._write(written, case.sistema)
        if self.errors:
            draft.refuse(*list(dict.fromkeys(self.errors))[:_MAX_FAULTS])
        elif unsure := [(table, each) for table, each in self.used if each.state & UNSURE]:
            message = Phrase(_UNSURE, count=len(unsure))
            table, record = unsure[0]
            draft.findings.append(table.finding(Caution.ESTIMATED, record.line, message, "Cuentan como los demás."))
        return {table.path for table, _ in self.used}

    def _gather(self, system: str, days: set[date]) -> None:
        for table in self.tables:
            if table.fault:
                self.errors.append(table.fault)
                continue
            for record in (each for each in table.records if not each.label):
                self._refuse(table, record, record.fault)
            near = [each for each in table.records if each.label and each.label.date() in days]
            for start, record in starts_of(near, system, self.step):
                if start:
                    self.by_start[start].append((table, record))
                else:
                    self._refuse(table, record, "Esta hora no existe: esa noche se adelanta el reloj.")

    def _write(self, written: list[dict[str, Any]], system: str) -> None:
        draft, case = self.target.draft, self.target.case
        merger, changes = Merger(draft.decimal_mark), []
        for position, (order, old) in enumerate(zip(case.ordenes, written, strict=True)):
            series = self._series(position, order, system)
            changes.append((position, merger.change("ordenes", old, {"registros_kw": series} if series else {})))
        if self.used:
            draft.change({"ordenes": Items(list(changes))})
            # The curves that give Pt may be still to come.
            for name, entries in (("ordenes", case.ordenes), ("incumplimientos", case.incumplimientos)):
                draft.may_lack += [(name, each, "pt_kw") for each in range(len(entries))]

    def _series(self, position: int, order: Order, system: str) -> list[Decimal | None]:
        """Empty if the tables have none of its records."""
        step = self.step
        bounds = possible_bounds(order, system, step)
        options = [
            [start + count * step for count in range(-((start - end) // step))]
            for start, end in bounds
            if start < end <= start + LONGEST_PERIOD
        ]
        slots = next((each for each in options if self.by_start.keys() >= set(each)), next(iter(options), []))
        for start, found in self.by_start.items():
            if slots and slots[0] < start < slots[-1] and start not in slots:
                message = Phrase(
                    "No va de cinco en cinco minutos desde el inicio de su orden, el {start:moment}.",
                    start=order.inicio,
                )
                self._refuse(*found[0], message)
        chosen = [self._one_of(self.by_start.get(each, [])) for each in slots]
        if not (taken := list(filter(None, chosen))):
            return []
        self.used += taken
        may_be_starts = taken == chosen[:-1] and slots[0] - step in self.by_start and not taken[0][1].is_start
        self.target.draft.sources["ordenes", position, "registros_kw"] = partial(
            _at_the_table, *taken[0], may_be_starts
        )
        return [each[1].kw if each else None for each in chosen]

    def _one_of(self, found: list[tuple[_Table, Record]]) -> tuple[_Table, Record] | None:
        """Two files may both have it, if they agree."""
        for table, record in found:
            first_table, first = next(each for each in found if each[0] is table or each[1].kw != record.kw)
            if record.fault:
                self._refuse(table, record, record.fault)
            elif first is not record:
                message = f"Estos cinco minutos ya tienen un registro, en {first_table.path.name}:{first.line}."
                self._refuse(table, record, message, "Deje solo el que valga.")
        return next(iter(found), None)

    def _refuse(self, table: _Table, record: Record, message: str, remedy: str = _MEND) -> None:
        self.errors.append(table.finding(Fault.RECORDS, record.line, message, remedy))


def _at_the_table(table: _Table, record: Record, may_be_starts: bool, finding: Finding) -> Finding:
    hint = "Si cada hora de la tabla es la del comienzo de sus cinco minutos, ponga «inicio» en su título."
    remedy = Phrase("{remedy} {hint}", remedy=finding.remedy, hint=hint) if may_be_starts else finding.remedy
    return replace(finding, remedy=remedy, file=table.path, line=record.line)
