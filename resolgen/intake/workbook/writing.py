"""A folder's cases as the season's workbook. Each file gives its own values, even if it is unfinished."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from openpyxl.comments import Comment
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from resolgen.case.fields import CASE, Field
from resolgen.case.loader import read_keys
from resolgen.changes.merging import Merger, Value, block_of, entries_of, six_of
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, ResolgenError, refusal
from resolgen.folder.discovery import cases_directly_in, cases_in
from resolgen.formats import workbook_writer
from resolgen.formats.sheets import MAX_ROWS_AMONG_SHEETS
from resolgen.formats.xlsx import EXCEL_DIGITS
from resolgen.intake.plan import PendingFile, Plan
from resolgen.intake.workbook import layout, memory
from resolgen.intake.workbook.layout import Sheet
from resolgen.intake.workbook.memory import ExportedCase, Memory, case_cells, memory_of
from resolgen.law import quarter_of
from resolgen.phrases import Phrase
from resolgen.settlement.spans import campaign_key
from resolgen.spanish.number_input import spell
from resolgen.spanish.text import listing

Cells = dict[str, Value | None]

_CARRIED = ("version", "precios", *(key for key, each in CASE.keys.items() if layout.is_carried(each)))

_DAY = "dd/mm/yyyy"
_FORMATS = {
    "euros": workbook_writer.EUROS,
    "price": workbook_writer.EUROS,
    "figure": "General",
    "day": _DAY,
    "month": "mm/yyyy",
    "moment": f"{_DAY} hh:mm",
}
_WIDTHS = {"words": 36, "prose": 60, "series": 60, "euros": 17, "moment": 18}
_NARROWEST, _WIDEST = 13, 36


@dataclass
class Contents:
    rows: dict[Sheet, list[Cells]] = field(default_factory=lambda: {sheet: [] for sheet in layout.SHEETS})
    cases: int = 0
    left_out: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    """Keys that set no amount and have no column, with the files that have them."""
    findings: list[Finding] = field(default_factory=list)
    memory: Memory | None = None
    """Without it, every cell of the workbook will count as changed."""


def contents_of(folder: Path) -> Contents:
    if not folder.is_dir():
        raise refusal(Fault.UNREADABLE, "La carpeta no existe.", "Revise la ruta.", folder)
    contents, files = Contents(), list(cases_in(folder))
    plan = Plan(folder, list_cases=lambda: cases_directly_in(folder))
    common = plan.common_in(folder)
    merger = Merger(common.decimal_mark)
    columns = {column: block_of(common.keys.get(key)) for key, column in layout.PRICE_COLUMNS.items()}
    contents.rows[layout.PRICES] = [
        {"trimestre": quarter}
        | {column: _cell(merger, column, cells.get(quarter)) for column, cells in columns.items()}
        for quarter in dict.fromkeys(quarter for cells in columns.values() for quarter in cells)
    ]
    memory = memory_of(common.keys, merger)
    for path in (each for each in files if each.parent == folder):
        try:
            _add(plan.draft(path), plan, contents, memory)
        except ResolgenError as error:
            cause = error.findings[0]
            message = Phrase(
                "No se exporta, porque no se puede leer: {problem} {remedy}", problem=cause.message, remedy=cause.remedy
            )
            contents.findings.append(Finding(Caution.NOT_EXPORTED, message, "", path, cause.line))
    for subfolder in dict.fromkeys(each.parent for each in files if each.parent != folder):
        message = Phrase("Los casos de esta subcarpeta no se exportan, porque tiene sus propios valores comunes.")
        contents.findings.append(Finding(Caution.NOT_EXPORTED, message, "Expórtela aparte.", subfolder))
    contents.memory = memory if memory.cases or any(memory.prices.values()) else None
    return contents


def _add(draft: PendingFile, plan: Plan, contents: Contents, memory: Memory) -> None:
    source = read_keys(draft.content, draft.path)
    if errors := [each for each in source.findings if each.level == "error"]:
        raise ResolgenError(*errors)
    keys, merger, number = source.data, Merger(draft.decimal_mark), plan.number_of(draft)
    label = number if number and len(plan.drafts_of(number)) == 1 else draft.path.name
    season = keys.get("temporada") or plan.inherited_by(draft).get("temporada")
    for sheet, cells in rows_of(keys, merger, str(season)):
        contents.rows[sheet].append(cells | {"expediente": label})
    memory.cases[label] = ExportedCase(str(merger.meaning("temporada", season) or ""), case_cells(keys, merger))
    contents.cases += 1
    left_out = [key for key, value in keys.items() if value and key not in _CARRIED]
    left_out += {
        "origen" for row in entries_of(keys.get("liquidaciones")) if block_of(row.get("calculo")).get("origen")
    }
    for key in left_out:
        contents.left_out[key].append(draft.path.name)


def rows_of(keys: dict[str, Any], merger: Merger, season: str) -> Iterator[tuple[Sheet, Cells]]:
    rows = entries_of(keys.get("liquidaciones")) or [{}]
    campaigns = [campaign_key(str(row.get("campaña") or season)) for row in rows]
    count = Counter(campaigns)
    of_the_case = _cells(merger, keys, layout.TOP_KEYS)
    of_the_case |= _cells(merger, keys.get("proveedor"), layout.PROVIDER_KEYS)
    for row, campaign in zip(rows, campaigns, strict=True):
        own, data = _cells(merger, row, layout.ROW_KEYS), block_of(row.get("calculo"))
        yield layout.EXPEDIENTES, of_the_case | own | _cells(merger, data, layout.CALCULATION_KEYS)
        of_the_case = {}
        name = own["desde"] if count[campaign] > 1 else own["campaña"] if len(rows) > 1 else None
        of_the_row = (*_entries(layout.ROW, row, merger), *_calculation(data, merger, block_of(keys.get("precios"))))
        for sheet, cells in of_the_row:
            yield sheet, cells | {"campaña": name}
    yield from _entries(CASE, keys, merger)


def _entries(home: Field, block: dict[str, Any], merger: Merger) -> Iterator[tuple[Sheet, Cells]]:
    for sheet in layout.sheets_under(home):
        yield from ((sheet, _cells(merger, entry, sheet.keys)) for entry in entries_of(block.get(sheet.held.key)))


def _calculation(data: dict[str, Any], merger: Merger, own_prices: dict[str, Any]) -> Iterator[tuple[Sheet, Cells]]:
    def six(key: str, node: Any) -> Cells:
        return {name: _cell(merger, key, text) for name, text in zip(layout.PERIOD_COLUMNS, six_of(node), strict=True)}

    yield from _entries(layout.CALCULATION, data, merger)
    for concept, key in layout.BY_SPAN.items():
        if data.get(key):
            yield layout.ENERGIES, {"concepto": concept, **six(key, data[key])}
    quarters = entries_of(data.get("trimestres"))
    prices = own_prices | {
        str(_cell(merger, "trimestre", each.get("trimestre"))): each["precio"]
        for each in quarters
        if each.get("precio")
    }
    for position, (concept, key) in enumerate(layout.BY_QUARTER.items()):
        for entry in entries_of(data.get("meses")) or quarters:
            name = quarter = _cell(merger, "mes", entry.get("mes")) or _cell(
                merger, "trimestre", entry.get("trimestre")
            )
            if isinstance(name, date):
                quarter, name = quarter_of(name), f"{name:%m/%Y}"
            price = None if position else _cell(merger, "precio", prices.get(str(quarter)))
            yield layout.ENERGIES, {"concepto": concept, "trimestre": name, "precio": price, **six(key, entry.get(key))}


def _cells(merger: Merger, node: Any, keys: tuple[str, ...]) -> Cells:
    return {key: _cell(merger, key, block_of(node).get(key)) for key in keys}


def _cell(merger: Merger, key: str, text: Any) -> Value | None:
    """A value that cannot be read goes out as it was typed, to be mended there."""
    value = merger.meaning(key, text)
    return str(text) if value is None and text is not None else value


def workbook_of(contents: Contents, title: str | None = None) -> bytes:
    book = workbook_writer.new_workbook()
    book.properties.title = title
    for sheet, rows in contents.rows.items():
        cells = [[_stored(row.get(name)) for name in sheet.names] for row in rows]
        columns = [_column(each, (row[at] for row in cells)) for at, each in enumerate(sheet.columns)]
        made = workbook_writer.add_table(book, sheet.title, columns, cells)
        for number, column in enumerate(sheet.columns, 1):
            _prepare(made, get_column_letter(number), column)
    if contents.left_out:
        book[layout.EXPEDIENTES.title]["A1"].comment.text += f"\n\n{left_out_note(contents)}"
    if contents.memory:
        workbook_writer.add_hidden_texts(book, memory.TITLE, memory.stored(contents.memory))
    return workbook_writer.as_bytes(book)


def left_out_note(contents: Contents) -> str:
    keys = listing(f"«{key}»" for key in contents.left_out)
    return f"El libro no recoge {keys}. Eso no influye en los importes, y sigue en los casos."


def _column(column: Field, cells: Iterable[object]) -> workbook_writer.Column:
    heading = layout.heading_of(column)
    texts = (heading, *column.type.choices, *(each for each in cells if isinstance(each, str)))
    width = _WIDTHS.get(column.type.nature) or min(max(_NARROWEST, *(len(each) + 4 for each in texts)), _WIDEST)
    return workbook_writer.Column(heading, width, _number_format(column))


def _number_format(column: Field) -> str:
    # In a cell for text, Excel does not take «2013/14», «1.3» or «01/2017» for a date.
    return _FORMATS.get(column.type.nature, workbook_writer.TEXT)


def _stored(value: Value | None) -> object:
    match value:
        case bool():
            return "sí" if value else "no"
        case tuple():
            return Merger(None).spelt("registros_kw", value)
        case Decimal() if len(value.normalize().as_tuple().digits) > EXCEL_DIGITS:
            return spell(value, None)
    return value


def _prepare(sheet: Any, letter: str, column: Field) -> None:
    """For the rows that staff will add, too."""
    sheet[f"{letter}1"].comment = Comment(column.help, "resolgen", height=130, width=300)
    sheet.column_dimensions[letter].number_format = _number_format(column)
    if column.key == "campaña":
        # It may name a settlement by its first day.
        for cell in (each for each in sheet[letter] if isinstance(each.value, date)):
            cell.number_format = _DAY
    if column.type.choices:
        choices = DataValidation(
            type="list",
            formula1=f'"{",".join(column.type.choices)}"',
            allow_blank=True,
            showErrorMessage=True,
            errorStyle="stop",
            errorTitle="Valor no admitido",
            error="Elija un valor de la lista, o deje vacía la celda.",
        )
        choices.add(f"{letter}2:{letter}{MAX_ROWS_AMONG_SHEETS}")
        sheet.add_data_validation(choices)
