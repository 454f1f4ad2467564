"""Keeps compiled templates from one run to the next: compiling them takes ten times as long as filling them in."""

import marshal
import sys
from collections.abc import MutableMapping
from functools import cache as once
from pathlib import Path
from typing import Any

import jinja2

from resolgen import cache


class CompilingOnce(jinja2.FunctionLoader):
    def load(
        self,
        environment: jinja2.Environment,
        name: str,
        globals: MutableMapping[str, Any] | None = None,
    ) -> jinja2.Template:
        text, path, is_current = self.get_source(environment, name)
        code = cache.kept(
            f"templates/{cache.file_name(type(environment).__name__ + name)}",
            repr((_compiler(), path, text)),
            lambda: marshal.dumps(environment.compile(text, name, path)),
        )
        return environment.template_class.from_code(environment, marshal.loads(code), globals or {}, is_current)


@once
def _compiler() -> str:
    """All that decides what a template compiles to."""
    code = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]
    return cache.file_name(repr((sys.version, jinja2.__version__, code)))
