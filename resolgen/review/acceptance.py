"""Staff's acceptance of a warning. It holds while the warning's figures and the case's amounts stay the same."""

import hashlib
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime

from resolgen.case import Case
from resolgen.findings import Finding
from resolgen.folder.editing import KEEP, Change, Items
from resolgen.settlement import Settlement
from resolgen.spanish.dates import format_short_date

# Not the whole message, so that a release which rewords one does not undo its acceptances.
_FACTS = re.compile(r"«[^»]*»|\d+(?:[.,/:]\d+)*|\b(?:ener|febrer|marz|may|juni|juli|agost)o\b|\babril\b|\b\w+bre\b")


def digest(finding: Finding, settlement: Settlement) -> str:
    amounts = [(f"{row.provisional:f}", f"{row.definitiva:f}") for row in settlement.liquidaciones]
    facts = finding.basis or _FACTS.findall(finding.message)
    return hashlib.sha256(repr((finding.code.value, facts, amounts)).encode()).hexdigest()[:16]


def marked(findings: Iterable[Finding], case: Case, settlement: Settlement | None) -> Iterator[Finding]:
    """Each warning, saying whether it is accepted, or whether it was and no longer is."""
    findings = list(findings)
    current = {digest(each, settlement): each for each in findings} if settlement and case.revisiones else {}
    held = {each.huella for each in case.revisiones}
    lapsed = {each.codigo: each for each in case.revisiones if current and each.huella not in current}
    for finding in findings:
        accepted = finding.code in case.avisos_aceptados or bool(
            current and settlement and digest(finding, settlement) in held
        )
        old = None if accepted else lapsed.get(finding.code)
        notice = f"La aceptación de {old.por} ({format_short_date(old.cuando)}) ha caducado" if old else ""
        yield replace(finding, accepted=accepted, lapsed=notice and f"{notice}, porque han cambiado las cifras.")


def accepting(
    chosen: Iterable[Finding], standing: Iterable[Finding], case: Case, settlement: Settlement, who: str
) -> dict[str, Change]:
    """The change to the case's file. Lapsed acceptances of the chosen codes go; those of `standing` warnings stay."""
    new = {digest(each, settlement): each.code.value for each in chosen}
    alive = {digest(each, settlement) for each in standing} - new.keys()
    is_own = case.origin.places.get(("revisiones",), (None,))[0] == case.origin.path
    entries: list[tuple[int | None, Change]] = [
        (index, KEEP)
        for index, each in enumerate(case.revisiones if is_own else ())
        if each.huella in alive or each.codigo not in new.values()
    ]
    when = f"{datetime.now():%Y-%m-%d %H:%M}"
    entries += [(None, {"codigo": code, "por": who, "cuando": when, "huella": mark}) for mark, code in new.items()]
    return {"revisiones": Items(entries)}
