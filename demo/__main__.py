"""Runs each command as staff would, shows the last of what it says, and closes with what to open."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from demo.season import write_inputs
from resolgen.cli import console

_OUT = Path("salida", "demo")
_INPUTS, _CASES, _PDFS = _OUT / "entrada", _OUT / "casos" / "2016", _OUT / "pdf"
_BOARD = Path(__file__).parents[1] / "cases" / "examples" / "_comun.yaml"
_FOUND = ("penalizacion-no-aplicada", "texto-penalizacion-distinta", "operador-difiere", "texto-regularizacion")
_SHOWN, _MENDED = "LIQ-DE-925-17", "LIQ-DE-922-17"
_WRONG, _RIGHT = "Arguineguín", "Mogán"
_CORRECTION = "rectificaciones:\n  - fecha: 2018-02-08\n    motivo: La fábrica está en otro municipio.\n"


def _run(*arguments: object, codes: tuple[str, ...] = (), is_shown: bool = True) -> None:
    call = list(map(str, arguments))
    command = [sys.executable, "-X", "utf8", "-m", "resolgen", *call]
    result = subprocess.run(command, capture_output=True, encoding="utf-8")
    if result.returncode:
        raise SystemExit(result.stdout + result.stderr)
    # A warning that several cases share has a line for each, indented under it.
    blocks = re.split(r"\n(?! )", result.stderr.strip().replace(f"{_CASES}{os.sep}", ""))
    findings = [line for each in blocks if any(f"[{code}]" in each for code in codes) for line in each.splitlines()]
    if is_shown:
        console.say(f"   resolgen {call[0]}: {result.stdout.splitlines()[-1]}", "cyan")
    for line in findings:
        console.say(f"   {line}")


def _accept(*codes: str, is_shown: bool = True) -> None:
    signature = ("--by", "Demostración", "--reason", "Datos inventados")
    _run("accept", _CASES, *(f"--code={each}" for each in codes), *signature, is_shown=is_shown)


def _step(text: str) -> None:
    console.say(text, bold=True)


def main() -> None:
    console.prepare_streams()
    # An approved season cannot be imported again, so each run starts afresh.
    shutil.rmtree(_OUT, ignore_errors=True)
    _INPUTS.mkdir(parents=True)
    _CASES.mkdir(parents=True)
    shutil.copy(_BOARD, _CASES)
    write_inputs(_INPUTS)
    approval = ("--by", "Demostración", "--engine", "typst")

    _step("1. Un libro de Excel, un año de curvas y los registros de las órdenes, todo inventado, dan quince casos.")
    _run("import", _INPUTS, "-o", _CASES, "--update")
    _step("2. Se comprueba cada orden y cada mes: hay un incumplimiento, y cada diferencia tiene su causa.")
    _run("check", _CASES, codes=("penalizacion-no-aplicada", "texto-regularizacion"))
    _step("3. Alguien revisa los avisos, y la Sala aprueba la temporada. Sus documentos ya no cambian.")
    _accept(*_FOUND)
    _run("approve", _CASES, *approval)

    _step("4. Una resolución aprobada tiene un error. Se corrige el caso, y sale su rectificación.")
    case = _CASES / f"{_MENDED}.yaml"
    case.write_text(case.read_text("utf-8").replace(_WRONG, _RIGHT) + _CORRECTION, "utf-8")
    _accept("texto-rectificacion", is_shown=False)
    _run("approve", case, *approval, is_shown=False)
    _run("render", _CASES, "-o", _PDFS, "--format", "pdf,txt,xlsx", is_shown=False)
    lines = (_PDFS / f"{_MENDED}.rectificacion-1.txt").read_text("utf-8").splitlines()
    console.say(f"   {[each for each in lines if 'donde dice' in each][-1]}")
    _step("5. La temporada siguiente empieza con los mismos proveedores.")
    _run("new", _CASES.with_name("2017"), "--from", _CASES, "--season", "2017")

    console.say("")
    _step("Qué abrir")
    program = Path(sys.executable).with_name("resolgen")
    program = program.relative_to(Path.cwd()) if program.is_relative_to(Path.cwd()) else program
    for place, what in (
        (_PDFS / f"{_SHOWN}.pdf", "una resolución"),
        (_PDFS / f"{_SHOWN}.anexo-confidencial.pdf", "su cálculo, con la respuesta en la primera página"),
        (_PDFS / f"{_MENDED}.rectificacion-1.pdf", "la rectificación"),
        (_PDFS / "resumen.xlsx", "los importes de toda la temporada"),
        (f"{program} serve {_CASES.parent}", "todo esto, desde una página web"),
    ):
        console.say(f"   {place!s:53} {what}")


main()
