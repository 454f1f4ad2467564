"""The earlier versions of a folder's files, as plain copies in a subfolder."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from datetime import datetime, timedelta
from pathlib import Path

from resolgen.codes import Fault
from resolgen.files import write_new
from resolgen.findings import refusal

FOLDER = ".historial"

_STAMP = "%Y-%m-%d_%H-%M-%S.%f"
_LOCK = ".resolgen-casos.lock"
_WAIT_SECONDS = 30
_held: ContextVar[Path | None] = ContextVar("held", default=None)
"""The folder that this thread has locked."""


def versions(path: Path) -> list[Path]:
    """Oldest first. Each is named after the moment at which it was replaced."""
    return sorted(each for each in _place_of(path).glob("[0-9]*") if _is_version(each))


def replaced_at(version: Path) -> datetime:
    return datetime.strptime(version.stem, _STAMP)


def follow(path: Path, renamed: Path) -> None:
    if _place_of(path).is_dir():
        _place_of(path).rename(_place_of(renamed))


def keep(path: Path, content: bytes) -> None:
    """A run that died after keeping a version does not keep it twice when it is repeated."""
    earlier = versions(path)
    if earlier and earlier[-1].read_bytes() == content:
        return
    moment = datetime.now()
    # Windows' clock may not have moved since the last version.
    while (copy := _place_of(path) / f"{moment:{_STAMP}}{path.suffix}").exists():
        moment += timedelta(microseconds=1)
    write_new(copy, content)


@contextmanager
def locked(folder: Path, on_wait: Callable[[], None] | None = None) -> Iterator[None]:
    """Only one thread or process changes a folder's files at a time. With `on_wait`, it waits as long as it takes."""
    from filelock import FileLock, Timeout

    if _held.get() == folder:
        yield
        return
    lock = FileLock(folder / _LOCK, mode=0o666)
    # A folder that takes no lock takes no files either, and each of those says why.
    with suppress(OSError):
        try:
            lock.acquire(timeout=0 if on_wait else _WAIT_SECONDS)
        except Timeout:
            if not on_wait:
                message = "Otro resolgen está cambiando los casos de esta carpeta."
                raise refusal(Fault.UNWRITABLE, message, "Repita la operación cuando termine.", folder) from None
            on_wait()
            lock.acquire()
    outer = _held.set(folder)
    try:
        yield
    finally:
        _held.reset(outer)
        if lock.is_locked:
            # Whoever waits then starts again on a new file. Windows refuses this, and there filelock removes it.
            with suppress(OSError):
                (folder / _LOCK).unlink()
            lock.release()


def _place_of(path: Path) -> Path:
    return path.parent / FOLDER / path.name


def _is_version(path: Path) -> bool:
    """Not a file that someone, or a synchronising program, left among them."""
    try:
        replaced_at(path)
    except ValueError:
        return False
    return path.is_file() and not path.is_symlink()
