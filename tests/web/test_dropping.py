"""The drop zone, and the workbook that goes out and comes back."""

import io
import shutil
from datetime import date

import docx
import openpyxl
import pytest
from playwright.sync_api import expect

import resolgen
from demo.invented_curves import Load, invented_cups, write_curves
from resolgen.law import Span
from tests.support import CLEAN, GENERAL, ROOT, case_yaml, computed, wording
from tests.web.browsing import assert_accessible, click, downloaded, drop, field, rows_of

pytestmark = pytest.mark.slow


def test_a_corrected_workbook_shows_its_effect_before_anything_is_written(page, folder, tmp_path):
    shutil.copy(GENERAL, folder)
    page.goto("/")
    book = openpyxl.load_workbook(
        io.BytesIO(downloaded(page, lambda: click(page, "Descargar el libro")).path().read_bytes())
    )
    (paid,) = (cell for cell in book["Expedientes"][2] if cell.value == 1_100_000)
    paid.value = 1_090_000
    book.save(tmp_path / "libro.xlsx")
    (tmp_path / "notas.bin").write_bytes(b"\0\1\2")
    drop(page, tmp_path / "libro.xlsx", tmp_path / "notas.bin")
    expect(page.locator("#proposal")).to_contain_text("-8.330,31 € → 1.669,69 € (+10.000,00 €)")
    expect(page.locator("#proposal > .error")).to_contain_text("notas.bin")
    assert rows_of(page.locator("#proposal")) == [["Liquidación 1 · Provisional (€)", "1.100.000,00", "1.090.000,00"]]
    assert_accessible(page)
    assert (folder / "general.yaml").read_bytes() == GENERAL.read_bytes()
    click(page, "Aplicar los cambios")
    expect(page.locator("#cases")).to_contain_text("1.669,69")


def test_a_case_that_changes_before_the_import_is_applied_is_left_alone(page, folder):
    (folder := folder / "2018").mkdir()
    page.goto("/")
    drop(page, ROOT / "cases" / "examples" / "temporada-2018.csv")
    expect(page.locator("#proposal")).to_contain_text("LIQ-DE-911-19")
    (folder / "LIQ-DE-911-19.yaml").write_text(CLEAN, "utf-8")
    click(page, "Aplicar los cambios")
    expect(page.locator("#import .result")).to_contain_text("LIQ-DE-911-19.yaml: El archivo ya existe")
    click(page.locator("#import"), "Cerrar")
    expect(page.locator("#cases tbody a")).to_have_count(3)
    assert (folder / "LIQ-DE-911-19.yaml").read_text("utf-8") == CLEAN


def test_a_curve_with_no_cups_goes_to_the_case_that_is_chosen(page, folder, tmp_path):
    provider = {"nombre": "EJEMPLO, S.A.", "instalacion": "planta de Telde", "tarifa": "6.2"}
    data = {"pmax_kw": {"tipo_3": "0", "tipo_4": "0", "tipo_5": "0"}}
    prices = {f"2017T{n}": "50" for n in (1, 2, 3, 4)}
    text = case_yaml(proveedor=provider, sistema="canarias", precios=prices, liquidaciones=computed(data))
    (folder / "caso.yaml").write_text(text, "utf-8")
    load = Load(invented_cups(1), Span(date(2017, 1, 1), date(2017, 12, 31)), "canarias")
    (curve,) = write_curves(tmp_path / "curvas", [load], "ends")
    curve.write_text("\n".join(line.partition(";")[2] for line in curve.read_text("ascii").splitlines()), "ascii")
    page.goto("/")
    (curve.parent / "foto.png").write_bytes(b"\x89PNG\r\n\x1a\n\0")
    drop(page, curve.parent)
    expect(page.locator("#proposal")).to_contain_text("no dice su CUPS")
    field(page, "Caso al que van").select_option("caso.yaml")
    expect(page.locator("#proposal figure img")).to_be_visible()
    expect(page.locator("#proposal .error")).to_have_count(0)
    assert_accessible(page)
    click(page, "Aplicar los cambios")
    page.get_by_role("link", name="LIQ/DE/900/18").click()
    expect(page.locator("#records")).to_contain_text(f"sumadas de {curve.name}")
    quarters = resolgen.load(folder / "caso.yaml").liquidaciones[0].calculo.trimestres
    assert sum(mwh for each in quarters for mwh in each.consumo_mwh) * 10**6 == sum(load.wh(60))


def test_a_resolution_becomes_a_case_and_its_word_draft_comes_back(page, folder, tmp_path):
    (tmp_path / "publicada.txt").write_text(wording(), "utf-8")
    page.goto("/")
    drop(page, tmp_path / "publicada.txt")
    click(page, "Aplicar los cambios")
    page.get_by_role("link", name="LIQ/DE/900/18").click()
    draft = docx.Document(io.BytesIO(downloaded(page, lambda: click(page, "Word")).path().read_bytes()))
    for run in (run for paragraph in draft.paragraphs for run in paragraph.runs if "cuanto antecede" in run.text):
        run.text = run.text.replace("cuanto antecede", "lo expuesto")
    draft.save(tmp_path / "revisado.docx")
    page.goto("/")
    drop(page, tmp_path / "revisado.docx")
    expect(page.locator("#proposal")).to_contain_text("Los importes no cambian")
    assert ["Retoque 1 · Debe decir", "—", "lo expuesto"] in rows_of(page.locator("#proposal"))
    assert_accessible(page)
    click(page, "Aplicar los cambios")
    expect(page.locator("#warnings")).to_contain_text("dice «lo expuesto»")
