"""`resolgen schema`."""

from resolgen.cli import console


def schema() -> None:
    """Escribe el JSON Schema de los casos, con el que un editor completa las claves."""
    from resolgen.case.model import json_schema

    console.say_json(json_schema())
