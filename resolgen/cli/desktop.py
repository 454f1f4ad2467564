"""What a double click runs: the web page on a folder under the user's Documents, once for each account."""

import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from filelock import FileLock, Timeout
from platformdirs import user_documents_path, user_state_path

from resolgen.cli import console, start
from resolgen.files import unwritable, write_atomically
from resolgen.findings import ResolgenError

if TYPE_CHECKING:
    from resolgen.web.server import Page

# Not «resolgen», which is the program's own folder if the ZIP is unpacked in Documents, and goes when that is updated.
CASES_FOLDER = "Casos de resolgen"


def open_page(cases: Path, state: Path) -> None:
    """Serves until it is closed or, if this account's page is running, shows that one and returns."""
    for folder in (cases, state):
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise unwritable(folder, error) from None
    running, address_file = FileLock(state / "running.lock"), state / "address.txt"
    # A click that comes while the first is still starting waits here, until the address is known.
    with FileLock(state / "starting.lock"):
        address = ""
        with suppress(OSError, ValueError):
            address = address_file.read_text("ascii")
        try:
            running.acquire(blocking=False)
        except Timeout:
            page = None
        else:
            console.say("Abriendo resolgen…")
            page = _listen(cases, address)
            write_atomically(address_file, page.address.encode())
    if page is None:
        console.say(f"resolgen ya está en {address}")
        webbrowser.open(address)
        return
    console.say(f"Sus casos se guardan en {cases}\nDeje abierta esta ventana mientras trabaja, y ciérrela al terminar.")
    try:
        page.run(console.say, open_browser=True)
    finally:
        running.release()


def _listen(cases: Path, last_address: str) -> "Page":
    """On the last port if it is free, so that a tab left open can still save; otherwise on any."""
    from resolgen.web.server import Page

    with suppress(ResolgenError, ValueError):
        return Page(cases, urlsplit(last_address).port or 0, None)
    return Page(cases, 0, None)


if __name__ == "__main__":
    start(lambda: open_page(user_documents_path() / CASES_FOLDER, user_state_path("resolgen", appauthor=False)))
