"""Slips that only a second look finds: far dates, marks of redaction, a supply point settled twice, Pt's floor."""

import json
from pathlib import Path

import pytest

from resolgen import writers
from resolgen.review.neighbours import examine_among_neighbours
from tests.support import GENERAL, case_yaml, codes, document, examined, link, row, templates

CUPS = "ES0999000000000001QQ"
AUTHORISED = {"tipo": "autorizacion", "fecha": "2015-09-25", "temporada": "2015"}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"fecha": "2071-11-30"}, ["fecha-inverosimil"]),
        ({"fecha": "2028-01-01"}, ["fecha-inverosimil"]),
        ({"fecha": "2027-12-31"}, []),
        ({"expediente": "LIQ/DE/900/12"}, ["expediente-anterior"]),
        ({"expediente": "LIQ/DE/900/16"}, ["expediente-anterior"]),
        ({"expediente": "LIQ/DE/900/17"}, []),
    ],
)
def test_a_year_far_from_the_season(changes, expected):
    assert codes(**changes) == expected


@pytest.mark.parametrize(
    ("text", "is_mark"),
    [
        ("Alegó [CONFIDENCIAL] por escrito.", True),
        ("Alegó [Inicio confidencial] [Fin confidencial].", True),
        ("Alegó (CONFIDENCIAL).", True),
        ("Alegó INICIO CONFIDENCIAL FIN CONFIDENCIAL.", True),
        ("Pidió que se declarase confidencial su escrito.", False),
    ],
)
def test_a_mark_of_redaction_in_any_printed_text(text, is_mark):
    for changes in (
        {"antecedentes": [AUTHORISED, {"tipo": "texto", "texto": text}]},
        {"proveedor": {"nombre": "ACERO, S.A.", "instalacion": f"planta {text} 2"}},
        {"retoques": [{"apartado": "5", "añadir": text}]},
        {"retoques": [{"apartado": "7", "dice": "Por cuanto antecede", "debe_decir": text}]},
    ):
        assert codes(**changes) == (["marca-de-confidencial"] if is_mark else []), changes


def test_a_retoque_may_keep_the_mark_of_the_fixed_wording():
    assert codes(retoques=[{"apartado": "7", "dice": ". (CONFIDENCIAL)", "debe_decir": " (CONFIDENCIAL)."}]) == []


def write(name, number, cups=CUPS, **changes):
    provider = {"nombre": "ACERO, S.A.", "instalacion": f"planta {number}", "cups": cups}
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(case_yaml(expediente=f"LIQ/DE/{number}/18", proveedor=provider, **changes), "utf-8")


@pytest.mark.parametrize(
    ("other", "shared"),
    [
        ({}, "del 01/01/2017 al 30/06/2017"),
        ({"cups": f"{CUPS}0F", "liquidaciones": [row(desde="2017-06-30")]}, "del 30/06/2017 al 30/06/2017"),
        ({"liquidaciones": [row(desde="2017-07-01")]}, None),
        ({"temporada": "2016"}, None),
    ],
)
def test_two_cases_that_settle_the_same_days_of_one_supply_point(resolgen, other, shared):
    write("casos/a.yaml", 901, liquidaciones=[row(hasta="2017-06-30")])
    write("casos/b.yaml", 902, **other)
    found = [each for each in json.loads(resolgen("check", "casos", "--json").out) if each["codigo"] == "cups-repetido"]
    assert [shared in each["mensaje"] for each in found] == ([True, True] if shared else [])


@pytest.mark.parametrize("name", ["casos/a.yaml", "otra/../casos/a.yaml", "{here}/casos/a.yaml", "otra/enlace.yaml"])
def test_a_case_has_the_same_neighbours_however_it_is_named(resolgen, name):
    write("casos/a.yaml", 901, cups=None)
    write("casos/b.yaml", 901, cups=None)
    Path("otra").mkdir()
    if "enlace" in name:
        link(Path(name), Path("casos/a.yaml").resolve())
    (examination,) = examine_among_neighbours([Path(name.format(here=Path.cwd()))], final=True)
    assert [(each.code, "b.yaml" in each.message) for each in examination.findings] == [
        ("expediente-repetido", True),
        ("instalacion-repetida", True),
    ]


def with_pt(pt, forecast):
    text = GENERAL.read_text("utf-8").replace("pt_kw: 6850", f"pt_kw: {pt}")
    return examined(text.replace("prevista_kw: 7000", f"prevista_kw: {forecast}"))


def annex(examination):
    return " ".join(writers.write(document(examination, annex=True), "txt", templates()).decode().split())


@pytest.mark.parametrize("forecast", ["4000", ""])
def test_a_pt_under_the_floor_gets_both_amounts(forecast):
    """3,125 × (1 + 900/3.700)² × 1,25³ against the same with 4.700, of 1.185.258,30 €."""
    examination = with_pt(4000, forecast)
    (reading,) = (each for each in examination.findings if each.code == "lectura-pt")
    for figure in ("9,4339219", "111.816,34", "1.073.441,96", "8,6648370", "102.700,70", "1.082.557,60"):
        assert figure in reading.message
    assert "sería del 8,6648370 % en lugar del 9,4339219 %" in annex(examination)


def test_the_annex_says_when_pt_could_not_be_bounded():
    bounded, unbounded = with_pt(6850, 7000), with_pt(6850, "")
    assert [each.code for each in unbounded.findings] == ["texto-regularizacion"]
    assert ["no se ha aplicado la acotación" in annex(each) for each in (bounded, unbounded)] == [False, True]
