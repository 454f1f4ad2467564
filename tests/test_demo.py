import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from resolgen import load, settle
from resolgen.formats.containers import open_pdf
from tests.support import ROOT

pytestmark = pytest.mark.slow

EXAMPLES = ROOT / "cases" / "examples"


def test_the_sample_workbook_goes_to_fifteen_resolutions_in_two_commands(resolgen):
    Path("casos").mkdir()
    shutil.copy(EXAMPLES / "_comun.yaml", "casos")
    result = resolgen("import", EXAMPLES / "temporada-2016.xlsx", "-o", "casos")
    assert (result.status, result.err) == (0, "")
    assert resolgen("render", "casos", "--final", "--engine", "typst").status == 0
    assert (len(list(Path("salida").glob("*.pdf"))), len(list(Path("salida").glob("*anexo*")))) == (30, 15)


def test_the_demo_fits_a_screen_and_names_files_that_it_made(tmp_path):
    command = [sys.executable, "-c", f"import sys, runpy; sys.path.insert(0, {str(ROOT)!r}); runpy.run_module('demo')"]
    environment = {**os.environ, "PYTHONIOENCODING": "utf-8"}
    result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")
    lines, demo = result.stdout.splitlines(), tmp_path / "salida" / "demo"
    assert (result.returncode, result.stderr, len(lines) < 30) == (0, "", True)
    named = [line.split()[0] for line in lines[lines.index("Qué abrir") + 1 : -1]]
    assert [(tmp_path / name).is_file() for name in named] == [True] * 4
    assert "debe decir: «fábrica de Mogán (Las Palmas)»" in result.stdout
    assert [len(list(demo.glob(each))) for each in ("casos/2016/_aprobadas/*", "casos/2017/*.yaml")] == [16, 15]
    rows = [settle(load(path)).liquidaciones[0] for path in sorted((demo / "casos" / "2016").glob("L*.yaml"))]
    # The invented operator does its own sums, so each zero is a month-by-month agreement of two calculations.
    assert [bool(each.regularizar) for each in rows].count(False) == 11
    assert len({line.partition(", porque")[2] for line in lines if "€ a regularizar" in line}) == 4
    with open_pdf((demo / "pdf" / "LIQ-DE-921-17.anexo-confidencial.pdf").read_bytes()) as annex:
        assert len(annex) == 5
    # The operator's figures in the workbook agree with the curves, or the case would not have been ready.
    data = load(demo / "casos" / "2016" / "LIQ-DE-925-17.yaml").liquidaciones[0].calculo
    assert (data.origen.barras, data.is_as_imported, bool(data.operador.rsi)) == ("perdidas_horarias", True, True)
