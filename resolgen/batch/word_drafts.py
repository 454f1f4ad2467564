"""A Word draft may hold a colleague's edits, so it is replaced only when nothing can be lost."""

from pathlib import Path

from resolgen.batch.job import Output
from resolgen.batch.ledger import Ledger
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding


def reason_to_keep(output: Output, content: bytes, ledger: Ledger) -> Finding | None:
    path = ledger.folder / output.name
    if output.format != "docx" or not path.is_file():
        return None
    if _is_open(path):
        remedy = "Ciérrelo y repita la orden; si nadie lo tiene abierto, añada --force."
        return Finding(Fault.UNWRITABLE, "El archivo está abierto en Word, y no se sobrescribe.", remedy, path)
    if ledger.is_as_written(output) or _holds(path, content):
        return None
    return Finding(
        Caution.EDITED_DRAFT,
        "El archivo se ha editado a mano o no lo escribió resolgen, y no se sobrescribe.",
        "«resolgen compare» muestra los cambios; --force los descarta.",
        path,
    )


def _is_open(path: Path) -> bool:
    """Word leaves an owner file beside an open document, over the first letters of a long name; so does LibreOffice."""
    owners = [f"~${path.name[cut:]}" for cut in ((0,) if len(path.stem) < 7 else (0, 1, 2))]
    return any(path.with_name(name).exists() for name in (*owners, f".~lock.{path.name}#"))


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.read_bytes() == content
    except OSError:
        return False
