"""Findings as the page shows them, and accepting warnings: in one case, or in all that share one."""

import json
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from flask import Blueprint, abort, request
from flask.typing import ResponseReturnValue

from resolgen.case.loader import read_keys
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, ResolgenError, refusal
from resolgen.folder import COMMON_NAMES
from resolgen.review import Examination
from resolgen.review.acceptance import digest
from resolgen.spanish.text import counted
from resolgen.web import records, wording
from resolgen.web.served_folder import served

pages = Blueprint("reviewing", __name__)

STILL_TO_FILL = (Caution.NO_DATE, Caution.NO_BOARD)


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
    def is_uniform(self) -> bool:
        return len({(each.message, each.remedy, each.lapsed) for _, each in self.members}) == 1


def shared_warnings(examinations: Iterable[Examination]) -> list[SharedWarning]:
    """The most shared first. Each retoque is a matter of its own."""
    groups = defaultdict(list)
    for examination in (each for each in examinations if not each.failed):
        for finding in (each for each in examination.unreviewed if each.code not in STILL_TO_FILL):
            groups[finding.code, repr(finding.facts.get("retoque"))].append((examination, finding))
    return [SharedWarning(members) for members in sorted(groups.values(), key=len, reverse=True)]


def mark_of(examination: Examination, finding: Finding) -> str:
    """What the page sends back to accept a warning: it stands for the facts that were read."""
    return digest(finding, *examination.sound()) if examination.settlement and not examination.failed else ""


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
    proposals = []
    for examination in (each for each in folder.examine_all() if each.path in marks):
        warnings = {mark_of(examination, each): each for each in examination.findings if each.level == "aviso"}
        if not marks[examination.path] <= warnings.keys() - {""}:
            message = f"Las cifras de {folder.name(examination.path)} han cambiado desde que se mostró el aviso."
            raise refusal(Fault.CHANGED_MEANWHILE, message, "Recargue la página y léalo de nuevo.")
        chosen = [each for mark, each in warnings.items() if mark in marks[examination.path] and not each.accepted]
        proposals += [examination.accepting(chosen, request.form.get("por", ""))] if chosen else []
    for proposal in proposals:
        proposal.apply()
    return {"resumen": f"Aviso aceptado en {counted(len(proposals), 'caso')}."}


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
        "huella": mark_of(examination, finding) if finding.level == "aviso" else "",
    }
