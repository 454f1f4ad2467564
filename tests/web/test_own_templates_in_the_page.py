"""The logo and the folder's own templates, which the page and the commands share."""

import shutil

import pytest
from PIL import Image
from playwright.sync_api import expect

from resolgen import cli
from tests.support import CLEAN, ROOT
from tests.web.browsing import assert_accessible, click, downloaded, field, from_menu, preview

pytestmark = pytest.mark.slow


def test_an_uploaded_logo_and_a_changed_template_give_the_commands_bytes(page, folder, tmp_path):
    (folder / "caso.yaml").write_text(CLEAN, "utf-8")
    (tmp_path / "falso.png").write_text("no es una imagen", "utf-8")
    Image.new("RGB", (300, 100), "navy").save(tmp_path / "escudo.jpg")
    page.goto("/")
    from_menu(page, "Logotipo")
    for name, answer in (("falso.png", "no se puede leer"), ("escudo.jpg", "Logotipo guardado")):
        field(page, "Imagen").set_input_files(tmp_path / name)
        click(page, "Guardar el logotipo")
        expect(page.locator("body")).to_contain_text(answer)
    page.goto("/caso/caso.yaml")
    expect(preview(page).locator("img.logo")).to_be_visible()

    proposal = folder / "_plantillas" / "apartados" / "7-propuesta.html"
    proposal.parent.mkdir()
    shutil.copy(ROOT / "templates" / "apartados" / proposal.name, proposal)
    proposal.write_text(proposal.read_text("utf-8") + "<p>Párrafo de la casa.</p>", "utf-8")
    page.evaluate("dispatchEvent(new Event('focus'))")
    expect(preview(page)).to_contain_text("Párrafo de la casa.")
    assert cli.run(["render", str(folder), "-o", str(tmp_path / "salida"), "--format", "pdf,docx"]) == 0
    for button, name in (("PDF", "caso.pdf"), ("Word", "caso.docx")):
        download = downloaded(page, page.get_by_role("button", name=button).click)
        assert download.path().read_bytes() == (tmp_path / "salida" / name).read_bytes()

    proposal.write_text("{% if %}", "utf-8")
    page.reload()
    expect(page.locator("#review")).to_contain_text("7-propuesta.html, línea 1: La plantilla está mal escrita")
    proposal.unlink()
    page.goto("/")
    from_menu(page, "Logotipo")
    assert_accessible(page)
    click(page, "Quitar el logotipo")
    expect(page.locator("#notice")).to_have_text("Logotipo quitado.")
    assert [path.parent.name for path in folder.rglob("*.png") if path.is_file()] == ["logo.png"]
