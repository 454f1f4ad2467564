"""The form's fields, derived from the JSON Schema so that the form always covers the whole format."""

from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal

from resolgen.case.schema import json_schema
from resolgen.law import PERIODS

Kind = Literal["text", "fixed", "choice", "six", "block", "list"]

_COMMON_KEYS = (
    "fecha",
    "lugar",
    "temporada",
    "sala",
    "precios",
    "sistema",
    "modelo",
    "importe_en_letras",
    "coeficiente",
    "avisos_aceptados",
)


@dataclass(frozen=True)
class Field:
    key: str
    kind: Kind
    title: str = ""
    help: str = ""
    required: bool = False
    choices: tuple[str, ...] = ()
    fields: dict[str, "Field"] = field(default_factory=dict)
    """A block's keys; or a list's kinds of entry, by their `tipo`, or under "" when there is only one."""


@cache
def case_fields() -> Field:
    schema = json_schema()
    for name in ("version", "revisiones", "retoques"):
        del schema["properties"][name]
    del schema["$defs"]["CalculationData"]["properties"]["origen"]
    return _field("", schema, schema["$defs"])


@cache
def common_fields() -> Field:
    root = case_fields()
    return replace(root, fields={key: root.fields[key] for key in _COMMON_KEYS})


def _field(key: str, node: dict[str, Any], definitions: dict[str, Any], *, required: bool = False) -> Field:
    labels: dict[str, Any] = {"title": node.get("title", ""), "help": node.get("description", ""), "required": required}
    node = _chosen_shape(node, definitions)
    if key == "precios":
        # A mapping in the file, and rows in the form.
        quarter = _field("", definitions["Quarter"], definitions)
        row = {name: replace(quarter.fields[name], help="") for name in ("trimestre", "precio")}
        return Field(key, "list", fields={"": replace(quarter, fields=row)}, **labels)
    if "properties" in node:
        ordered = sorted(node["properties"].items(), key=lambda item: item[0] != "tipo")
        fields = {
            name: _field(name, each, definitions, required=name in node.get("required", ())) for name, each in ordered
        }
        return Field(key, "block", fields=fields, **labels)
    if "const" in node:
        return Field(key, "fixed", choices=(node["const"],), **labels)
    if "enum" in node or "boolean" in node["type"]:
        return Field(key, "choice", choices=tuple(node.get("enum", ("sí", "no"))), **labels)
    if node.get("maxItems") == PERIODS:
        return Field(key, "six", **labels)
    if node["type"] != "array":
        return Field(key, "text", **labels)
    entries = [_field("", each, definitions) for each in node["items"].get("oneOf", [node["items"]])]
    kinds = {each.fields["tipo"].choices[0] if len(entries) > 1 else "": each for each in entries}
    return Field(key, "list", fields=kinds, **labels)


def _chosen_shape(node: dict[str, Any], definitions: dict[str, Any]) -> dict[str, Any]:
    """Of the ways to write a value, the form uses the list if there is one, and otherwise the first."""
    if "$ref" in node:
        return _chosen_shape(definitions[node["$ref"].split("/")[-1]], definitions)
    if "anyOf" in node:
        lists = [each for each in node["anyOf"] if each.get("type") == "array"]
        return _chosen_shape((lists or node["anyOf"])[0], definitions)
    return node
