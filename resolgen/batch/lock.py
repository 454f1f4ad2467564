"""Keeps two runs from writing to one folder at once."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

NAME = ".resolgen.lock"


@contextmanager
def one_run_at_a_time(folder: Path, on_wait: Callable[[], None]) -> Iterator[None]:
    """The system holds the lock, so it ends with its process. It is in the folder, for colleagues who share that."""
    lock = FileLock(folder / NAME, mode=0o666)
    # A folder that takes no lock takes no files either, and each of those says why.
    with suppress(OSError):
        try:
            lock.acquire(blocking=False)
        except Timeout:
            on_wait()
            lock.acquire()
    try:
        yield
    finally:
        if lock.is_locked:
            # Removed while it is still held, so that filelock makes whoever waits start again on a new file.
            # Windows refuses this, and there filelock removes it.
            with suppress(OSError):
                (folder / NAME).unlink()
            lock.release()
