"""One row's sheet, from its data to RSI: article 6 of Orden ITC/2370/2007, as formulas."""

from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby

from resolgen.case import Case
from resolgen.case.figures import CalculationData
from resolgen.law import PERIODS, quarter_of
from resolgen.law.regimes import LargeConsumerParameters
from resolgen.law.seasons import MONTHS_IN_YEAR
from resolgen.settlement import SettledRow
from resolgen.settlement.article_6_2 import FASTEST_TYPE
from resolgen.settlement.article_7 import MINUTES_IN_HOUR, JudgedOrder, reduction_hours
from resolgen.settlement.consumption import KWH_IN_MWH
from resolgen.spanish.dates import format_month
from resolgen.spreadsheet.sheets import Sheet
from resolgen.spreadsheet.terms import (
    NOT_AVAILABLE,
    Term,
    all_of,
    choose,
    greatest,
    least,
    rounded,
    sum_of_products,
    total,
)

_PERIODS = [f"P{period}" for period in range(1, PERIODS + 1)]
_STATED = "expediente"


@dataclass
class Remuneration:
    sheet: Sheet
    case: Case
    row: SettledRow
    data: CalculationData
    prices: list[Term] = field(default_factory=list)

    def write_data(self, orders: tuple[JudgedOrder, ...]) -> None:
        sheet, quarters = self.sheet, sorted(self.data.trimestres, key=lambda each: each.trimestre)
        sheet.heading("Precios", [each.trimestre for each in quarters])
        self.prices = sheet.line("Precio medio, Pe (€/MWh)", [each.precio or 0 for each in quarters], _STATED)
        self._write_hours(orders)
        metered = self._energies("Consumo (MWh)", "consumo_mwh")
        self.mwh = sheet.line("Total", map(total, zip(*metered, strict=True)), bold=True)
        self.at_busbars = self._energies("Energía en barras de central (MWh)", "barras_mwh")
        self._write_residual_powers()

    def _write_hours(self, orders: tuple[JudgedOrder, ...]) -> None:
        sheet, stated = self.sheet, self.row.stated.calculo
        assert stated
        sheet.heading("Horas", _PERIODS)
        self.hours = sheet.line("Horas", self.data.horas or (), _STATED if stated.horas else "calendario de periodos")
        minutes = [
            sheet.line(f"Minutos de la orden del {order.inicio:%d/%m/%Y}", [each * MINUTES_IN_HOUR for each in hours])
            for order in (() if stated.horas_reduccion else orders)
            if any(hours := reduction_hours([order], self.row.stretch.span))
        ]
        summed = [total(each) / MINUTES_IN_HOUR for each in zip(*minutes, strict=True)]
        self.reduced = sheet.line("Horas de reducción", stated.horas_reduccion or summed or [0] * PERIODS)
        self.contracted = []
        if self.data.potencia_contratada_kw:
            self.contracted = sheet.line("Potencia contratada, Pc (kW)", self.data.potencia_contratada_kw, _STATED)

    def _energies(self, title: str, name: str) -> list[list[Term]]:
        """Each quarter's, on neighbouring lines."""
        sheet, months = self.sheet, sorted(self.data.meses, key=lambda each: each.mes)
        sheet.heading(title, _PERIODS)
        if not months:
            quarters = sorted(self.data.trimestres, key=lambda each: each.trimestre)
            return [sheet.line(each.trimestre, getattr(each, name)) for each in quarters]
        lines = {each.mes: sheet.line(format_month(each.mes).capitalize(), getattr(each, name)) for each in months}
        return [
            sheet.line(quarter, map(total, zip(*map(lines.__getitem__, own), strict=True)))
            for quarter, own in groupby(lines, quarter_of)
        ]

    def _write_residual_powers(self) -> None:
        sheet, sets = self.sheet, self.data.pmax_kw
        kinds, is_weighted = list(sets[0].by_type), len(sets) > 1
        self.types = [f"Tipo {kind}" for kind in kinds]
        sheet.heading("Potencia residual máxima, Pmáx (kW)", [*self.types, *(["Meses"] if is_weighted else [])])
        lines = [
            sheet.line("Del contrato", [*each.by_type.values(), *([each.meses or 0] if is_weighted else [])], _STATED)
            for each in sets
        ]
        if is_weighted:
            *powers, months = zip(*lines, strict=True)
            lines = [sheet.line("Ponderada", [sum_of_products(each, months) / total(months) for each in powers])]
        self.pmax = dict(zip(kinds, lines[0], strict=True))

    def write_rsi(self) -> Term:
        assert self.row.calculo
        sheet, law = self.sheet, self.case.regime.ley
        source = law.fuentes["factor_general"]
        sheet.heading("Facturación equivalente", _PERIODS)
        alpha = sheet.line("Coeficiente de modulación, α", law.alfa, law.fuentes["alfa"])
        amounts = [
            sheet.one(f"{name}: Pe × Σ E × α (€)", price * sum_of_products(energies, alpha), law.fuentes["alfa"])
            for name, price, energies in zip(self.row.stretch.span.quarters, self.prices, self.at_busbars, strict=True)
        ]
        billing = sheet.one("FE (€)", rounded(total(amounts), 2), law.fuentes["alfa"], bold=True)

        sheet.heading("Potencia media")
        self.pm1 = sheet.one("Pm1 (kW)", self._power_in(0), source, bold=True)
        large = law.gran_consumidor if self.row.calculo.formula == "6.2" else None
        article = self._requirements()
        exact = self._large_consumer_discount(large) if large else self._general_discount()
        source = law.fuentes["gran_consumidor"] if large else source
        value = rounded(exact, 2)
        # Only the article that applies is written, so data that call for the other must not give a figure.
        guarded = choose(article.equals(self.row.calculo.formula), value, NOT_AVAILABLE) if article else value
        discount = sheet.one("DI (%)", guarded, source, bold=True)

        sheet.heading("Retribución")
        limit = sheet.one("Límite (€/MWh)", law.limite_general, law.fuentes["limite_general"])
        if large:
            raised = sheet.one("Límite si DI pasa de 100 (€/MWh)", large.limite, source)
            limit = choose(discount > 100, raised, limit)
        unlimited = sheet.one("DI × FE (€)", discount / 100 * billing, source)
        ceiling = sheet.one("Límite × consumo (€)", limit * total(self.mwh), source)
        return sheet.one("RSI (€)", rounded(least(unlimited, ceiling), 2), source, bold=True)

    def _power_in(self, at: int) -> Term:
        return self.mwh[at] * KWH_IN_MWH / (self.hours[at] - self.reduced[at])

    def _margins(self, source: str) -> list[Term]:
        return self.sheet.line(
            "Pm1 − Pmáx, o 0 (kW)", [greatest(self.pm1 - kw, 0) for kw in self.pmax.values()], source
        )

    def _general_discount(self) -> Term:
        sheet, law = self.sheet, self.case.regime.ley
        source = law.fuentes["factor_general"]
        sheet.heading("Descuento")
        months = sheet.one("Meses que se liquidan", self.row.stretch.span.months, _STATED)
        most = sheet.one("Máximo de H", law.h_maximo, law.fuentes["h_maximo"])
        fewest = sheet.one("Mínimo de H", law.h_minimo, law.fuentes["h_minimo"])
        yearly = total(self.mwh) * KWH_IN_MWH / months * MONTHS_IN_YEAR
        hours = sheet.one("Horas de utilización, H", least(rounded(yearly / self.pm1, 0), most), source, bold=True)
        factor = sheet.one("Factor", law.factor_general, source)
        coincidence = sheet.one("Coeficiente de coincidencia, S", law.s_general[len(self.pmax)], source)
        sheet.heading("", self.types)
        constants = sheet.line("K", [law.k_general[kind] for kind in self.pmax], source)
        weighted = sum_of_products(constants, self._margins(source))
        return choose(hours >= fewest, factor * (hours - fewest) / hours * coincidence * weighted / self.pm1, 0)

    def _requirements(self) -> Term | None:
        """The article that they lead to. None where they decide nothing."""
        sheet, law = self.sheet, self.case.regime.ley.gran_consumidor
        if not (law and self.contracted and self.row.stretch.is_whole_year and self.pmax.keys() == law.k.keys()):
            return None
        source = self.case.regime.ley.fuentes["gran_consumidor"]
        sheet.heading("Requisitos del artículo 6.2", _PERIODS)
        pairs = zip(self.mwh, self.hours, strict=True)
        means = sheet.line("Potencia media (kW)", [choose(h > 0, e * KWH_IN_MWH / h, 0) for e, h in pairs], source)

        def beside(label: str, figure: Term, required: Decimal) -> list[Term]:
            return sheet.line(f"{label}, y lo exigido", [figure, required], source)

        margin = beside("Menor media − Pmáx del tipo 5", least(means) - self.pmax[FASTEST_TYPE], law.interrumpible_kw)
        lowest = beside("Menor media", least(means), law.media_kw)
        spread = beside("Variación (%)", (greatest(means) - least(means)) / greatest(means) * 100, law.variacion_pct)
        contracted = beside("Menor potencia contratada", least(self.contracted), law.contratada_kw)
        met = all_of(
            margin[0] >= margin[1], lowest[0] > lowest[1], spread[1] >= spread[0], contracted[0] > contracted[1]
        )
        return sheet.one("Artículo que se aplica", choose(met, "6.2", "6.1"), source, bold=True)

    def _large_consumer_discount(self, law: LargeConsumerParameters) -> Term:
        sheet, source = self.sheet, self.case.regime.ley.fuentes["gran_consumidor"]
        sheet.heading("Descuento: primer corchete", _PERIODS)
        constants = sheet.line("C", law.c, source)
        powers, contracted = [self.pm1] * PERIODS, [self.contracted[0]] * PERIODS
        if self.case.lectura == "por_periodo":
            powers, contracted = sheet.line("Pm (kW)", map(self._power_in, range(PERIODS)), source), self.contracted
        lowest = least(list(self.pmax.values()))
        terms = [c / 2 * pm / pc * (pc - lowest) / pc for c, pm, pc in zip(constants, powers, contracted, strict=True)]
        by_period = sheet.line("C ÷ 2 × Pm ÷ Pc × (Pc − menor Pmáx) ÷ Pc", terms, source)
        sheet.heading("Descuento: segundo corchete", self.types)
        s, k = (
            sheet.line(name, map(each.__getitem__, self.pmax), source) for name, each in (("S", law.s), ("K", law.k))
        )
        terms = [one * other * kw / self.pm1 for one, other, kw in zip(s, k, self._margins(source), strict=True)]
        by_type = sheet.line("S × K × (Pm1 − Pmáx) ÷ Pm1", terms, source)
        return sheet.one("Factor", law.factor, source) * total(by_period) * total(by_type)
