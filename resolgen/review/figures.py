"""Checks on figures that are possible but unlikely. The impossible ones stop the settlement instead."""

from collections.abc import Iterator
from datetime import timedelta
from fractions import Fraction

from resolgen.case import Case
from resolgen.case.figures import Quarter
from resolgen.codes import Caution
from resolgen.findings import Finding
from resolgen.review.heading import early_date
from resolgen.settlement import Settlement
from resolgen.settlement.weighting import months_within
from resolgen.spanish.dates import format_short_date
from resolgen.spanish.numbers import decimals_of, format_number
from resolgen.spanish.text import listing

ABOUT_THE_DATA = {
    Caution.HOURS,
    Caution.OFF_CALENDAR,
    Caution.PENINSULA,
    Caution.ENERGY_WITHOUT_HOURS,
    Caution.BUSBAR_ENERGY,
    Caution.UNLIKELY_LOSSES,
    Caution.UNLIKELY_FIGURE,
    Caution.MISSING_REDUCTION,
    Caution.UNLIKELY_PT,
    Caution.FOREIGN_PMAX,
    Caution.SMALL_PENALTY,
    Caution.LONG_BREACH,
    Caution.UNLIKELY_PAYMENT,
    Caution.OTHER_PRICE,
    Caution.OPERATOR,
    Caution.ARTICLE_9,
    Caution.READING_STANDARD_LOSSES,
}
"""The warnings that are worth hearing when the figures come in."""

# Not law: bounds beyond any real figure, and within reach of a misplaced decimal comma.
_HIGHEST_LOSS_FACTOR = 2
_HIGHEST_PRICE = 400
# Real losses at these voltages lie between these two shares of the metered energy.
_LEAST_LOSSES, _MOST_LOSSES = Fraction(1, 100), Fraction(15, 100)


def coefficient(case: Case) -> Iterator[Finding]:
    law = case.regime.ley
    if law.national_quotient in (None, case.coefficient):
        return
    limit, total, quotient, published = (
        format_number(figure or 0)
        for figure in (law.limite_nacional, law.total_nacional, law.national_quotient, law.coeficiente)
    )
    yield case.finding(
        Caution.COEFFICIENT,
        ("coeficiente",) if case.coeficiente else ("temporada",),
        f"Se usa y se imprime el coeficiente {format_number(case.coefficient)}, "
        f"pero {limit} entre {total} da {quotient}.",
        f"El publicado es {published}; para usar otro, indique «coeficiente».",
    )


def quarters(case: Case) -> Iterator[Finding]:
    for row_index, row in enumerate(case.liquidaciones):
        for index, quarter in enumerate(row.calculo.trimestres if row.calculo else ()):
            for code, key, message, remedy in _slips_in(quarter):
                yield case.finding(
                    code, ("liquidaciones", row_index, "calculo", "trimestres", index, key), message, remedy
                )


def _slips_in(quarter: Quarter) -> Iterator[tuple[Caution, str, str, str]]:
    energies = {
        f"P{j} ({format_number(busbar)} frente a {format_number(metered)})": (Fraction(busbar), Fraction(metered))
        for j, (busbar, metered) in enumerate(zip(quarter.barras_mwh, quarter.consumo_mwh, strict=True), 1)
    }
    if low := [name for name, (busbar, metered) in energies.items() if busbar < metered]:
        message = f"En {quarter.trimestre} hay menos energía en barras que medida en {listing(low)}."
        remedy = "La de barras incluye las pérdidas: compruebe que no están intercambiadas."
        yield Caution.BUSBAR_ENERGY, "barras_mwh", message, remedy
    if high := [name for name, (busbar, metered) in energies.items() if busbar > metered * _HIGHEST_LOSS_FACTOR]:
        message = f"En {quarter.trimestre} la energía en barras supera con mucho la medida en {listing(high)}."
        yield Caution.UNLIKELY_FIGURE, "barras_mwh", message, "Revise la coma decimal de las dos."
    if odd := list(_unlikely_losses(quarter)):
        message = f"En {quarter.trimestre} la energía en barras no guarda proporción con la medida en {listing(odd)}."
        remedy = f"Es la medida más las pérdidas, que no pasan del {_MOST_LOSSES * 100} %: revise las dos."
        yield Caution.UNLIKELY_LOSSES, "barras_mwh", message, remedy
    if quarter.precio and quarter.precio > _HIGHEST_PRICE:
        message = f"{format_number(quarter.precio)} €/MWh no es un precio verosímil."
        yield Caution.UNLIKELY_FIGURE, "precio", message, "Revise la coma decimal."


def _unlikely_losses(quarter: Quarter) -> Iterator[str]:
    for j, (busbar, metered) in enumerate(zip(quarter.barras_mwh, quarter.consumo_mwh, strict=True), 1):
        least, most = (Fraction(metered) * (1 + losses) for losses in (_LEAST_LOSSES, _MOST_LOSSES))
        # The losses on a very small energy may have been rounded away.
        none = busbar == metered and (least - Fraction(metered)) * 10 ** decimals_of(busbar) >= 1
        if none or most < Fraction(busbar) <= Fraction(metered) * _HIGHEST_LOSS_FACTOR:
            expected = f"más de {format_number(metered)} y hasta {format_number(most, 1)}"
            yield f"P{j} ({format_number(busbar)}; se esperaba {expected})"


def breach_lengths(case: Case) -> Iterator[Finding]:
    longest = case.regime.ley.horas_maximas_de_orden
    for index, breach in enumerate(case.incumplimientos):
        if breach.fin - breach.inicio > timedelta(hours=longest):
            hours = Fraction((breach.fin - breach.inicio) // timedelta(minutes=1), 60)
            message = f"La orden dura {format_number(hours)} horas, más de las {longest} de la más larga."
            key = ("incumplimientos", index, "fin")
            yield case.finding(Caution.LONG_BREACH, key, message, "Revise las fechas de inicio y fin.")


def stated_percentages(case: Case) -> Iterator[Finding]:
    least = case.regime.ley.kp
    for index, breach in enumerate(case.incumplimientos):
        if breach.porcentaje is not None and breach.porcentaje <= least:
            stated = format_number(breach.porcentaje)
            message = f"Dice {stated} %, y el artículo 8 da siempre más del {format_number(least)} %."
            remedy = "Compruebe que no está en tanto por uno."
            yield case.finding(Caution.SMALL_PENALTY, ("incumplimientos", index, "porcentaje"), message, remedy)


def article_9(case: Case, settlement: Settlement) -> Iterator[Finding]:
    """The requirements to provide the service. They are yearly, so a shorter row cannot fail them."""
    law = case.regime.ley
    remedy = "Revise los datos: el proveedor no cumpliría los requisitos para prestar el servicio."
    for index, row in enumerate(settlement.liquidaciones):
        if not (row.calculo and row.stretch.is_whole_year):
            continue
        used, key = row.calculo.consumption, ("liquidaciones", index, "calculo")
        floor = Fraction(law.interrumpible_minima_kw)
        margins = [(mean or 0) - max(used.pmax_kw.values()) for mean in used.mean_kw]
        if short := [f"P{j} ({format_number(kw, 2)} kW)" for j, kw in enumerate(margins, 1) if kw < floor]:
            message = (
                f"La potencia interrumpible no llega en {listing(short)} a los {format_number(floor)} kW "
                f"del {law.fuentes['interrumpible_minima_kw']}."
            )
            yield case.finding(Caution.ARTICLE_9, (*key, "pmax_kw"), message, remedy)
        share = used.mwh[-1] / used.total_mwh * 100
        if share < Fraction(law.consumo_periodo_6_pct):
            message = (
                f"El periodo 6 tiene el {format_number(share, 2)} % del consumo, menos del "
                f"{law.consumo_periodo_6_pct} % del {law.fuentes['consumo_periodo_6_pct']}."
            )
            yield case.finding(Caution.ARTICLE_9, (*key, "trimestres"), message, remedy)


def weighting_as_told(case: Case, settlement: Settlement) -> Iterator[Finding]:
    """Each row weights its own months, which are those that the resolution prints only if it spans them all."""
    for index, (row, settled) in enumerate(zip(case.liquidaciones, settlement.liquidaciones, strict=True)):
        if not row.calculo:
            continue
        key, told = (
            ("liquidaciones", index, "calculo", "pmax_kw"),
            months_within(settlement.weighting, settled.stretch.span),
        )
        if not told and len(row.calculo.pmax_kw) > 1:
            message = f"El cálculo pondera {len(row.calculo.pmax_kw)} juegos de potencias, y la resolución no lo dice."
            remedy = (
                "Añada «pondera_pmax: sí» a la modificación; si es de la prórroga, dígalo en un antecedente de texto."
            )
            yield case.finding(Caution.UNTOLD_WEIGHTING, key, message, remedy)
        elif told and told != [term.span.months for term in settlement.weighting]:
            message = "La resolución pondera la Pmáx sobre todo el periodo, y esta fila usa solo la de sus meses."
            yield case.finding(
                Caution.UNUSED_WEIGHTING, key, message, "Reúna las filas en una, o quite «pondera_pmax»."
            )


def barred_extension(case: Case, settlement: Settlement) -> Iterator[Finding]:
    extension = case.temporada.extension
    if not (extension and settlement.includes_extension):
        return
    if case.fecha and case.fecha in extension.span:
        yield early_date(case, f"la prórroga {extension}")
    for each in settlement.breaches:
        if not each.in_extension:
            yield case.finding(
                Caution.BARRED_EXTENSION,
                ("incumplimientos", each.index),
                f"El incumplimiento del {format_short_date(each.breach.inicio)} pudo impedir la prórroga "
                f"{extension} (disposición adicional única de la Orden IET/1752/2014).",
                "Confirme que el contrato se prorrogó.",
            )
