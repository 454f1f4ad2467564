"""Whoever redoes the annex from its printed figures reaches the same cent. The cases are invented."""

import math
import random
import re
from fractions import Fraction
from functools import cache

import pytest

from resolgen import writers
from resolgen.review import examine_file
from tests.document.analyst import Analyst, line, rounded, table
from tests.support import EXAMPLE_CASES, breach, calculation, computed, document, examined, stem, templates

SEEDS = range(120)


def written(value, places):
    units = round(Fraction(value) * 10**places)
    return f"{units // 10**places},{units % 10**places:0{places}}" if places else str(units)


def read(text):
    return Fraction(text.replace(",", "."))


def random_keys(chance):
    large, months = chance.random() < 0.4, chance.choice([12, 12, 12, 9, 6, 3])
    power = chance.uniform(115_000, 400_000) if large else 10 ** chance.uniform(2.5, 4.8)
    hours = [chance.randrange(30, 90) * months for _ in range(5)] + [400 * months]
    spread = chance.choice([0.02, 0.07]) if large else 0.3
    off_peak = 1 if large else chance.choice([1, 1, 1, 0.6, 0.1, 2.2])
    means = [power] + [power * off_peak * chance.uniform(1 - spread, 1 + spread) for _ in range(5)]
    decimals, quarters = chance.choice([0, 1, 3, 6, 6]), []
    for number in range(1, months // 3 + 1):
        mwh = [kw * h / 1000 / (months // 3) * chance.uniform(0.99, 1.01) for kw, h in zip(means, hours, strict=True)]
        quarters.append(
            {
                "trimestre": f"2017T{number}",
                "precio": written(chance.uniform(20, 90), 2),
                "consumo_mwh": [written(each, decimals) for each in mwh],
                "barras_mwh": [written(each * 1.053, decimals) for each in mwh],
            }
        )
    kinds = range(1 if large or chance.random() < 0.5 else 3, 6)
    first = chance.choice([months, chance.randrange(1, months)])
    most = 0.1 if large else chance.choice([0.2, 0.6, 1.2])
    sets = [
        {"meses": str(term)} | {f"tipo_{i}": str(round(power * chance.uniform(0, most))) for i in kinds}
        for term in filter(None, (first, months - first))
    ]
    data = {
        "pmax_kw": sets,
        "horas": list(map(str, hours)),
        "horas_reduccion": [chance.choice(["0", "1", "2,5"]) for _ in hours],
        "potencia_contratada_kw": [str(round(power * chance.uniform(1.1, 1.6))) for _ in hours],
        "trimestres": quarters,
    }
    row = {"provisional": written(chance.uniform(0, 10**6), 2), "calculo": data}
    if months < 12:
        row["hasta"] = {3: "2017-03-31", 6: "2017-06-30", 9: "2017-09-30"}[months]
        data["formula"] = "6.2" if large else "6.1"
    keys = {"liquidaciones": [row], "lectura": chance.choice(["impresa", "por_periodo"])}
    if chance.random() < 0.3:
        keys["coeficiente"] = written(chance.uniform(0.5, 0.99), 8)
    if chance.random() < 0.5:
        powers = {"pd_kw": written(power * chance.uniform(0.2, 2), 1), "pt_kw": written(power, 2), "pmax_kw": "40"}
        order = breach("2017-02-15 19:00", "2017-02-15 21:00", n=str(chance.randint(1, 24)), **powers)
        keys["incumplimientos"] = [order]
    return keys


def bring_near_a_half(keys, target):
    """Moves one input, by whole Wh or W, until FE, H or DI is all but a tie. Each is linear in that input."""
    data = keys["liquidaciones"][0]["calculo"]
    step, places, holder, key, decimals = {
        "fe": ("fe", 2, data["trimestres"][0]["barras_mwh"], 0, 6),
        "h": ("h", 0, data["trimestres"][0]["consumo_mwh"], 5, 6),
        "di": ("di-", 2, data["pmax_kw"][0], "tipo_4", 3),
    }[target]

    def unrounded():
        steps = examined(**keys).sound()[1].liquidaciones[0].steps
        found = next(each.inputs for each in steps if each.name.startswith(step))
        return (
            found.get("cociente")
            or found.get("sin_redondear")
            or sum(q["importe"] for q in found.get("trimestres", ()))
        )

    start, before = read(holder[key]), unrounded()
    holder[key] = written(start + 1, decimals)
    if slope := unrounded() - before:
        below = Fraction(2 * math.floor(before * 10**places - Fraction(1, 2)) + 1, 2 * 10**places)
        tie = below + (slope > 0) * Fraction(1, 10**places)
        holder[key] = written(start + (tie - before) / slope, decimals)


def annex_of(examination):
    return writers.write(document(examination, annex=True), "txt", templates()).decode()


@cache
def redone(seed):
    keys = random_keys(random.Random(seed))
    if target := (None, "fe", "h", "di")[seed % 4]:
        bring_near_a_half(keys, target)
    examination = examined(**keys)
    analyst = Analyst(annex_of(examination))
    assert analyst.redo() == examination.sound()[1].definitiva
    return analyst


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.slow
def test_the_analyst_reaches_the_same_cent(seed):
    text = redone(seed).text
    assert "…" not in text
    assert not re.search(r",\d{3} €", text)


@pytest.mark.slow
def test_the_random_cases_take_every_path():
    analysts = list(map(redone, SEEDS))
    assert set().union(*(each.met for each in analysts)) >= {
        *("6.1", "6.2 as printed", "6.2 by period", "weighting", "short span", "coefficient", "billing beyond cents"),
        *("limit of 20", "limit of 35", "most hours", "too few hours", "penalty", "largest penalty"),
    }
    # Only a value very near a half takes so many decimals.
    assert max(each.pm1.places for each in analysts) >= 6


def test_one_decimal_fewer_in_pm1_would_change_h_or_di():
    tried = 0
    for each in map(redone, SEEDS):
        exact = each.mwh[0] * 1000 / (each.hours[0] - each.reduced[0])
        if "6.1" not in each.met or "weighting" in each.met or each.pm1 == exact or not each.pm1.places:
            continue
        pm1, text = rounded(exact, each.pm1.places - 1), each.point("Descuento")
        yearly_kwh = sum(each.mwh) * 1000 / each.months * 12
        products = sum(k * max(pm1 - pmax, 0) for _, (pmax, _, k, _) in table("Tipo", text)[:-1])
        di = Fraction("0.78") * (each.h - 2100) / each.h * line("S vale #", text)[0] * products / pm1
        assert (rounded(yearly_kwh / pm1, 0), rounded(di, 2)) != (rounded(yearly_kwh / exact, 0), each.di)
        tried += 1
    assert tried > 10


@pytest.mark.parametrize(
    ("first", "total", "said"),
    [
        # 0,78 × 6.300/8.400 × 0,85 × 50 × (1 − 2.000/3.333,3…) is 9,945, and no cut of 3.333,3… reaches it.
        (3000, 28000, "= 9,945, justo en la mitad; con dos decimales, DI = 9,95 %"),
        # 56.010.000/6.666,6… is 8.401,5, and 6.666,7 always gives less.
        (6000, 56010, "= 8.401,5, justo en la mitad; sin decimales, H = 8.402"),
    ],
)
def test_an_exact_tie_is_printed_as_one(first, total, said):
    powers = dict.fromkeys(("tipo_3", "tipo_4", "tipo_5"), "2000")
    data = calculation((first, 0, 0, 0, 0, total - first), pmax_kw=powers, horas=["900"] * 5 + ["4260"])
    analyst = Analyst(annex_of(examined(liquidaciones=computed(data))))
    analyst.redo()
    assert said in analyst.text


@pytest.mark.parametrize(
    ("lowest_mwh", "shown", "article"),
    [("100000,0004", "100.000,0004", "6.2"), ("99999,9996", "100.000", "6.1"), ("100000", "100.000", "6.1")],
)
def test_a_requirement_met_by_a_hair_shows_the_hair(lowest_mwh, shown, article):
    powers = {f"tipo_{kind}": "0" for kind in range(1, 6)}
    data = calculation((lowest_mwh, *[105000] * 4, 394800), pmax_kw=powers, potencia_contratada_kw=["150000"] * 6)
    analyst = Analyst(annex_of(examined(liquidaciones=computed(data))))
    analyst.redo()
    assert f"÷ 1.000 h = {shown} kW" in analyst.text
    assert f"se aplica el artículo {article}" in analyst.text


@pytest.mark.parametrize(
    "path",
    [each for each in EXAMPLE_CASES if each.stem not in ("segundo-incumplimiento", "prorroga-por-periodo")],
    ids=stem,
)
def test_the_analyst_redoes_each_example_of_one_row(path):
    examination = examine_file(path)
    assert Analyst(annex_of(examination)).redo() == examination.sound()[1].definitiva


def test_the_smallest_energy_that_a_case_can_hold_still_gives_an_annex():
    data = calculation((f"0,{1:028}", 5, 5, 5, 5, 10**9), horas=["997"] * 6)
    examination = examined(liquidaciones=computed(data))
    assert Analyst(annex_of(examination)).redo() == examination.sound()[1].definitiva
