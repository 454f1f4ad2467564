"""Records what the board approved, adds the signed PDF to it, and takes back a mistaken approval."""

import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from resolgen import writers
from resolgen.batch import pool
from resolgen.batch.job import Job, Options, Output, outputs_of
from resolgen.case import Case
from resolgen.case.loader import read_keys
from resolgen.case.source import MAX_MEGABYTES
from resolgen.changes.building import Builder, at
from resolgen.changes.editing import KEEP, REMOVE, Change, Items, edit
from resolgen.codes import Fault
from resolgen.comparison.signed import require_approved_text
from resolgen.correction.drafting import draft, final_text
from resolgen.document.variables import letterhead_of
from resolgen.files import read_bytes, real_path
from resolgen.findings import Finding, ResolgenError, refusal
from resolgen.folder import approved_records, common_file, history, housekeeping
from resolgen.folder.approved_records import CASE, COMMON, FACTS, SIGNED, TEMPLATES, TEXT, Record
from resolgen.folder.proposal import Proposal
from resolgen.law.letterheads import letterhead_on
from resolgen.printing import approved_kinds, kinds_to_make
from resolgen.review import Examination, examine_file
from resolgen.review.acceptance import Signature, content_of
from resolgen.review.approval import AMOUNTS, WORDING
from resolgen.settlement.json_report import as_json
from resolgen.spanish.text import counted
from resolgen.version import __version__

SignedPdf = tuple[Path, bytes]

_OF_THE_MEETING = ("fecha", "lugar", "sala")
_READ_ME = """\
CONFIDENCIAL: esta carpeta contiene datos de cálculo y no se publica. Solo son públicos los archivos
«resolucion» y «rectificacion».

Es el registro de lo que aprobó la Sala. No cambie ni borre nada. «registro.json» dice de qué expediente es,
quién lo anotó y qué avisos se aceptaron; «caso.yaml» y «calculo.json» dan los hechos y el cálculo.

Para comprobarlo sin resolgen, ejecute aquí «sha256sum -c SHA256SUMS». En Windows, compare ese archivo con lo
que da «Get-FileHash *» en PowerShell. El SHA-256 de SHA256SUMS es la «huella» que consta en el caso.
"""


@contextmanager
def locked(cases: Iterable[Path]) -> Iterator[None]:
    """To be held from before the cases are examined. In one order, so that two runs cannot wait for each other."""
    with ExitStack() as locks:
        folders = {real_path(path.parent): path.parent for path in cases if path.is_file()}
        for _, folder in sorted(folders.items()):
            locks.enter_context(history.locked(folder, on_wait=lambda: None))
        yield


def why_not(examination: Examination) -> list[Finding]:
    """Empty if it can be approved."""
    if examination.can_be_approved:
        return []
    approval, pending = examination.approval, examination.awaiting_review
    if examination.stands_approved:
        problem, remedy = "ya lo está", ""
    elif examination.failed or not examination.case:
        problem, remedy = "tiene errores o está sin terminar", ""
    elif approval and not approval.pending:
        problem, remedy = "ha cambiado desde que se aprobó", "Deshaga el cambio, o añada una rectificación."
    elif pending and (approval or (examination.case.fecha and examination.case.sala)):
        problem, remedy = f"tiene {counted(len(pending), 'aviso')} sin revisar", "Corrija el caso, o acéptelos."
    else:
        problem, remedy = "le falta la fecha o la Sala", "Complételo."
    errors = [each for each in examination.findings if each.level == "error"]
    return [*errors, Finding(Fault.NOT_READY, f"No se aprueba, porque {problem}.", remedy, examination.path)]


def approve(
    ready: Sequence[Examination], options: Options, by: Signature, signed: SignedPdf | None = None
) -> Iterator[tuple[Examination, Record | Sequence[Finding]]]:
    """Each case with its new record, or with the reasons why it has none."""
    options = replace(options, final=True, engine=writers.pick_engine(options.engine) if ready else None)
    by_path = {each.path: each for each in ready}
    jobs = [Job(*each.sound(), outputs_of(each.path, writers.FORMATS, kinds_to_make(each))) for each in ready]
    with closing(pool.run_all(jobs, options)) as results:
        for job, (files, findings) in results:
            examination = by_path[job.case.origin.path]
            try:
                yield examination, findings or _record(examination, files, options, by, signed)
            except ResolgenError as error:
                yield examination, error.findings


def _record(
    examination: Examination, made: dict[Output, bytes], options: Options, by: Signature, signed: SignedPdf | None
) -> Record:
    """The record's rename is what approves the case. What is written before it changes no value."""
    (case, settlement), approval, path = examination.sound(), examination.approval, examination.path
    files = {output.kind.name_in_record(output.format): content for output, content in made.items()}
    kind = next(iter(made)).kind
    if signed:
        pdf, word = (files[kind.name_in_record(each)] for each in ("pdf", "docx"))
        require_approved_text(*signed, pdf, word, letterhead_of(kind.view(case)).page.text_bottom)
    own, common, templates = content_of(case), common_file(path.parent), options.templates.of(path)
    inherited = {COMMON: read_bytes(common, MAX_MEGABYTES)} if common else {}
    pinned = _with_its_meeting(own, inherited.get(COMMON, b""), case)
    text = draft(approval, case, settlement).text if approval else final_text(case, settlement, templates)
    files |= {
        CASE: pinned,
        **(_with_approved_wording(inherited, approval.records[-1], path) if approval else inherited),
    }
    files |= {f"{TEMPLATES}/{name}": content for name, content in templates.own.items()}
    files |= {
        "LEEME.txt": _READ_ME.encode(),
        TEXT: _json(text),
        "calculo.json": _json(as_json(case, settlement)),
        FACTS: _json(_facts(examination, kind.view(case)) | by.keys | {"motor": options.engine}),
    }
    Proposal(path, own, pinned).apply()
    place = (
        approved_records.place_for(approval.records[0].path, kind.number)
        if approval
        else approved_records.free_place(path)
    )
    record = approved_records.write(place, files)
    if signed:
        approved_records.write(place / SIGNED, {kind.name_in_record("pdf"): signed[1]})
    note_records(path)
    return record


def _with_its_meeting(own: bytes, common: bytes, case: Case) -> bytes:
    """So that the folder's next meeting does not touch it."""
    path = case.origin.path
    stated, inherited = read_keys(own, path).data, {"lugar": case.lugar} | read_keys(common, path).data
    values = {key: inherited[key] or case.lugar for key in _OF_THE_MEETING if not stated.get(key)}
    return edit(own, Builder().keys(stated, values), path) if values else own


def _with_approved_wording(inherited: dict[str, bytes], last: Record, path: Path) -> dict[str, bytes]:
    """The common values as the correction used them: with the wording that the resolution was approved in."""
    common = inherited.get(COMMON, b"")
    now, then = (read_keys(each, path).data for each in (common, last.common))
    wording = {key: then.get(key) or REMOVE for key in (*WORDING, "retoques") if now.get(key) != then.get(key)}
    return {COMMON: edit(common, Builder().keys(now, wording), path)} if wording else inherited


def _facts(examination: Examination, case: Case) -> dict[str, Any]:
    records = examination.approval.records if examination.approval else ()
    accepted = (each for each in examination.findings if each.accepted)
    return {
        "formato": approved_records.FORMAT,
        "confidencial": True,
        "resolgen": __version__,
        "expediente": case.expediente,
        "temporada": case.temporada.name,
        "proveedor": case.proveedor.nombre,
        "instalacion": case.proveedor.instalacion,
        "fecha": str(case.fecha),
        "rectificacion": len(records) or None,
        "anterior": records[-1].digest if records else None,
        **{name: f"{amount:.2f}" for name, amount in zip(AMOUNTS, examination.amounts or (), strict=True)},
        "aceptaciones": [
            {"codigo": each.code.value, "aviso": each.message, "aceptado_por": each.accepted_by or "avisos_aceptados"}
            for each in accepted
        ],
    }


def _json(data: object) -> bytes:
    return f"{json.dumps(data, ensure_ascii=False, indent=1)}\n".encode()


def note_records(path: Path) -> bool:
    """Writes into the case the digests that it lacks, and says whether it lacked any."""
    examination = examine_file(path)
    case, content = examination.known("aprobaciones"), read_bytes(path, MAX_MEGABYTES)
    if not (case and examination.approval):
        return False
    entries: list[tuple[int | None, Change]] = []
    for number, record in enumerate(examination.approval.records):
        noted = case.aprobaciones[number] if number < len(case.aprobaciones) else None
        signed = None if noted and noted.firmada else record.signed()
        later: dict[str, Change] = {"firmada": signed.digest} if signed else {}
        first = {
            "registro": record.path.name,
            **{key: record.facts[key] for key in ("por", "cuando")},
            "huella": record.digest,
        }
        entries.append((number, later or KEEP) if noted else (None, first | later))
    if all(change is KEEP for _, change in entries):
        return False
    Proposal(path, content, edit(content, {"aprobaciones": Items(entries)}, path)).apply()
    return True


def add_signed(examination: Examination, signed: SignedPdf) -> Record:
    """To the latest record that it is the text of, and that has none yet."""
    if not examination.approval:
        raise ResolgenError(*examination.findings) if examination.failed else _not_approved(examination.path)
    failures: list[ResolgenError] = []
    for kind in reversed([each for each in approved_kinds(examination.approval) if not each.confidential]):
        record = kind.record
        assert record
        try:
            pdf, word = (record.read(kind.name_in_record(each)) for each in ("pdf", "docx"))
            page = letterhead_on(date.fromisoformat(record.facts["fecha"])).page
            require_approved_text(*signed, pdf, word, page.text_bottom)
        except ResolgenError as error:
            failures.append(error)
            continue
        if record.signed():
            raise refusal(Fault.EXISTS, "Ya tiene su PDF firmado, que no se sobrescribe.", "", record.path)
        approved_records.write(record.path / SIGNED, {kind.name_in_record("pdf"): signed[1]})
        note_records(examination.path)
        return record
    raise failures[0]


def undo(path: Path, by: Signature) -> None:
    """Of the latest, even if its record is lost or altered."""
    if not (records := housekeeping.records_of(path)):
        raise _not_approved(path)
    content, keys = read_bytes(path, MAX_MEGABYTES), by.keys
    own = read_keys(content, path).data
    # The note goes first: a case that notes a record which is gone would be taken for one that has lost it.
    if len(own.get("aprobaciones") or ()) == len(records):
        Proposal(path, content, edit(content, at(own, ("aprobaciones", len(records) - 1), REMOVE), path)).apply()
    note = f"Aprobación retirada por {keys['por']} el {keys['cuando']}. Motivo: {keys.get('motivo')}"
    approved_records.withdraw(records[-1], path, note)


def _not_approved(path: Path) -> ResolgenError:
    return refusal(Fault.NOT_READY, "El caso no está aprobado.", "", path)
