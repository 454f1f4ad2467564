"""Puts what was read from a resolution into a case file, with the least change to one that exists."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from resolgen.case.model import Case
from resolgen.changes.editing import KEEP, REMOVE, Change
from resolgen.changes.merging import Merger, block_of, read_value
from resolgen.codes import Fault
from resolgen.comparison import compare
from resolgen.comparison.published import Published
from resolgen.findings import Finding, ResolgenError, has_errors
from resolgen.intake.plan import PendingFile, Plan
from resolgen.intake.readback.recovering import ReadBack
from resolgen.intake.readback.trial_cases import Keys
from resolgen.law import read_season, regime_for
from resolgen.retouch.compose import compose_resolution
from resolgen.review import examine

_CHOSEN = ("lugar", "modelo", "regimen", "importe_en_letras")
_OF_AN_ENTRY = {
    "proveedor": ("articulo",),
    "liquidaciones": ("desde", "hasta"),
    "antecedentes": ("efectos", "pondera_pmax"),
}
"""Keys that the text would show, so that their absence from it is a fact too."""
_COMPUTED = {"definitiva": "calculo", "porcentaje": "pd_kw"}


def file_in_case(
    read: ReadBack, source: Published, draft: PendingFile, plan: Plan, taken: dict[PendingFile, tuple[Path, ReadBack]]
) -> None:
    """`taken` has the first source that this import gave each case."""
    draft.mentioned = True
    other, earlier = taken.setdefault(draft, (source.path, read))
    if names := [
        name for name in read.keys | earlier.keys if read.keys.get(name) != earlier.keys.get(name) and name != "lectura"
    ]:
        message = f"Es del mismo caso que {other}, y no coinciden en «{names[0]}»."
        draft.refuse(Finding(Fault.CONTRADICTION, message, "Importe solo el que valga.", source.path))
    elif not _already_gives(draft, source, plan):
        if draft.before is not None and has_errors(read.findings):
            draft.refuse(*read.findings)
            return
        draft.findings += read.findings
        draft.may_lack += read.emptied
        draft.change(_change_for(read.keys, draft.keys, plan.inherited_by(draft), _Filer(draft.decimal_mark)))


def _already_gives(draft: PendingFile, source: Published, plan: Plan) -> bool:
    with suppress(ResolgenError):
        case, settlement = examine(plan.reading_before(draft)).sound()
        document = compose_resolution(case, settlement, plan.template_choice.of(draft.path), final=False)
        return draft.before is not None and compare(document, source, known_errata=True, margins=False).equal
    return False


def _change_for(keys: Keys, own: Keys, common: Keys, merger: Merger) -> dict[str, Change]:
    """What the folder's common file already gives is not repeated, and what it gives otherwise is overridden."""
    usual = {name: Case.model_fields[name].default for name in _CHOSEN} | {"importe_en_letras": "no"}
    if keys["temporada"]:
        usual["regimen"] = regime_for(read_season(keys["temporada"])).nombre
    wanted = keys | {name: value for name, value in usual.items() if name not in keys and (own | common).get(name)}
    wanted |= {name: [] for name in ("antecedentes", "incumplimientos") if name not in keys and own.get(name)}
    change: dict[str, Change] = {}
    for name, new in wanted.items():
        is_given = not own.get(name) and common.get(name) and merger.change(name, common[name], new) is KEEP
        change[name] = KEEP if is_given else merger.change(name, own.get(name), new)
    return change


class _Filer(Merger):
    """Takes values as a resolution prints them. None leaves a key empty, for a person to fill in."""

    def change(self, key: str, old: Any, new: Any) -> Change:
        if isinstance(new, dict):
            before = block_of(old)
            told = {
                name: each for name, each in new.items() if before.get(name) or not before.get(_COMPUTED.get(name, ""))
            }
            new = told | {name: REMOVE for name in _OF_AN_ENTRY.get(key, ()) if name in before and name not in new}
        return super().change(key, old, new)

    def value(self, key: str, old: Any, new: Any) -> Change:
        if new is None:
            return None
        value = read_value(key, new, ",")
        if self.meaning(key, old) == value:
            return KEEP
        return str(new) if self.mark != "." or isinstance(value, str) else self.spelt(key, value)
