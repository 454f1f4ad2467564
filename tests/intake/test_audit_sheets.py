"""Orders, payments, months and the prices' sources go out to the workbook, and come back."""

from pathlib import Path

import openpyxl
import pytest

from resolgen import load, settle
from tests.settlement.audited import PRICES, keys, order
from tests.settlement.test_orders import BREACHED, GAP, curve
from tests.support import case_yaml

PAID = [{"mes": "2017-07", "importe": "100.50"}, {"mes": "2017-07", "importe": "-3.00", "penalizacion": "1.25"}]
SOURCE = "Resolución inventada de 1 de enero"


@pytest.fixture
def book(resolgen):
    orders = order(BREACHED, pt_kw="8000", curva=curve(maxima_kw="900")), order(GAP, "2017-07-05 12:00", cumplida="sí")
    data = {"operador": {"penalizacion_pct": "0"}, "trimestres": [{"trimestre": "2017T2", "precio": "40.00"}]}
    Path("casos").mkdir()
    Path("casos/a.yaml").write_text(
        case_yaml(**keys(*orders, row={"pagos": PAID}, calculo=data, precios=None)), "utf-8"
    )
    prices = "".join(f"  {name}: {price}\n" for name, price in PRICES.items())
    Path("casos/_comun.yaml").write_text(f"precios:\n{prices}fuentes_de_precios:\n  2017T1: {SOURCE}\n", "utf-8")
    assert resolgen("export", "casos", "-o", "libro.xlsx").status == 0
    return openpyxl.load_workbook("libro.xlsx")


def cell(book, sheet, row, heading):
    return book[sheet].cell(row, [each.value for each in book[sheet][1]].index(heading) + 1)


@pytest.mark.parametrize("remembers", [True, False])
@pytest.mark.slow
def test_they_make_the_same_case_elsewhere_and_change_nothing_at_home(resolgen, book, remembers):
    if not remembers:
        del book["_resolgen"]
    book.save("libro.xlsx")
    before = Path("casos/a.yaml").read_bytes()
    assert (resolgen("import", "libro.xlsx", "-o", "casos").status, Path("casos/a.yaml").read_bytes()) == (0, before)
    assert resolgen("import", "libro.xlsx", "-o", "otra").status == 0
    old, new = load("casos/a.yaml"), load("otra/LIQ-DE-900-18.yaml")
    assert (new.liquidaciones, new.fuentes_de_precios) == (old.liquidaciones, {"2017T1": SOURCE})
    assert [dict(each) for each in new.ordenes] == [dict(each) | {"curva": None} for each in old.ordenes]
    assert str(settle(new).provisional) == "96.25"


def test_changed_cells_come_in_and_the_curves_figures_stay(resolgen, book):
    cell(book, "Órdenes", 2, "Registros (kW)").value = "; ".join(["0,5"] * 12)
    cell(book, "Pagos", 3, "Importe (€)").value = 7
    cell(book, "Energías", 2, "P6").value = 9000
    book.save("libro.xlsx")
    assert resolgen("import", "libro.xlsx", "-o", "casos", "--update").status == 0
    case = load("casos/a.yaml")
    assert (settle(case).breaches, case.ordenes[0].curva.maxima_kw, str(settle(case).provisional)) == (
        (),
        900,
        "106.25",
    )
    assert case.liquidaciones[0].calculo.meses[0].consumo_mwh[5] == 9000


def test_records_in_megawatts_are_converted_and_an_empty_cell_keeps_them(resolgen, book):
    del book["_resolgen"]
    cell(book, "Órdenes", 2, "Registros (kW)").value = None
    cell(book, "Órdenes", 3, "Registros (kW)").value = "; ".join(["0,7"] * 12)
    cell(book, "Órdenes", 1, "Registros (kW)").value = "Registros (MW)"
    book.save("libro.xlsx")
    assert resolgen("import", "libro.xlsx", "-o", "casos", "--update").status == 0
    assert [list(each.registros_kw) for each in load("casos/a.yaml").ordenes] == [BREACHED, [700] * 12]


def test_a_bad_record_is_told_at_its_cell(resolgen, book):
    cell(book, "Órdenes", 2, "Registros (kW)").value = "0; 0"
    book.save("libro.xlsx")
    result = resolgen("import", "libro.xlsx", "-o", "casos", "--update")
    assert (result.status, "Hoja «Órdenes», celda G2" in result.err, "10 ausentes de 12" in result.err) == (
        1,
        True,
        True,
    )
