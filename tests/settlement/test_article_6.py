"""Expected values are those of tests/worked_examples, or are worked out in the comments."""

from decimal import Decimal as D  # noqa: N817

import pytest

from tests.support import GENERAL, calculation, codes, computed, examined, only_error

LARGE = GENERAL.with_name("gran-consumidor.yaml")
FIVE_TYPES = {f"tipo_{kind}": "10000" for kind in range(1, 6)}
EARLY_QUARTERS = {"2011/2012": ["2011T4", "2012T1", "2012T2", "2012T3", "2012T4"]}
EARLY_QUARTERS["2012/2013"] = ["2012T4", "2013T1", "2013T2", "2013T3", "2013T4"]


def figures(data, **changes):
    return examined(liquidaciones=computed(data), **changes).sound()[1].liquidaciones[0].calculo


def large(means=(150000,) * 6, contracted="170000", **changes):
    """With 1,000 hours a period, a period's MWh are its mean kW."""
    changes = {
        "pmax_kw": FIVE_TYPES,
        "horas": ["1000"] * 6,
        "potencia_contratada_kw": contracted and ["170000"] * 5 + [contracted],
    } | changes
    return calculation(mwh=means, **changes)


@pytest.mark.parametrize(
    ("reading", "di", "amount"), [("impresa", "112.85", "32840278.56"), ("por_periodo", "113.43", "33009063.34")]
)
def test_worked_example_where_no_limit_binds(reading, di, amount):
    text = LARGE.read_text("utf-8") + f"lectura: {reading}\n"
    for price in ("49,00", "48,50", "36,20", "47,80", "50,30"):
        text = text.replace(price, "30,00")
    examination = examined(text)
    (row,) = examination.settlement.liquidaciones
    assert (row.calculo.fe, row.calculo.di, row.definitiva) == (D("36181673.70"), D(di), D(amount))
    (warning,) = (each.text for each in examination.findings if each.code == "lectura-articulo-6-2")
    assert "32.840.278,56" in warning
    assert "33.009.063,34" in warning


def test_no_warning_when_both_readings_hit_the_same_limit():
    assert "lectura-articulo-6-2" not in codes(LARGE.read_bytes())


# Pm1 is 10,000 kW, so H is a tenth of the total MWh; DI = 0.78 × (H − 2100)/H × 0.85 × 50.
@pytest.mark.parametrize(
    ("period_6", "hours", "di"),
    [
        (10990, 2099, "0.00"),
        (11000, 2100, "0.00"),
        ("11004,9", 2100, "0.00"),
        (11005, 2101, "0.02"),
        (32000, 4200, "16.58"),  # exactly 16.575
        (129990, 13999, "28.18"),
        (130010, 14000, "28.18"),
        (900000, 14000, "28.18"),
    ],
)
def test_hours_and_discount_at_their_thresholds(period_6, hours, di):
    found = figures(calculation(mwh=[10000, 0, 0, 0, 0, period_6]))
    assert (found.h, str(found.di)) == (hours, di)


# FE = price × (460 + 44,480); RSI = 16.58 % of it = price × 7,451.052; the limit is 20 × 42,000 = 840,000.
@pytest.mark.parametrize(("price", "rsi"), [("112,73", "839957.09"), ("112,74", "840000.00")])
def test_the_limit_of_twenty_euros(price, rsi):
    assert figures(calculation(mwh=[10000, 0, 0, 0, 0, 32000], price=price)).rsi == D(rsi)


@pytest.mark.parametrize(
    ("data", "failed"),
    [
        (large(), None),
        (large(pmax_kw={"tipo_3": "0", "tipo_4": "0", "tipo_5": "0"}), "tipos"),
        (large(pmax_kw=FIVE_TYPES | {"tipo_5": "60000"}), None),
        (large(pmax_kw=FIVE_TYPES | {"tipo_5": "60001"}), "interrumpible"),
        (large([105000] * 5 + [100001]), None),
        (large([105000] * 5 + [100000]), "media"),
        (large([150000] * 5 + [135000]), None),
        (large([150000] * 5 + [134999]), "variacion"),
        (large(contracted="100001"), None),
        (large(contracted="100000"), "contratada"),
        (large([150000] * 5 + [134999], contracted=None), "variacion"),
    ],
)
def test_each_requirement_of_article_6_2(data, failed):
    (row,) = examined(liquidaciones=computed(data)).settlement.liquidaciones
    (step,) = (step for step in row.steps if step.name == "requisitos")
    assert [name for name, met in step.inputs["cumple"].items() if met is False] == ([failed] if failed else [])
    assert row.calculo.formula == ("6.1" if failed else "6.2")


def test_contracted_power_is_needed_when_only_it_can_decide():
    assert only_error(liquidaciones=computed(large(contracted=None))).key[-1] == "potencia_contratada_kw"


@pytest.mark.parametrize(("season", "formula"), [("2011/2012", "6.1"), ("2012/2013", "6.2")])
def test_article_6_2_starts_in_2012_2013(season, formula):
    changes = {"temporada": season, "liquidaciones": computed(large(quarters=EARLY_QUARTERS[season]))}
    assert examined(**changes).settlement.liquidaciones[0].calculo.formula == formula
    assert "lectura-limite-2012" in codes(**changes)
    assert "lectura-limite-2012" not in codes(**changes, coeficiente="1")


# With every Pmáx at 0, DI = 0.7 × 2.2 × Pm1/Pc1 × 99 = 152.46 × Pm1/Pc1; and FE = 100 × 2.042 × Pm1 in MWh.
# At Pc1 = 228,690 DI is 100.00, and the limit is 20 × 900,000; at 228,670 it is 100.01, and the limit 35 × 900,000.
@pytest.mark.parametrize(
    ("contracted", "price", "di", "rsi", "warned"),
    [
        ("228690", "100,00", "100.00", "18000000.00", True),
        ("228690", "50,00", "100.00", "15315000.00", False),
        ("228670", "100,00", "100.01", "30633063.00", False),
        ("228670", "110,00", "100.01", "31500000.00", False),
    ],
)
def test_the_limit_rises_only_above_a_discount_of_100(contracted, price, di, rsi, warned):
    data = large(pmax_kw=dict.fromkeys(FIVE_TYPES, "0"), potencia_contratada_kw=[contracted] * 6, price=price)
    assert (figures(data).di, figures(data).rsi) == (D(di), D(rsi))
    assert ("lectura-limite-general" in codes(liquidaciones=computed(data))) == warned


def extension(data):
    return {"temporada": "2013/2014", "liquidaciones": computed(data, campaña="Nov-Dic 2014")}


def test_a_short_span_raises_its_energy_to_a_year():
    # 7,000 MWh ÷ 2 × 12 ÷ 10,000 kW
    changes = extension(calculation([1000, 0, 0, 0, 0, 6000], quarters=["2014T4"], horas=[100, 0, 0, 0, 0, 1364]))
    assert examined(**changes).settlement.liquidaciones[0].calculo.h == 4200
    assert "lectura-h-anual" in codes(**changes)


@pytest.mark.parametrize(
    ("pm1", "formula", "outcome"),
    [
        (90000, None, "6.1"),
        (90001, None, "falta-clave"),
        (90001, "6.1", "6.1"),
        (90001, "6.2", "6.2"),
        (90000, "6.2", "formula-no-aplicable"),
    ],
)
def test_the_formula_of_a_short_span(pm1, formula, outcome):
    examination = examined(**extension(large([pm1] * 6, quarters=["2014T4"], formula=formula)))
    found = [each.code for each in examination.findings if each.level == "error"]
    assert (found or [examination.settlement.liquidaciones[0].calculo.formula]) == [outcome]


def test_the_per_period_reading_needs_hours_in_every_period():
    changes = extension(large([150000] * 5 + [0], quarters=["2014T4"], formula="6.2", horas=[1000] * 5 + [0]))
    assert "lectura-articulo-6-2" in codes(**changes)
    assert only_error(**changes, lectura="por_periodo").code == "horas-imposibles"
