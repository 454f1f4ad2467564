"""What the orders refuse and warn of. Their figures are in `worked_examples/articulo-7.yaml`."""

import pytest

from tests.settlement.audited import keys, order
from tests.support import breach, codes, examined, only_error, wording

MET, GAP = [800] * 12, [800] * 11 + ["-"]
# With a Pt of 8,000 kW: 3.125 × (1 + 3,600/7,200)² × (1 + 6/12)³ = 23.73046875
BREACHED = [4400, *[900] * 5, *[0] * 6]
ENTRY = breach("2017-07-04 12:00", "13:00")
FIVE_TYPES = {"pmax_kw": {f"tipo_{kind}": "800" for kind in range(1, 6)}}


def curve(**figures):
    return {"inicio": "2017-07-04 12:00", "fin": "2017-07-04 13:00", **figures}


def percentages(**changes):
    return [str(each.percentage) for each in examined(**changes).sound()[1].breaches]


@pytest.mark.parametrize(
    ("given", "entry", "percentage"),
    [
        (order(BREACHED, pt_kw="8000"), None, "23.7304688"),
        (order(BREACHED, curva=curve(pt_kw="8000")), None, "23.7304688"),
        (order(BREACHED, pt_kw="8000", curva=curve(pt_kw="9000")), None, "23.7304688"),
        (order(BREACHED), ENTRY | {"pt_kw": "8000", "n": "6", "porcentaje": "23,7304688"}, "23.7304688"),
        (order(), ENTRY | {"pd_kw": "4400", "n": "6", "curva": curve(pt_kw="8000")}, "23.7304688"),
        (order(GAP, cumplida="no"), ENTRY | {"porcentaje": "50"}, "50"),
        (order(GAP, cumplida="sí"), None, None),
        (order(MET, cumplida="sí"), None, None),
    ],
)
def test_a_breach_takes_its_figures_from_wherever_they_are(given, entry, percentage):
    assert percentages(**keys(given, incumplimientos=entry and [entry])) == ([percentage] if percentage else [])


@pytest.mark.parametrize(
    ("orders", "entry", "code", "key"),
    [
        ([order(GAP)], None, "orden-no-valida", "registros_kw"),
        ([order(MET[1:])], None, "orden-no-valida", "registros_kw"),
        ([order([*MET, 0])], None, "orden-no-valida", "registros_kw"),
        (
            [order(MET, orden="A"), order(start="2017-07-04 18:00", end="19:00", orden="a")],
            None,
            "orden-no-valida",
            "registros_kw",
        ),
        ([order(), order()], None, "orden-no-valida", "inicio"),
        ([order(end="11:00")], None, "orden-no-valida", "fin"),
        ([order(start="2017-03-26 02:30", end="04:00")], None, "orden-no-valida", 0),
        ([order(start="2018-07-04 12:00")], None, "orden-no-valida", "inicio"),
        ([order(["1.100"] * 12)], None, "numero-ambiguo", "registros_kw"),
        ([order(["1 MW"] * 12)], None, "valor-no-valido", "registros_kw"),
        ([order(GAP, cumplida="no")], None, "falta-clave", 0),
        ([order(GAP, cumplida="no")], ENTRY | {"pd_kw": "900", "n": "1", "pt_kw": "8000"}, "falta-clave", "porcentaje"),
        ([order([900, *GAP[1:]], cumplida="sí")], None, "cifra-contradicha", "cumplida"),
        ([order(MET, cumplida="no")], None, "cifra-contradicha", "cumplida"),
        ([order(MET)], ENTRY | {"porcentaje": "10"}, "cifra-contradicha", "registros_kw"),
        ([order(BREACHED, pt_kw="8000")], ENTRY | {"pd_kw": "1100"}, "cifra-contradicha", "pd_kw"),
        ([order(BREACHED, pt_kw="8000")], ENTRY | {"porcentaje": "10"}, "cifra-contradicha", "porcentaje"),
        ([order(BREACHED, pt_kw="8000")], ENTRY | {"inicio": "2017-07-04 12:30"}, "cifra-contradicha", "inicio"),
        ([order(BREACHED)], None, "falta-clave", "pt_kw"),
        ([order(BREACHED, curva=curve(pt_kw="8000", fin="2017-07-04 14:00"))], None, "falta-clave", "pt_kw"),
    ],
)
def test_refusals(orders, entry, code, key):
    changes = keys(*orders, incumplimientos=entry and [entry])
    changes["precios"] = {
        name: price.replace(".", ",") if code == "numero-ambiguo" else price
        for name, price in changes["precios"].items()
    }
    error = only_error(**changes)
    assert (error.code, error.key[-1]) == (code, key)


def test_orders_need_the_system_and_the_contracts_powers():
    assert only_error(ordenes=[order()]).key == ("sistema",)
    assert "pmax_kw" in only_error(ordenes=[order()], sistema="baleares").text


def periods(*times, kind="1", label="A"):
    return [order(start=f"2017-07-04 {start}", end=end, tipo=kind, orden=label) for start, end in times]


def daily(days, hours=1, kind="5", month=7):
    return [order(start=f"2017-{month:02}-{day:02} 10:00", end=f"{10 + hours}:00", tipo=kind) for day in days]


@pytest.mark.parametrize(
    ("orders", "said"),
    [
        (periods(("08:00", "12:00"), ("13:00", "14:00"), ("16:00", "20:00")), None),
        (periods(("08:00", "09:00"), ("09:00", "10:00")), None),
        (periods(("08:00", "12:05")), "más de 4 horas"),
        (periods(("08:00", "08:55")), "menos de 1 hora"),
        (periods(("08:00", "09:00"), ("09:55", "11:00")), "entre dos periodos"),
        (periods(("08:00", "09:00"), ("19:05", "20:05")), "en total más de 12"),
        (periods(("08:00", "09:00"), ("10:00", "11:00"), ("12:00", "13:00"), kind="2"), "3 periodos"),
        (periods(("08:00", "09:00"), ("10:00", "11:00"), label=None), "2 órdenes el día"),
        (daily(range(5, 15)), None),
        (daily(range(3, 9)), "6 órdenes la semana del 03/07/2017"),
        ([each for month in range(1, 11) for each in daily((1, 2, 3), 4, "1", month)] + daily([20], 3, "3"), None),
        (
            [each for month in range(1, 11) for each in daily((1, 2, 3), 4, "1", month)] + daily([20], 1, "2"),
            "121 horas",
        ),
    ],
)
def test_article_4(orders, said):
    found = [
        each.text
        for each in examined(**keys(*orders, calculo=FIVE_TYPES)).findings
        if each.code == "orden-fuera-de-norma"
    ]
    assert [said in text for text in found] == ([True] if said else [])


@pytest.mark.parametrize(
    ("changes", "code", "is_warned"),
    [
        (keys(order(tipo="1")), "orden-fuera-de-norma", True),
        (keys(calculo={"horas_reduccion": "0; 0; 0; 0; 0; 121"}), "orden-fuera-de-norma", True),
        (keys(calculo={"horas_reduccion": "0; 0; 0; 0; 0; 240"} | FIVE_TYPES), "orden-fuera-de-norma", False),
        (keys(order(), calculo={"horas_reduccion": "2; 0; 0; 0; 0; 0"}), "horas-de-reduccion-distintas", True),
        (
            keys(order(end="13:20"), calculo={"horas_reduccion": "1.33; 0; 0; 0; 0; 0"}),
            "horas-de-reduccion-distintas",
            False,
        ),
        (keys(order(MET, curva=curve(maxima_kw="840"))), "orden-contradice-curva", False),
        (keys(order(MET, curva=curve(maxima_kw="841"))), "orden-contradice-curva", True),
        (keys(order(curva=curve(maxima_kw="841"))), "orden-contradice-curva", True),
        (keys(order(end="13:30", curva=curve(maxima_kw="9000"))), "orden-contradice-curva", False),
        (
            keys(
                incumplimientos=[
                    ENTRY
                    | {"pd_kw": "1100", "pmax_kw": "800", "n": "6", "curva": curve(pt_kw="8000", maxima_kw="8155")}
                ]
            ),
            "orden-contradice-curva",
            True,
        ),
        (keys(order(BREACHED, pt_kw="8080", curva=curve(pt_kw="8000"))), "pt-distinta", False),
        (keys(order(BREACHED, pt_kw="8081", curva=curve(pt_kw="8000"))), "pt-distinta", True),
        (keys(order(BREACHED, pt_kw="8000")), "penalizacion-no-aplicada", False),
        (
            keys(order(BREACHED, pt_kw="8000"), calculo={"operador": {"penalizacion_pct": "0"}}),
            "penalizacion-no-aplicada",
            True,
        ),
        (
            keys(order(BREACHED, pt_kw="8000"), row={"pagos": [{"mes": "2017-07", "importe": "5"}]}),
            "penalizacion-no-aplicada",
            True,
        ),
        # From P2 into P1, whose mean power is 8,000 kW.
        (keys(order(BREACHED, "2017-07-04 10:30", "11:30", pt_kw="8000")), "lectura-pt-periodos", False),
        (keys(order(BREACHED, "2017-07-04 10:30", "11:30", pt_kw="7000")), "lectura-pt-periodos", True),
    ],
)
def test_warnings(changes, code, is_warned):
    examination = examined(**changes)
    assert (examination.failed, code in codes(**changes)) == (False, is_warned)


@pytest.mark.parametrize(
    ("theirs", "text"),
    [
        (None, "de 2017 lo que dio lugar a una penalización del 23,7304688%"),
        ("23,7304688", "de 2017 lo que dio lugar a una penalización del 23,7304688%"),
        (
            "10",
            "aplicó una penalización del 10%. A dicho incumplimiento le corresponde, sin embargo, una",
        ),
        (
            "0",
            "no aplicó penalización alguna. A dicho incumplimiento le corresponde, sin embargo, una",
        ),
    ],
)
def test_section_5_gives_each_percentage_as_whose_it_is(theirs, text):
    printed = " ".join(
        wording(**keys(order(BREACHED, pt_kw="8000"), calculo={"operador": {"penalizacion_pct": theirs}})).split()
    )
    assert "entre las 12:00 horas y las 13:00 horas del 4 de julio" in printed
    assert (text in printed, "una penalización del 23,7304688%" in printed, "4.400" in printed) == (True, True, False)


def test_section_5_tells_a_penalty_that_no_breach_explains():
    assert "del 10% que no procede" in wording(**keys(calculo={"operador": {"penalizacion_pct": "10"}}))
