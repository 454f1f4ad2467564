"""Approving a season, and correcting one of its resolutions, from the page."""

import pytest
from playwright.sync_api import expect

from tests.support import put, row
from tests.web.browsing import assert_accessible, click, downloaded, field, from_menu, group, preview, save

pytestmark = pytest.mark.slow


def approve(page):
    click(page, "Marcar como aprobadas")
    field(page, "Quién lo anota").fill("Marta Gil")
    field(page.locator("#approve"), "Motor de PDF").select_option("typst")
    assert_accessible(page)
    click(page, "Marcar")


def test_from_the_boards_meeting_to_an_approved_correction(page, folder):
    path = put(folder / "2017" / "caso.yaml")
    other = {"nombre": "B, S.A.", "instalacion": "nave"}
    put(folder / "2017" / "otro.yaml", expediente="LIQ/DE/2/18", proveedor=other, liquidaciones=[row("1,00", "2,00")])
    record = folder / "2017" / "_aprobadas" / "caso"
    page.goto("/")
    approve(page)
    expect(page.locator("#cases .badge")).to_have_text(["Aprobado", "Sin revisar"])

    page.get_by_role("link", name="LIQ/DE/900/18").click()
    expect(preview(page)).to_contain_text("RESUELVE")
    expect(field(page, "Instalación")).to_be_disabled()
    assert_accessible(page)
    page.once("dialog", lambda dialog: dialog.accept())
    click(page, "Desbloquear")
    field(page, "Instalación").fill("fábrica de Haro")
    save(page)
    expect(page.locator("#review summary")).to_contain_text("Por rectificar")
    assert downloaded(page, lambda: click(page, "PDF")).path().read_bytes() == (record / "resolucion.pdf").read_bytes()

    click(page, "Añadir rectificación")
    field(group(page, "Rectificaciones"), "Fecha").fill("07/02/2019")
    field(group(page, "Rectificaciones"), "Motivo").fill("La fábrica está en Haro")
    save(page)
    click(page, "Rectificación")
    expect(preview(page, "rectificacion")).to_contain_text(
        "donde dice: «fábrica de Logroño», debe decir: «fábrica de Haro»"
    )
    assert downloaded(page, lambda: click(page, "Word")).suggested_filename == "caso.rectificacion-1.docx"
    assert_accessible(page)

    page.get_by_role("link", name="← Casos").click()
    expect(page.locator("#cases .badge")).to_have_text(["Por rectificar", "Sin revisar"])
    click(page.locator("#warnings form", has_text="La rectificación hace"), "Aceptar en 1 caso")
    approve(page)
    expect(page.locator("#cases .badge")).to_have_text(["Aprobado", "Sin revisar"])

    page.goto("/caso/2017/caso.yaml")
    from_menu(page, "Añadir el PDF firmado")
    field(page, "PDF firmado").set_input_files(record / "resolucion.pdf")
    click(page, "Añadir")
    expect(page.locator("#records")).to_contain_text("con el PDF firmado")
    from_menu(page, "Retirar la aprobación")
    field(page, "Motivo de la retirada").fill("La sesión se aplazó")
    click(page.locator("#undo"), "Retirar")
    expect(page.locator("#review summary")).to_contain_text("Por rectificar")
    assert [each.name for each in record.parent.iterdir()] == [path.stem]
