from datetime import date
from decimal import Decimal

import pytest

from resolgen.law import Span, data, read_season, regime_for, regimes
from resolgen.spanish.text import MisreadError
from tests.support import templates


@pytest.mark.parametrize("typed", ["2013/2014", "2013-2014", "2013/14", "2013 – 14"])
def test_spellings_of_one_season(typed):
    assert read_season(typed).span == Span(date(2013, 11, 1), date(2014, 10, 31))


@pytest.mark.parametrize("typed", ["2014", "2010/2011", "2014/2015", "2017/2018", "2013/2015", "17"])
def test_other_seasons_are_refused_with_those_that_exist(typed):
    with pytest.raises(MisreadError, match="2011/2012, 2012/2013, 2013/2014 y, desde 2015"):
        read_season(typed)


def test_a_november_season_touches_five_quarters():
    assert read_season("2012/2013").span.quarters == ("2012T4", "2013T1", "2013T2", "2013T3", "2013T4")


@pytest.mark.parametrize(
    ("season", "regime", "large_consumer", "coefficient", "period_6", "floor"),
    [
        ("2011/2012", "2011/2012", False, None, 55, 5000),
        ("2012/2013", "2012/2013", True, None, 55, 5000),
        ("2013/2014", "2013/2014", True, Decimal("0.80429731"), 55, 5000),
        ("2015", "2015", True, None, 55, 5000),
        ("2017", "2015", True, None, 55, 5000),
        ("2018", "2018", True, None, 55, 5000),
        ("2020", "2018", True, None, 55, 5000),
        ("2021", "2021", True, None, 51, 5000),
        ("2022", "2021", True, None, 51, 5000),
        ("2023", "2023", True, None, 51, 800),
        ("2031", "2023", True, None, 51, 800),
    ],
)
def test_both_sides_of_each_date_of_change(season, regime, large_consumer, coefficient, period_6, floor):
    found = regime_for(read_season(season))
    law = found.ley
    assert (found.nombre, bool(law.gran_consumidor), law.coeficiente) == (regime, large_consumer, coefficient)
    assert (law.consumo_periodo_6_pct, law.pt_minimo_kw, law.interrumpible_minima_kw) == (period_6, floor, floor)


def test_every_value_is_cited_and_starts_with_a_regime():
    entries = [entry for history in data.read("parameters").values() for entry in history]
    assert all(entry["fuente"] and entry["desde"] in regimes() for entry in entries)


def test_every_recital_has_its_template():
    names = {f"considerandos/{name}.html" for regime in regimes().values() for name in regime.considerandos}
    assert names == {name for name in templates().files if name.startswith("considerandos/")}
