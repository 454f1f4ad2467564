"""The set of template files in use: the user's folder first, then resolgen's own."""

import hashlib
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import jinja2

from resolgen.codes import Fault
from resolgen.document import markup, mistakes
from resolgen.document.compiled import CompilingOnce
from resolgen.document.sandbox import Sandbox
from resolgen.document.tracing import TracingSandbox
from resolgen.files import read_bytes
from resolgen.findings import ResolgenError, refusal
from resolgen.folder.own_templates import PICTURES as PICTURES
from resolgen.folder.own_templates import template_files
from resolgen.formats.text import decode

LOGOS = tuple(f"logo{suffix}" for suffix in PICTURES)

_MAX_MEGABYTES = 10
_COMMENT = re.compile(rb"{#.*?#}", re.DOTALL)
_OF_OTHER_TEXTS = ("apartados/", "antecedentes/", "anexo", "calculo", "rectificacion", "partes/pagina")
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

    @classmethod
    def with_files(cls, own: Mapping[str, bytes], folder: Path) -> "Templates":
        """With someone's own files, already read from that folder."""
        return cls(_read_folder(BUILT_IN) | {name: TemplateFile(folder / name, each) for name, each in own.items()})

    @property
    def own(self) -> dict[str, bytes]:
        return {name: file.content for name, file in self.files.items() if not file.path.is_relative_to(BUILT_IN)}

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

    def wording_digest(self, sections: tuple[str, ...]) -> str:
        """Of the templates that may word those sections of the resolution, whatever their comments and spacing."""
        if sections not in self._wording_digests:
            own = tuple(f"apartados/{each}" for each in sections)
            texts = [
                (name, _COMMENT.sub(b"", file.content).split())
                for name, file in sorted(self.files.items())
                if name.endswith(".html") and (name.startswith(own) or not name.startswith(_OF_OTHER_TEXTS))
            ]
            self._wording_digests[sections] = hashlib.sha256(repr(texts).encode()).hexdigest()
        return self._wording_digests[sections]

    @cached_property
    def _wording_digests(self) -> dict[tuple[str, ...], str]:
        return {}

    @property
    def logo(self) -> TemplateFile | None:
        return next((self.files[name] for name in LOGOS if name in self.files), None)

    def render(self, name: str, variables: Mapping[str, Any], *, tracing: bool = False) -> markup.Element:
        try:
            html = (self._tracing if tracing else self._environment).get_template(name).render(variables)
        except ResolgenError:
            raise
        except Exception as error:
            paths = {str(file.path) for file in self.files.values()}
            raise mistakes.explained(error, paths, self._edits) from None
        try:
            return markup.parse(html, self.files[name].path, self._edits)
        except ResolgenError:
            self._read_with_marks(name, variables)
            raise

    def _read_with_marks(self, name: str, variables: Mapping[str, Any]) -> None:
        """Fails again, at a more exact place."""
        marks = self._marking.extensions[mistakes.LineMarks.identifier]
        assert isinstance(marks, mistakes.LineMarks)
        html = ""
        with suppress(Exception):
            html = self._marking.get_template(name).render(variables)
        mistakes.MarkedParser(self.files[name].path, self._edits, marks.places).read(html)

    @cached_property
    def _edits(self) -> mistakes.Edits:
        edits = {}
        for name, file in self.files.items():
            if name.endswith(".html") and not file.path.is_relative_to(BUILT_IN):
                replaced = (BUILT_IN / name).read_text("utf-8") if (BUILT_IN / name).is_file() else ""
                # A stray file that cannot be read stops nothing.
                with suppress(ResolgenError):
                    if (text := file.text.replace("\r\n", "\n")) != replaced:
                        edits[str(file.path)] = text, replaced
        return edits

    @cached_property
    def _marking(self) -> jinja2.Environment:
        environment = Sandbox(jinja2.FunctionLoader(self._source))
        environment.add_extension(mistakes.LineMarks)
        return environment

    @cached_property
    def _environment(self) -> jinja2.Environment:
        return Sandbox(CompilingOnce(self._source))

    @cached_property
    def _tracing(self) -> jinja2.Environment:
        return TracingSandbox(CompilingOnce(self._source))

    def _source(self, name: str) -> tuple[str, str, Callable[[], bool]] | None:
        file = self.files.get(name)
        return (file.text, str(file.path), lambda: True) if file else None


def _read_folder(folder: Path) -> dict[str, TemplateFile]:
    return {
        path.relative_to(folder).as_posix().lower(): TemplateFile(path, read_bytes(path, _MAX_MEGABYTES))
        for path in template_files(folder)
    }
