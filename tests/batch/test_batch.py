import errno
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import openpyxl
import pytest

from resolgen import files
from resolgen.batch import ledger, pool
from tests.support import CLEAN, GENERAL, case_yaml, link, row

pytestmark = pytest.mark.slow


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, "utf-8")


def outputs():
    return sorted(path.relative_to("salida").as_posix() for path in Path("salida").rglob("[!.]*.*"))


@pytest.fixture
def season(resolgen):
    """Renders, as text, a folder of three cases; two are in a subfolder with its own common file."""
    for number, name in enumerate(["a", "islas/b", "islas/c"], 1):
        provider = {"nombre": "=1+1", "instalacion": f"nave {name}"}
        write(f"casos/{name}.yaml", case_yaml(expediente=f"LIQ/DE/{number}/18", proveedor=provider))
    write("casos/islas/_comun.yaml", "lugar: Inca\n")
    return lambda *options: resolgen("render", "casos", "--format", "txt", *options)


def test_subfolders_are_mirrored_and_other_files_left_alone(season):
    write("casos/a.errata.yaml", "erratas: []")
    write("casos/.git/x.yaml", "?")
    write("casos/g.YML", GENERAL.read_text("utf-8"))
    result = season()
    assert result.status == 0
    assert outputs() == ["a.txt", "g.anexo-confidencial.txt", "g.txt", "islas/b.txt", "islas/c.txt", "resumen.xlsx"]
    assert "Generando: 4 de 4" in result.err
    assert "nota: 3 casos no tienen «calculo»" in result.err


def test_a_bad_case_costs_only_itself_and_its_old_file_is_called_stale(season):
    season()
    write("casos/islas/b.yaml", "fecha: [")
    write("casos/a.yaml", CLEAN)
    result = season()
    assert result.status == 1
    assert "1 caso generado, 1 sin cambios, 1 con errores" in result.out
    assert "b.txt (DESFASADO)" in result.out
    assert "[salida-desfasada]" in result.err


def test_an_annex_that_the_case_no_longer_gives_is_called_stale(resolgen):
    write("caso.yaml", GENERAL.read_text("utf-8"))
    resolgen("render", "caso.yaml", "--format", "txt")
    write("caso.yaml", CLEAN)
    assert "caso.anexo-confidencial.txt (DESFASADO)" in resolgen("render", "caso.yaml", "--format", "txt").out


def test_two_cases_that_would_write_one_file_are_both_refused(season):
    write("casos/A.yml", CLEAN)
    result = season()
    assert (result.status, result.err.count("[salida-repetida]")) == (1, 2)
    assert outputs() == ["islas/b.txt", "islas/c.txt", "resumen.xlsx"]


def test_another_seasons_case_of_the_same_name_does_not_take_its_file(resolgen):
    resolgen("render", "caso.yaml", "--format", "txt")
    write("otra/caso.yaml", case_yaml(temporada="2016"))
    result = resolgen("render", "otra/caso.yaml", "--format", "txt")
    assert (result.status, "es de otro expediente" in result.err, "desfasado" in result.err) == (1, True, False)
    assert "TEMPORADA 2017" in Path("salida/caso.txt").read_text("utf-8")
    assert resolgen("render", "otra/caso.yaml", "--format", "txt", "--force").status == 0


def test_the_file_of_a_renamed_case_is_called_stale(season):
    season()
    Path("casos/a.yaml").rename("casos/z.yaml")
    assert f"{Path('salida/a.txt')}: aviso [salida-desfasada]" in season().err


def test_repeats_across_a_folder_are_warnings(season):
    write(
        "casos/d.yaml",
        case_yaml(expediente="LIQ/DE/1/18", proveedor={"nombre": "=1+1", "instalacion": "NAVE, islas/c"}),
    )
    result = season()
    assert (result.status, result.err.count("[expediente-repetido]"), result.err.count("[instalacion-repetida]")) == (
        0,
        2,
        2,
    )


@pytest.mark.parametrize(
    ("change", "options", "redone"),
    [
        (lambda: None, [], 0),
        (lambda: Path("casos/a.yaml").touch(), [], 0),
        (lambda: write("casos/a.yaml", CLEAN), [], 1),
        (lambda: write("casos/islas/_comun.yaml", "lugar: Telde\n"), [], 2),
        (lambda: Path("salida/a.txt").unlink(), [], 1),
        (lambda: write("salida/a.txt", "tocado"), [], 1),
        (lambda: write("salida/.resolgen.json", "[roto"), [], 3),
        (lambda: write("mias/antecedentes/contrato.html", "Firmó."), ["--templates", "mias"], 3),
        (lambda: None, ["--final"], 3),
        (lambda: None, ["--force"], 3),
    ],
)
def test_a_rerun_renders_only_what_changed(season, change, options, redone):
    season("--jobs", "1")
    change()
    assert f"{redone} caso" in season("--jobs", "1", *options).out.split("\n")[-3]


@pytest.mark.parametrize("name", ["law/parameters.yaml", "version.py"])
def test_a_change_of_law_or_version_renders_again(resolgen, monkeypatch, tmp_path, name):
    monkeypatch.setattr(ledger, "PACKAGE", tmp_path / "package")
    monkeypatch.setattr(ledger, "program_digest", ledger.program_digest.__wrapped__)
    for text, outcome in (("antes", "1 caso generado"), ("antes", "1 sin cambios"), ("después", "1 caso generado")):
        write(f"package/{name}", text)
        assert outcome in resolgen("render", "caso.yaml", "--format", "txt").out


def test_a_worker_that_dies_costs_only_its_case(season, monkeypatch):
    dying = """
import os
from resolgen.batch import job, worker
run = job.run
job.run = lambda each, options: os._exit(9) if each.case.origin.path.stem == "b" else run(each, options)
worker.main()"""
    monkeypatch.setattr(pool, "WORKER_COMMAND", [sys.executable, "-c", dying])
    result = season("--jobs", "1")
    assert (result.status, outputs()) == (1, ["a.txt", "islas/c.txt", "resumen.xlsx"])
    assert "terminó de forma inesperada" in result.err


def test_a_worker_is_replaced_after_so_many_jobs(season, monkeypatch):
    started, start = [], pool._Process
    monkeypatch.setattr(pool, "JOBS_PER_PROCESS", 2)
    monkeypatch.setattr(pool, "_Process", lambda: started.append(start()) or started[-1])
    assert (season("--jobs", "1").status, len(started)) == (0, 2)


@pytest.mark.skipif(sys.platform != "linux", reason="sends POSIX signals, and finds the workers through /proc")
def test_ctrl_c_leaves_no_partial_file_and_no_stray_process(resolgen):
    for number in range(200):
        write(f"casos/{number}.yaml", CLEAN)
    command = [sys.executable, "-m", "resolgen", "render", "casos", "--engine", "typst", "--jobs", "2"]
    # A test run started in the background would pass on an ignored SIGINT.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    process = subprocess.Popen(
        command, stderr=subprocess.PIPE, start_new_session=True, preexec_fn=listen, encoding="utf-8"
    )
    while not list(Path().glob("salida/*.pdf")) and process.poll() is None:
        time.sleep(0.02)
    workers = [path.parent for path in Path("/proc").glob("[0-9]*/stat") if _parent(path) == process.pid]
    os.killpg(process.pid, signal.SIGINT)
    complaints = process.communicate(timeout=60)[1]
    assert (process.returncode, len(workers), "Traceback" in complaints) == (130, 2, False)
    assert not any(worker.exists() for worker in workers)
    left = [path for path in Path("salida").iterdir() if path.name != ledger.NAME]
    assert 0 < len(left) < 200
    assert all(path.read_bytes().rstrip().endswith(b"%%EOF") for path in left)


def _parent(stat):
    try:
        return int(stat.read_text().rpartition(")")[2].split()[1])
    except OSError:
        return None


@pytest.mark.parametrize(
    ("error", "cause"),
    [(OSError(errno.ENOSPC, ""), "no queda espacio"), (PermissionError(), "abierto en otro programa")],
)
def test_a_failed_write_leaves_the_old_file(resolgen, monkeypatch, error, cause):
    def fail(_):
        raise error

    write("salida/caso.txt", "anterior")
    monkeypatch.setattr(files.os, "fsync", fail)
    result = resolgen("render", "caso.yaml", "--format", "txt")
    assert (result.status, cause in result.err) == (1, True)
    assert {path.name: path.read_text() for path in Path("salida").iterdir()} == {"caso.txt": "anterior"}


@pytest.mark.parametrize("written_by_resolgen", [True, False])
def test_an_edited_or_foreign_word_file_is_kept_unless_forced(resolgen, written_by_resolgen):
    def render(*options):
        return resolgen("render", "caso.yaml", "--format", "docx,txt", *options)

    if written_by_resolgen:
        render()
    write("salida/caso.docx", "editado")
    result = render()
    assert (result.status, "[word-editado]" in result.err, outputs()) == (0, True, ["caso.docx", "caso.txt"])
    assert Path("salida/caso.docx").read_text() == "editado"
    render("--force")
    assert Path("salida/caso.docx").read_bytes().startswith(b"PK")


def test_an_untouched_word_file_is_replaced_unless_it_is_open(resolgen):
    resolgen("render", "caso.yaml", "--format", "docx")
    before = Path("salida/caso.docx").read_bytes()
    write("caso.yaml", case_yaml(lugar="Inca"))
    write("salida/~$caso.docx", "")
    result = resolgen("render", "caso.yaml", "--format", "docx")
    assert (result.status, "abierto en Word" in result.err, Path("salida/caso.docx").read_bytes()) == (1, True, before)
    Path("salida/~$caso.docx").unlink()
    assert resolgen("render", "caso.yaml", "--format", "docx").status == 0
    assert Path("salida/caso.docx").read_bytes() != before


def test_the_summary_has_numbers_for_amounts_and_text_for_names(season):
    write("casos/islas/c.yaml", case_yaml(liquidaciones=[row("1", None)]))
    season()
    book = openpyxl.load_workbook("salida/resumen.xlsx")
    _, first, _, failed = book["Expedientes"].rows
    assert [cell.value for cell in first[:9]] == [
        "a.yaml",
        "LIQ/DE/1/18",
        "=1+1",
        "nave a",
        "2017",
        1089684.09,
        1089684.09,
        0,
        "Listo para firmar",
    ]
    assert first[2].data_type == "s"
    assert (failed[5].value, failed[8].value, "falta-clave" in failed[9].value) == (None, "Sin terminar", True)
    assert list(book["Temporadas"].values)[1][:6] == ("2017", 2, 1, 2179368.18, 2179368.18, 0)


def test_the_summary_shows_the_coefficient_that_the_rows_imply(resolgen):
    for number in range(12):
        write(f"casos/{number}.yaml", GENERAL.with_name("gran-consumidor.yaml").read_text("utf-8"))
    resolgen("render", "casos", "--format", "txt")
    totals = list(openpyxl.load_workbook("salida/resumen.xlsx")["Temporadas"].values)[1]
    # 550,000,000 ÷ (12 × 47,922,000)
    assert totals[6:] == (550000000, "12 de 12", 575064000, 0.95641529, 0.80429731)


def test_a_linked_subfolder_of_the_templates_is_called_out_on_every_run(resolgen):
    write("fuera/contrato.html", "Firmó.")
    Path("_plantillas").mkdir()
    link(Path("_plantillas/antecedentes"), Path("fuera").resolve())
    for _ in range(2):
        result = resolgen("render", "caso.yaml", "--format", "txt")
        assert (result.status, result.err.count("antecedentes: aviso [carpeta-omitida]")) == (0, 1)
