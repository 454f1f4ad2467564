"""Turns a table's blocks into one series for each supply point. A bad line is a fault of its own series alone."""

import struct
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from datetime import date

from resolgen.codes import Fault
from resolgen.findings import Finding
from resolgen.formats.curves import fields, labelling
from resolgen.formats.curves.amounts import AMBIGUOUS, Amounts
from resolgen.formats.curves.blocks import Block, Table
from resolgen.formats.curves.fields import NO_STATE, Labels, Memo
from resolgen.formats.curves.series import ABSENT, STRIDE, Series, Source
from resolgen.spanish.text import counted, fold, quoted

_MEND = "Corrija la línea, o pida el archivo de nuevo."
_MAX_LOOSE_FAULTS = 5
_NO_SUPPLY = -1


class TableReader:
    def __init__(self, table: Table, source: Source, labels: Labels) -> None:
        self.table, self.layout, self.labels = table, table.layout, labels
        self.series: list[Series] = []
        self.faults: list[Finding] = []
        """Those of lines that do not say whose they are."""
        self._nobody = Series(source, "", table.sheet)
        self._supplies = Memo(self._new_supply)
        self._states = [
            (column, Memo(read), meaning)
            for column, read, meaning in (
                (self.layout.kind, fields.kind_state, "el tipo de medida de una curva, que es el 11"),
                (self.layout.flag, fields.flag_state, "una bandera de verano (1) o de invierno (0)"),
                (self.layout.quality, fields.quality_state, "una calidad de medida"),
                (self.layout.method, fields.method_state, "un método de obtención"),
            )
            if column is not None
        ]
        is_table, usual_mark = bool(self.layout.header), "." if table.delimiter == "," else ","
        self._amounts = Amounts(None if is_table else ".", usual_mark, self._figures, may_group=is_table)

    def read(self, on_block: Callable[[Block], None]) -> None:
        for block in self.table.blocks():
            for line, row in block.misshapen:
                if not self._is_no_reading(row):
                    message = f"La línea tiene {counted(len(row), 'campo')}, y se esperaban {self.layout.width}."
                    owner = self._owners({at: [(row[at : at + 1] or [""])[0]] for at in self.layout.used}, 1)[0]
                    self._fault(owner, None, self._nobody.finding(Fault.CURVE, line, message, _MEND))
            if block.lines:
                self._add(block)
            on_block(block)
        self.series = [each for each in self.series if each.labels or each.faults]
        if self.layout.fault:
            fault = self._nobody.finding(Fault.CURVE, self.layout.header_line, *self.layout.fault)
            self.faults = [] if self.series else [fault]
            for each in self.series:
                each.reject(fault)
        elif not self.series and not self.faults:
            message = "No hay lecturas bajo la cabecera."
            self.faults.append(self._nobody.finding(Fault.CURVE, self.layout.header_line, message))
        labelling.settle([each for each in self.series if each.labels], self.layout)

    def _figures(self) -> Iterator[Sequence[str]]:
        wanted = (self.layout.energy, self.layout.busbar)
        return (block.columns[each] for block in self.table.blocks() for each in wanted if each is not None)

    def _new_supply(self, text: str) -> int:
        cups = self.layout.stated_cups if self.layout.cups is None else fields.cups_in(text)
        if cups is None:
            return _NO_SUPPLY
        if cups != text and self.layout.cups is not None:
            return self._supplies[cups]
        self.series.append(Series(self._nobody.source, cups, self.table.sheet))
        return len(self.series) - 1

    def _owners(self, columns: dict[int, Sequence[str]], count: int) -> list[int]:
        texts = [""] * count if self.layout.cups is None else columns[self.layout.cups]
        if _all_alike(texts):
            return [self._supplies[texts[0]]] * count
        return list(map(self._supplies.__getitem__, texts))

    def _add(self, block: Block) -> None:
        layout, columns, count = self.layout, block.columns, len(block.lines)
        owners = self._owners(columns, count)
        if layout.clock is None:
            labels = self.labels.of_one_column(columns[layout.date])
        else:
            labels = self.labels.of_two_columns(columns[layout.date], columns[layout.clock])
        energy = self._amounts.column(columns[layout.energy], layout.exponent)
        busbar = [] if layout.busbar is None else self._amounts.column(columns[layout.busbar], layout.busbar_exponent)
        states = self._states_of(block)
        values: list[Sequence[int]] = [owners, labels, energy, busbar, states, block.lines]

        rows: Sequence[int] = range(count)
        if min(min(owners), min(labels)) < 0 or min(energy + busbar) < ABSENT or not states.isascii():
            rows = [
                row for row in rows if self._is_sound(block, row, *(each[row] if each else 0 for each in values[:5]))
            ]
        if owners != sorted(owners):
            rows = sorted(rows, key=owners.__getitem__)
        if not isinstance(rows, range):
            values = [[each[row] for row in rows] if each else [] for each in values]
        numbered = bool(rows) and layout.clock is not None and fields.is_hour_number(columns[layout.clock][rows[0]])
        self._share_out(values[0], values[1:], numbered)

    def _states_of(self, block: Block) -> bytes:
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

    def _is_sound(self, block: Block, row: int, owner: int, label: int, energy: int, busbar: int, state: int) -> bool:
        if min(owner, label) >= 0 and min(energy, busbar) >= ABSENT and state < NO_STATE:
            return True
        layout = self.layout
        cells = {column: texts[row] for column, texts in sorted(block.columns.items())}
        if self._is_no_reading(list(cells.values())):
            return False
        code, remedy = Fault.CURVE, _MEND
        if owner < 0:
            message = f"{quoted(cells[layout.cups or 0])} no es un CUPS."
        elif label < 0:
            moment = " ".join(cells[each] for each in (layout.date, layout.clock) if each is not None)
            message = f"{quoted(moment)} no es una fecha con su hora."
            remedy = "Se espera la hora local, en punto o por cuartos, como 28/11/2017 19:15, o un número de 1 a 25."
        elif state >= NO_STATE:
            column, _, meaning = next(each for each in self._states if each[1][cells[each[0]]] == NO_STATE)
            message = f"{quoted(cells[column])} no es {meaning}."
        else:
            figure = quoted(cells[layout.energy if energy < ABSENT else layout.busbar or 0])
            message = f"{figure} no es una energía: es negativa, es enorme o no está escrita como las demás."
            if AMBIGUOUS in (energy, busbar):
                code, remedy = Fault.AMBIGUOUS_NUMBER, "Guarde la tabla como .xlsx, o sin separador de miles."
                message = f"{figure} puede llevar decimales o separador de miles, y las demás cifras no lo aclaran."
        # Midnight may be of either day.
        day = date.fromordinal(label // STRIDE) if label > 0 and label % STRIDE else None
        self._fault(owner, day, self._nobody.finding(code, block.lines[row], message, remedy))
        return False

    def _is_no_reading(self, cells: list[str]) -> bool:
        """An empty row, a total, a mark of the end, or the header again where files were joined."""
        filled = [bare for cell in cells if (bare := cell.strip(" \t\x1a\ufeff*"))]
        is_header = {title.strip() for title in self.layout.header}.issuperset(filled)
        return is_header or fold(filled[0]).startswith(("total", "suma", "sep="))

    def _fault(self, owner: int, day: date | None, fault: Finding) -> None:
        if owner >= 0:
            self.series[owner].faults.setdefault(day, fault)
        elif len(self.faults) < _MAX_LOOSE_FAULTS:
            self.faults.append(fault)


def _all_alike(texts: Sequence[str]) -> bool:
    return texts[0] == texts[-1] and texts.count(texts[0]) == len(texts)
