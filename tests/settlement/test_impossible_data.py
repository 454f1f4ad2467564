"""Each is an error at its own key and line; none defaults to zero."""

import pytest

from tests.support import GENERAL, errors, only_error, row

TEXT = GENERAL.read_text("utf-8")
LAST_QUARTER = TEXT[TEXT.index("        - trimestre: 2017T4") : TEXT.index("incumplimientos:")]


@pytest.mark.parametrize(
    ("right", "wrong", "code", "at"),
    [
        ("[486,", "[0,", "horas-imposibles", "horas:"),
        ("850, 1040", "0, 1040", "horas-imposibles", "horas:"),
        ("[2, 0,", "[486, 0,", "horas-imposibles", "horas_reduccion:"),
        ("[2, 0,", "[-2, 0,", "valor-no-valido", "horas_reduccion:"),
        ("0; 0; 1.710,5;", "0; ; 1.710,5;", "valor-no-valido", "0; ; 1.710,5"),
        ("0; 0; 1.710,5;", "0; 1.710,5;", "valor-no-valido", "0; 1.710,5"),
        (LAST_QUARTER, "", "trimestres-no-cubren", "trimestres:"),
        (LAST_QUARTER, LAST_QUARTER + LAST_QUARTER.replace("2017T4", "4T 2017"), "trimestres-no-cubren", "4T 2017"),
        (LAST_QUARTER, LAST_QUARTER + LAST_QUARTER.replace("2017T4", "2018T1"), "trimestres-no-cubren", "2018T1"),
        ("          precio: 48,86\n", "", "falta-clave", "2017T2"),
        ("48,86", "48.865", "valor-no-valido", "48.865"),
        ("meses: 3,", "meses: 4,", "ponderacion-no-valida", "pmax_kw:"),
        ("meses: 3, ", "", "ponderacion-no-valida", "pmax_kw:"),
        ("tipo_1: 200, ", "", "potencia-imposible", "pmax_kw:"),
        ("2017-10-01", "2017-11-01", "ponderacion-no-valida", "pmax_kw:"),
        ("2017-10-01", "2017-10-02", "ponderacion-no-valida", "efectos:"),
        ("2017-10-01", "2017-01-01", "ponderacion-no-valida", "efectos:"),
        ("2017-10-01", "2018-01-01", "ponderacion-no-valida", "efectos:"),
        (
            "tipo: autorizacion\n    fecha: 2015-09-25\n    temporada: 2015",
            "tipo: contrato",
            "ponderacion-no-valida",
            "pondera",
        ),
        ("      horas:", "      formula: 6.1\n      horas:", "formula-no-aplicable", "formula:"),
        ("    calculo:", "    definitiva: 1.091.669,70\n    calculo:", "cifra-contradicha", "definitiva:"),
    ],
    ids=lambda value: value[:20],
)
def test_error_at_its_line(right, wrong, code, at):
    text = TEXT.replace(right, wrong)
    error = only_error(text)
    assert error.code == code
    assert at in text.split("\n")[error.line - 1]


def test_a_contradiction_shows_both_figures_and_agreement_is_fine():
    stated = TEXT.replace("    calculo:", "    definitiva: 1.091.669,70\n    calculo:")
    assert "1.091.669,70 €, pero el cálculo da 1.091.669,69 €" in only_error(stated).text
    assert errors(stated.replace("669,70", "669,69")) == []


def test_no_energy_in_period_1_asks_for_the_amount():
    error = only_error(TEXT.replace("mwh: 861,3", "mwh: 0").replace("mwh: 2.455,8", "mwh: 0"))
    assert "«definitiva»" in error.remedy


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ([row(definitiva=None)], "falta-clave"),
        ([], "falta-clave"),
        ([row(), row()], "periodo-no-valido"),
        ([row(hasta="30/06/2017"), row(desde="30/06/2017")], "periodo-no-valido"),
        ([row(desde="31/12/2016")], "periodo-no-valido"),
        ([row(desde="02/06/2017", hasta="01/06/2017")], "periodo-no-valido"),
        ([row(campaña="2016")], "periodo-no-valido"),
        ([row(campaña="Nov-Dic 2014")], "periodo-no-valido"),
        ([row("9" * 28)], "valor-no-valido"),
    ],
)
def test_impossible_rows(rows, code):
    assert only_error(liquidaciones=rows).code == code
