"""A sheet is read as whoever opens it sees it, or is refused."""

from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from resolgen import load
from tests.intake.workbooks import book_of, saved

HEADER = ["Expediente", "Nombre", "Instalación", "Temporada", "Fecha", "Provisional", "Definitiva"]
AS_EXCEL_SAVES = (rb' fullCalcOnLoad="1"', b"")


@pytest.fixture
def book():
    rows = [[f"LIQ/DE/{n}/19", f"EMPRESA {n}", "nave", 2018, date(2019, 6, 20), n * 100, n * 100] for n in (1, 2, 3)]
    return book_of({"Hoja": [HEADER, *rows]})


@pytest.fixture
def run(resolgen):
    def imported(file):
        result = resolgen("import", file, "-o", "casos")
        result.cases = {int(path.stem.split("-")[2]): load(path) for path in Path().glob("casos/LIQ*.yaml")}
        return result

    return imported


def as_csv(lines, encoding="utf-8"):
    Path("hoja.csv").write_bytes("\r\n".join([";".join(HEADER).replace("ó", "o"), *lines]).encode(encoding))
    return "hoja.csv"


def test_each_row_under_a_merged_cell_has_its_value(run, book):
    Path("casos").mkdir()
    Path("casos/_comun.yaml").write_text("fecha: 2019-01-01\n")
    book.active.merge_cells("E2:E4")
    book.active.merge_cells("B3:B4")
    cases = run(saved(book)).cases
    assert [(cases[n].fecha, cases[n].proveedor.nombre) for n in (1, 2, 3)] == [
        (date(2019, 6, 20), f"EMPRESA {n}") for n in (1, 2, 2)
    ]


def test_a_last_row_that_is_all_merged_but_its_amounts_is_not_dropped(run, book):
    for column in "ABCDE":
        book.active.merge_cells(f"{column}3:{column}4")
    result = run(saved(book))
    assert (result.status, "Fila 4" in result.err) == (1, True)


def test_a_header_merged_over_two_rows(run, book):
    book.active.insert_rows(2)
    for column in "ABCDEFG":
        book.active.merge_cells(f"{column}1:{column}2")
    result = run(saved(book))
    assert (result.status, len(result.cases)) == (0, 3)


@pytest.mark.parametrize(("amounts", "status"), [([600, 600], 0), ([600, None], 0), ([600, 599], 1), ([400, 400], 1)])
def test_an_unlabelled_row_is_a_total_only_if_it_is_the_sum(run, book, amounts, status):
    book.active.append([None] * 5 + amounts)
    result = run(saved(book))
    assert (result.status, len(result.cases), "Fila 5" in result.err) == (status, 3, bool(status))


@pytest.mark.parametrize("stored", [b"<v></v>", b"", b"<v>0</v>"])
@pytest.mark.parametrize("cell", ["E3", "G3"])
def test_a_formula_without_its_value_is_an_error_at_its_cell(run, book, cell, stored):
    book.active[cell] = "=E2"
    result = run(saved(book, (rb"(?<=</f>)<v ?(/>|></v>)", stored)))
    assert (result.status, sorted(result.cases)) == (1, [1, 3])
    assert f"celda {cell}: su fórmula se guardó sin calcular" in result.err


def test_a_formula_that_gives_zero_or_an_empty_text_has_its_value(run, book):
    book.active["G3"], book.active["E3"] = "=1-1", '=""'
    zero, empty = (rb"1-1</f><v ?(/>|></v>)", b"1-1</f><v>0</v>"), (rb'<c r="E3"', b'<c t="str" r="E3"')
    case = run(saved(book, zero, empty, AS_EXCEL_SAVES)).cases[2]
    assert (case.liquidaciones[0].definitiva, case.fecha) == (0, None)


@pytest.mark.parametrize(
    "heading", ["(miles de €)", "(k€)", "[M€]", "(en millones)", "(x1000)", "(céntimos)", "(USD)", "(%)", "(000 €)"]
)
def test_a_headings_unit_is_never_ignored(run, book, heading):
    book.active["F1"] = f"Provisional {heading}"
    result = run(saved(book))
    assert (result.status, result.cases, "celda F2: la unidad" in result.err) == (1, {}, True)


@pytest.mark.parametrize("heading", ["(€)", "(euros)", "(en EUR)", "(neto)", "(sin IVA)", "€", "(2018)"])
def test_a_remark_that_is_no_other_unit_changes_nothing(run, book, heading):
    book.active["F1"] = f"Provisional {heading}"
    assert run(saved(book)).cases[1].liquidaciones[0].provisional == 100


@pytest.mark.parametrize("row", [1, 2, 5])
def test_a_title_or_a_note_that_says_thousands_refuses_the_sheet(run, book, row):
    book.active.insert_rows(row)
    book.active.cell(row, 6, "Importes en miles de euros")
    result = run(saved(book))
    assert (result.status, result.cases, f"La fila {row} dice" in result.err) == (1, {}, True)


@pytest.mark.parametrize(
    ("number_format", "accepted"),
    [
        ("0.00%", False),
        ('#,##0.00 "k€"', False),
        ('#,##0.00" miles"', False),
        ('#,##0.00\\ "€"', True),
        ("#,##0.00\\ [$€-C0A];[Red]-#,##0.00\\ [$€-C0A]", True),
        ('_-* #,##0.00\\ "€"_-;\\-* #,##0.00\\ "€"_-;_-* "-"??\\ "€"_-;_-@_-', True),
        ("#,##0,", True),
    ],
)
def test_a_cells_format_may_not_give_it_another_unit(run, book, number_format, accepted):
    book.active["F2"].number_format = number_format
    result = run(saved(book))
    assert (result.cases[1].liquidaciones[0].provisional == 100) if accepted else ("celda F2" in result.err)
    assert (1 in result.cases) == accepted


@pytest.mark.parametrize(
    ("stored", "read"),
    [("nave_x000D_\nnorte", "nave norte"), ("nave_x000D_norte", "nave norte"), ("a_x005F_x000D_b", "a_x000D_b")],
)
def test_escapes_in_a_cells_text(run, book, stored, read):
    book.active["C2"] = stored
    assert run(saved(book)).cases[1].proveedor.instalacion == read


@pytest.mark.parametrize(
    ("minuend", "less", "left"), [(1100000, 1091669.69, "8330.31"), (683827218.1, 683827218, "0.10")]
)
def test_the_dust_of_a_subtraction_is_no_decimal(run, book, minuend, less, left):
    book.active["G2"] = minuend - less
    assert run(saved(book)).cases[1].liquidaciones[0].definitiva == Decimal(left)


@pytest.mark.parametrize(
    "spoilt",
    [
        [
            (rb"http://schemas.openxmlformats.org/spreadsheetml/2006/", b"http://purl.oclc.org/ooxml/spreadsheetml/"),
            (
                rb"http://schemas.openxmlformats.org/officeDocument/2006/rel",
                b"http://purl.oclc.org/ooxml/officeDocument/rel",
            ),
            (rb't="n"><v>43636</v>', b't="d"><v>2019-06-20T00:00:00</v>'),
        ],
        [(rb"<fill>.*?</fill>", b"<fill/>")],
        [(rb'<family val="2" ?/>', b'<family val="34"/>'), (rb'<color theme="1" ?/>', b'<color rgb="0"/>')],
    ],
    ids=["strict", "empty fill", "odd font"],
)
def test_a_workbook_that_excel_opens_is_read(run, book, spoilt):
    cases = run(saved(book, *spoilt)).cases
    assert [(case.fecha, case.liquidaciones[0].provisional) for case in map(cases.get, (1, 2, 3))] == [
        (date(2019, 6, 20), amount) for amount in (100, 200, 300)
    ]


@pytest.mark.parametrize(
    ("cell", "value"), [("B2", 0), ("C2", 0), ("B2", "-"), ("B2", "#N/A"), ("C2", date(2019, 1, 1))]
)
def test_a_name_with_no_letter_is_an_error_at_its_cell(run, book, cell, value):
    book.active[cell] = value
    result = run(saved(book))
    assert (result.status, sorted(result.cases), f"celda {cell}" in result.err) == (1, [2, 3], True)


def test_hidden_rows_are_imported_with_a_warning(run, book):
    book.active.row_dimensions[3].hidden = True
    result = run(saved(book))
    assert (result.status, len(result.cases)) == (0, 3)
    assert "[filas-ocultas] Hay filas ocultas o filtradas, que también se importan: 3." in result.err


@pytest.mark.parametrize(
    "day", ["28/11/2018 0:00", "28/11/2018 00:00:00", "2018-11-28T00:00:00", "28/11/2018 12:00 AM"]
)
def test_a_date_at_midnight_is_a_date(run, day):
    assert run(as_csv([f"LIQ/DE/1/19;A;nave;2017;{day};1;1"])).cases[1].fecha == date(2018, 11, 28)


def test_one_date_that_starts_with_its_month_spoils_its_column(run):
    days = ["05/06/2019", "06/20/2019", ""]
    result = run(as_csv([f"LIQ/DE/{n}/19;A;nave {n};2018;{day};1;1" for n, day in enumerate(days, 1)]))
    assert (result.status, sorted(result.cases), result.err.count("«06/20/2019» en la fila 3")) == (1, [3], 2)


WORDS = ["ESPAÑA", "Logroño", "María", "Almería", "CERÁMICAS", "QUÍMICA", "ENERGÍA", "LEÓN", "Cádiz", "AIGÜES", "Perú"]


@pytest.mark.parametrize("encoding", ["mac_roman", "cp850"])
@pytest.mark.parametrize("word", WORDS)
def test_another_code_page_is_refused_and_never_misread(run, word, encoding):
    result = run(as_csv([f"LIQ/DE/1/19;{word};nave;2018;;1;1"], encoding))
    assert (result.cases, "[codificacion]" in result.err) == ({}, True)


@pytest.mark.parametrize(
    "name", [*WORDS, "L’Alcúdia", "D’EXEMPLE", "Metal·lúrgia", "Nº 3 – Norte", "“La Unión”", "Ávila–Sur", "MÄRKLIN"]
)
def test_windows_own_code_page_is_read(run, name):
    assert run(as_csv([f"LIQ/DE/1/19;A {name};nave;2018;;1;1"], "cp1252")).cases[1].proveedor.nombre == f"A {name}"
