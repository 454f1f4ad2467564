"""Runs `resolgen approve`, and says what became of each case."""

from pathlib import Path

from resolgen.batch import approving
from resolgen.batch.job import Options
from resolgen.cli import console
from resolgen.cli.progress import showing_progress
from resolgen.comparison.published import MAX_MEGABYTES
from resolgen.files import read_bytes
from resolgen.findings import Finding, ResolgenError
from resolgen.folder import housekeeping
from resolgen.folder.approved_records import Record
from resolgen.full_review import completed
from resolgen.review.acceptance import Signature
from resolgen.review.neighbours import examine_among_neighbours
from resolgen.spanish.text import counted


def approve(cases: list[Path], named: list[Path], options: Options, by: Signature, signed: Path | None) -> int:
    examinations = completed(examine_among_neighbours(cases), options.templates)
    pdf = (signed, read_bytes(signed, MAX_MEGABYTES)) if signed else None
    if pdf and examinations[0].approval and not examinations[0].can_be_approved:
        console.say(f"PDF firmado añadido a {approving.add_signed(examinations[0], pdf).path}.")
        return 0
    ready = [each for each in examinations if each.can_be_approved]
    standing = [each for each in examinations if each.stands_approved]
    # A run that died after writing a record is finished by repeating it.
    finished = [each.path for each in standing if approving.note_records(each.path)]
    # In a folder with something to approve, what was approved at an earlier meeting is no failure.
    passed_over = {
        each.path for each in standing if each.path in finished or ((ready or finished) and each.path not in named)
    }
    errors = [finding for each in examinations if each.path not in passed_over for finding in approving.why_not(each)]
    refused, lines = len(examinations) - len(ready) - len(passed_over), []
    with showing_progress("Aprobando") as progress:
        for done, (examination, result) in enumerate(approving.approve(ready, options, by, pdf), 1):
            if isinstance(result, Record):
                what = "aprobada su rectificación" if examination.approval else "aprobado"
                lines.append(f"{examination.path}: {what}, en {result.path}")
            else:
                errors += result
                refused += 1
            progress(done, len(ready))
    for line in sorted(lines):
        console.say(line)
    console.report(errors)
    earlier = f", {len(passed_over)} de antes" if passed_over else ""
    notice = " Sus registros son confidenciales." if lines else ""
    console.say(f"{counted(len(lines), 'caso aprobado', 'casos aprobados')}{earlier}, {refused} sin aprobar.{notice}")
    return int(bool(errors))


def undo(cases: list[Path], named: list[Path], by: Signature) -> int:
    errors: list[Finding] = []
    for path in [each for each in cases if each in named or housekeeping.records_of(each)] or cases:
        try:
            approving.undo(path, by)
            console.say(f"{path}: aprobación retirada. Su registro queda en el historial.")
        except ResolgenError as error:
            errors += error.findings
    console.report(errors)
    return int(bool(errors))
