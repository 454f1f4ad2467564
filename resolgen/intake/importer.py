"""Turns the season's sheet into one case file a row."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from resolgen.case import Case
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, ResolgenError, has_errors
from resolgen.folder import read_case
from resolgen.folder.proposal import Proposal
from resolgen.folder.writing import carried_over, has_history, to_yaml
from resolgen.intake.table import AMOUNTS, COLUMNS, SheetRow, read_sheet
from resolgen.review import examine_file
from resolgen.review.folder import installation_key
from resolgen.spanish.dates import format_short_date
from resolgen.spanish.text import counted, fold

_PROVIDER = ("nombre", "articulo", "instalacion")
_AUTHORISATION = {"autorizacion": "fecha", "temporada_autorizacion": "temporada"}


@dataclass
class Import:
    written: list[Path] = field(default_factory=list)
    unchanged: list[Path] = field(default_factory=list)
    refused: int = 0
    findings: list[Finding] = field(default_factory=list)

    @property
    def summary(self) -> str:
        created = counted(len(self.written), "caso creado", "casos creados")
        return f"{created}, {len(self.unchanged)} sin cambios, {counted(self.refused, 'fila')} con errores."


def import_sheet(sheet: Path, folder: Path, history: Sequence[Case] = (), content: bytes | None = None) -> Import:
    """`history` is what `earlier_cases` gives. `content` stands in for the sheet's file."""
    rows, findings = read_sheet(sheet, content)
    result = Import(findings=findings)
    taken: dict[Path, int] = {}
    for row in rows:
        drafted = None if has_errors(row.findings) else _draft(row, folder, history)
        if drafted:
            _save(row, *drafted, taken, result)
        result.refused += has_errors(row.findings)
        result.findings += row.findings
    return result


def earlier_cases(paths: Iterable[Path]) -> list[Case]:
    """Those whose provider, antecedentes and season can be read, oldest first."""
    cases = []
    for path in paths:
        with suppress(ResolgenError):
            reading = read_case(path)
            cases += [reading.case] if has_history(reading) and reading.intact("temporada") else []
    return sorted(cases, key=lambda case: case.temporada.span)


def _draft(row: SheetRow, folder: Path, history: Sequence[Case]) -> tuple[Case, bytes] | None:
    """The row's case, if it is sound. Only what the row or the earlier case gives is written."""
    values = row.values
    carried = _carried(row, folder, history) if history else {}
    authorisation = {key: values[column] for column, key in _AUTHORISATION.items() if column in values}
    keys = {
        **{name: values.get(name) for name in ("expediente", "fecha", "temporada")},
        "proveedor": carried.get("proveedor", {}) | {name: values[name] for name in _PROVIDER if name in values},
        "antecedentes": [{"tipo": "autorizacion", **authorisation}] if authorisation else [],
        "liquidaciones": [{name: values[name] for name in AMOUNTS if name in values}],
    }
    case = _examined(keys, row, folder)
    if case is None:
        return None
    if carried:
        own = carried_over(case)["antecedentes"] if authorisation else []
        keys["antecedentes"] = _joined(carried["antecedentes"], own, row)
    return None if has_errors(row.findings) else (case, _content(keys))


def _joined(earlier: list[dict[str, Any]], own: list[dict[str, Any]], row: SheetRow) -> list[dict[str, Any]]:
    """The sheet's authorisation is added, unless the earlier case has it already or tells it differently."""
    for entry in own:
        for known in (each for each in earlier if "temporada" in each):
            agreeing = [key for key in _AUTHORISATION.values() if known[key] == entry[key]]
            if len(agreeing) == 1:
                told = f"el {format_short_date(known['fecha'])} para la temporada {known['temporada']}"
                message = f"no coincide con el caso anterior, donde se autorizó {told}."
                row.report(Fault.CONTRADICTION, "autorizacion", message, "Corrija uno de los dos, o vacíe las celdas.")
            if agreeing:
                return earlier
    return earlier + own


def _content(keys: dict[str, Any]) -> bytes:
    return to_yaml({key: value for key, value in keys.items() if value}).encode()


def _examined(keys: dict[str, Any], row: SheetRow, folder: Path) -> Case | None:
    """The case that these keys give in `folder`; its errors are reported by row and column."""
    draft = folder / "-"
    examination = examine_file(draft, _content(keys))
    for finding in examination.findings:
        if finding.level == "error" and finding.file != draft:
            raise ResolgenError(finding)
        if finding.level == "error":
            missing = finding.code is Fault.MISSING_KEY
            remedy = "Rellene la celda, o añada la columna." if missing else finding.remedy
            row.report(finding.code, _column_of(finding), finding.message, remedy)
    return None if examination.failed else examination.case


def _column_of(finding: Finding) -> str | None:
    name = str(finding.key[-1]) if finding.key else ""
    if finding.key[:1] == ("antecedentes",):
        return next((column for column, key in _AUTHORISATION.items() if key == name), None)
    return name if name in COLUMNS else "nombre" if name == "proveedor" else None


def _carried(row: SheetRow, folder: Path, history: Sequence[Case]) -> dict[str, Any]:
    """From the latest earlier case of this installation. Its name or its plant may be left out if that is clear."""
    wanted = installation_key(row.values.get("nombre", ""), row.values.get("instalacion", ""))
    season = read_case(folder / "-", _content({"temporada": row.values.get("temporada")}))
    latest = {
        key: case
        for case in history
        if not season.intact("temporada") or case.temporada.span < season.case.temporada.span
        for key in [installation_key(case.proveedor.nombre, case.proveedor.instalacion)]
        if any(wanted) and all(part in ("", found) for part, found in zip(wanted, key, strict=True))
    }
    if len(latest) == 1:
        return carried_over(*latest.values())
    message = "hay varios casos anteriores posibles." if latest else "no hay un caso anterior de esta instalación."
    remedy = "Escriba el nombre y la instalación como entonces, o complete a mano sus antecedentes."
    row.report(Caution.NO_PREVIOUS_CASE, None, message, remedy)
    return {}


def _save(row: SheetRow, case: Case, content: bytes, taken: dict[Path, int], result: Import) -> None:
    label = case.expediente or fold(f"{case.proveedor.nombre} {case.proveedor.instalacion}")[:80] + f" {case.temporada}"
    path = case.origin.path.with_name(re.sub(r"[^A-Za-z0-9]+", "-", label).strip("-") + ".yaml")
    if path in taken:
        column = "expediente" if case.expediente else "instalacion"
        row.report(Fault.SAME_OUTPUT, column, f"repite el de la fila {taken[path]}.", "Deje una fila por expediente.")
    elif not path.exists():
        Proposal(path, None, content).apply()
        result.written.append(path)
    elif _same_case(path, content):
        result.unchanged.append(path)
    else:
        remedy = "Corríjalo a mano, o bórrelo y repita la importación."
        row.report(Fault.EXISTS, None, f"{path} ya existe con otro contenido, y no se sobrescribe.", remedy)
    taken.setdefault(path, row.number)


def _same_case(path: Path, content: bytes) -> bool:
    """The same facts, however they are spelt or commented."""
    try:
        return dict(read_case(path).whole()) == dict(read_case(path, content).whole())
    except ResolgenError:
        return False
