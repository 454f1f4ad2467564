"""The cases are confidential: any site open in the same browser, or any account on the machine, can reach this port."""

import io
import socket
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from flask import Flask, Request, Response, abort, request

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

LOOPBACK = "127.0.0.1"

_KERNEL_TABLES = ("tcp", "tcp6")
_LISTENING = "0A"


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
        if request.remote_addr == LOOPBACK and is_own(int(request.environ["REMOTE_PORT"]), port):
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


def is_own(client_port: int, server_port: int) -> bool:
    """False when in doubt."""
    ask = by_kernel_table if _kernel_tables() else by_process
    # The system lists its sockets in pieces, and may skip one while others come and go.
    return any(ask(client_port, server_port) for _ in range(3))


def can_tell() -> bool:
    """Whether this system shows who owns a connection, tried on one made here."""
    with suppress(OSError), socket.create_server((LOOPBACK, 0)) as server:
        port = server.getsockname()[1]
        with socket.create_connection((LOOPBACK, port), timeout=10) as client:
            return is_own(client.getsockname()[1], port)
    return False


def by_kernel_table(client_port: int, server_port: int) -> bool:
    """Linux lists each socket with its owner."""
    ours, theirs = set(), set()
    server, client = (LOOPBACK, server_port), (LOOPBACK, client_port)
    for _, local, remote, state, _, _, _, owner, _, inode, *_ in _rows(f":{server_port:04X} "):
        if state == _LISTENING and _address(local) == server:
            ours.add(owner)
        # A socket that its process has closed has no inode, and may be listed as root's.
        elif (_address(local), _address(remote)) == (client, server) and inode != "0":
            theirs.add(owner)
    return len(ours) == 1 and theirs == ours


def by_process(client_port: int, server_port: int) -> bool:
    """Windows lists each socket with its process. macOS does so only for root; others may ask their own processes."""
    import psutil

    ends = ((LOOPBACK, client_port), (LOOPBACK, server_port))

    def is_it(local: tuple[object, ...], remote: tuple[object, ...]) -> bool:
        return tuple((str(end[0]).removeprefix("::ffff:"), end[1]) for end in (local, remote) if end) == ends

    with suppress(psutil.Error, OSError):
        account = psutil.Process().username()
        try:
            holders = [each.pid for each in psutil.net_connections("tcp") if is_it(each.laddr, each.raddr)]
        except psutil.AccessDenied:
            for process in psutil.process_iter():
                with suppress(psutil.Error):
                    sockets = process.net_connections("tcp") if process.username() == account else []
                    if any(is_it(each.laddr, each.raddr) for each in sockets):
                        return True
        else:
            return any(pid and psutil.Process(pid).username() == account for pid in holders)
    return False


def _kernel_tables() -> Path | None:
    if sys.platform == "win32":
        import ctypes

        # Under Wine the accounts, and often the browser, are Linux's, and Windows' table knows nothing of them.
        return Path(r"\\?\unix\proc\net") if hasattr(ctypes.windll.ntdll, "wine_get_version") else None
    return Path("/proc/net") if sys.platform == "linux" else None


def _rows(holding: str) -> Iterator[list[str]]:
    for name in _KERNEL_TABLES:
        with suppress(OSError):
            lines = Path(_kernel_tables() or "", name).read_text("ascii").splitlines()
            yield from (line.split() for line in lines if holding in line)


def _address(listed: str) -> tuple[str, int]:
    """From hexadecimal words in the machine's byte order. An IPv6 socket may hold an IPv4 address."""
    host, port = listed.split(":")
    packed = b"".join(int(host[start : start + 8], 16).to_bytes(4, sys.byteorder) for start in range(0, len(host), 8))
    family = socket.AF_INET if len(packed) == 4 else socket.AF_INET6
    return socket.inet_ntop(family, packed).removeprefix("::ffff:"), int(port, 16)
