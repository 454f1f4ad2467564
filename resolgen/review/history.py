"""Checks on the antecedentes. They are printed as given, so a slip in them reaches the page."""

import re
from collections.abc import Iterator
from itertools import pairwise

from resolgen.case import Case
from resolgen.case.antecedents import Authorisation, Denial, NameChange, Revocation, Ruling
from resolgen.codes import Caution
from resolgen.findings import Finding
from resolgen.phrases import Phrase

_COMPANY = re.compile(r"\bS\.? ?[AL]\.?( ?U\.?)?$")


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
