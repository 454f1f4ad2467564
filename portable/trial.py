"""Uses the built ZIP under Wine as staff would, and stops at the first thing that is not as its LÉEME says."""

import json
import re
import shutil
import subprocess
import time
import zipfile
from collections.abc import Callable
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

from portable import ROOT, BuildError, wine
from portable.archive import COMMAND, LAUNCHER, TOP

_PLACE = "Área de Energía (año 1)"
_CASES = "Casos de resolgen"
_STATE = "users/*/AppData/Local/resolgen"
_PATIENCE_SECONDS = 300


def try_archive(archive: Path) -> None:
    if not archive.is_file():
        raise BuildError(f"{archive} is missing; `make portable` builds it.")
    drive = wine.PREFIX / "drive_c"
    with wine.session() as environment:
        for old in (drive / _PLACE, *drive.glob(f"users/*/Documents/{_CASES}"), *drive.glob(_STATE)):
            shutil.rmtree(old, ignore_errors=True)
        desk = _Desk(drive / _PLACE, environment)
        desk.unzip(archive)
        _try_command_line(desk)
        _try_a_season(desk)
        case = _try_page(desk)
        before = case.read_bytes()
    # The session's end has killed the page, as closing its window would.
    desk.unzip(archive)
    with wine.session():
        desk.start(LAUNCHER)
        is_listed = case.name.encode() in _fetch(desk.visited(3)[-1])
    _expect(is_listed and case.read_bytes() == before, "the cases outlive a kill and a newer ZIP")
    for visit, dropped in enumerate(([f"C:\\{_PLACE}\\mis casos"], []), 4):
        with wine.session():
            desk.start(LAUNCHER, *dropped)
            is_listed = b"general.yaml" in _fetch(desk.visited(visit)[-1])
        _expect(is_listed, "a folder dropped on the launcher is opened" if dropped else "that folder is remembered")


class _Desk:
    """A folder that holds the unpacked ZIP, and a browser that only notes the addresses that it is given."""

    def __init__(self, folder: Path, environment: wine.Environment) -> None:
        self.folder, self.visits = folder, folder.parent / "visits.txt"
        self.environment = environment | {"BROWSER": r"C:\browser.cmd"}
        self.visits.write_bytes(b"")
        (folder.parent / "browser.cmd").write_bytes(b"@echo %1 >> C:\\visits.txt\r\n")

    def unzip(self, archive: Path) -> None:
        with zipfile.ZipFile(archive) as packed:
            packed.extractall(self.folder)

    def start(self, script: str, *arguments: str) -> "subprocess.Popen[bytes]":
        command = ["wine", f"C:\\{_PLACE}\\{TOP}\\{script}", *arguments]
        pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
        return subprocess.Popen(command, cwd=self.folder, env=self.environment, stdin=nowhere, stdout=pipe, stderr=pipe)

    def run(self, script: str, *arguments: str, status: int = 0) -> str:
        process = self.start(script, *arguments)
        out, err = (each.decode(errors="replace") for each in process.communicate(timeout=_PATIENCE_SECONDS))
        if process.returncode != status:
            raise BuildError(f"{script} {' '.join(arguments)} gave status {process.returncode}:\n{out}{err}")
        return out

    def visited(self, count: int) -> list[str]:
        def addresses() -> list[str]:
            return re.findall(r"http://127\.0\.0\.1:\d+/", self.visits.read_text("ascii"))

        _wait_for(lambda: len(addresses()) >= count, "the browser to be opened")
        return addresses()


def _try_command_line(desk: _Desk) -> None:
    shutil.copytree(ROOT / "cases" / "examples", desk.folder / "mis casos")
    desk.run(COMMAND, "render", "mis casos", "-o", "más", "--format", "pdf,docx", "--jobs", "2")
    made = {path.name for path in (desk.folder / "más").iterdir()}
    _expect(made >= {"general.pdf", "general.anexo-confidencial.docx", "resumen.xlsx"}, "a folder renders with workers")
    case = r"mis casos\general.yaml"
    _expect("coinciden" in desk.run(COMMAND, "compare", case, r"más\general.pdf"), "the PDF has the case's words")
    _expect("1.091.669,69 €" in desk.run(COMMAND, "calc", case), "piped text is UTF-8")
    _expect("campaña" in json.loads(desk.run(COMMAND, "calc", case, "--json"))["liquidaciones"][0], "piped JSON reads")
    desk.run(COMMAND, "render", status=2)


def _try_a_season(desk: _Desk) -> None:
    (season := desk.folder / "años" / "2017").mkdir(parents=True)
    case = Path(shutil.copy(ROOT / "cases" / "published" / "LIQ-DE-103-18.yaml", season / "x.yaml"))
    desk.run(COMMAND, "accept", "años", "--code", "revocacion-sin-resolucion")
    desk.run(COMMAND, "approve", r"años\2017")
    entry = "rectificaciones:\n  - {fecha: 2019-02-07, motivo: Otro lugar}\n"
    case.write_text(re.sub(r"(?m)^lugar: .*", "lugar: Barcelona", case.read_text("utf-8")) + entry, "utf-8")
    desk.run(COMMAND, "accept", "años", "--code", "texto-rectificacion", "--reason", "Prueba")
    desk.run(COMMAND, "approve", "años")
    desk.run(COMMAND, "render", r"años\2017", "-o", "aprobado")
    approved = (season / "_aprobadas" / "x.rectificacion-1" / "rectificacion.pdf").read_bytes()
    is_kept = (desk.folder / "aprobado" / "x.rectificacion-1.pdf").read_bytes() == approved
    _expect(is_kept, "a resolution and its correction are approved, and keep their bytes")
    desk.run(COMMAND, "new", r"años\2018", "--from", r"años\2017", "--season", "2018")
    states = [each["estado"] for each in json.loads(desk.run(COMMAND, "status", "años", "--json"))]
    _expect(states == ["aprobado", "sin_terminar"], "the next season starts from the last")


def _try_page(desk: _Desk) -> Path:
    """Gives the case that it made."""
    desk.start(LAUNCHER)
    (address,) = desk.visited(1)
    _fetch(f"{address}nuevo", b"nombre=primero")
    (case,) = desk.folder.parent.glob(f"users/*/Documents/{_CASES}/primero.yaml")
    _expect(b"primero.yaml" in _fetch(address), "a double click opens the page on a folder under Documents")
    shutil.copy(ROOT / "cases" / "published" / "LIQ-DE-103-18.yaml", case.parent)
    _fetch(f"{address}temporada", b"formato=pdf&temporada=2017")
    _wait_for(lambda: json.loads(_fetch(f"{address}temporada"))["terminado"], "the season")
    _expect(b"resoluciones/LIQ-DE-103-18.pdf" in _fetch(f"{address}temporada.zip"), "the page generates a season")
    desk.run(LAUNCHER)
    _expect(desk.visited(2) == [address, address], "a second double click opens the running page")
    return case


def _fetch(address: str, form: bytes | None = None) -> bytes:
    with build_opener(ProxyHandler({})).open(Request(address, form, {"X-Resolgen": "1"}), timeout=120) as answer:
        return bytes(answer.read())


def _wait_for(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise BuildError(f"gave up waiting for {what}.")
        time.sleep(0.2)


def _expect(holds: bool, what: str) -> None:
    if not holds:
        raise BuildError(f"under Wine it is not true that {what}.")
    print(f"ok: {what}", flush=True)
