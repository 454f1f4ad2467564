"""A file in the output folder may hold a signature, notes or edits, so it is replaced only when nothing can be lost.

A Word draft is meant to be worked on, and is kept where it is until its case has its edits. Any other file is set aside
under another name, so that the usual name always holds today's figures.
"""

import os
from contextlib import suppress
from itertools import count
from pathlib import Path

from resolgen.batch.entry import Entry
from resolgen.batch.ledger import Ledger
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, ResolgenError


def write(name: Path, content: bytes, entry: Entry, ledger: Ledger, *, force: bool) -> tuple[bool, list[Finding]]:
    """Whether the file was written, and what its user must be told."""
    path, is_word = ledger.folder / name, name.suffix == ".docx"
    is_there = not force and os.path.isfile(path)
    if is_there and is_word and _is_open(path):
        remedy = "Ciérrelo y repita la orden; si nadie lo tiene abierto, añada --force."
        return False, [Finding(Fault.UNWRITABLE, "El archivo está abierto en Word, y no se sobrescribe.", remedy, path)]
    is_edited = is_there and not _is_expendable(name, content, ledger)
    is_carried = is_edited and is_word and _is_carried(path, content)
    if is_edited and is_word and not is_carried:
        message = "El archivo se ha editado a mano o no lo escribió resolgen, y no se sobrescribe."
        remedy = "«resolgen import --update» lleva al caso los cambios que da «resolgen compare»; --force los descarta."
        return False, [Finding(Caution.EDITED_DRAFT, message, remedy, path)]
    aside = _free_name(path) if is_edited else None
    findings: list[Finding] = []
    try:
        ledger.write(name, content, entry, old_to=aside)
    except ResolgenError as error:
        findings += error.findings
    is_written = not findings
    if aside and os.path.exists(aside):
        message = (
            f"El archivo se había firmado o cambiado, o no lo escribió resolgen: se ha apartado como «{aside.name}»."
        )
        message = (
            f"Sus cambios de texto ya están en el caso: se ha apartado como «{aside.name}»." if is_carried else message
        )
        findings.append(Finding(Caution.EDITED_OUTPUT, message, "Bórrelo si no lo necesita.", path))
    return is_written, findings


def _is_expendable(name: Path, content: bytes, ledger: Ledger) -> bool:
    if ledger.is_as_written(name):
        return True
    with suppress(OSError):
        old = (ledger.folder / name).read_bytes()
        if name.suffix == ".xlsx" and not ledger.entry(name).content:
            # The first release kept no entry for the summary.
            from resolgen.formats.workbook_writer import is_untouched

            return is_untouched(old)
        return old == content
    return False


def _is_carried(path: Path, content: bytes) -> bool:
    from resolgen.comparison.drafts import is_carried

    with suppress(OSError):
        return is_carried(path.read_bytes(), content, path)
    return False


def _free_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}.editado{f'-{number}' * (number > 1)}") for number in count(1))
    return next(each for each in names if not os.path.lexists(each))


def _is_open(path: Path) -> bool:
    """Word leaves an owner file beside an open document, over the first letters of a long name; so does LibreOffice."""
    owners = [f"~${path.name[cut:]}" for cut in ((0,) if len(path.stem) < 7 else (0, 1, 2))]
    return any(os.path.exists(path.with_name(name)) for name in (*owners, f".~lock.{path.name}#"))
