"""Writes one settlement's energies, and where they came from, into its case."""

import hashlib
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from resolgen.case.figures import Quarter, energies_digest, figures_of
from resolgen.case.provenance import SourceFile
from resolgen.changes.building import at
from resolgen.changes.editing import KEEP, Keep
from resolgen.changes.matching import matched
from resolgen.changes.merging import Merger, Value, block_of, entries_of, six_of
from resolgen.codes import Caution
from resolgen.findings import Finding, KeyPath
from resolgen.formats.curves.series import CUPS_LENGTH, HashedFile
from resolgen.intake.case_finder import Target
from resolgen.intake.curves.busbars import Busbars
from resolgen.intake.curves.curve_summary import Six
from resolgen.intake.plan import PendingFile
from resolgen.phrases import Phrase

MAX_LISTED = 24
"""Of curves, and of loss files. More than this are given as one entry."""
_HALF_A_KWH = Decimal("0.0005")
"""A sheet may give its energies to the kWh."""


def write_energies(
    target: Target, position: int, metered: dict[str, Six], busbars: Busbars, curves: set[HashedFile], *, update: bool
) -> None:
    draft, key = target.draft, ("liquidaciones", position, "calculo")
    rows, merger = entries_of(draft.keys.get("liquidaciones")), Merger(draft.decimal_mark)
    old = block_of(rows[position].get("calculo"))
    quarters = [
        Quarter.model_construct(trimestre=name, consumo_mwh=six, barras_mwh=busbars.energies[name])
        for name, six in metered.items()
    ]
    draft.findings += _other_energies(draft, (*key, "trimestres"), entries_of(old.get("trimestres")), quarters)
    recorded = block_of(old.get("origen"))
    origin: dict[str, Any] = {
        "archivos": _files([*_entries(curves), *_entries(busbars.sources)], recorded),
        "barras": busbars.method,
        "energias": energies_digest(quarters),
    }
    # The same curves again are no reason to hold up a case of the first release, which recorded no more.
    if update or "desde" in recorded or merger.change("origen", recorded, origin) is not KEEP:
        origin |= _summed_for(target, position, busbars, quarters)
    wanted = {"trimestres": _quarters(quarters, entries_of(old.get("trimestres")), merger), "origen": origin}
    draft.change(at(draft.keys, key, merger.change("calculo", old, wanted)))
    # The energies are worth keeping while the contract's powers or a price are still to come.
    draft.may_lack += [(*key, "pmax_kw"), *((*key, "trimestres", index, "precio") for index in range(len(quarters)))]


def _summed_for(target: Target, position: int, busbars: Busbars, quarters: list[Quarter]) -> dict[str, Value | None]:
    span, cups = target.spans[position], target.case.proveedor.cups
    return {
        "desde": span.start,
        "hasta": span.end,
        "cups": cups and cups[:CUPS_LENGTH],
        "sistema": target.case.sistema,
        "tarifa": busbars.tariff,
        "cifras": " ".join(each.digest for each in figures_of(quarters)) or None,
    }


def _other_energies(
    draft: PendingFile, key: KeyPath, given: list[dict[str, Any]], summed: list[Quarter]
) -> list[Finding]:
    """A warning if a sheet of this same call gave the settlement other energies than its curves do."""
    if not any(each[: len(key)] == key and each != key for each in draft.sources):
        return []
    merger = Merger(draft.decimal_mark)
    # Other metered energies give other barras as a matter of course, so one warning will do.
    for name, what in (("consumo_mwh", "consumo"), ("barras_mwh", "energía en barras")):
        curves = {(each.trimestre, j): mwh for each in summed for j, mwh in enumerate(getattr(each, name), 1)}
        sheet = {
            (str(merger.meaning("trimestre", each.get("trimestre"))), j): mwh
            for each in given
            for j, cell in enumerate(six_of(each.get(name)), 1)
            if isinstance(mwh := merger.meaning(name, cell), Decimal)
        }
        if apart := [
            each for each in sorted(sheet | curves) if abs(sheet.get(each, 0) - curves.get(each, 0)) > _HALF_A_KWH
        ]:
            message = Phrase(
                "El libro da a {case} {sheet} MWh de {what}, y sus curvas, {curves} MWh; "
                "la primera diferencia está en {quarter}, P{period}.",
                case=draft.path.name,
                what=what,
                sheet=sum(sheet.values(), Decimal(0)).normalize(),
                curves=sum(curves.values(), Decimal(0)).normalize(),
                quarter=apart[0][0],
                period=apart[0][1],
            )
            remedy = "Valen las curvas. Si deben valer las del libro, impórtelo sin ellas."
            return [draft.located(Finding(Caution.OTHER_ENERGIES, message, remedy, draft.path, key=key))]
    return []


def _quarters(quarters: list[Quarter], old: list[dict[str, Any]], merger: Merger) -> list[dict[str, Any]]:
    """In the case's own order, if it has them all. Their prices are not the curves' to give."""
    entries = [{name: value for name, value in each if name != "precio"} for each in quarters]
    origins = matched("trimestres", old, entries, merger.identity)
    if None in origins:
        return entries
    return [entry for _, entry in sorted(zip(origins, entries, strict=True))]


def _entries(sources: Iterable[HashedFile]) -> list[dict[str, str]]:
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


def _files(entries: list[dict[str, str]], old: dict[str, Any]) -> list[dict[str, str]] | Keep:
    """The same contents under other names are no change."""
    before, now = (
        sorted(str(each.get("sha256")) for each in files) for files in (entries_of(old.get("archivos")), entries)
    )
    return KEEP if before == now else entries
