"""Filling in a case: blanks, plain words, pasting, and the keyboard."""

import re
import shutil
from decimal import Decimal

import pytest
from playwright.sync_api import expect

import resolgen
from resolgen import writers
from resolgen.case.loader import read_keys
from resolgen.document.blanks import with_blanks
from resolgen.folder.starter import starter
from resolgen.phrases import Phrase
from resolgen.web import wording
from tests.settlement.audited import keys, order
from tests.support import CLEAN, GENERAL, NOWHERE, breach, calculation, case_yaml, computed, row, templates
from tests.web.browsing import ZOOMED, assert_accessible, click, downloaded, field, group, paste, preview, save

pytestmark = pytest.mark.slow


def sketch(text):
    document = with_blanks(NOWHERE, read_keys(text.encode(), NOWHERE).data, templates())
    return writers.write(document, "txt", templates()).decode()


def test_a_blank_case_is_calm(page, folder):
    (folder / "caso.yaml").write_bytes(starter())
    page.goto("/caso/caso.yaml")
    expect(preview(page).locator("h1 mark").first).to_be_visible()
    expect(preview(page)).to_contain_text("[proveedor]")
    expect(page.locator("#review summary")).to_contain_text("datos por rellenar")
    expect(page.locator("main .error, [aria-invalid]")).to_have_count(0)
    assert not re.search(r"\w_\w|\.yaml|«[a-z]+»", page.locator("main").inner_text().replace("«sí»", ""))
    assert_accessible(page)
    field(page, "Temporada").first.fill("20")
    field(page, "Temporada").first.press("1")
    page.wait_for_timeout(500)
    expect(page.locator("main .error, [aria-invalid]")).to_have_count(0)
    field(page, "Nombre").first.focus()
    expect(field(page, "Temporada").first).to_have_attribute("aria-invalid", "true")
    page.keyboard.press("Tab")
    expect(page.locator("[aria-invalid]")).to_have_count(2)
    assert_accessible(page)


def test_no_stand_in_passes_for_a_fact():
    assert not re.search(r"201[67]|[015],00|correctamente|de marzo de 2011|\bX\b", sketch(starter().decode()))
    unpaid = sketch(case_yaml(liquidaciones=[row("5.000,00", "")], incumplimientos=[breach("", "")]))
    assert ("5.000,00" in unpaid, "FUNDICIÓN DE EJEMPLO" in unpaid) == (True, True)
    assert not re.search(r"0,01|4\.999,99|31,00|10:00|a favor del proveedor", unpaid)
    assert not re.search(r"0,31|0,42", sketch(case_yaml(coeficiente="0,,")))
    assert "1.091.669,69" not in sketch(GENERAL.read_text("utf-8").replace("pd_kw: 1200", "pd_kw: x"))


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("Quite `pondera_pmax` o indique `definitiva`.", "Quite «Pondera Pmáx» o indique «Definitiva»."),
        ("Sale {OF_THE_KEY} `liquidaciones[2].provisional`.", "Sale del dato «Liquidación 2 · Provisional»."),
        ("Deje uno, en los `precios` de {COMMON_FILE}.", "Deje uno, en los «Precios» de los valores comunes."),
        ("Añada uno de tipo `autorizacion`, o borre {THE_KEY}.", "Añada uno de tipo «Autorización», o borre el dato."),
        ("Dice {typed}.", "Dice «definitiva» en _comun.yaml."),
    ],
)
def test_messages_use_the_forms_words_and_leave_the_users_alone(written, shown):
    assert wording.plainly(Phrase(written, typed="«definitiva» en _comun.yaml")) == shown


def test_the_board_and_the_prices_are_pasted_into_the_common_values(page, folder):
    (folder / "caso.yaml").write_text(case_yaml(sala=None), "utf-8")
    page.goto("/caso/_comun.yaml")
    paste(field(page, "Presidencia"), "D.ª Ana\r\n• D. Bruno\r\n\r\nD. Dimas, Secretario del Consejo\r\n")
    paste(field(page, "Consejero").first, "D. Bruno\nD.ª Carla\nD. Ciro")
    click(page, "Añadir precio")
    paste(field(page, "Trimestre"), "2017T1\t50,10\r\n2017T2\t48,86\r\n2017T3\t1\r\n")
    paste(field(page, "Precio (").last, "47,25\t52,40")
    save(page)
    assert_accessible(page)
    case = resolgen.load(folder / "caso.yaml")
    assert (case.sala.consejeros, case.sala.secretaria) == (
        ("D. Bruno", "D.ª Carla", "D. Ciro"),
        "D. Dimas, Secretario del Consejo",
    )
    assert case.precios == {
        f"2017T{n}": Decimal(each) for n, each in enumerate(("50.10", "48.86", "47.25", "52.40"), 1)
    }
    field(page, "Trimestre").last.fill("2017T1")
    field(page, "Lugar").focus()
    expect(group(page, "Precios").locator("li").last.locator(".error")).to_be_visible()


def test_powers_and_prices_are_pasted_into_a_calculation(page, folder):
    shutil.copy(GENERAL, folder)
    page.goto("/caso/general.yaml")
    paste(field(page, "Tipo 1").first, "1\t2\t3\t4\t5\r\n6\t7\t8\t9\t10\r\n")
    paste(field(page, "Precio (").first, "41\r\n42\r\n43\r\n44\r\n")
    paste(field(page, "Consumo (MWh), P1").first, "1\t2\t3\t4\t5\t6\t21")
    expect(page.get_by_role("alert")).to_contain_text("no cabe")
    save(page)
    data = resolgen.load(folder / "general.yaml").liquidaciones[0].calculo
    assert [list(each.by_type.values()) for each in data.pmax_kw] == [[1, 2, 3, 4, 5], [6, 7, 8, 9, 10]]
    assert [(each.precio, each.barras_mwh[0] == 21) for each in data.trimestres] == [
        (n, False) for n in (41, 42, 43, 44)
    ]


def test_the_pdf_is_three_tabs_away_and_the_preview_is_reached_at_200_percent(page, folder):
    (folder / "caso.yaml").write_text(CLEAN, "utf-8")
    page.goto("/caso/caso.yaml")
    expect(preview(page)).to_contain_text("RESUELVE")
    for _ in range(3):
        page.keyboard.press("Tab")
    assert downloaded(page, lambda: page.keyboard.press("Enter")).suggested_filename == "caso.pdf"
    page.set_viewport_size(ZOOMED)
    page.get_by_role("button", name="Revisión y vista previa").press("Enter")
    expect(page.locator("#resolucion")).to_be_in_viewport()
    assert_accessible(page)
    page.goto("/no-existe")
    assert_accessible(page)


@pytest.mark.parametrize(
    ("text", "months", "powers"),
    [("1\t2\t3\t4\t5", None, [1, 2, 3, 4, 5]), ("1\r\n2\r\n3\r\n", None, [1, 2, 3]), ("12\t1\t2\t3", 12, [1, 2, 3])],
)
def test_powers_pasted_in_the_first_box_go_to_their_types(page, folder, text, months, powers):
    (folder / "caso.yaml").write_text(case_yaml(**keys()), "utf-8")
    page.goto("/caso/caso.yaml")
    paste(field(group(page, "Pmáx"), "Meses"), text)
    save(page)
    (only,) = resolgen.load(folder / "caso.yaml").liquidaciones[0].calculo.pmax_kw
    assert (only.meses, list(only.by_type.values())) == (months, powers)


def test_quarters_pasted_over_fewer_rows_with_excels_zeros(page, folder):
    data = calculation(quarters=["2017T1", "2017T2"])
    (folder / "caso.yaml").write_text(case_yaml(liquidaciones=computed(data)), "utf-8")
    page.goto("/caso/caso.yaml")
    paste(
        field(page, "Trimestre").first,
        "".join(f"2017T{n}\t50" + "\t\t - \t3\t4\t5\t6" * 2 + "\r\n" for n in range(1, 5)),
    )
    save(page)
    quarters = resolgen.load(folder / "caso.yaml").liquidaciones[0].calculo.trimestres
    assert [each.barras_mwh for each in quarters] == [(0, 0, 3, 4, 5, 6)] * 4


def test_payments_months_and_records_are_pasted_and_the_calculation_downloaded(page, folder):
    (folder / "caso.yaml").write_text(case_yaml(**keys(order())), "utf-8")
    page.goto("/caso/caso.yaml")
    click(page, "Añadir pago")
    paste(field(group(page, "Pagos"), "Mes"), "01/2017\t1.000,50\t-\r\n02/2017\t-20,00\t5,00\r\n")
    field(page, "Provisional").fill("")
    paste(field(page, "Consumo (MWh), P6").first, "9001\r\n9002\r\n")
    paste(field(page, "Registros"), "700\r\n" * 12)
    save(page)
    assert_accessible(page)
    case = resolgen.load(folder / "caso.yaml")
    (paid,) = case.liquidaciones
    assert (str(paid.provisional), case.ordenes[0].registros_kw) == ("975.50", (700,) * 12)
    assert [each.consumo_mwh[5] for each in paid.calculo.meses[:2]] == [9001, 9002]
    assert downloaded(page, lambda: click(page, "Excel")).suggested_filename == "caso.anexo-confidencial.xlsx"
    page.goto("/")
    expect(page.locator("#cases .cause")).to_contain_text("a favor del proveedor, por una causa que no se conoce")
