"""Nothing is lost: history, copies, deletion, and changes made elsewhere while a case is open."""

import pytest
from playwright.sync_api import expect

import resolgen
from tests.support import CLEAN, case_yaml
from tests.web.browsing import assert_accessible, click, downloaded, field, from_menu, preview, rows_of, save

pytestmark = pytest.mark.slow


def opened(page, folder, text=CLEAN):
    (folder / "caso.yaml").write_text(text, "utf-8")
    page.goto("/caso/caso.yaml")
    expect(preview(page)).to_contain_text("RESUELVE")
    return folder / "caso.yaml"


def test_the_history_shows_each_change_and_undoes_it(page, folder):
    path = opened(page, folder)
    for label, text in (("Lugar", "Inca"), ("Definitiva", "5,00")):
        field(page, label).fill(text)
        save(page)
    from_menu(page, "Historial")
    expect(page.locator("article")).to_have_count(2)
    assert rows_of(page.locator("article").first) == [["Liquidación 1 · Definitiva (€)", "1.089.684,09", "5,00"]]
    assert_accessible(page)
    click(page.locator("article").last, "Restaurar")
    expect(field(page, "Definitiva")).to_have_value("1.089.684,09")
    assert path.read_text("utf-8") == CLEAN
    from_menu(page, "Historial")
    click(page, "Restaurar")
    expect(field(page, "Definitiva")).to_have_value("5,00")


def test_a_case_is_copied_renamed_deleted_and_brought_back(page, folder):
    opened(page, folder)
    from_menu(page, "Copiar…")
    assert_accessible(page)
    click(page, "Copiar")
    expect(page.locator("h1")).to_have_text("caso (copia)")
    field(page, "Expediente").fill("LIQ/DE/7/18")
    from_menu(page, "Eliminar…")
    expect(page.get_by_role("alert")).to_contain_text("sin guardar")
    save(page)
    from_menu(page, "Cambiar el nombre…")
    field(page, "Nombre nuevo").fill("caso")
    click(page, "Cambiar")
    expect(page.locator("#rename")).to_contain_text("Ya hay un caso con ese nombre")
    field(page, "Nombre nuevo").fill("LIQ/DE/7/18")
    click(page, "Cambiar")
    expect(page.locator("h1")).to_have_text("LIQ-DE-7-18")
    content = (folder / "LIQ-DE-7-18.yaml").read_bytes()
    from_menu(page, "Eliminar…")
    click(page, "Eliminar")
    expect(page.locator("#cases tbody tr")).to_have_count(1)
    page.get_by_text("Casos eliminados (1)").click()
    assert_accessible(page)
    click(page, "Recuperar LIQ-DE-7-18")
    expect(page.locator("#cases tbody tr")).to_have_count(2)
    assert (folder / "LIQ-DE-7-18.yaml").read_bytes() == content


def test_edits_outlive_new_common_values_and_a_change_on_disk(page, folder):
    (folder / "_comun.yaml").write_text(case_yaml(expediente=None, proveedor=None, liquidaciones=None), "utf-8")
    path = opened(page, folder, case_yaml(sala=None))
    field(page, "Provisional").fill("7,00")
    other = page.context.new_page()
    other.goto("/caso/_comun.yaml")
    field(other, "Presidencia").fill("D. Nuevo Presidente")
    save(other)
    path.write_text(case_yaml(sala=None, lugar="Inca").replace("definitiva: 1.089.684,09", "definitiva: 9,00"), "utf-8")
    field(page, "Instalación").fill("nave de Haro")
    expect(preview(page)).to_contain_text("D. Nuevo Presidente")
    click(page, "Guardar")
    expect(field(page, "Lugar")).to_have_value("Inca")
    case = resolgen.load(path)
    assert (case.proveedor.instalacion, resolgen.settle(case).regularizar) == ("nave de Haro", 2)
    assert "sala" not in path.read_text("utf-8")


def test_a_clash_is_named_and_the_other_version_is_kept(page, folder):
    path = opened(page, folder)
    field(page, "Instalación").fill("nave de Haro")
    path.write_text(CLEAN.replace("Logroño", "Nájera") + "lugar: Inca\n", "utf-8")
    click(page, "Guardar")
    expect(page.get_by_role("alert")).to_contain_text("lo mismo que aquí: Proveedor · Instalación")
    assert_accessible(page)
    click(page, "Guardar de todos modos")
    expect(field(page, "Lugar")).to_have_value("Inca")
    assert resolgen.load(path).proveedor.instalacion == "nave de Haro"
    from_menu(page, "Historial")
    expect(page.locator("article")).to_contain_text("fábrica de Nájera")


def test_enter_does_not_save_and_a_final_text_waits_for_saving(page, folder):
    path = opened(page, folder)
    field(page, "Lugar").fill("Inca")
    page.keyboard.press("Enter")
    field(page, "Texto final").check()
    click(page, "PDF")
    expect(page.get_by_role("alert")).to_contain_text("solo de lo guardado")
    assert path.read_text("utf-8") == CLEAN
    save(page)
    page.get_by_text("Más", exact=True).click()
    field(page, "Motor de PDF").select_option("typst")
    assert_accessible(page)
    pdf = downloaded(page, lambda: click(page, "PDF")).path().read_bytes()
    assert pdf == resolgen.render(resolgen.load(path), final=True, engine="typst")
