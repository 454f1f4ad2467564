"""What staff signed, wrote or archived outlives any later run, and a run that dies leaves nothing behind."""

import json
import os
import shutil
import stat
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from resolgen import files
from resolgen.batch import ledger
from resolgen.batch.run import LOCK_NAME
from resolgen.files import locked
from tests.support import CLEAN, GENERAL, ROOT, case_yaml, link, row

pytestmark = pytest.mark.slow

NEW_AMOUNTS = [row("7,00", "7,00")]


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, "utf-8")


def names(folder="salida"):
    return sorted(path.name for path in Path(folder).iterdir())


def as_the_first_release_wrote_it():
    path = Path("salida", ledger.NAME)
    entries = {
        name: {key: entry[key] for key in ("source", "subject", "case", "content")} | {"inputs": "0" * 64}
        for name, entry in json.loads(path.read_bytes()).items()
        if name != "resumen.xlsx"
    }
    path.write_text(json.dumps(entries), "utf-8")


@pytest.fixture
def render(resolgen):
    write("casos/a.yaml", CLEAN)
    return lambda *options, folder="casos", to="txt": resolgen("render", folder, "--format", to, *options)


@pytest.mark.parametrize("suffix", ["pdf", "html", "txt"])
def test_a_changed_file_is_set_aside_each_time_unless_forced(render, suffix):
    path, signed = Path(f"salida/a.{suffix}"), []
    render("--engine", "typst", to=suffix)
    original = path.read_bytes()
    for aside in (f"a.editado.{suffix}", f"a.editado-2.{suffix}"):
        signed.append(original + aside.encode())
        path.write_bytes(signed[-1])
        result = render("--engine", "typst", to=suffix)
        assert (result.status, "[salida-editada]" in result.err, aside in result.err) == (0, True, True)
        assert (path.read_bytes(), Path("salida", aside).read_bytes()) == (original, signed[-1])
    path.write_bytes(b"firmado")
    before = names()
    assert "editada" not in render("--engine", "typst", "--force", to=suffix).err
    assert (names(), path.read_bytes()) == (before, original)


@pytest.mark.parametrize("old_ledger", [False, True])
@pytest.mark.parametrize("annotated", [False, True])
def test_notes_in_the_summary_are_set_aside_and_untouched_files_are_not(render, annotated, old_ledger):
    render(to="txt,docx")
    if old_ledger:
        as_the_first_release_wrote_it()
    if annotated:
        book = openpyxl.load_workbook("salida/resumen.xlsx")
        book.active["K2"] = "Revisado"
        book.save("salida/resumen.xlsx")
    write("casos/a.yaml", case_yaml(liquidaciones=NEW_AMOUNTS))
    result = render(to="txt,docx")
    assert (result.status, result.err.count("[word-editado]"), "[salida-editada]" in result.err) == (0, 0, annotated)
    assert names() == [ledger.NAME, "a.docx", "a.txt", *["resumen.editado.xlsx"] * annotated, "resumen.xlsx"]
    assert openpyxl.load_workbook("salida/resumen.xlsx").active["G2"].value == 7
    if annotated:
        assert openpyxl.load_workbook("salida/resumen.editado.xlsx").active["K2"].value == "Revisado"


@pytest.mark.parametrize(
    ("first", "old_ledger", "changes"),
    [
        (["--final"], False, {"expediente": "LIQ/DE/901/18"}),
        (["--final"], True, {"expediente": "LIQ/DE/901/18"}),
        ([], False, {"expediente": "LIQ/DE/901/18"}),
        ([], False, {"temporada": "2016"}),
        ([], False, {"expediente": None, "proveedor": {"nombre": "OTRA, S.A.", "instalacion": "nave"}}),
    ],
)
def test_a_new_folder_under_an_archived_ones_name_does_not_take_its_files(render, first, old_ledger, changes):
    write("casos/b.yaml", case_yaml(expediente="LIQ/DE/2/18"))
    render(*first)
    if old_ledger:
        as_the_first_release_wrote_it()
    before = Path("salida/a.txt").read_bytes()
    Path("casos").rename("archivo")
    write("casos/a.yaml", case_yaml(**changes))
    result = render()
    assert (result.status, "LIQ/DE/900/18, temporada 2017" in result.err, "desfasad" in result.err) == (1, True, False)
    assert Path("salida/a.txt").read_bytes() == before
    assert render(*first, folder="archivo").status == 0
    assert render("--force").status == 0


@pytest.mark.parametrize(
    ("first", "before", "after", "status"),
    [
        ([], {}, {"expediente": "LIQ/DE/901/18"}, 0),
        (["--final"], {"expediente": None}, {}, 0),
        (["--final"], {"temporada": "2016"}, {}, 0),
        (["--final"], {}, {"expediente": "LIQ/DE/901/18"}, 1),
        ([], {}, {"expediente": "LIQ/DE/901/17", "temporada": "2016"}, 1),
    ],
)
def test_a_slip_may_be_mended_in_place_but_another_expediente_is_no_slip(render, first, before, after, status):
    write("casos/a.yaml", case_yaml(**before))
    render(*first)
    write("casos/a.yaml", case_yaml(**after))
    assert render().status == status


@pytest.mark.parametrize("old_ledger", [False, True])
@pytest.mark.parametrize("moved", ["casos", "salida"])
def test_the_files_of_a_moved_folder_are_not_called_stale(render, resolgen, moved, old_ledger):
    write("casos/islas/b.yaml", case_yaml(expediente="LIQ/DE/2/18"))
    render()
    if old_ledger:
        as_the_first_release_wrote_it()
    Path("archivo").mkdir()
    Path(moved).rename(Path("archivo", moved))
    result = resolgen(
        "render", "caso.yaml", "--format", "txt", "-o", "salida" if moved == "casos" else "archivo/salida"
    )
    assert (result.status, "desfasad" in result.err) == (0, False)


def test_the_files_of_a_deleted_subfolder_are_called_stale(render):
    write("casos/islas/b.yaml", case_yaml(expediente="LIQ/DE/2/18"))
    render()
    shutil.rmtree("casos/islas")
    assert f"{Path('salida/islas/b.txt')}: aviso [salida-desfasada]" in render().err


def start(*arguments, prelude=""):
    command = [sys.executable, "-c", f"{prelude}\nfrom resolgen.cli import main\nmain()", "render", *arguments]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment)


def test_two_runs_into_one_folder_take_turns_and_lose_no_entry(render):
    with locked(Path("salida", LOCK_NAME), pytest.fail):
        runs = [start(case, "--format", "docx") for case in ("caso.yaml", "casos/a.yaml")]
        assert all(b"se espera" in run.stderr.readline() for run in runs)
    assert [(run.communicate(timeout=120), run.returncode)[1] for run in runs] == [0, 0]
    assert names() == [ledger.NAME, "a.docx", "caso.docx"]
    assert json.loads(Path("salida", ledger.NAME).read_bytes()).keys() == {"a.docx", "caso.docx"}


@pytest.mark.parametrize("dying", ["os._exit(9)", "(replace(*paths), os._exit(9))"], ids=["before", "after"])
def test_a_run_killed_as_it_replaces_a_file_leaves_a_right_ledger_and_no_leftover(render, resolgen, dying):
    render(to="docx")
    write("casos/a.yaml", case_yaml(lugar="Inca"))
    prelude = f"import pathlib, os; replace = os.replace; pathlib.Path.replace = lambda *paths: {dying}"
    run = start("casos", "--format", "docx", prelude=prelude)
    assert (run.communicate(timeout=120), run.returncode)[1] == 9
    write("casos/a.yaml", case_yaml(liquidaciones=NEW_AMOUNTS))
    assert "editad" not in render(to="docx").err
    assert resolgen("compare", "casos/a.yaml", "salida/a.docx").status == 0
    assert names() == [ledger.NAME, "a.docx", "resumen.xlsx"]


def test_only_leftovers_are_cleared(tmp_path):
    draft = ".resolgen-0123456789ab.tmp"
    gone = [draft, f"islas/{draft}", f".historial/{draft}", ".resolgen-k3_x9abc/islas/a.anexo-confidencial.pdf"]
    kept = [".resolgen.json", "notas.tmp", ".resolgen-notas.tmp", ".resolgen-copias01/a.yaml"]
    for name in gone + kept:
        write(tmp_path / name, "x")
    (tmp_path / draft).chmod(stat.S_IREAD)
    files.clear_leftovers(tmp_path)
    assert {path for path in tmp_path.rglob("*") if path.is_file()} == {tmp_path / name for name in kept}


def test_clearing_does_no_harm_to_a_write_in_progress(tmp_path, monkeypatch):
    steps = [lambda: files.clear_leftovers(tmp_path)]
    monkeypatch.setattr(files.os, "fsync", lambda _: steps and steps.pop()())
    files.write_atomically(tmp_path / "a.txt", b"entero")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a.txt": b"entero"}


def test_a_read_only_file_leaves_no_temporary_one(render):
    render()
    Path("salida/a.txt").chmod(stat.S_IREAD)
    write("casos/a.yaml", case_yaml(lugar="Inca"))
    result = render()
    # Only Windows refuses to replace it.
    assert result.status == 0 or "de solo lectura" in result.err
    assert names() == [ledger.NAME, "a.txt", "resumen.xlsx"]


def test_a_name_too_long_for_its_annex_costs_only_its_case(render):
    write(f"casos/{'n' * 245}.yaml", GENERAL.read_text("utf-8"))
    write(f"casos/{'m' * 250}.yaml", case_yaml(expediente="LIQ/DE/2/18"))
    for _ in range(2):
        result = render("--jobs", "1", to="docx")
        assert (result.status, result.err.count("demasiado largo"), ", 1 con errores" in result.out) == (1, 1, True)
    assert {"a.docx", f"{'m' * 250}.docx", "resumen.xlsx"} <= set(names())


def test_a_subfolder_that_cannot_be_listed_is_an_error(render, resolgen, monkeypatch):
    def scandir(path, real=os.scandir):
        if Path(path).name == "islas":
            raise PermissionError(13, "Permission denied", os.fspath(path))
        return real(path)

    write("casos/islas/b.yaml", CLEAN)
    monkeypatch.setattr(os, "scandir", scandir)
    for result in (render(), resolgen("check", "casos"), resolgen("check", "casos/islas")):
        assert (result.status, "islas: error [archivo-ilegible] No se puede abrir" in result.err) == (1, True)
    totals = list(openpyxl.load_workbook("salida/resumen.xlsx")["Temporadas"].values)
    assert [each[:3] for each in totals[1:]] == [("2017", 1, 0), ("Sin leer", 0, 1)]


@pytest.mark.parametrize("target", ["fuera", "desconectada"])
def test_a_subfolder_that_is_a_link_is_a_warning(render, resolgen, tmp_path, target):
    write("fuera/b.yaml", CLEAN)
    link(Path("casos/islas"), tmp_path / target)
    result = render()
    assert (result.status, "islas: aviso [carpeta-omitida]" in result.err) == (0, True)
    assert "1 caso generado, 0 sin cambios, 0 con errores" in result.out
    assert "carpeta-omitida" in openpyxl.load_workbook("salida/resumen.xlsx").active["J3"].value
    checked = resolgen("check", "casos", "--strict")
    assert (checked.status, checked.out.startswith("1 caso revisado")) == (1, True)
    assert resolgen("check", "casos/islas").status == (target == "desconectada")


def test_a_link_whose_cases_are_read_anyway_is_no_warning(render, resolgen, tmp_path):
    write("casos/2017/b.yaml", CLEAN)
    write("fuera/c.yaml", CLEAN)
    link(Path("casos/actual"), tmp_path / "casos" / "2017")
    link(Path("casos/islas"), tmp_path / "fuera")
    result = resolgen("check", "casos", "casos/islas")
    assert ("omitida" in result.err, "3 casos revisados" in result.out) == (False, True)
