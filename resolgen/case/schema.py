"""The JSON Schema of a case file, for editors."""

from typing import Any

from resolgen.case.model import Case


def json_schema() -> dict[str, Any]:
    schema: dict[str, Any] = _for_editors(Case.model_json_schema())
    # Any top-level key may come from the folder's common file instead.
    del schema["required"]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **schema,
        "title": "Caso de resolgen",
        "description": "Los hechos de un expediente de liquidación del servicio de interrumpibilidad.",
    }


def _for_editors(node: Any) -> Any:
    """Drops Python's class names and defaults, which staff should not see or type."""
    if isinstance(node, list):
        return [_for_editors(item) for item in node]
    if not isinstance(node, dict):
        return node
    hidden = ("title", "description", "default") if "properties" in node else ("default",)
    return {key: _for_editors(value) for key, value in node.items() if key not in hidden}
