"""Runs the worked examples of the law in `worked_examples/`, whose format its `_caso.yaml` explains."""

from fractions import Fraction
from pathlib import Path

import pytest
import yaml

from resolgen.settlement.json_report import as_json
from tests.support import GENERAL, examined

FOLDER = Path(__file__).with_name("worked_examples")


def read(path):
    return yaml.load(path.read_bytes(), yaml.BaseLoader)


def case_of(example):
    keys = read(GENERAL.with_name(example["archivo"]) if "archivo" in example else FOLDER / "_caso.yaml")
    row = keys["liquidaciones"][0]
    row |= example.get("fila", {})
    row["calculo"] |= example.get("calculo", {})
    return yaml.safe_dump(keys | example.get("caso", {}), allow_unicode=True)


def figures_of(case, settlement):
    data = as_json(case, settlement)
    row, said = data["liquidaciones"][0], {True: "sí", False: "no"}
    return {
        **row,
        **row["calculo"],
        "horas_reduccion": [
            str(Fraction(each)) for each in settlement.liquidaciones[0].calculo.consumption.reduction_hours
        ],
        "cumplidas": [said[each["cumplida"]] for each in data["ordenes"]],
        "verificadas": [said[each["verificada"]] for each in data["ordenes"]],
    }


@pytest.mark.parametrize(
    "example",
    [pytest.param(each, id=each["nombre"]) for path in sorted(FOLDER.glob("[!_]*.yaml")) for each in read(path)],
)
def test_worked_example(example):
    examination = examined(case_of(example))
    figures, codes = figures_of(*examination.sound()), {each.code for each in examination.findings}
    assert {name: figures[name] for name in example["da"]} == example["da"]
    assert codes >= set(example.get("avisos", ()))
    assert codes.isdisjoint(example.get("sin_avisos", ()))
    assert example.get("dice", "") in " ".join(each.text for each in examination.findings)
