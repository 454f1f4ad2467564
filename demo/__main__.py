"""Runs each command as staff would, shows the end of what it says, and closes with what to open."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from demo.season import write_inputs
from resolgen.cli import console

_OUT = Path("salida")
_INPUTS, _CASES, _PDFS = _OUT / "entrada", _OUT / "casos", _OUT / "2016"
_BOARD = Path(__file__).parents[1] / "cases" / "examples" / "_comun.yaml"
_FOUND = ("penalizacion-no-aplicada", "texto-penalizacion-distinta", "operador-difiere", "texto-regularizacion")
_SHOWN = "LIQ-DE-925-17"


def _run(*arguments: object, last_lines: int = 1, codes: tuple[str, ...] = ()) -> None:
    call = list(map(str, arguments))
    console.say(f"   resolgen {' '.join(call)}", "cyan")
    command = [sys.executable, "-X", "utf8", "-m", "resolgen", *call]
    result = subprocess.run(command, capture_output=True, encoding="utf-8")
    if result.returncode:
        raise SystemExit(f"{result.stdout}{result.stderr}Para empezar de nuevo, borre la carpeta {_OUT}.")
    # A warning that several cases share has a line for each, indented under it.
    blocks = re.split(r"\n(?! )", result.stderr.strip())
    findings = [line for each in blocks if any(f"[{code}]" in each for code in codes) for line in each.splitlines()]
    for line in findings + result.stdout.splitlines()[-last_lines:]:
        console.say(f"   {line}")


def _step(text: str) -> None:
    console.say(f"\n{text}", bold=True)


def main() -> None:
    console.prepare_streams()
    _INPUTS.mkdir(parents=True, exist_ok=True)
    _CASES.mkdir(exist_ok=True)
    if not (_CASES / "_comun.yaml").exists():
        shutil.copy(_BOARD, _CASES)
    write_inputs(_INPUTS)

    _step("1. Un libro de Excel, un año de curvas y los registros de las órdenes, todo inventado, dan quince casos.")
    _run("import", _INPUTS, "-o", _CASES, "--update")
    _step("2. Se comprueba cada orden y cada mes. Alguien revisa lo que aparece, y lo acepta.")
    _run("check", _CASES, codes=("penalizacion-no-aplicada", "texto-regularizacion"))
    _run("accept", _CASES, *(part for code in _FOUND for part in ("--code", code)), "--by", "Demostración")
    _step("3. Salen las resoluciones que están listas para firmar, con sus anexos.")
    _run(
        "render", _CASES, "-o", _PDFS, "--final", "--strict", "--format", "pdf,xlsx", "--engine", "typst", last_lines=2
    )

    _step("Qué abrir")
    program = Path(sys.executable).with_name("resolgen")
    program = program.relative_to(Path.cwd()) if program.is_relative_to(Path.cwd()) else program
    for place, what in (
        (_PDFS / f"{_SHOWN}.pdf", "una resolución"),
        (_PDFS / f"{_SHOWN}.anexo-confidencial.pdf", "su cálculo, con la respuesta en la primera página"),
        (_PDFS / "resumen.xlsx", "los importes de toda la temporada"),
        (_PDFS / f"{_SHOWN}.anexo-confidencial.xlsx", "el mismo cálculo, con sus fórmulas"),
        (f"{program} serve {_CASES}", "todo esto, desde una página web"),
    ):
        console.say(f"   {place!s:52} {what}")


main()
