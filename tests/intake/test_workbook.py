"""The season's workbook, into a new folder."""

import re
from datetime import date, time
from pathlib import Path

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from resolgen import check, load, settle
from tests.intake.workbooks import CASE, NUMBER, book_of, files_in, general, saved, through_libreoffice
from tests.support import GENERAL

AMOUNT = "1091669.69"


@pytest.fixture
def run(resolgen):
    return lambda book, *options: resolgen("import", saved(book), "-o", "casos", *options)


def amount():
    return str(settle(load(CASE)).definitiva)


def test_the_whole_calculation_comes_in(run):
    result = run(general())
    assert (result.status, result.err, amount()) == (0, "", AMOUNT)
    assert "Definitiva: 1.091.669,69 €; a regularizar: -8.330,31 €" in result.out
    assert Path("casos/_comun.yaml").read_text("utf-8").split()[:3] == ["precios:", "2017T1:", "50,10"]
    text = CASE.read_text("utf-8")
    assert ("precio" in text, "horas:" in text, "fe: 3.199.077,73" in text) == (False, False, True)


def test_names_are_matched_loosely_and_an_unknown_sheet_is_reported(run):
    sheets = {title.upper().replace("Í", "I") + " ": [["Título"], [], *rows] for title, rows in general().items()}
    sheets["POTENCIAS "][2] = ["N.º de expediente", "Meses", *(f"TIPO{n} (kW)" for n in range(1, 6))]
    sheets["ENERGIAS "][2][3:] = [f"Periodo {n}" for n in range(1, 7)]
    sheets["ENERGIAS "].append(["Total", None, None, 1, 2, 3, 4, 5, 6])
    sheets["Potencia"] = [["expediente", "tipo 3"]]
    result = run(sheets)
    assert (result.status, amount()) == (0, AMOUNT)
    assert "[entrada-ignorada] La hoja «Potencia» no se importa. ¿Quería decir «Potencias»?" in result.err


def test_other_units_are_applied(run):
    book = book_of(general())
    book["Energías"]["B2"] = "Consumo (kWh)"
    book["Energías"]["F2"], book["Energías"]["G2"] = 1710500, "2.905.200,0"
    book["Energías"]["H2"], book["Energías"]["I2"] = 2610800, 9420400
    book["Incumplimientos"]["F1"], book["Incumplimientos"]["F2"] = "Pt (MW)", 6.85
    book["Incumplimientos"]["C2"] = time(21)
    book["Operador"]["E2"], book["Operador"]["E2"].number_format = 0.3705, "0.00%"
    assert (run(book).err, amount()) == ("", AMOUNT)


def by_months(months):
    sheets = general()
    thirds = [[0, 0, 1000, 2000, 0, 3000], [0, 0, 710.5, 905.2, 0, 3000], [0, 0, 0, 0, 2610.8, 3420.4]]
    sheets["Energías"][1:2] = [[NUMBER, "consumo", month, *six] for month, six in zip(months, thirds, strict=False)]
    return sheets


@pytest.mark.parametrize(
    "months", [["01/2017", "02/2017", "3/2017"], [date(2017, 1, 1), date(2017, 2, 28), "marzo de 2017"]]
)
def test_three_months_make_a_quarter(run, months):
    assert (run(by_months(months)).err, amount()) == ("", AMOUNT)


@pytest.mark.parametrize(
    ("months", "complaint"),
    [
        (["01/2017", "02/2017"], "falta 03/2017"),
        (["01/2017", "02/2017", "02/2017"], "celda C4 («trimestre»): esa energía ya está en la fila 3"),
        (["01/2017", "02/2017", "2017T1"], "celda C4"),
    ],
)
def test_a_month_may_not_be_missing_or_repeated(run, months, complaint):
    result = run(by_months(months))
    assert (result.status, complaint in result.err, CASE.exists()) == (1, True, False)


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "named"),
    [
        ("Expedientes", "E2", "Madeira", "celda E2"),
        ("Expedientes", "E2", None, "celda E2"),
        ("Expedientes", "F2", None, "celda F2"),
        ("Expedientes", "G2", 1091669.70, "celda G2"),
        ("Expedientes", "D2", 2014, "celda D2"),
        ("Potencias", "E3", "mucha", "celda E3"),
        ("Potencias", "E3", None, "celda E3"),
        ("Potencias", "B3", 4, "fila 2"),
        ("Energías", "F2", -1, "celda F2"),
        ("Energías", "F2", None, "celda F2"),
        ("Energías", "F2", "1.710", "celda F2"),
        ("Energías", "F2", date(2017, 5, 1), "celda F2"),
        ("Energías", "D2", 5, "fila 2"),
        ("Energías", "B3", "barra", "celda B3"),
        ("Energías", "B3", "barras (kW)", "celda B3"),
        ("Energías", "C3", "2017T5", "celda C3"),
        ("Energías", "A3", None, "celda A3"),
        ("Energías", "C10", "2017T1", "celda C10"),
        ("Operador", "D2", "#REF!", "celda D2"),
        ("Antecedentes", "B3", "cambio", "celda B3"),
        ("Antecedentes", "E2", date(2015, 1, 1), "celda E2"),
        ("Antecedentes", "E3", date(2017, 10, 2), "celda E3"),
        ("Incumplimientos", "B2", "30/11/2017", "celda B2"),
        ("Incumplimientos", "H2", 25, "celda H2"),
    ],
)
@pytest.mark.slow
def test_a_bad_cell_is_reported_by_sheet_and_cell_and_costs_only_its_case(run, sheet, cell, value, named):
    book = book_of(general())
    book[sheet][cell] = value
    result = run(book)
    assert (result.status, sorted(files_in("casos"))) == (1, ["LIQ-DE-2-18.yaml", "_comun.yaml"])
    assert f"Hoja «{sheet}», {named}" in result.err


def test_a_bad_price_costs_the_cases_that_need_it(run):
    sheets = general()
    sheets["Precios"].append(["2017T4", 54.2])
    result = run(sheets)
    assert (result.status, sorted(files_in("casos"))) == (1, ["LIQ-DE-2-18.yaml", "_comun.yaml"])
    assert "Hoja «Precios», celda B6" in result.err
    assert "Falta el de 2017T4" in result.err


def test_a_row_of_no_expediente_is_an_error(run):
    book = book_of(general())
    book["Incumplimientos"]["A2"] = "LIQ/DE/910/18"
    result = run(book)
    assert (result.status, "[sin-caso] Hoja «Incumplimientos», celda A2" in result.err) == (1, True)


def test_a_slip_is_warned_of_at_its_cell(run):
    book = book_of(general())
    book["Incumplimientos"]["E2"] = 30
    result = run(book)
    assert (result.status, "[pmax-no-contratada] Hoja «Incumplimientos», celda E2" in result.err) == (0, True)


def test_a_hidden_sheet_counts_and_is_mentioned(run):
    book = book_of(general())
    book["Incumplimientos"].sheet_state = "hidden"
    assert ("[filas-ocultas]" in run(book).err, amount()) == (True, AMOUNT)


@pytest.mark.parametrize("dropped", [["Energías"], ["Energías", "Potencias", "Operador"]])
def test_a_case_whose_energies_are_to_come_is_written_unfinished(run, dropped):
    result = run({title: rows for title, rows in general().items() if title not in dropped})
    assert (result.status, result.err.count("[caso-incompleto]")) == (0, 1)
    assert "falta-clave" in [each.code for each in check(CASE)]
    assert (run(general(), "--update").status, amount()) == (0, AMOUNT)


def test_a_second_row_is_the_second_settlement(run):
    sheets = {
        "Expedientes": [
            ["expediente", "nombre", "instalacion", "temporada", "sistema", "campaña", "provisional", "definitiva"],
            [NUMBER, "ZINC DE EJEMPLO, S.A.", "nave", "2013/2014", "peninsula", None, 10, 10],
            [NUMBER, None, "nave", None, None, "Nov-Dic 2014", 20000, None],
        ],
        "Potencias": [["expediente", "campaña", "tipo 3", "tipo 4", "tipo 5"], [NUMBER, "nov-dic 2014", 0, 0, 0]],
        "Energías": [
            ["expediente", "campaña", "concepto", "trimestre", "P1", "P2", "P3", "P4", "P5", "P6", "precio"],
            [NUMBER, "Nov-Dic 2014", "consumo", "11/2014", 0, 0, 0, 0, 0, 600, None],
            [NUMBER, "Nov-Dic 2014", "consumo", "12/2014", 126, 0, 0, 0, 0, 400, None],
            [NUMBER, "Nov-Dic 2014", "barras", "2014T4", 130, 0, 0, 0, 0, 1020, 50],
        ],
    }
    assert run(sheets).status == 0
    first, second = settle(load(CASE)).liquidaciones
    # 50 × (130 × 0,046 + 1.020 × 1,390)
    assert (first.definitiva, second.campaña, str(second.calculo.fe)) == (10, "Nov-Dic 2014", "71189.00")
    sheets["Expedientes"][2][5] = None
    assert "celda A3 («expediente»): repite el de la fila 2" in run(sheets).err


def test_rows_of_antecedentes_follow_the_earlier_cases_history(run):
    sheets = {title: general()[title] for title in ("Expedientes", "Antecedentes")}
    sheets["Expedientes"][1][1:] = [None, "planta de Telde (Las Palmas)", 2018, None, 1, 1]
    sheets["Antecedentes"][1:] = [[NUMBER, "modificacion", "01/02/2018"]]
    for _ in range(2):
        assert run(sheets, "--from", GENERAL.parent).status == 0
    assert [str(each.fecha) for each in load(CASE).antecedentes] == ["2015-09-25", "2017-09-20", "2018-02-01"]


def test_a_folder_is_searched_and_what_is_no_input_is_passed_over(resolgen):
    Path("entrada").mkdir()
    saved(general(), name="entrada/libro.xlsx")
    Path("entrada/notas.txt").write_text("Llamar el lunes.")
    result = resolgen("import", "entrada", "-o", "casos")
    assert (result.status, amount(), "notas.txt: aviso [entrada-ignorada]" in result.err) == (0, AMOUNT, True)


def test_an_expediente_in_two_workbooks_of_one_call_is_taken_from_neither(resolgen):
    other = book_of(general())
    other["Expedientes"]["F2"] = 1
    result = resolgen("import", saved(general()), saved(other, name="otro.xlsx"), "-o", "casos")
    assert (result.status, "de libro.xlsx" in result.err, CASE.exists()) == (1, True, False)


@pytest.mark.parametrize(
    "rows",
    [
        [f"{NUMBER};52.219,53"] * 12,
        [f"{NUMBER};1", "liq/de/901/18;2"],
        [f"{NUMBER};1", f"{CASE.name};2"],
        [f"{NUMBER};1", f"{NUMBER};mucho"],
        [f"{NUMBER};1", f"{NUMBER};2;3"],
        [f"{NUMBER};2;3", f"{NUMBER};1"],
    ],
)
def test_a_table_with_an_error_about_a_case_changes_nothing_in_it(resolgen, run, rows):
    run(general())
    before = CASE.read_bytes()
    Path("hoja.csv").write_text("\n".join(["expediente;provisional", *rows, "LIQ/DE/2/18;7"]))
    result = resolgen("import", "hoja.csv", "-o", "casos", "--update")
    assert (result.status, CASE.read_bytes()) == (1, before)
    assert "1 actualizado, 0 sin cambios, 1 con errores" in result.out


@pytest.mark.parametrize("number", ["LIQ/DE/910/18", "LIQ/DE/9O1/18", None])
@pytest.mark.parametrize("sheet", ["Incumplimientos", "Antecedentes", "Expedientes"])
def test_a_row_with_a_mistyped_expediente_is_not_taken_for_a_deleted_one(run, sheet, number):
    sheets = {title: general()[title] for title in ("Expedientes", "Antecedentes", "Incumplimientos")}
    sheets["Expedientes"] = [
        ["expediente", "nombre", "instalacion", "temporada", "desde", "hasta", "provisional", "definitiva"],
        [NUMBER, None, None, None, None, "30/06/2017", 1, 1],
        [NUMBER, "EJEMPLO, S.A.", "nave", 2017, "01/07/2017", None, 2, 2],
    ]
    sheets["Incumplimientos"] = [
        ["expediente", "inicio", "fin", "porcentaje"],
        [NUMBER, "30/11/2017 19:00", "21:00", 5],
    ]
    assert run(sheets).status == 0
    before = CASE.read_bytes()
    sheets[sheet][1][0] = number
    assert (run(sheets, "--update").status, CASE.read_bytes()) == (1, before)


@pytest.mark.parametrize("through", [lambda name: name, through_libreoffice], ids=["inline", "libreoffice, shared"])
@pytest.mark.slow
def test_what_is_struck_out_is_imported_with_a_warning_at_its_cell(resolgen, through):
    book = book_of(general())
    sheet, struck, plain = book["Expedientes"], InlineFont(strike=True), InlineFont(strike=False, b=True)
    sheet["B2"] = CellRichText("DESALADORA ", TextBlock(struck, "VIEJA "), "DE EJEMPLO, S.A.")
    sheet["B3"] = CellRichText(TextBlock(plain, "OTRA "), TextBlock(InlineFont(i=True), "DE EJEMPLO, S.A."))
    sheet["H1"], sheet["H3"] = "Notas", "no se importa"
    for cell in (sheet["E3"], sheet["H3"], book["Precios"]["B3"], book["Operador"]["C1"], *book["Incumplimientos"][2]):
        cell.font = Font(strike=True)
    result = resolgen("import", through(saved(book)), "-o", "casos")
    assert (result.status, amount(), "VIEJA" in load(CASE).proveedor.nombre) == (0, AMOUNT, True)
    assert re.findall(r"aviso \[texto-tachado\] Hoja «(\w+)», celda (\w+)", result.err) == [
        ("Expedientes", "B2"),
        ("Precios", "B3"),
        ("Operador", "C1"),
        ("Incumplimientos", "A2"),
    ]
    assert "como B2, C2, D2, E2, F2, G2 y H2" in result.err
