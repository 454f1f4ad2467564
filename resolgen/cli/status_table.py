"""What `resolgen status` prints: a table for each season."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from resolgen.batch.standing import Standing
from resolgen.batch.totals import totals_by_season
from resolgen.cli.console import Line
from resolgen.review.examination import State
from resolgen.spanish.dates import format_short_date
from resolgen.spanish.numbers import format_euros

_HEAD = ("Expediente", "Proveedor", "Estado", "Fecha", "Provisional €", "Definitiva €", "A regularizar €")
_FIRST_AMOUNT, _LONGEST_NAME = 4, 32


def lines(standings: Sequence[Standing]) -> Iterator[Line]:
    seasons = defaultdict(list)
    for each in standings:
        seasons[each.season.name if each.season else "sin leer"].append(each)
    for name, own in sorted(seasons.items()):
        deadlines = " o el ".join(map(format_short_date, sorted({each.deadline for each in own if each.deadline})))
        yield Line(f"Temporada {name}{deadlines and f', con plazo hasta el {deadlines}'}", True, bold=True)
        yield from _table(own)
        counts = Counter(each.state for each in own)
        yield Line(". ".join(f"{state}: {counts[state]}" for state in State if counts[state]) + ".", True)


def _table(standings: list[Standing]) -> Iterator[Line]:
    totals = totals_by_season(each.examination for each in standings if each.examination)
    sums = [("Total", "", "", "", *map(format_euros, each.amounts)) for each in totals.values() if each.of_each]
    rows = [_HEAD, *map(_row, standings), *sums]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (f"{cell:{'<' if at < _FIRST_AMOUNT else '>'}{widths[at]}}" for at, cell in enumerate(row))
        yield Line("  ".join(cells).rstrip(), True, "red" if row[2] == State.IN_ERROR else None)


def _row(each: Standing) -> tuple[str, ...]:
    name = each.named.proveedor.nombre if each.named else ""
    day = format_short_date(each.day) if each.day else ""
    return (
        each.expediente or (each.examination.path.stem if each.examination else ""),
        name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…",
        each.state.value,
        f"{day} (fuera de plazo)".strip() if each.is_late else day,
        *(map(format_euros, each.amounts) if each.amounts else ("", "", "")),
    )
