"""The files given to import, whether named, found in a folder or uploaded."""

import io
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from resolgen.files import read_bytes, require_size


@dataclass(frozen=True)
class Input:
    path: Path
    """How messages name it."""
    content: bytes | None = None
    """An upload's bytes; None for a file on disk."""
    named: bool = True
    """False if it was only found in a folder, where a file of no known kind is passed over."""

    def read(self, limit_mb: int) -> bytes:
        if self.content is None:
            return read_bytes(self.path, limit_mb)
        require_size(self.content, limit_mb, self.path)
        return self.content

    def open(self) -> IO[bytes]:
        return self.path.open("rb") if self.content is None else io.BytesIO(self.content)


def inputs_in(paths: Iterable[Path]) -> Iterator[Input]:
    for path in paths:
        if not path.is_dir():
            yield Input(path)
        for parent, folders, names in os.walk(path):
            folders[:] = sorted(name for name in folders if not name.startswith("."))
            yield from (Input(Path(parent, name), named=False) for name in sorted(names) if name[0] not in ".~")
