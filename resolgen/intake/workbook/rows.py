"""A row of a sheet: each cell read as a case would read it, in its unit, and each finding placed at its cell."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

from openpyxl.utils import get_column_letter

from resolgen.case.problems import code_of
from resolgen.case.values import ValueType
from resolgen.changes.merging import Value
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding
from resolgen.formats.cells import Cell, Uncalculated, WithUnit
from resolgen.intake.workbook.layout import PERIOD_COLUMNS, Sheet
from resolgen.phrases import Phrase
from resolgen.spanish.number_input import read_small
from resolgen.spanish.numbers import decimals_of, format_number, round_half_up
from resolgen.spanish.text import MisreadError, fold, quoted

_LOOKS_LIKE_A_UNIT = re.compile(
    r"\b(?:mil(?:es)?|mill(?:on|ones|ares)?|cent(?:imos)?|cts|[km] ?eur(?:os)?|x ?10+|0{3}s?|1\.000|tanto por uno)\b"
    r"|\b(?:[kmg]?(?:wh?|va)|min(?:utos)?|usd|gbp|dolares|ptas|pesetas)\b|\b[ckm] ?€|€ ?[km]\b|[%$£]|^[km]$"
)
_SCALED_AMOUNTS = re.compile(r"\ben (?:miles|millones)\b|\b(?:miles|millones) de (?:€|eur)|\b[km]€")

_EXCEL_ERROR = re.compile(r"#[¡¿]?[A-Z/0]+[!?]|#N/[AD]|#{3,}")


def remark_in(heading: str) -> str:
    """What a heading has in brackets."""
    return " ".join(each.strip() for each in re.findall(r"[(\[]([^()\[\]]*)[)\]]", heading))


def exponent(kind: ValueType, remark: str) -> int | None:
    """None when the remark names no unit, as «(neto)» does not. Raises MisreadError for one that will not do."""
    unit = re.sub(r"^en | ", "", fold(remark))
    accepted = {fold(name): power for name, power in kind.units.items() if name}
    if unit in accepted:
        return accepted[unit]
    if _LOOKS_LIKE_A_UNIT.search(fold(remark)):
        own = next(iter(kind.units))
        remedy = f"Dé las cifras en {own}." if own else "Dé las cifras sin unidad."
        raise MisreadError(f"la unidad {quoted(remark)} no sirve aquí.", remedy)
    return None


def announces_multiples(text: str) -> bool:
    """As a title that says «importes en miles de euros» does."""
    return _SCALED_AMOUNTS.search(fold(text)) is not None


@dataclass
class Header:
    path: Path
    layout: Sheet
    sheet: str | None
    """None for a lone table."""
    positions: dict[str, int]
    remarks: dict[str, str]
    """What each heading has in brackets."""
    mark: str | None = None
    """The decimal mark of the figures that are typed as text."""
    unreadable: dict[str, MisreadError] = field(default_factory=dict)
    """Columns of which no cell can be trusted."""


@dataclass(eq=False)
class Row:
    header: Header
    number: int
    cells: dict[str, Cell]
    """One for each column that the sheet has."""
    findings: list[Finding] = field(default_factory=list)

    def read(self, column: str, kind: ValueType | None = None, unit: str = "") -> Value | None:
        """None if the cell is empty, or wrong and so reported. `unit` is one that the row itself states."""
        cell = self.cells.get(column)
        if cell is None:
            return None
        try:
            if column in self.header.unreadable:
                raise self.header.unreadable[column]
            return _value(
                kind or self.header.layout.by_name[column].type,
                cell,
                [unit, self.header.remarks[column]],
                self.header.mark,
            )
        except MisreadError as error:
            self.report(code_of(error), column, error.problem, error.remedy)
            return None

    def values(self, columns: Iterable[str]) -> dict[str, Value | None]:
        """Of those columns, the ones that the sheet has."""
        return {column: self.read(column) for column in columns if column in self.cells}

    def report(self, code: Fault | Caution, column: str | None, message: str, remedy: str) -> None:
        self.findings.append(self.placed(column, Finding(code, message, remedy)))

    def placed(self, column: str | None, finding: Finding) -> Finding:
        remedy = finding.remedy
        if finding.code is Fault.MISSING_KEY and "help" in finding.facts:
            remedy = "Rellene la celda, o añada la columna."
        message = Phrase("{cell}: {problem}", cell=self._place(column), problem=finding.message)
        return replace(finding, message=message, remedy=remedy, file=self.header.path, line=self.number, key=())

    def _place(self, column: str | None) -> str:
        sheet = self.header.sheet
        named = f"«{column.upper() if column in PERIOD_COLUMNS else column}»"
        row = f"Hoja «{sheet}», fila {self.number}" if sheet else f"Fila {self.number}"
        if column not in self.header.positions:
            return f"{row}, columna ({named})" if column else row
        letter = get_column_letter(self.header.positions[column] + 1)
        cell = f"celda {letter}{self.number}"
        return f"Hoja «{sheet}», {cell} ({named})" if sheet else f"{row}, columna {letter} ({named}), {cell}"


def _value(kind: ValueType, cell: Cell, stated_units: list[str], mark: str | None) -> Value:
    if isinstance(cell, Uncalculated):
        raise MisreadError("su fórmula se guardó sin calcular.", "Abra el libro en Excel y guárdelo de nuevo.")
    if isinstance(cell, str) and _EXCEL_ERROR.fullmatch(cell):
        raise MisreadError(f"{quoted(cell)} es un error de Excel.", "Corrija la celda.")
    if kind.is_figure and not isinstance(cell, date):
        return _figure(kind, cell, stated_units, mark)
    if kind.nature == "series" and not isinstance(cell, date):
        return _series(kind, cell, stated_units, mark)
    text = _text(kind, cell.value if isinstance(cell, WithUnit) else cell)
    if kind.nature in ("words", "prose") and not any(map(str.isalpha, text)):
        raise MisreadError(f"{quoted(text)} no tiene ninguna letra.", "Si es una fórmula, revise de dónde lo toma.")
    return kind.meaning(text, mark)


def _text(kind: ValueType, cell: Cell) -> str:
    if not isinstance(cell, date):
        return f"{cell:f}" if isinstance(cell, Decimal) else str(cell)
    if kind.is_date or kind.nature == "month":
        has_time = kind.nature == "moment" and isinstance(cell, datetime)
        return f"{cell:%d/%m/%Y %H:%M:%S}" if has_time else f"{cell:%d/%m/%Y}"
    remedy = "Dé a la celda formato de texto o de número, y escríbala de nuevo."
    raise MisreadError(f"Excel ha tomado el valor por una fecha, el {cell:%d/%m/%Y}.", remedy)


def _figure(kind: ValueType, cell: Cell, stated_units: list[str], mark: str | None) -> Value:
    typed_unit = re.findall(r"[^\d\s.,+\-−–]\D*$", cell) if isinstance(cell, str) else []
    shown_units = [*stated_units, *([cell.unit] if isinstance(cell, WithUnit) else typed_unit)]
    powers = {power for unit in shown_units if unit and (power := exponent(kind, unit)) is not None}
    if len(powers) > 1:
        raise MisreadError("la cifra lleva dos unidades distintas, en la celda o en su cabecera.", "Deje solo una.")
    power = powers.pop() if powers else 0
    number: object = cell.value if isinstance(cell, WithUnit) else cell
    if isinstance(number, str):
        if not power:
            return kind.meaning(number, mark)
        bare = number.removesuffix("".join(typed_unit))
        number = read_small(bare) if "%" in kind.units else kind.meaning(bare, mark)
    if not (isinstance(number, Decimal) and number.is_finite()):
        raise MisreadError(f"{quoted(number)} no es un número.", "Corrija la celda.")
    return kind.meaning(format_number(_without_noise(number.scaleb(power), kind), grouped=False), ",")


def _series(kind: ValueType, cell: Cell, stated_units: list[str], mark: str | None) -> Value:
    series = kind.meaning(_text(kind, cell), mark if isinstance(cell, str) else ".")
    power = next((power for unit in stated_units if unit and (power := exponent(kind, unit))), 0)
    assert isinstance(series, tuple)
    return tuple(each and each.scaleb(power) for each in series)


def _without_noise(number: Decimal, kind: ValueType) -> Decimal:
    """A subtraction in Excel leaves binary dust, as in 8330.31000000006, which is no decimal of anybody's."""
    places, dust = (2, Decimal("1e-6")) if kind.nature in ("euros", "price") else (6, Decimal("1e-9"))
    if decimals_of(number) > places and abs(number - (rounded := round_half_up(number, places))) < dust:
        number = rounded
    return number.normalize() if decimals_of(number) else number
