"""Expected totals come from the separate calculation in `audited.py`."""

import random
from fractions import Fraction

import pytest

from resolgen.settlement.article_15 import parting_month, running_totals
from resolgen.settlement.json_report import as_json
from tests.settlement.audited import POWERS, earned, euros, keys, months, order
from tests.support import codes, examined, only_error

OTHER_POWERS = {"tipo_3": "100", "tipo_4": "2000", "tipo_5": "0"}


def row_of(**changes):
    return as_json(*examined(**changes).sound())["liquidaciones"][0]


def payments(totals):
    totals = [0, *(each or 0 for each in totals)]
    return [{"mes": f"{m:02}/2017", "importe": euros(totals[m] - totals[m - 1])} for m in range(1, 13)]


def test_a_case_by_months_is_clean_and_has_whole_quarters():
    examination = examined(**keys())
    quarters = examination.case.liquidaciones[0].calculo.trimestres
    assert (examination.findings, [each.trimestre for each in quarters]) == (
        (),
        ["2017T1", "2017T2", "2017T3", "2017T4"],
    )
    assert quarters[2].consumo_mwh[0] == sum(int(each["consumo_mwh"][0]) for each in months()[6:9])


@pytest.mark.parametrize("seed", range(8))
def test_each_month_is_redone_on_the_data_so_far(seed):
    chance = random.Random(seed)
    system, changed = chance.choice(["baleares", "canarias"]), chance.randint(1, 11)
    energies = months(system, lambda month, period: chance.randint(3, 40))
    sets = ((changed, POWERS), (12 - changed, OTHER_POWERS))
    # An hour of period 1 in both systems.
    given = keys(
        order(start="2017-09-05 12:00"),
        sistema=system,
        calculo={"meses": energies, "pmax_kw": [{"meses": str(n), **each} for n, each in sets]},
    )
    row = row_of(**given)
    due = [earned(energies, m, system, sets, reduced=int(m >= 9)) for m in range(1, 13)]
    assert [each["acumulado"] for each in row["meses"]] == [each and euros(each) for each in due]
    assert (due.count(None), row["meses"][-1]["acumulado"]) == (
        {"baleares": 5, "canarias": 8}[system],
        row["definitiva"],
    )
    assert sum(map(Fraction, row["causas"].values())) == Fraction(row["regularizar"])


def test_typed_reduction_hours_count_in_the_last_month_only():
    row = row_of(**keys(calculo={"horas_reduccion": "30; 0; 0; 0; 0; 0"}))
    assert [each["acumulado"] for each in row["meses"][-2:]] == [
        euros(earned(months(), 11)),
        euros(earned(months(), 12, reduced=30)),
    ]


def test_payments_give_the_provisional_and_the_month_from_which_they_part():
    paid = payments([earned(months(), m) for m in range(1, 13)])
    assert codes(**keys(row={"pagos": paid})) == []
    paid += [
        {"mes": "2017-07", "importe": "5,00"},
        {"mes": "2017-08", "importe": "-5,00"},
        {"mes": "2017-10", "importe": "9,00", "penalizacion": "2,00"},
    ]
    case, settlement = examined(**keys(row={"pagos": paid})).sound()
    totals = running_totals(settlement.liquidaciones[0], case, settlement)
    assert (settlement.regularizar, str(parting_month(totals))) == (-7, "2017-10-01")
    assert totals[-1].pagado_acumulado - totals[-1].acumulado == 9


@pytest.mark.parametrize(
    ("changes", "code", "key"),
    [
        (
            {"row": {"provisional": "1,00", "pagos": [{"mes": "2017-01", "importe": "2,00"}]}},
            "cifra-contradicha",
            "provisional",
        ),
        ({"row": {"pagos": [{"mes": "2018-01", "importe": "2,00"}]}}, "trimestres-no-cubren", "mes"),
        ({"row": {"pagos": [{"mes": "2017-13", "importe": "2,00"}]}}, "valor-no-valido", "mes"),
        ({"row": {}}, "falta-clave", "provisional"),
        ({"calculo": {"meses": months()[1:]}}, "trimestres-no-cubren", "meses"),
        ({"calculo": {"meses": months() + months()[:1]}}, "trimestres-no-cubren", "mes"),
        ({"calculo": {"meses": None}}, "falta-clave", "trimestres"),
        (
            {"calculo": {"trimestres": [{"trimestre": "2017T1", "consumo_mwh": "0; 0; 0; 0; 0; 1"}]}},
            "cifra-contradicha",
            "consumo_mwh",
        ),
    ],
)
def test_data_that_do_not_add_up_are_refused(changes, code, key):
    error = only_error(**keys(**changes))
    assert (error.code, error.key[-1]) == (code, key)


def test_a_quarter_may_hold_only_its_own_price():
    own = keys(calculo={"trimestres": [{"trimestre": "2017T3", "precio": "47.25"}]})
    own["precios"] = {name: price for name, price in own["precios"].items() if name != "2017T3"}
    assert row_of(**own)["definitiva"] == euros(earned(months(), 12))
