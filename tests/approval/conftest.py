import json

import pytest

from tests.support import calculation, put

BOARD = """\
fecha: 2018-11-28
sala:
  presidencia: D.ª Presidenta de Ejemplo
  consejeros: [D. Consejero de Ejemplo, D.ª Consejera de Ejemplo]
  secretaria: D. Secretario de Ejemplo
precios:
"""
PRICES = "".join(f"  2017T{n}: 50,00\n" for n in (1, 2, 3, 4))


@pytest.fixture
def office(resolgen):
    """A folder with one calculated case, ready to be signed, that takes its meeting and prices from the common file."""
    data = calculation(mwh=(12345,) * 5 + (60000,))
    for quarter in data["trimestres"]:
        del quarter["precio"]
    put("casos/_comun.yaml", BOARD + PRICES)
    put("casos/x.yaml", fecha=None, sala=None, liquidaciones=[{"provisional": "900.000,00", "calculo": data}])

    def findings(*paths):
        return json.loads(resolgen("check", *paths or ["casos"], "--json").out)

    def accept_all():
        codes = {each["codigo"] for each in findings() if each["nivel"] == "aviso"}
        resolgen("accept", "casos", "--by", "Ana", "--reason", "Cotejado", *(f"--code={each}" for each in codes))

    def approve(*more):
        accept_all()
        return resolgen("approve", "casos", "--engine", "typst", "--by", "Luis", *more)

    resolgen.codes = lambda *paths: [each["codigo"] for each in findings(*paths) if not each["aceptado"]]
    resolgen.state = lambda folder="casos": json.loads(resolgen("status", folder, "--json").out)[0]
    resolgen.accept_all, resolgen.approve = accept_all, approve
    return resolgen
