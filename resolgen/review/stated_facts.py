"""Checks on what is printed as it is given, so that a slip reaches the page: the heading and the antecedentes."""

import re
from collections.abc import Iterator
from itertools import pairwise

from resolgen.case import Case, PartialCase
from resolgen.case.antecedents import Authorisation, Denial, NameChange, Revocation, Ruling
from resolgen.case.block import Block
from resolgen.case.values import ARTICLES
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, KeyPath
from resolgen.law import regime_for
from resolgen.phrases import Phrase
from resolgen.spanish.grammar import identity
from resolgen.spanish.text import fold

# Four of the five published resolutions are late, so lateness alone is no slip.
_YEARS_TO_SETTLE = 10
_REDACTION = re.compile(r"(?i:[\[(<][^\[(<\])>]{0,30}confidencial[^\[(<\])>]{0,30}[\])>])|CONFIDENCIAL")

_COMPANY = re.compile(r"\bS\.? ?[AL]\.?( ?U\.?)?$")


def blanks(reading: PartialCase, *, final: bool) -> Iterator[Finding]:
    """A draft comes before the meeting, so it may lack the date and the board. The final text may not."""
    case = reading.case
    for key, code, what in (("fecha", Caution.NO_DATE, "la fecha"), ("sala", Caution.NO_BOARD, "la Sala")):
        if getattr(case, key) is not None or not reading.intact(key):
            continue
        remedy = Phrase("Añádala en el caso, o en {FOLDERS_COMMON_FILE}.")
        if final:
            yield case.finding(Fault.NOT_FINAL, (key,), f"Falta {what}, y el texto final no admite huecos.", remedy)
        else:
            yield case.finding(code, (key,), f"Falta {what}: el borrador deja un hueco marcado.", remedy)


def has_expediente(case: Case) -> Iterator[Finding]:
    if not case.expediente:
        message = "Falta el número: la resolución saldrá sin él."
        yield case.finding(Caution.NO_EXPEDIENTE, ("expediente",), message, "Añádalo, como LIQ/DE/103/18.")


def _year_of(expediente: str) -> int:
    return 2000 + int(expediente[-2:])


def expediente_before_resolution(case: Case) -> Iterator[Finding]:
    if case.expediente and case.fecha and _year_of(case.expediente) > case.fecha.year:
        message = Phrase(
            "{number} es de un año posterior al de la resolución, {year}.", number=case.expediente, year=case.fecha.year
        )
        yield case.finding(Caution.EXPEDIENTE_YEAR, ("expediente",), message, "Revise el número y la fecha.")


def expediente_not_before_season(case: Case) -> Iterator[Finding]:
    if case.expediente and _year_of(case.expediente) < case.temporada.span.start.year:
        message = Phrase(
            "{number} es de un año anterior a la temporada {season}.",
            number=case.expediente,
            season=case.temporada.name,
        )
        yield case.finding(Caution.EARLY_EXPEDIENTE, ("expediente",), message, "Revise el número y la temporada.")


def dated_after_season(case: Case) -> Iterator[Finding]:
    end, remedy = case.temporada.span.end, "Revise la fecha y la temporada."
    facts = {"day": case.fecha, "season": case.temporada.name}
    if case.fecha and case.fecha <= end:
        message = Phrase(
            "La resolución ({day}) no es posterior a la temporada {season}, que termina el {end}.", **facts, end=end
        )
        yield case.finding(Caution.EARLY_DATE, ("fecha",), message, remedy)
    if case.fecha and case.fecha.year > end.year + _YEARS_TO_SETTLE:
        message = Phrase(
            "La resolución ({day}) es más de {years} años posterior a la temporada {season}.",
            **facts,
            years=_YEARS_TO_SETTLE,
        )
        yield case.finding(Caution.LATE_DATE, ("fecha",), message, remedy)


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
            message = Phrase("{person:quoted} figura dos veces en la Sala.", person=person)
            remedy = "Corrija una de las dos."
            yield case.finding(Caution.REPEATED_PERSON, ("sala", *key), message, remedy, board=case.sala)
        seen.add(identity(person))
    law = case.regime.ley
    if len(case.sala.consejeros) < law.consejeros_minimos:
        message = Phrase(
            "Hay {count:#consejero}, y el {source} pide al menos {least}.",
            count=len(case.sala.consejeros),
            source=law.fuentes["consejeros_minimos"],
            least=law.consejeros_minimos,
        )
        yield case.finding(Caution.QUORUM, ("sala", "consejeros"), message, "Añada los que falten.", board=case.sala)


def provider_wording(case: Case) -> Iterator[Finding]:
    """The name and the plant go in mid-sentence, after «la empresa» or the article, and after «en su»."""
    name, article, plant = case.proveedor.nombre, case.proveedor.articulo, case.proveedor.instalacion
    problems: list[tuple[str, str, str]] = []
    if fold(name).startswith(f"{article or 'la empresa'} ") or name.partition(" ")[0] in ARTICLES:
        remedy = Phrase("Deje solo el nombre; si no es una empresa, ponga su artículo en `articulo`.")
        problems.append(("nombre", f"{article or 'la empresa'} {name}", remedy))
    if fold(plant).partition(" ")[0] in ("en", "su", "la", "el"):
        problems.append(("instalacion", f"en su {plant}", "Empiece por el sustantivo: fábrica, planta."))
    if re.search(r"([,;]|(\w{5}|\))\.)$", plant):
        problems.append(("instalacion", f"{plant[-30:]} en el periodo", "Quite el signo final."))
    for key, printed, advice in problems:
        message = Phrase("Se imprimiría {printed:quoted}.", printed=printed)
        yield case.finding(Caution.AWKWARD_NAME, ("proveedor", key), message, advice, text=getattr(case.proveedor, key))


def regime_suits_season(case: Case) -> Iterator[Finding]:
    usual = regime_for(case.temporada).nombre
    if case.regime.nombre != usual:
        message = Phrase(
            "Dice {stated}, y a la temporada {season} le corresponde el {usual}.",
            stated=case.regime.nombre,
            season=case.temporada.name,
            usual=usual,
        )
        yield case.finding(Caution.REGIME, ("regimen",), message, Phrase("Borre {THE_KEY} si no es intencionado."))


def redaction_marks(case: Case) -> Iterator[Finding]:
    """A text taken from a public version has a mark where the words were."""
    for key, text in _texts_in(case, ()):
        if key[0] == "retoques":
            retouch = case.retoques[int(key[1])]
            # The fixed wording marks the annexes so, and a retoque may quote that.
            if len(_REDACTION.findall(text)) <= len(_REDACTION.findall(retouch.dice or "")):
                continue
        if mark := _REDACTION.search(text):
            message = Phrase("El texto lleva {mark:quoted}, que se imprimiría tal cual.", mark=mark[0])
            remedy = "Si viene de una versión pública, ponga lo que decía la íntegra."
            yield case.finding(Caution.REDACTION_MARK, key, message, remedy, text=text)


def _texts_in(value: object, key: KeyPath) -> Iterator[tuple[KeyPath, str]]:
    """Those that the resolution prints."""
    if isinstance(value, str):
        yield key, value
    elif isinstance(value, tuple):
        for index, each in enumerate(value):
            yield from _texts_in(each, (*key, index))
    elif isinstance(value, Block):
        for name, each in value:
            if name not in ("calculo", "revisiones", "avisos_aceptados", "dice", "quitar", "tras"):
                yield from _texts_in(each, (*key, name))


def _rulings(case: Case) -> list[tuple[int, Ruling]]:
    return [(index, entry) for index, entry in enumerate(case.antecedentes) if isinstance(entry, Ruling)]


def in_date_order(case: Case) -> Iterator[Finding]:
    for (_, previous), (index, entry) in pairwise(_rulings(case)):
        if entry.fecha < previous.fecha:
            message = Phrase("El {day:long} va después del {previous:long}.", day=entry.fecha, previous=previous.fecha)
            remedy = "Revise el año, o cambie el orden de los antecedentes."
            yield case.finding(Caution.DISORDER, ("antecedentes", index, "fecha"), message, remedy, entry=entry)


def before_resolution(case: Case) -> Iterator[Finding]:
    for index, entry in _rulings(case):
        if case.fecha and entry.fecha > case.fecha:
            message = Phrase(
                "El {day:long} es posterior a la resolución, del {meeting:long}.", day=entry.fecha, meeting=case.fecha
            )
            key = ("antecedentes", index, "fecha")
            yield case.finding(Caution.LATE_ANTECEDENT, key, message, "Revise las dos fechas.", entry=entry)


def revocations(case: Case) -> Iterator[Finding]:
    for index, entry in _rulings(case):
        if not isinstance(entry, Revocation):
            continue
        denials = [each.fecha for each in case.antecedentes[:index] if isinstance(each, Denial)]
        if entry.deja_sin_efecto not in denials:
            yield case.finding(
                Caution.ANNULS_NOTHING,
                ("antecedentes", index, "deja_sin_efecto"),
                Phrase("Ninguna denegación anterior es del {day:long}.", day=entry.deja_sin_efecto),
                Phrase("La que consta es del {denials:or long}: corrija una de las dos fechas.", denials=denials)
                if denials
                else "Añada delante la denegación que se anula.",
                entry=entry,
            )


def authorised(case: Case) -> Iterator[Finding]:
    if not any(isinstance(entry, Authorisation | Revocation) for entry in case.antecedentes):
        message = "Ningún antecedente autoriza la prestación del servicio."
        remedy = Phrase("Añada uno de tipo `autorizacion` o `revocacion`.")
        # A free text may be what tells of the authorisation.
        yield case.finding(Caution.NO_AUTHORISATION, ("antecedentes",), message, remedy, entries=case.antecedentes)


def authorised_in_time(case: Case) -> Iterator[Finding]:
    seasons = [entry.temporada for entry in case.antecedentes if isinstance(entry, Authorisation | Revocation)]
    if seasons and int(min(seasons)[:4]) > case.temporada.span.start.year:
        message = Phrase(
            "La primera autorización es para la temporada {first}, y se liquida la {season}.",
            first=min(seasons),
            season=case.temporada.name,
        )
        yield case.finding(Caution.NO_AUTHORISATION, ("antecedentes",), message, "Revise las dos temporadas.")


def former_articles(case: Case) -> Iterator[Finding]:
    """A former name takes the current article unless told otherwise, which is wrong for a company."""
    article = case.proveedor.articulo
    for index, entry in reversed(list(enumerate(case.antecedentes))):
        if isinstance(entry, NameChange):
            article = entry.former_article(article)
            if article and not entry.articulo_anterior and _COMPANY.search(entry.anterior):
                message = Phrase(
                    "Se imprimiría {printed:quoted}, que parece una empresa.", printed=f"{article} {entry.anterior}"
                )
                remedy = Phrase("Ponga «ninguno» en `articulo_anterior`, o el que le corresponda.")
                yield case.finding(Caution.FORMER_ARTICLE, ("antecedentes", index, "anterior"), message, remedy)
