"""A folder's file of common values, and reading a case together with it."""

import os
from pathlib import Path

from resolgen.case import PartialCase, parse_case
from resolgen.case.source import MAX_MEGABYTES
from resolgen.codes import Fault
from resolgen.files import read_bytes
from resolgen.findings import refusal

COMMON_NAMES = tuple(
    stem + suffix
    for stem in ("_comun", "_común", "_comu\u0301n", "_Comun", "_Común", "_COMUN", "_COMÚN")
    for suffix in (".yaml", ".yml", ".YAML", ".YML")
)


def read_case(path: Path, content: bytes | None = None) -> PartialCase:
    """Reads `path`, or `content` as if it were saved there. Raises ResolgenError if it is not even YAML."""
    if content is None:
        content = read_bytes(path, MAX_MEGABYTES)
    common = common_file(path.parent)
    return parse_case(path, content, common, read_bytes(common, MAX_MEGABYTES) if common else b"")


def common_file(folder: Path) -> Path | None:
    """The folder's file of defaults. It is looked up by name, as listing a large folder for each case is slow."""
    found = [folder / name for name in COMMON_NAMES if os.path.lexists(f"{folder}/{name}")]
    if other := next((path for path in found if not _same_file(path, found[0])), None):
        message = f"La carpeta tiene otro archivo común, «{other.name}»."
        raise refusal(Fault.UNREADABLE, message, "Reúna los dos en uno.", found[0])
    return found[0] if found else None


def _same_file(one: Path, other: Path) -> bool:
    """Windows and macOS find one file under several spellings."""
    return os.path.samestat(one.lstat(), other.lstat())
