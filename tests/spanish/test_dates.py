from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from resolgen.spanish.dates import format_date, format_short_date, read_date, read_moment
from resolgen.spanish.text import MisreadError


@pytest.mark.parametrize(
    "typed",
    ["2018-11-28", "28/11/2018", "28-11-2018", "28.11.2018", "28 de Noviembre de 2018", "28 nov. 2018", "28–11–2018"],
)
def test_spellings_of_one_date(typed):
    assert read_date(typed) == date(2018, 11, 28)


def test_the_day_comes_first():
    assert read_date("1/2/2018") == date(2018, 2, 1)


@pytest.mark.parametrize(
    "typed", ["2018-02-30", "11/28/2018", "28/11/18", "28/11", "43432", "28 de brumario de 2018", "1/1/0218"]
)
def test_impossible_or_incomplete_dates(typed):
    with pytest.raises(MisreadError):
        read_date(typed)


@pytest.mark.parametrize("typed", ["2017-11-30 19:00", "2017-11-30T19:00:00", "30 de noviembre de 2017 a las 19.00 h"])
def test_spellings_of_one_moment(typed):
    assert read_moment(typed) == datetime(2017, 11, 30, 19)


def test_midnight_may_end_the_day():
    assert read_moment("30/11/2017 24:00") == datetime(2017, 12, 1)


@pytest.mark.parametrize(
    "typed", ["19:00", "2017-11-30", "2017-11-30 24:05", "2017-11-30 19:60", "2017-11-30 19:00:30"]
)
def test_impossible_or_incomplete_moments(typed):
    with pytest.raises(MisreadError):
        read_moment(typed)


def test_the_last_days_of_a_year_keep_their_year():
    assert format_date(date(2024, 12, 30)) == "30 de diciembre de 2024"


@given(st.dates(date(1990, 1, 1), date(2199, 12, 31)))
def test_dates_survive_formatting_and_reading(day):
    assert read_date(format_date(day)) == read_date(format_short_date(day)) == day
