"""How long the web page takes from a keystroke to the new text in its preview, in a real browser."""

import re
import shutil
import subprocess
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.measure import RESOLGEN

_EDITS = 10
_SHOWS = "text => document.querySelector('#calculo').contentDocument.body.textContent.includes(text)"


def preview_seconds(case: Path, folder: Path) -> list[float]:
    """Each edit changes a breach's power, which redoes the calculation and typesets a formula: the slower tab."""
    folder.mkdir()
    shutil.copy(case, folder)
    times = []
    command = [*RESOLGEN, "serve", folder, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
        try:
            address = re.findall(r"http\S+", server.stdout.readline() if server.stdout else "")[0]
            browser = playwright.chromium.launch(
                executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
            )
            page = browser.new_page(bypass_csp=True)
            page.goto(f"{address}caso/{case.name}")
            page.frame_locator("#resolucion").get_by_text("RESUELVE").wait_for()
            page.get_by_role("button", name="Cálculo", exact=True).click()
            page.frame_locator("#calculo").locator("h1").wait_for()
            for edit in range(1, _EDITS + 1):
                start = time.perf_counter()
                page.get_by_label("Pt (kW)").fill(str(6800 + edit))
                page.wait_for_function(_SHOWS, arg=f"6.{800 + edit}\xa0kW", polling=5)
                times.append(time.perf_counter() - start)
        finally:
            server.terminate()
    return times
