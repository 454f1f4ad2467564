"""Slips in a calculation's data, each made in the general example, and the keys that spare typing it."""

import json
from pathlib import Path

import pytest

from resolgen import load, settle
from resolgen.review.plausibility import ABOUT_THE_DATA
from tests.support import GENERAL, ROOT, examined

TEXT = GENERAL.read_text("utf-8")
HOURS = "      horas: [486, 810, 510, 850, 1040, 5064]\n"
BY_CALENDAR = TEXT.replace(HOURS, "") + "sistema: Canarias\n"
PRICES = "precios:\n  2017T1: 50,10\n  2017-T2: 48,86\n  T3 2017: 47,25\n  2017t4: 52,40\n"
UNPRICED = "".join(line for line in TEXT.splitlines(True) if "precio:" not in line)


def changed(right, wrong, text=TEXT):
    assert right in text
    return text.replace(right, wrong, 1)


def found(text):
    """Each finding but those on wording, as its code, its key and its message."""
    findings = [each for each in examined(text).findings if not each.code.startswith("texto-")]
    return [
        (each.code, next(step for step in each.key[::-1] if isinstance(step, str)), each.message) for each in findings
    ]


@pytest.mark.parametrize(
    ("right", "wrong", "code", "key", "expected"),
    [
        (
            "[486, 810, 510,",
            "[510, 810, 486,",
            "horas-fuera-de-calendario",
            "horas",
            "486; 810; 510; 850; 1.040; 5.064",
        ),
        ("[486, 810,", "[468, 810,", "horas-no-suman", "horas", "Canarias, el más parecido, da 486;"),
        ("1040, 5064", "1040, 5066", "horas-no-suman", "horas", "5.064"),
        ("0; 0; 0; 0; 4.802,6;", "0; 0; 0; 4.802,6; 0;", "energia-sin-horas", "consumo_mwh", "P4 (4.802,6 MWh)"),
        ("2.622,8; 4.467,2", "2.455,8; 4.467,2", "perdidas-inverosimiles", "barras_mwh", "hasta 2.824,2"),
        ("10.556,0", "15.056,0", "perdidas-inverosimiles", "barras_mwh", "hasta 11.517,5"),
        ("[2, 0, 0,", "[0, 2, 0,", "faltan-horas-de-reduccion", "horas_reduccion", "2 h en P1"),
        (
            "      horas_reduccion: [2, 0, 0, 0, 0, 0]\n",
            "",
            "faltan-horas-de-reduccion",
            "horas_reduccion",
            "2 h en P1",
        ),
        ("fin: 2017-11-30 21:00", "fin: 21:30", "faltan-horas-de-reduccion", "horas_reduccion", "0,5 h en P2"),
        # (861,3 + 2.455,8) MWh ÷ 486 h
        ("pt_kw: 6850", "pt_kw: 685", "pt-inverosimil", "pt_kw", "6.825 kW"),
        ("pt_kw: 6850", "pt_kw: 68500", "pt-inverosimil", "pt_kw", "6.825 kW"),
        ("pmax_kw: 300", "pmax_kw: 30", "pmax-no-contratada", "pmax_kw", "200, 300, 400, 500, 600 y 800"),
        ("1.100.000,00", "110.000,00", "provisional-inverosimil", "provisional", "1.091.669,69"),
        ("1.100.000,00", "1.481.572,88", "provisional-inverosimil", "provisional", "1.185.258,30"),
        ("1.100.000,00", "818.752,26", "provisional-inverosimil", "provisional", "1.091.669,69"),
    ],
)
def test_a_slip_is_named_at_its_key_with_what_was_expected(right, wrong, code, key, expected):
    at_key = [(each, message) for each, where, message in found(changed(right, wrong)) if where == key]
    assert any(code == each and expected in message for each, message in at_key), at_key


@pytest.mark.parametrize(
    ("right", "other"),
    [
        ("1040, 5064", "1040, 5063"),
        ("1040, 5064", "1040, 5065"),
        ("10.556,0", "11.517,4"),
        ("pmax_kw: 300", "pmax_kw: 600"),
        ("1.100.000,00", "1.481.572,87"),
        ("1.100.000,00", "818.752,27"),
        ("[2, 0, 0,", "[7, 3, 0,"),
    ],
)
def test_what_is_within_bounds_gets_no_warning(right, other):
    assert found(changed(right, other)) == []


def test_an_order_in_separate_stretches_needs_only_their_hours():
    assert found(changed("[2, 0,", "[1, 0,") + "    nt: 12\n") == []


def test_the_peninsulas_hours_after_2014():
    # 2017 has 60 working days of type A, 32 of A1, 32 of B, 44 of B1 and 63 of C.
    text = changed("486, 810, 510, 850, 1040, 5064", "616, 856, 456, 760, 1008, 5064")
    assert ("peninsula-tras-2014", "horas") in [each[:2] for each in found(text)]


def test_no_shipped_case_gets_a_warning_about_its_data(resolgen):
    codes = {each["codigo"] for each in json.loads(resolgen("check", ROOT / "cases", "--json").out)}
    assert "lectura-pt" in codes
    assert codes.isdisjoint({*ABOUT_THE_DATA, "sala-distinta"})


def test_with_the_system_and_the_folders_prices_nothing_is_typed_twice(resolgen):
    Path("_comun.yaml").write_text(PRICES + "sistema: canarias\n", "utf-8")
    Path("caso.yaml").write_text(UNPRICED.replace(HOURS, ""), "utf-8")
    assert str(settle(load("caso.yaml")).definitiva) == "1091669.69"
    assert [each["codigo"] for each in json.loads(resolgen("check", "caso.yaml", "--json").out)] == [
        "texto-regularizacion"
    ]


@pytest.mark.parametrize(
    ("text", "code", "key"),
    [
        (TEXT.replace(HOURS, ""), "falta-clave", "horas"),
        (UNPRICED + changed("  2017t4: 52,40\n", "", PRICES), "falta-clave", "precio"),
        (UNPRICED + changed("52,40", "caro", PRICES), "valor-no-valido", "2017T4"),
        (UNPRICED + PRICES + "  primavera: 40\n", "valor-no-valido", "primavera"),
        (UNPRICED + PRICES + "  2017 T1: 40\n", "clave-repetida", "2017T1"),
        (UNPRICED + "precios: 50,10\n", "valor-no-valido", "precios"),
        (changed("Canarias", "Madeira", BY_CALENDAR), "valor-no-valido", "sistema"),
        (changed("0; 0; 0; 0; 4.802,6;", "0; 0; 0; 4.802,6; 0;", BY_CALENDAR), "horas-imposibles", "consumo_mwh"),
        (changed("proveedor:", "proveedor:\n  cups: ES0999000000000001QX"), "valor-no-valido", "cups"),
    ],
    ids=range(9),
)
def test_what_cannot_be_completed_is_an_error(text, code, key):
    assert [(each.code, each.key[-1]) for each in examined(text).findings if each.level == "error"] == [(code, key)]


def test_stated_hours_and_a_cases_own_price_win_with_a_warning():
    hours = changed("[486, 810,", "[488, 808,") + "sistema: canarias\n"
    assert [each[0] for each in found(hours)] == ["horas-fuera-de-calendario"]
    assert examined(hours).settlement.liquidaciones[0].calculo.pm1_kw * 486 == 3_317_100
    prices = TEXT + changed("52,40", "54,20", PRICES)
    ((code, key, message),) = found(prices)
    assert (code, key, "52,40" in message, "54,20" in message) == ("precio-distinto", "precio", True, True)
    assert str(examined(prices).settlement.definitiva) == "1091669.69"


def test_a_tariff_does_not_sway_the_files_decimal_mark():
    text = changed("proveedor:", "proveedor:\n  tarifa: 6.1\n  cups: es 0999 0000 0000 0001 qq 0f")
    text = changed("1.710,5", "1.710", text)
    assert (found(text), examined(text).case.proveedor.cups) == ([], "ES0999000000000001QQ0F")


def test_2021_is_a_doubtful_reading():
    row = "{trimestre: 2021T2, precio: 50, consumo_mwh: 900; 0; 0; 0; 0; 900, barras_mwh: 950; 0; 0; 0; 0; 950}"
    text = TEXT[: TEXT.index("  - tipo: modificacion")].replace("2017", "2021") + "sistema: baleares\nliquidaciones:\n"
    calculation = f"    calculo: {{pmax_kw: {{tipo_3: 0, tipo_4: 0, tipo_5: 0}}, trimestres: [{row}]}}\n"
    for start, doubtful in (("2021-05-31", True), ("2021-06-01", False)):
        codes = [
            each[0]
            for each in found(f"{text}  - desde: {start}\n    hasta: 2021-06-30\n    provisional: 0\n{calculation}")
        ]
        assert ("lectura-dos-calendarios" in codes, "lectura-h-anual" in codes) == (doubtful, True)


def with_operator(**figures):
    return changed(HOURS, f"{HOURS}      operador:\n" + "".join(f"        {key}: {figures[key]}\n" for key in figures))


OURS = {"fe": "3.199.077,73", "pm1_kw": "6.853,51", "h": "9.790", "di": "37,05 %", "rsi": "1.185.258,30"}


@pytest.mark.parametrize("figures", [OURS, {"pm1_kw": "6854"}, {"pm1_kw": "6853"}, {"h": "9790", "di": "37,0468"}])
def test_the_operators_figures_agree_to_the_decimals_that_they_have(figures):
    assert found(with_operator(**figures)) == []


@pytest.mark.parametrize(
    ("theirs", "key", "ours"),
    [
        ({"rsi": "1.185.258,31"}, "rsi", "1.185.258,30"),
        ({"rsi": "1,00", "di": "37,04"}, "di", "37,05"),
        ({"rsi": "1,00", "di": "1", "h": "9.830", "pm1_kw": "6.825,31"}, "pm1_kw", "6.853,512"),
        ({"h": "9791"}, "h", "9.790"),
        ({"fe": "3.199.077,72", "h": "1"}, "fe", "3.199.077,73"),
    ],
)
def test_the_first_step_that_differs_is_named(theirs, key, ours):
    ((code, where, message),) = found(with_operator(**OURS | theirs))
    assert (code, where, ours in message) == ("operador-difiere", key, True)


@pytest.mark.parametrize(
    ("right", "wrong", "code", "key"),
    [("52,40", "54,20", "precio-distinto", "precio"), ("D. Consejero de", "D. Otro de", "sala-distinta", "sala")],
)
def test_within_one_directory_the_odd_one_out_is_named(resolgen, right, wrong, code, key):
    def warned():
        findings = json.loads(resolgen("check", "casos", "--json").out)
        return [(Path(each["archivo"]).stem, each["clave"][-1]) for each in findings if each["codigo"] == code]

    Path("casos/otra").mkdir(parents=True)
    Path("casos/a.yaml").write_text(TEXT, "utf-8")
    Path("casos/otra/z.yaml").write_text(changed(right, wrong), "utf-8")
    assert warned() == []
    Path("casos/z.yaml").write_text(changed(right, wrong), "utf-8")
    assert warned() == [("a", key), ("z", key)]
    Path("casos/b.yaml").write_text(TEXT.replace("D.ª", "Doña"), "utf-8")
    assert warned() == [("z", key)]
