import re

import pytest

from resolgen.review import examine_file
from tests.support import (
    CLEAN,
    EXAMPLE_CASES,
    GENERAL,
    PUBLISHED_CASES,
    breach,
    calculation,
    codes,
    computed,
    examined,
    row,
)

AUTHORISED = {"tipo": "autorizacion", "fecha": "2015-09-25", "temporada": "2015"}
DENIED = {"tipo": "denegacion", "fecha": "2015-09-25"}
REVOKED = {"tipo": "revocacion", "fecha": "2015-10-25", "deja_sin_efecto": "2015-09-25", "temporada": "2015"}
ENGLISH = re.compile(r"\b(the|should|input|expected|found|while|field|valid|required|mapping|None)\b")


def board(*members):
    return {"presidencia": "D.ª Ana Ruiz", "consejeros": list(members), "secretaria": "D. Abel Sanz, Secretario"}


def test_a_clean_case_raises_no_alarm():
    assert codes(CLEAN) == []
    assert codes(GENERAL.read_text("utf-8").replace("1.100.000,00", "1.091.669,69")) == []


def test_the_three_real_inconsistencies_and_nothing_else():
    assert {path.stem: codes(path.read_bytes()) for path in PUBLISHED_CASES} == {
        "LIQ-DE-098-18": [],
        "LIQ-DE-103-18": ["revocacion-sin-resolucion"],
        "LIQ-DE-113-15": [],
        "LIQ-DE-117-17": ["coeficiente-no-cuadra"],
        "ferroatlantica-boo-2011-2012": ["sin-expediente", "antecedentes-desordenados"],
    }


def with_data(season=2017, **changes):
    data = calculation(quarters=[f"{season}T{n}" for n in (1, 2, 3, 4)], **changes)
    return {"temporada": season, "liquidaciones": computed(data)}


def provider(name, plant):
    return {"proveedor": {"nombre": name, "instalacion": plant}}


def renamed(**keys):
    change = {"tipo": "cambio_denominacion", "fecha": "1/1/2016", "anterior": "AGUAS, S.A.", **keys}
    return {
        "proveedor": {"nombre": "CONSORCIO", "articulo": "el", "instalacion": "nave"},
        "antecedentes": [AUTHORISED, change],
    }


def weighted(first, desde):
    change = {"tipo": "modificacion", "fecha": desde, "efectos": desde, "pondera_pmax": "sí"}
    last_quarter = computed(calculation(quarters=["2017T4"]), desde=desde)
    return {"antecedentes": [AUTHORISED, change], "liquidaciones": first + last_quarter}


def residual(kilowatts):
    return {"tipo_3": 0, "tipo_4": 0, "tipo_5": kilowatts}


def share(period_6):
    return [10000, 10000, 10000, 10000, 60000 - period_6, period_6]


# The code, a case just on the wrong side, and one just on the right side.
@pytest.mark.parametrize(
    ("code", "wrong", "right"),
    [
        ("sin-fecha", {"fecha": None}, {}),
        ("sin-sala", {"sala": None}, {}),
        ("fecha-antes-del-fin", {"fecha": "31/12/2017"}, {"fecha": "01/01/2018"}),
        ("expediente-posterior", {"expediente": "LIQ/DE/1/19"}, {"expediente": "liq/de/1/18"}),
        ("regimen-no-corresponde", {"regimen": "2018"}, {"regimen": "2015"}),
        ("persona-repetida", {"sala": board("Doña ANA RUÍZ", "D. B")}, {"sala": board("D. A", "D. B")}),
        ("pocos-consejeros", {"sala": board("D. A")}, {"sala": board("D. A", "D. B")}),
        ("sin-autorizacion", {"antecedentes": None}, {}),
        (
            "sin-autorizacion",
            {"antecedentes": [AUTHORISED | {"temporada": 2018}]},
            {"antecedentes": [AUTHORISED | {"temporada": 2017}]},
        ),
        ("revocacion-sin-resolucion", {"antecedentes": [AUTHORISED, REVOKED]}, {"antecedentes": [DENIED, REVOKED]}),
        ("articulo-del-nombre-anterior", renamed(), renamed(articulo_anterior="ninguno")),
        (
            "porcentaje-inverosimil",
            {"incumplimientos": [breach(porcentaje="3,125")]},
            {"incumplimientos": [breach(porcentaje="3,126")]},
        ),
        (
            "ponderacion-sin-aplicar",
            weighted(desde="1/10/2017", first=[row(hasta="30/9/2017")]),
            weighted(desde="1/10/2017", first=[]) | {"antecedentes": [AUTHORISED]},
        ),
        (
            "antecedente-posterior",
            {"antecedentes": [AUTHORISED | {"fecha": "29/11/2018"}]},
            {"antecedentes": [AUTHORISED | {"fecha": "28/11/2018"}]},
        ),
        (
            "nombre-no-encaja",
            {"proveedor": {"nombre": "El Pozo", "instalacion": "en su nave"}},
            {"proveedor": {"nombre": "El Pozo", "instalacion": "subestación"}},
        ),
        (
            "incumplimiento-largo",
            {"incumplimientos": [breach("30/11/2017 08:00", "20:05", porcentaje=5)]},
            {"incumplimientos": [breach("30/11/2017 08:00", "20:00", porcentaje=5)]},
        ),
        (
            "texto-medianoche",
            {"incumplimientos": [breach(end="01/12/2017 00:05", porcentaje=5)]},
            {"incumplimientos": [breach(end="24:00", porcentaje=5)]},
        ),
        ("coeficiente-no-cuadra", {"temporada": "2013/14"}, {"temporada": "2013/14", "coeficiente": "0,80429674"}),
        ("nombre-no-encaja", provider("el CONSORCIO", "nave"), provider("EL POZO", "nave")),
        ("nombre-no-encaja", provider("A", "nave (Inca)."), provider("A", "nave de Sol, S.A.")),
        ("cifra-inverosimil", with_data(price="400,01"), with_data(price="400")),
        ("horas-no-suman", with_data(2020), with_data(2019)),
        (
            "requisitos-articulo-9",
            with_data(mwh=[10000] * 5 + [62000], pmax_kw=residual(5001)),
            with_data(mwh=[10000] * 5 + [62000], pmax_kw=residual(5000)),
        ),
        ("requisitos-articulo-9", with_data(2023, pmax_kw=residual(9201)), with_data(2023, pmax_kw=residual(9200))),
        ("requisitos-articulo-9", with_data(2020, mwh=share(54999)), with_data(2020, mwh=share(55000))),
        ("requisitos-articulo-9", with_data(2021, mwh=share(50999)), with_data(2021, mwh=share(51000))),
        ("ponderacion-sin-antecedente", with_data(pmax_kw=[residual(0) | {"meses": 6}] * 2), with_data()),
        ("texto-regimen", {"temporada": 2018}, {}),
        (
            "texto-modelo-y-regimen",
            {"modelo": "acuerdo-2015", "temporada": "2013/14"},
            {"modelo": "acuerdo-2015", "temporada": "2012/13"},
        ),
        ("texto-coeficiente", {"coeficiente": "0,9"}, {"coeficiente": "0,9", "temporada": "2013/14"}),
        ("texto-importe-negativo", {"liquidaciones": [row("0", "-0,01")]}, {"liquidaciones": [row("0", "0")]}),
        (
            "texto-parte-de-temporada",
            {"liquidaciones": [row(desde="2/1/2017")]},
            {"liquidaciones": [row(desde="1/1/2017")]},
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_both_sides_of_each_warning(code, wrong, right):
    assert not examined(**wrong).failed
    assert code in codes(**wrong)
    assert not examined(**right).failed
    assert code not in codes(**right)


def test_energy_at_the_busbars_against_the_metered_energy():
    assert "cifra-inverosimil" in codes(GENERAL.read_text("utf-8").replace("9.929,1", "99.291"))
    assert "barras-bajo-consumo" in codes(GENERAL.read_text("utf-8").replace("919,9", "861,2"))
    assert "barras-bajo-consumo" not in codes(GENERAL.read_text("utf-8").replace("919,9", "861,3"))


def test_an_accepted_warning_is_still_listed_and_a_misspelt_code_is_an_error():
    (finding,) = examined(fecha=None, avisos_aceptados=["Sin fecha"]).findings
    assert finding.accepted
    assert codes(avisos_aceptados=["sin-fehca"]) == codes(avisos_aceptados=["falta-clave"]) == ["valor-no-valido"]


MANY_FAULTS = {
    "values": [
        ("LIQ/DE/901/18", "901-18"),
        ("2018-11-28", "2018-02-30"),
        ("temporada: 2017\n", "temporada: 2014\nmodelo: resolucion2015\nlugar: [Madrid]\nimporte_en_letras: quizá\n"),
        ("D.ª Presidenta", "Presidenta"),
        ("  instalacion:", "instalacion:"),
        ("tipo: modificacion", "tipo: modifcacion"),
        ("1.100.000,00", "1.100.000,005"),
        ("horas_reduccion", "horas_reducion"),
        ("2017T2", "segundo"),
        ("pd_kw: 1200", "pd_kw: 1,2 MW"),
        ("n: 6", "n: 6,5\n    n: 7"),
    ],
    "stages": [
        ("fecha: 2018-11-28", "fecha: mañana"),
        ("    - D.ª Consejera de Ejemplo\n", ""),
        ("planta de Telde", "planta #2 de Telde"),
        ("2017-09-20", "2014-09-20"),
        ("2017T3", "2017T2"),
        ("[486,", "[0,"),
        ("919,9", "19,9"),
        ("n: 6", "n: 60"),
    ],
}


@pytest.mark.parametrize("name", MANY_FAULTS)
def test_all_of_a_files_findings_come_at_once(name, golden):
    text = GENERAL.read_text("utf-8")
    for right, wrong in MANY_FAULTS[name]:
        text = text.replace(right, wrong, 1)
    report = "".join(f"{finding.line}: [{finding.code}] {finding.text}\n" for finding in examined(text).findings)
    assert not ENGLISH.search(report)
    golden(f"messages/{name}.txt", report)


def test_the_warnings_of_the_shipped_cases(golden):
    findings = [(path, each) for path in PUBLISHED_CASES + EXAMPLE_CASES for each in examine_file(path).findings]
    golden(
        "messages/cases.txt",
        "".join(f"{path.name}:{each.line}: [{each.code}] {each.text}\n" for path, each in findings),
    )
