"""A folder's own templates and logo: where they are, and what is left out. Nothing outside that folder is read."""

# `os.path` answers False for what is out of reach, where `Path` raises.
# ruff: noqa: PTH110, PTH112, PTH113, PTH114
import os
import stat
from collections.abc import Iterable, Iterator
from itertools import takewhile
from pathlib import Path

from resolgen.codes import Caution
from resolgen.files import real_path
from resolgen.findings import Finding

FOLDER = "_plantillas"

PICTURES = (".svg", ".png", ".jpg", ".jpeg", ".jfif", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".avif", ".svgz")

_SUFFIXES = {".html", ".css", ".typ", ".ttf", ".otf", *PICTURES}
_LINKED_FOLDER = "Esta carpeta es un enlace: sus plantillas no se usan.", "Cópielas aquí en lugar del enlace."
_LINKED_FILE = "Esta plantilla es un enlace a otro sitio, y no se usa.", "Cópiela aquí en lugar del enlace."
_CLOSED = "No se puede abrir esta carpeta: sus plantillas no se usan.", "Compruebe que tiene permiso para abrirla."


def own_templates(directory: Path) -> Path | None:
    """The nearest such folder, beside the cases or above them, so that one logo serves every season."""
    return next((place / FOLDER for place in searched(directory) if (place / FOLDER).is_dir()), None)


def searched(directory: Path) -> list[Path]:
    directory = directory.resolve()
    return [directory, *takewhile(lambda place: not _is_anybodys(place), directory.parents)]


def _is_anybodys(place: Path) -> bool:
    """What any account could leave in a drive's root or a shared temporary folder must not reword a resolution."""
    try:
        return place == place.parent or bool(place.stat().st_mode & stat.S_ISVTX)
    except OSError:
        return True


def template_files(folder: Path) -> list[Path]:
    return sorted(each for each in _walk(folder) if isinstance(each, Path))


def left_out_of(folder: Path) -> list[Finding]:
    return [each for each in _walk(folder) if isinstance(each, Finding)]


def skipped_templates(directories: Iterable[Path], named: Path | None = None) -> list[Finding]:
    """What is left out of the templates of the cases in `directories`, or of the folder that the user named."""
    if named:
        return left_out_of(named)
    folders = dict.fromkeys(folder for each in dict.fromkeys(directories) for folder in _up_to_the_nearest(each))
    return [finding for folder in folders for finding in left_out_of(folder)]


def _up_to_the_nearest(directory: Path) -> Iterator[Path]:
    for place in searched(directory):
        yield place / FOLDER
        if os.path.isdir(place / FOLDER):
            return


def _walk(folder: Path) -> Iterator[Path | Finding]:
    if not os.path.isdir(folder):
        # A link whose target is missing, as an unplugged drive is.
        yield from [_skipped(folder, _CLOSED)] if os.path.islink(folder) else []
        return
    root = real_path(folder)
    unlisted: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=unlisted.append):
        for path in (Path(parent, name) for name in sorted([*folders, *names])):
            is_inside = real_path(path).is_relative_to(root)
            if path.name in folders:
                # A Windows junction is no link to Python, and is told by where it leads.
                if os.path.islink(path) or not is_inside:
                    folders.remove(path.name)
                    yield _skipped(path, _LINKED_FOLDER)
            elif path.suffix.lower() in _SUFFIXES and is_inside and os.path.isfile(path):
                yield path
            elif os.path.islink(path) and path.suffix.lower() in _SUFFIXES:
                yield _skipped(path, _LINKED_FILE)
            elif os.path.islink(path) and not path.suffix and not os.path.exists(path):
                yield _skipped(path, _LINKED_FOLDER)
    yield from (_skipped(Path(error.filename), _CLOSED) for error in unlisted)


def _skipped(path: Path, why: tuple[str, str]) -> Finding:
    return Finding(Caution.SKIPPED_FOLDER, *why, path)
