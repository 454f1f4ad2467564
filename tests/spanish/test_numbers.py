from decimal import Decimal as D  # noqa: N817
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from resolgen.spanish.number_input import decimal_mark, read_euros, read_measure, read_small
from resolgen.spanish.numbers import format_euros, format_number, round_half_up
from resolgen.spanish.text import MisreadError


@pytest.mark.parametrize(
    "typed",
    [
        "1.089.684,09",
        "1089684,09",
        "1089684.09",
        "1,089,684.09",
        "1 089 684,09 €",
        "1\xa0089\u202f684,09\xa0€",
        "1.089.684,09 Euros",
        "1.089.684,09€",
        "€ 1,089,684.09",
        "+1089684,09 EUR",
    ],
)
def test_spellings_of_one_amount(typed):
    assert read_euros(typed) == D("1089684.09")


@pytest.mark.parametrize(
    ("typed", "amount"),
    [
        ("1.089", "1089.00"),
        ("412.052", "412052.00"),
        ("0.75", "0.75"),
        ("010", "10.00"),
        ("−5,5", "-5.50"),
        ("-0", "0.00"),
    ],
)
def test_euros_never_have_three_decimals(typed, amount):
    assert str(read_euros(typed)) == amount


@pytest.mark.parametrize(
    "typed",
    [
        "412.052,165",
        "0.804",
        "412,052",
        "1234.567",
        "1.08.9",
        "1,0,0",
        "12 34",
        "1e5",
        "1.",
        ",5",
        "NaN",
        "١٢",
        "5 kW",
        "(5)",
    ],
)
def test_what_is_not_surely_an_amount_is_refused(typed):
    with pytest.raises(MisreadError):
        read_euros(typed)


def test_a_comma_groups_euros_only_in_a_file_of_decimal_points():
    assert read_euros("412,052", ".") == 412052


@pytest.mark.parametrize(
    ("typed", "mark", "value"),
    [
        ("1.089", ",", "1089"),
        ("1.089", ".", "1.089"),
        ("1,089", ",", "1.089"),
        ("1,089", ".", "1089"),
        ("0.804", ",", "0.804"),
        ("0.804", None, "0.804"),
        ("1089,000 kW", None, "1089"),
    ],
)
def test_a_measure_follows_the_files_decimal_mark(typed, mark, value):
    assert read_measure(typed, "kw", mark) == D(value)


@pytest.mark.parametrize("typed", ["1.089", "1,089"])
def test_an_ambiguous_measure_shows_both_readings(typed):
    with pytest.raises(MisreadError, match="puede ser 1089 o 1,089"):
        read_measure(typed, "kw")


def test_another_unit_is_not_converted_in_silence():
    with pytest.raises(MisreadError):
        read_measure("5 MW", "kw")


@pytest.mark.parametrize(
    ("texts", "mark"),
    [
        (["50,10", "1.089", "28.11.2018", "S.A."], ","),
        (["1.100.000"], ","),
        (["50.10", "1,089"], "."),
        (["50,10", "48.86"], None),
        (["1.089", "400"], None),
    ],
)
def test_decimal_mark_needs_agreement(texts, mark):
    assert decimal_mark(texts) == mark


def test_a_percentage_is_never_thousands():
    assert read_small("7.896 %", "%") == D("7.896")


@pytest.mark.parametrize(
    ("value", "places", "text"),
    [
        (D("2.665"), 2, "2,67"),
        (D("-2.665"), 2, "-2,67"),
        (D("-0.001"), 2, "0,00"),
        (D("26.3055798"), None, "26,3055798"),
        (D("0.090"), None, "0,090"),
        (D("1089"), 2, "1.089,00"),
        (D("1234567890123456789012345678.99"), 2, "1.234.567.890.123.456.789.012.345.678,99"),
        (Fraction(2, 3), None, "0,66666666…"),
        (Fraction(1, 8), None, "0,125"),
    ],
)
def test_formatting(value, places, text):
    assert format_number(value, places) == text


def test_a_half_reached_through_divisions_rounds_up():
    assert round_half_up(Fraction(1, 3) / 200 * 3, 2) == D("0.01")


@given(st.integers(-(10**29), 10**29))
def test_amounts_survive_formatting_and_reading(cents):
    assert Fraction(read_euros(format_euros(Fraction(cents, 100)))) * 100 == cents


@given(st.integers(0, 10**15), st.integers(0, 9))
def test_measures_survive_formatting_and_reading(digits, places):
    value = D(digits).scaleb(-places)
    assert read_measure(format_number(value), "kw", ",") == value
