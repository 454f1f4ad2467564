"""Invented cases, all different, so that no engine can reuse a whole page of another."""

import random
from decimal import Decimal
from pathlib import Path

from resolgen.spanish.numbers import format_euros

_COMMON = """\
# Datos inventados.
fecha: 2018-11-28
sala:
  presidencia: D.ª Presidenta de Ejemplo
  consejeros: [D. Consejero de Ejemplo, D.ª Consejera de Ejemplo]
  secretaria: D. Secretario de Ejemplo, Secretario del Consejo
"""
_CASE = """\
# Caso inventado.
expediente: LIQ/DE/{number}/18
temporada: {season}
proveedor:
  nombre: {trade} DE EJEMPLO {number}, S.A.
  instalacion: {plant} número {number} de {town}
antecedentes:
  - {{tipo: autorizacion, fecha: 2008-10-{day}, temporada: 2008/2009}}
{changes}liquidaciones:
  - provisional: {provisional}
    definitiva: {definitive}
"""
_CHANGE = "  - {{tipo: modificacion, fecha: {year}-0{month}-15, efectos: {year}-10-01}}\n"


def generate(folder: Path, count: int) -> list[Path]:
    chance = random.Random(2370)
    folder.mkdir(parents=True)
    (folder / "_comun.yaml").write_text(_COMMON, "utf-8")
    paths = [folder / f"caso-{number:04}.yaml" for number in range(1, count + 1)]
    for number, path in enumerate(paths, 1):
        cents = chance.randrange(10**7, 10**9)
        changes = (_CHANGE.format(year=2009 + n, month=chance.randint(1, 9)) for n in range(chance.randint(0, 3)))
        text = _CASE.format(
            number=number,
            season=chance.choice(["2012/2013", "2015", "2016", "2017"]),
            trade=chance.choice(["ACEROS", "CEMENTOS Y ÁRIDOS", "QUÍMICA", "PAPELERA DEL NORTE", "GASES INDUSTRIALES"]),
            plant=chance.choice(["fábrica", "planta desaladora", "acería"]),
            town=chance.choice(["Telde (Las Palmas)", "Inca", "San Cristóbal de La Laguna (Santa Cruz de Tenerife)"]),
            day=chance.randint(10, 28),
            changes="".join(changes),
            provisional=format_euros(Decimal(cents).scaleb(-2)),
            definitive=format_euros(Decimal(cents + chance.choice([0, 0, 0, -123456, 654321])).scaleb(-2)),
        )
        path.write_text(text, "utf-8")
    return paths
