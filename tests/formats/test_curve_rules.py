"""Nothing is guessed or filled in: times, clock changes, repeats, gaps and bad lines."""

from decimal import Decimal

import pytest

from demo.invented_curves import Load, lines
from tests.intake.meters import CUPS, OTHER_CUPS, expected, kwh, only, places, read, span, text

DAY = Load(CUPS, span("2017-02-01"))
MARCH, OCTOBER = "26/03/2017", "29/10/2017"


def table(day, hours, title="Hora", energy="Consumo_kWh", figure="{}"):
    """The first row has 1 kWh, the second 2, and so on."""
    rows = (f"{day};{hour};{figure.format(number)}\n" for number, hour in enumerate(hours, 1))
    return {"c.csv": f"Fecha;{title};{energy}\n" + "".join(rows)}


def clock(hours):
    return [f"{hour:02}:00" for hour in hours]


def changed(name, line, old, new, load=DAY, step=None):
    rows = text(load, name, step).split("\n")
    assert old in rows[line - 1]
    rows[line - 1] = rows[line - 1].replace(old, new, 1)
    return "\n".join(rows)


def with_energy(line, figure):
    return changed("F1", line, f";{DAY.wh(60)[line - 1] // 1000};", f";{figure};")


@pytest.mark.parametrize(
    "hours",
    [
        range(1, 25),
        range(24),
        clock(range(1, 25)),
        clock(range(24)),
        [f"{h:02}:00-{(h + 1) % 24:02}:00" for h in range(24)],
    ],
)
def test_starts_and_ends_give_the_same_periods(hours):
    # P1 is 10 to 13 h and 18 to 21 h: the 11th to 13th rows, and the 19th to 21st.
    assert only(table("01/02/2017", hours)).energies["2017T1"][0] == Decimal("0.096")


@pytest.mark.parametrize(
    "hours", [clock(range(1, 24)), clock(range(13)), clock(range(25)), range(25), clock([*range(1, 24), 0])]
)
def test_a_time_that_could_be_either_is_refused(hours):
    summaries, findings = read(table("01/02/2017", hours))
    assert (summaries, [each.code.value for each in findings]) == ([], ["curva-no-valida"])
    assert findings[0].line
    assert "principio o el final" in findings[0].message


@pytest.mark.parametrize(("title", "period"), [("Hora inicio", 0), ("Hora fin", 1)])
def test_a_title_may_say_which_it_is(title, period):
    assert only(table("01/02/2017", ["10:00"], title)).energies["2017T1"][period] == Decimal("0.001")


def test_midnight_under_the_date_that_it_closes_is_refused_whatever_the_title():
    assert places(read(table("01/02/2017", clock([*range(1, 24), 0]), "Hora fin"))[1]) == [
        ("curva-no-valida", "c.csv", 25)
    ]


def test_the_first_of_april_at_midnight_is_marchs():
    assert list(only({"F1": f"{CUPS};11;2017/04/01 00:00;1;5;0;0;0;0;0;0;0;1;1"}).energies) == ["2017T1"]


@pytest.mark.parametrize("system", ["peninsula", "canarias"])
@pytest.mark.parametrize(
    ("day", "hours"),
    [
        *((MARCH, each) for each in (range(1, 24), [1, 2, *range(4, 25)], [1, *range(3, 25)], range(23 + 1))),
        *((MARCH, clock(each)) for each in ([1, *range(3, 25)], range(2, 25), [0, 1, *range(3, 24)])),
        *((OCTOBER, each) for each in (range(1, 26), [1, 2, 3, *range(3, 25)], clock(range(1, 26)))),
        *((OCTOBER, clock(each)) for each in ([1, 2, *range(2, 25)], [1, *range(1, 25)], [0, 1, 2, *range(2, 24)])),
    ],
)
def test_a_change_of_the_clocks_asks_only_for_the_right_count(system, day, hours):
    summaries, findings = read(table(day, hours), system)
    count = 23 if day == MARCH else 25
    if len(hours) == count:
        assert (findings, summaries[0].gaps, kwh(summaries[0])) == ([], [], count * (count + 1) // 2)
    else:
        assert places(findings) == [("curva-no-valida", "c.csv", 25)]


def test_an_hour_twice_with_one_value_is_still_two_hours():
    (rows,) = table(OCTOBER, clock([1, 2, *range(2, 25)]), figure="7").values()
    assert kwh(only({"once.csv": rows})) == kwh(only({"twice.csv": rows + rows})) == 25 * 7


def test_october_with_24_hours_has_a_gap():
    (gap,) = only(table(OCTOBER, clock(range(1, 25)))).gaps
    assert gap.hours == 1


def test_a_25th_hour_on_an_ordinary_day():
    assert places(read(table("01/02/2017", range(1, 26)))[1]) == [("curva-no-valida", "c.csv", 26)]


def test_formats_and_steps_that_agree_count_once():
    load = Load(CUPS, span("2017-10-28", "2017-10-30"))
    files = {name: text(load, name) for name in ("F1", "P2D", "consumer", "starts")}
    assert only(files).energies == expected(load)


@pytest.mark.parametrize("names", [("a.0", "b.0"), ("a", "b.1"), ("a.csv", "b.csv")])
@pytest.mark.parametrize("other", ["F1", "F1QH"])
def test_a_repeat_that_differs_names_both_lines(names, other):
    _, (finding,) = read({names[0]: with_energy(5, 1), names[1]: text(DAY, other)})
    assert finding.code.value == "curva-no-valida"
    assert f"{names[0]}:5" in str(finding)
    assert f"{names[1]}:{5 if other == 'F1' else 17}" in str(finding)


def test_the_higher_version_wins_with_a_warning():
    (summary,), findings = read({"F1.10": text(DAY, "F1"), "F1.9": with_energy(5, 1), "F1.0": text(DAY, "F1")})
    assert (summary.energies, places(findings)) == (expected(DAY), [("archivo-sustituido", "F1.9", 5)])


def test_a_later_version_may_withdraw_a_reading():
    assert len(only({"P1.0": text(DAY, "P1"), "P1.1": changed("P1", 5, ".000;0;", ".000;128;")}).gaps) == 1


@pytest.mark.parametrize(
    ("content", "line", "hours"),
    [
        (changed("P1", 5, ".000;0;", ".000;128;"), 5, 1),
        (changed("P2", 96, ".000;0;", ".000;200;"), 96, 0.25),
        (with_energy(1, ""), 1, 1),
        ("\n".join(lines(DAY, "F1")[:7] + lines(DAY, "F1")[10:]), 7, 3),
    ],
    ids=["quality", "last-quarter", "empty", "absent"],
)
def test_gaps(content, line, hours):
    summary = only({"curva": content})
    assert [(gap.line, gap.hours) for gap in summary.gaps] == [(line, hours)]
    assert sum(summary.hours["2017T1"]) == 24 - Decimal(hours)


@pytest.mark.parametrize(
    ("name", "old", "new", "warned"),
    [("F1", ";1;1;", ";7;1;", True), ("F1", ";1;1;", ";6;1;", False), ("consumer", ";R", ";E", True)],
)
def test_estimated_values_are_summed_and_counted(name, old, new, warned):
    (summary,), findings = read({"c": changed(name, 3, old, new)})
    assert (summary.energies, places(findings)) == (expected(DAY), [("medidas-estimadas", "c", 3)] if warned else [])


@pytest.mark.parametrize("title", ["Consumo", "Consumo (kW)", "Consumo (miles de kWh)", "Consumo_kWh;AE_kWh"])
def test_an_unknown_unit(title):
    summaries, findings = read(table("01/02/2017", range(1, 25), energy=title))
    assert (summaries, places(findings)) == ([], [("curva-no-valida", "c.csv", 1)])


def test_a_point_that_could_be_of_thousands():
    files = table("01/02/2017", range(1, 25), figure="{}.250")
    assert places(read(files)[1]) == [("numero-ambiguo", "c.csv", 2)]
    assert kwh(only({"c.csv": files["c.csv"] + "02/02/2017;1;0,5"})) == Decimal("306000.5")


@pytest.mark.parametrize(
    "content",
    [
        *(with_energy(9, figure) for figure in ("-3", "1,500", "NaN", "1_0", "9" * 30, "5;5", '"5')),
        changed("F1", 9, "02/01", "02/30"),
        changed("F1", 9, ":00:00", ":10:00"),
        changed("F1", 9, ";11;", ";12;"),
        changed("F1", 9, ";0;0;0;0", ""),
    ],
    ids=range(11),
)
def test_a_bad_line_is_named_and_spares_other_supply_points(content):
    other = Load(OTHER_CUPS, DAY.span)
    summaries, findings = read({"c": content + text(other, "F1")})
    assert (places(findings), summaries[1].energies) == ([("curva-no-valida", "c", 9)], expected(other))
