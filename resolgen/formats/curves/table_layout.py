"""Which column of a curve holds what: by its titles, or else by its kind."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from resolgen.formats.curves import file_names, vocabulary
from resolgen.formats.curves.series import DAY, HOUR, QUARTER
from resolgen.formats.curves.vocabulary import CUPS, KWH, NOT_CONSUMPTION, WH, Mark, unit_in, words_of
from resolgen.spanish.text import fold, listing, quoted

HEAD_ROWS = 30
"""The header is among these. As many again are looked at, for what lies under it."""

Row = Sequence[str]
Complaint = tuple[str, str]
"""What is wrong, and its remedy."""


@dataclass(frozen=True, eq=False)
class TableLayout:
    """Columns count from 0."""

    width: int
    date: int
    energy: int
    exponent: int
    """The power of ten that takes the energy to millionths of a Wh."""
    cups: int | None = None
    clock: int | None = None
    quarter: int | None = None
    period: int | None = None
    """Under this title there may be the number of each interval, or its tariff period."""
    zone: int | None = None
    marks: Mapping[int, Mark] = field(default_factory=dict)
    busbar: int | None = None
    busbar_exponent: int = 0
    hours: tuple[int, ...] = ()
    """Those of a table with a row for each day. Its `clock` and `energy` lie beyond its width, until it is unfolded."""
    spare: int = 0
    """Where, among `hours`, October's extra one begins."""
    kind: str = ""
    """Of the distributors' formats, the one whose shape it has."""
    closed: bool = False
    """Whether its lines end in a delimiter, which `width` counts as one more cell."""
    header: tuple[str, ...] = ()
    """A table's titles; the distributors' formats have none."""
    header_line: int = 0
    edges: Mapping[int, bool] = field(default_factory=dict)
    """The columns whose times are known to be their intervals' starts (True) or ends."""
    offsets: Mapping[int, int] = field(default_factory=dict)
    """From UTC, for the columns whose titles give it."""
    stated_cups: str = ""
    """One that is given above the header."""
    doubt: Complaint | None = None
    """A fault, unless each time has its own offset."""
    fault: Complaint | None = None

    @property
    def figures(self) -> tuple[int, ...]:
        return self.hours or ((self.energy,) if self.busbar is None else (self.energy, self.busbar))

    @property
    def used(self) -> list[int]:
        others = (self.cups, self.date, self.clock, self.quarter, self.period, self.zone, *self.marks)
        return [*self.figures, *(each for each in others if each is not None and each < self.width)]

    def other_than_titles(self, row: Row) -> list[str]:
        """Its filled cells; none if it is only the header again."""
        filled = [bare for cell in row if (bare := cell.strip(" \t\x1a\ufeff*"))]
        return [] if {title.strip() for title in self.header}.issuperset(filled) else filled

    def fits(self, row: Row) -> bool:
        """For a row of another width. One cell too many or too few may have shifted the others."""
        cells = self.width - 1 if self.closed else self.width
        if "".join(row[cells:]).strip():
            return False
        if self.header:
            # A table may leave out its last cells, such as the hours that a day does not have.
            return len(row) > (self.hours[0] if self.hours else max(set(self.used) - {self.period}))
        return len(row) > max(self.used) and len(row) - (0 if row[-1].strip() else 1) == cells


def curve_layout(rows: Sequence[Row], kind: str) -> TableLayout | None:
    """None if these are not the first rows of a curve. `kind` is the one that the file's name gives, if any."""
    tables, has_titles = [], False
    for line, row in enumerate(rows[:HEAD_ROWS], 1):
        if not may_be_titles(row):
            continue
        words = [words_of(title) for title in row]
        if "expediente" in words:
            return None
        if table := _table(row, [cell for each in rows[: line - 1] for cell in each], rows[line:]):
            tables.append(replace(table, header_line=line))
            # «Desde», «Hasta» and «Consumo» may also head a summary above the readings.
            if not table.fault and not re.fullmatch(_TITLES["edge"], words[table.date]):
                break
        has_titles |= "cups" in words
    layout = min(reversed(tables), key=lambda each: bool(each.fault), default=None)
    layout = next((each for each in tables if layout and each.header == layout.header), None)
    if not layout and not has_titles:
        layout = _without_header(rows, kind)
    if layout and kind in file_names.NOT_CONSUMPTION:
        message = f"Un archivo {kind} da {file_names.NOT_CONSUMPTION[kind]}, y no el consumo."
        return replace(layout, fault=(message, "Quítelo, y deje los del consumo."))
    return layout


# The distributors' formats

_STAMP = re.compile(r"[0-9]{1,4}[/-][0-9]{1,2}[/-][0-9]{1,4}( .*)?")
_LONG = TableLayout(
    0, cups=0, date=2, energy=4, exponent=KWH, edges={2: False}, marks={1: vocabulary.MEASURE, 3: vocabulary.FLAG}
)
_SHORT = TableLayout(0, cups=0, date=1, energy=3, exponent=WH, edges={1: False}, marks={2: vocabulary.FLAG})


def _format(base: TableLayout, kind: str, marks: Mapping[int, Mark]) -> TableLayout:
    return replace(base, kind=kind, marks={**base.marks, **marks})


_F1 = _format(_LONG, "F1", {12: vocabulary.METHOD_BESIDE_FIRMNESS, 13: vocabulary.FIRMNESS})
_P1 = _format(_LONG, "P1", {5: vocabulary.QUALITY, 20: vocabulary.METHOD_BESIDE_FIRMNESS, 21: vocabulary.FIRMNESS})
_P2 = _format(_LONG, "P1", {5: vocabulary.QUALITY, 20: vocabulary.METHOD})
_F3 = _format(replace(_SHORT, exponent=KWH), "F3", {5: vocabulary.METHOD_BESIDE_FIRMNESS, 6: vocabulary.FIRMNESS})
_F5D = _format(_SHORT, "F5D", {9: vocabulary.METHOD_OF_SMALL_METERS, 10: vocabulary.FIRMNESS})
_P5D = _format(_SHORT, "P5D", {})
_FORMATS = {
    **dict.fromkeys(("F1", "F1QH"), (_F1,)),
    **dict.fromkeys(("P1", "P1D", "P2", "P2D"), (_P1, _P2)),
    **dict.fromkeys(("F5", "F5D", "RF5D"), (_F5D,)),
    "F3": (_F3,),
    "P5D": (_P5D,),
}


def _without_header(rows: Sequence[Row], kind: str) -> TableLayout | None:
    # The commonest shape, since the first line may be the damaged one.
    shapes = Counter(islice(filter(None, map(_shape, rows)), 11)).most_common(1)
    if not shapes:
        return None
    (layout, width, closed), _ = shapes[0]
    fault = None
    remedy = "Devuélvale su nombre original, o póngale una cabecera con «CUPS», «Fecha y hora» y «Consumo_kWh»."
    if kind and kind not in _FORMATS:
        fault = (
            f"Por su nombre es un archivo {kind}, y ese tipo no se lee.",
            f"Se leen {listing(file_names.CONSUMPTION)}.",
        )
    elif kind and layout not in _FORMATS[kind]:
        fault = f"Por su nombre es un archivo {kind}, pero sus líneas no tienen los campos de ese tipo.", remedy
    # An F3 is in kWh and all its like in Wh; an A5D or a B5D is an F5D that gives no method.
    elif not kind and (layout in (_LONG, _SHORT, _F3) or (layout is _F5D and not _gives_method(rows))):
        fault = "Ni el nombre ni los campos del archivo dicen si es de consumo, ni en qué unidad.", remedy
    return replace(layout, width=width, closed=closed, fault=fault)


def _gives_method(rows: Sequence[Row]) -> bool:
    return any("".join(row[9:11]).strip() for row in rows)


def _shape(row: Row) -> tuple[TableLayout, int, bool] | None:
    """Which of the formats it has, its width, and whether it ends in a delimiter."""
    if len(row) < 5 or not CUPS.fullmatch(row[0].strip().upper()):
        return None
    second, third, closed = row[1].strip(), row[2].strip(), not row[-1].strip()
    if _STAMP.fullmatch(second) and ":" in second and third in ("0", "1"):
        if len(row) >= 11:
            layout = _F5D
        elif not "".join(row[5:]).strip():
            layout = _P5D
        else:
            layout = _F3 if len(row) >= 7 and not "".join(row[7:]).strip() else _SHORT
    elif second.removesuffix(".0").isdigit() and _STAMP.fullmatch(third) and row[3].strip()[:1] in ("0", "1"):
        if 21 <= len(row) <= 23:
            layout = _P1 if "".join(row[21:22]).strip() else _P2
        else:
            layout = _F1 if 14 <= len(row) <= 16 else _LONG
    else:
        return None
    return layout, len(row), closed


# Tables, titled in Spanish, Catalan, Galician, Basque or English

_START = "inicio|inicial|desde|comienzo|inici|comezo|hasiera|start|starting|begin|beginning|from"
_END = "fin|final|hasta|fi|fins|ata|amaiera|end|ending|to"
_ASIDE = "local|lectura|medida|mesura|intervalo?|periodo?|reading"
_EDGE = rf"(?:(?:{_START}|{_END}|{_ASIDE})\b ?)*"
_DATE, _CLOCK = "fecha|dia|data|eguna|date|day", "hora|ordua|hour|time"
_TITLES = {
    "cups": "(?:codigo |codi )?cups(?: 2[02]| code| kodea)?|punto suministro|punt subministrament|supply point",
    "date": rf"{_EDGE}(?:(?:{_DATE})(?: ?(?:{_CLOCK}))?|time ?stamp|instante?) ?{_EDGE}",
    "clock": rf"{_EDGE}(?:{_CLOCK}) ?{_EDGE}",
    "edge": rf"(?:(?:{_ASIDE}) )?(?:{_START}|{_END})(?: (?:{_ASIDE}))?",
    "quarter": r"(?:n |no |num |numero |periodo )?(?:(?:cuarto|quart|quarter)(?: ?(?:hora|horario|horari|hour))?|qh)",
    "period": "periodo?|periode|intervalo?",
    "zone": "zona horaria|huso(?: horario)?|time ?zone|tz|offset|desfase",
    "unit": "unidad(?:es)?(?: medida)?|unitats?|unidade|unitatea|units?",
}
_MARKS = {
    "inv ver|ver inv|(?:bandera |horario )?(?:verano(?: invierno)?|invierno verano)|bandera|estacion?"
    "|estiu hivern|hivern estiu|dst": vocabulary.FLAG,
    "(?:es |is |lectura |medida )?(?:estimad[oa]|estimat|estimated)": vocabulary.IS_ESTIMATED,
    r".*\b(?:metodo|metode|method|real estima|estima\w+ real|actual estima).*|r"
    "|tip(?:o|us) (?:lectura|medida|mesura|consumo?)|reading type|irakurketa mota": vocabulary.METHOD_OF_SMALL_METERS,
    "(?:calidad|qualitat|calidade|kalitatea|quality)(?: (?:ae|ai|consumo?|energia|activa))?": vocabulary.QUALITY,
    "(?:indicador )?(?:firmeza|fermesa|firmness|firme|firm)": vocabulary.FIRMNESS,
    "magnitude?|tip(?:o|us) energia": vocabulary.MAGNITUDE,
}
_MAY_BE_TITLES = re.compile(f"{_DATE}|día|{_CLOCK}|instant|cups|expediente|utc|{_START}|{_END}")
ENERGY = re.compile(r"\b(?:consum(?:o|ida|ption)?|kontsumoa|ener[gx]ia|energy|activa|ae|ai|ehcr|[kmg]?wh)\b")
_BUSBAR = re.compile(r"\b(?:barras|barres|busbars?|bc)\b")
_NOT_A_FIGURE = re.compile(r"\b(?:calidad|qualitat|quality|metodo|metode|method|tipo|tipus|type)")
_UTC = re.compile(
    r"(?i)(?<![a-z])(?:utc|gmt)(?![a-z])(?: ?([-+][0-9]{1,2})(?::?00)?(?![0-9:]))?|(?<=[a-z])(?-i:UTC|Utc)"
)
_HOUR_TITLE = re.compile(
    r"(?:(?:consumo?|consumption|energia|energy|ae|hora|hour|ordua|cuarto|quart|quarter|qh|[hq]) ?)*"
    r"(?P<first>[0-9]{1,3})(?: (?P<minutes>00|15|30|45))?(?: 00)?(?:(?: ?h)?(?: a)? [0-9]{1,2}(?: [0-9]{2}){0,2})?"
    r" ?(?:h|a|b|bis)?"
)
_MINUTES = re.compile(r"(?<![0-9:+-])(?!0?0:00:00 )[0-9]{1,2}:([0-9]{2})")
_NAME_THE_UNIT = "Ponga en su título Wh, kWh o MWh, como en «Consumo_kWh»."


class _Header(NamedTuple):
    words: list[str]
    bare: list[str]
    """Without their units."""
    found: dict[str, list[int]]
    """The columns that have each of `_TITLES`."""


def may_be_titles(row: Row) -> bool:
    """Quick, since every row at the top of every file is asked about."""
    return bool(_MAY_BE_TITLES.search(" ".join(row).lower()))


def _header(row: Row) -> _Header:
    words = ["instante" if _UTC.fullmatch(title.strip()) else words_of(_UTC.sub(" ", title)) for title in row]
    bare = [" ".join(word for word in each.split() if word not in vocabulary.UNITS) for each in words]
    found = {
        name: [column for column, title in enumerate(bare) if re.fullmatch(pattern, title)]
        for name, pattern in _TITLES.items()
    }
    return _Header(words, bare, found)


def timed_layout(row: Row, above: Row) -> TableLayout | None:
    """What a header says of the supply point, the time and the marks, whatever is measured. None if it has no time."""
    words, _, found = _header(row)
    # Local times come before the same in UTC.
    dates, clocks = (sorted(found[name], key=lambda each: bool(_UTC.search(row[each]))) for name in ("date", "clock"))
    dates, clocks = (dates, clocks or found["edge"]) if dates else (clocks or found["edge"], [])
    if not dates:
        return None
    marks = {
        column: mark
        for pattern, mark in _MARKS.items()
        for column, title in enumerate(words)
        if re.fullmatch(pattern, title) and not unit_in(title)
    }
    first = {name: next(iter(columns), None) for name, columns in found.items()}
    times = [dates[0], *clocks[:1]]
    stated = CUPS.search(" ".join(above).upper())
    layout = TableLayout(
        len(row),
        date=dates[0],
        clock=next(iter(clocks), None),
        quarter=first["quarter"],
        period=first["period"],
        zone=first["zone"],
        energy=dates[0],
        exponent=KWH,
        cups=first["cups"],
        marks=marks,
        closed=not row[-1].strip(),
        header=tuple(row),
        edges=_edges(words, times),
        stated_cups=stated[0] if stated else "",
    )
    return _with_zones(layout, times, above)


def _table(row: Row, above: Row, below: Sequence[Row]) -> TableLayout | None:
    if not (layout := timed_layout(row, above)):
        return None
    words, bare, found = _header(row)
    if hours := _hour_columns(bare):
        layout = _with_a_row_a_day(layout, hours)
        titles = [title for title in (*row, *above) if not NOT_CONSUMPTION.search(words_of(title))]
    else:
        taken = (layout.date, layout.clock, *layout.marks)
        figures = [
            column
            for column, title in enumerate(words)
            if not (column in taken or NOT_CONSUMPTION.search(title) or _NOT_A_FIGURE.search(title))
        ]
        busbars = [column for column in figures if _BUSBAR.search(words[column])]
        energies = [column for column in figures if ENERGY.search(words[column]) and column not in busbars]
        if not energies and not (found["cups"] and (found["clock"] or "hora" in words[layout.date])):
            return None
        layout, titles = _with_energies(layout, energies, busbars), [row[each] for each in energies[:1]]
        if goes_by_fives(layout, below):
            return replace(layout, fault=("Va de cinco en cinco minutos.", "Dé la curva por horas o por cuartos."))
    return _with_unit(layout, titles, next(iter(found["unit"]), None), below)


def goes_by_fives(layout: TableLayout, below: Sequence[Row]) -> bool:
    """Whether most of its first times are on the five minutes and off the quarter, as those of an order's records."""
    columns = [each for each in (layout.date, layout.clock) if each is not None]
    found = (_MINUTES.search(" ".join(row[each] for each in columns if each < len(row))) for row in below)
    minutes = [int(each[1]) for each in found if each]
    return 2 * sum(each % 5 == 0 and each % 15 > 0 for each in minutes) > max(len(minutes), 2)


def _edges(words: list[str], times: list[int]) -> dict[int, bool]:
    # i-DE's downloads give ends, also when they have been cut to run from 00:00 to 23:00.
    is_ide = "inv ver" in words and ("fecha hora" in words or "consumo wh" in words)
    edges = dict.fromkeys(times, False) if is_ide else {}
    for column in times:
        says_start, says_end = (bool(re.search(rf"\b(?:{each})\b", words[column])) for each in (_START, _END))
        if says_start != says_end:
            edges[column] = says_start
    return edges


def _with_zones(layout: TableLayout, times: list[int], above: Row) -> TableLayout:
    titles = [layout.header[each] for each in times]
    if offsets := {each: int(zone[1] or 0) * HOUR for each in times if (zone := _UTC.search(layout.header[each]))}:
        return replace(layout, offsets=offsets)
    if any(map(_UTC.search, above)) and not any("local" in fold(title) for title in titles):
        message = "Sobre la cabecera se habla de UTC, y la columna de la hora no dice si está en UTC o en hora local."
        return replace(layout, doubt=(message, f"Añada «UTC» o «local» al título {quoted(titles[-1])}."))
    return layout


def _with_energies(layout: TableLayout, energies: list[int], busbars: list[int]) -> TableLayout:
    row = layout.header
    if not energies:
        return replace(
            layout, fault=("Ninguna columna es la del consumo.", "Titúlela con su unidad, como «Consumo_kWh».")
        )
    layout = replace(layout, energy=energies[0])
    for columns in (energies, busbars):
        if len(columns) > 1:
            message = f"La energía puede estar en {listing((quoted(row[each]) for each in columns), 'o')}."
            return replace(layout, fault=(message, "Deje una."))
    if not busbars:
        return layout
    exponent = unit_in(row[busbars[0]])
    fault = None if exponent else (f"La columna {quoted(row[busbars[0]])} no dice su unidad.", _NAME_THE_UNIT)
    return replace(layout, busbar=busbars[0], busbar_exponent=exponent or KWH, fault=fault)


def _with_unit(layout: TableLayout, titles: list[str], column: int | None, below: Sequence[Row]) -> TableLayout:
    """The titles give it; failing that, a column of units, or the figures themselves."""
    if layout.fault:
        return layout
    units = {unit_in(title) for title in titles if re.search(r"\b[kmg]?wh?\b", words_of(title))}
    if not units:
        cells = [row[at] for row in below for at in (layout.figures[0], column) if at is not None and at < len(row)]
        units = set(filter(None, (unit_in(cell.strip("0123456789.,e-+ ")) for cell in cells)))
    if len(units) == 1 and (exponent := units.pop()):
        marks = layout.marks if column is None else {**layout.marks, column: vocabulary.unit_mark(exponent)}
        return replace(layout, exponent=exponent, marks=marks)
    if layout.hours:
        remedy = "Escríbala en una fila sobre la cabecera, como «Consumo (kWh)»."
        return replace(layout, fault=("La tabla no dice una sola unidad de energía consumida.", remedy))
    message = f"La columna {quoted(layout.header[layout.energy])} no dice su unidad, o no es una de energía."
    return replace(layout, fault=(message, _NAME_THE_UNIT))


def _hour_columns(titles: list[str]) -> dict[int, int]:
    """If each hour or quarter has a column, the time or number in its title: 1 and 01:00 are both `HOUR`."""
    matches = {column: match for column, title in enumerate(titles) if (match := _HOUR_TITLE.fullmatch(title))}
    if len(matches) < 23:
        return {}
    firsts = {column: int(match["first"]) for column, match in matches.items()}
    if max(firsts.values()) > 25:
        return firsts
    # Among hours, «14-15» is no quarter past two.
    quarters = {column: int(match["minutes"] or 0) // 15 for column, match in matches.items() if len(matches) > 25}
    return {column: hour * HOUR + quarters.get(column, 0) for column, hour in firsts.items()}


def _with_a_row_a_day(layout: TableLayout, hours: dict[int, int]) -> TableLayout:
    """A column's place tells its hour, once the titles are seen to run through the day."""
    times = list(hours.values())
    step = HOUR if len(times) <= 25 else QUARTER
    times[-1] = times[-1] or DAY
    repeats = (place for place, time in enumerate(times) if time in times[:place])
    spare = next(repeats, DAY // step)
    usual = times[:spare] + times[spare + HOUR // step :] if len(times) * step == DAY + HOUR else times
    layout = replace(layout, hours=tuple(hours), spare=spare, clock=layout.width, energy=layout.width + 1)
    if usual not in (list(range(0, DAY, step)), list(range(step, DAY + 1, step))):
        message = "Las columnas de las horas no recorren un día entero, una sola vez y en orden."
        return replace(layout, fault=(message, "Deje solo las del consumo, de la 1 a la 24 o a la 25."))
    return replace(layout, edges={layout.width: False})
