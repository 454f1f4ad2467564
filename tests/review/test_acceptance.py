import json
from pathlib import Path

import pytest

from resolgen import load
from resolgen.review.examination import State
from tests.support import CLEAN, GENERAL, case_yaml, examined, row

TEXT = GENERAL.read_text("utf-8").replace("pmax_kw: 300", "pmax_kw: 301")
BOTH = ["--code", "texto-regularizacion", "--code", "pmax-no-contratada"]


def write(text, name="caso.yaml"):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text, "utf-8")


def edit(old, new):
    text = Path("caso.yaml").read_text("utf-8")
    assert old in text
    write(text.replace(old, new))


def states(resolgen):
    findings = json.loads(resolgen("check", "caso.yaml", "--json").out)
    return [(each["aceptado"], "ha caducado" in each["mensaje"]) for each in findings]


def test_accepting_records_who_and_only_that_warning(resolgen):
    write(TEXT)
    result = resolgen("accept", "caso.yaml", "--code", "texto-regularizacion", "--by", "Ana: «la jefa» #1")
    assert (result.status, states(resolgen)) == (0, [(True, False), (False, False)])
    assert [(each.codigo, each.por) for each in load("caso.yaml").revisiones] == [
        ("texto-regularizacion", "Ana: «la jefa» #1")
    ]
    assert Path("caso.yaml").read_text("utf-8").startswith(TEXT)
    assert resolgen("check", "caso.yaml", "--strict").status == 1
    assert "1 aviso aceptado en 1 caso" in resolgen("accept", ".", *BOTH).out
    assert resolgen("check", "caso.yaml", "--strict").status == 0


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("1.100.000,00", "1.100.000,01", [(False, True), (False, True)]),
        ("1.100.000,00", "1100000", [(True, False), (True, False)]),
        ("fecha: 2018-11-28", "\n# Otro día\nfecha: 2018-11-29", [(True, False), (True, False)]),
        # The mean of the two sets, and so every amount, stays the same.
        ("9, tipo_1: 400, tipo_2: 400", "9, tipo_1: 399, tipo_2: 401", [(True, False), (False, True)]),
    ],
)
def test_it_lapses_when_the_amounts_or_its_own_figures_change(resolgen, old, new, expected):
    write(TEXT)
    resolgen("accept", "caso.yaml", *BOTH)
    edit(old, new)
    assert states(resolgen) == expected
    resolgen("accept", "caso.yaml", *BOTH)
    assert (states(resolgen), len(load("caso.yaml").revisiones)) == ([(True, False)] * 2, 2)


def test_a_warning_between_cases_can_be_accepted_in_one_wherever_the_folder_is(resolgen):
    write(CLEAN, "casos/a.yaml")
    write(CLEAN, "casos/b.yaml")
    assert resolgen("accept", "casos/a.yaml", "--code", "expediente-repetido").status == 0
    Path("casos").rename("2017")
    findings = json.loads(resolgen("check", "2017", "--json").out)
    assert [each["aceptado"] for each in findings if each["codigo"] == "expediente-repetido"] == [True, False]


def test_an_error_cannot_be_accepted_and_costs_only_its_case(resolgen):
    write(TEXT, "casos/a.yaml")
    write(TEXT.replace("n: 6", "n: 60"), "casos/b.yaml")
    assert resolgen("accept", "casos", "--code", "falta-clave").status == 2
    assert resolgen("accept", "casos", *BOTH).status == 1
    assert [len(load(f"casos/{name}.yaml").revisiones) for name in "ab"] == [2, 0]


@pytest.mark.parametrize(
    ("changes", "state"),
    [
        ({}, State.READY),
        ({"liquidaciones": [row("1", "2")]}, State.UNREVIEWED),
        ({"fecha": None}, State.UNFINISHED),
        ({"liquidaciones": [row("1", None)]}, State.UNFINISHED),
        ({"liquidaciones": [row("uno", None)]}, State.IN_ERROR),
    ],
)
def test_how_far_a_case_is_from_being_signed(changes, state):
    assert examined(case_yaml(**changes)).state is state
