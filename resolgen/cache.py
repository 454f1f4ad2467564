"""What is slow to make and the same every time, kept in the account's cache folder. Losing it only costs time."""

import hashlib
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from resolgen.files import write_atomically
from resolgen.findings import ResolgenError

_SEAL_SIZE = hashlib.sha256().digest_size


def folder() -> Path:
    return user_cache_path("resolgen", appauthor=False)


def kept(name: str, source: str, make: Callable[[], bytes]) -> bytes:
    """`source` is all that the content depends on."""
    if (content := read(name, source)) is None:
        write(name, source, content := make())
    return content


def read(name: str, source: str) -> bytes | None:
    """None if it is missing, damaged, or was made from another source."""
    with suppress(OSError):
        stored = (folder() / name).read_bytes()
        if stored[:_SEAL_SIZE] == _seal(source, content := stored[_SEAL_SIZE:]):
            return content
    return None


def write(name: str, source: str, content: bytes) -> None:
    with suppress(ResolgenError):
        write_atomically(folder() / name, _seal(source, content) + content)


def clear_old_reports() -> None:
    """An earlier release kept each run's findings here, and those quote confidential figures."""
    shutil.rmtree(folder() / "reruns", ignore_errors=True)


def file_name(text: str) -> str:
    return hashlib.sha256(ascii(text).encode()).hexdigest()[:32]


def _seal(source: str, content: bytes) -> bytes:
    return hashlib.sha256(ascii(source).encode() + content).digest()
