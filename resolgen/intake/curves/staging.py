"""Writes one settlement's energies, and where they came from, into its case."""

import hashlib
from collections.abc import Iterable
from typing import Any

from resolgen.case.figures import Quarter, energies_digest
from resolgen.case.provenance import SourceFile
from resolgen.folder.editing import KEEP, Change, Items
from resolgen.formats.curves.series import Source
from resolgen.intake.curves.busbars import Busbars
from resolgen.intake.curves.summary import Six
from resolgen.intake.merging import Merger, block_of, entries_of
from resolgen.intake.plan import Draft

MAX_LISTED = 24
"""Of curves, and of loss files. More than this are given as one entry."""


def stage(draft: Draft, position: int, metered: dict[str, Six], busbars: Busbars, curves: set[Source]) -> None:
    rows, merger = entries_of(draft.keys.get("liquidaciones")), Merger(draft.decimal_mark)
    old = block_of(rows[position].get("calculo"))
    quarters = [
        Quarter.model_construct(trimestre=name, consumo_mwh=six, barras_mwh=busbars.energies[name])
        for name, six in metered.items()
    ]
    origin: dict[str, Change] = {
        "archivos": _files([*_entries(curves), *_entries(busbars.sources)], block_of(old.get("origen"))),
        "barras": busbars.method,
        "energias": energies_digest(quarters),
    }
    change: Change = {"calculo": {"trimestres": _quarters(quarters, old, merger), "origen": origin}}
    draft.change(
        {"liquidaciones": Items([(index, change if index == position else KEEP) for index in range(len(rows))])}
    )
    # The energies are worth keeping while the contract's powers or a price are still to come.
    key = ("liquidaciones", position, "calculo")
    draft.may_lack += [(*key, "pmax_kw"), *((*key, "trimestres", index, "precio") for index in range(len(quarters)))]


def _quarters(quarters: list[Quarter], old: dict[str, Any], merger: Merger) -> Change:
    olds = entries_of(old.get("trimestres"))
    known = {merger.meaning("trimestre", each.get("trimestre")): index for index, each in enumerate(olds)}
    if all(each.trimestre in known for each in quarters):
        quarters = sorted(quarters, key=lambda each: known[each.trimestre])
    entries: list[tuple[int | None, Change]] = []
    for quarter in quarters:
        origin = known.get(quarter.trimestre)
        before = {} if origin is None else olds[origin]
        entry = merger.keys(before, {"trimestre": quarter.trimestre})
        for name in ("consumo_mwh", "barras_mwh"):
            entry[name] = merger.six(name, before.get(name), getattr(quarter, name))
        entries.append((origin, entry))
    return Items(entries)


def _entries(sources: Iterable[Source]) -> list[dict[str, str]]:
    """A copy under another name is the same file."""
    names: dict[str, str] = {}
    for source in sorted(sources, key=lambda each: each.path.name):
        names.setdefault(source.sha256, _as_text(source.path.name))
    if len(names) <= MAX_LISTED:
        return [{"nombre": name, "sha256": digest} for digest, name in names.items()]
    joint = hashlib.sha256("".join(f"{digest}\n" for digest in sorted(names)).encode()).hexdigest()
    return [{"nombre": SourceFile.name_for_many(list(names.values())), "sha256": joint}]


def _as_text(name: str) -> str:
    return " ".join("".join(char if char.isprintable() else "_" for char in name).split()) or "_"


def _files(entries: list[dict[str, str]], old: dict[str, Any]) -> Change:
    """The same contents under other names are no change."""
    before, now = (
        sorted(str(each.get("sha256")) for each in files) for files in (entries_of(old.get("archivos")), entries)
    )
    return KEEP if before == now else Items([(None, dict(each)) for each in entries])
