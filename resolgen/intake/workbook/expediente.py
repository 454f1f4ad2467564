"""One expediente's rows become one change to its case."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from typing import Any

from resolgen.codes import Caution, Fault
from resolgen.findings import ResolgenError, has_errors
from resolgen.folder.discovery import is_case_name
from resolgen.folder.editing import KEEP, Change
from resolgen.folder.writing import carried_over
from resolgen.intake.earlier import latest_matching
from resolgen.intake.merging import Merger, Value, nested
from resolgen.intake.plan import Draft, Plan
from resolgen.intake.workbook import entries, settlements
from resolgen.intake.workbook.contents import rows_of
from resolgen.intake.workbook.grouping import Group
from resolgen.intake.workbook.layout import EXPEDIENTES, LAST_KEYS, PROVIDER_KEYS, ROW_KEYS, TOP_KEYS
from resolgen.intake.workbook.rows import Row
from resolgen.intake.workbook.staging import Staging
from resolgen.law import read_season
from resolgen.spanish.text import MisreadError, fold, listing

Facts = dict[str, Value | None]

_OF_THE_CASE = [each for each in EXPEDIENTES.columns if each.name not in (*ROW_KEYS, "formula", "expediente")]


def stage(group: Group, plan: Plan, taken: dict[Draft, Row]) -> None:
    """`taken` has the row that first claimed each file."""
    first = group.settlements[0]
    facts = _facts(group)
    season = str(facts.get("temporada") or Merger(None).meaning("temporada", plan.common_keys.get("temporada")) or "")
    carried, candidates = _carried(facts, season, plan)
    draft = _draft(group, facts, season, plan, taken)
    try:
        if not has_errors(group.findings):
            staging = Staging(group, draft, draft.keys, Merger(draft.decimal_mark), season)
            if candidates != 1 and plan.earlier and not staging.old.get("antecedentes"):
                _no_earlier_case(first, candidates)
            _check_strays(staging)
            _change(staging, facts, carried, plan)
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
        for column in (each for each in _OF_THE_CASE if each.name in row.cells):
            value = row.read(column.name, column.key)
            if facts.get(column.name) is None:
                facts[column.name] = value
            elif value not in (None, facts[column.name]):
                message = "no coincide con otra fila del mismo expediente."
                row.report(Fault.CONTRADICTION, column.name, message, "Corríjala, o déjela vacía.")
    if group.label and not is_case_name(group.label):
        facts["expediente"] = group.label
    return facts


def _carried(facts: Facts, season: str, plan: Plan) -> tuple[list[dict[str, Any]], int]:
    """Fills the empty facts from the installation's last case. Gives its antecedentes, and how many cases fit."""
    before = None
    with suppress(MisreadError):
        before = read_season(season)
    found = latest_matching(plan.earlier, str(facts.get("nombre") or ""), str(facts.get("instalacion") or ""), before)
    if len(found) != 1:
        return [], len(found)
    carried = carried_over(found[0])
    for key, value in {**carried["proveedor"], "sistema": carried.get("sistema")}.items():
        if value and facts.get(key) is None and not plan.common_keys.get(key):
            facts[key] = value
    return carried["antecedentes"], 1


def _no_earlier_case(row: Row, candidates: int) -> None:
    message = "hay varios casos anteriores posibles." if candidates else "no hay un caso anterior de esta instalación."
    remedy = "Escriba el nombre y la instalación como entonces, o complete a mano sus antecedentes."
    row.report(Caution.NO_PREVIOUS_CASE, None, message, remedy)


def _check_strays(staging: Staging) -> None:
    """A row with a mistyped expediente would otherwise be taken for one that was deleted from its case."""
    group = staging.group
    if not (group.strays and staging.old):
        return
    stored = Counter(sheet for sheet, _ in rows_of(staging.old, staging.merger, staging.season))
    for sheet, stray in group.strays.items():
        if len(group.rows_in(sheet)) < stored[sheet]:
            message = f"el caso perdería filas de la hoja «{sheet.title}», y la {stray.number} puede ser suya."
            group.settlements[0].report(Fault.NO_CASE, "expediente", message, "Corrija el expediente de esa fila.")


def _draft(group: Group, facts: Facts, season: str, plan: Plan, taken: dict[Draft, Row]) -> Draft:
    """The file that the rows speak of. Where that cannot be told, one that stands for them and is refused.

    A row that repeats an earlier one gets the same file, so that its error refuses what the earlier one said too.
    """
    row, label = group.settlements[0], group.label
    same_number = plan.drafts_of(label or "")
    if label and is_case_name(label):
        draft = plan.draft(plan.folder / label)
    elif same_number:
        draft = same_number[0]
    else:
        plant = fold(f"{facts.get('nombre') or ''} {facts.get('instalacion') or ''}")[:80]
        draft = plan.draft_named(label or f"{plant} {season}")
    if len(same_number) > 1:
        message = f"ese número está en {listing(each.path.name for each in same_number)}."
        row.report(
            Fault.SAME_OUTPUT, "expediente", message, "Corrija esos casos, o escriba aquí el nombre del archivo."
        )
    elif "expediente" in facts and (other := plan.number_of(draft)) not in (None, label):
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


def _change(staging: Staging, facts: Facts, carried: list[dict[str, Any]], plan: Plan) -> None:
    merger, old, first = staging.merger, staging.old, staging.group.settlements[0]

    def top_level(keys: tuple[str, ...]) -> dict[str, Change]:
        changes = merger.keys(old, {key: facts[key] for key in keys if key in facts})
        # A case that takes a value from the common file goes on doing so while the row agrees with it.
        inherited = [key for key in changes if old and old.get(key) is None]
        return changes | {
            key: KEEP for key in inherited if merger.meaning(key, plan.common_keys.get(key)) == facts[key]
        }

    staging.place_entry((), first, (*TOP_KEYS, *LAST_KEYS))
    staging.place_entry(("proveedor",), first, PROVIDER_KEYS)
    staging.place(("proveedor",), first, "nombre")
    provider = merger.keys(old.get("proveedor"), {key: facts[key] for key in PROVIDER_KEYS if key in facts})
    rows, month_checks = settlements.change(staging)
    change = {
        **top_level(TOP_KEYS),
        "proveedor": nested(old.get("proveedor"), provider),
        "antecedentes": entries.antecedents(staging, facts, carried),
        "liquidaciones": rows,
        "incumplimientos": entries.breaches(staging),
        **top_level(LAST_KEYS),
    }
    if not has_errors(staging.group.findings):
        staging.draft.change(change)
        settlements.check_months(month_checks, staging.draft, plan)
