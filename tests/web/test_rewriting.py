"""A paragraph rewritten in the page becomes a retoque."""

import pytest
import yaml
from playwright.sync_api import expect

import resolgen
from tests.support import AWKWARD_NAME, CLEAN, case_yaml, row
from tests.web.browsing import assert_accessible, click, field, preview

pytestmark = pytest.mark.slow


def retouches(path):
    return yaml.load(path.read_text("utf-8"), yaml.BaseLoader).get("retoques")


def test_a_paragraph_is_rewritten_for_its_case_but_never_its_facts(page, folder):
    (path := folder / "caso.yaml").write_text(CLEAN, "utf-8")
    page.goto("/caso/caso.yaml")
    field(page, "Lugar").fill("Inca")
    expect(preview(page)).to_contain_text("En Inca")
    preview(page).get_by_text("Por cuanto antecede").click()
    box = field(page, "Cómo debe quedar")
    expect(box).to_be_focused()
    text = box.input_value()
    box.fill(text.replace("FUNDICIÓN", "FORJA"))
    click(page, "Guardar el retoque")
    expect(page.locator("#retouch .error")).to_contain_text("Cambie el dato «Proveedor · Nombre»")
    assert_accessible(page)
    box.fill(text.replace("Por cuanto antecede", "Por todo lo expuesto"))
    click(page, "Guardar el retoque")
    expect(preview(page)).to_contain_text("Por todo lo expuesto, una vez")
    expect(page.locator("#review summary")).to_have_text("Sin revisar: 1 aviso")
    assert retouches(path) == [{"apartado": "7", "dice": "cuanto antecede", "debe_decir": "todo lo expuesto"}]
    assert resolgen.load(path).lugar == "Inca"
    assert_accessible(page)
    click(page, "Quitar el retoque")
    expect(preview(page)).to_contain_text("Por cuanto antecede")
    assert retouches(path) is None


def test_a_paragraph_is_added_for_the_whole_folder_by_keyboard(page, folder):
    (folder / "caso.yaml").write_text(CLEAN, "utf-8")
    other = case_yaml(expediente="LIQ/DE/2/18", proveedor={"nombre": "OTRA, S.A.", "instalacion": "nave de Inca"})
    (folder / "otro.yaml").write_text(other, "utf-8")
    page.goto("/caso/caso.yaml")
    page.get_by_role("button", name="Reescribir un párrafo").press("Enter")
    expect(field(page, "Párrafo")).to_be_focused()
    page.keyboard.type("Comuní")
    page.keyboard.press("Tab")
    page.keyboard.press("Control+End")
    page.keyboard.insert_text(f"\n\nAvísese a {AWKWARD_NAME}.")
    for key in ("Tab", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(preview(page).locator("p").last).to_have_text(f"Avísese a {AWKWARD_NAME}.")
    expect(page.locator("#records")).to_contain_text("valores comunes")
    assert (folder / "caso.yaml").read_text("utf-8") == CLEAN
    assert "Avísese a GAS & POWER" in resolgen.render(resolgen.load(folder / "otro.yaml"), "txt").decode()
    page.goto("/")
    field(page, "Quién revisa").fill("Marta Gil")
    click(page, "Aceptar en 2 casos")
    expect(page.locator("#cases .badge")).to_have_text(["Listo para firmar"] * 2)
    page.goto("/caso/_comun.yaml")
    click(page, "Quitar el retoque")
    expect(page.locator("#records")).to_be_empty()
    assert "Avísese" not in (folder / "_comun.yaml").read_text("utf-8")


def rewriting(page, words):
    page.goto("/caso/caso.yaml")
    preview(page).get_by_text(words).last.click()
    expect(box := field(page, "Cómo debe quedar")).to_be_focused()
    return box


def test_a_rewrite_is_not_discarded_unasked_nor_saved_with_a_sign_that_cannot_be_printed(page, folder):
    (folder / "caso.yaml").write_text(CLEAN, "utf-8")
    box = rewriting(page, "Por cuanto antecede")
    box.fill(text := f"{box.input_value()} Visto ✓.")
    click(page, "Guardar el retoque")
    expect(page.locator("#retouch .error")).to_contain_text("no tiene el carácter «✓»")
    asked = []
    page.on("dialog", lambda dialog: asked.append(dialog.message) or (dialog.accept if asked[3:] else dialog.dismiss)())
    page.keyboard.press("Escape")
    page.keyboard.press("Escape")
    page.locator("#retouch").get_by_role("button", name="Cerrar").click()
    expect(box).to_be_visible()
    assert (box.input_value(), len(asked)) == (text, 3)
    page.keyboard.press("Escape")
    expect(box).to_be_hidden()
    assert (folder / "caso.yaml").read_text("utf-8") == CLEAN


def test_the_cases_that_a_common_rewrite_would_skip_or_break_are_listed_first(page, folder):
    own = [{"apartado": "7", "dice": "calculadas correctamente", "debe_decir": "calculadas sin error"}]
    cases = {
        "caso": CLEAN,
        "exceso": case_yaml(expediente="LIQ/DE/2/18", liquidaciones=[row("700,00", "600,00")]),
        "retocado": case_yaml(expediente="LIQ/DE/3/18", retoques=own),
    }
    for name, text in cases.items():
        (folder / f"{name}.yaml").write_text(text, "utf-8")
    box = rewriting(page, "calculadas correctamente")
    box.fill(box.input_value().replace("calculadas correctamente", "bien halladas"))
    page.get_by_label("En todos los casos de la carpeta").check()
    click(page, "Guardar el retoque")
    listed = page.locator("#retouch .error")
    expect(listed).to_contain_text(["«exceso» no se aplicaría", "«retocado» quedaría con un error"])
    assert not (folder / "_comun.yaml").exists()
    assert_accessible(page)
    click(page, "Guardar de todos modos")
    expect(preview(page)).to_contain_text("bien halladas")
    assert len(retouches(folder / "_comun.yaml")) == 1
