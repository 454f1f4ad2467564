"""Staff's acceptance of a warning. It holds while its facts, and the case's names and amounts, stay the same."""

import getpass
import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from resolgen.case import Case
from resolgen.case.block import Block
from resolgen.case.source import MAX_MEGABYTES
from resolgen.changes.editing import KEEP, Change, Items, edit
from resolgen.codes import Fault
from resolgen.files import read_bytes
from resolgen.findings import Finding, refusal
from resolgen.folder import read_case
from resolgen.folder.proposal import Proposal
from resolgen.law import Span
from resolgen.phrases import Phrase
from resolgen.review import released_digests
from resolgen.settlement import Settlement
from resolgen.spanish.dates import format_short_date


def digest(finding: Finding, case: Case, settlement: Settlement) -> str:
    """Stored in case files: changing what goes into it, or the facts of a warning, voids acceptances."""
    amounts = [(row.provisional, row.definitiva) for row in settlement.liquidaciones]
    whose = (case.expediente, case.proveedor.nombre, case.temporada.name)
    return hashlib.sha256(ascii(_plain([finding.code.value, finding.facts, whose, amounts])).encode()).hexdigest()[:16]


def _plain(fact: object) -> object:
    """The same however a figure is spelt, a phrase is worded or a file is named, and when the format gains a key."""
    match fact:
        case Phrase():
            return _plain(fact.facts)
        case Block():
            return _plain({name: value for name, value in fact if value != type(fact).model_fields[name].default})
        case Mapping():
            return sorted((name, _plain(value)) for name, value in fact.items())
        case list() | tuple():
            return [_plain(each) for each in fact]
        case Span():
            return _plain((fact.start, fact.end))
        case int() | Decimal() | Fraction():
            return str(Fraction(fact))
        case str() | date():
            return str(fact)
        case Path() | None:
            return None
    raise TypeError(f"a {type(fact).__name__} cannot be a fact")


def by_digest(findings: Iterable[Finding], case: Case, settlement: Settlement) -> dict[str, Finding]:
    """Each warning, under every digest that accepts it."""
    return {
        mark: each
        for each in findings
        if each.level == "aviso"
        for mark in (digest(each, case, settlement), *released_digests.of(each, case, settlement))
    }


def marked(findings: Sequence[Finding], case: Case, settlement: Settlement | None) -> Iterator[Finding]:
    """Each warning, saying whether it is accepted, or whether it was and no longer is."""
    held = {each.huella for each in case.revisiones}
    marks = [by_digest([each], case, settlement) if settlement and held else {} for each in findings]
    current = {mark for each in marks for mark in each}
    lapsed = {each.codigo: each for each in case.revisiones if current and each.huella not in current}
    for finding, own in zip(findings, marks, strict=True):
        accepted = finding.code in case.avisos_aceptados or not held.isdisjoint(own)
        old = None if accepted else lapsed.get(finding.code)
        notice = f"La aceptación de {old.por} ({format_short_date(old.cuando)}) ha caducado" if old else ""
        yield replace(finding, accepted=accepted, lapsed=notice and f"{notice}, porque ha cambiado lo que aceptó.")


def proposal_to_accept(
    chosen: Iterable[Finding], standing: Iterable[Finding], case: Case, settlement: Settlement, who: str
) -> Proposal:
    """Lapsed acceptances of the chosen codes go; those of `standing` warnings stay."""
    path = case.origin.path
    content = read_bytes(path, MAX_MEGABYTES)
    if read_case(path, content).case.origin.digest != case.origin.digest:
        raise refusal(Fault.CHANGED_MEANWHILE, "El caso ha cambiado mientras tanto.", "Revíselo de nuevo.", path)
    new = {digest(each, case, settlement): each.code.value for each in chosen}
    alive = by_digest(standing, case, settlement).keys() - new.keys()
    entries: list[tuple[int | None, Change]] = [
        (index, KEEP)
        for index, each in enumerate(() if case.is_common(("revisiones",)) else case.revisiones)
        if each.huella in alive or each.codigo not in new.values()
    ]
    signature = {"por": " ".join(who.split()) or account_name(), "cuando": f"{datetime.now():%Y-%m-%d %H:%M}"}
    entries += [(None, {"codigo": code, **signature, "huella": mark}) for mark, code in new.items()]
    return Proposal(path, content, edit(content, {"revisiones": Items(entries)}, path))


def account_name() -> str:
    with suppress(OSError, KeyError, ImportError):
        return getpass.getuser()
    return "alguien sin identificar"
