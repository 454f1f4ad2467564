"""The double click, in processes of its own, with a browser that prints the address that it is given."""

import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from tests.support import CLEAN, ROOT

pytestmark = pytest.mark.slow

CLICK = """
import pathlib, sys, webbrowser
from resolgen.cli import desktop, start
webbrowser.open = lambda address: print(address, file=sys.stderr, flush=True)
home = pathlib.Path(sys.argv[1])
start(lambda: desktop.open_page(home / "Mis casos", home / "estado", *sys.argv[2:]))
"""


@pytest.fixture
def click(tmp_path):
    def start(account, *dropped):
        command = [sys.executable, "-c", CLICK, tmp_path / account, *dropped]
        process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, cwd=ROOT)
        stack.enter_context(process)
        stack.callback(process.kill)
        return process

    with ExitStack() as stack:
        yield start


def shown(process):
    return process.stderr.readline().decode().strip()


def fetch(address):
    assert address.startswith("http://127.0.0.1:")
    with build_opener(ProxyHandler({})).open(address, timeout=60) as page:
        return page.read().decode()


def test_two_quick_clicks_share_a_page_and_a_colleague_has_another(click, tmp_path):
    clicks = [click("ana"), click("ana"), click("íñigo")]
    first, second, colleagues = map(shown, clicks)
    assert first == second != colleagues
    (tmp_path / "ana" / "Mis casos" / "caso.yaml").write_text(CLEAN, "utf-8")
    assert ("FUNDICIÓN" in fetch(first), "FUNDICIÓN" in fetch(colleagues)) == (True, False)
    third = click("ana")
    assert (shown(third), third.wait(60)) == (first, 0)


def test_a_page_that_was_killed_comes_back_at_its_address_or_at_another_if_that_is_taken(click, tmp_path):
    address = shown(killed := click("ana"))
    killed.kill()
    killed.wait()
    assert shown(click("ana")) == address
    (tmp_path / "eva" / "estado").mkdir(parents=True)
    (tmp_path / "eva" / "estado" / "address.txt").write_text(address, "ascii")
    other = shown(click("eva"))
    assert other != address
    assert "Mis casos" in fetch(other)


def test_a_cases_folder_that_cannot_be_made_is_explained(click, tmp_path):
    (tmp_path / "ana").write_bytes(b"")
    process = click("ana")
    assert ("[archivo-no-escrito]" in shown(process), process.wait(60)) == (True, 1)


def closed(process):
    """What it had said."""
    process.kill()
    return process.communicate()[0].decode()


def test_a_dropped_folder_is_served_from_then_on_and_never_replaced_by_an_empty_one(click, tmp_path):
    (chosen := tmp_path / "Área I+D").mkdir()
    (chosen / "caso.yaml").write_text(CLEAN, "utf-8")
    first = click("ana", chosen)
    assert "FUNDICIÓN" in fetch(shown(first))
    while_open = click("ana", tmp_path)
    assert ("[archivo-no-escrito]" in shown(while_open), while_open.wait(60)) == (True, 1)
    closed(first)
    second = click("ana")
    assert "FUNDICIÓN" in fetch(shown(second))
    closed(second)

    moved = chosen.rename(tmp_path / "movida")
    lost = click("ana")
    assert ("[archivo-ilegible]" in shown(lost), lost.wait(60), chosen.exists()) == (True, 1, False)
    assert "FUNDICIÓN" in fetch(shown(click("ana", moved)))
    assert not (tmp_path / "ana" / "Mis casos").exists()


@pytest.mark.parametrize(
    ("dropped", "code"), [(Path(__file__), "[archivo-ilegible]"), (Path(sys.executable).parent, "[archivo-no-escrito]")]
)
def test_a_file_or_a_folder_inside_the_program_is_not_taken(click, dropped, code):
    refused = click("ana", dropped)
    assert (code in shown(refused), refused.wait(60)) == (True, 1)
    assert "Mis casos" in fetch(shown(click("ana")))


@pytest.mark.parametrize("account", ["ana", "eva"])
def test_the_window_says_when_the_folder_is_in_onedrive(click, tmp_path, monkeypatch, account):
    monkeypatch.setenv("ONEDRIVECOMMERCIAL", str(tmp_path / "ana"))
    fetch(shown(process := click(account)))
    assert ("OneDrive" in closed(process)) == (account == "ana")
