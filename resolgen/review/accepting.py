"""Turns the choice to accept some warnings into a proposed change to their case."""

import getpass
from collections.abc import Sequence
from contextlib import suppress

from resolgen.case.source import MAX_MEGABYTES
from resolgen.codes import Fault
from resolgen.files import read_bytes
from resolgen.findings import Finding, refusal
from resolgen.folder import read_case
from resolgen.folder.editing import edit
from resolgen.folder.proposal import Proposal
from resolgen.review.acceptance import accepting
from resolgen.review.examination import Examination


def proposal_to_accept(examination: Examination, chosen: Sequence[Finding], who: str) -> Proposal:
    """Raises ResolgenError if the case has errors, since then there are no amounts to accept it for."""
    (case, settlement), path = examination.sound(), examination.path
    content = read_bytes(path, MAX_MEGABYTES)
    if read_case(path, content).case.origin.digest != case.origin.digest:
        raise refusal(Fault.CHANGED_MEANWHILE, "El caso ha cambiado mientras tanto.", "Revíselo de nuevo.", path)
    change = accepting(chosen, examination.findings, case, settlement, " ".join(who.split()) or account_name())
    return Proposal(path, content, edit(content, change, path))


def account_name() -> str:
    with suppress(OSError, KeyError, ImportError):
        return getpass.getuser()
    return "alguien sin identificar"
