"""Reading files within a limit, and writing without ever leaving half a file."""

import errno
import os
import re
import secrets
import shutil
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import TypeVar

from resolgen.codes import Fault
from resolgen.findings import ResolgenError, refusal

MEGABYTE = 1024 * 1024
WRONG_FILE = "Compruebe que es el archivo correcto."
DISK_FULL = (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)

_DRAFT = re.compile(r"\.resolgen-[0-9a-f]{12}\.tmp")
# The first release rendered the web page's seasons into such a folder.
_SCRATCH_FOLDER, _SCRATCH_SUFFIXES = (
    re.compile(r"\.resolgen-\w{8}"),
    (".pdf", ".docx", ".html", ".txt", ".tmp", ".json"),
)
_HIDDEN_FOLDERS_WRITTEN_TO = (".historial",)
_WINDOWS_PATH_LIMIT, _NAME_LIMIT = 259, 255
_SMALL_FILE = 64 * 1024
_PAUSES = (0.01, 0.02, 0.04, 0.08, 0.15, 0.3, 0.4)
_WAIT_SECONDS = 30
_held: ContextVar[tuple[Path, ...]] = ContextVar("held", default=())
"""The locks that this thread has."""

_Result = TypeVar("_Result")


def patiently(action: Callable[[], _Result]) -> _Result:
    """Tries for a second. On Windows a virus scanner or an indexer holds each new file for a moment."""
    for seconds in _PAUSES:
        with suppress(PermissionError):
            return action()
        time.sleep(seconds)
    return action()


def read_bytes(path: Path, limit_mb: int) -> bytes:
    try:
        if os.path.isdir(path):
            raise refusal(Fault.UNREADABLE, "Es una carpeta.", "Indique un archivo.", path)
        with patiently(lambda: path.open("rb")) as stream:
            # Windows takes a while to set aside as much as is asked for, and most files are small.
            content = stream.read(_SMALL_FILE)
            if len(content) == _SMALL_FILE:
                content += stream.read(limit_mb * MEGABYTE)
    except (FileNotFoundError, NotADirectoryError):
        raise refusal(Fault.UNREADABLE, "El archivo no existe.", "Revise la ruta.", path) from None
    except OSError:
        raise refusal(
            Fault.UNREADABLE,
            "No se puede leer el archivo.",
            "Compruebe que tiene permiso y que ningún otro programa lo bloquea.",
            path,
        ) from None
    require_size(content, limit_mb, path)
    return content


def real_path(path: Path) -> Path:
    """With its links resolved, where that can be done: Windows may refuse to, for a very long name or on a share."""
    with suppress(OSError):
        return Path(os.path.realpath(path))
    return path.absolute()


def require_size(content: bytes, limit_mb: int, path: Path) -> None:
    if len(content) > limit_mb * MEGABYTE:
        raise refusal(Fault.LIMIT, f"El archivo pasa de {limit_mb} MB.", WRONG_FILE, path)


def write_atomically(path: Path, content: bytes, *, old_to: Path | None = None) -> None:
    """Leaves either the old file or the new one, whatever happens meanwhile. `old_to` keeps the old under that name."""
    draft = path.with_name(f".resolgen-{secrets.token_hex(6)}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        # Another run that starts just now takes the draft for a leftover, and removes it.
        for tries_left in (2, 1, 0):
            try:
                return _write_through(draft, path, content, old_to)
            except FileNotFoundError:
                if not tries_left:
                    raise
    except OSError as error:
        raise unwritable(path, error, draft, old_to or path) from None


def _write_through(draft: Path, path: Path, content: bytes, old_to: Path | None) -> None:
    try:
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if os.path.isfile(path):
            if old_to:
                patiently(partial(path.rename, old_to))
            elif sys.platform != "win32":
                # On Windows the mode is only «read-only», and would keep the draft from being removed.
                shutil.copymode(path, draft)
        patiently(partial(draft.replace, path))
    finally:
        _remove(draft)


def write_new(path: Path, content: bytes) -> None:
    """Writes a file that must not exist yet."""
    if os.path.lexists(path):
        raise refusal(Fault.EXISTS, "El archivo ya existe y no se sobrescribe.", "Elija otro nombre.", path)
    write_atomically(path, content)


@contextmanager
def locked(path: Path, on_wait: Callable[[], None] | None = None) -> Iterator[None]:
    """The system holds the lock, so it ends with its process. With `on_wait`, it waits as long as it takes."""
    from filelock import FileLock, Timeout

    if path in _held.get():
        yield
        return
    lock = FileLock(path, mode=0o666)
    # A folder that takes no lock takes no files either, and each of those says why.
    with suppress(OSError):
        try:
            lock.acquire(timeout=0 if on_wait else _WAIT_SECONDS)
        except Timeout:
            if not on_wait:
                message = "Otro resolgen está cambiando los casos de esta carpeta."
                raise refusal(Fault.UNWRITABLE, message, "Repita la operación cuando termine.", path.parent) from None
            on_wait()
            lock.acquire()
    outer = _held.set((*_held.get(), path))
    try:
        yield
    finally:
        _held.reset(outer)
        if lock.is_locked:
            # Whoever waits then starts again on a new file. Windows refuses this, and there filelock removes it.
            with suppress(OSError):
                path.unlink()
            lock.release()


def clear_leftovers(folder: Path) -> None:
    """Removes, from a folder and its subfolders, the temporary files of a run that died. They may be confidential.

    It never fails, and does no harm to a run that is writing there.
    """
    for parent, folders, names in os.walk(folder):
        for name in filter(_DRAFT.fullmatch, names):
            _remove(Path(parent, name))
        for name in filter(_SCRATCH_FOLDER.fullmatch, folders):
            _remove_scratch(Path(parent, name))
        folders[:] = [name for name in folders if not name.startswith(".") or name in _HIDDEN_FOLDERS_WRITTEN_TO]


def _remove_scratch(folder: Path) -> None:
    if all(name.endswith(_SCRATCH_SUFFIXES) for _, _, names in os.walk(folder) for name in names):
        shutil.rmtree(folder, ignore_errors=True)


def _remove(path: Path) -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            path.chmod(stat.S_IWRITE)
        patiently(path.unlink)


def unwritable(path: Path, error: OSError, *other_names: Path) -> ResolgenError:
    """Says why `path` could not be written. `other_names` are those that the attempt also used."""
    if error.errno in DISK_FULL:
        cause, remedy = "no queda espacio en el disco", "Libere espacio y repita la orden."
    elif _is_too_long(error, path, *other_names):
        cause = "su nombre, o su ruta entera, es demasiado largo"
        remedy = "Acorte el nombre del caso o el de las carpetas."
    elif isinstance(error, PermissionError) and os.path.isfile(path) and not os.access(path, os.W_OK):
        cause, remedy = "es de solo lectura", "Quite esa marca en sus propiedades, o use otra carpeta."
    elif isinstance(error, PermissionError):
        cause = "está abierto en otro programa (Word, Excel, un visor de PDF) o falta permiso"
        remedy = "Ciérrelo y repita la orden."
    else:
        cause, remedy = "la ruta no sirve", "Compruebe el nombre y que la carpeta admite escritura."
    return refusal(Fault.UNWRITABLE, f"No se puede escribir el archivo: {cause}.", remedy, path)


def _is_too_long(error: OSError, *paths: Path) -> bool:
    if sys.platform == "win32" and not isinstance(error, PermissionError):
        # Windows answers that the path does not exist, or is not valid.
        return any(len(each.name) > _NAME_LIMIT or len(str(each.absolute())) > _WINDOWS_PATH_LIMIT for each in paths)
    return error.errno == errno.ENAMETOOLONG
