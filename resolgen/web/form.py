"""From a file's values to the form's, and from what the form sends back to the changes that it means.

The form's values are texts, dicts of them, and lists: six texts, or entries of `origin` and `value`.
"""

from dataclasses import replace
from functools import cache
from typing import Any

from resolgen.case import fields
from resolgen.case.fields import Field
from resolgen.case.source import canonical_key
from resolgen.case.values import NO_RECORD, split_six
from resolgen.changes.editing import KEEP, REMOVE, Change, Items
from resolgen.formats.text import paragraphs, tidy
from resolgen.law import PERIODS
from resolgen.spanish.text import fold_key


class ShapeError(ValueError):
    """A value that the form has no way to show, or that it could not have sent."""


@cache
def case_fields() -> Field:
    root = fields.typed(fields.CASE)
    quarter = root["liquidaciones"]["calculo"]["trimestres"].fields[""]
    cells = {"precios": quarter["precio"], "fuentes_de_precios": Field("fuente", "value", "Fuente")}
    by_quarter = {
        key: replace(
            root[key],
            shape="list",
            fields={
                "": replace(quarter, fields={each.key: replace(each, help="") for each in (quarter["trimestre"], cell)})
            },
        )
        for key, cell in cells.items()
    }
    return replace(root, fields=root.fields | by_quarter)


def is_mapping(field: Field) -> bool:
    """A mapping in the file is rows in the form."""
    return any(each.shape == "mapping" for each in fields.named(field.key))


@cache
def common_fields() -> Field:
    root = case_fields()
    return replace(root, fields={key: each for key, each in root.fields.items() if each.traits.common})


def shown(field: Field, value: Any) -> Any:
    match field.shape, value:
        case "block", dict() | None:
            return {key: shown(each, (value or {}).get(key)) for key, each in field.fields.items()}
        case "list", _ if is_mapping(field):
            if isinstance(value, dict | None):
                rows = (dict(zip(field.keys, pair, strict=True)) for pair in (value or {}).items())
                return [{"origin": None, "value": shown(field.fields[""], row)} for row in rows]
        case "list", list() | dict() | None if not isinstance(value, dict) or field.key == "pmax_kw":
            entries = enumerate(_entries(value))
            return [{"origin": index, "value": shown(entry_field(field, each), each)} for index, each in entries]
        case "six", list() | str() | None:
            values = split_six(value) if isinstance(value, str) else value or [None] * PERIODS
            if len(values) == PERIODS:
                return [shown(Field("", "value"), each) for each in values]
        case "fixed", _:
            return next(iter(field.type.choices))
        case "value", list() if field.type.nature == "series":
            return "; ".join(str(each or NO_RECORD) for each in value)
        case "value", str() | None:
            text = _spaced(field, value or "")
            return next((choice for choice in field.type.choices if fold_key(choice) == fold_key(text)), text)
    raise ShapeError(field.key)


def entry_field(field: Field, entry: Any) -> Field:
    kind = fold_key(str(entry.get("tipo"))) if isinstance(entry, dict) and "" not in field.fields else ""
    if kind not in field.fields:
        raise ShapeError(field.key)
    return field.fields[kind]


def case_changes(field: Field, own: dict[str, Any], inherited: dict[str, Any], sent: Any) -> dict[str, Change]:
    """An inherited key is written only if it was edited, and then whole, since it replaces the default whole."""
    changes: dict[str, Change] = {}
    for key, each in field.fields.items():
        value = _part(sent, key)
        if key not in inherited:
            changes[key] = _change(each, own.get(key), value)
        else:
            is_edited = without_origins(value) != without_origins(shown(each, inherited[key]))
            changes[key] = _change(each, None, value) if is_edited else KEEP
    return changes


def without_origins(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: without_origins(each) for key, each in value.items() if key != "origin"}
    return list(map(without_origins, value)) if isinstance(value, list) else value


def _change(field: Field, old: Any, sent: Any) -> Change:
    if sent == shown(field, old) and not (field.shape == "fixed" and old is None):
        return KEEP
    match field.shape, sent:
        case "block", dict():
            return None if _is_blank(sent) and field.key else _block_change(field, old or {}, sent)
        case "list", list():
            return _mapping_change(field, old or {}, sent) if is_mapping(field) else _list_change(field, old, sent)
        case "six", list() if len(sent) == PERIODS and all(isinstance(each, str) for each in sent):
            return None if _is_blank(sent) else _six([_text(field, each) for each in sent])
        case "value" | "fixed", str():
            return _text(field, sent)
    raise ShapeError(field.key)


def _text(field: Field, sent: str) -> str | None:
    return _spaced(field, tidy(sent)) or None


def _spaced(field: Field, text: str) -> str:
    return paragraphs(text) if field.type.nature == "prose" else " ".join(text.split())


def _six(cells: list[str | None]) -> Change:
    """One line, unless a cell is empty or would not come back whole from it."""
    line = "; ".join(filter(None, cells))
    return line if split_six(line) == cells else cells


def _block_change(field: Field, old: dict[str, Any], sent: dict[str, Any]) -> dict[str, Change]:
    changes = {key: _change(each, old.get(key), _part(sent, key)) for key, each in field.fields.items()}
    # A new block shows its required keys even while they are empty.
    return {
        key: None if each is KEEP and not old and field.fields[key].required else each for key, each in changes.items()
    }


def _list_change(field: Field, old: Any, sent: list[Any]) -> Change:
    olds = _entries(old)
    entries: list[tuple[int | None, Change]] = []
    for entry in sent:
        origin, value = _part(entry, "origin"), _part(entry, "value")
        kept = isinstance(origin, int) and 0 <= origin < len(olds)
        each = entry_field(field, value)
        if kept:
            entries.append((origin, _change(each, olds[origin], value)))
        elif each.shape == "block":
            entries.append((None, _block_change(each, {}, value)))
        else:
            entries.append((None, _change(each, None, value)))
    stays_single = isinstance(old, dict) and [origin for origin, _ in entries] == [0]
    return entries[0][1] if stays_single else Items(entries)


def _mapping_change(field: Field, old: dict[str, Any], sent: list[Any]) -> Change:
    """A price with no quarter, or with a repeated one, is kept under a key that the review then refuses."""
    prices: dict[str, Change] = {}
    for number, row in enumerate(sent, 1):
        quarter, price = (_change(Field("", "value"), None, _part(_part(row, "value"), key)) for key in field.keys)
        name = canonical_key(quarter) if isinstance(quarter, str) else ""
        if name or isinstance(price, str):
            name = name if name and name not in prices else f"fila_{number}_{'repetida' if name else 'sin_trimestre'}"
            prices[name] = price if isinstance(price, str) else None
    return (prices | {name: REMOVE for name in old if name not in prices}) if prices else None


def _entries(value: Any) -> list[Any]:
    return [value] if isinstance(value, dict) else value or []


def _part(sent: Any, key: str) -> Any:
    if not isinstance(sent, dict) or key not in sent:
        raise ShapeError(key)
    return sent[key]


def _is_blank(sent: Any) -> bool:
    """Nothing typed, and no row added."""
    if isinstance(sent, dict):
        return "origin" not in sent and all(map(_is_blank, sent.values()))
    return all(map(_is_blank, sent)) if isinstance(sent, list) else not str(sent).strip()
