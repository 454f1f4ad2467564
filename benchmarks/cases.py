"""Invented calculated cases, all different, so that no engine can reuse a whole page of another."""

import random
from decimal import Decimal
from pathlib import Path

from resolgen import load, settle
from resolgen.law import Span, read_season
from resolgen.law.calendars import hours_in, period_at
from resolgen.spanish.dates import read_moment
from resolgen.spanish.numbers import format_euros, format_number

_COMMON = """\
# Datos inventados.
fecha: 2018-11-28
temporada: 2017
sala:
  presidencia: D.ª Presidenta de Ejemplo
  consejeros: [D. Consejero de Ejemplo, D.ª Consejera de Ejemplo]
  secretaria: D. Secretario de Ejemplo, Secretario del Consejo
precios:
  2017T1: 50,10
  2017T2: 48,86
  2017T3: 47,25
  2017T4: 52,40
"""
_CASE = """\
# Caso inventado.
expediente: LIQ/DE/{number}/18
sistema: {system}
proveedor:
  nombre: {trade} DE EJEMPLO {number}, S.A.
  instalacion: {plant} número {number} de {town}
antecedentes:
  - {{tipo: autorizacion, fecha: 2008-10-{day}, temporada: 2008/2009}}
{changes}liquidaciones:
  - provisional: 0,00
    calculo:
      pmax_kw: {{tipo_3: {pmax}, tipo_4: {pmax}, tipo_5: {fastest}}}
      horas_reduccion: {reduction}
      trimestres:
{quarters}{breach}"""
_CHANGE = "  - {{tipo: modificacion, fecha: {year}-0{month}-15, efectos: {year}-10-01}}\n"
_QUARTER = "        - trimestre: {name}\n          consumo_mwh: {metered}\n          barras_mwh: {busbar}\n"
_BREACH = "incumplimientos:\n  - {{inicio: {start}, fin: '20:00', pd_kw: {pd}, pmax_kw: {pmax}, pt_kw: {pt}, n: {n}}}\n"
_BREACH_START = "2017-09-20 19:00"
_TOWNS = {
    "canarias": ["Telde (Las Palmas)", "San Cristóbal de La Laguna (Santa Cruz de Tenerife)"],
    "baleares": ["Inca", "Maó (Illes Balears)"],
}


def generate(folder: Path, count: int) -> list[Path]:
    """One in five has a breach, and two in five were not paid the right amount."""
    chance = random.Random(2370)
    folder.mkdir(parents=True)
    (folder / "_comun.yaml").write_text(_COMMON, "utf-8")
    paths = [folder / f"caso-{number:04}.yaml" for number in range(1, count + 1)]
    for number, path in enumerate(paths, 1):
        path.write_text(text := _case(number, chance), "utf-8")
        paid = settle(load(path)).definitiva + Decimal(chance.choice([0, 0, 0, -123456, 654321])).scaleb(-2)
        path.write_text(text.replace("provisional: 0,00", f"provisional: {format_euros(paid)}"), "utf-8")
    return paths


def _case(number: int, chance: random.Random) -> str:
    system, kw, pmax = chance.choice(list(_TOWNS)), chance.randrange(8000, 30000), chance.randrange(100, 900)
    breached = period_at(system, read_moment(_BREACH_START)) if chance.random() < 0.2 else None
    breach = _BREACH.format(
        start=_BREACH_START, pd=pmax + chance.randrange(200, 900), pmax=pmax, pt=kw, n=chance.randint(1, 12)
    )
    changes = (_CHANGE.format(year=2009 + n, month=chance.randint(1, 9)) for n in range(chance.randint(0, 3)))
    return _CASE.format(
        number=number,
        system=system,
        trade=chance.choice(["ACEROS", "CEMENTOS Y ÁRIDOS", "QUÍMICA", "PAPELERA DEL NORTE", "GASES INDUSTRIALES"]),
        plant=chance.choice(["fábrica", "planta desaladora", "acería"]),
        town=chance.choice(_TOWNS[system]),
        day=chance.randint(10, 28),
        changes="".join(changes),
        pmax=pmax,
        fastest=pmax + 500,
        reduction="; ".join(str(int(period == breached)) for period in range(1, 7)),
        quarters="".join(_quarter(name, system, kw, chance) for name in read_season("2017").span.quarters),
        breach=breach if breached else "",
    )


def _quarter(name: str, system: str, kw: int, chance: random.Random) -> str:
    metered = [hours * kw * chance.randrange(950, 1050) // 1000 for hours in hours_in(system, Span.of_quarter(name))]
    busbar = [kwh * chance.randrange(1050, 1075) // 1000 for kwh in metered]
    texts = ("; ".join(format_number(Decimal(kwh).scaleb(-3)) for kwh in each) for each in (metered, busbar))
    return _QUARTER.format(name=name, **dict(zip(("metered", "busbar"), texts, strict=True)))
