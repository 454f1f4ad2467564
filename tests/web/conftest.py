"""The page as staff use it: the real server, in Chromium."""

import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support import require_program

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    program = require_program("chromium", "chromium-browser")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"])


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "mis casos").mkdir()
    return tmp_path / "mis casos"


@pytest.fixture
def page(browser, folder):
    command = [sys.executable, "-m", "resolgen", "serve", folder, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            context = browser.new_context(base_url=address, viewport={"width": 1400, "height": 900})
            page = context.new_page()
            trouble = []
            page.on("pageerror", lambda error: trouble.append(error))
            page.on(
                "request", lambda sent: sent.url.startswith((address, "data:", "blob:")) or trouble.append(sent.url)
            )
            yield page
            context.close()
            assert trouble == []
        finally:
            server.terminate()
