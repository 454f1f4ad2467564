"""The steps of the build, on small stand-ins. `make try-portable` uses the real ZIP."""

import hashlib
import shutil
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread
from types import SimpleNamespace

import pytest

from portable import BuildError, archive, interpreter, libraries, licences
from resolgen.writers.fonts import math_folder

CONTENT = b"a stand-in for the embeddable Python"
SHA256 = hashlib.sha256(CONTENT).hexdigest()


@pytest.fixture
def site(monkeypatch):
    """A local stand-in for python.org."""
    monkeypatch.setenv("no_proxy", "*")
    state = SimpleNamespace(status=200, body=CONTENT, requests=0)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            state.requests += 1
            self.send_response(state.status)
            self.send_header("Content-Length", str(len(CONTENT)))
            self.end_headers()
            self.wfile.write(state.body)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, args=[0.01]).start()
        state.url = f"http://127.0.0.1:{server.server_port}/python.zip"
        yield state
        server.shutdown()


def test_python_is_downloaded_once_and_again_if_its_copy_is_damaged(site, tmp_path):
    path = interpreter.download(site.url, SHA256, tmp_path)
    assert (interpreter.download(site.url, SHA256, tmp_path), site.requests) == (path, 1)
    path.write_bytes(b"damaged")
    assert (interpreter.download(site.url, SHA256, tmp_path).read_bytes(), site.requests) == (CONTENT, 2)


@pytest.mark.parametrize(
    ("status", "body", "complaint"),
    [(404, CONTENT, "PYTHON_ZIP=FILE"), (200, CONTENT[:9], "cannot download"), (200, CONTENT.upper(), "SHA-256")],
)
def test_a_download_that_fails_or_differs_is_not_kept(site, tmp_path, status, body, complaint):
    site.status, site.body = status, body
    with pytest.raises(BuildError, match=complaint):
        interpreter.download(site.url, SHA256, tmp_path)
    assert list(tmp_path.iterdir()) == []


def zipped(path, members):
    with zipfile.ZipFile(path, "w") as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return path


@pytest.mark.parametrize(
    ("members", "complaint"),
    [
        ({"python.exe": b"MZ PE\0\0\x4c\x01", "python312._pth": ""}, "64-bit"),
        ({"python.exe": b"MZ PE\0\0\x64\x86"}, "not an embeddable"),
        ({"python.exe": b"MZ PE\0\0\x64\x86", "python39._pth": ""}, "3.11 or later"),
    ],
)
def test_the_wrong_python_is_refused_and_leaves_no_older_zip(tmp_path, members, complaint):
    (tmp_path / "old.zip").write_bytes(b"")
    with pytest.raises(BuildError, match=complaint):
        archive.build(zipped(tmp_path / "python.zip", members), tmp_path / "old.zip")
    assert not (tmp_path / "old.zip").exists()


def test_markers_are_judged_as_on_windows(tmp_path):
    needs = [
        'colours; platform_system == "Windows"',
        'posix-only; sys_platform == "linux"',
        'backport; python_version < "3.12"',
        'squeeze>=2; extra == "woff"',
        'unasked; extra == "docs"',
    ]
    metadata = "".join(f"Requires-Dist: {each}\n" for each in needs)
    wheel = zipped(tmp_path / "Some_Tool-1-py3-none-any.whl", {"Some_Tool-1.dist-info/METADATA": metadata})
    needed = libraries.needed_on_windows(["some-tool[woff]"], [wheel], "3.12")
    assert needed == {"some-tool[woff]", "colours", "squeeze>=2"}


def install(folder, name, metadata, files=()):
    (info := folder / f"{name}-1.dist-info").mkdir()
    (info / "METADATA").write_text(f"Name: {name}\nVersion: 1\n{metadata}\n", "utf-8")
    (info / "RECORD").write_text("".join(f"{each},,\n" for each in files), "utf-8")


def test_every_library_and_font_has_its_licence_or_the_build_stops(tmp_path):
    (tmp_path / "LICENSE.txt").write_text("Python's terms", "utf-8")
    (tmp_path / "COPYING").write_text("Its own terms", "utf-8")
    shutil.copy(math_folder() / "STIXTwoMath-Regular.ttf", tmp_path / "math.ttf")
    install(tmp_path, "filed", "", ["COPYING", "math.ttf"])
    install(tmp_path, "stated", "License-Expression: MIT")
    licences.gather(tmp_path, tmp_path, tmp_path / "out")
    texts = {path.name: path.read_text("utf-8") for path in (tmp_path / "out").iterdir()}
    assert texts["Python.txt"] == "Python's terms"
    assert all(words in texts["filed-1.txt"] for words in ("Its own terms", "Open Font License"))
    assert "stated 1: MIT (stated-1.txt)" in texts[licences.INDEX]
    install(tmp_path, "silent", "")
    with pytest.raises(BuildError, match="silent states no licence"):
        licences.gather(tmp_path, tmp_path, tmp_path / "again")


def test_a_newer_zip_over_an_older_one_shares_no_code_with_it(tmp_path):
    programs = []
    for code in ("old", "new"):
        (program := tmp_path / code / "resolgen" / "programa").mkdir(parents=True)
        (program / "python312._pth").write_bytes(b"")
        (program / "module.py").write_text(code, "ascii")
        archive.finish(program.parent, program)
        with zipfile.ZipFile(archive.pack(program.parent, tmp_path / f"{code}.zip")) as packed:
            packed.extractall(tmp_path / "desk")
            programs += {name.split("/")[1] for name in packed.namelist() if name.endswith(".py")}
    old, new = programs
    assert old != new
    for script in (archive.LAUNCHER, archive.COMMAND):
        assert f'\r\n"%~dp0{new}\\python.exe" -m'.encode() in (tmp_path / "desk" / "resolgen" / script).read_bytes()
    assert "Casos de resolgen" in (tmp_path / "desk" / "resolgen" / "LÉEME.txt").read_text("utf-8-sig")
