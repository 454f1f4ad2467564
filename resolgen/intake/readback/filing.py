"""Puts what was read from a resolution into a case file, with the least change to one that exists."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from resolgen.case.model import Case
from resolgen.changes.editing import KEEP, Change, Items
from resolgen.codes import Fault
from resolgen.comparison import compare
from resolgen.comparison.published import Published
from resolgen.findings import Finding, ResolgenError, has_errors
from resolgen.intake.merging import Merger, block_of, entries_of, nested, origins, read_value
from resolgen.intake.plan import Draft, Plan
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
    read: ReadBack, source: Published, draft: Draft, plan: Plan, taken: dict[Draft, tuple[Path, ReadBack]]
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
        draft.change(_change_for(read.keys, draft.keys, plan.common_keys, Merger(draft.decimal_mark)))


def _already_gives(draft: Draft, source: Published, plan: Plan) -> bool:
    with suppress(ResolgenError):
        case, settlement = examine(plan.reading_before(draft)).sound()
        document = compose_resolution(case, settlement, plan.template_choice.of(draft.path), final=False)
        return draft.before is not None and compare(document, source, known_errata=True).equal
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
        is_given = not own.get(name) and common.get(name) and _merged(name, common[name], new, merger) is KEEP
        change[name] = KEEP if is_given else _merged(name, own.get(name), new, merger)
    return change


def _merged(name: str, old: Any, new: Any, merger: Merger) -> Change:
    if isinstance(new, dict):
        before = block_of(old)
        absent = {key: merger.value(key, before[key], None) for key in _OF_AN_ENTRY.get(name, ()) if key in before}
        told = {
            key: _merged(key, before.get(key), value, merger)
            for key, value in new.items()
            if before.get(key) or not before.get(_COMPUTED.get(key, ""))
        }
        return nested(old, told | {key: each for key, each in absent.items() if key not in new})
    if isinstance(new, list):
        return _entries(name, old, new, merger)
    if new is None:
        return None
    is_same = merger.meaning(name, old) == (value := read_value(name, new, ","))
    return KEEP if is_same else new if merger.mark != "." or isinstance(value, str) else merger.spelt(name, value)


def _entries(name: str, old: Any, new: list[Any], merger: Merger) -> Change:
    if new and isinstance(new[0], str):
        return KEEP if old == new else new
    olds = entries_of(old)
    identities = (
        [(each.get("tipo"), merger.meaning("fecha", each.get("fecha"))) for each in side] for side in (olds, new)
    )
    entries: list[tuple[int | None, Change]] = []
    for origin, entry in zip(origins(*identities), new, strict=True):
        is_kept = origin is not None and merger.meaning("tipo", olds[origin].get("tipo")) == entry.get("tipo")
        entries.append(
            (origin if is_kept else None, _merged(name, olds[origin or 0] if is_kept else None, entry, merger))
        )
    return KEEP if entries == [(at, KEEP) for at in range(len(olds))] else Items(entries)
