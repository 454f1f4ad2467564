"""What is doubtful in a case beside its provider's case of the season before."""

from collections.abc import Iterator
from decimal import Decimal

from resolgen.case import Case
from resolgen.case.antecedents import Authorisation, FreeText, Modification, NameChange, Revocation
from resolgen.codes import Caution
from resolgen.findings import Finding
from resolgen.folder.succession import installation_key
from resolgen.phrases import Phrase
from resolgen.settlement import Settlement

_QUARTERS = 4


def inherited_texts(case: Case) -> Iterator[Finding]:
    for index, entry in enumerate(case.antecedentes):
        if isinstance(entry, FreeText) and entry.heredado:
            message = Phrase(
                "Este antecedente se ha copiado de la temporada {season}: {text:quoted}.",
                season=entry.heredado,
                text=entry.texto,
            )
            remedy = "Confirme que vale también para esta, o quítelo."
            yield case.finding(Caution.INHERITED_TEXT, ("antecedentes", index, "texto"), message, remedy)


def against(case: Case, before: Case, settled_before: Settlement | None) -> Iterator[Finding]:
    yield from _name(case, before)
    yield from _powers(case, before)
    yield from _prices(case, before)
    is_ended = settled_before and any(each.percentage is None for each in settled_before.breaches)
    if is_ended and not _is_authorised_anew(case):
        message = Phrase(
            "El contrato se resolvió en la temporada {season}, y el artículo 11.6 impide prestar el servicio en esta.",
            season=before.temporada.name,
        )
        remedy = "Si se autorizó por motivos excepcionales, añada ese antecedente."
        yield case.finding(Caution.ENDED_CONTRACT, ("temporada",), message, remedy)


def _is_authorised_anew(case: Case) -> bool:
    authorisations = (each for each in case.antecedentes if isinstance(each, Authorisation | Revocation))
    return any(each.temporada == case.temporada.name for each in authorisations)


def _name(case: Case, before: Case) -> Iterator[Finding]:
    names = [case.proveedor.nombre, *(each.anterior for each in case.antecedentes if isinstance(each, NameChange))]
    if installation_key(before.proveedor.nombre, "") not in [installation_key(name, "") for name in names]:
        message = Phrase(
            "En la temporada {season} se llamaba {former:quoted}, y ningún antecedente cuenta el cambio.",
            season=before.temporada.name,
            former=before.proveedor.nombre,
        )
        remedy = Phrase("Corrija el nombre, o añada un antecedente de tipo `cambio_denominacion`.")
        yield case.finding(Caution.UNTOLD_CHANGE, ("proveedor", "nombre"), message, remedy)


def _powers(case: Case, before: Case) -> Iterator[Finding]:
    now, then = case.earliest_calculation, before.latest_calculation
    if not (now and then) or now.pmax_kw[0].by_type == then.pmax_kw[-1].by_type:
        return
    if _is_authorised_anew(case) or any(_is_since(each, before) for each in case.antecedentes):
        return
    message = Phrase(
        "Las potencias residuales son {now} kW, y la temporada {season} terminó con {then} kW.",
        now=list(now.pmax_kw[0].by_type.values()),
        season=before.temporada.name,
        then=list(then.pmax_kw[-1].by_type.values()),
    )
    index = next(at for at, row in enumerate(case.liquidaciones) if row.calculo is now)
    remedy = Phrase("Corríjalas, o añada un antecedente de tipo `modificacion`.")
    yield case.finding(Caution.UNTOLD_CHANGE, ("liquidaciones", index, "calculo", "pmax_kw"), message, remedy)


def _is_since(entry: object, before: Case) -> bool:
    """One that took effect during the season before, and that its case tells, is already in that case's powers."""
    if not isinstance(entry, Modification):
        return False
    day, span = entry.efectos or entry.fecha, before.temporada.whole_span
    is_told = any(isinstance(each, Modification) and each.fecha == entry.fecha for each in before.antecedentes)
    return day > span.end or (day in span and not is_told)


def _prices(case: Case, before: Case) -> Iterator[Finding]:
    now, then = _by_quarter(case), _by_quarter(before)
    if len(now) == _QUARTERS and now == then:
        message = Phrase(
            "Los precios ({prices} €/MWh) son los mismos que en la temporada {season}.",
            prices=list(now.values()),
            season=before.temporada.name,
        )
        yield case.finding(Caution.REPEATED_PRICES, ("precios",), message, "Compruebe que son los de este año.")


def _by_quarter(case: Case) -> dict[str, Decimal]:
    """The last price used in each quarter of the year."""
    quarters = (each for row in case.liquidaciones if row.calculo for each in row.calculo.trimestres)
    prices = {each.trimestre: each.precio or (case.precios or {}).get(each.trimestre) for each in quarters}
    return {name[-1]: price for name, price in sorted(prices.items()) if price}
