from pathlib import Path

import pytest

import resolgen as api
from tests.support import CLEAN, GENERAL


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, "utf-8")


def says(name):
    return [
        word for word in ("Firmó arriba.", "Firmó abajo.", "Firmó aparte.") if word in Path(name).read_text("utf-8")
    ]


@pytest.fixture
def render(resolgen):
    for folder in ("casos", "casos/2017", "casos/2018", "otros"):
        write(f"{folder}/a.yaml", CLEAN)
    write("casos/_plantillas/antecedentes/contrato.html", "Firmó arriba.")
    write("casos/2018/_plantillas/antecedentes/contrato.html", "Firmó abajo.")
    write("aparte/antecedentes/contrato.html", "Firmó aparte.")
    return lambda *options: resolgen("render", "casos", "--format", "txt", "--jobs", "1", *options)


@pytest.mark.slow
def test_the_nearest_folder_is_used_unasked_and_a_named_one_wins(render):
    assert render().err.count("nota: se usan las plantillas de") == 2
    assert [says(f"salida/{name}a.txt") for name in ("", "2017/", "2018/")] == [
        ["Firmó arriba."],
        ["Firmó arriba."],
        ["Firmó abajo."],
    ]
    render("--templates", "aparte")
    assert says("salida/2018/a.txt") == ["Firmó aparte."]


@pytest.mark.slow
def test_every_way_in_gives_the_same_text(render, resolgen):
    render()
    assert api.render(api.load("casos/2018/a.yaml"), "txt") == Path("salida/2018/a.txt").read_bytes()
    assert resolgen("compare", "casos/2018/a.yaml", "salida/2018/a.txt").status == 0
    assert resolgen("compare", "otros/a.yaml", "salida/2018/a.txt").status == 1


def test_a_change_there_renders_its_cases_again(render):
    render()
    write("casos/2018/_plantillas/antecedentes/contrato.html", "Firmó aparte.")
    assert "1 caso generado, 2 sin cambios" in render().out


def test_a_wrong_folder_costs_its_cases_and_an_empty_one_nothing(render):
    Path("casos/2018/_plantillas/antecedentes").rename("casos/2018/_plantillas/antecedente")
    Path("casos/2017/_plantillas").mkdir()
    result = render()
    assert (result.status, "[plantilla]" in result.err, "2 casos generados" in result.out) == (1, True, True)


def test_final_counts_unreviewed_warnings_and_strict_makes_only_the_ready(resolgen):
    write("casos/a.yaml", CLEAN)
    write("casos/g.yaml", GENERAL.read_text("utf-8"))
    call = ["render", "casos", "--format", "txt", "--jobs", "1", "--final"]
    result = resolgen(*call, "--strict")
    assert (result.status, "[avisos-sin-revisar]" in result.err) == (1, True)
    assert [path.name for path in Path("salida").glob("*.txt")] == ["a.txt"]
    result = resolgen(*call)
    assert (result.status, "1 aviso sin revisar en 1 caso" in result.err) == (0, True)
    resolgen("accept", "casos", "--code", "texto-regularizacion")
    result = resolgen(*call, "--strict")
    assert (result.status, "sin revisar" in result.err) == (0, False)
