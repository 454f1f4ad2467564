"""Times `resolgen curve` on invented quarter-hour readings, against a bare `csv.reader` pass over the same file.

It also times the same readings in Excel and in text.
"""

import json
import subprocess
import sys
import tempfile
from datetime import date
from decimal import Decimal
from pathlib import Path

from benchmarks.measure import RESOLGEN, Command
from benchmarks.rounds import HEAD, Figure, Run, interleave
from demo.invented_curves import Load, invented_cups, write_curves
from resolgen.law import Span

_YEAR = Span(date(2017, 1, 1), date(2017, 12, 31))
_QUARTERS_IN_YEAR = 35_040
_SUPPLIES, _SCALE = 29, 10
_CASE = """
temporada: 2017
sistema: canarias
proveedor: {{nombre: "INVENTADA, S.A.", instalacion: planta, cups: {cups}, tarifa: 6.2}}
precios: {{2017T1: 50, 2017T2: 50, 2017T3: 50, 2017T4: 50}}
liquidaciones:
  - provisional: 900.000,00
    calculo:
      pmax_kw: {{tipo_3: 600, tipo_4: 600, tipo_5: 800}}
"""
_BARE_PASS = """
import csv, sys
def total(path):
    with open(path, newline="") as file:
        return sum(int(row[4]) for row in csv.reader(file, delimiter=";"))
print(total(sys.argv[1]))
"""


def run(work: Path, rounds: int) -> list[Figure]:
    """Both sides are whole processes; the large file takes 650 MB, and is removed."""
    small, large = _invented(work / "million", _SUPPLIES), _invented(work / "ten-million", _SUPPLIES * _SCALE)
    bare_pass: Command = [sys.executable, "-c", _BARE_PASS, small]
    _require_same_sum(bare_pass, [*_curve(small), "--json"])
    readings = _SUPPLIES * _QUARTERS_IN_YEAR
    bare = Run(f"Bare `csv.reader` pass, {readings:,} readings", [bare_pass])
    million = Run("`curve`, the same", [_curve(small)])
    imported = Run("`import`, the same, settling each supply point's case", [_import(small)])
    ten_million = Run(f"`curve`, {readings * _SCALE:,} readings", [_curve(large)])
    interleave(rounds, bare, million, imported, ten_million)
    large.unlink()
    return [
        ("A million readings against the bare pass, as a multiple", million.seconds / bare.seconds),
        ("Ten million readings against one million, as a multiple", ten_million.seconds / million.seconds),
        ("Ten million readings, MB", ten_million.megabytes),
        *in_excel(work, rounds),
    ]


def in_excel(work: Path, rounds: int) -> list[Figure]:
    """A year of one supply point by quarters of an hour, and a season of 15 by hours with a file for each."""
    figures: list[Figure] = []
    for label, supplies, step in (("one year by quarters", 1, 15), ("15 years by hours", 15, 60)):
        runs = []
        for name, shown in (("ends", "CSV"), ("xlsx", "Excel")):
            folder = work / f"{name}-{supplies}"
            for number in range(supplies):
                load = Load(invented_cups(number), _YEAR, "canarias", grain_wh=1)
                write_curves(folder / str(number), [load], name, step)
            runs.append(Run(f"`curve`, {label}, in {shown}", [_curve(folder)]))
        if len({_output([*run.commands[0], "--json"]) for run in runs}) > 1:
            raise SystemExit(f"{label}: the workbooks and the text files give other sums")
        interleave(rounds, *runs)
        figures.append((f"Excel against text, {label}, as a multiple", runs[1].seconds / runs[0].seconds))
    return figures


def _output(command: Command) -> bytes:
    return subprocess.run(command, capture_output=True, check=True).stdout


def _invented(folder: Path, supplies: int) -> Path:
    (path,) = write_curves(
        folder, [Load(invented_cups(number), _YEAR, "canarias") for number in range(supplies)], "F1QH"
    )
    return path


def _curve(path: Path) -> Command:
    return [*RESOLGEN, "curve", path, "--system", "canarias"]


def _import(path: Path) -> Command:
    folder = path.parent / "cases"
    folder.mkdir()
    for number in range(_SUPPLIES):
        (folder / f"{number}.yaml").write_text(_CASE.format(cups=invented_cups(number)), "utf-8")
    return [*RESOLGEN, "import", path, "-o", folder, "--update", "--dry-run"]


def _require_same_sum(*commands: Command) -> None:
    """A run that skipped its work would look fast."""
    kwh, curves = (json.loads(_output(each)) for each in commands)
    mwh = sum(Decimal(each) for curve in curves for quarter in curve["trimestres"] for each in quarter["consumo_mwh"])
    if mwh * 1000 != kwh:
        raise SystemExit(f"resolgen read {mwh} MWh, and the file holds {kwh} kWh")


if __name__ == "__main__":
    print(HEAD)
    with tempfile.TemporaryDirectory() as scratch:
        for name, value in run(Path(scratch), rounds=3):
            print(f"{name}: {value:.2f}")
