import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

from resolgen import load, settle
from tests.intake.workbooks import files_in, through_libreoffice
from tests.support import AWKWARD_NAME, GENERAL, ROOT, case_yaml, row

FOLDERS = [ROOT / "cases" / "examples", ROOT / "cases" / "published", ROOT / "tests" / "release" / "v1" / "examples"]
TITLES = [
    "Expedientes",
    "Precios",
    "Potencias",
    "Energías",
    "Pagos",
    "Operador",
    "Antecedentes",
    "Órdenes",
    "Incumplimientos",
]


def amounts(folder):
    cases = [load(path) for path in Path(folder).glob("[!_]*.yaml")]
    rows = ((case, each) for case in cases for each in settle(case).liquidaciones)
    return sorted((case.proveedor.nombre, each.campaña, each.provisional, each.definitiva) for case, each in rows)


def assert_it_goes_round(resolgen, through=lambda name: name):
    before = files_in("casos")
    assert resolgen("export", "casos", "-o", "libro.xlsx").status == 0
    book = through("libro.xlsx")
    result = resolgen("import", book, "-o", "casos", "--update")
    assert (result.status, result.err, files_in("casos")) == (0, "", before)
    Path("nueva").mkdir()
    for common in Path("casos").glob("_comun.yaml"):
        shutil.copy(common, "nueva")
    assert resolgen("import", book, "-o", "nueva").status == 0
    assert amounts("nueva") == amounts("casos") != []


@pytest.mark.parametrize("folder", FOLDERS, ids=["examples", "published", "release"])
@pytest.mark.slow
def test_exporting_and_importing_changes_no_file_and_keeps_every_amount(resolgen, folder):
    shutil.copytree(folder, "casos")
    assert_it_goes_round(resolgen)


def awkward_folder():
    Path("casos").mkdir()
    Path("casos/_comun.yaml").write_text("temporada: 2017\nsistema: canarias\nprecios: {2017T1: 50.10}\n")
    texts = ["=1+1 y otros", "+34 Norte", "@casa", "#ABC", "a_x000D_b", "2017T1", AWKWARD_NAME]
    for number, text in enumerate(texts):
        history = [{"tipo": "texto", "texto": f"{text}\n\n{text}"}]
        case = case_yaml(
            expediente=f"LIQ/DE/{number // 2}/18",
            temporada=None,
            proveedor={"nombre": text, "instalacion": text, "tarifa": "6.1"},
            antecedentes=history,
            liquidaciones=[row("12345678901234567,89", hasta="30/06/2017"), row(desde="01/07/2017")],
        )
        Path(f"casos/{number}.yaml").write_text(case, "utf-8")
    own_list = GENERAL.read_text("utf-8").replace("          precio: 50,10\n", "") + "precios:\n  2017T1: 49,00\n"
    Path("casos/lista.yaml").write_text(own_list, "utf-8")
    return texts


def test_users_text_stays_text(resolgen):
    texts = awkward_folder()
    assert_it_goes_round(resolgen)
    cells = [cell for sheet in openpyxl.load_workbook("libro.xlsx") for each in sheet.rows for cell in each]
    assert [cell.value for cell in cells if cell.data_type in "fe"] == []
    cases = [load(path) for path in Path("nueva").glob("[!_]*.yaml")]
    assert {(case.proveedor.nombre, case.antecedentes[0].texto) for case in cases if case.proveedor.tarifa} == {
        (text, f"{text}\n\n{text}") for text in texts
    }


@pytest.mark.slow
def test_saving_it_in_libreoffice_is_no_change(resolgen):
    awkward_folder()
    for path in FOLDERS[0].glob("[ip]*.yaml"):
        shutil.copy(path, "casos")
    assert_it_goes_round(resolgen, through_libreoffice)


def test_an_empty_folder_gives_a_workbook_with_notes_and_lists(resolgen):
    Path("casos").mkdir()
    assert resolgen("export", "casos", "-o", "libro.xlsx").status == 0
    book = openpyxl.load_workbook("libro.xlsx")
    assert [(sheet.title, sheet.max_row) for sheet in book] == [(title, 1) for title in TITLES]
    assert all(cell.comment.text for sheet in book for cell in sheet[1])
    lists = [each.formula1 for each in book["Expedientes"].data_validations.dataValidation]
    assert '"peninsula,baleares,canarias,ceuta,melilla"' in lists
    checks = [each for sheet in book for each in sheet.data_validations.dataValidation]
    assert {(each.showErrorMessage, each.errorStyle) for each in checks} == {(True, "stop")}
    assert resolgen("import", "libro.xlsx", "-o", "casos").status == 0


def test_fonts_have_the_order_of_the_open_xml_schema_and_the_file_is_reproducible(resolgen):
    for name in ("libro.xlsx", "otro.xlsx"):
        resolgen("export", FOLDERS[0], "-o", name)
    with zipfile.ZipFile("libro.xlsx") as archive:
        fonts = ElementTree.fromstring(archive.read("xl/styles.xml")).findall(".//{*}font")
    assert [[child.tag.partition("}")[2] for child in font] for font in fonts] == [
        ["sz", "color", "name", "family", "scheme"],
        ["b", "sz", "name"],
    ]
    assert Path("libro.xlsx").read_bytes() == Path("otro.xlsx").read_bytes()


def test_what_is_left_out_is_named(resolgen):
    shutil.copytree(FOLDERS[1], "casos")
    shutil.copytree(FOLDERS[0], "casos/otra")
    Path("casos/roto.yaml").write_text("fecha: [")
    result = resolgen("export", "casos", "-o", "libro.xlsx")
    assert (result.status, result.err.count("[no-exportado]"), "«sala» y «modelo»" in result.out) == (0, 2, True)


def test_a_workbook_that_is_there_is_set_aside(resolgen):
    Path("libro.xlsx").write_text("horas de trabajo")
    for _ in range(2):
        assert resolgen("export", ".", "-o", "libro.xlsx").status == 0
    assert [path.read_text() for path in Path().glob("libro.anterior*")] == ["horas de trabajo"]


ON_A_FULL_DISK = """
import resource, sys
from resolgen import cli
resource.setrlimit(resource.RLIMIT_FSIZE, (int(sys.argv.pop(1)),) * 2)
cli.main()
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on the size of a process's files")
@pytest.mark.parametrize("room", [0, 500, 12_000], ids=["no temporary file", "a sheet is cut short", "the workbook"])
@pytest.mark.slow
def test_a_full_disk_is_told_and_leaves_the_old_workbook(resolgen, room):
    Path("libro.xlsx").write_text("horas de trabajo")
    call = [sys.executable, "-B", "-c", ON_A_FULL_DISK, str(room), "export", ".", "-o", "libro.xlsx"]
    result = subprocess.run(call, capture_output=True, text=True, env={**os.environ, "PYTHONPATH": str(ROOT)})
    assert (result.returncode, "[archivo-no-escrito]" in result.stderr, result.stderr.count("\n")) == (1, True, 1)
    assert [path.read_text() for path in Path().glob("*.xlsx")] == ["horas de trabajo"]
