"""Where a folder of cases keeps its own templates and logo."""

import os
import stat
from pathlib import Path

FOLDER = "_plantillas"


def own_templates(directory: Path) -> Path | None:
    """The nearest such folder, beside the cases or above them, so that one logo serves every season."""
    directory = Path(os.path.abspath(directory))  # noqa: PTH100
    for place in (directory, *directory.parents):
        if place != directory and _is_anybodys(place):
            break
        if (place / FOLDER).is_dir():
            return place / FOLDER
    return None


def _is_anybodys(place: Path) -> bool:
    """What any account could leave in a drive's root or a shared temporary folder must not reword a resolution."""
    try:
        return place == place.parent or bool(place.stat().st_mode & stat.S_ISVTX)
    except OSError:
        return True
