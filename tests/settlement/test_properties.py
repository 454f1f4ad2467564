from fractions import Fraction as F  # noqa: N817
from math import floor

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tests.support import breach, calculation, computed, examined, row

ALPHA = [F(n, 1000) for n in (46, 96, 90, 176, 244, 1390)]
HOURS = [1000] * 6


def rounded(value, places):
    return F(floor(value * 10**places + F(1, 2)), 10**places)


def by_the_law(mwh, price, pmax, formula):
    """RSI, straight from article 6 and sharing nothing with the calculator. Contracted power is 200,000 kW."""
    fe = rounded(price * sum(e * a for e, a in zip(mwh, ALPHA, strict=True)), 2)
    pm1, margins = F(mwh[0]), [max(mwh[0] - power, 0) for power in pmax]
    if formula == "6.1":
        h = min(rounded(1000 * sum(mwh) / pm1, 0), 14000)
        weighted = sum(k * margin for k, margin in zip((25, 25, 14, 16, 20), margins, strict=True))
        di = rounded(F(78, 100) * (h - 2100) / h * F(65, 100) * weighted / pm1, 2) if h >= 2100 else 0
    else:
        weights = (25, F(209, 10), F(144, 10), F(187, 10), 20)
        weighted = sum(weight * margin for weight, margin in zip(weights, margins, strict=True))
        di = rounded(F(7, 10) * F(22, 10) * pm1 / 200000 * F(200000 - min(pmax), 200000) * weighted / pm1, 2)
    return rounded(min(di * fe / 100, (35 if di > 100 else 20) * sum(mwh)), 2)


def settled(mwh, price, pmax, **changes):
    powers = {f"tipo_{kind}": power for kind, power in enumerate(pmax, 1)}
    data = calculation(mwh, f"{price},00", pmax_kw=powers, horas=HOURS, potencia_contratada_kw=[200000] * 6)
    return examined(liquidaciones=computed(data), **changes).sound()[1].liquidaciones[0]


def lists(low, high, size):
    return st.lists(st.integers(low, high), min_size=size, max_size=size)


energies = lists(1, 60_000, 6) | lists(140_000, 155_000, 6)
prices, powers = st.integers(1, 300), lists(0, 30_000, 5)
quick = settings(max_examples=80)


@quick
@given(energies, prices, powers)
def test_the_calculator_agrees_with_a_separate_calculation(mwh, price, pmax):
    found = settled(mwh, price, pmax).calculo
    assert found.formula == ("6.2" if mwh[0] > 100_000 else "6.1")
    assert F(found.rsi) == by_the_law(mwh, price, pmax, found.formula)


@quick
@given(energies, prices, powers, powers)
def test_a_lower_pmax_never_lowers_the_pay_under_one_formula(mwh, price, pmax, cuts):
    before = settled(mwh, price, pmax)
    after = settled(mwh, price, [max(power - cut, 0) for power, cut in zip(pmax, cuts, strict=True)])
    assume(before.calculo.formula == after.calculo.formula)
    assert after.definitiva >= before.definitiva


@quick
@given(energies, prices, powers, st.integers(1, 10**6), st.integers(1, 24))
def test_limits_are_never_passed(mwh, price, pmax, demanded, periods):
    entry = breach(pd_kw=demanded, pmax_kw=0, pt_kw=5000, n=periods)
    found = settled(mwh, price, pmax, incumplimientos=[entry]).calculo
    assert found.rsi <= (35 if found.formula == "6.2" and found.di > 100 else 20) * sum(mwh)
    assert found.h <= 14000
    assert F(25, 8) < found.penalizacion_pct <= 120


@quick
@given(st.lists(st.tuples(*[st.integers(-(10**20), 10**20)] * 2), min_size=1, max_size=12))
def test_rows_add_up_to_the_total(pairs):
    def typed(cents):
        return f"{'-' * (cents < 0)}{abs(cents) // 100},{abs(cents) % 100:02}"

    rows = [row(*map(typed, pair), desde=f"1/{n}/2017", hasta=f"28/{n}/2017") for n, pair in enumerate(pairs, 1)]
    settlement = examined(liquidaciones=rows).settlement
    provisional, definitive = (F(sum(column), 100) for column in zip(*pairs, strict=True))
    assert (F(settlement.provisional), F(settlement.definitiva)) == (provisional, definitive)
    assert (
        F(settlement.regularizar)
        == sum(F(each.regularizar) for each in settlement.liquidaciones)
        == definitive - provisional
    )
