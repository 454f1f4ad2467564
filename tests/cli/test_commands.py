import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from resolgen.cli.commands import app
from tests.support import AWKWARD_NAME, CLEAN, GENERAL, ROOT, case_yaml, run_process

ENGLISH = re.compile(r"\b(Usage|Options|Error|Missing|Invalid|No such|Try|Show|default|required|Traceback)\b")


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (None, "otro.yaml: error [archivo-ilegible]"),
        (CLEAN.replace("fecha: 2018", "fecha: [2018"), "otro.yaml:2: error [yaml-mal-formado]"),
        (
            CLEAN.replace("  - provisional: 1.089.684,09\n    d", "  - d"),
            "otro.yaml:18: error [falta-clave] «provisional»",
        ),
    ],
)
@pytest.mark.parametrize("command", [["render"], ["calc"], ["check"], ["compare", "caso.yaml"]])
def test_a_bad_case_gives_a_message_status_1_and_no_output(resolgen, command, text, complaint):
    if text:
        Path("otro.yaml").write_text(text, "utf-8")
    result = resolgen(command[0], "otro.yaml", *command[1:])
    assert (result.status, complaint in result.err, Path("salida").exists()) == (1, True, False)


@pytest.mark.parametrize(
    "call",
    [
        "",
        "rendr",
        "render",
        "render caso.yaml --format odt",
        "render caso.yaml --engine latex",
        "render caso.yaml --jobs 0",
        "render caso.yaml --jobs",
        "render caso.yaml --rapido",
        "calc caso.yaml otro.yaml",
        "import hoja.csv",
        "new x.yaml --from caso.yaml",
        "new x.yaml --season 2014",
        "compare caso.yaml x.txt --html caso.yaml",
    ],
)
def test_a_wrong_call_gives_status_2_in_spanish(resolgen, call):
    result = resolgen(*call.split())
    assert (result.status, result.out, ENGLISH.findall(result.err)) == (2, "", [])


@pytest.mark.parametrize("command", ["", *typer.main.get_command(app).commands])
def test_help(resolgen, golden, command):
    text = resolgen(*command.split(), "--help").out
    assert ENGLISH.findall(text) == []
    golden(f"help/{command or 'resolgen'}.txt", text)


def test_final_refuses_blanks(resolgen):
    Path("caso.yaml").write_text(case_yaml(sala=None), "utf-8")
    result = resolgen("render", "caso.yaml", "--final")
    assert (result.status, "[falta-para-final]" in result.err, Path("salida").exists()) == (1, True, False)


def test_check_json_strict_and_accepted_warnings(resolgen):
    assert (resolgen("check", "caso.yaml", "--json").out, resolgen("check", ".", "--strict").status) == ("[]\n", 0)
    Path("caso.yaml").write_text(CLEAN.replace("900/18", "900/19"), "utf-8")
    (finding,) = json.loads(resolgen("check", "caso.yaml", "--json").out)
    assert [finding[key] for key in ("archivo", "linea", "nivel", "codigo")] == [
        "caso.yaml",
        1,
        "aviso",
        "expediente-posterior",
    ]
    assert "LIQ/DE/900/19" in finding["mensaje"]
    assert (resolgen("check", "caso.yaml").status, resolgen("check", "caso.yaml", "--strict").status) == (0, 1)
    Path("_comun.yaml").write_text("avisos_aceptados: [expediente-posterior]\n")
    assert resolgen("check", "*.yaml", "--strict").status == 0


def test_what_is_not_quite_a_case_is_not_passed_over(resolgen):
    Path("vacía").mkdir()
    Path("otro.yaml.txt").write_text(CLEAN, "utf-8")
    assert "Bloc de notas" in resolgen("check", ".").err
    assert "no tiene ningún caso" in resolgen("render", "vacía").err


def test_calc_shows_each_step_with_its_article(resolgen):
    text = resolgen("calc", GENERAL).out
    assert "3.317.100 kWh ÷ (486 h − 2 h) = 6.853,5 kW" in text
    assert re.findall(r"Fuente: artículo (\S+)", text) == ["6.1", "6.2", "8", "15.2.2"]


def test_calc_json(resolgen):
    answer = json.loads(resolgen("calc", "caso.yaml", "--json").out)
    amounts = {"provisional": "1089684.09", "definitiva": "1089684.09", "regularizar": "0.00"}
    assert answer["total"] == amounts
    assert answer["liquidaciones"][0].items() >= {"campaña": "2017", "calculo": None, **amounts}.items()


@pytest.mark.slow
def test_compare_exits_1_on_one_cent_and_writes_the_page(resolgen):
    resolgen("render", "caso.yaml", "--format", "docx")
    assert resolgen("compare", "caso.yaml", "salida/caso.docx").status == 0
    Path("caso.yaml").write_text(CLEAN.replace(",09", ",10"), "utf-8")
    result = resolgen("compare", "caso.yaml", "salida/caso.docx", "--html", "cambios.html")
    assert result.status == 1
    assert "Apartado 5\n  generado:  " in result.out
    assert "[1.089.684,09] Euros" in result.out
    assert "NO coinciden" in Path("cambios.html").read_text("utf-8")


def test_a_starter_cannot_be_rendered_until_it_is_filled_in(resolgen):
    assert resolgen("new", "nuevo.yaml").status == 0
    findings = json.loads(resolgen("check", "nuevo.yaml", "--json").out)
    assert {each["codigo"] for each in findings if each["nivel"] == "error"} == {"falta-clave"}


def test_new_from_last_season_leaves_its_figures_behind(resolgen):
    assert resolgen("new", "nuevo.yaml", "--from", GENERAL, "--season", "2018").status == 0
    text = Path("nuevo.yaml").read_text("utf-8")
    assert all(fact in text for fact in ("DESALADORA DE EJEMPLO", "efectos: 2017-10-01", "temporada: 2018"))
    assert not any(
        old in text for old in ("901", "2018-11-28", "Presidenta", "1.100.000", "2017-11-30", "pondera_pmax:")
    )


@pytest.mark.parametrize("options", [[], ["--from", GENERAL, "--season", "2018"]])
def test_new_never_overwrites(resolgen, options):
    assert resolgen("new", "caso.yaml", *options).status == 1
    assert Path("caso.yaml").read_text("utf-8") == CLEAN


def test_schema(resolgen):
    assert "temporada" in json.loads(resolgen("schema").out)["properties"]


@pytest.mark.parametrize(
    ("environment", "encoding", "euro"),
    [
        ({"PYTHONIOENCODING": "cp850"}, "cp850", "EUR"),
        ({"PYTHONIOENCODING": "cp1252"}, "cp1252", "€"),
        ({"LANG": "C", "LC_ALL": "C"}, "utf-8", "€"),
        pytest.param(
            {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"},
            "utf-8",
            "EUR",
            marks=pytest.mark.skipif(os.name != "posix", reason="only POSIX takes its encoding from the locale's name"),
        ),
    ],
)
@pytest.mark.slow
def test_any_console_and_folder(tmp_path, environment, encoding, euro):
    folder = tmp_path / "año de Cádiz"
    folder.mkdir()
    for name in ("ñu 1.yaml", "ñu 2.yaml"):
        (folder / name).write_text(
            case_yaml(proveedor={"nombre": AWKWARD_NAME + " [red]", "instalacion": "ría"}), "utf-8"
        )

    def output(*arguments):
        result = run_process(*arguments, cwd=folder, env=os.environ | environment)
        assert result.returncode == 0, result.stderr
        return result.stdout.decode(encoding)

    steps = output("calc", "ñu 1.yaml")
    assert f"1.089.684,09 {euro}" in steps
    assert f"{AWKWARD_NAME} [red]" in steps
    assert "?" not in steps
    assert json.loads(output("calc", "ñu 1.yaml", "--json"))["liquidaciones"][0]["campaña"] == "2017"
    assert "ñu 2.pdf" in output("render", folder, "-o", "más", "--format", "pdf,txt", "--engine", "typst")
    text = (folder / "más" / "ñu 1.txt").read_text("utf-8")
    assert "EN SU RÍA" in text


def test_a_reader_that_goes_away_gets_no_complaint():
    command = [sys.executable, "-m", "resolgen", "schema"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, cwd=ROOT) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 1)
