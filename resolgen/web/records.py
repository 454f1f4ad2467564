"""What a case holds that is shown and never typed: acceptances, retoques and where its energies came from."""

from collections.abc import Iterator
from typing import Any

from resolgen.review import Examination
from resolgen.review.acceptance import digest
from resolgen.spanish.dates import format_short_date
from resolgen.web import wording

Record = dict[str, Any]

_BUSBARS = {"curva": "la propia curva", "perdidas_horarias": "las pérdidas horarias", "tabla": "la tabla de pérdidas"}


def of(examination: Examination, own: dict[str, Any]) -> list[Record]:
    """`own` has the file's own values. A record with `clave` and `valor` can be taken out of it."""
    return [*_retouches(own), *_acceptances(examination, own), *_origins(examination)]


def _retouches(own: dict[str, Any]) -> Iterator[Record]:
    entries = own.get("retoques")
    for entry in entries if isinstance(entries, list) else ():
        if not isinstance(entry, dict):
            text = str(entry)
        elif entry.get("dice"):
            text = f"donde dice «{entry['dice']}», dirá «{entry.get('debe_decir')}»."
        else:
            text = f"se quita «{entry['quitar']}»." if entry.get("quitar") else f"se añade «{entry.get('añadir')}»."
        where = f"Apartado {entry.get('apartado')}: " if isinstance(entry, dict) else ""
        yield {"grupo": "Retoques de la redacción", "texto": where + text, "clave": "retoques", "valor": entry}


def _acceptances(examination: Examination, own: dict[str, Any]) -> Iterator[Record]:
    case, settlement = examination.case, examination.settlement
    if not (case and settlement and own.get("revisiones")):
        return
    standing = {digest(each, settlement): each for each in examination.findings}
    for each, entry in zip(case.revisiones, own["revisiones"], strict=True):
        what = wording.plainly(standing[each.huella].message) if each.huella in standing else "Ya no está vigente."
        text = f"{each.por}, el {format_short_date(each.cuando)} a las {each.cuando:%H:%M}. {what}"
        yield {"grupo": "Avisos aceptados", "texto": text, "clave": "revisiones", "valor": entry}


def _origins(examination: Examination) -> Iterator[Record]:
    for number, row in enumerate(examination.case.liquidaciones if examination.case else (), 1):
        if row.calculo and (origin := row.calculo.origen):
            text = (
                f"Liquidación {number}: sumadas de {', '.join(each.nombre for each in origin.archivos)}; "
                f"en barras, según {_BUSBARS[origin.barras]}."
            )
            changed = "" if row.calculo.is_as_imported else " Se han cambiado después."
            yield {"grupo": "Origen de las energías", "texto": text + changed}
