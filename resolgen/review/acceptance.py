"""Staff's acceptance of a warning. It holds while its facts, and the case's names and amounts, stay the same."""

import getpass
import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from resolgen.case import Case
from resolgen.case.block import Block
from resolgen.case.model import Acceptance
from resolgen.case.source import MAX_MEGABYTES
from resolgen.changes.editing import KEEP, Change, Items, edit
from resolgen.codes import Caution, Fault
from resolgen.files import read_bytes
from resolgen.findings import Finding, refusal
from resolgen.folder import read_case
from resolgen.folder.proposal import Proposal
from resolgen.formats.text import tidy
from resolgen.law import Span
from resolgen.phrases import Phrase
from resolgen.review import released_digests
from resolgen.settlement import Settlement
from resolgen.spanish.dates import format_short_date

WITHOUT_AMOUNTS = (Caution.INHERITED_TEXT,)
"""These can be accepted before the case has a number or amounts, and hold when it gets them."""


def digest(finding: Finding, case: Case, settlement: Settlement | None) -> str:
    """Stored in case files: changing what goes into it, or the facts of a warning, voids acceptances.

    Empty for a warning that cannot be accepted yet.
    """
    if finding.code in WITHOUT_AMOUNTS:
        return digest_of(finding, case.temporada.name)
    if not settlement:
        return ""
    amounts = [(row.provisional, row.definitiva) for row in settlement.liquidaciones]
    return digest_of(finding, (case.expediente, case.proveedor.nombre, case.temporada.name), amounts)


def digest_of(finding: Finding, *circumstances: object) -> str:
    return hashlib.sha256(ascii(_plain([finding.code.value, finding.facts, *circumstances])).encode()).hexdigest()[:16]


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


def by_digest(findings: Iterable[Finding], case: Case, settlement: Settlement | None) -> dict[str, Finding]:
    """Each warning, under every digest that accepts it."""
    return {
        mark: each
        for each in findings
        if each.level == "aviso"
        for mark in (
            digest(each, case, settlement),
            *(released_digests.of(each, case, settlement) if settlement else ()),
        )
        if mark
    }


def marked(findings: Sequence[Finding], case: Case, settlement: Settlement | None) -> Iterator[Finding]:
    """Each warning, saying whether it is accepted, or whether it was and no longer is."""
    held = {each.huella: each for each in case.revisiones}
    marks = [by_digest([each], case, settlement) if held else {} for each in findings]
    current = {mark for each in marks for mark in each}
    lapsed = {each.codigo: each for each in case.revisiones if each.huella not in current}
    for finding, own in zip(findings, marks, strict=True):
        if standing := next((held[mark] for mark in own if mark in held), None):
            yield accepted(finding, standing)
        elif finding.code in case.avisos_aceptados:
            yield replace(finding, accepted=True, lapsed="")
        elif own and not finding.accepted:
            yield with_lapsed(finding, lapsed.get(finding.code))
        else:
            yield finding


def accepted(finding: Finding, by: Acceptance) -> Finding:
    return replace(finding, accepted=True, lapsed="", accepted_by=described(by))


def with_lapsed(finding: Finding, old: Acceptance | None) -> Finding:
    if not old:
        return finding
    whose = f"La aceptación de {old.por} ({format_short_date(old.cuando)})"
    return replace(finding, lapsed=f"{whose} ha caducado, porque ha cambiado lo que aceptó.")


def described(entry: Acceptance) -> str:
    reason = f": «{entry.motivo}»" if entry.motivo else ""
    return f"{entry.por}, el {format_short_date(entry.cuando)} a las {entry.cuando:%H:%M}{reason}"


@dataclass(frozen=True)
class Signature:
    who: str = ""
    reason: str = ""

    @property
    def keys(self) -> dict[str, Change]:
        """As a case file has them."""
        who, reason = (" ".join(tidy(each).split()) for each in (self.who, self.reason))
        keys: dict[str, Change] = {"por": who or account_name(), "cuando": f"{datetime.now():%Y-%m-%d %H:%M}"}
        return keys | {"motivo": reason} if reason else keys


def proposal_to_accept(
    chosen: Iterable[Finding], standing: Iterable[Finding], case: Case, settlement: Settlement | None, by: Signature
) -> Proposal:
    """Lapsed acceptances of the chosen codes go; those of `standing` warnings stay."""
    path, content = case.origin.path, content_of(case)
    new = {digest(each, case, settlement): each.code.value for each in chosen}
    alive = by_digest(standing, case, settlement).keys() - new.keys()
    entries: list[tuple[int | None, Change]] = [
        (index, KEEP)
        for index, each in enumerate(() if case.is_common(("revisiones",)) else case.revisiones)
        if each.huella in alive or each.codigo not in new.values()
    ]
    entries += [(None, {"codigo": code, **by.keys, "huella": mark}) for mark, code in new.items()]
    return Proposal(path, content, edit(content, {"revisiones": Items(entries)}, path))


def content_of(case: Case) -> bytes:
    """Raises ResolgenError if its file, or the common one, is no longer the one that was examined."""
    path = case.origin.path
    content = read_bytes(path, MAX_MEGABYTES)
    if read_case(path, content).case.origin.digest != case.origin.digest:
        raise refusal(Fault.CHANGED_MEANWHILE, "El caso ha cambiado mientras tanto.", "Revíselo de nuevo.", path)
    return content


def account_name() -> str:
    with suppress(OSError, KeyError, ImportError):
        return getpass.getuser()
    return "alguien sin identificar"
