"""A corrected workbook, into a folder that has its cases."""

import os
import shutil
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest

from resolgen import load, settle
from tests.intake.workbooks import NUMBER, book_of, files_in, general, saved
from tests.support import GENERAL, ROOT

CASE = Path("casos/general.yaml")
TEXT = GENERAL.read_text("utf-8").replace("    pd_kw: 1200\n", "    pd_kw: 1200  # Del registro\n") + "lugar: Telde\n"


@pytest.fixture
def book(resolgen):
    """Says the same as the folder's one case, which has a name, comments and keys of its own."""
    Path("casos").mkdir()
    CASE.write_text(TEXT, "utf-8", newline="\n")
    sheets = general()
    sheets["Expedientes"][1:] = [
        [NUMBER, "DESALADORA DE EJEMPLO, S.A.", "planta de Telde (Las Palmas)", 2017, None, 1100000]
    ]
    sheets["Energías"].append([NUMBER, "horas", None, 486, 810, 510, 850, 1040, 5064])
    return book_of({title: rows for title, rows in sheets.items() if title not in ("Precios", "Operador")})


@pytest.fixture
def run(resolgen):
    return lambda book, *options: resolgen("import", saved(book), "-o", "casos", *options)


def history():
    return [path.read_text("utf-8") for path in sorted(Path("casos/.historial").rglob("*.yaml")) if path.is_file()]


def test_the_same_facts_change_nothing(run, book):
    result = run(book, "--update")
    assert (result.status, result.out) == (0, "0 casos creados, 1 sin cambios, 0 con errores.\n")
    assert (CASE.read_text("utf-8"), history()) == (TEXT, [])


@pytest.mark.parametrize(("options", "status"), [([], 1), (["--dry-run", "--update"], 0), (["--update"], 0)])
def test_each_change_is_listed_with_its_effect_and_made_only_when_asked(run, book, options, status):
    book["Incumplimientos"]["D2"], book["Incumplimientos"]["H2"] = 6850, 24
    book["Energías"]["I9"] = 10556.001
    result = run(book, *options)
    # 3,125 × 2² × 2³ = 100 % of the remuneration.
    assert result.out.splitlines()[1:6] == [
        "  liquidaciones[1].calculo.trimestres[2017T4].barras_mwh[P6]: «10.556,0» -> «10.556,001»",
        "  incumplimientos[1].pd_kw: «1200» -> «6850»",
        "  incumplimientos[1].n: «6» -> «24»",
        "  Definitiva: 1.091.669,69 € -> 0,00 € (-1.091.669,69 €)",
        "  A regularizar: -8.330,31 € -> -1.100.000,00 € (-1.091.669,69 €)",
    ]
    new = TEXT.replace("pd_kw: 1200", "pd_kw: 6850").replace("n: 6\n", "n: 24\n").replace("10.556,0", "10.556,001")
    assert result.status == status
    assert (CASE.read_text("utf-8"), history()) == ((new, [TEXT]) if options == ["--update"] else (TEXT, []))


def test_a_dry_run_creates_nothing(resolgen):
    result = resolgen("import", saved(general()), "-o", "casos", "--dry-run")
    assert (result.status, Path("casos").exists()) == (0, False)
    assert "  incumplimientos[1].pt_kw: (nada) -> «6850»" in result.out


def test_an_emptied_cell_removes_its_key_and_a_missing_column_or_sheet_leaves_it(run, book):
    book["Incumplimientos"]["G2"] = None
    book["Incumplimientos"].delete_cols(4)
    book["Energías"].delete_cols(9)
    del book["Antecedentes"]
    book["Potencias"].delete_rows(2, 2)
    result = run(book, "--update")
    assert "incumplimientos[1].prevista_kw: «7000» -> (nada)" in result.out
    assert CASE.read_text("utf-8") == TEXT.replace("    prevista_kw: 7000\n", "")


def test_rows_replace_their_list_and_the_last_breach_can_be_deleted(run, book):
    book["Incumplimientos"].delete_rows(2)
    book["Energías"].delete_rows(10)
    book["Antecedentes"].insert_rows(3)
    book["Antecedentes"]["A3"], book["Antecedentes"]["B3"] = NUMBER, "contrato"
    result = run(book, "--update")
    case = load(CASE)
    assert (case.incumplimientos, case.liquidaciones[0].calculo.horas_reduccion) == ((), None)
    assert [each.tipo for each in case.antecedentes] == ["autorizacion", "contrato", "modificacion"]
    assert [line for line in result.out.splitlines() if "antecedentes" in line] == [
        "  antecedentes[2].tipo: (nada) -> «contrato»"
    ]
    assert "incumplimientos[1].pd_kw: «1200» -> (nada)" in result.out
    assert "# Del registro" in CASE.read_text("utf-8")


def test_a_file_with_decimal_points_gets_decimal_points(run, book):
    head, figures = TEXT.split("liquidaciones:")
    figures = figures.replace(".", "").replace(", ", "|").replace(",", ".").replace("|", ", ")
    CASE.write_text(f"{head}liquidaciones:{figures}", "utf-8")
    book["Energías"]["D6"] = 861.345
    assert run(book, "--update").status == 0
    assert "consumo_mwh: 861.345; 1470.1;" in CASE.read_text("utf-8")
    assert str(load(CASE).liquidaciones[0].calculo.trimestres[2].consumo_mwh[0]) == "861.345"


def test_a_lone_table_changes_only_what_it_has(resolgen):
    Path("casos").mkdir()
    shutil.copy(ROOT / "cases" / "published" / "LIQ-DE-117-17.yaml", "casos/x.yaml")
    before = Path("casos/x.yaml").read_text("utf-8")
    Path("hoja.csv").write_text("expediente;provisional;autorizacion\nLIQ/DE/117/17;5;25/09/2010\n")
    assert resolgen("import", "hoja.csv", "-o", "casos", "--update").status == 0
    expected = before.replace("939.611,33", "5,00", 1).replace("2010-09-24", "2010-09-25")
    assert Path("casos/x.yaml").read_text("utf-8") == expected


def test_a_new_price_needs_no_flag_and_a_changed_one_lists_every_amount_that_moves(run):
    sheets = general()
    run(sheets)
    sheets["Expedientes"][1:] = []
    only_prices = {title: sheets[title] for title in ("Expedientes", "Precios")}
    only_prices["Precios"].append(["2018T1", 60])
    assert run(only_prices).status == 0
    only_prices["Precios"] += [["2018T2", 61]]
    only_prices["Precios"][2][1] = 58.86
    result = run(only_prices)
    common = Path("casos/_comun.yaml").read_text("utf-8")
    assert (result.status, "2018T1: 60,00" in common, "2018T2: 61,00" in common, "58,86" in common) == (
        1,
        True,
        True,
        False,
    )
    # FE grows by 10 × (5.105,2 × 0,244 + 12.764,9 × 1,39) to 3.388.966,53; 37,05 % of it is 1.255.612,10,
    # and 7,8960521 % of that is 99.143,79.
    assert "precios.2017T2: «48,86» -> «58,86»" in result.out
    assert "LIQ-DE-901-18.yaml\n  Definitiva: 1.091.669,69 € -> 1.156.468,31 €" in result.out
    assert "LIQ-DE-2-18" not in result.out
    assert run(only_prices, "--update").status == 0
    assert str(settle(load("casos/LIQ-DE-901-18.yaml")).definitiva) == "1156468.31"


DYING = """
import os, sys
from resolgen import cli
left = int(sys.argv.pop(1))
def dying(real):
    def call(*arguments, **options):
        global left
        left -= 1
        return real(*arguments, **options) if left else os._exit(9)
    return call
os.fsync, os.replace = dying(os.fsync), dying(os.replace)
cli.main()
"""


@pytest.mark.slow
def test_killed_at_any_write_each_file_is_old_or_new_and_a_second_run_finishes(resolgen):
    resolgen("import", saved(general()), "-o", "antes")
    book = book_of(general())
    book["Precios"]["B2"], book["Expedientes"]["F2"] = 51, 1_000_000
    book["Expedientes"].append(["LIQ/DE/3/18", "NUEVA DE EJEMPLO, S.A.", "nave", 2017, None, 1, 1])
    shutil.copytree("antes", "despues")
    resolgen("import", saved(book), "-o", "despues", "--update")
    old, new = files_in("antes"), files_in("despues")
    for step in count(1, 3):
        folder = shutil.copytree("antes", f"corte-{step}")
        call = ["import", "libro.xlsx", "-o", folder, "--update"]
        environment = {**os.environ, "PYTHONPATH": str(ROOT)}
        status = subprocess.run(
            [sys.executable, "-c", DYING, str(step), *call], capture_output=True, env=environment
        ).returncode
        assert old.keys() <= files_in(folder).keys()
        assert all(content in (old.get(name), new[name]) for name, content in files_in(folder).items())
        assert (resolgen(*call).status, files_in(folder)) == (0, new)
        kept = [path.read_bytes() for path in Path(folder, ".historial").rglob("*") if path.suffix and path.is_file()]
        assert sorted(kept) == sorted(old[name] for name in old if old[name] != new[name])
        if status != 9:
            break
    assert (status, step) == (0, 13)
