"""An exported workbook, into a folder that has moved on since."""

import base64
import hashlib
import json
import random
import re
import shutil
import zlib
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

from demo.invented_curves import Load, invented_cups, write_curves
from resolgen import load, settle
from resolgen.law import Span
from tests.intake.workbooks import CASE, NUMBER, files_in, general, saved, through_libreoffice

COMMON = Path("casos/_comun.yaml")
EARLIER_BREACH = [NUMBER, datetime(2017, 2, 1, 10), datetime(2017, 2, 1, 11), 10]


@pytest.fixture
def exported(resolgen):
    def export():
        assert resolgen("export", "casos", "-o", "exportado.xlsx").status == 0
        return openpyxl.load_workbook("exportado.xlsx")

    assert resolgen("import", saved(general()), "-o", "casos").status == 0
    return export


@pytest.fixture
def book(exported):
    return exported()


@pytest.fixture
def run(resolgen):
    return lambda book, folder="casos": resolgen("import", saved(book), "-o", folder, "--update")


def retype(old, new, path=CASE):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8", newline="\n")


def paid(book):
    """The cell with the general case's provisional payment."""
    return next(row[8] for row in book["Expedientes"].rows if row[0].value == NUMBER)


def reverse_rows(sheet):
    values = list(sheet.values)[1:]
    sheet.delete_rows(2, len(values))
    for number, row in enumerate(reversed(values), 2):
        for column, value in enumerate(row, 1):
            sheet.cell(number, column, value)


def codes(result):
    return result.status, re.findall(r"(?:error|aviso) \[(archivo-cambiado|libro-desfasado)\]", result.err)


@pytest.mark.parametrize("through", [lambda name: name, through_libreoffice], ids=["openpyxl", "libreoffice"])
@pytest.mark.slow
def test_energies_that_curves_have_corrected_stay_with_their_origin(resolgen, exported, through):
    retype("proveedor:\n", f"proveedor:\n  cups: {invented_cups(1)}\n  tarifa: '6.2'\n")
    book = exported()
    year = Load(invented_cups(1), Span(date(2017, 1, 1), date(2017, 12, 31)), "canarias")
    assert resolgen("import", *write_curves(Path("curvas"), [year], "F1"), "-o", "casos", "--update").status == 0
    corrected = CASE.read_text("utf-8")
    paid(book).value = 1_090_000
    result = resolgen("import", through(saved(book)), "-o", "casos", "--update")
    assert (codes(result), "Conserva las energías de sus curvas" in result.out) == ((0, []), True)
    assert CASE.read_text("utf-8") == corrected.replace("1.100.000,00", "1.090.000,00")
    assert load(CASE).liquidaciones[0].calculo.is_as_imported


# Changes to different cells: what is done in the workbook, and the same as the words that it replaces in the file.
EDITS = [
    ("Energías", "G3", 1711.5, "1.710,5", "1.711,5"),
    ("Energías", "H3", 2906.2, "2.905,2", "2.906,2"),
    ("Energías", "J10", 10557, "10556", "10557"),
    ("Potencias", "H3", 550, "tipo_5: 500", "tipo_5: 550"),
    ("Operador", "E2", None, "        h: 9790\n", ""),
    ("Antecedentes", "C3", date(2017, 9, 21), "2017-09-20", "2017-09-21"),
    ("Antecedentes", "C2", date(2015, 9, 24), "2015-09-25", "2015-09-24"),
    ("Incumplimientos", "B2", datetime(2017, 11, 30, 20), "30 19:00", "30 20:00"),
    ("Incumplimientos", "H2", None, "    prevista_kw: 7000\n", ""),
    ("Incumplimientos", "I2", 7, "n: 6", "n: 7"),
    ("Expedientes", "D3", "planta de Gando", "planta de Telde", "planta de Gando"),
]


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.slow
def test_changes_to_different_cells_add_up_however_the_rows_are_sorted(run, book, seed):
    chance, expected = random.Random(seed), Path(shutil.copy(CASE, "esperado.yaml"))
    for sheet, cell, value, old, new in EDITS:
        side = chance.choice(["book", "case", "both", "neither"])
        if side in ("book", "both"):
            book[sheet][cell] = value
        for path in {"book": [expected], "neither": []}.get(side, [CASE, expected]):
            retype(old, new, path)
    for sheet in chance.sample(["Expedientes", "Precios", "Potencias", "Energías"], 2):
        reverse_rows(book[sheet])
    for _ in range(2):
        assert run(book).status == 0
        assert CASE.read_text("utf-8") == expected.read_text("utf-8")


@pytest.mark.parametrize(("sheet", "cell", "value", "old", "new"), EDITS[:1] + EDITS[3:])
@pytest.mark.slow
def test_a_cell_that_both_sides_changed_is_named_and_stops_its_case(run, book, sheet, cell, value, old, new):
    retype(old, old.replace("0", "1") if value is None else old[:-1] + "9")
    before = files_in("casos")
    book[sheet][cell], paid(book).value = value, 5
    result = run(book)
    assert (codes(result), files_in("casos")) == ((1, ["archivo-cambiado"]), before)
    assert f"Hoja «{sheet}», celda {cell}" in result.err


def test_a_cell_that_is_changed_again_or_put_back_does_not_pass_in_silence(run, book):
    results = []
    for amount in (1_090_000, 1_090_000, 1_080_000, 1_100_000):
        paid(book).value = amount
        results.append(run(book))
        assert settle(load(CASE)).provisional == 1_090_000
    assert list(map(codes, results)) == [(0, []), (0, []), (1, ["archivo-cambiado"]), (0, ["libro-desfasado"])]
    assert re.search("celda I3 .*«1.080.000,00».*«1.090.000,00»", results[2].err)
    assert re.search("celda I3 .*«1.100.000,00».*«1.090.000,00»", results[3].err)


def test_a_value_that_is_only_respelt_has_not_changed(run, book):
    retype("1.100.000,00", "1100000")
    paid(book).value = 7
    assert (codes(run(book)), settle(load(CASE)).provisional) == ((0, []), 7)


def test_rows_are_added_and_deleted_on_both_sides(run, book):
    retype("antecedentes:\n", "antecedentes:\n  - tipo: texto\n    texto: Del caso.\n")
    retype("n: 6", "n: 7")
    book["Antecedentes"].append([NUMBER, "contrato"])
    book["Expedientes"]["J3"] = 0
    book["Incumplimientos"].insert_rows(2)
    for column, value in enumerate(EARLIER_BREACH, 1):
        book["Incumplimientos"].cell(2, column, value)
    book["Operador"].delete_rows(2)
    book["Energías"].delete_rows(2)
    for _ in range(2):
        assert run(book).status == 0
        case = load(CASE)
        assert [each.tipo for each in case.antecedentes] == ["texto", "autorizacion", "modificacion", "contrato"]
        assert [(each.inicio.month, each.n) for each in case.incumplimientos] == [(2, None), (11, 7)]
        assert (case.liquidaciones[0].calculo.operador, case.liquidaciones[0].calculo.horas_reduccion) == (None, None)


def test_an_added_row_that_is_corrected_is_not_added_twice(run, book):
    book["Incumplimientos"].append(EARLIER_BREACH)
    book["Expedientes"]["J3"] = 0
    assert run(book).status == 0
    book["Incumplimientos"]["B3"] = datetime(2017, 2, 1, 9)
    assert (codes(run(book)), len(load(CASE).incumplimientos)) == ((1, ["archivo-cambiado"]), 2)


@pytest.mark.parametrize(
    ("in_book", "in_case", "expected", "left"),
    [
        ("deleted", "same", (0, []), 0),
        ("deleted", "deleted", (0, []), 0),
        ("same", "deleted", (0, ["libro-desfasado"]), 0),
        ("changed", "deleted", (1, ["archivo-cambiado"]), 0),
        ("deleted", "changed", (1, ["archivo-cambiado"]), 1),
        ("replaced", "changed", (1, ["archivo-cambiado"]), 1),
    ],
)
@pytest.mark.slow
def test_a_deleted_row_yields_only_if_the_other_side_left_it_alone(run, book, in_book, in_case, expected, left):
    if in_case != "same":
        text = CASE.read_text("utf-8")
        retype(*(("n: 6", "n: 7") if in_case == "changed" else (text[text.index("incumplimientos:") :], "")))
    if in_book == "changed":
        book["Incumplimientos"]["I2"] = 8
    elif in_book != "same":
        book["Incumplimientos"].delete_rows(2)
    for column, value in enumerate(EARLIER_BREACH if in_book == "replaced" else (), 1):
        book["Incumplimientos"].cell(2, column, value)
    assert (codes(run(book)), len(load(CASE).incumplimientos)) == (expected, left)


def test_the_order_of_antecedentes_is_brought_with_the_cases_own_changes(run, exported):
    retype("    pondera_pmax: sí\n", "")
    book = exported()
    retype("2017-09-20", "2017-09-21")
    reverse_rows(book["Antecedentes"])
    assert run(book).status == 0
    assert [str(each.fecha) for each in load(CASE).antecedentes] == ["2017-09-21", "2015-09-25"]
    reverse_rows(book["Antecedentes"])
    assert codes(run(book)) == (0, ["libro-desfasado"] * 2)


def test_an_error_is_shown_at_its_cell_though_the_rows_were_sorted(run, book):
    book["Potencias"]["F3"] = None
    reverse_rows(book["Potencias"])
    assert "Hoja «Potencias», celda F2" in run(book).err


def test_prices_are_brought_cell_by_cell(run, exported):
    retype("precios:\n", "precios:\n  2016T4: 40,00\n", COMMON)
    book = exported()
    retype("50,10", "51,00", COMMON)
    book["Precios"]["B4"] = 49
    book["Precios"].delete_rows(2)
    book["Precios"].append(["2018T1", 60])
    assert codes(run(book)) == (0, ["libro-desfasado"])
    prices = {"2017T1": "51,00", "2017T2": "49,00", "2017T3": "47,25", "2017T4": "52,40", "2018T1": "60,00"}
    assert dict(re.findall(r"(\w+): (.+)", COMMON.read_text("utf-8"))) == prices
    book["Precios"]["B2"], book["Precios"]["B4"] = 52, 1
    result = run(book)
    assert (result.status, dict(re.findall(r"(\w+): (.+)", COMMON.read_text("utf-8")))) == (1, prices)
    assert re.search("archivo-cambiado.*celda B2 .*«52,00».*«51,00»", result.err)


@pytest.fixture
def book_with_common_values(exported):
    for path in (CASE, Path("casos/LIQ-DE-2-18.yaml")):
        retype("temporada: 2017\n", "", path)
    retype("precios:", "temporada: 2017\ncoeficiente: 0,5\nprecios:", COMMON)
    return exported()


def test_an_empty_folder_gets_whole_cases_with_the_common_values_that_they_had(run, book_with_common_values):
    for _ in range(2):
        assert codes(run(book_with_common_values, "nueva")) == (0, [])
    case = load(Path("nueva", CASE.name))
    assert (case.temporada.name, case.coeficiente) == ("2017", Decimal("0.5"))
    assert settle(case).definitiva == settle(load(CASE)).definitiva


@pytest.mark.parametrize("has_a_namesake", [True, False])
def test_another_seasons_folder_is_refused(run, book_with_common_values, has_a_namesake):
    shutil.copytree("casos", "2018", ignore=None if has_a_namesake else shutil.ignore_patterns("LIQ*"))
    retype("temporada: 2017", "temporada: 2018", Path("2018/_comun.yaml"))
    before = files_in("2018")
    paid(book_with_common_values).value = 5
    result = run(book_with_common_values, "2018")
    assert (result.status, result.err.count("se exportó con la temporada 2017"), files_in("2018")) == (1, 2, before)


def test_without_its_memory_every_cell_counts_and_a_damaged_one_is_refused(run, book):
    retype("n: 6", "n: 7")
    book["_resolgen"]["A2"] = book["_resolgen"]["A2"].value[:-16]
    result = run(book)
    assert (result.status, "está dañada" in result.err, load(CASE).incumplimientos[0].n) == (1, True, 7)
    del book["_resolgen"]
    assert (run(book).status, load(CASE).incumplimientos[0].n) == (0, 6)


def test_the_memory_keeps_its_stored_form_and_holds_no_figure(book):
    def digest(text):
        return hashlib.sha256(text.encode()).hexdigest()[:8]

    assert book["_resolgen"].sheet_state == "veryHidden"
    text = zlib.decompress(base64.b32decode(book["_resolgen"]["A2"].value)).decode()
    season, cells = json.loads(text)["cases"][NUMBER]
    assert (season, cells["proveedor"]["instalacion"], "Telde" in text) == ("2017", digest("planta de Telde"), False)
    assert cells["liquidaciones"][0]["calculo"]["trimestres"][0]["consumo_mwh"]["p3"] == digest("(3421, 2)")
    assert cells["antecedentes"][1]["pondera_pmax"] == digest("True")
    breach = cells["incumplimientos"][0]
    assert (breach["inicio"], breach["n"]) == (digest("2017-11-30 19:00:00"), digest("6"))
