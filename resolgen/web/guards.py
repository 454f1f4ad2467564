"""The cases are confidential: any site open in the same browser, or any account on the machine, can reach this port."""

import io
from typing import IO, Any

from flask import Flask, Request, Response, abort, request

from resolgen.web import peer

MAX_UPLOAD_MEGABYTES = 20
MAX_IMPORT_MEGABYTES, MAX_IMPORT_FILES = 100, 20_000
"""A year of quarter hours takes up to 4 MB for each provider, and may come as a file a day."""

_IMPORT = "importing.show"
_LOOPBACK_NAMES = ("127.0.0.1", "localhost")
_NOT_YOURS = "Esta página es de otra cuenta de este equipo. Abra resolgen desde la suya, y tendrá su propia página."
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class _InMemoryRequest(Request):
    def _get_file_stream(self, *args: Any, **kwargs: Any) -> IO[bytes]:
        # By default a large upload is spooled to the system's temporary folder.
        return io.BytesIO()


def install(app: Flask) -> None:
    app.request_class = _InMemoryRequest
    app.config["MAX_CONTENT_LENGTH"] = (MAX_UPLOAD_MEGABYTES + 1) * 1024 * 1024
    app.config["MAX_FORM_MEMORY_SIZE"] = 4 * 1024 * 1024
    app.before_request(_refuse_other_sites)
    app.before_request(_make_room_for_curves)
    app.after_request(_add_headers)


def refuse_other_accounts(app: Flask, port: int) -> None:
    """For an app that listens on `port`. Otherwise a colleague would use the page with its owner's rights."""

    def check() -> Response | None:
        if request.remote_addr == peer.LOOPBACK and peer.is_own(int(request.environ["REMOTE_PORT"]), port):
            return None
        return Response(_NOT_YOURS, 403, mimetype="text/plain")

    app.before_request_funcs[None].insert(0, check)


def too_large() -> str:
    if request.endpoint != _IMPORT:
        return f"El archivo pasa de {MAX_UPLOAD_MEGABYTES} MB."
    return f"Son demasiados archivos, o pasan de {MAX_IMPORT_MEGABYTES} MB entre todos. Comprímalos en un ZIP."


def _make_room_for_curves() -> None:
    if request.endpoint == _IMPORT:
        request.max_content_length = (MAX_IMPORT_MEGABYTES + 5) * 1024 * 1024
        request.max_form_parts = MAX_IMPORT_FILES + 10


def _refuse_other_sites() -> None:
    # A name that an attacker points at 127.0.0.1 would make the page theirs to read.
    if request.host.partition(":")[0] not in _LOOPBACK_NAMES:
        abort(403)
    if request.method not in ("GET", "HEAD"):
        own_origin = f"http://{request.host}"
        # Another site cannot add this header without a permission that is never given.
        if "X-Resolgen" not in request.headers or request.headers.get("Origin", own_origin) != own_origin:
            abort(403)


def _add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
