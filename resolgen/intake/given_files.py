"""The files given to import, whether named, found in a folder, uploaded, compressed or packed in a ZIP."""

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from resolgen.codes import Fault
from resolgen.files import MEGABYTE, WRONG_FILE, read_bytes, require_size
from resolgen.findings import Finding, ResolgenError, refusal
from resolgen.folder.discovery import APPROVED
from resolgen.spanish.numbers import format_number

MAX_UNPACKED_MEGABYTES = 2_000
MAX_MEMBERS = 100_000
MAX_RATIO, RATIO_FROM_MEGABYTES = 200, 100
"""A curve of nothing but zeros packs to about a fortieth."""
MAX_DEPTH = 3
MAX_INNER_MEGABYTES = 200

_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError)
# Word, Excel and LibreOffice documents are ZIP archives too.
_OF_A_DOCUMENT = {"[Content_Types].xml", "mimetype", "xl/workbook.xml", "word/document.xml"}
_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"BZh[1-9](?:1AY&SY|\x17rE8P)": bz2.open,
    rb"\x1f\x8b\x08": gzip.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_COMPRESSED_SUFFIXES = (".bz2", ".gz", ".xz")
# 7z, RAR, Zstandard, compress and tar.
_OTHER_ARCHIVE = re.compile(rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|\x1f\x9d|.{257}ustar[\x00 ]", re.DOTALL)
_SIGNATURE_BYTES = 263


class _Compressed(NamedTuple):
    file: "Input"
    decompress: Callable[[IO[bytes]], IO[bytes]]
    size: int
    """Once it is decompressed."""


@dataclass(frozen=True)
class Input:
    path: Path
    """How messages name it."""
    content: bytes | None = None
    """An upload's bytes; None for a file on disk or in a ZIP."""
    named: bool = True
    """False if it was only found in a folder or a ZIP, where a file of no known kind is passed over."""
    member: tuple[zipfile.ZipFile, zipfile.ZipInfo] | None = None
    compressed: _Compressed | None = None

    @property
    def is_on_disk(self) -> bool:
        return self.content is None and self.member is None and self.compressed is None

    @property
    def size(self) -> int:
        if self.compressed:
            return self.compressed.size
        if self.member:
            return self.member[1].file_size
        with self.open() as stream:
            return stream.seek(0, os.SEEK_END)

    def read(self, limit_mb: int) -> bytes:
        if self.is_on_disk:
            return read_bytes(self.path, limit_mb)
        content = self.head(limit_mb * MEGABYTE + 1)
        require_size(content, limit_mb, self.path)
        return content

    def head(self, length: int) -> bytes:
        with self.open() as stream:
            return stream.read(length)

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """Raises ResolgenError if it cannot be opened, or fails while it is read."""
        if self.content is not None:
            yield io.BytesIO(self.content)
        elif self.compressed:
            with self.compressed.file.open() as packed:
                try:
                    with self.compressed.decompress(packed) as stream:
                        yield stream
                except _ZIP_ERRORS:
                    message = "El archivo comprimido está dañado o incompleto."
                    raise refusal(Fault.UNREADABLE, message, "Pídalo de nuevo.", self.compressed.file.path) from None
        elif self.member:
            try:
                with self.member[0].open(self.member[1]) as stream:
                    yield stream
            except _ZIP_ERRORS:
                raise _damaged(self.path) from None
        else:
            try:
                with self.path.open("rb") as stream:
                    yield stream
            except OSError:
                read_bytes(self.path, 0)  # Names the cause, if opening it is what fails.
                raise refusal(Fault.UNREADABLE, "No se puede leer el archivo.", WRONG_FILE, self.path) from None


def inputs_in(paths: Iterable[Path]) -> Iterator[Input]:
    for path in paths:
        if not path.is_dir():
            yield Input(path)
        for parent, folders, names in os.walk(path):
            folders[:] = sorted(name for name in folders if not name.startswith(".") and name != APPROVED)
            yield from (Input(Path(parent, name), named=False) for name in sorted(names) if name[0] not in ".~")


@contextmanager
def unpacked(inputs: Iterable[Input], findings: list[Finding]) -> Iterator[list[Input]]:
    """Each ZIP or compressed file gives way to its files, readable until the block ends. Nothing goes to disk."""
    with ExitStack() as archives:
        files: list[Input] = []
        for item in inputs:
            try:
                files += list(_Unpacker(archives).files_of(item, 0))
            except ResolgenError as error:
                findings += error.findings
        yield files


@dataclass
class _Unpacker:
    """A ZIP's limits count all that is in it, at any depth, and are checked against its index."""

    archives: ExitStack
    size: int = 0
    members: int = 0

    def files_of(self, item: Input, depth: int) -> Iterator[Input]:
        head = b""
        # If it cannot be read, its reader will say so.
        with suppress(ResolgenError):
            head = item.head(_SIGNATURE_BYTES)
        if _OTHER_ARCHIVE.match(head):
            # It may hold a correction, so it is not passed over.
            message = "Solo se abren los archivos comprimidos como .zip, .gz, .bz2 o .xz, y sin «tar»."
            raise refusal(Fault.UNREADABLE, message, "Descomprímalo antes.", item.path)
        if decompress := next((each for start, each in _DECOMPRESSORS.items() if re.match(start, head)), None):
            yield from self.files_of(self._decompressed(item, decompress, depth), depth + 1)
            return
        archive = self._archive(item, head)
        if archive is None:
            yield item
            return
        members = [each for each in archive.infolist() if _is_wanted(each.filename)]
        self._check(item, members, depth)
        for member in sorted(members, key=lambda each: each.filename):
            inner = Input(Path(f"{item.path}/{_printable(member.filename)}"), None, False, (archive, member))
            yield from self.files_of(inner, depth + 1)

    def _decompressed(self, item: Input, decompress: Callable[[IO[bytes]], IO[bytes]], depth: int) -> Input:
        """It has no index, so it is measured by reading it through, as far as the limits allow."""
        name = item.path.stem if item.path.suffix.lower() in _COMPRESSED_SUFFIXES else item.path.name
        inner, size = Input(item.path / name, None, item.named, None, _Compressed(item, decompress, 0)), 0
        with inner.open() as stream:
            while chunk := stream.read(MEGABYTE):
                size += len(chunk)
                self.size += len(chunk)
                self._require_limits(item, size, depth, "El archivo")
        return replace(inner, compressed=_Compressed(item, decompress, size))

    def _archive(self, item: Input, head: bytes) -> zipfile.ZipFile | None:
        """None for any other file, also one that cannot be read: its reader will say so."""
        called_zip = item.path.suffix.lower() == ".zip"
        if not called_zip and (item.member or not head.startswith(b"PK")):
            return None
        try:
            # A year may come as hundreds of small ZIPs, more than can be kept open.
            on_disk = item.is_on_disk and item.size > MEGABYTE
            source = item.path if on_disk else io.BytesIO(item.content or item.read(MAX_INNER_MEGABYTES))
            archive = zipfile.ZipFile(source)
        except (ResolgenError, *_ZIP_ERRORS) as error:
            if called_zip:
                raise error if isinstance(error, ResolgenError) else _damaged(item.path) from None
            return None
        if _OF_A_DOCUMENT.isdisjoint(archive.namelist()):
            return self.archives.enter_context(archive)
        archive.close()
        return None

    def _check(self, item: Input, members: list[zipfile.ZipInfo], depth: int) -> None:
        size = sum(each.file_size for each in members)
        self.size += size
        self.members += len(members)
        self._require_limits(item, size, depth, "El ZIP")
        if any(each.flag_bits & 1 for each in members):
            raise refusal(Fault.UNREADABLE, "El ZIP lleva contraseña.", "Descomprímalo antes.", item.path)
        if not members and not depth:
            raise refusal(Fault.UNREADABLE, "El ZIP no contiene ningún archivo.", WRONG_FILE, item.path)

    def _require_limits(self, item: Input, size: int, depth: int, subject: str) -> None:
        if self.size > MAX_UNPACKED_MEGABYTES * MEGABYTE:
            excess = f"pasa de {format_number(MAX_UNPACKED_MEGABYTES)} MB una vez descomprimido"
        elif size > RATIO_FROM_MEGABYTES * MEGABYTE and size > MAX_RATIO * item.size:
            excess = f"ocupa más de {MAX_RATIO} veces su tamaño una vez descomprimido"
        elif self.members > MAX_MEMBERS:
            excess = f"tiene más de {format_number(MAX_MEMBERS)} archivos"
        elif depth >= MAX_DEPTH:
            excess = f"está dentro de otros {MAX_DEPTH}"
        else:
            return
        raise refusal(Fault.LIMIT, f"{subject} {excess}.", "Deje en él solo los archivos de la temporada.", item.path)


def _is_wanted(name: str) -> bool:
    parts = PurePosixPath(name.replace("\\", "/")).parts
    hidden = any(part == "__MACOSX" or (part.startswith((".", "~")) and part != "..") for part in parts)
    return bool(parts) and not hidden and not name.endswith(("/", "\\"))


def _printable(name: str) -> str:
    return "".join(char if char.isprintable() else "_" for char in name.replace("\\", "/"))


def _damaged(path: Path) -> ResolgenError:
    message = "El ZIP está dañado, o usa una compresión que no se puede leer."
    return refusal(Fault.UNREADABLE, message, "Descomprímalo antes, o pídalo de nuevo.", path)
