"""Checks on the antecedentes. They are printed as given, so a slip in them reaches the page."""

from collections.abc import Iterator
from itertools import pairwise

from resolgen.case import Case
from resolgen.case.antecedents import Authorisation, Denial, Revocation, Ruling
from resolgen.codes import Caution
from resolgen.findings import Finding
from resolgen.spanish.dates import format_date
from resolgen.spanish.text import listing


def _rulings(case: Case) -> list[tuple[int, Ruling]]:
    return [(index, entry) for index, entry in enumerate(case.antecedentes) if isinstance(entry, Ruling)]


def in_date_order(case: Case) -> Iterator[Finding]:
    for (_, previous), (index, entry) in pairwise(_rulings(case)):
        if entry.fecha < previous.fecha:
            message = f"El {format_date(entry.fecha)} va después del {format_date(previous.fecha)}."
            remedy = "Revise el año, o cambie el orden de los antecedentes."
            yield case.finding(Caution.DISORDER, ("antecedentes", index, "fecha"), message, remedy)


def before_resolution(case: Case) -> Iterator[Finding]:
    for index, entry in _rulings(case):
        if case.fecha and entry.fecha > case.fecha:
            message = f"El {format_date(entry.fecha)} es posterior a la resolución, del {format_date(case.fecha)}."
            key = ("antecedentes", index, "fecha")
            yield case.finding(Caution.LATE_ANTECEDENT, key, message, "Revise las dos fechas.")


def revocations(case: Case) -> Iterator[Finding]:
    for index, entry in _rulings(case):
        if not isinstance(entry, Revocation):
            continue
        earlier = [ruling for position, ruling in _rulings(case) if position < index]
        if all(ruling.fecha != entry.deja_sin_efecto for ruling in earlier):
            denials = [format_date(ruling.fecha) for ruling in earlier if isinstance(ruling, Denial)]
            yield case.finding(
                Caution.ANNULS_NOTHING,
                ("antecedentes", index, "deja_sin_efecto"),
                f"Ningún antecedente anterior es del {format_date(entry.deja_sin_efecto)}.",
                f"La denegación es del {listing(denials, 'o del')}: corrija una de las dos fechas."
                if denials
                else "Añada delante la denegación que se anula.",
            )


def authorised(case: Case) -> Iterator[Finding]:
    if not any(isinstance(entry, Authorisation | Revocation) for entry in case.antecedentes):
        message = "Ningún antecedente autoriza la prestación del servicio."
        remedy = "Añada uno de tipo «autorizacion» o «revocacion»."
        yield case.finding(Caution.NO_AUTHORISATION, ("antecedentes",), message, remedy)
