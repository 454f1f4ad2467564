"""Serves the page on this machine only."""

import logging
import sys
import webbrowser
from collections.abc import Callable
from pathlib import Path
from typing import Any

from waitress.server import create_server

from resolgen.codes import Fault
from resolgen.document import Templates
from resolgen.findings import refusal
from resolgen.web import season_zip
from resolgen.web.app import create_app

_LOOPBACK = "127.0.0.1"
# Bodies stay in memory up to here, where waitress would otherwise move them to the system's temporary folder.
_LARGEST_REQUEST, _LARGEST_RESPONSE = 64 * 1024**2, 2 * 1024**3


def serve_folder(root: Path, port: int, templates: Path | None, announce: Callable[[str], None]) -> None:
    if not root.is_dir():
        raise refusal(Fault.UNREADABLE, "La carpeta no existe.", "Créela, o revise la ruta.", root)
    app = create_app(root, Templates.load(templates))
    logging.getLogger("waitress").setLevel(logging.CRITICAL)
    try:
        server: Any = create_server(
            app,
            host=_LOOPBACK,
            port=port,
            max_request_body_size=_LARGEST_REQUEST,
            inbuf_overflow=_LARGEST_REQUEST,
            outbuf_overflow=_LARGEST_RESPONSE,
        )
    except OSError:
        raise refusal(
            Fault.UNWRITABLE, f"El puerto {port} está ocupado o reservado.", "Elija otro con --port."
        ) from None
    address = f"http://{_LOOPBACK}:{server.effective_port}/"
    announce(f"resolgen está en {address} (Ctrl+C para salir).")
    sys.stdout.flush()
    if sys.stdout.isatty() and sys.platform in ("win32", "darwin"):
        webbrowser.open(address)
    try:
        server.run()
    finally:
        season_zip.cancel(app)
