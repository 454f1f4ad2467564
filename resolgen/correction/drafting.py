"""Drafts the correction of an approved resolution, from the difference between the approved case and the mended one."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import groupby
from types import SimpleNamespace as Fields
from typing import Any

from resolgen.case import Case
from resolgen.case.block import Block
from resolgen.case.fields import CASE, Field
from resolgen.codes import Caution, Fault
from resolgen.correction import text_changes
from resolgen.correction.text_changes import CELL, Change, Line, Text
from resolgen.document import Templates, nodes
from resolgen.document.kinds import ANNEX, CORRECTION, Kind
from resolgen.document.variables import public_variables
from resolgen.findings import Finding, ResolgenError, has_errors
from resolgen.folder.approved_records import TEMPLATES, TEXT
from resolgen.folder.succession import point_of
from resolgen.law import data
from resolgen.phrases import Phrase
from resolgen.retouch.compose import compose_wording
from resolgen.review import examine
from resolgen.review.approval import Approval
from resolgen.settlement import Settlement
from resolgen.spanish.numbers import format_number
from resolgen.spanish.text import quoted

MARGINS = "margenes"

_FIGURE = re.compile(r"\d+(?:[.,]\d+)*")
_TELLING_DIGITS = 3
_BY_HAND = "El texto o la normativa de resolgen han cambiado desde entonces: redacte aparte esta rectificación."

Lines = dict[str, list[Line]]


@dataclass(frozen=True)
class Draft:
    kinds: tuple[Kind, ...]
    """The correction and, if a figure has moved, the annex that goes with it."""
    changes: list[Change]
    text: Text
    """The approved text, once corrected."""


def final_text(case: Case, settlement: Settlement, templates: Templates) -> Text:
    return _plain(_lines_of(case, settlement, templates)[0])


def _plain(lines: Lines) -> Text:
    return {section: [each.text for each in own] for section, own in lines.items()}


def _lines_of(case: Case, settlement: Settlement, templates: Templates) -> tuple[Lines, dict[str, str]]:
    """Also, for each row of a table, the first of its table."""
    wording = compose_wording(case, settlement, templates, final=True)
    if has_errors(wording.findings):
        raise ResolgenError(*(each for each in wording.findings if each.level == "error"))
    tables = (each for each in wording.untouched.all_blocks if isinstance(each, nodes.Table))
    rows = [(row, table.rows[0]) for table in tables for row in table.rows]
    heads = {_row(row): _row(head) for row, head in rows}
    row_at_each_cell = (None if at else _row(row) for row, _ in rows for at in range(len(row)))
    lines: Lines = defaultdict(list)
    for passage in wording.passages:
        if passage.kind != "cell":
            lines[passage.section] += [Line(passage.text, tuple(each[:2] for each in passage.stretches))]
        elif row := next(row_at_each_cell):
            lines[passage.section].append(Line(row))
    lines[MARGINS] = list(map(Line, wording.untouched.margins))
    return {section: kept for section, own in lines.items() if (kept := [each for each in own if each.text])}, heads


def _row(cells: Sequence[nodes.Cell]) -> str:
    return CELL.join(nodes.plain(each.content).replace("\xa0", " ") for each in cells)


def draft(approval: Approval, case: Case, settlement: Settlement) -> Draft:
    """Both cases are composed with the templates that the record holds, so that no rewording since is «corrected»."""
    first, key = approval.records[0], approval.pending_key
    own = {
        name.removeprefix(f"{TEMPLATES}/"): first.read(name) for name in first.sums if name.startswith(f"{TEMPLATES}/")
    }
    templates = Templates.with_files(own, first.path / TEMPLATES)
    message: str
    try:
        before, old_heads = _lines_of(*examine(approval.approved).sound(), templates)
    except ResolgenError as error:
        message = Phrase("El caso aprobado ya no se puede componer: {why}", why=error.findings[0].message)
        raise ResolgenError(case.finding(Fault.CORRECTION, key, message, _BY_HAND)) from None
    after, new_heads = _lines_of(case, settlement, templates)
    approved: Text = json.loads(approval.records[-1].read(TEXT))
    changes = text_changes.changes_between(before, after)
    if lost := text_changes.not_found_in(approved, changes):
        raise ResolgenError(*(case.finding(Fault.CORRECTION, key, _not_found(each), _BY_HAND) for each in lost))
    with_annex = case.has_calculation and (approval.moves_figures or point_of(case) != point_of(approval.approved.case))
    if not (changes or with_annex):
        message = "El cambio no altera el texto aprobado ni su anexo, y no hay nada que rectificar."
        raise ResolgenError(case.finding(Fault.CORRECTION, key, message, "Deshágalo, y quite esta entrada."))
    number = len(approval.records)
    told = {
        "numero": number,
        "aprobada": case.fecha,
        "anteriores": [each.fecha for each in case.rectificaciones[: number - 1] if each.fecha],
        "cambios": [_change(each, old_heads | new_heads) for each in changes],
        "con_anexo": with_annex,
    }
    correction = replace(CORRECTION, variables=partial(_variables, told), view=partial(_as_corrected, number))
    kinds = (correction, ANNEX) if with_annex else (correction,)
    return Draft(tuple(each.of_correction(number) for each in kinds), changes, text_changes.applied(approved, changes))


def _not_found(change: Change) -> str:
    where = [each.section for each in change.places]
    old, new = (each.replace(CELL, " | ") for each in (change.old, change.new))
    if not old:
        return Phrase("El texto aprobado no tiene el apartado {where:and quoted}, que habría que añadir.", where=where)
    return Phrase(
        "En el apartado {where:and quoted} del texto aprobado no está {old:quoted}, que pasaría a {new:quoted}.",
        where=where,
        old=old,
        new=new,
    )


def _as_corrected(number: int, case: Case) -> Case:
    """With the correction's own meeting and retoques."""
    entry = case.rectificaciones[number - 1]
    retouches = [(case, ("rectificaciones", number - 1, "retoques", index)) for index in range(len(entry.retoques))]
    return case.with_retouches(retouches, fecha=entry.fecha, sala=entry.sala or case.sala)


def _variables(told: dict[str, Any], case: Case, settlement: Settlement, *, final: bool) -> dict[str, Any]:
    day = str(case.fecha or date.max)
    ground = [each for each in data.read("procedure")["rectificacion"] if each["desde"] <= day][-1]
    reason = case.rectificaciones[told["numero"] - 1].motivo.split("\n\n")
    own = Fields(**told, motivo=reason, articulo=ground["articulo"], ley=ground["ley"])
    return public_variables(case, settlement, final=final) | {"rectificacion": own}


def _change(change: Change, heads: dict[str, str]) -> Fields:
    places = [Fields(apartado=each.section, vez=each.only) for each in change.places]
    return Fields(lugares=places, dice=list(_quoted(change.old, heads)), debe_decir=list(_quoted(change.new, heads)))


def _quoted(text: str, heads: dict[str, str]) -> Iterator[Fields]:
    """Each paragraph, and each run of rows under the heading of its table."""
    for head, lines in groupby(filter(None, text.split("\n")), heads.get):
        if head is None:
            yield from (Fields(texto=each, cabecera=None, filas=None) for each in lines)
        else:
            rows = [each.split(CELL) for each in lines if each != head]
            yield Fields(texto=None, cabecera=head.split(CELL), filas=rows)


def review(approval: Approval, case: Case, settlement: Settlement, templates: Templates) -> Iterator[Finding]:
    """Raises ResolgenError if it cannot be drafted."""
    assert approval.pending
    entry, key, drafted = approval.pending, approval.pending_key, draft(approval, case, settlement)
    kind = drafted.kinds[0]
    wording = compose_wording(kind.view(case), settlement, templates, kind=kind)
    yield from (replace(each, key=(*key, *each.key)) for each in wording.findings)
    typed = " ".join([entry.motivo, *(each.debe_decir or each.añadir or "" for each in entry.retoques)])
    public = " ".join(
        [*(line for own in drafted.text.values() for line in own), *(each.old for each in drafted.changes)]
    )
    for secret in _confidential_in(typed, public, (case, approval.approved.case)):
        message = f"Lleva {quoted(secret)}, que es un dato confidencial del caso, y la rectificación se publica."
        yield case.finding(Fault.CORRECTION, (*key, "motivo"), message, "Descríbalo sin darlo.")
    message = Phrase("La rectificación hace {count:#cambio} en el texto aprobado.", count=len(drafted.changes))
    remedy = "La redacción no tiene precedente publicado. Revísela entera."
    changes = [(each.old, each.new) for each in drafted.changes]
    yield case.finding(Caution.TEXT_CORRECTION, key, message, remedy, changes=changes, reason=entry.motivo)


def _confidential_in(typed: str, public: str, cases: Sequence[Case]) -> Iterator[str]:
    """Of the figures long enough to be told from any other, and that the resolution does not print."""

    def digits(figure: str) -> str:
        return re.sub(r"\D", "", re.sub(r",0+$|(,\d*[1-9])0+$", r"\1", figure))

    secrets = {digits(format_number(each)) for case in cases for each in _confidential_figures(case, CASE)}
    secrets -= set(map(digits, _FIGURE.findall(public)))
    yield from (
        each for each in _FIGURE.findall(typed) if digits(each) in secrets and len(digits(each)) >= _TELLING_DIGITS
    )
    yield from {point for case in cases if (point := point_of(case)) and point in typed.upper().replace(" ", "")}


def _confidential_figures(value: object, declared: Field, *, is_secret: bool = False) -> Iterator[Decimal]:
    is_secret |= declared.traits.confidential
    if isinstance(value, Block):
        for name, each in value:
            yield from _confidential_figures(each, declared.keys.get(name, declared), is_secret=is_secret)
    elif isinstance(value, tuple):
        for each in value:
            yield from _confidential_figures(each, declared, is_secret=is_secret)
    elif is_secret and isinstance(value, Decimal):
        yield value
