"""The set of template files in use: the user's folder first, then resolgen's own."""

import hashlib
import re
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import jinja2

from resolgen.codes import Fault
from resolgen.document import filters, markup
from resolgen.document.compiled import CompilingOnce
from resolgen.document.sandbox import Sandbox
from resolgen.document.tracing import TracingSandbox
from resolgen.files import read_bytes
from resolgen.findings import ResolgenError, refusal
from resolgen.formats.text import decode
from resolgen.spanish.text import quoted

PICTURES = (".svg", ".png", ".jpg", ".jpeg", ".jfif", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".avif", ".svgz")
LOGOS = tuple(f"logo{suffix}" for suffix in PICTURES)

_SUFFIXES = {".html", ".css", ".typ", ".ttf", ".otf", *PICTURES}
_MAX_MEGABYTES = 10
_PACKAGE = Path(__file__).parents[1]
# A wheel carries the templates inside the package; a checkout has them beside it.
BUILT_IN = _PACKAGE / "_templates" if (_PACKAGE / "_templates").is_dir() else _PACKAGE.parent / "templates"


@dataclass(frozen=True)
class TemplateFile:
    path: Path
    content: bytes

    @property
    def text(self) -> str:
        return decode(self.content, self.path)


@dataclass(frozen=True, eq=False)
class Templates:
    """All the files, read once. Nothing else on disk is reachable from a template or a style."""

    files: Mapping[str, TemplateFile]

    @classmethod
    def load(cls, folder: Path | None = None) -> "Templates":
        files = _read_folder(BUILT_IN)
        if folder is None:
            return cls(files)
        own = _read_folder(folder)
        if own.keys().isdisjoint([*files, *LOGOS]):
            problem = "no sustituye ninguna plantilla ni trae un logo" if folder.is_dir() else "no existe"
            remedy = f"Sus archivos deben llamarse como los de {BUILT_IN}, o «logo.png»."
            raise refusal(Fault.TEMPLATE, f"La carpeta de plantillas {problem}.", remedy, folder)
        return cls(files | own)

    @staticmethod
    def any_in(folder: Path) -> bool:
        return any(path.suffix.lower() in _SUFFIXES for path in folder.rglob("*"))

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Templates) and self.files == other.files)

    def __hash__(self) -> int:
        return hash(self.digest)

    def __reduce__(self) -> tuple[type["Templates"], tuple[Mapping[str, TemplateFile]]]:
        # Worker processes get the files, and compile them for themselves.
        return Templates, (self.files,)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(repr([(name, file.content) for name, file in self.files.items()]).encode()).hexdigest()

    @property
    def logo(self) -> TemplateFile | None:
        return next((self.files[name] for name in LOGOS if name in self.files), None)

    def render(self, name: str, variables: Mapping[str, Any], *, tracing: bool = False) -> markup.Element:
        try:
            html = (self._tracing if tracing else self._environment).get_template(name).render(variables)
        except ResolgenError:
            raise
        except Exception as error:
            raise self._explain(error) from None
        return markup.parse(html, self.files[name].path)

    @cached_property
    def _environment(self) -> jinja2.Environment:
        return Sandbox(CompilingOnce(self._source))

    @cached_property
    def _tracing(self) -> jinja2.Environment:
        return TracingSandbox(CompilingOnce(self._source))

    def _source(self, name: str) -> tuple[str, str, Callable[[], bool]] | None:
        file = self.files.get(name)
        return (file.text, str(file.path), lambda: True) if file else None

    def _explain(self, error: Exception) -> ResolgenError:
        paths = {str(file.path) for file in self.files.values()}
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in paths]
        file, line = (Path(frames[-1].filename), frames[-1].lineno) if frames else (None, None)
        return refusal(Fault.TEMPLATE, *_in_spanish(error), file, line)


def _in_spanish(error: Exception) -> tuple[str, str]:
    names = re.findall(r"'([^']*)'", str(error))
    name = quoted(names[-1]) if names else "un nombre"
    match error:
        case jinja2.TemplateNotFound():
            return f"No existe la plantilla {quoted(error.name)}.", "Revise el nombre, con su subcarpeta."
        case jinja2.TemplateAssertionError() if names:
            return f"No existe el filtro o la prueba {name}.", "La lista está en docs/templates.md."
        case jinja2.TemplateSyntaxError():
            return "La plantilla está mal escrita.", "Revise que se cierra cada {{ }}, {% if %} y {% for %}."
        case jinja2.exceptions.SecurityError():
            return ("La plantilla usa algo que no está permitido.", "Use solo las variables de docs/templates.md.")
        case jinja2.UndefinedError():
            return f"No existe el dato {name}.", "Revise cómo se escribe; la lista está en docs/templates.md."
        case filters.UnprintableError():
            return f"La plantilla imprime {error}.", "Corríjala, o ponga esa parte dentro de un {% if %}."
    return ("La plantilla hace con un dato algo que no admite.", "Revise los filtros y las operaciones de la línea.")


def _read_folder(folder: Path) -> dict[str, TemplateFile]:
    root = folder.resolve()
    return {
        path.relative_to(folder).as_posix().lower(): TemplateFile(path, read_bytes(path, _MAX_MEGABYTES))
        for path in sorted(folder.rglob("*"))
        if path.suffix.lower() in _SUFFIXES and path.is_file() and path.resolve().is_relative_to(root)
    }
