"""The earlier versions of a folder's files, as plain copies in a subfolder."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from datetime import datetime, timedelta
from itertools import count
from pathlib import Path

from resolgen import files

FOLDER = ".historial"

_STAMP = "%Y-%m-%d_%H-%M-%S.%f"
_LOCK = ".resolgen-casos.lock"


def versions(path: Path) -> list[Path]:
    """Oldest first. Each is named after the moment at which it was replaced."""
    return sorted(each for each in _place_of(path).glob("[0-9]*") if _is_version(each))


def replaced_at(version: Path) -> datetime:
    return datetime.strptime(version.stem, _STAMP)


def follow(path: Path, renamed: Path) -> None:
    if _place_of(path).is_dir():
        _place_of(renamed).parent.mkdir(exist_ok=True)
        _place_of(path).rename(_place_of(renamed))


def set_aside(path: Path) -> None:
    """A deleted case stays in sight, under another name, when a new one takes its own."""
    if versions(path):
        names = (path.with_stem(f"{path.stem} (eliminado{f' {n}' if n > 1 else ''})") for n in count(1))
        follow(path, next(each for each in names if not (each.exists() or _place_of(each).exists())))


def keep(path: Path, content: bytes) -> None:
    """A run that died after keeping a version does not keep it twice when it is repeated."""
    earlier = versions(path)
    if earlier and earlier[-1].read_bytes() == content:
        return
    moment = datetime.now()
    # Windows' clock may not have moved since the last version.
    while (copy := _place_of(path) / f"{moment:{_STAMP}}{path.suffix}").exists():
        moment += timedelta(microseconds=1)
    files.write_new(copy, content)


def beside(path: Path, name: str) -> Path:
    """The place for a note on that file. Its name must not begin with a digit, as those of the versions do."""
    return _place_of(path) / name


def locked(folder: Path, on_wait: Callable[[], None] | None = None) -> AbstractContextManager[None]:
    """Only one thread or process changes a folder's cases at a time."""
    return files.locked(folder / _LOCK, on_wait)


def _place_of(path: Path) -> Path:
    return path.parent / FOLDER / path.name


def _is_version(path: Path) -> bool:
    """Not a file that someone, or a synchronising program, left among them."""
    try:
        replaced_at(path)
    except ValueError:
        return False
    return path.is_file() and not path.is_symlink()
