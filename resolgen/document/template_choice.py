"""Which templates each case gets: those that the user named, or else its folder's own."""

from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from resolgen.document.templates import Templates
from resolgen.folder.own_templates import own_templates, template_files


@dataclass
class TemplateChoice:
    """Reads each folder once. A new choice reads them again, and compiles only those that have changed."""

    named: Path | None = None
    _by_directory: dict[Path, Templates] = field(default_factory=dict)
    _by_folder: dict[Path | None, Templates] = field(default_factory=dict)

    def of(self, case: Path) -> Templates:
        """Raises ResolgenError if the folder of templates will not do."""
        if case.parent not in self._by_directory:
            self._by_directory[case.parent] = self._loaded(self.named or _with_files(own_templates(case.parent)))
        return self._by_directory[case.parent]

    @property
    def unasked(self) -> list[Path]:
        """The folders of own templates that have been used so far."""
        return [folder for folder in self._by_folder if folder and folder != self.named]

    def _loaded(self, folder: Path | None) -> Templates:
        if folder not in self._by_folder:
            self._by_folder[folder] = _compiled_before(Templates.load(folder))
        return self._by_folder[folder]


def _with_files(folder: Path | None) -> Path | None:
    return folder if folder and template_files(folder) else None


@lru_cache(maxsize=8)
def _compiled_before(templates: Templates) -> Templates:
    """An equal set that is already in use, with all that has been compiled for it."""
    return templates
