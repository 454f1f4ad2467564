"""A file in the output folder may hold a signature, notes or edits, so it is replaced only when nothing can be lost.

A Word file is meant to be worked on, and is kept where it is until its case has its edits. Any other changed file, and
any final text, is set aside under another name, so that the usual name always holds today's figures.
"""

import os
import re
from collections.abc import Container
from contextlib import suppress
from dataclasses import replace
from itertools import chain, count
from pathlib import Path

from resolgen.batch import job
from resolgen.batch.examining import CaseOutcome
from resolgen.batch.job import Job, Options, Output, outputs_of
from resolgen.batch.ledger import Entry, Ledger, digest
from resolgen.codes import Caution, Fault
from resolgen.files import read_bytes
from resolgen.findings import Finding, ResolgenError
from resolgen.formats.containers import open_archive, open_pdf
from resolgen.printing import kinds_to_make

_MAX_MEGABYTES = 50
_MOST_NAMED = 3
_DRAFT_MARK = "BORRADOR"


def keep_edited_word_files(outcome: CaseOutcome, ledger: Ledger, options: Options, foreign: Container[Output]) -> None:
    """Whatever the formats asked for: a PDF made now would lack those edits, and could be signed."""
    if not (outcome.is_sound and outcome.wanted) or (options.force and "docx" in options.formats):
        return
    case, settlement = outcome.examination.sound()
    for output in outputs_of(outcome.relative, ("docx",), kinds_to_make(outcome.examination)):
        if output in foreign or not os.path.isfile(ledger.folder / output.name) or ledger.is_as_written(output.name):
            continue
        if finding := _edits_left_out(Job(case, settlement, (output,)), ledger, options):
            outcome.kept.append(output)
            outcome.report(finding)
    if options.strict and outcome.kept:
        message = f"«{outcome.kept[0].name.name}» tiene cambios que no están en el caso, y no se genera."
        outcome.report(Finding(Fault.UNREVIEWED, message, "Llévelos al caso, o descártelos.", outcome.examination.path))


def _edits_left_out(work: Job, ledger: Ledger, options: Options) -> Finding | None:
    from resolgen.comparison.drafts import missing_edits
    from resolgen.formats.word import digests

    (output,) = work.outputs
    path, known = ledger.folder / output.name, ledger.entry(output.name)
    message = "El archivo se ha editado a mano o no lo escribió resolgen, y se conserva."
    way, missing = "Pase al caso lo que haga falta, y después saque el archivo de esta carpeta", []
    # If either text cannot be had, nothing shows that the file is expendable.
    with suppress(ResolgenError):
        content = read_bytes(path, _MAX_MEGABYTES)
        if known.wording and known.wording == _wording_digest(content, path):
            return None
        is_importable = digests.read(content, path) is not None
        today, findings = job.run(work, replace(options, final=not is_importable and _is_final(path, known)))
        if findings:
            raise ResolgenError(*findings)
        missing = missing_edits(content, today[output], path, read_bytes(work.case.origin.path, _MAX_MEGABYTES))
        if not missing:
            return None
        named = missing[:_MOST_NAMED]
        if more := len(missing) - len(named):
            named.append(f"y {more} más")
        message = f"El archivo se conserva, porque tiene cambios que no están en el caso: {'; '.join(named)}."
        way = "«resolgen import --update» lleva al caso los que puede" if is_importable else way
    remedy = f"{way}. «--format docx --force» lo sobrescribe."
    return Finding(Caution.EDITED_DRAFT, message, remedy, path, facts={"missing": tuple(missing)})


def _wording_digest(content: bytes, path: Path) -> str:
    """Of all that a Word file says, whichever program saved it. Empty for a draft, which carries its own digests."""
    from resolgen.comparison.lines import lines_of
    from resolgen.formats import word
    from resolgen.formats.word import digests

    if digests.read(content, path):
        return ""
    return digest(ascii([line.reading for line in lines_of(word.read(content, path))]).encode())


def write(name: Path, content: bytes, entry: Entry, ledger: Ledger, *, force: bool) -> tuple[bool, list[Finding]]:
    """Whether the file was written, and what its user must be told."""
    path, known = ledger.folder / name, ledger.entry(name)
    is_there, aside, notice = os.path.isfile(path), None, None
    if is_there and not force and name.suffix == ".docx" and _is_open(path):
        remedy = "Ciérrelo y repita la orden; si nadie lo tiene abierto, añada --force."
        return False, [Finding(Fault.UNWRITABLE, "El archivo está abierto en Word, y no se sobrescribe.", remedy, path)]
    if is_there and _holds(path, content):
        # Under own templates a draft may equal its final text, which is no less final for that.
        entry = replace(entry, stage="final") if known.stage == "final" else entry
    elif is_there and force:
        if known.content != digest(content) and _is_final(path, known):
            message = "Era un texto final, y --force lo ha sobrescrito con otro distinto."
            notice = Finding(
                Caution.REPLACED_FINAL, message, "Si ya se había enviado o firmado, téngalo en cuenta.", path
            )
    elif is_there:
        aside, notice = _set_aside(name, entry, ledger)
    if name.suffix == ".docx":
        with suppress(ResolgenError):
            entry = replace(entry, wording=_wording_digest(content, path))
    try:
        ledger.write(name, content, entry, old_to=aside)
    except ResolgenError as error:
        has_moved = aside and os.path.exists(aside)
        return False, [*error.findings, notice] if notice and has_moved else list(error.findings)
    return True, [notice] if notice else []


def _set_aside(name: Path, entry: Entry, ledger: Ledger) -> tuple[Path, Finding] | tuple[None, None]:
    """Where a file that differs from the new one must go, and why. Nowhere if it is an untouched draft."""
    path, code, label, remedy = ledger.folder / name, Caution.EDITED_OUTPUT, "editado", "Bórrelo si no lo necesita."
    if not _is_untouched(name, ledger):
        reason = "El archivo se había firmado o cambiado, o no lo escribió resolgen"
        if name.suffix == ".docx" and not entry.is_approved:
            reason = "Se había guardado de nuevo, y sus cambios de texto, si los tenía, ya están en el caso"
            remedy = "Bórrelo si no necesita sus comentarios ni su formato."
    elif not _is_final(path, ledger.entry(name)):
        return None, None
    elif entry.stage == "final":
        code, label, reason = Caution.REPLACED_FINAL, "sustituido", "Había un texto final distinto del de ahora"
        remedy = "Bórrelo si no llegó a enviarse ni a firmarse."
    else:
        reason, remedy = "Era un texto final, y ahora se genera un borrador", "Para un texto final, añada --final."
    stems = chain([f"{path.stem}.{label}"], (f"{path.stem}.{label}-{number}" for number in count(2)))
    aside = next(each for each in map(path.with_stem, stems) if not os.path.lexists(each))
    return aside, Finding(code, f"{reason}: se ha apartado como «{aside.name}».", remedy, path)


def _holds(path: Path, content: bytes) -> bool:
    with suppress(ResolgenError):
        return read_bytes(path, _MAX_MEGABYTES) == content
    return False


def _is_untouched(name: Path, ledger: Ledger) -> bool:
    if name.suffix == ".xlsx" and not ledger.entry(name).content:
        # The first release kept no entry for the summary.
        from resolgen.formats.workbook_writer import is_untouched

        with suppress(ResolgenError):
            return is_untouched(read_bytes(ledger.folder / name, _MAX_MEGABYTES))
    return ledger.is_as_written(name)


def _is_final(path: Path, known: Entry) -> bool:
    """The first release did not record it, so there the file itself tells: it is final unless it is marked."""
    if known.stage or path.suffix == ".xlsx":
        return known.stage == "final"
    with suppress(Exception):
        return _DRAFT_MARK not in _text_with_the_mark(path)
    return True


def _text_with_the_mark(path: Path) -> str:
    content = read_bytes(path, _MAX_MEGABYTES)
    if path.suffix == ".pdf":
        with open_pdf(content) as pdf:
            return str(pdf[0].get_textpage().get_text_range())
    if path.suffix == ".docx":
        archive = open_archive(content, _MAX_MEGABYTES, path)
        content = b"".join(archive.read(name) for name in archive.namelist() if re.match(r"word/header\d*\.xml", name))
    return content.decode(errors="replace")


def _is_open(path: Path) -> bool:
    """Word leaves an owner file beside an open document, over the first letters of a long name; so does LibreOffice."""
    owners = [f"~${path.name[cut:]}" for cut in ((0,) if len(path.stem) < 7 else (0, 1, 2))]
    return any(os.path.exists(path.with_name(name)) for name in (*owners, f".~lock.{path.name}#"))
