"""Invented meter curves and hourly losses, in every format that resolgen reads. The same seed gives the same load.

It shares no code with the readers: the times come from counting quarters of an hour in UTC.
"""

import argparse
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from random import Random
from typing import NamedTuple

import openpyxl
from stdnum.es.cups import calc_check_digits

from resolgen.law import Span
from resolgen.law.calendars import PENINSULA, SYSTEMS, zone_of

_P = "{cups};11;{when};{kwh}.{wh:03};0" + ";0;0" * 5 + ";0;128" * 2 + ";1"
_FLAGGED, _WITH_SECONDS = "{0.end:%Y/%m/%d %H:%M};{0.summer:d}", "{0.end:%Y/%m/%d %H:%M:%S};{0.summer:d}"


class Format(NamedTuple):
    steps: tuple[int, ...]
    """In minutes."""
    when: str
    row: str
    header: str = ""


_F1 = "{cups};11;{when};{kwh};0;0;0;0;0;0;0;1;1;"
_ENDS = Format((60, 15), "{0.end:%d/%m/%Y %H:%M}", "{cups};{when};{kwh},{wh:03}", "CUPS;Fecha y hora;AE_kWh")
FORMATS = {
    "F1": Format((60,), _WITH_SECONDS, _F1),
    "F1QH": Format((15,), _FLAGGED, _F1),
    "P1": Format((60,), _WITH_SECONDS, _P + ";1"),
    "P1D": Format((60,), _WITH_SECONDS, _P + ";1"),
    "P2": Format((15,), _WITH_SECONDS, _P),
    "P2D": Format((15,), _WITH_SECONDS, _P),
    "F3": Format((60,), _FLAGGED, "{cups};{when};{kwh};0;1;1;"),
    "F5D": Format((60,), _FLAGGED, "{cups};{when};{total};;;;;;1;1;F0001;"),
    "P5D": Format((60,), _FLAGGED, "{cups};{when};{total};0;"),
    "consumer": Format(
        (60,),
        "{0.start:%d/%m/%Y};{0.number}",
        "{cups};{when};{kwh},{wh:03};R",
        "CUPS;Fecha;Hora;Consumo_kWh;Metodo_obtencion",
    ),
    "ends": _ENDS,
    "starts": Format((60, 15), "{0.start:%Y-%m-%d;%H:%M}", "{cups};{when};{total}", "CUPS;Fecha;Hora;Consumo (Wh)"),
    "xlsx": _ENDS,
}
_FILE_DATES = {"all": "", "month": "%Y%m", "day": "%Y%m%d"}


class Interval(NamedTuple):
    start: datetime
    end: datetime
    """Both by the local clock."""
    summer: bool
    number: int
    """In its day, from 1."""


@dataclass(frozen=True)
class Load:
    """A plant that works day and night, within a tenth of its mean power."""

    cups: str
    span: Span
    system: str = PENINSULA
    mean_kw: int = 8_000
    seed: int = 0
    grain_wh: int = 1_000
    """Whole kWh, unless no F1 or F3 is wanted: they have no decimals."""
    records: tuple[tuple[datetime, int], ...] = ()
    """Its power in kW while it is under an order, by the local start of each five minutes. They fill whole quarters."""

    def wh(self, step: int) -> list[int]:
        """The energy of each of `intervals`. An hour's is the sum of its quarters'."""
        random, mean = Random(f"{self.seed} {self.cups}").random, self.mean_kw * 250 / self.grain_wh
        count = len(intervals(self.system, self.span, 15))
        quarters = [round(mean * (0.9 + random() / 5)) * self.grain_wh for _ in range(count)]
        if recorded := dict(self.records):
            for place, each in enumerate(intervals(self.system, self.span, 15)):
                if (start := each.start.replace(tzinfo=None)) in recorded:
                    kw = sum(recorded[start + timedelta(minutes=minutes)] for minutes in (0, 5, 10)) / 3
                    quarters[place] = round(kw * 250 / self.grain_wh) * self.grain_wh
        return quarters if step == 15 else [sum(quarters[start : start + 4]) for start in range(0, count, 4)]


def invented_cups(number: int) -> str:
    digits = f"ES0999{number:012}"
    return f"{digits}{calc_check_digits(digits)}0F"


@lru_cache(maxsize=8)
def intervals(system: str, span: Span, step: int) -> list[Interval]:
    zone, numbers, found = zone_of(system), Counter[date](), []
    start = datetime.combine(span.start, time(), zone)
    while start.date() <= span.end:
        end = (start.astimezone(UTC) + timedelta(minutes=step)).astimezone(zone)
        numbers[start.date()] += 1
        found.append(Interval(start, end, bool(end.dst()), numbers[start.date()]))
        start = end
    return found


@lru_cache(maxsize=4)
def _times(system: str, span: Span, step: int, pattern: str) -> list[str]:
    return list(map(pattern.format, intervals(system, span, step)))


def lines(load: Load, name: str, step: int | None = None) -> list[str]:
    """One for each interval, without the header."""
    steps, when, row, _ = FORMATS[name]
    step = step or steps[0]
    if step not in steps or ("{kwh};" in row and load.grain_wh % 1000):
        raise ValueError(f"{name} cannot hold this load by steps of {step} minutes")
    return [
        row.format(cups=load.cups, when=text, total=total, kwh=total // 1000, wh=total % 1000)
        for text, total in zip(_times(load.system, load.span, step, when), load.wh(step), strict=True)
    ]


def write_curves(
    folder: Path, loads: Sequence[Load], name: str, step: int | None = None, by: str = "all"
) -> list[Path]:
    """One file with all the loads, or one `by` month or day."""
    folder.mkdir(parents=True, exist_ok=True)
    step, header = step or FORMATS[name].steps[0], FORMATS[name].header
    suffix = ".xlsx" if name == "xlsx" else ".csv" if header else ".0"
    paths: dict[str, Path] = {}
    for load in loads:
        dates = _times(load.system, load.span, step, f"{{0.start:{_FILE_DATES[by] or '%%'}}}")
        for part, pairs in groupby(zip(dates, lines(load, name, step), strict=True), key=lambda pair: pair[0]):
            is_new = part not in paths
            path = paths.setdefault(part, folder / f"{name}_0999_{part.strip('%') or loads[0].span.start.year}{suffix}")
            with path.open("w" if is_new else "a", encoding="ascii", newline="\r\n") as file:
                file.write("\n".join([*([header] if header and is_new else []), *(line for _, line in pairs), ""]))
    for path in paths.values() if name == "xlsx" else ():
        _as_workbook(path)
    return list(paths.values())


def _as_workbook(path: Path) -> None:
    header, *rows = (line.split(";") for line in path.read_text("ascii").splitlines())
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Curva")
    sheet.append(header)
    for cups, when, kwh in rows:
        sheet.append([cups, datetime.strptime(when, "%d/%m/%Y %H:%M"), Decimal(kwh.replace(",", "."))])
    book.save(path)


def hourly_losses(system: str, span: Span, seed: int = 0) -> dict[date, list[Decimal]]:
    """The % of each hour, from 4 to 9."""
    days = Counter(each.start.date() for each in intervals(system, span, 60))
    randoms = {day: Random(f"{seed} {day}") for day in days}
    return {day: [Decimal(randoms[day].randint(40, 90)) / 10 for _ in range(hours)] for day, hours in days.items()}


def write_losses(folder: Path, system: str, tariff: str, span: Span, seed: int = 0) -> list[Path]:
    """One file a month, named as Red Eléctrica names them. Another seed is a later issue."""
    folder.mkdir(parents=True, exist_ok=True)
    code = ("" if tariff.endswith("TD") else "g") + tariff.replace(".", "")
    title, name = (f"perd{code}",) * 2 if system == PENINSULA else ("Sperd", f"Sperd{code}_{system.upper()}")
    paths = []
    for _, pairs in groupby(hourly_losses(system, span, seed).items(), key=lambda pair: pair[0].month):
        days = dict(pairs)
        issued = max(days) + timedelta(days=13 + seed)
        rows = [f"{title};", f"{issued:%Y;%m;%d};11;00;00;", *_loss_lines(days.items()), "*", ""]
        paths.append(folder / f"C{2 + seed}_{name}_{min(days):%Y%m%d}_{max(days):%Y%m%d}")
        paths[-1].write_text("\n".join(rows), "ascii", newline="\r\n")
    return paths


def _loss_lines(days: Iterable[tuple[date, list[Decimal]]]) -> Iterator[str]:
    for day, values in days:
        cells = [f"{'LMXJVSD'[day.weekday()]} {day:%d}", *(f"{each:.1f}" for each in values)]
        yield ";".join(cells) + ";" * (26 - len(values))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m demo.invented_curves", description="Writes invented curves.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--format", choices=FORMATS, default="F1")
    parser.add_argument("--step", type=int, choices=(60, 15), help="minutes; the format's own if absent")
    parser.add_argument("--system", choices=SYSTEMS, default=PENINSULA)
    parser.add_argument("--start", type=date.fromisoformat, default=date(2017, 1, 1))
    parser.add_argument("--end", type=date.fromisoformat, default=date(2017, 12, 31))
    parser.add_argument("--cups", nargs="+", default=[invented_cups(1)])
    parser.add_argument("--kw", type=int, default=8_000, help="mean power")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--by", choices=_FILE_DATES, default="month", help="what each file holds")
    parser.add_argument("--losses", metavar="TARIFF", help="also write hourly losses, as for 6.1A")
    given = parser.parse_args()
    span = Span(given.start, given.end)
    if given.step and given.step not in FORMATS[given.format].steps:
        parser.error(f"{given.format} has no step of {given.step} minutes")
    loads = [Load(cups, span, given.system, given.kw, given.seed) for cups in given.cups]
    paths = write_curves(given.folder, loads, given.format, given.step, given.by)
    paths += write_losses(given.folder, given.system, given.losses, span, given.seed) if given.losses else []
    print(f"{len(paths)} invented files in {given.folder}")


if __name__ == "__main__":
    main()
