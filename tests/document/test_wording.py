"""The text follows the facts and the result."""

import itertools
import re

import pytest

from resolgen import writers
from resolgen.case.values import MODELS
from resolgen.codes import Caution
from resolgen.law import regimes
from resolgen.review import examine_file
from resolgen.spanish.text import listing
from tests.support import GENERAL, breach, document, examined, row, templates, wording

CORRECT = "calculadas correctamente"
PROVIDER, OPERATOR = "FUNDICIÓN DE EJEMPLO, S.A.", "Red Eléctrica de España, S.A."
AUTHORISED = {"tipo": "autorizacion", "fecha": "2008-09-25", "temporada": "2008/2009"}


@pytest.mark.parametrize(("model", "season"), list(itertools.product(MODELS, regimes())))
def test_any_model_renders_with_any_regime_and_repeats_no_slip(model, season):
    text = wording(modelo=model, temporada=season)
    assert ("RESUELVE" in text) == (model != "acuerdo-2015")
    assert ("se autorizó" in text) == (model == "resolucion")
    assert text.count("Finalmente") == (season not in ("2011/2012", "2012/2013"))
    slips = r"26 DE JUNIO|27 septiembre|de la ITC|ITC/ |aplicara|este vigente|Dónde|S\.A "
    slips += r"|de [A-Z][a-z]+ de 20| [,.]|  \w|\.\."
    assert re.findall(slips, re.sub(r"(?m)^(\|.*| +)", "", text)) == []


def conclusions(text, model):
    """What is found and what is proposed. An acuerdo says both twice, with its executive summary."""
    found = re.findall(r"(?s)que las cantidades pagadas a cuenta por (.*?), por lo que.*?a aprobación de (.*?)\n", text)
    assert len(found) == (2 if model == "acuerdo-2015" else 1)
    return found


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    ("article", "of_the_provider"), [(None, "de AGUAS"), ("el", "del AGUAS"), ("las", "de las AGUAS")]
)
@pytest.mark.parametrize(
    ("definitive", "comparison", "side"),
    [("100,01", "son inferiores en 0,01 Euros a la", "a favor"), ("99,99", "superan en 0,01 Euros la", "a cargo")],
)
def test_a_difference_is_the_providers_and_goes_into_the_operators_settlement(
    model, article, of_the_provider, definitive, comparison, side
):
    """Article 15.2.2 orders no payment, and by article 16.1 the operator only passes the funds on."""
    text = wording(
        modelo=model,
        proveedor={"nombre": "AGUAS", "articulo": article, "instalacion": "nave"},
        liquidaciones=[row(hasta="30/6/2017"), row("100,00", definitive, desde="1/7/2017")],
        importe_en_letras="sí",
    )
    for finding, proposal in conclusions(text, model):
        assert finding.endswith(f"{comparison} liquidación definitiva, importe a regularizar {side} {of_the_provider}")
        assert f"0,01 Euros (cero euros con un céntimo) {side} {of_the_provider}, que será considerada por" in proposal
        assert "del Sistema en su liquidación y facturación, conforme al apartado 2.2 del artículo 15" in proposal
        assert "resuelto" not in proposal
    assert re.findall(f"debe abonar|a favor de Red|exceden|{CORRECT}", text) == []


TWO_BREACHES = [breach(porcentaje="10"), breach("2017-12-05 10:00", "11:00")]
ENDED = "Esta liquidación tiene en cuenta que el contrato quedó resuelto automáticamente por un segundo incumplimiento"
NO_DIFFERENCE = "respecto de las cantidades pagadas a cuenta, diferencia alguna a favor ni a cargo del proveedor"


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    ("rows", "whose", "owed"),
    [
        ([row("90", "0")], "correspondiente a", f"diferencia de 90,00 Euros a cargo de {PROVIDER}, que"),
        ([row("90", "-5")], "a cargo de", f"diferencia de 95,00 Euros a cargo de {PROVIDER}, que"),
        ([row("90", "95")], "a abonar a", f"diferencia de 5,00 Euros a favor de {PROVIDER}, que"),
        ([row("0", "0")], "correspondiente a", f"sin que resulte, {NO_DIFFERENCE}. "),
        (
            [row("5", "0", hasta="30/6/2017"), row("-5", "0", desde="1/7/2017")],
            "correspondiente a",
            f"sin que resulte en conjunto, {NO_DIFFERENCE}. ",
        ),
    ],
)
def test_after_a_second_breach_the_proposal_says_that_the_contract_ended_and_who_owes_what(model, rows, whose, owed):
    """Articles 8.2ª and 14.3."""
    for _, proposal in conclusions(wording(modelo=model, liquidaciones=rows, incumplimientos=TWO_BREACHES), model):
        assert proposal.startswith(f"la liquidación definitiva {whose} {PROVIDER}, por la prestación")
        assert owed in proposal
        assert f". {ENDED} de una orden de reducción de potencia, de acuerdo con los artículos 8 y 14 de la" in proposal
        assert proposal.count("Orden ITC/2370/2007, de 26 de julio") == 1


def test_a_second_breach_in_the_extension_ends_the_extended_contract():
    breaches = [breach("20/11/2014 10:00", "11:00", porcentaje="10"), breach("21/11/2014 10:00", "11:00")]
    rows = [row(), row("50", "0", campaña="Nov-Dic 2014")]
    text = wording(temporada="2013/2014", liquidaciones=rows, incumplimientos=breaches)
    assert "el contrato, prorrogado para los meses de noviembre y diciembre de 2014, quedó resuelto" in text


def test_nothing_is_to_be_paid_after_a_penalty_of_the_whole_amount_and_the_contract_goes_on():
    text = wording(liquidaciones=[row("90", "0")], incumplimientos=[breach(porcentaje="100")])
    assert f"«La aprobación de la liquidación definitiva correspondiente a {PROVIDER}, por" in text
    assert "quedó resuelto" not in text


@pytest.mark.parametrize(
    ("name", "article", "printed"),
    [
        ("INDUSTRIAS DE EJEMPLO", None, "e INDUSTRIAS"),
        ("Hidráulica de Ejemplo", None, "e Hidráulica"),
        ("HIERROS DE EJEMPLO", None, "y HIERROS"),
        ("INSTITUTO DE EJEMPLO", "el", "y el INSTITUTO"),
    ],
)
def test_the_conjunction_before_the_provider_follows_its_sound(name, article, printed):
    text = wording(proveedor={"nombre": name, "articulo": article, "instalacion": "nave"})
    assert f"formalizado entre {OPERATOR} {printed} " in text


@pytest.mark.parametrize(
    ("conjunction", "becomes", "words"),
    [
        ("y", "e", "Incumplimientos; ÍNDICE; «hijos»; Híbridos; Ybarra; i; islas.yaml"),
        ("y", "y", "hielo; HIERROS; Yesos; Energías; 1; oro; «»"),
        ("o", "u", "origen; «Horas»; Óxidos; <ol>; 8; 80,5; 8.000; 11; 11,5; 11.000; 11000000; 11 de mayo"),
        ("o", "o", "inicio; huecos; 18; 110; 1.100; 1100; 11.0000; 0,8"),
        ("o del", "o del", "8 de mayo"),
    ],
)
def test_a_listing_ends_with_the_conjunction_that_its_last_item_calls_for(conjunction, becomes, words):
    for word in words.split("; "):
        assert listing(["a", "b", word], conjunction) == f"a, b {becomes} {word}"


def test_the_contract_is_told_last_and_with_the_last_name_unless_the_case_places_it():
    """As in the published resolution for Boo, 2011/2012. LIQ/DE/117/17 places it after the authorisation."""
    change = {"tipo": "cambio_denominacion", "fecha": "1/1/2016", "anterior": "UNO"}
    told = r"se autorizó (?:la aplicación|el cambio)|.*(?= ha procedido a la formalización)"
    last, placed = (
        list(filter(None, re.findall(told, wording(antecedentes=[AUTHORISED, *contract, change]).split("\n2. ")[0])))
        for contract in ([], [{"tipo": "contrato"}])
    )
    assert last == ["se autorizó la aplicación", "se autorizó el cambio", PROVIDER]
    assert placed == ["se autorizó la aplicación", "UNO", "se autorizó el cambio"]


def test_differences_that_cancel_out_are_not_called_correct():
    text = wording(liquidaciones=[row("10", "11", hasta="30/6/2017"), row("11", "10", desde="1/7/2017")])
    assert "las diferencias se compensan" in text
    assert CORRECT not in text
    assert "de 1 de enero de 2017 a 31 de diciembre de 2017»" in text


def test_negative_amounts_are_owed_by_the_provider():
    text = wording(liquidaciones=[row("-21,00", "-21,00")], importe_en_letras="sí")
    assert f"liquidación definitiva a cargo de {PROVIDER}" in text
    assert "la cantidad de 21,00 Euros (veintiún euros)" in text
    assert "a abonar a" not in text
    assert "abonando" not in text


def test_a_gap_between_rows_is_not_covered_up():
    text = wording(liquidaciones=[row(hasta="31/3/2017"), row(desde="15/7/2017")])
    assert "de 1 de enero de 2017 a 31 de marzo de 2017 y de 15 de julio de 2017 a 31 de diciembre de 2017" in text
    assert "entre enero y marzo de 2017 y entre el 15 de julio de 2017 y el 31 de diciembre de 2017" in text


def test_without_its_extension_only_the_title_and_periods_change():
    text = wording(temporada="2013/2014")
    assert "TEMPORADA 2013/2014.\n" in text
    assert "a 31 de octubre de 2014»" in text
    assert "temporada 2013/2014 (Incluidos los meses de noviembre y diciembre" in text


@pytest.mark.parametrize(
    ("phrase", "last_without", "first_with"),
    [
        ("ETU/1282/2017", 2017, 2018),
        ("de los que se definen en el apartado 3.3", 2017, 2018),
        ("subastas de comercializadores de último recurso que correspondan", 2017, 2018),
        ("Circular 3/2020", 2020, 2021),
        ("Orden TED/371/2021, de 19 de abril, por la que se establecen los precios de los cargos", 2020, 2021),
        ("Orden TED/1315/2022, de 23 de diciembre, modifica", 2022, 2023),
        ("valor mínimo de 0,8 MW", 2022, 2023),
        ("mercado diario y los precios", 2022, 2023),
        ("Real Decreto 244/2019", 2022, 2023),
    ],
)
def test_each_reform_is_recited_from_its_first_season(phrase, last_without, first_with):
    assert phrase not in wording(temporada=last_without)
    assert phrase in wording(temporada=first_with)


def test_weighting_in_the_first_regime_closes_section_3():
    change = {
        "tipo": "modificacion",
        "fecha": "1/3/2012",
        "efectos": "1/4/2012",
        "pondera_pmax": "sí",
        "apartado": "2.1",
    }
    text = wording(temporada="2011/2012", antecedentes=[AUTHORISED, change])
    assert "(P_{máx,i1} × 5 + P_{máx,i2} × 7)/12" in text
    assert "en el apartado 2.1 de esta resolución.\n\n4. REPERCUSIONES" in text


def test_each_former_name_holds_until_its_change():
    changes = [
        {"tipo": "cambio_denominacion", "fecha": f"1/1/201{n}", "anterior": name}
        for n, name in enumerate(["UNO", "DOS"])
    ]
    text = wording(antecedentes=[AUTHORISED, *changes])
    assert "al suministro de UNO en" in text
    assert "de la empresa UNO a favor de DOS en" in text
    assert f"de la empresa DOS a favor de {PROVIDER} en" in text


def test_a_plural_body_takes_plural_verbs_and_an_abbreviation_ends_the_sentence():
    provider = {"nombre": "Aguas Unidas", "articulo": "las", "instalacion": "planta de Sol, S.A."}
    text = wording(proveedor=provider, liquidaciones=[row("1", "2")])
    assert "Las Aguas Unidas han obtenido" in text
    assert "a favor de las Aguas Unidas" in text
    assert "para las Aguas Unidas en su planta de Sol, S.A.\n" in text


def test_the_honorific_sets_the_titles():
    text = wording(sala={"presidencia": "Don A", "consejeros": ["D. B", "D. C"], "secretaria": "Dña. D"})
    assert "\nPresidente\n" in text
    assert "\nSecretaria de la Sala\n" in text


def test_an_order_that_ends_at_midnight_stays_on_its_day():
    text = wording(incumplimientos=[breach(end="1/12/2017 00:00", porcentaje="5")])
    assert "entre las 19:00 horas y las 24:00 horas del 30 de noviembre de 2017" in text


def test_a_draft_marks_its_blanks():
    draft = document(examined(fecha=None, sala=None), final=False)
    assert writers.write(draft, "html", templates()).decode().count("<mark>[pendiente:") == 4


def test_nothing_confidential_reaches_the_public_resolution():
    """Every writer is a function of the document, which is the same as if only the results had been stated."""
    text = GENERAL.read_text("utf-8")
    stated = text[: text.index("    calculo:")] + "    definitiva: 1.091.669,69\nincumplimientos:\n"
    stated += "  - {inicio: 2017-11-30 19:00, fin: 21:00, porcentaje: 7.8960521}\n"
    assert document(examine_file(GENERAL)) == document(examined(stated))
    assert "6.853,5" in repr(document(examine_file(GENERAL), annex=True))


def test_the_annex_after_a_second_breach_says_that_the_amount_is_stated():
    text = GENERAL.read_text("utf-8").replace("    calculo:", "    definitiva: 5\n    calculo:")
    annex = repr(document(examined(text + "  - {inicio: 2017-12-01 10:00, fin: 11:00}\n"), annex=True))
    assert "no se contrasta con estos datos" in annex


def test_a_former_name_may_take_no_article():
    change = {
        "tipo": "cambio_denominacion",
        "fecha": "1/1/2016",
        "anterior": "AGUAS, S.A.",
        "articulo_anterior": "ninguno",
    }
    text = wording(
        proveedor={"nombre": "CONSORCIO", "articulo": "el", "instalacion": "nave"}, antecedentes=[AUTHORISED, change]
    )
    assert "de la empresa AGUAS, S.A. a favor del CONSORCIO" in text


def test_each_term_cites_the_last_resolution_before_the_next_change():
    def change(month, **keys):
        return {"tipo": "modificacion", "fecha": f"15/{month}/2017", "efectos": f"1/{month + 1}/2017", **keys}

    text = wording(antecedentes=[AUTHORISED, change(3, pondera_pmax="sí"), change(5), change(9, pondera_pmax="sí")])
    assert "de fechas 15 de marzo de 2017 y 15 de septiembre de 2017" in text
    assert re.findall(r"apartado 1\.3 de la .* Minas de \d+ de (\w+ de \d+)", text) == [
        "septiembre de 2008",
        "mayo de 2017",
        "septiembre de 2017",
    ]


def test_a_breach_in_the_extension_penalises_only_its_months():
    rows, breaches = [row(), row(campaña="Nov-Dic 2014")], [breach("20/11/2014 10:00", "11:00", porcentaje="10")]
    text = wording(temporada="2013/2014", liquidaciones=rows, incumplimientos=breaches)
    assert "correspondido en los meses de noviembre y diciembre de 2014 de no haberse" in text


def test_the_annex_words_every_doubtful_reading():
    text = "".join(templates().files[f"anexo/{name}.html"].text for name in ("lecturas", "frases"))
    worded = re.findall(r'codigo == "([\w-]+)"', text)
    assert sorted(worded) == sorted(code for code in Caution if code.startswith("lectura-"))
