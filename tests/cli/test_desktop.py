"""The double click, in processes of its own, with a browser that prints the address that it is given."""

import subprocess
import sys
from contextlib import ExitStack
from urllib.request import ProxyHandler, build_opener

import pytest

from tests.support import CLEAN, ROOT

CLICK = """
import pathlib, sys, webbrowser
from resolgen.cli import desktop, start
webbrowser.open = lambda address: print(address, file=sys.stderr, flush=True)
home = pathlib.Path(sys.argv[1])
start(lambda: desktop.open_page(home / "Mis casos", home / "estado"))
"""


@pytest.fixture
def click(tmp_path):
    def start(account):
        command = [sys.executable, "-c", CLICK, tmp_path / account]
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
