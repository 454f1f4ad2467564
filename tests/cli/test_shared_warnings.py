import json
from pathlib import Path

import pytest

from tests.support import case_yaml, row


@pytest.fixture
def season(resolgen):
    Path("casos").mkdir()
    for n in range(1, 5):
        keys = {"expediente": f"LIQ/DE/{n}/18", "proveedor": {"nombre": f"A{n}", "instalacion": "nave"}}
        keys |= {
            "fecha": None,
            "liquidaciones": [row("100,00", f"10{n},00")],
            "modelo": "acuerdo-2015" if n == 4 else None,
        }
        Path(f"casos/{n}.yaml").write_text(case_yaml(**keys), "utf-8")
    return resolgen


@pytest.mark.parametrize("command", [["check"], ["render", "--format", "txt", "--jobs", "1"]])
def test_a_shared_warning_is_said_once_with_each_cases_name_and_own_figures(season, command):
    lines = season(*command, "casos").err.splitlines()
    (at,) = (index for index, line in enumerate(lines) if "[sin-fecha]" in line)
    assert (lines[at][:32], lines[at + 1]) == ("4 casos: aviso [sin-fecha] Falta", "  1.yaml, 2.yaml, 3.yaml, 4.yaml")
    assert sum("[texto-regularizacion]" in line for line in lines) == 1
    assert any(line.startswith("  3.yaml: Hay 3,00 € a regularizar a favor del proveedor, por una") for line in lines)
    assert any(line.startswith(f"{Path('casos/4.yaml')}:") and "[texto-modelo-y-regimen]" in line for line in lines)


def test_json_still_has_each_one(season):
    assert [each["codigo"] for each in json.loads(season("check", "casos", "--json").out)].count("sin-fecha") == 4
