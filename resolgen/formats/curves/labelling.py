"""Tells a series' step, and whether its times are the starts or the ends of their intervals."""

import re
from bisect import bisect_left
from itertools import islice

from resolgen.codes import Fault
from resolgen.formats.curves.layout import Layout
from resolgen.formats.curves.series import DAY, HOUR, QUARTER, STRIDE, Series

_NAMED_BY_QUARTERS = re.compile(r"(?i)(?:F1QH|P2D?)_")


def settle(table: list[Series], layout: Layout) -> None:
    """A series too short to tell takes after the others of its table, if they agree."""
    verdicts = {}
    for series in table:
        series.sort()
        named = not layout.header and _NAMED_BY_QUARTERS.match(series.source.path.name)
        series.step = QUARTER if named or any(label % HOUR for label in series.labels) else HOUR
        if layout.header and _midnight_closes_its_own_date(series):
            message = (
                "Las 00:00 siguen a las últimas horas de su misma fecha: pueden ser el principio o el final del día."
            )
            series.reject(series.finding(Fault.CURVE, series.lines[0], message, "Si son el final, escriba 24:00."))
        else:
            verdicts[series] = _labels_start(series) if layout.labels_start is None else layout.labels_start
    agreed = set(verdicts.values()) - {None}
    for series, verdict in verdicts.items():
        if verdict is None and len(agreed) != 1:
            message = "No se puede saber si cada hora es el principio o el final de su intervalo."
            remedy = (
                "La tabla debe tener días enteros, de 01:00 a 24:00 o de 00:00 a 23:00; "
                "o titule la columna «Hora fin» u «Hora inicio»."
            )
            series.reject(series.finding(Fault.CURVE, series.lines[0], message, remedy))
        else:
            series.labels_start = True in agreed if verdict is None else verdict


def _labels_start(series: Series) -> bool | None:
    first, last = series.labels[0] % STRIDE, series.labels[-1] % STRIDE
    if (first, last) == (0, DAY - series.step):
        return True
    if (first, last) == (series.step, 0):
        return False
    times = {label % STRIDE for label in series.labels}
    return False if 0 not in times and (series.numbered or max(times) >= DAY) else None


def _midnight_closes_its_own_date(series: Series) -> bool:
    """01:00 to 23:00 and then 00:00, all of one date, is how a spreadsheet shows 24:00."""
    if series.labels[0] % STRIDE:
        return False
    count = bisect_left(series.labels, series.labels[0] + STRIDE)
    # The small hours are left out, as a change of the clocks may repeat them.
    lines = [*islice(series.lines, max(count // 4, 1), count), series.lines[0]]
    return len(lines) > 2 and lines in (sorted(lines), sorted(lines, reverse=True))
