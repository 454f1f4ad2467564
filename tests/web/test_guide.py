"""The guide's steps for a season, followed to the letter and counted."""

import re
import zipfile

import pypdfium2
import pytest
from playwright.sync_api import expect

from demo.season import write_inputs
from tests.support import ROOT
from tests.web.browsing import assert_accessible, downloaded, field

pytestmark = pytest.mark.slow

STEPS = " ".join((ROOT / "docs" / "guia.md").read_text("utf-8").split("### Una temporada")[1].split("###")[0].split())
# The first file and the last are picked in the system's own window, and then «Abrir».
CLICKS_TO_PICK = 3


class Newcomer:
    """Uses only what the guide names in bold, and clicks on a field before typing unless the cursor is there."""

    def __init__(self, page):
        self.page, self.clicks, self.typed = page, 0, 0

    def press(self, name):
        assert f"**{name}**" in STEPS
        named = re.compile(f"^{re.escape(name)}( en \\d|:|$)")
        button, link, box = (self.page.get_by_role(role, name=named) for role in ("button", "link", "checkbox"))
        button.or_(link).or_(box).first.click()
        self.clicks += 1

    def write(self, text, label=None):
        if label:
            assert f"**{label}**" in STEPS
            field(self.page, label).first.click()
            self.clicks += 1
        self.page.keyboard.insert_text(text)
        self.typed += 1


def test_fifteen_providers_from_an_empty_folder_to_final_pdfs(page, tmp_path):
    files = write_inputs(tmp_path)
    page.set_default_timeout(240_000)
    page.goto("/")
    assert_accessible(page)
    user = Newcomer(page)

    with page.expect_file_chooser() as chooser:
        user.press("Elegir archivos")
    chooser.value.set_files(files)
    user.clicks += CLICKS_TO_PICK
    expect(page.locator("#proposal figure")).to_have_count(15, timeout=120_000)
    assert_accessible(page)
    user.press("Aplicar los cambios")
    expect(page.locator("#cases .badge")).to_have_text(["Sin terminar"] * 15)
    assert_accessible(page)

    user.press("Valores comunes")
    user.write("D.ª Presidenta de Ejemplo", "Presidencia")
    for name in ("D. Primer Consejero", "D.ª Segunda Consejera", "D. Tercer Consejero"):
        user.press("Añadir consejero")
        user.write(name)
    user.write("D. Secretario de Ejemplo, Secretario del Consejo", "Secretaría")
    user.press("Guardar")
    expect(page.locator("#state")).to_have_text("Guardado")
    user.press("← Casos")

    user.press("Revisar los avisos")
    assert_accessible(page)
    user.write("Marta Gil", "Quién revisa")
    for left in reversed(range(page.locator("#warnings form").count())):
        user.write("Cotejado con los registros", "Motivo")
        user.press("Aceptar")
        expect(page.locator("#warnings form")).to_have_count(left)
    expect(page.locator("#cases .badge")).to_have_text(["Listo para firmar"] * 15)

    for name in ("Generar temporada", "Texto final", "Generar"):
        user.press(name)
    archive = zipfile.ZipFile(downloaded(page, lambda: user.press("Descargar el ZIP")).path())
    assert sum(name.endswith(".anexo-confidencial.pdf") for name in archive.namelist()) == 15
    for number in range(921, 936):
        text = (
            pypdfium2.PdfDocument(archive.read(f"resoluciones/LIQ-DE-{number}-17.pdf"))[0]
            .get_textpage()
            .get_text_range()
        )
        assert ("Tercer Consejero" in text, "BORRADOR" in text) == (True, False)
    # Each of the four kinds of warning takes a reason and two clicks.
    assert (user.typed, user.clicks) == (10, 27)
