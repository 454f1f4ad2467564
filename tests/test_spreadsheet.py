"""The calculation's workbook, as it is stored and as LibreOffice works it out again. The cases are invented."""

import io
import random
from copy import deepcopy
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

import resolgen as api
from resolgen.review import examine_file
from tests.document.test_annex import audited
from tests.document.test_annex_arithmetic import random_keys
from tests.intake.workbooks import through_libreoffice
from tests.settlement.audited import keys, order
from tests.support import AWKWARD_NAME, EXAMPLE_CASES, GENERAL, breach, calculation, case_yaml, computed, examined

TYPE_1 = {"tipo": "1", "orden": "A", "pt_kw": "9000", "prevista_kw": "7000"}
FIVE_TYPES = {"pmax_kw": {f"tipo_{kind}": "500" for kind in range(1, 6)}}
PERIODS = [
    order([500] * 11 + [650], "2017-07-04 10:00", "11:00", **TYPE_1),
    order([4000] * 10 + [4100] * 2, "2017-07-04 12:00", "13:00", residual_kw="4000", **TYPE_1),
]


def opened(case, **options):
    return openpyxl.load_workbook(io.BytesIO(api.render(case, "xlsx")), **options)


def named(book, name):
    ((sheet, place),) = book.defined_names[name].destinations
    cells = book[sheet][place.replace("$", "")]
    return list(cells[0]) if isinstance(cells, tuple) else [cells]


def totals(book):
    return [Decimal(f"{named(book, name)[0].value:.6f}") for name in ("definitiva", "regularizar")]


def values(book):
    return {(sheet.title, cell.coordinate): cell.value or 0 for sheet in book for row in sheet for cell in row}


def test_the_worked_example_is_stored_and_its_steps_are_formulas():
    case = api.load(GENERAL)
    assert totals(opened(case, data_only=True)) == [Decimal("1091669.69"), Decimal("-8330.31")]
    book = opened(case)
    lines = {row[0].value: (row[1].value, row[7].value) for sheet in book for row in sheet}
    for label in ("FE (€)", "Pm1 (kW)", "Horas de utilización, H", "DI (%)", "RSI (€)", "Penalización (%)"):
        assert (lines[label][0][0], "artículo" in lines[label][1]) == ("=", True), label
    assert [type(each.value) for each in named(book, "precios")] == [float] * 4
    assert api.render(case, "xlsx") == api.render(case, "xlsx", annex=True)


@pytest.mark.slow
def test_libreoffice_reaches_the_same_cents_and_again_after_a_price_is_changed(resolgen):
    seeded = [random_keys(random.Random(seed)) for seed in range(40)]
    dearer = deepcopy(seeded)
    for each in dearer:
        each["liquidaciones"][0]["calculo"]["trimestres"][0]["precio"] = "77,77"
    cases = [examined(**each).case for each in (*seeded, keys(*PERIODS, calculo=FIVE_TYPES))]
    cases += [audited().case, *(case for path in EXAMPLE_CASES if (case := examine_file(path).case).has_calculation)]
    expected = {}
    for number, case in enumerate(cases):
        # Saved with no results, so that LibreOffice must work them out.
        (book := opened(case)).save(f"{number}.xlsx")
        expected[f"{number}.xlsx"] = api.settle(case), opened(case, data_only=True)
        if number < len(dearer):
            named(book, "precios")[0].value = 77.77
            book.save(f"{number}b.xlsx")
            expected[f"{number}b.xlsx"] = api.settle(examined(**dearer[number]).case), None
    through_libreoffice(*expected)
    for name, (settlement, stored) in expected.items():
        book = openpyxl.load_workbook(Path("guardado", name), data_only=True)
        assert totals(book) == [settlement.definitiva, settlement.regularizar], name
        for place, value in values(stored).items() if stored else ():
            expected_value = value if isinstance(value, str) else pytest.approx(value, rel=1e-9, abs=1e-7)
            assert (book[place[0]][place[1]].value or 0) == expected_value, (name, place)
    steps = [step for settlement, _ in expected.values() for row in settlement.liquidaciones for step in row.steps]
    assert {"di-general", "di-gran-consumidor", "coeficiente", "penalizacion"} <= {each.name for each in steps}
    assert {each.inputs["limitada"] for each in steps if each.name == "rsi"} == {False, True}


def test_a_tie_is_told_beside_its_exact_figure():
    def notes(percentage):
        case = examined(liquidaciones=computed(calculation()), incumplimientos=[breach(porcentaje=percentage)]).case
        return [each for each in values(opened(case)).values() if "Cifra exacta" in str(each)]

    # RSI is 1.205.827,20: 26,82 % of 50 × 89.920.
    assert notes("10") == []
    assert ["47.102,625, que da 47.102,63" in each for each in notes("3,90625")] == [True]


def test_only_a_calculated_case_has_one_and_users_text_stays_text(resolgen):
    provider = {"nombre": f"={AWKWARD_NAME}", "instalacion": "planta"}
    Path("otro.yaml").write_text(case_yaml(proveedor=provider, **keys()), "utf-8")
    result = resolgen("render", "caso.yaml", "otro.yaml", "--format", "xlsx", "--jobs", "1")
    assert (result.status, "sin cálculo" in result.out) == (0, True)
    (path,) = Path("salida").glob("*.xlsx")
    notice, title = openpyxl.load_workbook(path).worksheets[0]["A"][:2]
    assert (path.name, notice.value) == ("otro.anexo-confidencial.xlsx", "CONFIDENCIAL · BORRADOR")
    assert (title.data_type, provider["nombre"] in title.value) == ("s", True)
    assert resolgen("import", path, "-o", "casos").status == 1
    with pytest.raises(api.ResolgenError, match="no hay anexo"):
        api.render(api.load("caso.yaml"), "xlsx")
