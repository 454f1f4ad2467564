"""Two seasons in one served folder."""

import re
import zipfile

import docx
import pytest
from playwright.sync_api import expect

import resolgen
from tests.support import calculation, files_in, put, row
from tests.web.browsing import assert_accessible, click, downloaded, drop, field, from_menu, group, preview, save

pytestmark = pytest.mark.slow

HEAD = "expediente;temporada;fecha;nombre;instalacion;autorizacion;temporada_autorizacion;provisional;definitiva"


def table(path, year, *names):
    rows = (
        f"LIQ/DE/{n}/{year - 1999};{year};28/11/{year + 1};{name}, S.A.;fábrica de Inca;25/09/2015;2015;{year};{year}"
        for n, name in enumerate(names, 1)
    )
    return put(path, "\n".join([HEAD, *rows]))


def apply(page, *files):
    drop(page, *files)
    click(page, "Aplicar los cambios")
    expect(page.locator("#import")).to_be_hidden()


def set_board(page, chair):
    page.get_by_role("link", name="Valores comunes", exact=True).click()
    field(page, "Presidencia").fill(chair)
    for name in ("D. Primero", "D.ª Segunda"):
        click(page, "Añadir consejero")
        page.keyboard.insert_text(name)
    field(page, "Secretaría").fill("D. Secretario")
    save(page)


def final_zip(page):
    click(page, "Generar temporada")
    field(page.locator("#season"), "Motor de PDF").select_option("typst")
    page.get_by_label("Texto final").check()
    click(page, "Generar")
    download = downloaded(page, page.get_by_role("link", name="Descargar el ZIP").click)
    archive = zipfile.ZipFile(download.path())
    return download.suggested_filename, {name: archive.read(name) for name in archive.namelist() if "pdf" in name}


def test_two_seasons_are_worked_without_naming_a_folder_and_neither_touches_the_other(page, folder, tmp_path):
    page.goto("/")
    apply(page, table(tmp_path / "a.csv", 2016, "ALFA", "BETA"))
    expect(page.locator("h1")).to_have_text("Temporada 2016")
    set_board(page, "D.ª Presidenta Antigua")
    page.get_by_role("link", name="← Casos").click()
    name, first = final_zip(page)
    assert (name, len(first)) == ("temporada-2016-final.zip", 2)
    page.get_by_label("Texto final").uncheck()
    expect(page.get_by_role("link", name="Descargar el ZIP")).to_be_hidden()
    click(page.locator("#season"), "Cerrar")
    stored = files_in(folder / "2016")

    from_menu(page, "Empezar la temporada 2017")
    assert_accessible(page)
    click(page, "Empezar")
    expect(page.locator("h1")).to_have_text("Temporada 2017")
    expect(page.locator("#cases .badge")).to_have_text(["Sin terminar"] * 2)
    assert downloaded(page, lambda: click(page, "Descargar el libro")).suggested_filename == "temporada-2017.xlsx"
    page.get_by_role("navigation").get_by_text("2016").click()
    apply(page, table(tmp_path / "b.csv", 2017, "ALFA", "BETA", "GAMMA"))
    expect(page.locator("#cases tbody a")).to_have_text(["LIQ/DE/1/18", "LIQ/DE/2/18", "LIQ/DE/3/18"])
    set_board(page, "D. Presidente Nuevo")
    field(page, "Fecha").fill("05/12/2018")
    expect(page.locator("#overridden")).to_contain_text("«Fecha» no rige en 3 casos")
    assert_accessible(page)
    click(page, "Aplicarlo a los 3")
    expect(page.locator("#overridden")).to_be_empty()
    page.get_by_role("link", name="← Casos").click()
    expect(page.locator("main .meeting")).to_contain_text(re.compile(r"05/12/2018.[\s\S]+D. Presidente Nuevo"))
    assert_accessible(page)
    assert len(final_zip(page)[1]) == 3
    assert str(resolgen.load(folder / "2017" / "LIQ-DE-3-18.yaml").fecha) == "2018-12-05"

    page.goto("/")
    page.get_by_role("navigation").get_by_text("2016").click()
    assert (final_zip(page)[1], files_in(folder / "2016")) == (first, stored)


def test_a_mixed_folder_is_parted_and_shows_who_is_missing(page, folder):
    put(
        folder / "a.yaml",
        temporada="2016",
        expediente="LIQ/DE/1/17",
        proveedor={"nombre": "B, S.A.", "instalacion": "nave"},
    )
    put(folder / "b.yaml")
    page.goto("/")
    assert_accessible(page)
    click(page, "Separar por temporadas")
    expect(page.get_by_role("navigation").get_by_role("link")).to_have_text(["2016", "2017"])
    expect(page.locator("#cases .badge")).to_have_text(["Listo para firmar", "Falta"])
    click(page, "Nuevo caso")
    field(page, "Nombre del caso").fill("LIQ/DE/050/18")
    click(page, "Crear")
    expect(field(page, "Expediente")).to_have_value("LIQ/DE/050/18")
    assert (folder / "2017" / "LIQ-DE-050-18.yaml").exists()


def test_each_tab_has_its_preview_a_case_can_be_left_out_and_a_failure_costs_one_click(page, folder, tmp_path):
    other = page.context.new_page()
    for tab, year in ((page, 2016), (other, 2017)):
        tab.goto("/")
        drop(tab, table(tmp_path / f"{year}.csv", year, "ALFA", "BETA"))
        expect(tab.locator("#proposal .panel")).to_have_count(2)
    page.get_by_label("Importar LIQ-DE-2-17").uncheck()
    expect(page.locator("#import .result")).to_contain_text("1 caso nuevo, 1 fuera")
    assert_accessible(page)
    page.route("**/importar/aplicar", lambda route: route.abort(), times=1)
    click(page, "Aplicar los cambios")
    expect(page.locator("#import .result")).to_contain_text("No se puede hablar")
    for tab in (page, other):
        click(tab, "Aplicar los cambios")
        expect(tab.locator("#notice")).to_contain_text("creado")
    assert sorted(each.stem for each in folder.glob("*/*.yaml")) == ["LIQ-DE-1-17", "LIQ-DE-1-18", "LIQ-DE-2-18"]


def test_one_missing_price_is_one_error(page, folder):
    data = calculation()
    del data["trimestres"][1]["precio"]
    for number in (1, 2, 3):
        put(folder / f"{number}.yaml", liquidaciones=[{"provisional": "1,00", "calculo": data}])
    page.goto("/")
    expect(page.get_by_text("2017T2")).to_have_count(1)
    click(page, "Generar temporada")
    click(page, "Generar")
    expect(page.locator("#season .error")).to_have_text([re.compile("Falta el precio de 2017T2")])


def test_a_discarded_choice_does_not_come_back(page, folder):
    put(folder / "caso.yaml")
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto("/caso/caso.yaml")
    field(page, "Modelo").select_option("acuerdo-2015")
    expect(preview(page)).to_contain_text("ACUERDA")
    page.get_by_role("link", name="← Casos").click()
    expect(page.locator("#cases")).to_be_visible()
    page.go_back()
    expect(preview(page)).to_contain_text("RESUELVE")
    expect(field(page, "Modelo")).to_have_value("")


def test_a_cases_page_asks_saves_from_the_preview_follows_a_rename_and_takes_a_word_file(page, folder, tmp_path):
    path = put(folder / "2017" / "caso.yaml", liquidaciones=[row("1,00", "2,00")])
    page.goto("/caso/2017/caso.yaml")
    expect(preview(page)).to_contain_text("RESUELVE")
    asked = []
    page.once("dialog", lambda dialog: (asked.append(dialog.message), dialog.accept()))
    page.get_by_label("Texto final").check()
    downloaded(page, lambda: click(page, "Word"))
    assert "1 aviso sin revisar" in asked[0]

    other = page.context.new_page()
    other.goto("/caso/2017/caso.yaml")
    from_menu(other, "Cambiar el nombre")
    field(other, "Nombre nuevo").fill("otro")
    click(other, "Cambiar")
    expect(other.locator("h1")).to_have_text("otro")
    field(group(page, "Proveedor"), "Instalación").fill("nave de Inca")
    expect(preview(page)).to_contain_text("nave de Inca")
    page.locator("#resolucion").focus()
    page.keyboard.press("Control+s")
    expect(page.locator("#state")).to_have_text("Guardado")
    case = resolgen.load(path.with_stem("otro"))
    assert case.proveedor.instalacion == "nave de Inca"

    (draft := tmp_path / "borrador.docx").write_bytes(resolgen.render(case, "docx"))
    word = docx.Document(draft)
    run = next(run for each in word.paragraphs for run in each.runs if "Proponer" in run.text)
    run.text = run.text.replace("Proponer", "Elevar")
    word.save(draft)
    drop(page, draft, on="#resolucion")
    assert_accessible(page)
    click(page, "Aplicar los cambios")
    expect(preview(page)).to_contain_text("Elevar")
    assert [each.name for each in folder.rglob("[a-z]*.yaml") if each.is_file()] == ["otro.yaml"]
