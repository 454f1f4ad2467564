"""A rerun is answered from memory only while nothing that it depends on has changed."""

from pathlib import Path

import pytest

from resolgen.cli import rendering
from tests.support import CLEAN, GENERAL, case_yaml


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, "utf-8")


@pytest.fixture
def render(resolgen, monkeypatch):
    write("casos/a.yaml", CLEAN)
    write("casos/islas/g.yaml", GENERAL.read_text("utf-8"))
    runs, render_all = [], rendering.render_all
    monkeypatch.setattr(rendering, "render_all", lambda *given, **named: runs.append(1) or render_all(*given, **named))

    def run(*options):
        runs.clear()
        result = resolgen("render", "casos", "--format", "txt", "--jobs", "1", *options)
        result.recalled = not runs
        return result

    run()
    return run


def test_it_says_what_a_whole_run_would(render):
    recalled = render()
    write("salida/otro.dat", "")
    worked = render()
    assert (recalled.recalled, worked.recalled, "[texto-regularizacion]" in recalled.err) == (True, False, True)
    assert (recalled.status, recalled.out, recalled.err) == (worked.status, worked.out, worked.err)


@pytest.mark.parametrize(
    "change",
    [
        lambda: write("casos/a.yaml", CLEAN.replace("684", "685")),
        lambda: write("casos/islas/_comun.yaml", "lugar: Inca"),
        lambda: write("casos/nueva/b.YML", CLEAN),
        lambda: Path("casos/a.yaml").rename("casos/b.yaml"),
        lambda: write("_plantillas/antecedentes/contrato.html", "Firmó."),
        lambda: write("salida/islas/g.txt", "firmado"),
        lambda: Path("salida/resumen.xlsx").unlink(),
        lambda: write("salida/.resolgen-0123456789ab.tmp", "resto"),
    ],
)
def test_any_change_is_noticed(render, change):
    change()
    assert not render().recalled


@pytest.mark.parametrize("option", ["--force", "--final", "--strict"])
def test_other_options_are_another_run(render, option):
    assert not render(option).recalled


def test_a_long_run_with_weasyprint_says_once_what_typst_would_take(resolgen, monkeypatch, engine):
    monkeypatch.setattr(rendering, "_LONG_RUN_CASES", 3)
    monkeypatch.setattr(rendering, "_CASES_TO_TELL_THE_PACE", 2)
    for number in range(3):
        write(f"casos/{number}.yaml", case_yaml(expediente=f"LIQ/DE/{number}/18"))
    complaints = resolgen("render", "casos", "--engine", engine, "--jobs", "1").err
    assert complaints.count("con «--engine typst» todo tardaría unos") == (engine == "weasyprint")
