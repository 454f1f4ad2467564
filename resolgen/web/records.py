"""What a case holds that is shown and never typed: acceptances, retoques and where its energies came from."""

from collections.abc import Iterator
from typing import Any

from resolgen.case.values import BUSBAR_METHODS
from resolgen.folder.approved_records import SIGNED
from resolgen.review import Examination
from resolgen.review.acceptance import by_digest, described
from resolgen.web import wording
from resolgen.web.served_folder import served

Record = dict[str, Any]


def of(examination: Examination, own: dict[str, Any]) -> list[Record]:
    """`own` has the file's own values. A record with `clave` and `valor` can be taken out of it."""
    return [
        each
        for kind in (_approvals, _retouches, _acceptances, _accepted_wording, _origins)
        for each in kind(examination, own)
    ]


def _approvals(examination: Examination, own: dict[str, Any]) -> Iterator[Record]:
    for number, record in enumerate(examination.approval.records if examination.approval else ()):
        facts, group = record.facts, f"Rectificación {number}, aprobada" if number else "Resolución aprobada"
        signed = "con" if (record.path / SIGNED).is_dir() else "sin"
        where = f"Su registro, confidencial y {signed} el PDF firmado, está en {served().name(record.path)}."
        yield {"grupo": group, "texto": f"Lo anotó {facts['por']} ({facts['cuando']}). {where}"}
        yield from (
            {"grupo": group, "texto": f"{each['aviso']} Aceptado: {each['aceptado_por']}."}
            for each in facts["aceptaciones"]
        )


def _retouches(examination: Examination, own: dict[str, Any]) -> Iterator[Record]:
    case, entries, group = examination.case, own.get("retoques"), "Retoques de la redacción"
    for index, each in enumerate(case.retoques if case else ()):
        if case and case.is_common(("retoques", index)):
            yield {"grupo": group, "texto": f"{_described(dict(each))} Se quita en los valores comunes."}
    for entry in entries if isinstance(entries, list) else ():
        text = _described(entry) if isinstance(entry, dict) else str(entry)
        yield {"grupo": group, "texto": text, "clave": "retoques", "valor": entry}


def _described(entry: dict[str, Any]) -> str:
    if entry.get("dice"):
        change = f"donde dice «{entry['dice']}», dirá «{entry.get('debe_decir')}»"
    elif entry.get("quitar"):
        change = f"se quita «{entry['quitar']}»"
    else:
        change = f"se añade «{entry.get('añadir')}»"
    return f"{wording.section(str(entry.get('apartado')))}: {change}."


def _acceptances(examination: Examination, own: dict[str, Any]) -> Iterator[Record]:
    case, settlement = examination.known("revisiones"), examination.settlement
    if examination.stands_approved or not (case and own.get("revisiones")):
        return
    standing = by_digest(examination.findings, case, settlement)
    for each, entry in zip(case.revisiones, own["revisiones"], strict=True):
        lapsed = "Ya no está vigente." if settlement else ""
        what = wording.problem(standing[each.huella], served()) if each.huella in standing else lapsed
        yield {
            "grupo": "Avisos aceptados",
            "texto": f"{described(each)}. {what}",
            "clave": "revisiones",
            "valor": entry,
        }


def _accepted_wording(examination: Examination, own: dict[str, Any]) -> Iterator[Record]:
    case = examination.known("textos_aceptados")
    for each, entry in zip(case.textos_aceptados if case else (), own.get("textos_aceptados") or (), strict=False):
        text = f"{described(each)}. Aviso «{each.codigo}»."
        yield {
            "grupo": "Redacción aceptada para la carpeta",
            "texto": text,
            "clave": "textos_aceptados",
            "valor": entry,
        }


def _origins(examination: Examination, own: dict[str, Any]) -> Iterator[Record]:
    own_rows = own.get("liquidaciones")
    for number, row in enumerate(examination.case.liquidaciones if examination.case else (), 1):
        if row.calculo and (origin := row.calculo.origen):
            first, *others = [each.nombre for each in origin.archivos] or ["archivos sin nombre"]
            text = (
                f"Liquidación {number}: sumadas de {first}{', entre otros archivos' if others else ''}; "
                f"en barras, según {BUSBAR_METHODS[origin.barras]}."
            )
            changed = "" if row.calculo.is_as_imported else " Se han cambiado después."
            removable = {"clave": "origen", "valor": own_rows[number - 1]["calculo"]["origen"]} if own_rows else {}
            yield {"grupo": "Origen de las energías", "texto": text + changed, **removable}
