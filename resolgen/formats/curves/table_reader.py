"""Turns a table's blocks into one series for each supply point. A bad line is a fault of its own series alone."""

import struct
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date

from resolgen.codes import Fault
from resolgen.findings import Finding
from resolgen.formats.curves import labelling, vocabulary
from resolgen.formats.curves.amounts import AMBIGUOUS, Amounts, as_shown
from resolgen.formats.curves.blocks import ColumnBlock, MeterTable, unfolded
from resolgen.formats.curves.file_names import Issue
from resolgen.formats.curves.series import ABSENT, STRIDE, HashedFile, Series
from resolgen.formats.curves.times import Labels, TimeColumns
from resolgen.formats.curves.vocabulary import NO_STATE, Memo
from resolgen.spanish.text import counted, fold, quoted

_MEND = "Corrija la línea, o pida el archivo de nuevo."
_MAX_LOOSE_FAULTS = 5
_NO_SUPPLY = -1


class TableReader:
    def __init__(self, table: MeterTable, source: HashedFile, labels: Labels) -> None:
        self.table, self.layout, self.labels = table, table.layout, labels
        self.series: list[Series] = []
        self.faults: list[Finding] = []
        """Those of lines that do not say whose they are."""
        issue = Issue.named(source.path.name)
        self._nobody = Series(source, replace(issue, kind=issue.kind or self.layout.kind), "", table.sheet)
        self._supplies = Memo(self._new_supply)
        self._states = [(column, Memo(mark.read), mark.meaning) for column, mark in self.layout.marks.items()]
        is_table, usual_mark = bool(self.layout.header), "." if table.delimiter == "," else ","
        self._amounts = Amounts(None if is_table else ".", usual_mark, self._figures, is_table, not table.delimiter)
        self._times: TimeColumns | None = None
        self._spellings: set[str] = set()
        """The texts of a sheet's dates."""

    def read(self, on_block: Callable[[ColumnBlock], None]) -> None:
        for block in self._blocks():
            for line, row in block.misshapen:
                if not self._is_no_reading(row):
                    message = f"La línea tiene {counted(len(row), 'campo')}, y se esperaban {self.layout.width}."
                    owner = self._owners({at: [(row[at : at + 1] or [""])[0]] for at in self.layout.used}, 1)[0]
                    self._fault(owner, None, self._nobody.finding(Fault.CURVE, line, message, _MEND))
            if block.lines:
                self._times = self._times or TimeColumns(self.layout, self.labels, block.columns)
                self._add(block, self._times)
            on_block(block)
        self.series = [each for each in self.series if each.labels or each.faults]
        if fault := self._fault_of_the_table():
            self.faults = [] if self.series else [fault]
            for each in self.series:
                each.reject(fault)
        elif not self.series and not self.faults:
            message = "No hay lecturas bajo la cabecera."
            self.faults.append(self._nobody.finding(Fault.CURVE, self.layout.header_line, message))
        if self._times:
            labelling.settle([each for each in self.series if each.labels], self._times, self._are_dates_half_text())

    def _fault_of_the_table(self) -> Finding | None:
        layout, line = self.layout, self.layout.header_line or 1
        if complaint := layout.fault or (self._times and self._times.fault):
            return self._nobody.finding(Fault.CURVE, line, *complaint)
        if mixed := self._amounts.lost_marks():
            kept, lost = mixed
            message = (
                f"La columna de la energía mezcla el texto {quoted(kept)} con el número {lost}: al abrir el archivo, "
                "Excel puede haber confundido la marca decimal con el separador de miles."
            )
            remedy = "Use el archivo original, sin pasarlo por Excel, o escriba todas las cifras del mismo modo."
            return self._nobody.finding(Fault.AMBIGUOUS_NUMBER, line, message, remedy)
        return None

    def _are_dates_half_text(self) -> bool:
        """Whether days 1 to 12 are date cells and the rest text, as Excel leaves them if it expects the month first."""
        days = ((text[4:5] == "-", label) for text in self._spellings if (label := self.labels.moments[text]) > 0)
        forms = {(is_cell, date.fromordinal(label // STRIDE).day <= 12) for is_cell, label in days}
        return forms == {(True, True), (False, False)}

    def _blocks(self) -> Iterator[ColumnBlock]:
        blocks = self.table.blocks()
        return (unfolded(each, self.layout, self.labels) for each in blocks) if self.layout.hours else blocks

    def _figures(self) -> Iterator[Sequence[str]]:
        wanted = (self.layout.energy, self.layout.busbar)
        return (block.columns[each] for block in self._blocks() for each in wanted if each is not None)

    def _new_supply(self, text: str) -> int:
        cups = self.layout.stated_cups if self.layout.cups is None else vocabulary.cups_in(text)
        if cups is None:
            return _NO_SUPPLY
        if cups != text and self.layout.cups is not None:
            return self._supplies[cups]
        self.series.append(Series(self._nobody.source, self._nobody.issue, cups, self.table.sheet))
        return len(self.series) - 1

    def _owners(self, columns: dict[int, Sequence[str]], count: int) -> list[int]:
        texts = [""] * count if self.layout.cups is None else columns[self.layout.cups]
        if _all_alike(texts):
            return [self._supplies[texts[0]]] * count
        return list(map(self._supplies.__getitem__, texts))

    def _add(self, block: ColumnBlock, times: TimeColumns) -> None:
        layout, columns, count = self.layout, block.columns, len(block.lines)
        owners = self._owners(columns, count)
        labels, offsets = times.read(columns)
        if not self.table.delimiter:
            self._spellings.update(text.partition(" ")[0] for text in columns[layout.date])
        energy, busbar = self._amounts.column(layout.energy, columns[layout.energy], layout.exponent), []
        if layout.busbar is not None:
            busbar = self._amounts.column(layout.busbar, columns[layout.busbar], layout.busbar_exponent)
        states = self._states_of(block)
        values: list[Sequence[int]] = [owners, labels, energy, busbar, states, block.lines, offsets]

        rows: Sequence[int] = range(count)
        if min(min(owners), min(labels)) < 0 or min(energy + busbar) < ABSENT or not states.isascii():
            rows = [
                row for row in rows if self._is_sound(block, row, *(each[row] if each else 0 for each in values[:5]))
            ]
        if owners != sorted(owners):
            rows = sorted(rows, key=owners.__getitem__)
        if not isinstance(rows, range):
            values = [[each[row] for row in rows] if each else [] for each in values]
        self._share_out(values[0], values[1:], times.numbered)

    def _states_of(self, block: ColumnBlock) -> bytes:
        """One byte for each row. NO_STATE is its highest bit, so an ASCII result is a sound one."""
        bits, count = 0, len(block.lines)
        for column, memo, _ in self._states:
            texts = block.columns[column]
            bits |= int.from_bytes(bytes([memo[texts[0]]]) * count if _all_alike(texts) else bytes(memo.each(texts)))
        return bits.to_bytes(count)

    def _share_out(self, owners: Sequence[int], values: list[Sequence[int]], numbered: bool) -> None:
        start = 0
        while start < len(owners):
            end, series = bisect_right(owners, owners[start], start), self.series[owners[start]]
            for column, each in zip(series.columns, values, strict=True):
                part = each[start:end]
                # Twice as quick as letting the array convert them.
                column.frombytes(struct.pack(f"{len(part)}{column.typecode}", *part))
            series.numbered, start = numbered, end

    def _is_sound(
        self, block: ColumnBlock, row: int, owner: int, label: int, energy: int, busbar: int, state: int
    ) -> bool:
        if min(owner, label) >= 0 and min(energy, busbar) >= ABSENT and state < NO_STATE:
            return True
        assert self._times
        layout = self.layout
        cells = {column: texts[row] for column, texts in sorted(block.columns.items())}
        if self._is_no_reading(list(cells.values())):
            return False
        code, remedy = Fault.CURVE, _MEND
        if owner < 0:
            message = f"{quoted(cells[layout.cups or 0])} no es un CUPS."
        elif label < 0:
            message, remedy = self._times.complaint(cells)
        elif state >= NO_STATE:
            column, _, meaning = next(each for each in self._states if each[1][cells[each[0]]] == NO_STATE)
            message = f"{quoted(cells[column])} no es {meaning}."
        else:
            text = cells[layout.energy if energy < ABSENT else layout.busbar or 0]
            figure = quoted(text if self.table.delimiter else as_shown(text))
            message = f"{figure} no es una energía: es negativa, es enorme o no está escrita como las demás."
            if vocabulary.unit_in(text.strip("0123456789.,e-+ ")) not in (None, layout.exponent):
                message, remedy = f"{figure} no está en la unidad de su columna.", "Corrija el título, o las cifras."
            elif AMBIGUOUS in (energy, busbar):
                code, remedy = Fault.AMBIGUOUS_NUMBER, "Guarde la tabla como .xlsx, o sin separador de miles."
                message = f"{figure} puede llevar decimales o separador de miles, y las demás cifras no lo aclaran."
        # Midnight may be of either day, and so may a time by another clock.
        day = date.fromordinal(label // STRIDE) if label > 0 and label % STRIDE and not self._times.zoned else None
        self._fault(owner, day, self._nobody.finding(code, block.lines[row], message, remedy))
        return False

    def _is_no_reading(self, cells: list[str]) -> bool:
        """An empty row, a total, a mark of the end, or the header again where files were joined."""
        filled = self.layout.other_than_titles(cells)
        return not filled or fold(filled[0]).startswith(("total", "suma", "sep="))

    def _fault(self, owner: int, day: date | None, fault: Finding) -> None:
        if owner >= 0:
            self.series[owner].faults.setdefault(day, fault)
        elif len(self.faults) < _MAX_LOOSE_FAULTS:
            self.faults.append(fault)


def _all_alike(texts: Sequence[str]) -> bool:
    return texts[0] == texts[-1] and texts.count(texts[0]) == len(texts)
