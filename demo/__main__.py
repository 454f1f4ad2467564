"""Runs each command as staff would, shows the end of what it says, and closes with what to open."""

import shutil
import subprocess
import sys
from pathlib import Path

from demo.season import EXAMPLES, WORKBOOK, write_curves_zip
from resolgen.cli import console

_OUT = Path("salida")
_INPUTS, _CASES, _PDFS = _OUT / "entrada", _OUT / "casos", _OUT / "2016"
_SHOWN = "LIQ-DE-925-17"


def _run(*arguments: object, last_lines: int = 1, with_findings: bool = False) -> None:
    call = list(map(str, arguments))
    console.say(f"   resolgen {' '.join(call)}", "cyan")
    command = [sys.executable, "-X", "utf8", "-m", "resolgen", *call]
    result = subprocess.run(command, capture_output=True, encoding="utf-8")
    if result.returncode:
        raise SystemExit(result.stdout + result.stderr)
    for line in result.stderr.splitlines() * with_findings + result.stdout.splitlines()[-last_lines:]:
        console.say(f"   {line}")


def _step(text: str) -> None:
    console.say(f"\n{text}", bold=True)


def main() -> None:
    console.prepare_streams()
    _INPUTS.mkdir(parents=True, exist_ok=True)
    _CASES.mkdir(exist_ok=True)
    workbook, curves = shutil.copy(WORKBOOK, _INPUTS), _INPUTS / "curvas.zip"
    if not (_CASES / "_comun.yaml").exists():
        shutil.copy(EXAMPLES / "_comun.yaml", _CASES)
    write_curves_zip(curves)

    _step("1. Un libro de Excel y un año de medidas horarias, todo inventado, dan los casos de quince proveedores.")
    _run("import", workbook, curves, "-o", _CASES, "--update")
    _step("2. Se revisan, y alguien acepta el aviso que comparten varios.")
    _run("check", _CASES, with_findings=True)
    _run("accept", _CASES, "--code", "texto-regularizacion", "--by", "Demostración")
    _step("3. Salen las resoluciones que están listas para firmar, con sus anexos.")
    _run("render", _CASES, "-o", _PDFS, "--final", "--strict", "--engine", "typst", last_lines=2)

    _step("Qué abrir")
    program = Path(sys.executable).with_name("resolgen")
    program = program.relative_to(Path.cwd()) if program.is_relative_to(Path.cwd()) else program
    for place, what in (
        (_PDFS / f"{_SHOWN}.pdf", "una resolución"),
        (_PDFS / f"{_SHOWN}.anexo-confidencial.pdf", "su cálculo, con la respuesta en la primera página"),
        (_PDFS / "resumen.xlsx", "los importes de toda la temporada"),
        (workbook, "el libro del que salen"),
        (f"{program} serve {_CASES}", "todo esto, desde una página web"),
    ):
        console.say(f"   {place!s:52} {what}")


main()
