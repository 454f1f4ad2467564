"""What a series' run of times shows: its step, whether they are starts or ends, and whether they can be believed."""

import re
import sys
from array import array
from bisect import bisect_left
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from itertools import groupby, islice, pairwise

from resolgen.codes import Fault
from resolgen.findings import Finding
from resolgen.formats.curves.file_names import BY_QUARTERS
from resolgen.formats.curves.series import DAY, HOUR, QUARTER, STRIDE, SUMMER, WINTER, Series, hours_of
from resolgen.formats.curves.times import TimeColumns
from resolgen.law import calendars

_REMAINDERS = {divisor: bytes(byte % divisor for byte in range(256)) for divisor in (HOUR, STRIDE)}
_HOURS_IN_A_ROW = 4
_ONE_STEP_A_FILE = "Ponga las horas en un archivo y los cuartos de hora en otro, e impórtelos a la vez."
_START_OR_END = "No se puede saber si cada hora es el principio o el final de su intervalo"


def settle(table: list[Series], times: TimeColumns, half_text: bool) -> None:
    """A series too short to tell takes after the others of its table, if they agree."""
    verdicts = {}
    for series in table:
        if fault := _put_in_order(series, times, half_text):
            series.reject(fault)
        elif series.offsets:
            series.labels_start = times.starts
        else:
            verdicts[series] = _labels_start(series) if times.starts is None else times.starts
    agreed = set(verdicts.values()) - {None}
    for series, verdict in verdicts.items():
        if verdict is None and len(agreed) != 1:
            series.reject(_start_or_end(series))
        else:
            series.labels_start = True in agreed if verdict is None else verdict


def _put_in_order(series: Series, times: TimeColumns, half_text: bool) -> Finding | None:
    """Sorts it and gives it its step, or says why its times will not do."""
    has_header = bool(times.layout.header)
    if (has_header or half_text) and _day_and_month_are_swapped(series, half_text):
        message = "Las fechas de los días 1 a 12 no siguen a las demás: parecen tener cambiados el día y el mes."
        remedy = "Excel lo hace al abrir un archivo de otro idioma. Use el original, con el día delante del mes."
        return series.finding(Fault.CURVE, series.lines[0], message, remedy)
    series.sort()
    minutes = _remainders(series, HOUR)
    named = not has_header and series.issue.kind in BY_QUARTERS
    by_quarters = named or (times.by_quarters and times.clock is not None and not times.layout.hours)
    series.step = QUARTER if by_quarters or minutes.strip(b"\0") else HOUR
    if series.step == QUARTER and (fault := _change_of_step(series, minutes)):
        return fault
    if has_header and _midnight_closes_its_own_date(series):
        message = "Las 00:00 siguen a las últimas horas de su misma fecha: pueden ser el principio o el final del día."
        return series.finding(Fault.CURVE, series.lines[0], message, "Si son el final, escriba 24:00.")
    return None


def _remainders(series: Series, divisor: int) -> bytes:
    """Of each label. Its lowest byte is enough, which spares a loop over the readings."""
    size = series.labels.itemsize
    return series.labels.tobytes()[0 if sys.byteorder == "little" else size - 1 :: size].translate(_REMAINDERS[divisor])


def _day_and_month_are_swapped(series: Series, half_text: bool) -> bool:
    """Whether the file's days follow one another only once they are swapped back."""
    stride = 23 if len(series.labels) > DAY else 1
    days = [day for day, _ in groupby(label // STRIDE for label in series.labels[::stride])]
    if days == list(range(days[0], days[0] + len(days))):
        return False
    if half_text and days not in (sorted(days), sorted(days, reverse=True)):
        return True
    as_read, swapped = (sum(abs(a - b) == 1 for a, b in pairwise(each)) for each in (days, map(_swapped, days)))
    return swapped > as_read + 1 and swapped >= 0.75 * (len(days) - 1)


@lru_cache(maxsize=2_000)
def _swapped(ordinal: int) -> int:
    day = date.fromordinal(ordinal)
    with suppress(ValueError):
        return day.replace(month=day.day, day=day.month).toordinal()
    return ordinal


def _change_of_step(series: Series, minutes: bytes) -> Finding | None:
    """Whole hours among quarters may be hourly readings, or one quarter of each hour."""
    labels = series.labels
    for run in re.finditer(b"\0" * _HOURS_IN_A_ROW + b"+", minutes):
        if (
            sum(later - label == HOUR for label, later in pairwise(labels[run.start() : run.end()]))
            < _HOURS_IN_A_ROW - 1
        ):
            continue
        if run[0] == minutes:
            message = "El archivo es de cuartos de hora, pero solo tiene horas en punto."
            return series.finding(Fault.CURVE, series.lines[0], message, "Revise su nombre, o pídalo de nuevo.")
        message = "El paso cambia junto a esta línea: unas lecturas van por horas, y otras por cuartos de hora."
        return series.finding(Fault.CURVE, series.lines[run.start() or run.end()], message, _ONE_STEP_A_FILE)
    if series.numbered:
        for ordinal in range(labels[0] // STRIDE, labels[-1] // STRIDE + 1):
            start, end = (bisect_left(labels, each * STRIDE) for each in (ordinal, ordinal + 1))
            if end - start >= 23 and labels[end - 1] % STRIDE <= 25:
                message = (
                    f"El paso cambia: el {date.fromordinal(ordinal):%d/%m/%Y} parece ir por horas, y no por cuartos."
                )
                return series.finding(Fault.CURVE, series.lines[start], message, _ONE_STEP_A_FILE)
    return None


def _labels_start(series: Series) -> bool | None:
    (ordinal, last), first = divmod(series.labels[-1], STRIDE), series.labels[0] % STRIDE
    counted_day = hours_of(date.fromordinal(ordinal)) * HOUR if series.numbered else DAY
    if first == 0 and last + series.step in (DAY, counted_day):
        return True
    if (first, last) == (series.step, 0):
        return False
    times = set(_remainders(series, STRIDE))
    return False if 0 not in times and (series.numbered or max(times) >= DAY) else None


def _start_or_end(series: Series) -> Finding:
    if series.faults:
        # Its days may well be whole but for that line.
        return next(iter(series.faults.values()))
    remedy = (
        "La tabla debe tener días enteros, de 01:00 a 24:00 o de 00:00 a 23:00; "
        "o titule la columna «Hora fin» u «Hora inicio»."
    )
    return series.finding(Fault.CURVE, series.lines[0], f"{_START_OR_END}.", remedy)


def _midnight_closes_its_own_date(series: Series) -> bool:
    """01:00 to 23:00 and then 00:00, all of one date, is how a spreadsheet shows 24:00."""
    if series.labels[0] % STRIDE:
        return False
    count = bisect_left(series.labels, series.labels[0] + STRIDE)
    # The small hours are left out, as a change of the clocks may repeat them.
    lines = [*islice(series.lines, max(count // 4, 1), count), series.lines[0]]
    return len(lines) > 2 and lines in (sorted(lines), sorted(lines, reverse=True))


def on_local_clock(series: Series, system: str) -> Series:
    """A copy of a series with offsets from UTC, as a meter of that system would label and flag it."""
    local = replace(series, labels=array("i"), states=array("B"), offsets=array("b"), numbered=False)
    local.energy, local.busbar, local.lines = series.energy[:], series.busbar[:], series.lines[:]
    for label, offset, state in zip(series.labels, series.offsets, series.states, strict=True):
        hour, quarter = divmod(label // STRIDE * DAY + label % STRIDE - offset, HOUR)
        local_hour, flag = _local_hour(system, hour)
        local.labels.append(local_hour + quarter)
        local.states.append(state & ~(SUMMER | WINTER) | flag)
    local.sort()
    if series.labels_start is None:
        # Its days may be whole by either clock.
        verdicts = {_labels_start(series), _labels_start(local)} - {None}
        if len(verdicts) == 1:
            local.labels_start = verdicts.pop()
        elif verdicts:
            message = f"{_START_OR_END}: de un modo da días enteros en hora local, y del otro, en la hora del archivo."
            remedy = "Añada «inicio» o «fin» al título de la columna, como en «Fecha y hora fin»."
            local.reject(series.finding(Fault.CURVE, series.lines[0], message, remedy))
        else:
            local.reject(_start_or_end(series))
    return local


@lru_cache(maxsize=20_000)
def _local_hour(system: str, hour: int) -> tuple[int, int]:
    """The label and the flag of an hour that is counted in UTC from the ordinals' origin."""
    moment = (datetime.min.replace(tzinfo=UTC) + timedelta(days=-1, hours=hour)).astimezone(calendars.zone_of(system))
    return moment.toordinal() * STRIDE + moment.hour * HOUR, SUMMER if moment.dst() else WINTER
