"""Reading files within a limit, and writing without ever leaving half a file."""

import errno
import os
import secrets
import shutil
from pathlib import Path

from resolgen.codes import Fault
from resolgen.findings import ResolgenError, refusal

MEGABYTE = 1024 * 1024
WRONG_FILE = "Compruebe que es el archivo correcto."


def read_bytes(path: Path, limit_mb: int) -> bytes:
    try:
        if path.is_dir():
            raise refusal(Fault.UNREADABLE, "Es una carpeta.", "Indique un archivo.", path)
        with path.open("rb") as stream:
            content = stream.read(limit_mb * MEGABYTE + 1)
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


def require_size(content: bytes, limit_mb: int, path: Path) -> None:
    if len(content) > limit_mb * MEGABYTE:
        raise refusal(Fault.LIMIT, f"El archivo pasa de {limit_mb} MB.", WRONG_FILE, path)


def write_atomically(path: Path, content: bytes) -> None:
    """Leaves either the old file or the new one, whatever happens meanwhile."""
    draft = path.with_name(f".resolgen-{secrets.token_hex(6)}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            if path.is_file():
                shutil.copymode(path, draft)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise _unwritable(path, error) from None


def write_new(path: Path, content: bytes) -> None:
    """Writes a file that must not exist yet."""
    if os.path.lexists(path):
        raise refusal(Fault.EXISTS, "El archivo ya existe y no se sobrescribe.", "Elija otro nombre.", path)
    write_atomically(path, content)


def _unwritable(path: Path, error: OSError) -> ResolgenError:
    if error.errno in (errno.ENOSPC, errno.EFBIG):
        cause, remedy = "no queda espacio en el disco", "Libere espacio y repita la orden."
    elif isinstance(error, PermissionError):
        cause = "está abierto en otro programa (Word, Excel, un visor de PDF) o falta permiso"
        remedy = "Ciérrelo y repita la orden."
    else:
        cause, remedy = "la ruta no sirve", "Compruebe el nombre y que la carpeta admite escritura."
    return refusal(Fault.UNWRITABLE, f"No se puede escribir el archivo: {cause}.", remedy, path)
