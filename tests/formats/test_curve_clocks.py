"""The rules for times hold at any step, and for part of a day."""

from datetime import date

import pytest

from resolgen.formats.curves.clocks import Stamp, minutes_of, real_ends
from resolgen.formats.curves.series import SUMMER, WINTER

MARCH, OCTOBER = date(2017, 3, 26), date(2017, 10, 29)


@pytest.mark.parametrize(
    ("text", "minutes"),
    [("19:05", 1145), ("7:05 p. m.", 1145), ("19:00-19:05", 1145), ("23:55-00:00", 1440), ("19:60", None)],
)
def test_any_minute(text, minutes):
    assert minutes_of(text) == minutes


@pytest.mark.parametrize(
    ("day", "system", "stamps", "passed"),
    [
        (MARCH, "peninsula", [("01:55", 0), ("03:05", 0)], [115, 125]),
        (MARCH, "canarias", [("00:55", 0), ("02:05", 0)], [55, 65]),
        (OCTOBER, "peninsula", [("02:05", WINTER), ("02:55", SUMMER)], [185, 175]),
        (OCTOBER, "peninsula", [("01:55", 0), ("02:05", 0), ("02:05", 0), ("03:05", 0)], [115, 125, 185, 245]),
    ],
)
def test_five_minutes_across_a_change_of_the_clocks(day, system, stamps, passed):
    given = [Stamp(minutes_of(time), flag, figure) for figure, (time, flag) in enumerate(stamps)]
    assert real_ends(given, 5, day, system, numbered=False) == passed
