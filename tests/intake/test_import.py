from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest
import yaml

from resolgen import load
from tests.support import AWKWARD_NAME, GENERAL, ROOT

HEADER = "expediente;nombre;instalacion;temporada;provisional;definitiva"
ROW = "LIQ/DE/1/19;CAÑA, S.A.;nave;2018;1.089,50;1.089,50"
EXPECTED = {
    "expediente": "LIQ/DE/1/19",
    "temporada": "2018",
    "proveedor": {"nombre": "CAÑA, S.A.", "instalacion": "nave"},
    "liquidaciones": [{"provisional": "1.089,50", "definitiva": "1.089,50"}],
}
CASE = Path("casos/LIQ-DE-1-19.yaml")


@pytest.fixture
def imported(resolgen):
    def run(sheet, *options):
        if isinstance(sheet, list):
            book = openpyxl.Workbook()
            for cells in sheet:
                book.active.append(cells)
            book.save(name := "hoja.xlsx")
        else:
            Path(name := "hoja.csv").write_bytes(sheet if isinstance(sheet, bytes) else sheet.encode())
        return resolgen("import", name, "-o", "casos", *options)

    return run


def written():
    return yaml.load(CASE.read_bytes(), yaml.BaseLoader)


SHEETS = {
    "windows-1252": f"{HEADER}\r\n{ROW}\r\n".encode("cp1252"),
    "utf-16 with tabs": f"{HEADER}\n{ROW}".replace(";", "\t").encode("utf-16"),
    "commas": HEADER.replace(";", ",") + '\nLIQ/DE/1/19,"CAÑA, S.A.",nave,2018,"1,089.50",1089.5',
    "title, blanks and total": f"\ufeffsep=;\nTítulo;;\n\n{HEADER}\n;;;;;\n{ROW}\nTOTAL;;;2018;1.089,50;1.089,50\n",
    "any order and case": "DEFINITIVA (€);Provisional; Temporada ;Instalación;Nombre;N.º de expediente\n"
    + ";".join(ROW.split(";")[::-1]),
    "xlsx": [
        ["Título"],
        [],
        HEADER.split(";"),
        ["LIQ/DE/1/19", "CAÑA, S.A.", "nave", 2018, 1089.5, "1.089,50 €"],
        [None, "Total", None, None, 1089.5],
    ],
}


@pytest.mark.parametrize("sheet", SHEETS.values(), ids=SHEETS)
def test_only_what_the_sheet_gives_is_written(imported, sheet):
    assert imported(sheet).status == 0
    assert list(Path("casos").iterdir()) == [CASE]
    assert written() == EXPECTED


def test_real_cells_and_awkward_names(imported):
    header = [*HEADER.split(";"), "fecha", "Autorización", "Temporada autorización"]
    cells = [
        "LIQ/DE/1/19",
        AWKWARD_NAME,
        "planta #2",
        2018,
        19.989999999999998,
        0.1 + 0.2,
        datetime(2019, 2, 1),
        "25/09/2015",
        2015,
    ]
    assert imported([header, cells]).status == 0
    case = load(CASE)
    assert (case.proveedor.nombre, case.proveedor.instalacion, case.fecha) == (
        AWKWARD_NAME,
        "planta #2",
        date(2019, 2, 1),
    )
    assert (case.liquidaciones[0].provisional, case.liquidaciones[0].definitiva) == (Decimal("19.99"), Decimal("0.3"))
    assert case.antecedentes[0].fecha == date(2015, 9, 25)


@pytest.mark.parametrize(
    ("column", "value", "place"),
    [
        (4, 412.052, "columna E («provisional»)"),
        (4, "#¡REF!", "columna E («provisional»)"),
        (5, None, "columna F («definitiva»)"),
        (3, 2014, "columna D («temporada»)"),
        (1, None, "columna B («nombre»)"),
        (0, "LIQ/DE/x/19", "columna A («expediente»)"),
    ],
)
def test_a_bad_row_is_reported_by_row_and_column_and_costs_only_itself(imported, column, value, place):
    bad = ["LIQ/DE/2/19", "TOTAL, S.A.", "nave", 2018, 1, 1]
    bad[column] = value
    result = imported([HEADER.split(";"), ROW.split(";"), bad])
    assert (result.status, list(Path("casos").iterdir())) == (1, [CASE])
    assert f"Fila 3, {place}" in result.err


def test_unquoted_decimal_commas_do_not_shift_the_columns(imported):
    result = imported(HEADER.replace(";", ",") + "\nLIQ/DE/1/19,A,nave,2018,10,50,10,50")
    assert (result.status, "más celdas que la cabecera" in result.err, CASE.exists()) == (1, True, False)


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("a;b\n1;2", "cabecera"),
        (HEADER, "no tiene filas"),
        (f"{HEADER};Nombre\n{ROW};B", "repetida"),
        (b"PK roto", "dañada"),
        (f'{HEADER}\n"{ROW}', "comillas"),
    ],
)
def test_a_sheet_that_cannot_be_read(imported, sheet, cause):
    result = imported(sheet)
    assert (result.status, cause in result.err) == (1, True)


def test_a_misspelt_column_is_not_dropped_in_silence(imported):
    assert "¿Quería decir «articulo»?" in imported(f"{HEADER};artculo\n{ROW};el").err


def test_the_common_file_keeps_governing(imported):
    Path("casos").mkdir()
    Path("casos/_comun.yaml").write_text("temporada: 2019\n")
    assert imported(f"{HEADER}\n{ROW}".replace("temporada;", "").replace("2018;", "")).status == 0
    assert "temporada" not in written()
    assert load(CASE).temporada.name == "2019"


def test_a_case_that_differs_is_never_overwritten(imported):
    imported(f"{HEADER}\n{ROW}")
    commented = b"# Revisado\n" + CASE.read_bytes()
    CASE.write_bytes(commented)
    assert imported(f"{HEADER}\n{ROW}").status == 0
    assert imported(f"{HEADER}\n{ROW}".replace(",50", ",51")).status == 1
    assert CASE.read_bytes() == commented


@pytest.mark.parametrize("name", ["Desaladora de ejemplo SA", ""])
def test_antecedents_come_from_last_seasons_case_without_its_weighting(imported, name):
    row = f"LIQ/DE/1/19;{name};planta de Telde (Las Palmas);2018;1;1\nLIQ/DE/2/19;NUEVA;nave;2018;1;1"
    result = imported(f"{HEADER}\n{row}", "--from", GENERAL.parent)
    assert (result.status, result.err.count("Fila 3: no hay un caso anterior")) == (0, 1)
    assert written()["antecedentes"] == [
        {"tipo": "autorizacion", "fecha": "2015-09-25", "temporada": "2015"},
        {"tipo": "modificacion", "fecha": "2017-09-20", "efectos": "2017-10-01"},
    ]
    assert written()["proveedor"]["nombre"] == (name or "DESALADORA DE EJEMPLO, S.A.")


@pytest.mark.parametrize(("day", "status"), [("25/09/2015", 0), ("26/09/2015", 1)])
def test_the_sheet_may_repeat_last_seasons_authorisation_but_not_contradict_it(imported, day, status):
    sheet = (
        f"{HEADER};autorizacion;temporada autorizacion\nLIQ/DE/1/19;;planta de Telde (Las Palmas);2018;1;1;{day};2015"
    )
    assert imported(sheet, "--from", GENERAL.parent).status == status
    assert [each.tipo for path in Path().glob("casos/*") for each in load(path).antecedentes] == (
        [] if status else ["autorizacion", "modificacion"]
    )


@pytest.mark.slow
def test_the_sample_sheet_imports_and_renders(resolgen):
    assert resolgen("import", ROOT / "cases" / "examples" / "temporada-2018.csv", "-o", "casos").status == 0
    assert "3 casos generados" in resolgen("render", "casos", "--format", "txt").out
