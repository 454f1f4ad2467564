"""Completes examinations with what only the templates and the records can tell. Jinja is loaded only if needed."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from resolgen.case import Case
from resolgen.case.loader import read_keys
from resolgen.case.source import MAX_MEGABYTES
from resolgen.changes.editing import KEEP, Change, Items, edit
from resolgen.changes.merging import entries_of
from resolgen.codes import Caution
from resolgen.files import read_bytes
from resolgen.findings import Finding, ResolgenError
from resolgen.folder import COMMON_NAMES, common_file
from resolgen.folder.proposal import Proposal
from resolgen.review import Examination, acceptance
from resolgen.review.approval import Approval

if TYPE_CHECKING:
    from resolgen.document import TemplateChoice, Templates

ACCEPTED_FOR_A_FOLDER: dict[str, tuple[str, ...]] = {
    Caution.TEXT_REGIME: ("2", "3", "4"),
    Caution.TEXT_MODEL: ("encabezamiento", "resumen", "1", "2", "7"),
    Caution.TEXT_COEFFICIENT: ("6",),
    Caution.TEXT_PER_PERIOD: ("3",),
}
"""The warnings of wording that is the same in every case, each with the sections that hold it."""


def completed(
    examinations: Iterable[Examination],
    templates: "TemplateChoice | Path | None" = None,
    *,
    final: bool = False,
    verify: bool = True,
) -> list[Examination]:
    """`templates` is a choice, or the folder that the user named. `verify` hashes every approved file."""
    results = list(examinations)
    for at, each in enumerate(results):
        if each.approval and verify:
            try:
                _verify(each, each.approval)
            except ResolgenError as error:
                results[at] = Examination(each.path, error.findings, reading=each.reading)
                continue
        case = None if each.stands_approved else each.case
        if case and each.settlement and (case.retoques or case.textos_aceptados or each.approval):
            from resolgen.document import TemplateChoice

            templates = templates if isinstance(templates, TemplateChoice) else TemplateChoice(templates)
            try:
                results[at] = _with_templates(each, templates.of(each.path), final)
            except ResolgenError as error:
                results[at] = each.adding(error.findings)
    return results


def _verify(examination: Examination, approval: Approval) -> None:
    case = examination.known()
    noted = dict(enumerate(each.firmada for each in case.aprobaciones)) if case else {}
    for number, record in enumerate(approval.records):
        for each in filter(None, (record, record.signed(noted.get(number)))):
            each.verify()


def _with_templates(examination: Examination, templates: "Templates", final: bool) -> Examination:
    from resolgen.retouch.compose import compose_wording

    case, settlement = examination.case, examination.settlement
    assert case
    assert settlement
    examination = with_accepted_wording(examination, templates)
    if case.retoques:
        examination = examination.adding(compose_wording(case, settlement, templates, final=final).findings)
    return with_correction(examination, templates)


def with_correction(examination: Examination, templates: "Templates") -> Examination:
    from resolgen.correction.drafting import review

    if examination.failed or not (examination.approval and examination.approval.pending):
        return examination
    try:
        return examination.adding(review(examination.approval, *examination.sound(), templates))
    except ResolgenError as error:
        return examination.adding(error.findings)


def with_accepted_wording(examination: Examination, templates: "Templates") -> Examination:
    case = examination.case
    if not (case and case.textos_aceptados):
        return examination

    def marked(finding: Finding) -> Finding:
        entries = [each for each in case.textos_aceptados if each.codigo == finding.code]
        if finding.accepted or not entries or finding.code not in ACCEPTED_FOR_A_FOLDER:
            return finding
        mark = _mark(finding, case, templates)
        standing = next((each for each in entries if each.huella == mark), None)
        return acceptance.accepted(finding, standing) if standing else acceptance.with_lapsed(finding, entries[-1])

    return replace(examination, findings=tuple(map(marked, examination.findings)))


def _mark(finding: Finding, case: Case, templates: "Templates") -> str:
    wording = templates.wording_digest(ACCEPTED_FOR_A_FOLDER[finding.code])
    return acceptance.digest_of(finding, case.regime.model_dump_json(), wording)


def accepting(
    chosen: Sequence[tuple[Examination, Sequence[Finding]]],
    by: acceptance.Signature,
    templates: "TemplateChoice",
    whole_folders: Iterable[Path] = (),
) -> Iterator[Proposal]:
    """Wording is accepted once for each of `whole_folders`, after the cases' own acceptances."""
    marks: dict[Path, dict[str, str]] = {folder: {} for folder in whole_folders}
    for examination, findings in chosen:
        case, folder = examination.case, examination.path.parent
        # A case that has such a list of its own does not read the folder's.
        if case and folder in marks and (case.is_common(("textos_aceptados",)) or not case.textos_aceptados):
            shared = [each for each in findings if each.code in ACCEPTED_FOR_A_FOLDER]
            marks[folder] |= {_mark(each, case, templates.of(examination.path)): each.code.value for each in shared}
            findings = [each for each in findings if each not in shared]
        if findings:
            yield examination.accepting(findings, by)
    yield from (_for_the_folder(folder, new, by) for folder, new in marks.items() if new)


def _for_the_folder(folder: Path, marks: dict[str, str], by: acceptance.Signature) -> Proposal:
    path, before = common_file(folder) or folder / COMMON_NAMES[0], None
    with suppress(ResolgenError):
        before = read_bytes(path, MAX_MEGABYTES)
    old = entries_of(read_keys(before or b"", path).data.get("textos_aceptados"))
    entries: list[tuple[int | None, Change]] = [(index, KEEP) for index in range(len(old))]
    entries += [(None, {"codigo": code, **by.keys, "huella": mark}) for mark, code in marks.items()]
    return Proposal(path, before, edit(before or b"", {"textos_aceptados": Items(entries)}, path))
