from datetime import date
from decimal import Decimal

import pytest

from resolgen.case.values import TARIFFS
from resolgen.law.losses import standard_losses


@pytest.mark.parametrize(
    ("tariff", "day", "percentages"),
    [
        ("6.1B", date(2011, 11, 1), "6.8 6.6 6.5 6.3 6.3 5.4"),
        ("6.1TD", date(2021, 5, 31), "6.8 6.6 6.5 6.3 6.3 5.4"),
        ("6.1A", date(2021, 6, 1), "6.7 6.8 6.5 6.5 4.3 7.7"),
        ("6.4", date(2021, 5, 31), "1.8 1.7 1.7 1.7 1.7 1.4"),
        ("6.4", date(2021, 6, 1), "1.6 1.6 1.6 1.6 1.5 1.7"),
    ],
)
def test_both_sides_of_the_change(tariff, day, percentages):
    assert standard_losses(tariff, day) == tuple(map(Decimal, percentages.split()))


def test_every_tariff_of_a_case_has_its_losses():
    assert {len(standard_losses(tariff, date(year, 1, 1))) for tariff in TARIFFS for year in (2012, 2023)} == {6}
