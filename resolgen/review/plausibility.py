"""Checks on figures that are possible but unlikely, or that disagree. The impossible ones stop the settlement."""

from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

from resolgen.case import Case
from resolgen.case.figures import Quarter
from resolgen.codes import Caution
from resolgen.findings import Finding
from resolgen.phrases import Phrase
from resolgen.settlement import Settlement
from resolgen.settlement.operator import contrasts
from resolgen.settlement.results import cents
from resolgen.settlement.weighting import months_within
from resolgen.spanish.numbers import decimals_of, round_half_up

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
    Caution.UNPAID_MONTH,
    Caution.OTHER_REDUCTION,
    Caution.UNLAWFUL_ORDER,
    Caution.AGAINST_CURVE,
    Caution.OTHER_PT,
    Caution.UNPENALISED,
    Caution.ARTICLE_9,
    Caution.READING_STANDARD_LOSSES,
}
"""The warnings that are worth hearing when the figures come in."""

# Not law: bounds beyond any real figure, and within reach of a misplaced decimal comma.
_USUAL_LOSS_FACTOR = Decimal("1.14")
"""Within it there is nothing to say, and no need for exact fractions."""
_HIGHEST_LOSS_FACTOR = 2
_HIGHEST_PRICE = 400
# Real losses at these voltages lie between these two shares of the metered energy.
_LEAST_LOSSES, _MOST_LOSSES = Fraction(1, 100), Fraction(15, 100)
_AGAINST = "P{period} ({busbar} frente a {metered})"

_PAYMENT_MARGIN = Fraction(1, 4)
_STEPS = {
    "fe": ("FE", " €"),
    "pm1_kw": ("Pm1", " kW"),
    "h": ("H", ""),
    "di": ("DI", " %"),
    "rsi": ("RSI", " €"),
    "penalizacion_pct": ("la penalización", " %"),
}


def coefficient(case: Case) -> Iterator[Finding]:
    law = case.regime.ley
    if law.national_quotient in (None, case.coefficient):
        return
    yield case.finding(
        Caution.COEFFICIENT,
        ("coeficiente",) if case.coeficiente else ("temporada",),
        Phrase(
            "Se usa y se imprime el coeficiente {used}, pero {limit} entre {total} da {quotient}.",
            used=case.coefficient,
            limit=law.limite_nacional,
            total=law.total_nacional,
            quotient=law.national_quotient,
        ),
        Phrase("El publicado es {published}; para usar otro, indique `coeficiente`.", published=law.coeficiente),
    )


def quarters(case: Case) -> Iterator[Finding]:
    for row_index, row in enumerate(case.liquidaciones):
        for index, quarter in enumerate(row.calculo.trimestres if row.calculo else ()):
            for code, key, message, remedy in _slips_in(quarter):
                yield case.finding(
                    code, ("liquidaciones", row_index, "calculo", "trimestres", index, key), message, remedy
                )


def _slips_in(quarter: Quarter) -> Iterator[tuple[Caution, str, str, str]]:
    low, high, odd = [], [], []
    for period, (busbar, metered) in enumerate(zip(quarter.barras_mwh, quarter.consumo_mwh, strict=True), 1):
        if metered < busbar <= metered * _USUAL_LOSS_FACTOR:
            continue
        exact = Fraction(metered)
        most = exact * (1 + _MOST_LOSSES)
        # The losses on a very small energy may have been rounded away.
        has_none = busbar == metered and exact * _LEAST_LOSSES * 10 ** decimals_of(busbar) >= 1
        facts = {"period": period, "busbar": busbar, "metered": metered}
        if busbar < metered:
            low.append(Phrase(_AGAINST, **facts))
        elif Fraction(busbar) > exact * _HIGHEST_LOSS_FACTOR:
            high.append(Phrase(_AGAINST, **facts))
        elif has_none or Fraction(busbar) > most:
            expected = "P{period} ({busbar}; se esperaba más de {metered} y hasta {most})"
            odd.append(Phrase(expected, **facts, most=round_half_up(most, 1)))
    for code, periods, problem, remedy in (
        (
            Caution.BUSBAR_ENERGY,
            low,
            "En {quarter} hay menos energía en barras que medida en {periods}.",
            "La de barras incluye las pérdidas: compruebe que no están intercambiadas.",
        ),
        (
            Caution.UNLIKELY_FIGURE,
            high,
            "En {quarter} la energía en barras supera con mucho la medida en {periods}.",
            "Revise la coma decimal de las dos.",
        ),
        (
            Caution.UNLIKELY_LOSSES,
            odd,
            "En {quarter} la energía en barras no guarda proporción con la medida en {periods}.",
            f"Es la medida más las pérdidas, que no pasan del {_MOST_LOSSES * 100} %: revise las dos.",
        ),
    ):
        if periods:
            yield code, "barras_mwh", Phrase(problem, quarter=quarter.trimestre, periods=periods), remedy
    if quarter.precio and quarter.precio > _HIGHEST_PRICE:
        message = Phrase("{price} €/MWh no es un precio verosímil.", price=quarter.precio)
        yield Caution.UNLIKELY_FIGURE, "precio", message, "Revise la coma decimal."


def breach_lengths(case: Case) -> Iterator[Finding]:
    longest = case.regime.ley.horas_maximas_de_orden
    for index, breach in enumerate(case.incumplimientos):
        if breach.fin - breach.inicio > timedelta(hours=longest):
            hours = Fraction((breach.fin - breach.inicio) // timedelta(minutes=1), 60)
            message = Phrase(
                "La orden dura {hours} horas, más de las {longest} de la más larga.", hours=hours, longest=longest
            )
            key = ("incumplimientos", index, "fin")
            yield case.finding(
                Caution.LONG_BREACH, key, message, "Revise las fechas de inicio y fin.", start=breach.inicio
            )


def stated_percentages(case: Case) -> Iterator[Finding]:
    least = case.regime.ley.kp
    for index, breach in enumerate(case.incumplimientos):
        if breach.porcentaje is not None and breach.porcentaje <= least:
            message = Phrase(
                "Dice {stated} %, y el artículo 8 da siempre más del {least} %.", stated=breach.porcentaje, least=least
            )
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
        short = [
            Phrase("P{period} ({margin} kW)", period=period, margin=round_half_up(kw, 2))
            for period, kw in enumerate(margins, 1)
            if kw < floor
        ]
        if short:
            message = Phrase(
                "La potencia interrumpible no llega en {periods} a los {least} kW del {source}.",
                periods=short,
                least=floor,
                source=law.fuentes["interrumpible_minima_kw"],
            )
            yield case.finding(Caution.ARTICLE_9, (*key, "pmax_kw"), message, remedy)
        share = used.mwh[-1] / used.total_mwh * 100
        if share < Fraction(law.consumo_periodo_6_pct):
            message = Phrase(
                "El periodo 6 tiene el {share:2} % del consumo, menos del {least} % del {source}.",
                share=share,
                least=law.consumo_periodo_6_pct,
                source=law.fuentes["consumo_periodo_6_pct"],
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
            message = Phrase(
                "El cálculo pondera {count} juegos de potencias, y la resolución no lo dice.",
                count=len(row.calculo.pmax_kw),
            )
            remedy = Phrase(
                "Ponga «sí» en `pondera_pmax` de la modificación; "
                "si es de la prórroga, dígalo en un antecedente de texto."
            )
            yield case.finding(Caution.UNTOLD_WEIGHTING, key, message, remedy, powers=row.calculo.pmax_kw)
        elif told and told != [term.span.months for term in settlement.weighting]:
            message = Phrase(
                "La resolución pondera la Pmáx sobre todo el periodo, y esta fila usa solo la de sus meses."
            )
            remedy = Phrase("Reúna las filas en una, o quite `pondera_pmax`.")
            terms = [term.span for term in settlement.weighting]
            yield case.finding(Caution.UNUSED_WEIGHTING, key, message, remedy, powers=row.calculo.pmax_kw, terms=terms)


def barred_extension(case: Case, settlement: Settlement) -> Iterator[Finding]:
    extension = case.temporada.extension
    if not (extension and settlement.includes_extension):
        return
    if case.fecha and case.fecha in extension.span:
        message = Phrase(
            "La resolución ({day}) no es posterior a la prórroga {season}.", day=case.fecha, season=extension.name
        )
        yield case.finding(Caution.EARLY_DATE, ("fecha",), message, "Revise la fecha y la temporada.")
    for each in settlement.breaches:
        if not each.in_extension:
            yield case.finding(
                Caution.BARRED_EXTENSION,
                each.key,
                Phrase(
                    "El incumplimiento del {start} pudo impedir la prórroga {season} "
                    "(disposición adicional única de la Orden IET/1752/2014).",
                    start=each.breach.inicio,
                    season=extension.name,
                ),
                "Confirme que el contrato se prorrogó.",
            )


def own_prices(case: Case) -> Iterator[Finding]:
    for row_index, row in enumerate(case.liquidaciones):
        for index, quarter in enumerate(row.calculo.trimestres if row.calculo else ()):
            listed = (case.precios or {}).get(quarter.trimestre)
            if quarter.precio and listed and quarter.precio != listed:
                yield case.finding(
                    Caution.OTHER_PRICE,
                    ("liquidaciones", row_index, "calculo", "trimestres", index, "precio"),
                    Phrase(
                        "Se usan {price} €/MWh en {quarter}, y la lista de `precios` da {listed}.",
                        price=quarter.precio,
                        quarter=quarter.trimestre,
                        listed=listed,
                    ),
                    "Bórrelo para usar el de la lista.",
                )


def contracted_pmax(case: Case, settlement: Settlement) -> Iterator[Finding]:
    for each in settlement.breaches:
        rows = [row for row in settlement.liquidaciones if row.stretch.is_extension == each.in_extension]
        sets = [powers for row in rows if row.inputs for powers in row.inputs.pmax_kw]
        contracted = sorted({kw for powers in sets for kw in powers.by_type.values()})
        if each.breach.pmax_kw is not None and contracted and each.breach.pmax_kw not in contracted:
            message = Phrase(
                "Dice {stated} kW, y las del contrato son {contracted} kW.",
                stated=each.breach.pmax_kw,
                contracted=contracted,
            )
            key = (*each.key, "pmax_kw")
            yield case.finding(Caution.FOREIGN_PMAX, key, message, "Indique la del tipo de reducción incumplido.")


def payments(case: Case, settlement: Settlement) -> Iterator[Finding]:
    """The operator may have paid with or without the penalty, so either amount is a likely one."""
    if any(each.percentage is None for each in settlement.breaches):
        return
    for index, row in enumerate(settlement.liquidaciones):
        if not row.calculo:
            continue
        low, high = Fraction(row.definitiva), Fraction(row.definitiva) + Fraction(row.calculo.penalizacion)
        if not low - abs(low) * _PAYMENT_MARGIN <= Fraction(row.provisional) <= high * (1 + _PAYMENT_MARGIN):
            gross = Phrase(", y {amount} € antes de la penalización", amount=cents(high)) if high != low else ""
            message = Phrase(
                "Se pagaron {paid:euros} €, y el cálculo da {net:euros} €{gross}.",
                paid=row.provisional,
                net=low,
                gross=gross,
            )
            key = ("liquidaciones", index, "provisional")
            yield case.finding(Caution.UNLIKELY_PAYMENT, key, message, "Revise el importe y los datos del cálculo.")


def unpaid_months(case: Case, settlement: Settlement) -> Iterator[Finding]:
    """None is expected once a second breach has ended the contract."""
    for index, row in enumerate(settlement.liquidaciones):
        ends = [
            each.breach.inicio.date()
            for each in settlement.breaches
            if each.percentage is None and each.in_extension == row.stretch.is_extension
        ]
        due = [each.start.replace(day=1) for each in row.stretch.span.by_month if not ends or each.end < ends[0]]
        paid = {each.mes for each in row.stated.pagos}
        if paid and (missing := [month for month in due if month not in paid]):
            message = Phrase("No consta ningún pago de {months:and month}.", months=missing)
            yield case.finding(
                Caution.UNPAID_MONTH, ("liquidaciones", index, "pagos"), message, "Añádalo, aunque sea de 0 €."
            )


def operator_figures(case: Case, settlement: Settlement) -> Iterator[Finding]:
    for index, row in enumerate(settlement.liquidaciones):
        if first := next((each for each in contrasts(row) if not each.agrees), None):
            name, unit = _STEPS[first.key]
            yield case.finding(
                Caution.OPERATOR,
                ("liquidaciones", index, "calculo", "operador", first.key),
                Phrase(
                    f"El primer paso que difiere es {name}: el operador da {{theirs}}{unit}, "
                    f"y el cálculo, {{ours:number}}{unit}.",
                    theirs=first.theirs,
                    ours=round_half_up(first.ours, 3) if isinstance(first.ours, Fraction) else first.ours,
                ),
                "Revise los datos de ese paso; el anexo pone las dos series de cifras lado a lado.",
                step=first.key,
                operator=row.inputs and row.inputs.operador,
            )
