"""What a double click runs: the web page on the user's folder of cases, once for each account."""

import os
import sys
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from filelock import FileLock, Timeout
from platformdirs import user_documents_path, user_state_path

from resolgen.cli import console, start
from resolgen.codes import Fault
from resolgen.files import unwritable, write_atomically
from resolgen.findings import ResolgenError, refusal

if TYPE_CHECKING:
    from resolgen.web.server import Page

# Not «resolgen», which is the program's own folder if the ZIP is unpacked in Documents, and goes when that is updated.
CASES_FOLDER = "Casos de resolgen"
_ONTO_LAUNCHER = "sobre «Abrir resolgen»"


def open_page(usual: Path, state: Path, dropped: str = "") -> None:
    """Serves until it is closed or, if this account's page is running, shows that one and returns.

    A folder that is `dropped` on the launcher takes the place of the `usual` one from then on.
    """
    _make(state)
    running, address_file = FileLock(state / "running.lock"), state / "address.txt"
    # A click that comes while the first is still starting waits here, until the address is known.
    with FileLock(state / "starting.lock"):
        address = ""
        with suppress(OSError, ValueError):
            address = address_file.read_text("ascii")
        try:
            running.acquire(blocking=False)
        except Timeout:
            if dropped:
                remedy = "Cierre su ventana negra y arrastre la carpeta de nuevo."
                raise refusal(Fault.UNWRITABLE, "No se cambia de carpeta con resolgen abierto.", remedy) from None
            page = None
        else:
            cases = _cases_folder(usual, state / "folder.txt", dropped)
            console.say("Abriendo resolgen…")
            page = _listen(cases, address)
            write_atomically(address_file, page.address.encode())
    if page is None:
        console.say(f"resolgen ya está en {address}")
        webbrowser.open(address)
        return
    console.say(f"Sus casos se guardan en {cases}")
    if _is_in_onedrive(cases):
        console.say("Esa carpeta está en OneDrive, que la copia a la nube, y los casos son confidenciales.")
    console.say(f"Para usar otra carpeta, cierre esta ventana y arrástrela {_ONTO_LAUNCHER}.")
    console.say("Deje abierta esta ventana mientras trabaja, y ciérrela al terminar.")
    try:
        page.run(console.say, open_browser=True)
    finally:
        running.release()


def _cases_folder(usual: Path, choice_file: Path, dropped: str) -> Path:
    if dropped:
        chosen = Path(dropped).resolve()
        if not chosen.is_dir():
            raise refusal(
                Fault.UNREADABLE, "No es una carpeta.", f"Arrastre una sola carpeta {_ONTO_LAUNCHER}.", chosen
            )
        # In the ZIP, Python is one folder below the launcher.
        if chosen.is_relative_to(Path(sys.executable).parents[1].resolve()):
            message = "Está en la carpeta del programa, que se borra al actualizarlo."
            raise refusal(Fault.UNWRITABLE, message, "Elija una carpeta de fuera.", chosen)
        write_atomically(choice_file, os.fsencode(chosen))
    if not choice_file.exists():
        return _make(usual)
    chosen = Path(os.fsdecode(choice_file.read_bytes()))
    # An empty folder in its place would look as if the cases were lost.
    if not chosen.is_dir():
        remedy = f"Conecte su unidad o, si la ha movido, arrástrela {_ONTO_LAUNCHER}."
        raise refusal(Fault.UNREADABLE, "No se encuentra la carpeta de sus casos.", remedy, chosen)
    return chosen


def _make(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise unwritable(folder, error) from None
    return folder


def _is_in_onedrive(folder: Path) -> bool:
    roots = (os.environ.get(name) for name in ("ONEDRIVE", "ONEDRIVECOMMERCIAL", "ONEDRIVECONSUMER"))
    return any(root and folder.is_relative_to(root) for root in roots)


def _listen(cases: Path, last_address: str) -> "Page":
    """On the last port if it is free, so that a tab left open can still save; otherwise on any."""
    from resolgen.web.server import Page

    with suppress(ResolgenError, ValueError):
        return Page(cases, urlsplit(last_address).port or 0, None)
    return Page(cases, 0, None)


if __name__ == "__main__":
    usual_folder, state_folder = user_documents_path() / CASES_FOLDER, user_state_path("resolgen", appauthor=False)
    start(lambda: open_page(usual_folder, state_folder, " ".join(sys.argv[1:])))
