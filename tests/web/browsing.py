"""Short ways to do what a person does in the page."""

import base64
import re

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

# What a window of 1366 by 768 shows at 200 %.
ZOOMED = {"width": 683, "height": 384}


def field(scope, label):
    return scope.get_by_label(re.compile(rf"^\s*{re.escape(label)}"))


def group(page, name):
    return page.get_by_role("group", name=re.compile(rf"^{re.escape(name)}")).first


def click(scope, name):
    scope.get_by_role("button", name=name, exact=True).first.click()


def save(page):
    click(page, "Guardar")
    expect(page.locator("#state")).to_have_text("Guardado")


def preview(page, name="resolucion"):
    return page.frame_locator(f"#{name}").locator("body")


def downloaded(page, action):
    with page.expect_download() as download:
        action()
    return download.value


def paste(control, text):
    script = """(input, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text", text);
        input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    }"""
    control.evaluate(script, text)


def from_menu(page, name):
    page.get_by_text("Más", exact=True).click()
    page.locator(".menu").get_by_text(name).click()


def drop(page, *paths):
    script = """(zone, files) => {
        const dataTransfer = new DataTransfer();
        for (const [name, content] of files) {
            dataTransfer.items.add(new File([Uint8Array.from(atob(content), (char) => char.charCodeAt(0))], name));
        }
        zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }"""
    page.locator("#drop").evaluate(
        script, [[path.name, base64.b64encode(path.read_bytes()).decode()] for path in paths]
    )


def rows_of(scope):
    return [row.locator("th, td").all_text_contents() for row in scope.locator("tbody tr").all()]


def assert_accessible(page):
    """At its size and at 200 %, axe finds nothing, and nothing needs scrolling sideways."""
    expect(page.locator("h1")).to_be_visible()
    usual = page.viewport_size
    for size in (usual, ZOOMED):
        page.set_viewport_size(size)
        results = Axe().run(page, options={"resultTypes": ["violations"], "iframes": False})
        assert results.violations_count == 0, results.generate_report()
        boxes = page.locator("html, dialog[open], #case")
        assert boxes.evaluate_all("boxes => boxes.filter(box => box.scrollWidth > box.clientWidth + 1).length") == 0
    page.set_viewport_size(usual)
