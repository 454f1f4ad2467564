"""How long the web page takes to open its list, and to show an edit in its preview, in a real browser."""

import re
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from playwright.sync_api import Page, sync_playwright

from benchmarks.measure import RESOLGEN

_EDITS = 10
# Timed inside the page, so that Playwright's own work of finding the field is not counted.
_START_CLOCK = """text => {
    const body = document.querySelector("#calculo").contentDocument.body;
    window.seconds = new Promise(resolve => addEventListener("input", ({ timeStamp }) => {
        new MutationObserver((_, observer) => {
            if (!body.textContent.includes(text)) return;
            observer.disconnect();
            requestAnimationFrame(() => resolve((performance.now() - timeStamp) / 1000));
        }).observe(body, { childList: true });
        setTimeout(() => resolve(Infinity), 30_000);
    }, { once: true }));
}"""


@contextmanager
def _browsing(folder: Path) -> Iterator[Page]:
    command = [*RESOLGEN, "serve", folder, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
        try:
            address = re.findall(r"http\S+", server.stdout.readline() if server.stdout else "")[0]
            browser = playwright.chromium.launch(
                executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
            )
            yield browser.new_page(bypass_csp=True, base_url=address)
        finally:
            server.terminate()


def list_seconds(folder: Path, rounds: int) -> float:
    """The first visit to a server that has just started, until the page has loaded."""
    times = []
    for _ in range(rounds):
        with _browsing(folder) as page:
            page.goto("/")
            times.append(page.evaluate("performance.getEntriesByType('navigation')[0].loadEventStart / 1000"))
            if page.locator("#cases tbody tr").count() != len(list(folder.glob("[!_]*.yaml"))):
                raise SystemExit(f"the list of {folder} lacks some cases")
    return float(median(times))


def preview_seconds(case: Path, folder: Path) -> list[float]:
    """Each edit changes a breach's power, which redoes the calculation and typesets a formula: the slower tab."""
    folder.mkdir()
    shutil.copy(case, folder)
    times = []
    with _browsing(folder) as page:
        page.goto(f"/caso/{case.name}")
        page.frame_locator("#resolucion").get_by_text("RESUELVE").wait_for()
        page.get_by_role("button", name="Cálculo", exact=True).click()
        page.frame_locator("#calculo").locator("h1").wait_for()
        for edit in range(1, _EDITS + 1):
            page.evaluate(_START_CLOCK, f"6.{800 + edit}\xa0kW")
            page.get_by_label("Pt (kW)").fill(str(6800 + edit))
            times.append(page.evaluate("seconds"))
    return times
