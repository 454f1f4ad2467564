"""The five-minute records of power that an order leaves, as a table of supply point, time and kW or MW."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache, reduce
from operator import or_
from typing import NamedTuple

from resolgen.formats.curves import vocabulary
from resolgen.formats.curves.amounts import AMBIGUOUS, Amounts, as_shown
from resolgen.formats.curves.blocks import MeterTable
from resolgen.formats.curves.clocks import ENDS_IN_A_RANGE, MOMENT, date_of, hours_ahead, minutes_of, split_zone
from resolgen.formats.curves.series import ABSENT, HOUR, INVALID, SUMMER, WINTER
from resolgen.formats.curves.table_layout import (
    ENERGY,
    HEAD_ROWS,
    Row,
    TableLayout,
    goes_by_fives,
    may_be_titles,
    timed_layout,
)
from resolgen.formats.curves.vocabulary import KWH, NO_STATE, NOT_CONSUMPTION, words_of
from resolgen.law import calendars
from resolgen.spanish.numbers import trimmed
from resolgen.spanish.text import fold, listing, quoted

_UNITS = {KWH: re.compile(r"\b(?:k ?w|kilovatios?)\b(?! h)"), KWH + 3: re.compile(r"\b(?:m ?w|megavatios?)\b(?! h)")}
"""By the power of ten that takes each to millionths of a W."""
_POWER = re.compile(r"\b(?:potencia|potentzia|power|demanda\w*|[km] ?w|(?:kilo|mega)vatios?)\b")
_NOT_MEASURED = re.compile(r"\b(?:residual|p ?max|contratada|prevista|limite|solicitada|pedida|consigna)\b")
_ANY_FIGURE = re.compile(rf"{ENERGY.pattern}|\b(?:valor|value|registro|medida|lectura|p)\b")
_MULTIPLE = re.compile(r"\b(?:miles|x? ?10+)\b")
_UNIT_AFTER = re.compile(r"(?<=[0-9])\s*([^\W\d_]{1,12})\s*$")
_NAME_THE_UNIT = "Dé potencias, y ponga en su título kW o MW, como en «Potencia (kW)»."


class Record(NamedTuple):
    cups: str | None
    """Empty if the table does not say, and None if it cannot be read."""
    line: int
    label: datetime | None
    """As it is written, with its offset if it has one. None if it cannot be read."""
    is_start: bool
    state: int
    kw: Decimal | None
    fault: str
    """What is wrong with its line, if anything."""


def records_layout(rows: Sequence[Row], kind: str) -> TableLayout | None:
    """None if these are not the first rows of such a table. One with an energy by hours or quarters is a curve."""
    for line, row in enumerate(rows[:HEAD_ROWS], 1):
        if not may_be_titles(row):
            continue
        words = [words_of(title) for title in row]
        if "expediente" in words:
            return None
        if not (layout := timed_layout(row, [cell for each in rows[: line - 1] for cell in each])):
            continue
        below, taken = rows[line:], set(layout.used)
        free = {
            column: title
            for column, title in enumerate(words)
            if column not in taken and not (NOT_CONSUMPTION.search(title) or _NOT_MEASURED.search(title))
        }
        powers = [column for column, title in free.items() if _POWER.search(title)]
        has_energy = any(ENERGY.search(title) for column, title in free.items() if column not in powers)
        if goes_by_fives(layout, below):
            powers = powers or [column for column, title in free.items() if _ANY_FIGURE.search(title)]
        elif has_energy or not powers or any(vocabulary.unit_in(row[each]) for each in powers):
            continue
        if any(_time_of(each[layout.date]) for each in below if each[layout.date :]):
            layout = replace(layout, clock=None)
        return _with_power(replace(layout, header_line=line, period=None, quarter=None), powers, below)
    return None


def _with_power(layout: TableLayout, powers: list[int], below: Sequence[Row]) -> TableLayout:
    titles = layout.header
    if not powers:
        return replace(layout, fault=("Ninguna columna es la de la potencia.", _NAME_THE_UNIT))
    if powers[1:]:
        message = f"La potencia puede estar en {listing((quoted(titles[each]) for each in powers), 'o')}."
        return replace(layout, fault=(message, "Deje una."))
    (column,) = powers
    layout = replace(layout, energy=column)
    said = next((at for at, title in enumerate(titles) if words_of(title).startswith(("unidad", "unit"))), None)
    cells = [row[at] for row in below for at in (column, said) if at is not None and at < len(row)]
    texts = [titles[column], *(unit[1] for each in cells if (unit := _UNIT_AFTER.search(f"0 {each}")))]
    units = {exponent for text in texts if (exponent := _exponent(text))}
    if len(units) != 1 or any(map(vocabulary.unit_in, texts)) or _MULTIPLE.search(words_of(titles[column])):
        message = f"La columna {quoted(titles[column])} no dice una sola unidad de potencia."
        return replace(layout, fault=(message, _NAME_THE_UNIT))
    exponent = units.pop()
    same_unit = vocabulary.Mark(
        lambda text: NO_STATE if text.strip() and _exponent(text) != exponent else 0, "su unidad"
    )
    return replace(layout, exponent=exponent, marks=layout.marks if said is None else {**layout.marks, said: same_unit})


def _exponent(text: str) -> int | None:
    found = [exponent for exponent, unit in _UNITS.items() if unit.search(words_of(text))]
    return found[0] if len(found) == 1 else None


def records_in(table: MeterTable) -> Iterator[Record]:
    layout = table.layout

    def figures() -> Iterator[Sequence[str]]:
        return ([_UNIT_AFTER.sub("", each) for each in block.columns[layout.energy]] for block in table.blocks())

    amounts = Amounts(None, "." if table.delimiter == "," else ",", figures, True, not table.delimiter)
    for block in table.blocks():
        for line, row in block.misshapen:
            if not _is_no_record(row, layout):
                cells = dict(enumerate([*row, *[""] * layout.width]))
                yield _record(cells, line, ABSENT, table)._replace(fault="La línea no tiene los campos de la cabecera.")
        texts = ["" if each.strip() == "-" else _UNIT_AFTER.sub("", each) for each in block.columns[layout.energy]]
        powers = amounts.column(layout.energy, texts, layout.exponent) if texts else []
        for at, (line, power) in enumerate(zip(block.lines, powers, strict=True)):
            cells = {column: each[at] for column, each in block.columns.items()}
            record = _record(cells, line, power, table)
            if not (record.fault and _is_no_record(list(cells.values()), layout)):
                yield record
    if mixed := amounts.lost_marks():
        fault = f"La columna de la potencia mezcla {quoted(mixed[0])} con {mixed[1]}, que pudo perder su marca decimal."
        yield Record(None, layout.header_line, None, False, 0, None, fault)


def _is_no_record(cells: list[str], layout: TableLayout) -> bool:
    filled = layout.other_than_titles(cells)
    return not filled or any(fold(each).startswith(("total", "suma", "maxim", "media")) for each in filled)


def _record(cells: dict[int, str], line: int, power: int, table: MeterTable) -> Record:
    layout = table.layout
    cups = layout.stated_cups if layout.cups is None else vocabulary.cups_in(cells[layout.cups])
    column = layout.date if layout.clock is None else layout.clock
    written, zone = split_zone(cells[column])
    label = _label(written, "") if layout.clock is None else _label(cells[layout.date], written)
    zone = zone or ("" if layout.zone is None else cells[layout.zone].strip())
    quarters = layout.offsets.get(column, layout.offsets.get(layout.date))
    ahead = hours_ahead(zone) if zone else None if quarters is None else quarters // HOUR
    if label and ahead is not None:
        label = (label - timedelta(hours=ahead)).replace(tzinfo=UTC)
    states = {at: mark.read(cells[at]) for at, mark in layout.marks.items()}
    state = reduce(or_, states.values(), 0)
    figure, fault = cells[layout.energy], ""
    unit = _UNIT_AFTER.search(figure)
    if cups is None:
        fault = f"{quoted(cells[layout.cups or 0])} no es un CUPS."
    elif label is None:
        fault = (
            f"{quoted(' '.join(cells[at] for at in dict.fromkeys((layout.date, column))))} no es una fecha con su hora."
        )
    elif layout.doubt and ahead is None:
        fault = layout.doubt[0]
    elif state >= NO_STATE:
        at = next(at for at, each in states.items() if each == NO_STATE)
        fault = f"{quoted(cells[at])} no es {layout.marks[at].meaning}."
    elif unit and _exponent(unit[1]) != layout.exponent:
        fault = f"{quoted(as_shown(figure))} no está en la unidad de su columna."
    elif power == AMBIGUOUS:
        fault = f"{quoted(figure)} puede llevar decimales o separador de miles, y las demás cifras no lo aclaran."
    elif power < ABSENT:
        fault = f"{quoted(figure if table.delimiter else as_shown(figure))} no es una potencia."
    kw = None if power < 0 or state & INVALID else trimmed(Decimal(power).scaleb(-KWH))
    is_start = layout.edges.get(column, layout.edges.get(layout.date, False)) and not ENDS_IN_A_RANGE.search(written)
    return Record(cups, line, label, is_start, state, kw, fault)


def _time_of(text: str) -> int | None:
    moment = MOMENT.fullmatch(split_zone(text)[0].strip()[:100])
    return minutes_of(moment[2]) if moment else None


@lru_cache(maxsize=4096)
def _label(day_text: str, clock: str) -> datetime | None:
    moment = MOMENT.fullmatch(day_text.strip()[:100])
    day = date_of(moment[1] if moment else day_text)
    # Excel writes midnight as the date alone.
    minutes = minutes_of(clock) if clock else minutes_of(moment[2]) if moment else 0
    return None if day is None or minutes is None else datetime.combine(day, time()) + timedelta(minutes=minutes)


def starts_of(records: list[Record], system: str, step: timedelta) -> Iterator[tuple[datetime | None, Record]]:
    """When each of one table's records begins, in UTC; None for a time that the clocks skip.

    A time that they repeat is told by its flag; failing that, by its turn if it is there twice, or by the row before.
    """
    local = [each.label for each in records if each.label and not each.label.tzinfo]
    if local and local[0] > local[-1]:
        records = records[::-1]
    counts, seen, previous = Counter(local), Counter[datetime](), None
    for record in records:
        assert record.label
        options = _instants(record, system)
        if options[1:] and record.state & (SUMMER | WINTER):
            options = options[:1] if record.state & SUMMER else options[1:]
        elif options[1:] and counts[record.label] > 1:
            options = [options[seen[record.label] % 2]]
        elif options[1:] and previous and options[0] <= previous:
            options = options[1:]
        seen[record.label] += 1
        previous = options[0] if options else previous
        yield (options[0] - (timedelta() if record.is_start else step) if options else None), record


def _instants(record: Record, system: str) -> list[datetime]:
    """The end of the five minutes before the clocks change may be written by either clock."""
    label, minute = record.label, timedelta(minutes=1)
    assert label
    if label.tzinfo:
        return [label]
    by_the_clock_before = (
        [] if record.is_start else [each + minute for each in calendars.instants(system, label - minute)]
    )
    return sorted({*calendars.instants(system, label), *by_the_clock_before})
