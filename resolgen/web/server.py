"""Serves the page on this machine only, and to the account that starts it."""

import gc
import logging
import sys
import webbrowser
from collections.abc import Callable
from pathlib import Path
from threading import Thread

from flask import Flask
from waitress.server import TcpWSGIServer

from resolgen.case import Case
from resolgen.codes import Fault
from resolgen.document import Templates
from resolgen.files import clear_leftovers
from resolgen.findings import refusal
from resolgen.web import guards, season_zip
from resolgen.web.app import create_app

# Bodies stay in memory up to here, where waitress would otherwise move them to the system's temporary folder.
_LARGEST_REQUEST, _LARGEST_RESPONSE = (guards.MAX_IMPORT_MEGABYTES + 10) * 1024**2, 2 * 1024**3
_UNGUARDED = "Aviso: este sistema no dice de quién es cada conexión, y otras cuentas del equipo pueden abrir la página."


class _Server(TcpWSGIServer):
    effective_port: str

    def set_reuse_addr(self) -> None:
        # On Windows this option lets a second server take a port that is in use.
        if sys.platform != "win32":
            super().set_reuse_addr()


class Page:
    """Listens from the moment it is made, and answers while it runs. Port 0 picks a free one."""

    def __init__(self, root: Path, port: int, templates: Path | None) -> None:
        if not root.is_dir():
            raise refusal(Fault.UNREADABLE, "La carpeta no existe.", "Créela, o revise la ruta.", root)
        # A wrong folder of templates is said now, not on the first page.
        Templates.load(templates)
        self._app = create_app(root, templates)
        logging.getLogger("waitress").setLevel(logging.CRITICAL)
        try:
            self._server = _Server(
                self._app,
                host=guards.LOOPBACK,
                port=port,
                max_request_body_size=_LARGEST_REQUEST,
                inbuf_overflow=_LARGEST_REQUEST,
                outbuf_overflow=_LARGEST_RESPONSE,
            )
        except OSError:
            message = f"El puerto {port} está ocupado o reservado."
            raise refusal(Fault.UNWRITABLE, message, "Elija otro con --port.") from None
        port = int(self._server.effective_port)
        self.address = f"http://{guards.LOOPBACK}:{port}/"
        self._is_guarded = guards.can_tell()
        if self._is_guarded:
            guards.refuse_other_accounts(self._app, port)
        clear_leftovers(root)
        _warm_up(self._app)

    def run(self, announce: Callable[[str], None], *, open_browser: bool) -> None:
        announce(f"resolgen está en {self.address} (Ctrl+C para salir).")
        if not self._is_guarded:
            announce(_UNGUARDED)
        sys.stdout.flush()
        if open_browser:
            # Some ways to start a browser do not return until it is closed.
            Thread(target=webbrowser.open, args=[self.address], daemon=True).start()
        try:
            self._server.run()
        finally:
            season_zip.cancel(self._app)


def _warm_up(app: Flask) -> None:
    """What every first visit would otherwise wait for."""
    Case.model_rebuild()
    for name in app.jinja_env.list_templates():
        app.jinja_env.get_template(name)
    # None of what is loaded by now will ever be garbage, and the collector need not go through it again.
    gc.freeze()


def serve_folder(root: Path, port: int, templates: Path | None, announce: Callable[[str], None]) -> None:
    Page(root, port, templates).run(announce, open_browser=sys.stdout.isatty() and sys.platform in ("win32", "darwin"))
