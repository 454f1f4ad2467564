import json
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

import pytest

from resolgen import load
from resolgen.review import examine_file
from resolgen.review.acceptance import by_digest, digest
from resolgen.review.examination import State
from tests.support import CLEAN, EXAMPLE_CASES, GENERAL, PUBLISHED_CASES, case_yaml, examined, row, stem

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


def accepted(resolgen, path="casos"):
    findings = json.loads(resolgen("check", path, "--json").out)
    return {each["codigo"] for each in findings if each["aceptado"] and each["archivo"].endswith("a.yaml")}


def neighbours():
    """`a` has a board of its own, a retoque, and an order that crosses midnight."""
    own = CLEAN.replace("D. Consejero de", "D. Otro de") + (
        "incumplimientos:\n  - {inicio: 2017-11-29 23:00, fin: 2017-11-30 01:00, porcentaje: 5}\n"
        "retoques:\n  - {apartado: 7, dice: Por cuanto antecede, debe_decir: Por todo ello}\n"
    )
    write(own, "casos/a.yaml")
    for number, name in enumerate("bc", 1):
        write(CLEAN.replace("/900/", f"/90{number}/").replace("Logroño", f"Haro {number}"), f"casos/{name}.yaml")


BOARD, RETOUCH, MIDNIGHT = "sala-distinta", "retoque", "texto-medianoche"


@pytest.mark.parametrize(
    ("names", "old", "new", "still"),
    [
        ("a", "FUNDICIÓN DE", "ACERÍA DE", set()),
        ("a", "/900/18", "/950/18", set()),
        ("a", "D. Otro de", "D. Tercero de", {RETOUCH, MIDNIGHT}),
        ("bc", "D.ª Consejera de", "D.ª Suplente de", {RETOUCH, MIDNIGHT}),
        ("a", "2017-11-29 23:00", "2017-11-29 22:00", {BOARD, RETOUCH}),
        ("a", "fecha: 2015-09-25", "fecha: 2015-09-24", {BOARD, RETOUCH, MIDNIGHT}),
        ("a", "temporada: 2017\n", "temporada: 2017\nlugar: Barcelona  # otra sede\n", {BOARD, RETOUCH, MIDNIGHT}),
        ("b", "1.089.684,09", "5,00", {BOARD, RETOUCH, MIDNIGHT}),
    ],
)
def test_it_lapses_with_what_it_is_about_and_with_whose_case_it_is(resolgen, names, old, new, still):
    neighbours()
    resolgen("accept", "casos/a.yaml", *(f"--code={code}" for code in (BOARD, RETOUCH, MIDNIGHT)))
    assert accepted(resolgen) == {BOARD, RETOUCH, MIDNIGHT}
    for path in (Path("casos", f"{name}.yaml") for name in names):
        assert old in path.read_text("utf-8")
        write(path.read_text("utf-8").replace(old, new), path)
    assert accepted(resolgen) == still


def test_renaming_the_other_case_changes_nothing(resolgen):
    neighbours()
    resolgen("accept", "casos", "--code", BOARD)
    Path("casos/b.yaml").rename("casos/z9.yaml")
    assert accepted(resolgen) == {BOARD}


def test_other_hours_with_the_same_sum_and_amount_are_another_matter(resolgen):
    write(TEXT.replace("850, 1040", "851, 1039") + "sistema: canarias\n", "casos/a.yaml")
    resolgen("accept", "casos", "--code", "horas-fuera-de-calendario")
    assert accepted(resolgen) == {"horas-fuera-de-calendario"}
    write(Path("casos/a.yaml").read_text("utf-8").replace("851, 1039", "950, 940"), "casos/a.yaml")
    assert accepted(resolgen) == set()


@pytest.mark.parametrize("path", [*EXAMPLE_CASES, *PUBLISHED_CASES], ids=stem)
def test_no_digest_old_or_new_depends_on_the_words_of_a_message(path):
    examination = examine_file(path)
    reworded = [replace(each, message="Otra cosa: 12 de mayo, «ayer».", remedy="") for each in examination.findings]
    marks = [list(by_digest(each, *examination.sound())) for each in (examination.findings, reworded)]
    assert marks[0] == marks[1]
    assert len(marks[0]) == 2 * len(reworded)


def test_what_a_digest_is_made_of():
    """Case files store it, so this may never change."""
    examination = examined(liquidaciones=[row("100,00", "90,50")])
    facts = [("amount", "19/2"), ("causes", [("desconocida", "-19/2")]), ("model", "resolucion")]
    made_of = [
        "texto-regularizacion",
        facts,
        ["LIQ/DE/900/18", "FUNDICIÓN DE EJEMPLO, S.A.", "2017"],
        [["100", "181/2"]],
    ]
    assert digest(*examination.findings, *examination.sound()) == sha256(ascii(made_of).encode()).hexdigest()[:16]
