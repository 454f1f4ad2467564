"""Writes one settlement's energies, and where they came from, into its case."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from resolgen.case.figures import Quarter, energies_digest, figures_of
from resolgen.case.provenance import SourceFile
from resolgen.changes.building import at
from resolgen.changes.editing import KEEP
from resolgen.changes.merging import Merger, Value, block_of, by_months, entries_of, six_of
from resolgen.codes import Caution
from resolgen.findings import Finding, KeyPath
from resolgen.formats.curves.series import CUPS_LENGTH, HashedFile
from resolgen.intake.case_finder import Target
from resolgen.intake.curves.busbars import Busbars
from resolgen.intake.curves.curve_summary import Six, by_quarter
from resolgen.intake.plan import PendingFile
from resolgen.law import quarter_of
from resolgen.phrases import Phrase

_HALF_A_KWH = Decimal("0.0005")
"""A sheet may give its energies to the kWh."""


def write_energies(
    target: Target, position: int, metered: dict[date, Six], busbars: Busbars, curves: set[HashedFile], *, update: bool
) -> bool:
    """False if it is a case of the first release that already has these curves, and is left as it is."""
    draft, key = target.draft, ("liquidaciones", position, "calculo")
    rows, merger = entries_of(draft.keys.get("liquidaciones")), Merger(draft.decimal_mark)
    old = block_of(rows[position].get("calculo"))
    at_busbars = by_quarter(busbars.months)
    quarters = [
        Quarter.model_construct(trimestre=name, consumo_mwh=six, barras_mwh=at_busbars[name])
        for name, six in by_quarter(metered).items()
    ]
    draft.findings += _other_energies(draft, key, old, quarters)
    # The energies are worth keeping while the contract's powers or a price are still to come.
    draft.may_lack += [(*key, "pmax_kw"), *((*key, "trimestres", index, "precio") for index in range(len(quarters)))]
    groups = [files for sources in (curves, busbars.sources) if (files := _distinct(sources))]
    recorded, entries = block_of(old.get("origen")), list(map(SourceFile.for_all, groups))
    digests = {str(each.get("sha256")) for each in entries_of(recorded.get("archivos"))}
    if not update and "desde" not in recorded and _are_among(groups, digests) and _already_has(old, quarters, merger):
        return False
    origin = {
        # The same contents under other names are no change.
        "archivos": KEEP if digests == {each.sha256 for each in entries} else list(map(dict, entries)),
        "barras": busbars.method,
        "energias": energies_digest(quarters),
        **_summed_for(target, position, busbars, quarters),
    }
    months = [{"mes": month, "consumo_mwh": six, "barras_mwh": busbars.months[month]} for month, six in metered.items()]
    draft.change(at(draft.keys, key, merger.change("calculo", old, by_months(months, old, {}) | {"origen": origin})))
    for files, entry in zip(groups, entries, strict=True):
        if files[1:]:
            listed = "".join(f"{each.sha256}  {each.nombre}\n" for each in files)
            draft.attachments[f"archivos-{entry.sha256[:16]}.sha256"] = listed.encode()
    return True


def _are_among(groups: list[list[SourceFile]], digests: set[str]) -> bool:
    return all(
        SourceFile.for_all(files).sha256 in digests or {each.sha256 for each in files} <= digests for files in groups
    )


def _already_has(old: dict[str, Any], quarters: list[Quarter], merger: Merger) -> bool:
    given = [{name: value for name, value in each if name != "precio"} for each in quarters]
    typed = sorted(
        entries_of(old.get("trimestres")), key=lambda each: str(merger.meaning("trimestre", each.get("trimestre")))
    )
    return merger.change("trimestres", typed, given) is KEEP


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


def _other_energies(draft: PendingFile, key: KeyPath, given: dict[str, Any], summed: list[Quarter]) -> list[Finding]:
    """A warning if a sheet of this same call gave the settlement other energies than its curves do."""
    rows, unit = ("meses", "mes") if given.get("meses") else ("trimestres", "trimestre")
    key = (*key, rows)
    if not any(each[: len(key)] == key and each != key for each in draft.sources):
        return []
    merger = Merger(draft.decimal_mark)
    # Other metered energies give other barras as a matter of course, so one warning will do.
    for name, what in (("consumo_mwh", "consumo"), ("barras_mwh", "energía en barras")):
        curves = {(each.trimestre, j): mwh for each in summed for j, mwh in enumerate(getattr(each, name), 1)}
        sheet: dict[tuple[str, int], Decimal] = defaultdict(Decimal)
        addends: Counter[tuple[str, int]] = Counter()
        for each in entries_of(given.get(rows)):
            when = merger.meaning(unit, each.get(unit))
            for j, cell in enumerate(six_of(each.get(name)), 1):
                if isinstance(mwh := merger.meaning(name, cell), Decimal):
                    place = (quarter_of(when) if isinstance(when, date) else str(when), j)
                    sheet[place] += mwh
                    addends[place] += 1
        gaps = {each: abs(sheet.get(each, 0) - curves.get(each, 0)) for each in sorted(sheet | curves)}
        if sheet and (apart := [each for each, gap in gaps.items() if gap > _HALF_A_KWH * max(addends[each], 1)]):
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


def _distinct(sources: Iterable[HashedFile]) -> list[SourceFile]:
    """A copy under another name is the same file."""
    names: dict[str, str] = {}
    for source in sorted(sources, key=lambda each: each.path.name):
        names.setdefault(source.sha256, _as_text(source.path.name))
    return [SourceFile.model_construct(nombre=name, sha256=digest) for digest, name in names.items()]


def _as_text(name: str) -> str:
    return " ".join("".join(char if char.isprintable() else "_" for char in name).split()) or "_"
