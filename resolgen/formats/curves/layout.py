"""Which column of a curve holds what, told from its first rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from resolgen.spanish.text import fold, listing, quoted

CUPS = re.compile(r"ES[0-9A-Z]{18}(?:[0-9A-Z]{2})?")
HEAD_ROWS = 30

_WH, _KWH = 6, 9
_UNITS = {"wh": _WH, "kwh": _KWH, "mwh": 12, "gwh": 15}
_STAMP = re.compile(r"[0-9]{1,4}[/-][0-9]{1,2}[/-][0-9]{1,4}( .*)?")

_START, _END = "inicio|inicial|desde|comienzo", "fin|final|hasta"
_EDGE = rf"(?: (?:{_START}|{_END}))?(?: (?:local|lectura|medida|intervalo))?"
_TITLES = {
    "cups": "(?:codigo )?cups(?: 2[02])?|punto suministro",
    "date": rf"(?:fecha|dia|date|fecha ?hora|dia hora|date ?time|timestamp|instante){_EDGE}",
    "clock": rf"(?:hora|hour|time){_EDGE}",
    "flag": "inv ver|ver inv|(?:bandera |horario )?(?:verano(?: invierno)?|invierno verano)|bandera|estacion",
    "method": "metodo ?(?:obtencion)?|real estimad[oa]|tipo (?:lectura|medida)",
    "quality": "calidad(?: (?:ae|ai|consumo|energia|activa))?",
}
_MAY_BE_TITLES = re.compile("fecha|d[ií]a|date|hora|hour|time|instante|cups|expediente")
_ENERGY = re.compile(r"\b(?:consumo|consumida|consumption|energia|energy|activa|ae|ai|[kmg]?wh)\b")
_BUSBAR = re.compile(r"\b(?:barras|bc)\b")
_OTHER_ENERGY = re.compile(
    r"\b(?:reactiva|r[1-4]|as|salida|saliente|export|vertid|genera|excedent|autocons|precio|coste|importe\b|eur"
    r"|perdidas|acumulad|calidad|metodo|tipo)|[€%]"
)


@dataclass(frozen=True, eq=False)
class Layout:
    """Columns count from 0."""

    width: int
    date: int
    energy: int
    exponent: int
    """The power of ten that takes the energy to millionths of a Wh."""
    cups: int | None = None
    clock: int | None = None
    """None if the time is in the date's column."""
    kind: int | None = None
    flag: int | None = None
    quality: int | None = None
    method: int | None = None
    busbar: int | None = None
    busbar_exponent: int = 0
    closed: bool = False
    """Whether its lines end in a delimiter, which `width` counts as one more cell."""
    header: tuple[str, ...] = ()
    """A table's titles; the distributors' formats have none."""
    header_line: int = 0
    labels_start: bool | None = False
    """None if only the times themselves can tell."""
    stated_cups: str = ""
    """One that is given above the header."""
    fault: tuple[str, str] | None = None
    """What is wrong with the header, and its remedy."""

    @property
    def used(self) -> list[int]:
        columns = (self.cups, self.date, self.clock, self.kind, self.flag, self.quality, self.method, self.busbar)
        return [self.energy, *(each for each in columns if each is not None)]

    def fits(self, row: Sequence[str]) -> bool:
        """For a row of another width. One cell too many or too few may have shifted the others."""
        cells = self.width - self.closed
        if "".join(row[cells:]).strip() or len(row) <= max(self.used):
            return False
        # A table may leave out its last cells.
        return bool(self.header) or len(row) - (not row[-1].strip()) == cells


_F1 = Layout(14, cups=0, kind=1, date=2, flag=3, energy=4, exponent=_KWH, method=12)
_P1 = Layout(21, cups=0, kind=1, date=2, flag=3, energy=4, exponent=_KWH, quality=5, method=20)
_P5D = Layout(5, cups=0, date=1, flag=2, energy=3, exponent=_WH)
_F5D = replace(_P5D, width=11, method=9)


def layout_of(rows: Sequence[Sequence[str]]) -> Layout | None:
    """None if these are not the first rows of a curve."""
    has_titles = False
    for line, row in enumerate(rows, 1):
        if not _MAY_BE_TITLES.search(" ".join(row).lower()):
            continue
        words = [_words(title) for title in row]
        if "expediente" in words:
            return None
        if table := _table(row, words):
            above = CUPS.search(" ".join(cell for each in rows[: line - 1] for cell in each).upper())
            return replace(table, header_line=line, stated_cups=above[0] if above else "")
        has_titles |= "cups" in words
    # The commonest shape, since the first line may be the damaged one.
    shapes = Counter(filter(None, map(_shape, rows))).most_common(1)
    if has_titles or not shapes:
        return None
    (layout, width, closed), _ = shapes[0]
    return replace(layout, width=width, closed=closed)


def _shape(row: Sequence[str]) -> tuple[Layout, int, bool] | None:
    """Which of the formats without a header it is, its width, and whether it ends in a delimiter."""
    if len(row) < _P5D.width or not CUPS.fullmatch(row[0].strip().upper()):
        return None
    second, third = row[1].strip(), row[2].strip()
    if _STAMP.fullmatch(second) and ":" in second and third in ("0", "1"):
        layout = _P5D if len(row) < _F5D.width else _F5D
    elif second.removesuffix(".0").isdigit() and _STAMP.fullmatch(third) and row[3].strip()[:1] in ("0", "1"):
        layout = _F1 if len(row) < _P1.width else _P1
    else:
        return None
    fits = layout in (_P5D, _F5D) or 0 <= len(row) - layout.width <= 2
    return (layout, len(row), not row[-1].strip()) if fits else None


@lru_cache(maxsize=256)
def _words(title: str) -> str:
    spaced = re.sub(r"(?i)(?<=consumo)(?=[kmg]?wh)|(?<=energia)(?=[a-z])", " ", fold(title[:200]))
    words = " ".join(re.findall(r"[a-z0-9]+|[€%]", spaced))
    # «k Wh» and «kW·h» are kWh; read word by word, the first would be Wh.
    words = re.sub(r"\b(?:(k)(?:ilo)?|(m)(?:ega)?|(g)(?:iga)?|) ?w ?h\b", r" \1\2\3wh", words)
    return " ".join(word for word in words.split() if word not in ("de", "del", "la", "y", "en"))


def _table(row: Sequence[str], words: list[str]) -> Layout | None:
    found = {
        name: [column for column, title in enumerate(words) if re.fullmatch(pattern, title)]
        for name, pattern in _TITLES.items()
    }
    dates, clocks = found["date"] or found["clock"], found["clock"] if found["date"] else []
    figures = [column for column, title in enumerate(words) if not _OTHER_ENERGY.search(title)]
    busbars = [column for column in figures if _BUSBAR.search(words[column])]
    energies = [column for column in figures if _ENERGY.search(words[column]) and column not in busbars]
    if not dates or not (energies or (found["cups"] and (clocks or "hora" in words[dates[0]]))):
        return None
    first = {name: next(iter(columns), None) for name, columns in found.items()}
    edge = words[(clocks or dates)[0]]
    energy, busbar = next(iter(energies), dates[0]), next(iter(busbars), None)
    return Layout(
        len(row),
        date=dates[0],
        clock=next(iter(clocks), None),
        energy=energy,
        exponent=_exponent(words[energy]) or _KWH,
        busbar=busbar,
        busbar_exponent=_exponent("" if busbar is None else words[busbar]) or _KWH,
        cups=first["cups"],
        flag=first["flag"],
        quality=first["quality"],
        method=first["method"],
        closed=not row[-1].strip(),
        header=tuple(row),
        labels_start=True if re.search(_START, edge) else False if re.search(_END, edge) else None,
        fault=_fault(row, words, energies, busbars),
    )


def _exponent(title: str) -> int | None:
    units = {_UNITS[word] for word in title.split() if word in _UNITS}
    return units.pop() if len(units) == 1 and not re.search(r"\b(?:miles|x? ?10+)\b", title) else None


def _fault(row: Sequence[str], words: list[str], energies: list[int], busbars: list[int]) -> tuple[str, str] | None:
    if not energies:
        return "Ninguna columna es la del consumo.", "Titúlela con su unidad, como «Consumo_kWh»."
    for columns in (energies, busbars):
        if len(columns) > 1:
            return f"La energía puede estar en {listing((quoted(row[each]) for each in columns), 'o')}.", "Deje una."
    for column in energies + busbars:
        if not _exponent(words[column]):
            remedy = "Ponga en su título Wh, kWh o MWh, como en «Consumo_kWh»."
            return f"La columna {quoted(row[column])} no dice su unidad, o no es una de energía.", remedy
    return None
