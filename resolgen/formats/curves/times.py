"""A table's dates and times as labels, however its columns give them."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import islice
from operator import add

from resolgen.formats.curves.clocks import ENDS_IN_A_RANGE, MOMENT, date_of, hours_ahead, minutes_of, split_zone
from resolgen.formats.curves.series import DAY, HOUR, MINUTES, STRIDE, hours_of
from resolgen.formats.curves.table_layout import Complaint, TableLayout
from resolgen.formats.curves.vocabulary import Memo, whole
from resolgen.spanish.text import quoted

NO_LABEL = -(2**29)
"""Still negative with a good date or time added to it."""

_SAMPLE = 200


class Labels:
    """Dates and times as labels; a negative one where either cannot be read."""

    def __init__(self) -> None:
        self.dates, self.clocks, self.moments = Memo(_date), Memo(_clock), Memo(self._moment)
        self.quarters = Memo(_quarter)

    def of_two_columns(self, dates: Sequence[str], clocks: Sequence[str]) -> list[int]:
        return list(map(add, self.dates.each(dates), self.clocks.each(clocks)))

    def of_one_column(self, texts: Sequence[str]) -> list[int]:
        """Split in one go if each cell is two words, since a year has far fewer dates than moments."""
        words = " \n".join(texts).split(" ")
        dates = words[::2]
        if len(words) == 2 * len(texts) and "".join(dates).count("\n") == len(texts) - 1:
            return self.of_two_columns(dates, words[1::2])
        return list(self.moments.each(texts))

    def _moment(self, text: str) -> int:
        if text[10:11] in (" ", "T") and (label := self.dates[text[:10]] + self.clocks[text[11:]]) > 0:
            return label
        match = MOMENT.fullmatch(text.strip()[:100])
        # Excel writes midnight as the date alone.
        return self.dates[match[1]] + self.clocks[match[2]] if match else self.dates[text]


def _date(text: str) -> int:
    day = date_of(text)
    return day.toordinal() * STRIDE if day else NO_LABEL


def _clock(text: str) -> int:
    minutes = minutes_of(text)
    return NO_LABEL if minutes is None or minutes % MINUTES else minutes // MINUTES


def _quarter(text: str) -> int:
    number = whole(text)
    return NO_LABEL if number is None or number > DAY + HOUR else number


def _offset(zone: str) -> int | None:
    hours = hours_ahead(zone)
    return None if hours is None else hours * HOUR


class TimeColumns:
    """Titles do not tell how the time is written, so the table's first block does."""

    def __init__(self, layout: TableLayout, labels: Labels, first: Mapping[int, Sequence[str]]) -> None:
        self.layout, self.labels = layout, labels
        self.clock = layout.clock if layout.hours else None
        """The column with the time of day, unless that is in the date's."""
        self.echo: int | None = None
        """One that only repeats the time in the date's column."""
        self.within_hour: int | None = None
        """One that numbers each hour's quarters from 1 to 4."""
        self.by_quarters = bool(layout.hours)
        """Whether the numbers in `clock` or `echo` count quarters."""
        self.fault: Complaint | None = None
        if layout.header and not layout.hours:
            self._choose_columns(first)
        self.column = layout.date if self.clock is None else self.clock
        sample = first[self.column][:_SAMPLE] if layout.header else ()
        self.numbered = self.clock is not None and bool(_numbers(sample))
        self.starts = layout.edges.get(self.column)
        """Whether the times are their intervals' starts. None if only their run can tell."""
        self._from_hour_0 = self.within_hour is not None and 0 in _numbers(first[self.column])
        bare, zones = zip(*map(split_zone, sample), strict=True) if sample else ((), ())
        if self.within_hour is not None or any(map(ENDS_IN_A_RANGE.search, bare)):
            self.starts = False
        self._offset = layout.offsets.get(self.column, layout.offsets.get(layout.date))
        zones += tuple(first[layout.zone][:_SAMPLE]) if layout.zone is not None else ()
        self.zoned = self._offset is not None or any(_offset(each) is not None for each in zones)
        if self.zoned or layout.offsets:
            self.echo = None
        else:
            self.fault = self.fault or layout.doubt

    def _choose_columns(self, first: Mapping[int, Sequence[str]]) -> None:
        layout, dates = self.layout, first[self.layout.date]
        stamps = (self.labels.moments[split_zone(text)[0]] for text in dict.fromkeys(dates))
        times = {label % STRIDE for label in islice(stamps, _SAMPLE) if label > 0}
        hours, quarters, periods = (
            set() if each is None else _numbers(first[each]) for each in (layout.clock, layout.quarter, layout.period)
        )
        if len(times) > 1:
            self.echo, self.by_quarters = layout.clock, _are_quarters(hours)
        elif quarters and (layout.clock is None or max(quarters) > HOUR):
            self.clock, self.by_quarters = layout.quarter, True
        elif _are_quarters(periods):
            self.clock, self.by_quarters = layout.period, True
        elif layout.clock is not None:
            self.clock, self.by_quarters = layout.clock, _are_quarters(hours)
            if quarters and hours and not self.by_quarters:
                self.within_hour = layout.quarter
                if hours.isdisjoint((0, 24)):
                    self.fault = "No se puede saber si las horas se cuentan desde 0 o desde 1.", "Dé días enteros."
        elif layout.quarter is not None:
            self.clock = layout.quarter
        # A column of tariff periods has this title too.
        elif layout.period is not None and (23 in periods or ":" in first[layout.period][0]):
            self.clock = layout.period
        elif times == {0} and dates[1:]:
            remedy = "Titúlela «Hora», si es la hora local, u «Hora UTC»."
            self.fault = "No se encuentra la columna que da la hora de cada lectura.", remedy

    def read(self, columns: Mapping[int, Sequence[str]]) -> tuple[list[int], list[int]]:
        """The labels as they are written, and their offsets from UTC if they have any."""
        texts, offsets = self._zones(columns) if self.zoned else (columns[self.column], [])
        times = self.labels.quarters if self.by_quarters else self.labels.clocks
        if self.clock is None:
            labels = self.labels.of_one_column(texts)
        else:
            labels = list(map(add, self.labels.dates.each(columns[self.layout.date]), times.each(texts)))
        if self.within_hour is not None:
            shift = 0 if self._from_hour_0 else HOUR
            parts = zip(labels, self.labels.quarters.each(columns[self.within_hour]), strict=True)
            labels = [label - shift + part if 1 <= part <= HOUR else NO_LABEL for label, part in parts]
        if self.zoned:
            labels = [NO_LABEL if offset is None else label for label, offset in zip(labels, offsets, strict=True)]
        elif self.echo is not None:
            labels = list(map(self._confirmed, labels, times.each(columns[self.echo])))
        return labels, [offset or 0 for offset in offsets]

    def _zones(self, columns: Mapping[int, Sequence[str]]) -> tuple[Sequence[str], list[int | None]]:
        texts, zones = zip(*map(split_zone, columns[self.column]), strict=True)
        if self.layout.zone is not None:
            zones = tuple(own or other for own, other in zip(zones, columns[self.layout.zone], strict=True))
        offsets = {zone: _offset(zone) if zone else self._offset for zone in set(zones)}
        return texts, [offsets[zone] for zone in zones]

    def _confirmed(self, label: int, echo: int) -> int:
        """The echo may be the hour that the time is in, or the number of its interval."""
        if label < 0 or echo < 0:
            return NO_LABEL
        ordinal, time = divmod(label, STRIDE)
        if time == 0 and echo and self.starts is None:
            self.starts = echo <= HOUR
        if (echo - time + HOUR - 1) % DAY < 2 * HOUR:
            return label
        days = [ordinal] if time else [ordinal, ordinal - 1]
        return label if any(hours_of(date.fromordinal(each)) != 24 for each in days) else NO_LABEL

    def complaint(self, cells: Mapping[int, str]) -> Complaint:
        """What is wrong with a row that has no label, and its remedy."""
        columns = (self.layout.date, None if self.layout.hours else self.clock, self.within_hour)
        moment = quoted(" ".join(cells[each] for each in columns if each is not None))
        own, zone = split_zone(cells[self.column])
        if self.zoned and not zone and self._offset is None:
            return (
                f"{moment} no dice su desfase con UTC, y otras horas de la tabla sí.",
                "Póngalo en todas, como +01:00.",
            )
        if self.echo is not None and self.labels.moments[own] > 0:
            return f"{moment} no concuerda con la hora {quoted(cells[self.echo])}.", "Deje solo la columna que valga."
        if self.numbered and not self.by_quarters and DAY // HOUR + 1 < (whole(own) or 0) <= DAY + HOUR:
            remedy = (
                "Si son cuartos de hora, titule la columna «Cuarto»; si el paso cambia, ponga cada uno en su archivo."
            )
            return f"{moment} pasa de las 25 horas que puede tener un día.", remedy
        remedy = "Se espera una hora en punto o por cuartos, como 28/11/2017 19:15, o su número en el día."
        return f"{moment} no es una fecha con su hora.", remedy


def _numbers(texts: Sequence[str]) -> set[int]:
    return {number for number in map(whole, set(texts)) if number is not None}


def _are_quarters(numbers: set[int]) -> bool:
    """A stray 30 among the hours must not turn them all into quarters."""
    return len(numbers) > DAY // 2
