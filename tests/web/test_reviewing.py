"""Accepting warnings, and the list that says what is ready."""

import zipfile

import pytest
from playwright.sync_api import expect

import resolgen
from tests.support import case_yaml, row
from tests.web.browsing import assert_accessible, click, downloaded, field, save

pytestmark = pytest.mark.slow


def write(folder, number, **changes):
    provider = {"nombre": f"EJEMPLO {number}, S.A.", "instalacion": f"planta {number}"}
    keys = {"expediente": f"LIQ/DE/{number}/18", "proveedor": provider} | changes
    (folder / f"{number}.yaml").write_text(case_yaml(**keys), "utf-8")
    return folder / f"{number}.yaml"


def states(page):
    return page.locator("#cases tbody tr:visible .badge")


def test_an_acceptance_is_written_and_lapses_with_its_figures(page, folder):
    path = write(folder, 1, liquidaciones=[row("100,00", "200,00")])
    page.goto("/caso/1.yaml")
    field(page, "Quién revisa").fill("Marta Gil")
    assert_accessible(page)
    click(page, "Aceptar")
    expect(page.locator("#reason:invalid")).to_be_focused()
    page.keyboard.insert_text("Cotejado con el operador")
    click(page, "Aceptar")
    expect(page.locator("#review summary")).to_contain_text("Listo para firmar")
    expect(page.locator("#records")).to_contain_text("Marta Gil")
    expect(page.locator("#records")).to_contain_text("Cotejado con el operador")
    assert [(each.codigo, each.por) for each in resolgen.load(path).revisiones] == [
        ("texto-regularizacion", "Marta Gil")
    ]
    field(page, "Definitiva").fill("900,00")
    expect(page.locator("#review")).to_contain_text("ha caducado")
    field(page, "Motivo").fill("Cotejado de nuevo")
    click(page, "Guardar y aceptar")
    expect(page.locator("#records")).to_contain_text("800,00")
    assert [each.accepted for each in resolgen.check(path)] == [True]
    click(page, "Retirar")
    expect(page.locator("#review summary")).to_contain_text("Sin revisar")
    assert "revisiones" not in path.read_text("utf-8")


def test_a_case_shows_the_warnings_that_its_neighbours_give_it(page, folder):
    write(folder, 1)
    write(folder, 2, expediente="LIQ/DE/1/18")
    page.goto("/caso/2.yaml")
    expect(page.locator("#review")).to_contain_text("está también en 1.yaml")
    field(page, "Expediente").fill("LIQ/DE/2/18")
    save(page)
    expect(page.locator("#review summary")).to_contain_text("Listo para firmar")


def test_a_shared_warning_is_accepted_for_the_cases_picked_and_only_those_are_final(page, folder):
    for number in (1, 2, 3):
        write(folder, number, liquidaciones=[row("100,00", f"{number + 1}00,00")])
    write(folder, 4, liquidaciones=[row("100,00", "")])
    write(folder, 5, fecha="31/02/2018")
    page.goto("/")
    expect(states(page)).to_have_text(["Sin revisar"] * 3 + ["Sin terminar", "Con errores"])
    expect(page.locator("#warnings h3")).to_have_text(["Hay un importe a regularizar."])
    assert_accessible(page)
    page.locator("#warnings").get_by_label("LIQ/DE/2/18").uncheck()
    click(page, "Aceptar en 2 casos")
    expect(page.locator("#reviewer:invalid")).to_be_focused()
    page.keyboard.insert_text("Marta Gil")
    field(page, "Motivo").fill("Cotejado")
    click(page, "Aceptar en 2 casos")
    expect(states(page)).to_have_text(
        ["Listo para firmar", "Sin revisar", "Listo para firmar", "Sin terminar", "Con errores"]
    )
    click(page, "Generar temporada")
    page.get_by_label("PDF", exact=True).uncheck()
    page.get_by_label("Word").check()
    field(page, "Texto final").check()
    click(page, "Generar")
    archive = downloaded(page, page.get_by_role("link", name="Descargar el ZIP").click)
    assert zipfile.ZipFile(archive.path()).namelist() == [
        "resoluciones/1.docx",
        "resoluciones/3.docx",
        "CONFIDENCIAL/resumen.xlsx",
    ]
    assert_accessible(page)


def test_the_filter_survives_going_back(page, folder):
    write(folder, 1)
    write(folder, 12, liquidaciones=[row("1,00", "2,00")])
    write(folder, 3, liquidaciones=[row("1,00", "2,00")])
    page.goto("/")
    field(page, "Filtrar").fill("ejemplo planta de/1")
    click(page, "Sin revisar 2")
    for go_back in (page.go_back, page.get_by_role("link", name="← Casos").click):
        page.get_by_role("link", name="LIQ/DE/12/18").click()
        expect(page.locator("h1")).to_have_text("12")
        go_back()
        expect(page.locator("#shown")).to_have_text("1 de 3")
        expect(field(page, "Filtrar")).to_have_value("ejemplo planta de/1")
