"""Short ways to do what a person does in the page."""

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


def drop(page, *paths, on="#drop"):
    """Files or folders, dragged from outside the browser."""
    expect(page.locator(on)).to_be_visible()
    box, session = page.locator(on).bounding_box(), page.context.new_cdp_session(page)
    data = {"items": [], "files": list(map(str, paths)), "dragOperationsMask": 1}
    for step in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": step, "x": box["x"] + 9, "y": box["y"] + 9, "data": data})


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
