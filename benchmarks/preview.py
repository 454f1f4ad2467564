"""How long the web page takes from a keystroke to the new text in its preview, in a real browser."""

import re
import shutil
import subprocess
from pathlib import Path

from playwright.sync_api import sync_playwright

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
                page.evaluate(_START_CLOCK, f"6.{800 + edit}\xa0kW")
                page.get_by_label("Pt (kW)").fill(str(6800 + edit))
                times.append(page.evaluate("seconds"))
        finally:
            server.terminate()
    return times
