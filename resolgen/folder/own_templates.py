"""Where a folder of cases keeps its own templates and logo."""

import stat
from itertools import takewhile
from pathlib import Path

FOLDER = "_plantillas"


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
