"""What the annex says besides its arithmetic, on paper, in a terminal and with users' older templates."""

import hashlib
import re
import zipfile
from functools import cache

import pytest
import yaml

from resolgen import writers
from resolgen.case.figures import energies_digest
from resolgen.document.nodes import Chart
from resolgen.review import examine_file
from resolgen.spanish.numbers import format_euros
from tests.settlement.audited import earned, euros, keys, months, order
from tests.support import EXAMPLE_CASES, GENERAL, ROOT, calculation, computed, examined, row, wording
from tests.writers.paper import WRITERS, job, lines_of, printed, with_files

CUPS = "ES0021000000000000RC"
WITH_ANNEX = [path for path in EXAMPLE_CASES if "calculo:" in path.read_text("utf-8")]


def text_of(examination, files=None, *, annex=True):
    document, files = job(examination, with_files(files or {}), annex=annex)
    return re.sub(" +", " ", writers.write(document, "txt", files).decode())


def first_page(text):
    return text.partition("Lo que sigue")[0]


def general(calculo=(), **keys):
    """The general example, with some keys of its own or of its `calculo` replaced; None removes one."""
    case = yaml.load(GENERAL.read_text("utf-8"), yaml.BaseLoader) | keys
    data = case["liquidaciones"][0]["calculo"] | dict(calculo)
    case["liquidaciones"][0]["calculo"] = {key: value for key, value in data.items() if value is not None}
    return examined(yaml.safe_dump(case, allow_unicode=True))


def origin(count=2, barras="tabla"):
    names = [f"F1_0021_2017{number:04}.0" for number in range(count)]
    return {
        "archivos": [{"nombre": name, "sha256": hashlib.sha256(name.encode()).hexdigest()} for name in names],
        "barras": barras,
        "energias": energies_digest(general().case.liquidaciones[0].calculo.trimestres),
    }


@cache
def with_everything(files=2):
    operator = {"fe": "3.199.077,73", "pm1_kw": "6.853,51", "h": "9789", "di": "37,04", "rsi": "1.184.938,39"}
    provider = {
        "nombre": "DESALADORA DE EJEMPLO, S.A.",
        "instalacion": "planta de Telde",
        "cups": CUPS,
        "tarifa": "6.1A",
    }
    breach = {"inicio": "2017-11-30 19:00", "fin": "21:00", "n": "6", "pd_kw": "1200", "pmax_kw": "300"}
    return general(
        {"operador": operator, "origen": origin(files), "horas": None},
        sistema="canarias",
        proveedor=provider,
        incumplimientos=[breach | {"pt_kw": "6850", "prevista_kw": "8000"}],
    )


def test_the_parts_come_in_order_under_numbered_headings():
    document, _ = job(with_everything(), annex=True)
    headings = [(each.level, each.content[0].text) for each in document.blocks if getattr(each, "level", 1) > 1]
    sections = ["1. Datos", "2. Retribución", "3. Penalización", "4. Resultado", "5. Origen de las energías"]
    assert [text for level, text in headings if level == 2] == sections
    assert [text.split()[0] for level, text in headings if level == 3] == [
        f"{section}.{point}." for section, points in enumerate((3, 7, 4, 1), 1) for point in range(1, points + 1)
    ]


@cache
def pages_by_case(writer):
    cases = {path.stem: examine_file(path) for path in WITH_ANNEX} | {"everything": with_everything()}
    pdfs = printed(writer, {name: job(each, annex=True) for name, each in cases.items()})
    return {name: [" ".join(line.text for line in page) for page in lines_of(pdf)] for name, pdf in pdfs.items()}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.slow
def test_a_step_is_on_one_page_from_its_heading_to_its_result(writer):
    steps = {
        r"\d\. Facturación equivalente": r"Producto \(€\)",
        r"\d\. Descuento, DI": r"decimales, DI = .*(× diferencia|Término)",
        r"\d\. Retribución, RSI": r"(se aplica|se supera): RSI =",
        r"\d\. Porcentaje de penalización": r"Se aplica (con siete|el máximo)",
    }
    for name, pages in pages_by_case(writer).items():
        found = [(page, end) for start, end in steps.items() for page in pages if re.search(start, page)]
        assert len(found) >= 3, name
        assert [end for page, end in found if not re.search(end, page)] == [], name


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.slow
def test_page_1_holds_the_whole_answer(writer):
    for name, (first, *_) in pages_by_case(writer).items():
        for words in ("Liquidación definitiva", "Importe a regularizar", "Fórmula y límites", "Procedencia de los"):
            assert words in first, name


def test_page_1_adds_up_the_rows_and_says_which_are_stated():
    halves = [
        {"hasta": "2017-06-30", "provisional": "0", "calculo": calculation(quarters=["2017T1", "2017T2"])},
        {"desde": "2017-07-01", "provisional": "0", "calculo": calculation(quarters=["2017T3", "2017T4"])},
    ]
    text = first_page(text_of(examined(liquidaciones=halves)))
    # H is 14.000; 28,18 % of 50 × 89.920 is 1.266.972,80.
    assert "| Retribución (RSI) | 1.266.972,80 | 1.266.972,80 | 2.533.945,60 |" in text
    assert "Las horas de utilización se limitan a 14.000; serían 22.000." in text

    halves[1] = row("1.266.972,80", "0", desde="2017-07-01")
    text = first_page(text_of(examined(liquidaciones=halves)))
    assert "| Retribución (RSI) | 1.266.972,80 | – | – |" in text
    assert "no se calcula aquí" in text
    assert "No queda nada por regularizar en conjunto. Las diferencias de los tramos se compensan." in text


@pytest.mark.parametrize(
    ("keys", "calculo", "said"),
    [
        ({}, {}, "Las horas, los precios y las energías son los indicados en el expediente."),
        (
            {"sistema": "canarias"},
            {"horas": None},
            "son las del calendario de Canarias (anexo II de la Orden ITC/2794/2007).",
        ),
        ({"sistema": "canarias"}, {}, "en el expediente, que coinciden con las del calendario de Canarias (anexo II"),
        ({"sistema": "canarias"}, {"horas": "480; 816; 510; 850; 1040; 5064"}, "que difieren de las del calendario"),
        (
            {},
            {"origen": origin(1, "curva")},
            "(1 archivo importado). La energía en barras es la que traen las propias curvas.",
        ),
        (
            {},
            {"origen": origin(3, "perdidas_horarias")},
            "(3 archivos importados). La energía en barras es la medida más las pérdidas horarias",
        ),
    ],
)
def test_page_1_says_where_the_data_came_from(keys, calculo, said):
    assert said in first_page(text_of(general(calculo, **keys)))


def test_a_year_of_two_calendars_cites_both():
    data = calculation((1000, 0, 0, 0, 0, 9000), quarters=["2021T3", "2021T1", "2021T2", "2021T4"], horas=None)
    text = first_page(
        wording(True, temporada="2021", fecha="2022-11-28", sistema="canarias", liquidaciones=computed(data))
    )
    assert "(anexo II de la Orden ITC/2794/2007 y artículo 7 de la Circular 3/2020)" in text
    assert "El calendario de periodos cambió el 1 de junio de 2021" in text


def test_prices_from_the_table_are_told_from_the_cases_own():
    data, prices = calculation(), {f"2017T{n}": "41,00" for n in (1, 2, 3, 4)}
    for quarter in data["trimestres"][1:]:
        del quarter["precio"]
    text = text_of(examined(precios=prices, liquidaciones=computed(data)))
    assert "tabla de precios de la temporada, salvo en 2017T1, donde" in first_page(text)
    assert "| Precio (€/MWh) | 50,00 | 41,00 | 41,00 | 41,00 |" in text


def test_the_operators_figures_stand_beside_ours_and_the_first_difference_is_marked():
    text = text_of(with_everything())
    assert "La primera es H: 9.789 h frente a 9.790 h" in first_page(text)
    assert (
        "| FE (€) | 3.199.077,73 | 3.199.077,73 | Sí |\n"
        "| Pm1 (kW) | 6.853,51 | 6.853,51 | Sí |\n"
        "| H (h) | 9.789 | 9.790 | No: primera diferencia |\n"
        "| DI (%) | 37,04 | 37,05 | No |\n"
        "| RSI (€) | 1.184.938,39 | 1.185.258,30 | No |\n"
    ) in text


def test_a_power_that_the_operator_cut_agrees_and_shows_why():
    text = text_of(general({"operador": {"pm1_kw": "6853", "di": "37,05"}}))
    assert "que constan (Pm1, DI) coinciden" in first_page(text)
    assert "| Pm1 (kW) | 6.853 | 6.853,5 | Sí |" in text


def test_the_files_of_an_older_case_take_one_line_until_the_energies_change():
    record = origin(400)
    lines = "".join(sorted(f"{each['sha256']}\n" for each in record["archivos"]))
    digest = hashlib.sha256(lines.encode()).hexdigest()
    assert f"400 archivos, de F1_0021_20170000.0 a F1_0021_20170399.0 | {digest} |" in text_of(
        general({"origen": record})
    )
    text = text_of(general({"origen": record | {"energias": "0123456789abcdef"}}))
    assert "se han modificado después" in first_page(text)
    assert "F1_0021" not in text
    assert "pérdidas" not in text


def test_the_supply_point_is_in_the_annex_alone():
    assert CUPS in text_of(with_everything())
    assert CUPS not in text_of(with_everything(), annex=False)


@cache
def released(release):
    with zipfile.ZipFile(ROOT / "tests" / "release" / release / "templates.zip") as archive:
        return {name: archive.read(name) for name in archive.namelist() if re.fullmatch(r"anexo.*\.html", name)}


@pytest.mark.parametrize("release", ["v1", "e8489ed"])
@pytest.mark.slow
def test_no_mix_with_released_templates_drops_a_figure_or_a_reading(release):
    files = released(release)
    for names in (*([name] for name in files), ["anexo.html", "anexo/cuerpo.html"], list(files)):
        text = text_of(with_everything(), {name: files[name] for name in names})
        for words in (
            *("3.199.077,73", "9.790", "37,05 %", "1.185.258,30", "1.100.000,00", "41.201,8", "Ponderada", "7.200 kW"),
            *("dos reglas del artículo 8", "se estima con la tabla de pérdidas estándar", "No: primera diferencia"),
            "F1_0021_20170001.0",
        ):
            assert words in text, names
        assert "Incumplimiento del" in text_of(audited(), {name: files[name] for name in names}), names


@cache
def audited():
    """Paid for twelve months as if no order had been given, and 100 € too much in September."""
    totals = [earned(months(), month) or 0 for month in range(13)]
    payments = [
        {"mes": f"2017-{month:02}", "importe": euros(totals[month] - totals[month - 1] + 100 * (month == 9))}
        for month in range(1, 13)
    ]
    orders = [
        order([700] * 11 + [2400], "2017-10-07 12:00", "13:00", pt_kw="8000"),
        order([700] * 16, "2017-11-04 12:00", "13:20", tipo="4", residual_kw="700"),
        order(None, "2017-12-02 12:00", "13:00"),
    ]
    sources = {"2017T1": "Resolución de ejemplo de 1 de enero", "2017T2": "Otra de ejemplo"}
    return examined(**keys(*orders, row={"pagos": payments}, fuentes_de_precios=sources))


def test_each_order_has_a_line_and_a_breached_one_its_records():
    text = text_of(audited())
    assert (
        "| 07/10/2017, 12:00–13:00 | 5 | 800 | 2.400 | Incumplida |\n"
        "| 04/11/2017, 12:00–13:20 | 4 | 700 | 700 | Cumplida |\n"
        "| 02/12/2017, 12:00–13:00 | 5 | 800 | – | Se tiene por cumplida; no se ha verificado |\n"
    ) in text
    assert "Comprobadas con sus registros de cinco minutos: 2. Sin verificar: 1. Incumplidas: 1." in first_page(text)
    assert "| Minutos de reducción | 0 | 0 | 0 | 0 | 0 | 200 |" in text
    assert ("700; 700; 2.400." in text, "El expediente indica 8.000 kW" in text, "medid" in text) == (True, True, False)
    charts = [each for each in job(audited(), annex=True)[0].blocks if isinstance(each, Chart)]
    assert ([kw for _, kw in charts[1].bars], charts[1].levels[0][1]) == ([700] * 11 + [2400], 800)


def test_the_months_stand_side_by_side_and_page_1_says_why_the_amounts_differ():
    text = text_of(audited())
    june, december = (format_euros(earned(months(), month)) for month in (6, 12))
    assert f"| 06/2017 | {june} | {june} | 12/2017 | {format_euros(earned(months(), 12) + 100)} | {december} |" in text
    assert "| 05/2017 | 0,00 | – |" in text
    assert "Lo pagado se aparta de lo calculado desde septiembre de 2017." in first_page(text)
    assert "a cargo del proveedor: 100,00 € a su cargo por una causa que no se conoce" in first_page(text)
    assert "porque el operador no aplicó la penalización." in first_page(text)
    assert "coinciden" not in text


def test_what_does_not_apply_is_left_out_and_each_source_is_said_once():
    text = text_of(examined(**keys()))
    assert [words for words in ("6.2", "Coeficiente", "enalización", "udosa", "Órdenes") if words in text] == []
    assert (text.count("Fuente: artículo 6.1"), text.count("calendario de")) == (1, 1)
    assert "Fuente del precio de 2017T1: Resolución de ejemplo de 1 de enero." in text_of(audited())


def test_a_part_of_an_hour_is_printed_in_minutes():
    text = text_of(examined(**keys(order(start="2017-07-04 12:00", end="13:20", tipo="4"))))
    assert re.search(r"kWh ÷ \(\d+ h − 80 min\) = ", text)


@pytest.mark.parametrize("path", WITH_ANNEX, ids=lambda path: path.stem)
def test_calc_has_no_tex(resolgen, path):
    text = resolgen("calc", path).out
    assert "FE = ∑(h=1..4) [Peh (∑(j=1..6) Ej αj)h]" in text
    assert not re.search(r"[{}\\$_]", text)
