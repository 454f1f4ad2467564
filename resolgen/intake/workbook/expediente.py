"""One expediente's rows become one change to its case."""

import os
from collections import Counter
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from resolgen.case import Case
from resolgen.case.fields import CASE
from resolgen.changes.editing import KEEP, Change, applied
from resolgen.changes.merging import Merger, Value, block_of
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, KeyPath, ResolgenError, has_errors
from resolgen.folder import history
from resolgen.folder.discovery import is_case_name
from resolgen.folder.seasons import season_called
from resolgen.folder.starter import carried_over, slug, stem_for
from resolgen.folder.succession import installation_key, latest_matching
from resolgen.intake.plan import PendingFile, Plan
from resolgen.intake.workbook import entries, settlements
from resolgen.intake.workbook.grouping import CaseImport, Group, stated_season
from resolgen.intake.workbook.layout import CALCULATION_KEYS, EXPEDIENTES, PROVIDER_KEYS, ROW_KEYS, TOP_KEYS
from resolgen.intake.workbook.memory import ExportedCase, Memory, case_cells
from resolgen.intake.workbook.reconciling import Reconciliation
from resolgen.intake.workbook.rows import Row
from resolgen.intake.workbook.writing import rows_of
from resolgen.spanish.text import listing

Facts = dict[str, Value | None]

_OF_THE_CASE = [name for name in EXPEDIENTES.names if name not in (*ROW_KEYS, *CALCULATION_KEYS, "expediente")]


class Located(NamedTuple):
    group: Group
    facts: Facts
    draft: PendingFile
    season: str
    """As far as the row or the common file tells it; empty otherwise."""
    earlier: list[Case]
    """The cases of past seasons that may be its provider's last."""


def locate(group: Group, plan: Plan, taken: dict[PendingFile, Row], memory: Memory | None) -> Located:
    """`taken` has the row that first claimed each file."""
    facts, stated = _facts(group), stated_season(group, plan, memory)
    plant = installation_key(str(facts.get("nombre") or ""), str(facts.get("instalacion") or ""))
    earlier = latest_matching(plan.earlier, str(facts.get("cups") or ""), plant, season_called(stated))
    folder = group.same_case[0].path.parent if group.same_case else plan.home(season_called(stated))
    inherited = plan.common_in(folder).keys_before
    if len(earlier) == 1:
        carried = carried_over(earlier[0])
        for key, value in {**carried["proveedor"], "sistema": carried.get("sistema")}.items():
            if value and facts.get(key) is None and not inherited.get(key):
                facts[key] = value
    common_season = Merger(None).meaning("temporada", inherited.get("temporada"))
    if plan.root and stated and not (group.same_case or common_season or facts.get("temporada")):
        facts["temporada"] = stated
    draft = _draft(group, facts, stated, plan, taken)
    return Located(group, facts, draft, str(facts.get("temporada") or common_season or ""), earlier)


def stage(located: Located, plan: Plan, memory: Memory | None) -> None:
    group, facts, draft, season, earlier = located
    first, candidates = group.settlements[0], len(earlier)
    carried = carried_over(earlier[0])["antecedentes"] if candidates == 1 else []
    try:
        if not has_errors(group.findings):
            exported = memory and _exported(memory, group.label, group.former, plan.number_of(draft), draft.path.name)
            incoming = CaseImport(group, draft, draft.keys, Merger(draft.decimal_mark), season, bool(exported))
            if memory and exported:
                _check_season(incoming, facts, exported, plan)
                exported = _with_inherited(incoming, facts, exported, memory, plan)
                incoming = replace(incoming, season=str(facts.get("temporada") or season))
            if candidates != 1 and plan.earlier and not incoming.old.get("antecedentes"):
                _no_earlier_case(first, candidates)
            _check_strays(incoming)
            change = _change(incoming, facts, carried, plan)
            if exported and incoming.old and not has_errors(group.findings):
                change = _changed_cells_only(incoming, change, exported, plan)
            if not has_errors(group.findings):
                draft.change(change)
                _name_for_its_number(draft, season, plan)
    except ResolgenError as error:
        draft.refuse(*error.findings)
    findings = list(dict.fromkeys(group.findings))
    if has_errors(findings):
        draft.refuse()
    draft.findings += findings


def _facts(group: Group) -> Facts:
    """What holds for the whole case. A second settlement's row may repeat it, or leave it empty."""
    facts: Facts = {}
    for row in group.settlements:
        if group.is_lone and row.findings:
            # Its cells may have shifted. They are read to tell whose it is, and not blamed one by one.
            row = replace(row, findings=[])
        for column in (each for each in _OF_THE_CASE if each in row.cells):
            value = row.read(column)
            if facts.get(column) is None:
                facts[column] = value
            elif value not in (None, facts[column]):
                message = "no coincide con otra fila del mismo expediente."
                row.report(Fault.CONTRADICTION, column, message, "Corríjala, o déjela vacía.")
    if group.label and not is_case_name(group.label):
        facts["expediente"] = group.label
    return facts


def _name_for_its_number(draft: PendingFile, season: str, plan: Plan) -> None:
    """A file that resolgen named follows its number. One that someone named keeps its name."""
    old, new = plan.number_of(draft), Merger(None).meaning("expediente", draft.keys.get("expediente"))
    provider = block_of(draft.keys_before.get("proveedor"))
    usual = slug(old) if old else stem_for(str(provider.get("nombre")), str(provider.get("instalacion")), season)
    if draft.before is not None and new and new != old and draft.path.stem == usual:
        path = draft.path.with_stem(slug(str(new)))
        if not (os.path.lexists(path) or history.versions(path)):
            draft.new_path = path
            draft.notes.append(f"Pasa a llamarse {path.stem}.")


def _no_earlier_case(row: Row, candidates: int) -> None:
    message = "hay varios casos anteriores posibles." if candidates else "no hay un caso anterior de esta instalación."
    remedy = "Escriba el nombre y la instalación como entonces, o complete a mano sus antecedentes."
    row.report(Caution.NO_PREVIOUS_CASE, None, message, remedy)


def _check_strays(incoming: CaseImport) -> None:
    """A row with a mistyped expediente would otherwise be taken for one that was deleted from its case."""
    group = incoming.group
    if not (group.strays and incoming.old):
        return
    stored = Counter(sheet for sheet, _ in rows_of(incoming.old, incoming.merger, incoming.season))
    for sheet, stray in group.strays.items():
        if len(group.rows_in(sheet)) < stored[sheet]:
            message = f"el caso perdería filas de la hoja «{sheet.title}», y la {stray.number} puede ser suya."
            group.settlements[0].report(Fault.NO_CASE, "expediente", message, "Corrija el expediente de esa fila.")


def _draft(group: Group, facts: Facts, season: str, plan: Plan, taken: dict[PendingFile, Row]) -> PendingFile:
    """The file that the rows speak of. Where that cannot be told, one that stands for them and is refused.

    A row that repeats an earlier one gets the same file, so that its error refuses what the earlier one said too.
    """
    row, label = group.settlements[0], group.label
    if group.same_case:
        draft = group.same_case[0]
    elif label and is_case_name(label):
        draft = plan.draft_called(label, season_called(season))
    else:
        plant = stem_for(str(facts.get("nombre") or ""), str(facts.get("instalacion") or ""), season)
        draft = plan.draft_named(label or plant, season_called(season))
    if group.same_case[1:]:
        what = "ese número está" if plan.drafts_of(label or "") else "ese proveedor, con otro número, está"
        message = f"{what} en {listing(map(plan.name_of, group.same_case))}."
        row.report(
            Fault.SAME_OUTPUT, "expediente", message, "Corrija esos casos, o escriba aquí el nombre del archivo."
        )
    elif "expediente" in facts and not group.same_case and (other := plan.number_of(draft)) not in (None, label):
        row.report(Fault.EXISTS, "expediente", f"{draft.path} es de {other}.", "Cambie el nombre de ese archivo.")
    elif row.findings and not label and (row.cells.get("expediente") or not facts.get("nombre")):
        pass
    elif (earlier := taken.setdefault(draft, row)) is not row:
        where = "" if earlier.header is row.header else f" de {earlier.header.path.name}"
        column = "expediente" if label else "instalacion"
        row.report(
            Fault.SAME_OUTPUT, column, f"repite el de la fila {earlier.number}{where}.", "Deje una fila por expediente."
        )
        return draft
    else:
        return draft
    return plan.stand_in()


def _change(incoming: CaseImport, facts: Facts, carried: list[dict[str, Any]], plan: Plan) -> dict[str, Change]:
    merger, old, first = incoming.merger, incoming.old, incoming.group.settlements[0]

    change = merger.keys(old, {key: facts[key] for key in TOP_KEYS if key in facts})
    # A case that takes a value from the common file goes on doing so while the row agrees with it.
    inherited = [key for key in change if old and old.get(key) is None]
    change |= {
        key: KEEP for key in inherited if merger.meaning(key, plan.inherited_by(incoming.draft).get(key)) == facts[key]
    }
    incoming.place_entry((), first, TOP_KEYS)
    incoming.place_entry(("proveedor",), first, PROVIDER_KEYS)
    incoming.place(("proveedor",), first, "nombre")
    rows, month_checks = settlements.wanted(incoming)
    provider = {key: facts[key] for key in PROVIDER_KEYS if key in facts}
    change |= merger.keys(old, {"proveedor": provider, **entries.of_the_case(incoming, facts, carried)})
    change["liquidaciones"] = rows
    change = {key: change[key] for key in CASE.keys if key in change}
    if not has_errors(incoming.group.findings):
        settlements.check_months(month_checks, incoming.draft, change, plan)
    return change


def _exported(memory: Memory, *labels: str | None) -> ExportedCase | None:
    return next((memory.cases[label] for label in labels if label and label in memory.cases), None)


def _check_season(incoming: CaseImport, facts: Facts, exported: ExportedCase, plan: Plan) -> None:
    """In another season's folder, a case would pass for its namesake, or take that season for its own."""
    stated, meaning = facts.get("temporada"), partial(incoming.merger.meaning, "temporada")
    own = meaning(incoming.old.get("temporada")) if incoming.old else stated
    here = own or meaning(plan.inherited_by(incoming.draft).get("temporada"))
    if exported.season and here not in (None, stated, exported.season):
        message = f"el caso se exportó con la temporada {exported.season}, y en esta carpeta tiene la {here}."
        remedy = "Importe el libro en su carpeta, o exporte uno nuevo de esta."
        incoming.group.settlements[0].report(Fault.CONTRADICTION, "temporada", message, remedy)


def _with_inherited(
    incoming: CaseImport, facts: Facts, exported: ExportedCase, memory: Memory, plan: Plan
) -> ExportedCase:
    """In a folder that lacks the common values that it was exported with, a case gets them as its own."""
    merger, cells = incoming.merger, dict(exported.cells)
    for key, value in memory.inherited.items():
        has_it_already = merger.meaning(key, incoming.old.get(key)) == value
        if key not in cells and not plan.inherited_by(incoming.draft).get(key) and (has_it_already or not incoming.old):
            cells |= case_cells({key: merger.spelt(key, value)}, merger)
            if facts.get(key) is None:
                facts[key] = value
    return replace(exported, cells=cells)


def _changed_cells_only(
    incoming: CaseImport, change: dict[str, Change], exported: ExportedCase, plan: Plan
) -> dict[str, Change]:
    draft, first, reconciliation = incoming.draft, incoming.group.settlements[0], Reconciliation()
    in_book, in_file = (case_cells(keys, incoming.merger) for keys in (applied(incoming.old, change), incoming.old))
    change = reconciliation.block((), exported.cells, in_book, in_file)
    if reconciliation.outdated:
        _pass_over_summed_energies(reconciliation, draft, plan)

    def locate(key: KeyPath, finding: Finding) -> Finding:
        return draft.located(replace(finding, key=key, file=draft.path))

    first.findings += reconciliation.findings(locate, "el caso")
    moved = reconciliation.key_in_file
    draft.sources = {key: source for was, source in draft.sources.items() if (key := moved(was)) is not None}
    draft.may_lack = [key for was in draft.may_lack if (key := moved(was))]
    return change


def _pass_over_summed_energies(reconciliation: Reconciliation, draft: PendingFile, plan: Plan) -> None:
    """There is no doubt about energies that are still as the curves gave them, or records that came later."""
    reading = plan.reading(draft)
    rows = reading.case.liquidaciones if reading.intact("liquidaciones") else ()
    summed = [
        ("liquidaciones", index, "calculo", name)
        for index, row in enumerate(rows)
        if row.calculo and row.calculo.is_as_imported
        for name in ("trimestres", "meses")
    ]
    kept = [each for each in reconciliation.outdated if each.key[-1] != "registros_kw" or each.in_book]
    doubtful = [
        each for each in kept if each.key[-1] == "precio" or reconciliation.key_in_file(each.key[:4]) not in summed
    ]
    if len(doubtful) < len(kept):
        draft.notes.append("Conserva las energías de sus curvas, que son posteriores al libro.")
    reconciliation.outdated = doubtful
