"""Expected hours were counted apart from this code, or are Red Eléctrica's own."""

from datetime import date, datetime

import pytest

from resolgen.law import Span
from resolgen.law.calendars import SYSTEMS, calendars_in, hours_in, period_at, periods_of
from tests.support import ROOT

CURVES = ROOT.parent / "shared" / "real" / "curves"


def year(number):
    return Span(date(number, 1, 1), date(number, 12, 31))


@pytest.mark.parametrize(
    ("system", "number", "hours"),
    [
        ("peninsula", 2013, (636, 884, 432, 720, 1072, 5016)),
        ("canarias", 2017, (486, 810, 510, 850, 1040, 5064)),
        ("canarias", 2021, (774, 378, 1136, 598, 874, 5000)),
        ("canarias", 2023, (765, 927, 868, 1024, 448, 4728)),
    ],
)
def test_a_years_hours(system, number, hours):
    assert hours_in(system, year(number)) == hours


@pytest.mark.skipif(not CURVES.is_dir(), reason="the real files are not beside this clone")
@pytest.mark.parametrize(
    ("system", "name", "periods"),
    [
        ("peninsula", "pertarif", {str(period): period for period in range(1, 7)}),
        ("canarias", "coperCANARIASg61", {"6.80": 1, "6.60": 2, "5.40": 6}),
    ],
)
def test_each_hour_of_october_2017_is_red_electricas(system, name, periods):
    lines = (CURVES / f"C2_{name}_20171001_20171031").read_text("ascii").splitlines()[2:33]
    theirs = [tuple(periods[cell] for cell in line.split(";")[1:] if cell) for line in lines]
    assert sum(map(len, theirs)) == 745
    assert [periods_of(system, date(2017, 10, day)) for day in range(1, 32)] == theirs


# The period of the day's first working hour and of its peak, month by month, read off the law's two tables.
WEDNESDAYS = {
    ("peninsula", 2019): "21 21 43 55 55 44 21 66 44 55 43 21",
    ("baleares", 2019): "43 43 55 66 43 21 21 21 21 43 55 55",
    ("canarias", 2019): "43 43 55 55 66 55 44 44 21 21 21 21",
    ("ceuta", 2019): "22 22 43 55 66 55 44 22 44 55 43 22",
    ("melilla", 2019): "22 22 43 55 66 44 21 21 44 55 55 43",
    ("peninsula", 2022): "21 21 32 54 54 43 21 43 43 54 32 21",
    ("baleares", 2022): "43 43 54 54 32 21 21 21 21 32 54 43",
    ("canarias", 2022): "42 42 42 54 54 54 31 31 31 31 32 32",
    ("ceuta", 2022): "41 41 42 53 53 53 32 41 41 32 42 42",
    ("melilla", 2022): "21 32 54 54 54 43 21 21 21 43 43 32",
}


@pytest.mark.parametrize(("system", "number"), WEDNESDAYS)
def test_each_month_has_its_type_of_day(system, number):
    days = [next(day for n in range(9, 16) if (day := date(number, month, n)).weekday() == 2) for month in range(1, 13)]
    days = [day.replace(day=19) if (day.day, day.month) == (12, 10) else day for day in days]
    peak = 18 if number == 2019 else 20
    assert (
        " ".join(f"{periods_of(system, day)[8]}{periods_of(system, day)[peak]}" for day in days)
        == WEDNESDAYS[system, number]
    )


@pytest.mark.parametrize("system", SYSTEMS)
def test_each_type_of_day_has_as_many_hours_as_section_3_3_2_says(system):
    counts = {tuple(periods_of(system, day).count(period) for period in range(1, 6)) for day in year(2019)}
    assert counts <= {(6, 10, 0, 0, 0), (8, 8, 0, 0, 0), (0, 0, 6, 10, 0), (0, 0, 0, 0, 16), (0, 0, 0, 0, 0)}


@pytest.mark.parametrize(
    ("system", "moment", "period"),
    [
        ("peninsula", "2012-06-15 12:00", 3),
        ("peninsula", "2014-06-16 12:00", 1),
        ("peninsula", "2014-01-08 20:59", 1),
        ("peninsula", "2014-01-08 21:00", 2),
        ("peninsula", "2014-07-08 19:00", 2),
        ("canarias", "2017-04-14 12:00", 5),  # Good Friday
        ("canarias", "2017-01-02 12:00", 4),  # New Year's Day, moved to Monday
        ("canarias", "2021-01-06 12:00", 4),
        ("canarias", "2022-01-06 12:00", 6),
        ("canarias", "2021-05-31 12:00", 6),
        ("canarias", "2021-06-01 12:00", 4),
        ("ceuta", "2019-03-13 16:00", 4),
        ("ceuta", "2019-03-13 22:00", 3),
    ],
)
def test_on_both_sides_of_each_change(system, moment, period):
    assert period_at(system, datetime.fromisoformat(moment)) == period


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_clock_changes_fall_on_period_6(system):
    assert periods_of(system, date(2017, 3, 26)) == (6,) * 23
    assert periods_of(system, date(2017, 10, 29)) == (6,) * 25


def test_only_2021_has_two_calendars():
    assert [len(calendars_in(year(number))) for number in (2020, 2021, 2022)] == [1, 2, 1]
