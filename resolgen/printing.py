"""One document of a case, in each format that is asked for. Every front gets its files from here."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from resolgen import writers
from resolgen.case import Case
from resolgen.codes import Fault
from resolgen.correction.drafting import draft
from resolgen.document import Templates
from resolgen.document.kinds import ANNEX, CORRECTION, KINDS, Kind
from resolgen.findings import ResolgenError, refusal
from resolgen.phrases import Phrase
from resolgen.retouch.compose import compose
from resolgen.review import Examination
from resolgen.review.approval import Approval
from resolgen.settlement import Settlement
from resolgen.writers.formats import SPREADSHEET


def approved_kinds(approval: Approval | None) -> Iterator[Kind]:
    for number, record in enumerate(approval.records if approval else ()):
        for kind in (CORRECTION, ANNEX) if number else KINDS:
            if kind.name_in_record("pdf") in record.sums:
                yield replace(kind.of_correction(number), record=record)


def possible_kinds(approval: Approval | None) -> tuple[Kind, ...]:
    """Those that a case could have next, whatever its facts."""
    return tuple(kind.of_correction(len(approval.records)) for kind in (CORRECTION, ANNEX)) if approval else KINDS


def kinds_to_make(examination: Examination) -> tuple[Kind, ...]:
    """Of an approved case, only the correction that is on its way. With no case, those that any could have."""
    case, approval = examination.case, examination.approval
    if not approval:
        return tuple(kind for kind in KINDS if not case or kind.exists_for(case))
    if not approval.pending:
        return ()
    if examination.failed:
        return possible_kinds(approval)
    return draft(approval, *examination.sound()).kinds


def one_file(
    examination: Examination,
    kind: Kind,
    file_format: str,
    templates: Callable[[], Templates],
    *,
    engine: str | None,
    final: bool,
) -> bytes:
    """The approved bytes, if there are any, whatever has become of the case or the templates."""
    if examination.approval:
        is_approved = kind.number < len(examination.approval.records)
        kinds = approved_kinds(examination.approval) if is_approved else kinds_to_make(examination)
        if not (found := next((each for each in kinds if (each.name, each.number) == (kind.name, kind.number)), None)):
            raise refusal(Fault.MISSING_KEY, f"Lo aprobado no incluye {kind.name}.", "", examination.path)
        if found.record and found.name_in_record(file_format) in found.record.sums:
            return found.record.read(found.name_in_record(file_format))
        kind = found
    return files_of(kind, *examination.sound(), [file_format], templates(), engine=engine, final=final)[file_format]


def files_of(
    kind: Kind,
    case: Case,
    settlement: Settlement,
    formats: Iterable[str],
    templates: Templates,
    *,
    engine: str | None,
    final: bool,
) -> dict[str, bytes]:
    if not kind.exists_for(case):
        message = Phrase("El caso no tiene datos de cálculo, así que no hay {kind}.", kind=kind.name)
        raise ResolgenError(case.finding(Fault.MISSING_KEY, ("liquidaciones",), message, Phrase("Añada `calculo`.")))
    files, document, case = {}, None, kind.view(case)
    for each in formats:
        if each == SPREADSHEET:
            from resolgen.spreadsheet.calculation import workbook_of

            files[each] = workbook_of(case, settlement, final=final)
        else:
            document = document or compose(kind, case, settlement, templates, final=final)
            files[each] = writers.write(document, each, templates, engine)
    return files
