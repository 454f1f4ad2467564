"""`resolgen serve` as a process of its own, on a real port."""

import os
import re
import socket
import subprocess
import sys
from contextlib import contextmanager
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest

from resolgen.web import guards
from tests.support import CLEAN, ROOT, run_process

pytestmark = pytest.mark.slow

NOBODY = 65534
FETCH_AS_NOBODY = f"""
import encodings.idna, http.client, os, sys
os.setuid({NOBODY})
for method, path in (("GET", "/"), ("GET", "/texto/caso.yaml"), ("GET", "/static/style.css"), ("POST", "/nuevo")):
    connection = http.client.HTTPConnection("127.0.0.1", int(sys.argv[1]))
    headers = {{"X-Resolgen": "1", "Content-Type": "application/x-www-form-urlencoded"}}
    connection.request(method, path, "nombre=ajeno" if method == "POST" else None, headers)
    answer = connection.getresponse()
    print(answer.status, b"FUNDICI" in answer.read())
"""
needs_root = pytest.mark.skipif(os.name != "posix" or os.getuid() != 0, reason="only root can act as another account")
LOOKUPS = [guards.by_process, *([guards.by_kernel_table] if guards._kernel_tables() else [])]


@contextmanager
def serving(folder, port=0):
    command = [sys.executable, "-m", "resolgen", "serve", folder, "--port", str(port)]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, cwd=ROOT) as server:
        try:
            yield int(re.search(rb"127\.0\.0\.1:(\d+)/", server.stdout.readline())[1])
        finally:
            server.terminate()


def fetch(port):
    with build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}/", timeout=60) as page:
        return page.read().decode()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("casos")
    (folder / "caso.yaml").write_text(CLEAN, "utf-8")
    (folder / ".resolgen-ab_12xyz").mkdir()
    (folder / ".resolgen-ab_12xyz" / "caso.anexo-confidencial.pdf").write_bytes(b"%PDF")
    return folder


@pytest.fixture(scope="module")
def port(folder):
    with serving(folder) as port:
        yield port


def test_its_owner_gets_the_page_and_what_a_dead_run_left_is_gone(port, folder):
    assert "FUNDICIÓN" in fetch(port)
    assert [path.name for path in folder.iterdir()] == ["caso.yaml"]


@needs_root
def test_another_account_reads_and_writes_nothing(port, folder):
    result = subprocess.run([sys.executable, "-c", FETCH_AS_NOBODY, str(port)], capture_output=True, text=True)
    assert result.stdout.splitlines() == ["403 False"] * 4, result.stderr
    assert not (folder / "ajeno.yaml").exists()


def test_a_second_server_on_the_port_is_refused(port, folder):
    result = run_process("serve", folder, "--port", port)
    assert (result.returncode, f"El puerto {port} ".encode() in result.stderr) == (1, True)


def test_a_port_can_be_used_again_at_once(folder):
    with serving(folder) as port:
        fetch(port)
    with serving(folder, port):
        assert "FUNDICIÓN" in fetch(port)


@pytest.fixture
def listener():
    with socket.create_server((guards.LOOPBACK, 0)) as server:
        yield server


@pytest.mark.parametrize("lookup", LOOKUPS)
def test_a_connection_is_ours_only_while_we_hold_it(listener, lookup):
    if sys.platform == "win32" and guards._kernel_tables() and lookup is guards.by_process:
        pytest.skip("Wine does not say which process holds a connection")
    port = listener.getsockname()[1]
    with socket.create_connection((guards.LOOPBACK, port)) as client:
        client_port = client.getsockname()[1]
        assert lookup(client_port, port)
    assert not lookup(client_port, port)


@needs_root
@pytest.mark.parametrize("lookup", LOOKUPS)
def test_another_accounts_connection_is_not_ours(listener, lookup):
    port = listener.getsockname()[1]
    script = f"import os, socket; os.setuid({NOBODY}); s = socket.socket(); s.connect(('127.0.0.1', {port})); input()"
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE) as other:
        connection, (_, client_port) = listener.accept()
        with connection:
            assert not lookup(client_port, port)
        other.communicate(b"\n")


def test_where_only_root_may_list_all_sockets_our_own_processes_are_asked(listener, monkeypatch):
    def deny(_):
        raise psutil.AccessDenied

    monkeypatch.setattr(psutil, "net_connections", deny)
    monkeypatch.setattr(psutil, "process_iter", lambda: [psutil.Process()])
    test_a_connection_is_ours_only_while_we_hold_it(listener, guards.by_process)
