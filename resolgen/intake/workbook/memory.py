"""What an exported workbook remembers of the folder that it was made from.

It holds a short digest of each cell, and not its value, so that rows deleted from the workbook do not travel on in it.
It is stored in a sheet that Excel does not offer to show, which every program that saves a workbook keeps.
Users keep their workbooks: neither a digest nor the stored form may change from one release to the next.
"""

import base64
import hashlib
import json
import zlib
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

from resolgen.case import fields
from resolgen.changes.merging import Merger, Value, block_of, entries_of, six_of
from resolgen.codes import Fault
from resolgen.files import MEGABYTE
from resolgen.findings import refusal
from resolgen.formats.sheets import Grid
from resolgen.intake.workbook import layout

TITLE = "_resolgen"

_NOTICE = "Con esta hoja, resolgen sabe qué celdas se han cambiado desde que exportó el libro. No la cambie."
_FORMAT = 1
_CELL_LENGTH, _MAX_MEGABYTES = 8_000, 50
_INHERITED = tuple(key for key in layout.TOP_KEYS if key != "expediente")


@dataclass(frozen=True)
class Leaf:
    """One cell's value. Two are equal if they mean the same, however they are spelt."""

    digest: str
    text: str = field(default="", compare=False, repr=False)
    """As the file spells it. A remembered one has none."""


Tree = Leaf | dict[str, "Tree"] | list["Tree"] | None
"""A file's keys, as far as the workbook carries them. Six values are a block, with a key for each column."""


@dataclass(frozen=True)
class ExportedCase:
    season: str
    """Empty if neither it nor the common file told it."""
    cells: dict[str, Tree]


@dataclass
class Memory:
    inherited: dict[str, Value]
    """What an empty cell of «Expedientes» stood for."""
    prices: dict[str, Tree]
    """By key of the common file, and then by quarter."""
    cases: dict[str, ExportedCase] = field(default_factory=dict)
    """By what they had in «expediente»."""


def memory_of(common: dict[str, Any], merger: Merger) -> Memory:
    """With no case yet."""
    inherited = {key: value for key in _INHERITED if (value := merger.meaning(key, common.get(key))) is not None}
    return Memory(
        inherited, {key: price_cells(common.get(key), merger, column) for key, column in layout.PRICE_COLUMNS.items()}
    )


def price_cells(prices: Any, merger: Merger, column: str = "precio") -> dict[str, Tree]:
    return {quarter: leaf for quarter, text in block_of(prices).items() if (leaf := _leaf(column, text, merger))}


def case_cells(keys: dict[str, Any], merger: Merger) -> dict[str, Tree]:
    cells = _block({key: value for key, value in keys.items() if key in fields.CASE.keys}, merger)
    # A case with a list of prices of its own shows them beside its quarters.
    own_prices = price_cells(keys.get("precios"), merger)
    for settlement in entries_of(cells.get("liquidaciones")) if own_prices else ():
        for quarter in entries_of(block_of(settlement.get("calculo")).get("trimestres")):
            name = quarter.get("trimestre")
            if isinstance(name, Leaf) and (price := own_prices.get(str(merger.meaning("trimestre", name.text)))):
                quarter.setdefault("precio", price)
    return cells


def _is_carried(key: str) -> bool:
    return all(map(layout.is_carried, fields.named(key)))


def _block(node: Any, merger: Merger) -> dict[str, Tree]:
    trees = {key: _tree(key, value, merger) for key, value in block_of(node).items() if _is_carried(key)}
    return {key: tree for key, tree in trees.items() if tree}


def _tree(key: str, node: Any, merger: Merger) -> Tree:
    if fields.holds_six(key) and all(six := six_of(node)):
        return {column: _leaf(key, text, merger) for column, text in zip(layout.PERIOD_COLUMNS, six, strict=True)}
    if isinstance(node, list) and any(each.shape == "list" for each in fields.named(key)):
        return [_block(entry, merger) for entry in node]
    return _block(node, merger) if isinstance(node, dict) else _leaf(key, node, merger)


def _leaf(key: str, text: Any, merger: Merger) -> Leaf | None:
    value = merger.meaning(key, text)
    if not text or value is False:
        return None
    if isinstance(value, tuple):
        value, text = (
            str([None if each is None else each.as_integer_ratio() for each in value]),
            merger.spelt(key, value),
        )
    meant = value.as_integer_ratio() if isinstance(value, Decimal) else text if value is None else value
    return Leaf(hashlib.sha256(str(meant).encode(errors="replace")).hexdigest()[:8], str(text))


def stored(memory: Memory) -> list[str]:
    """The cells of its sheet, from the top. They hold nothing that a search and replace would find."""
    speller = Merger(",")
    data = {
        "format": _FORMAT,
        "inherited": {key: speller.spelt(key, value) for key, value in memory.inherited.items()},
        "prices": memory.prices,
        "cases": {label: [case.season, case.cells] for label, case in memory.cases.items()},
    }
    text = base64.b32encode(zlib.compress(json.dumps(data, default=lambda leaf: leaf.digest).encode())).decode()
    return [_NOTICE, *(text[start : start + _CELL_LENGTH] for start in range(0, len(text), _CELL_LENGTH))]


def recalled(grid: Grid, path: Path) -> Memory:
    """Raises ResolgenError if it is damaged: without it, old values would pass for changes."""
    try:
        packed = base64.b32decode("".join(str(row[0]) for row in grid.rows[1:] if row))
        unpacker = zlib.decompressobj()
        data = json.loads(unpacker.decompress(packed, _MAX_MEGABYTES * MEGABYTE))
        if unpacker.eof and data["format"] == _FORMAT:
            cases = {label: ExportedCase(season, _leaves(cells)) for label, (season, cells) in data["cases"].items()}
            return Memory(memory_of(data["inherited"], Merger(",")).inherited, _leaves(data["prices"]), cases)
    except (ValueError, zlib.error, LookupError, TypeError, AttributeError, RecursionError):
        pass
    message = f"No se sabe qué celdas se han cambiado: la hoja oculta «{TITLE}» está dañada, o es de otra versión."
    raise refusal(Fault.SHEET, message, "Exporte de nuevo el libro, y repita en él los cambios.", path)


def _leaves(block: dict[str, Any]) -> dict[str, Tree]:
    def tree(node: Any) -> Tree:
        if isinstance(node, list):
            return [_leaves(entry) for entry in node]
        return Leaf(node) if isinstance(node, str) else _leaves(node)

    return {key: tree(node) for key, node in block.items()}
