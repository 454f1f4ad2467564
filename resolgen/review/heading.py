"""Checks on what heads a resolution: its number, date, board, provider and regime."""

import re
from collections.abc import Iterator

from resolgen.case import Case, Reading
from resolgen.case.values import ARTICLES
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, KeyPath
from resolgen.law import regime_for
from resolgen.spanish.dates import format_short_date
from resolgen.spanish.grammar import identity
from resolgen.spanish.text import counted, fold, quoted


def blanks(reading: Reading, *, final: bool) -> Iterator[Finding]:
    """A draft comes before the meeting, so it may lack the date and the board. The final text may not."""
    case = reading.case
    for key, code, what in (("fecha", Caution.NO_DATE, "la fecha"), ("sala", Caution.NO_BOARD, "la Sala")):
        if getattr(case, key) is not None or not reading.intact(key):
            continue
        remedy = "Añádala en el caso, o en el _comun.yaml de su misma carpeta."
        if final:
            yield case.finding(Fault.NOT_FINAL, (key,), f"Falta {what}, y el texto final no admite huecos.", remedy)
        else:
            yield case.finding(code, (key,), f"Falta {what}: el borrador deja un hueco marcado.", remedy)


def has_expediente(case: Case) -> Iterator[Finding]:
    if not case.expediente:
        message = "Falta el número: la resolución saldrá sin él."
        yield case.finding(Caution.NO_EXPEDIENTE, ("expediente",), message, "Añádalo, como LIQ/DE/103/18.")


def expediente_year(case: Case) -> Iterator[Finding]:
    if case.expediente and case.fecha and 2000 + int(case.expediente[-2:]) > case.fecha.year:
        message = f"{case.expediente} es de un año posterior al de la resolución, {case.fecha.year}."
        yield case.finding(Caution.EXPEDIENTE_YEAR, ("expediente",), message, "Revise el número y la fecha.")


def dated_after_season(case: Case) -> Iterator[Finding]:
    end = case.temporada.span.end
    if case.fecha and case.fecha <= end:
        yield early_date(case, f"la temporada {case.temporada}, que termina el {format_short_date(end)}")


def early_date(case: Case, what: str) -> Finding:
    message = f"La resolución ({case.fecha:%d/%m/%Y}) no es posterior a {what}."
    return case.finding(Caution.EARLY_DATE, ("fecha",), message, "Revise la fecha y la temporada.")


def board_members(case: Case) -> Iterator[Finding]:
    if not case.sala:
        return
    seats: list[tuple[KeyPath, str]] = [
        (("presidencia",), case.sala.presidencia),
        *((("consejeros", index), person) for index, person in enumerate(case.sala.consejeros)),
        (("secretaria",), case.sala.secretaria),
    ]
    seen = set()
    for key, person in seats:
        if identity(person) in seen:
            message = f"{quoted(person)} figura dos veces en la Sala."
            yield case.finding(Caution.REPEATED_PERSON, ("sala", *key), message, "Corrija una de las dos.")
        seen.add(identity(person))
    law, count = case.regime.ley, len(case.sala.consejeros)
    if count < law.consejeros_minimos:
        message = (
            f"Hay {counted(count, 'consejero')}, y el {law.fuentes['consejeros_minimos']} "
            f"pide al menos {law.consejeros_minimos}."
        )
        yield case.finding(Caution.QUORUM, ("sala", "consejeros"), message, "Añada los que falten.")


def provider_wording(case: Case) -> Iterator[Finding]:
    """The name and the plant go in mid-sentence, after «la empresa» or the article, and after «en su»."""
    name, article, plant = case.proveedor.nombre, case.proveedor.articulo, case.proveedor.instalacion
    problems = []
    if fold(name).startswith(f"{article or 'la empresa'} ") or name.partition(" ")[0] in ARTICLES:
        remedy = "Deje solo el nombre; si no es una empresa, ponga su artículo en «articulo»."
        problems.append(("nombre", f"{article or 'la empresa'} {name}", remedy))
    if fold(plant).partition(" ")[0] in ("en", "su", "la", "el"):
        problems.append(("instalacion", f"en su {plant}", "Empiece por el sustantivo: fábrica, planta."))
    if re.search(r"([,;]|(\w{5}|\))\.)$", plant):
        problems.append(("instalacion", f"{plant[-30:]} en el periodo", "Quite el signo final."))
    for key, printed, remedy in problems:
        yield case.finding(Caution.AWKWARD_NAME, ("proveedor", key), f"Se imprimiría {quoted(printed)}.", remedy)


def regime_suits_season(case: Case) -> Iterator[Finding]:
    usual = regime_for(case.temporada).nombre
    if case.regime.nombre != usual:
        message = f"Dice {case.regime.nombre}, y a la temporada {case.temporada} le corresponde el {usual}."
        yield case.finding(Caution.REGIME, ("regimen",), message, "Borre la clave si no es intencionado.")
