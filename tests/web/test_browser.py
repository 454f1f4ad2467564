"""One case and one season, from start to end."""

import re
import shutil
import zipfile

import pytest
from playwright.sync_api import expect

import resolgen
from resolgen import cli
from tests.support import AWKWARD_NAME, CLEAN, GENERAL, ROOT, case_yaml, rendered
from tests.web.browsing import assert_accessible, click, downloaded, field, group, paste, preview, save

pytestmark = pytest.mark.slow


def test_from_an_empty_folder_to_a_downloaded_pdf(page, folder):
    page.goto("/")
    click(page, "Nuevo caso")
    page.keyboard.type("primero")
    page.keyboard.press("Tab")
    page.keyboard.type("2017")
    page.keyboard.press("Enter")
    expect(preview(page)).to_contain_text("RESUELVE")
    field(page, "Expediente").fill("LIQ/DE/1/18")
    save(page)
    folder /= "2017"
    assert "expediente: LIQ/DE/1/18" in (folder / "primero.yaml").read_text("utf-8")

    field(group(page, "Proveedor"), "Nombre").fill(AWKWARD_NAME)
    field(page, "Instalación").fill("nave de Inca")
    field(page, "Presidencia").fill("D.ª Ana")
    field(page, "Secretaría").fill("D. Abel")
    for name in ("D. Bruno", "D.ª Carla"):
        click(page, "Añadir consejero")
        page.keyboard.type(name)
    field(group(page, "Antecedentes"), "Fecha").fill("31/02/2015")
    page.keyboard.press("Tab")
    expect(field(group(page, "Antecedentes"), "Fecha")).to_have_accessible_description(re.compile("no existe"))
    field(group(page, "Antecedentes"), "Fecha").fill("25/09/2015")
    field(group(page, "Antecedentes"), "Temporada").fill("2015")
    field(page, "Provisional").fill("1000")
    field(page, "Definitiva").fill("1.000,00")
    expect(preview(page)).to_contain_text(f"a abonar a {AWKWARD_NAME}, por la prestación")
    page.keyboard.press("Control+s")
    expect(page.locator("#state")).to_have_text("Guardado")

    pdf = downloaded(page, lambda: click(page, "PDF"))
    assert pdf.suggested_filename == "primero.pdf"
    assert pdf.path().read_bytes() == resolgen.render(resolgen.load(folder / "primero.yaml"))
    assert "# Con la forma LIQ/DE/nnn/aa." in (folder / "primero.yaml").read_text("utf-8")
    page.goto("/")
    expect(page.locator("#cases")).to_contain_text(AWKWARD_NAME)


def test_a_calculation_typed_and_pasted_from_a_sheet(page, folder):
    (folder / "caso.yaml").write_text(CLEAN, "utf-8")
    page.goto("/caso/caso.yaml")
    field(page, "Definitiva").fill("")
    page.get_by_text("Cálculo (confidencial)").click()
    click(page, "Añadir juego de potencias")
    for kind in (3, 4, 5):
        field(page, f"Tipo {kind}").fill("0")
    paste(field(page, "Horas, P1"), "1000\t1000\t1000\t1000\t1000\t3760\r\n")
    click(page, "Añadir trimestre")
    page.keyboard.type("2017T1")
    for label in ("Consumo (MWh), P1", "En barras (MWh), P1"):
        paste(field(page, label).first, "10.000,0\t0\t0\t0\t0\t32.000,0\r\n" + "0\t0\t0\t0\t0\t0\r\n" * 3)
    for price in field(page, "Precio").all():
        price.fill("50")
    click(page, "Cálculo")
    expect(preview(page, "calculo")).to_contain_text("RSI = 372.552,60 €")
    assert_accessible(page)
    assert downloaded(page, lambda: click(page, "Anexo")).suggested_filename == "caso.anexo-confidencial.pdf"
    assert downloaded(page, lambda: click(page, "Word")).path().read_bytes().startswith(b"PK")
    for label, block in (
        ("Horas, P2", "1\t2\t3\t4\t5\t6"),
        ("Consumo (MWh), P1", "P1\tP2\n1\t2"),
        ("Consumo (MWh), P1", "1\t2\n" * 5),
    ):
        field(page, "Lugar").fill("")
        paste(field(page, label).first, block)
        expect(page.get_by_role("alert")).to_contain_text("no cabe")
    field(page, "Horas, P6").fill("")
    save(page)
    page.reload()
    expect(page.locator("#review")).to_contain_text("Liquidación 1 · Cálculo · Horas · P6")
    field(page, "Horas, P6").focus()
    field(page, "Lugar").focus()
    expect(page.locator("[aria-invalid]")).to_have_count(1)
    field(page, "Horas, P6").fill("3760")
    save(page)
    assert str(resolgen.settle(resolgen.load(folder / "caso.yaml")).definitiva) == "372552.60"


def test_saving_loses_nothing(page, folder):
    (folder / "_comun.yaml").write_text(
        case_yaml(lugar="Inca", expediente=None, proveedor=None, liquidaciones=None), "utf-8"
    )
    text = GENERAL.read_text("utf-8")
    text = text[text.index("proveedor:") :].replace("    n: 6", "    n: 6  # según REE") + "mi_nota: recordar\n"
    (folder / "caso.yaml").write_text(text, "utf-8")
    page.goto("/caso/caso.yaml")
    expect(field(page, "Lugar")).to_have_value("Inca")
    field(page, "Pd (kW)").fill("1300")
    click(page, "Añadir firma del contrato")
    save(page)
    group(page, "Antecedentes").get_by_role("button", name="Subir firma del contrato").click()
    save(page)
    expected = text.replace("pd_kw: 1200", "pd_kw: 1300").replace(
        "  - tipo: modificacion", "  - tipo: contrato\n  - tipo: modificacion"
    )
    assert (folder / "caso.yaml").read_text("utf-8") == expected

    click(page, "Quitar firma del contrato")
    asked = []
    page.once("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    page.get_by_role("link", name="← Casos").click()
    expect(page.locator("#cases")).to_be_visible()
    assert asked == ["beforeunload"]


def test_an_emptied_value_shows_the_common_one_again(page, folder):
    (folder / "_comun.yaml").write_text("lugar: Inca\n")
    (folder / "caso.yaml").write_text(CLEAN + "lugar: Telde\n", "utf-8")
    page.goto("/caso/caso.yaml")
    field(page, "Lugar").fill("")
    click(page, "Guardar")
    expect(field(page, "Lugar")).to_have_value("Inca")


def test_a_file_that_does_not_parse_is_mended_as_text(page, folder):
    (folder / "roto.yaml").write_text(CLEAN.replace("  nombre", "\tnombre"), "utf-8")
    page.goto("/")
    expect(page.locator("#cases")).to_contain_text("tabulador")
    page.get_by_role("link", name="roto").click()
    expect(page.locator("#review")).to_contain_text("Línea 11")
    assert_accessible(page)
    field(page, "Texto del archivo").fill(CLEAN)
    expect(preview(page)).to_contain_text("RESUELVE")
    save(page)
    assert (folder / "roto.yaml").read_text("utf-8") == CLEAN


def test_a_folder_that_mixes_seasons_gives_one_zip(page, folder):
    shutil.copy(GENERAL, folder)
    assert cli.run(["import", str(ROOT / "cases" / "examples" / "temporada-2018.csv"), "-o", str(folder)]) == 0
    page.goto("/")
    page.get_by_role("link", name="Valores comunes", exact=True).click()
    field(page, "Fecha").fill("14/11/2019")
    save(page)
    page.goto("/")
    expect(page.locator("#totals")).to_contain_text("1.473.525,53")
    field(page, "Filtrar").fill("desaladora telde")
    expect(page.locator("#cases tbody tr:visible")).to_have_count(2)

    click(page, "Generar temporada")
    field(page, "Temporada que generar").select_option("")
    field(page, "Motor de PDF").select_option("typst")
    click(page, "Generar")
    archive = downloaded(page, page.get_by_role("link", name="Descargar el ZIP").click)
    assert sorted(zipfile.ZipFile(archive.path()).namelist()) == [
        "CONFIDENCIAL/general.anexo-confidencial.pdf",
        "CONFIDENCIAL/resumen.xlsx",
        *(f"resoluciones/LIQ-DE-91{number}-19.pdf" for number in (1, 2, 3)),
        "resoluciones/general.pdf",
    ]
    assert zipfile.ZipFile(archive.path()).read("resoluciones/general.pdf") == rendered(GENERAL, "pdf", "typst")
    assert not list(folder.glob(".*"))


def test_next_seasons_case_and_a_comparison(page, folder, tmp_path):
    shutil.copy(GENERAL, folder)
    (tmp_path / "publicada.txt").write_bytes(rendered(GENERAL, "txt").replace(b"Proponer", b"Elevar"))
    page.goto("/caso/general.yaml")
    expect(preview(page)).to_contain_text("RESUELVE")
    page.locator("#published").set_input_files(tmp_path / "publicada.txt")
    marks = page.frame_locator("#comparison iframe").locator("td mark.distinta")
    expect(marks).to_have_text(["Proponer", "Elevar"])
    expect(marks.first).to_be_in_viewport()
    assert_accessible(page)
    report = page.context.new_page()
    report.set_content(page.locator("#comparison iframe").get_attribute("srcdoc"))
    expect(report.locator("#primera")).to_be_in_viewport()
    assert_accessible(report)

    page.goto("/")
    click(page, "Nuevo caso")
    field(page, "Nombre del caso").fill("2018/siguiente")
    field(page.locator("#new"), "Temporada").fill("2018")
    field(page, "Tomar el proveedor").select_option("general.yaml")
    assert_accessible(page)
    click(page, "Crear")
    expect(field(page, "Instalación")).to_have_value("planta de Telde (Las Palmas)")
    expect(field(page, "Provisional")).to_have_value("")
