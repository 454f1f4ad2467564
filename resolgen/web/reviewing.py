"""Findings as the page shows them, and accepting warnings: in one case, or in all that share one."""

import json
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flask import Blueprint, abort, request
from flask.typing import ResponseReturnValue

from resolgen.case.loader import read_keys
from resolgen.codes import Caution, Fault
from resolgen.document import TemplateChoice
from resolgen.findings import Finding, ResolgenError, refusal
from resolgen.folder import COMMON_NAMES
from resolgen.full_review import ACCEPTED_FOR_A_FOLDER, accepting
from resolgen.review import Examination
from resolgen.review.acceptance import Signature
from resolgen.spanish.text import counted
from resolgen.web import records, wording
from resolgen.web.served_folder import served

pages = Blueprint("reviewing", __name__)

STILL_TO_FILL = (Caution.NO_DATE, Caution.NO_BOARD)
_MONEY_AT_STAKE = (
    Caution.TEXT_REGULARISATION,
    Caution.TEXT_NEGATIVE,
    Caution.TEXT_SECOND_BREACH,
    Caution.TEXT_OTHER_PENALTY,
    Caution.OPERATOR,
    Caution.UNPENALISED,
    Caution.UNLIKELY_PAYMENT,
    Caution.UNPAID_MONTH,
    Caution.OTHER_PRICE,
    Caution.REPEATED_PRICES,
    Caution.ENDED_CONTRACT,
    Caution.INCOMPLETE_CURVE,
    Caution.CHANGED_SINCE_APPROVAL,
    Caution.NEW_READING,
    *(each for each in Caution if each.name.startswith("READING_")),
)


@dataclass
class SharedWarning:
    """One kind of warning, with each case that has it unreviewed."""

    members: list[tuple[Examination, Finding]]

    @property
    def heading(self) -> str:
        messages = {wording.problem(each, served()) for _, each in self.members}
        return messages.pop() if len(messages) == 1 else self.members[0][1].code.cause

    @property
    def remedy(self) -> str:
        """Empty unless it is the same for all."""
        remedies = {wording.plainly(each.remedy) for _, each in self.members}
        return remedies.pop() if len(remedies) == 1 else ""

    @property
    def needs_reason(self) -> bool:
        return self.members[0][1].code in _MONEY_AT_STAKE

    @property
    def is_for_the_folder(self) -> bool:
        return self.members[0][1].code in ACCEPTED_FOR_A_FOLDER

    @property
    def is_uniform(self) -> bool:
        return len({(each.message, each.remedy, each.lapsed) for _, each in self.members}) == 1


def shared_warnings(examinations: Iterable[Examination]) -> list[SharedWarning]:
    """The most shared first. Each retoque is a matter of its own."""
    groups = defaultdict(list)
    for examination in examinations:
        for finding in filter(examination.mark_of, examination.awaiting_review):
            if finding.code in STILL_TO_FILL:
                continue
            groups[finding.code, repr(finding.facts.get("retoque"))].append((examination, finding))
    return [SharedWarning(members) for members in sorted(groups.values(), key=len, reverse=True)]


def for_page(examination: Examination, content: bytes) -> dict[str, Any]:
    own = {}
    with suppress(ResolgenError):
        own = read_keys(content, examination.path).data
    return {
        "hallazgos": [_finding(examination, each) for each in examination.findings],
        "estado": examination.state.value,
        "registros": records.of(examination, own),
    }


@pages.get("/avisos/<path:name>")
def among_the_others(name: str) -> ResponseReturnValue:
    """Apart from the preview, as it reads every case."""
    path = served().case_path(name)
    examination = next((each for each in served().examine_all() if each.path == path), None) or abort(404)
    return for_page(examination, served().read(path))


@pages.post("/aceptar")
def accept() -> ResponseReturnValue:
    """Each `aviso` is a case's name and a mark. Nothing is accepted unless all are still as they were read."""
    folder, marks = served(), defaultdict(set)
    try:
        for name, mark in map(json.loads, request.form.getlist("aviso")):
            marks[folder.case_path(str(name))].add(str(mark))
    except (ValueError, TypeError):
        abort(400)
    if not marks:
        raise refusal(Fault.MISSING_KEY, "No hay ningún caso marcado.", "Marque alguno.")
    chosen = []
    left: dict[Path, set[str]] = defaultdict(set)
    for examination in folder.examine_all():
        warnings = {examination.mark_of(each): each for each in examination.findings if each.level == "aviso"}
        ticked = marks.get(examination.path, set())
        if not ticked <= warnings.keys() - {""}:
            message = f"Las cifras de {folder.name(examination.path)} han cambiado desde que se mostró el aviso."
            raise refusal(Fault.CHANGED_MEANWHILE, message, "Recargue la página y léalo de nuevo.")
        open_ones = {mark: each for mark, each in warnings.items() if mark and not each.accepted}
        own = [each for mark, each in open_ones.items() if mark in ticked]
        chosen += [(examination, own)] if own else []
        left[examination.path.parent] |= {each.code for mark, each in open_ones.items() if mark not in ticked}
    codes = {finding.code for _, own in chosen for finding in own}
    whole = [place for place in left if "para_la_carpeta" in request.form and codes.isdisjoint(left[place])]
    signature = Signature(request.form.get("por", ""), request.form.get("motivo", ""))
    for proposal in list(accepting(chosen, signature, TemplateChoice(folder.named_templates), whole)):
        proposal.apply()
    return {"resumen": f"Aviso aceptado en {counted(len(chosen), 'caso')}."}


def _finding(examination: Examination, finding: Finding) -> dict[str, object]:
    in_own_file = finding.file in (None, examination.path)
    is_common = bool(finding.file and finding.file.name in COMMON_NAMES)
    return {
        **finding.as_json(),
        "archivo": None,
        "linea": finding.line if in_own_file else None,
        "lugar": wording.place(finding.key),
        "mensaje": (wording.said if in_own_file or (is_common and finding.key) else wording.located)(finding, served()),
        "detalle": wording.explained(finding, served()),
        "falta": finding.code in (Fault.MISSING_KEY, Fault.NOT_FINAL),
        "hueco": finding.code in (*STILL_TO_FILL, Caution.NO_EXPEDIENTE),
        "huella": examination.mark_of(finding) if finding.level == "aviso" else "",
        "con_motivo": finding.code in _MONEY_AT_STAKE,
    }
