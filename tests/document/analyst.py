"""The provider's analyst: has the annex's text and a calculator, and nothing of resolgen's.

Each line is redone from what is printed before it, and each figure that a line quotes is traced to where it came from.
"""

import math
import re
from fractions import Fraction

NUMBER = r"-?\d+(?:\.\d{3})*(?:,\d+)?"


class Figure(Fraction):
    """A printed number, which remembers how many decimals it showed."""

    @classmethod
    def read(cls, text):
        figure = cls(text.replace(".", "").replace(",", "."))
        figure.places = len(text.partition(",")[2])
        return figure


def rounded(value, places):
    units = math.floor(abs(value) * 10**places + Fraction(1, 2))
    return Fraction(units if value >= 0 else -units, 10**places)


def gives(value, printed):
    assert rounded(value, printed.places) == printed, f"{float(value)} is printed as {float(printed)}"
    return printed


def line(pattern, text):
    """The figures of the line that matches, where `#` stands for each; None if there is none."""
    match = re.search(re.escape(pattern).replace(r"\#", f"({NUMBER})"), text)
    return match and [Figure.read(each) for each in match.groups()]


def table(header, text):
    """The figures of each row, by its first cell."""
    block = next(each for each in text.split("\n\n") if re.match(rf"\| {re.escape(header)} +\|", each))
    rows = [[cell.strip() for cell in row.split("|")[1:-1]] for row in block.splitlines()[2:]]
    return [(name, [Figure.read(each) for each in cells if re.fullmatch(NUMBER, each)]) for name, *cells in rows]


class Analyst:
    """For an annex of one computed row. `met` names what this one had in it."""

    def __init__(self, text):
        self.text, self.met = text, set()
        self.summary, *points = re.split(r"\n\d\.\d+\. ", text)
        self.points = {each.partition("\n")[0]: each for each in points}

    def point(self, title):
        return next((text for heading, text in self.points.items() if heading.startswith(title)), None)

    def redo(self):
        """The definitive amount."""
        self.data()
        self.mean_power()
        self.requirements()
        self.di = self.large_discount() if "primera suma" in self.text else self.general_discount()
        rsi = self.remuneration(self.billing())
        coefficient, corrected = self.coefficient(rsi)
        penalty = self.penalty(corrected)
        definitive, paid, left = re.search(r"provisional:\n\n(\S+) € − \(?(\S+) €\)? = (\S+) €", self.text).groups()
        definitive, paid, left = map(Figure.read, (definitive, paid, left))
        assert (definitive, left) == (corrected - penalty, definitive - paid)
        answer = [figure for _, (figure,) in table("Importes en euros", self.summary)]
        assert answer == [
            rsi,
            *[coefficient, corrected] * (coefficient != 1),
            *[penalty] * bool(self.point("Porcentaje")),
            definitive,
            paid,
            left,
        ]
        assert not left or line(f"regularizar # € {'a favor' if left > 0 else 'a cargo'}", self.summary) == [abs(left)]
        return definitive

    def data(self):
        by_period = dict(table("Periodo", self.point("Horas")))
        self.hours, self.contracted = by_period["Horas"], by_period.get("Contratada (kW)")
        self.reduced = by_period.get("Horas de reducción", [0] * 6)
        *quarters, (_, self.mwh) = table("Consumo (MWh)", self.text)
        assert self.mwh == [sum(column) for column in zip(*(row for _, row in quarters), strict=True)]
        assert line("consumo total es de # MWh", self.text) == [sum(self.mwh)]
        sets = table("kW", self.text)
        self.pmax = sets[-1][1]
        terms = [(int(name.split()[0]), row) for name, row in sets if name != "Ponderada"]
        self.months = sum(months for months, _ in terms)
        for i, printed in enumerate(self.pmax):
            gives(sum(months * row[i] for months, row in terms) / self.months, printed)
        self.met |= {"weighting"} if len(terms) > 1 else set()

    def billing(self):
        alphas = line("de P1 a P6: #; #; #; #; #; #", self.text)
        ((_, prices),) = table("Trimestre", self.point("Horas"))
        rows, total = dict(table("Trimestre", self.point("Facturación"))), 0
        for (quarter, energies), stated in zip(table("En barras (MWh)", self.text), prices, strict=True):
            modulated, price, amount = rows[quarter]
            gives(sum(e * alpha for e, alpha in zip(energies, alphas, strict=True)), modulated)
            assert price == stated
            assert amount.places == 2 or amount.places > 3
            total += gives(modulated * price, amount)
        if "Suma" in rows:
            self.met.add("billing beyond cents")
            assert rows["Suma"] == [total]
        return gives(total, *rows["FE"])

    def mean_power(self):
        kwh, hours, reduced, self.pm1 = line("# kWh ÷ (# h − # h) = # kW", self.text)
        assert (kwh, hours, reduced) == (self.mwh[0] * 1000, self.hours[0], self.reduced[0])
        gives(kwh / (hours - reduced), self.pm1)
        text = self.point("Horas de utilización")
        yearly = "" if self.months == 12 else f"÷ {self.months} × 12 "
        kwh, pm1 = line(f"# kWh {yearly}÷ # kW", text)
        assert (kwh, pm1) == (sum(self.mwh) * 1000, self.pm1)
        (self.h,), over = line("H = #", text), line("#, que pasa del máximo", text)
        gives(self.past_tie(kwh / self.months * 12 / pm1, text), *(over or [self.h]))
        assert not over or over[0] > self.h == 14000
        self.met |= {name for name, is_so in (("short span", yearly), ("most hours", over)) if is_so}

    def past_tie(self, value, text):
        if tie := line("= #, justo en la mitad", text):
            self.met.add("tie")
            return gives(value, *tie)
        return value

    def requirements(self):
        if not (text := self.point("Requisitos")):
            return
        means = []
        for name in ("menor", "mayor"):
            period, kwh, hours, kw = line(f"La {name} es la de P#: # kWh ÷ # h = # kW", text)
            assert (kwh, hours) == (self.mwh[int(period) - 1] * 1000, self.hours[int(period) - 1])
            means.append(gives(kwh / hours, kw))
        lowest, highest = means
        (margin,), (mean,), (variation,) = (row for _, row in table("Requisito", text)[1:4])
        assert (margin, mean) == (lowest - self.pmax[-1], lowest)
        gives((highest - lowest) / highest * 100, variation)
        verdicts = [each == "Sí" for each in re.findall(r"\| (Sí|No) +\|\n", text)[1:4]]
        assert verdicts == [margin >= 90000, mean > 100000, variation <= 10]

    def types(self, text):
        *rows, (_, (total,)) = table("Tipo", text)
        for (_, (pmax, margin, *_)), stated in zip(rows, self.pmax, strict=True):
            assert (pmax, margin) == (stated, max(self.pm1 - stated, 0))
        assert total == sum(row[-1] for _, row in rows)
        return [row[1:] for _, row in rows], total

    def general_discount(self):
        text = self.point("Descuento")
        (di,) = line("DI = # %", text)
        if least := line("H es inferior a #", text):
            self.met.add("too few hours")
            assert (self.h < least[0], di) == (True, 0)
            return di
        self.met.add("6.1")
        rows, total = self.types(text)
        assert all(k * margin == product for margin, k, product in rows)
        factor, h, least, again, s, quoted, pm1 = line("# × (# − #) ÷ # × # × # ÷ #", text)
        assert (h, again, quoted, pm1) == (self.h, self.h, total, self.pm1)
        return gives(self.past_tie(factor * (h - least) / h * s * total / pm1, text), di)

    def large_discount(self):
        text = self.point("Descuento")
        by_period = "Pmj (kW)" in text
        self.met.add("6.2 by period" if by_period else "6.2 as printed")
        assert line("la menor Pmáx,i, de # kW", text) == [min(self.pmax)]
        *periods, (_, (first,)) = table("Periodo", text)
        for j, (_, (c, pm, pc, term)) in enumerate(periods):
            j *= by_period
            gives(self.mwh[j] * 1000 / (self.hours[j] - self.reduced[j]), pm)
            assert pc == self.contracted[j]
            gives(c / 2 * pm / pc * (pc - min(self.pmax)) / pc, term)
        assert first == sum(row[-1] for _, row in periods)
        rows, second = self.types(text)
        for margin, s, k, term in rows:
            gives(s * k * margin / self.pm1, term)
        factor, *quoted = line("\n# × # × #", text)
        assert quoted == [first, second]
        return gives(self.past_tie(factor * first * second, text), *line("DI = # %", text))

    def remuneration(self, billing):
        text = self.point("Retribución, RSI")
        di, fe, unlimited = line("# % × # € = # €", text)
        limit, mwh, ceiling = line("# €/MWh × # MWh = # €", text)
        assert (di, fe, mwh) == (self.di, billing, sum(self.mwh))
        rsi = min(gives(di / 100 * fe, unlimited), gives(limit * mwh, ceiling))
        assert line("RSI = # €", text) == [rsi]
        if ceiling < unlimited:
            self.met.add(f"limit of {limit}")
            assert line("Se aplica el límite de # €/MWh; sin él, sería de # €", self.summary) == [limit, unlimited]
        return rsi

    def coefficient(self, rsi):
        if not (text := self.point("Coeficiente")):
            return 1, rsi
        self.met.add("coefficient")
        amount, coefficient, corrected = line("# € × # = # €", text)
        assert amount == rsi
        return coefficient, gives(rsi * coefficient, corrected)

    def penalty(self, corrected):
        if not (text := self.point("Porcentaje")):
            return 0
        kp, pd, pmax, pt, again, n, nt, result = line("# × (1 + (# − #)/(# − #))^2 × (1 + #/#)^3 = #", text)
        assert [pt, again] == [*line("Pt = # kW", self.text), pmax]
        gives(kp * (1 + (pd - pmax) / (pt - pmax)) ** 2 * (1 + n / nt) ** 3, result)
        self.met.add("largest penalty" if result >= 120 else "penalty")
        text = self.point("Importe de la penalización")
        percentage, amount, penalty = line("# % × # € = # €", text)
        assert (percentage, amount) == (min(result, 120), corrected)
        assert line("# € − # € = # €", text) == [corrected, penalty, corrected - penalty]
        return gives(percentage / 100 * amount, penalty)
