import pytest

from tests.support import breach, calculation, codes, computed, examined, only_error, row

# DI is 16.58 and FE is 2,247,000, so RSI is 372,552.60.
DATA = calculation(mwh=[10000, 0, 0, 0, 0, 32000])


def powers(**changes):
    return breach(**{"pd_kw": "2000", "pmax_kw": "0", "pt_kw": "4000", "n": "12"} | changes)


def settled(*breaches, **changes):
    return examined(incumplimientos=list(breaches), **changes).sound()[1]


@pytest.mark.parametrize(
    ("entry", "percentage"),
    [
        (powers(porcentaje="23,7304688"), "23.7304688"),
        (powers(start="2017-10-28 22:00", end="24:00"), "23.7304688"),  # the clocks change later that night
        (breach(porcentaje="120"), "120"),
    ],
)
def test_percentage(entry, percentage):
    assert str(settled(entry).breaches[0].percentage) == percentage


@pytest.mark.parametrize(
    ("season", "measured", "forecast", "taken"),
    [
        (2017, 110001, 100000, 110000),
        (2017, 110000, 100000, 110000),
        (2017, 90000, 100000, 90000),
        (2017, 89999, 100000, 90000),
        (2017, 10000, 100000, 90000),
        (2017, 9999, 100000, 10000),
        (2022, 699, 7000, 5000),
        (2023, 699, 7000, 800),
        (2023, 899, 9000, 900),
    ],
)
def test_pt_is_bounded_by_the_forecast(season, measured, forecast, taken):
    entry = powers(start=f"{season}-11-30 19:00", end="21:00", pt_kw=measured, prevista_kw=forecast)
    settlement = settled(entry, temporada=season)
    assert settlement.breaches[0].steps[0].result == taken
    assert [doubt.code for doubt in settlement.doubts] == ["lectura-pt"] * (measured != taken)


@pytest.mark.parametrize(
    ("entry", "key"),
    [
        (powers(pmax_kw="2000"), "pd_kw"),
        (powers(pmax_kw="4000", pd_kw="5000"), "pt_kw"),
        (powers(pmax_kw="1100", prevista_kw="1000"), "pt_kw"),
        (powers(n="0"), "n"),
        (powers(n="25"), "n"),
        (powers(nt="25"), "nt"),
        (powers(end="21:02"), "nt"),
        (powers(start="2017-10-29 01:00", end="04:00"), "nt"),
        (powers(porcentaje="23,73"), "porcentaje"),
        (powers(n=None), 0),
        (breach(), 0),
        (breach(porcentaje="120,01"), "porcentaje"),
        (breach(end="19:00", porcentaje="5"), "fin"),
        (breach("2016-12-31 23:55", "2017-01-01 01:00", porcentaje="5"), "inicio"),
        (breach("2018-01-01 00:00", "01:00", porcentaje="5"), "inicio"),
    ],
)
def test_impossible_breaches(entry, key):
    assert only_error(incumplimientos=[entry]).key[-1] == key


def test_a_stated_amount_is_already_net():
    assert settled(breach(porcentaje="10"), liquidaciones=[row()], coeficiente="0,5").definitiva == 100


SECOND = breach("2017-12-05 10:00", "11:00")


def test_a_second_breach_needs_a_stated_amount_and_is_not_compared():
    breaches = [SECOND, breach(porcentaje="10")]
    assert only_error(incumplimientos=breaches, liquidaciones=computed(DATA)).key[-1] == "definitiva"
    settlement = settled(*breaches, liquidaciones=computed(DATA, definitiva="5,00"))
    assert (settlement.definitiva, settlement.liquidaciones[0].calculo) == (5, None)
    assert [each.percentage for each in settlement.breaches] == [10, None]


def test_data_that_a_second_breach_sets_aside_must_still_be_possible():
    breaches, rows = [breach(porcentaje="10"), SECOND], computed(calculation(quarters=["2017T1"]), definitiva="5")
    assert only_error(incumplimientos=breaches, liquidaciones=rows).code == "trimestres-no-cubren"


@pytest.mark.parametrize(
    "more", [[SECOND | {"porcentaje": "121"}], [breach(porcentaje="10")], [SECOND, breach("2017-12-06 10:00", "11:00")]]
)
def test_a_repeated_or_third_breach_is_refused(more):
    assert only_error(incumplimientos=[breach(porcentaje="10"), *more]).code == "incumplimiento-no-valido"


@pytest.mark.parametrize(
    ("day", "percentages", "barred"), [("2014-10-31", [10, 0], True), ("2014-11-01", [0, 10], False)]
)
def test_the_extension_is_a_contract_of_its_own(day, percentages, barred):
    season = calculation(quarters=["2013T4", "2014T1", "2014T2", "2014T3", "2014T4"])
    rows = computed(season) + computed(calculation(quarters=["2014T4"]), campaña="noviembre y diciembre de 2014")
    changes = {
        "temporada": "2013/2014",
        "liquidaciones": rows,
        "incumplimientos": [breach(f"{day} 10:00", "11:00", porcentaje="10")],
    }
    assert [each.calculo.penalizacion_pct for each in examined(**changes).settlement.liquidaciones] == percentages
    assert ("prorroga-tras-incumplimiento" in codes(**changes)) == barred
    assert "lectura-filas-penalizadas" in codes(**changes)
