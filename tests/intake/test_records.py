"""Five-minute records go to their orders, and the curves are set beside them."""

import json
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from zoneinfo import ZoneInfo

import pytest

import resolgen as api
from demo.invented_curves import Load, intervals, write_curves
from resolgen.law.calendars import period_at
from tests.intake.meters import CUPS, OTHER_CUPS, as_csv, as_xlsx, span
from tests.intake.test_curves import CASES, IN, found, snapshot, write_case
from tests.settlement.audited import POWERS, half_up, keys, order

MADRID = ZoneInfo("Europe/Madrid")
FIVE = timedelta(minutes=5)
MET = [700 + number for number in range(12)]
BREACHED = [700] * 9 + [801, 2400, 800]
HEADER = ["CUPS", "Fecha y hora", "Potencia (kW)"]


def case(*orders, name="a", cups=CUPS, **changes):
    write_case(name, cups, expediente=f"LIQ/DE/{ord(name)}/18", **keys(*orders or [order()], **changes))


def rows(powers=MET, start="2017-07-04T12:00+02:00", cups=CUPS, label="{end:%d/%m/%Y %H:%M}"):
    first = datetime.fromisoformat(start).astimezone(UTC)
    times = [(first + n * FIVE).astimezone(MADRID) for n in range(len(powers) + 1)]
    return [
        [cups, *label.format(start=begin, end=end, utc=end.astimezone(UTC), summer=int(bool(end.dst()))).split(";"), kw]
        for begin, end, kw in zip(times, times[1:], powers, strict=False)
    ]


def records(name="a", at=0):
    return list(api.load(CASES / f"{name}.yaml").ordenes[at].registros_kw or [])


@pytest.fixture
def take(resolgen):
    def run(*tables, header=HEADER, more=()):
        IN.mkdir(exist_ok=True)
        for number, table in enumerate(tables):
            content = table if isinstance(table, bytes) else as_csv([header, *table]).encode()
            (IN / f"registros{number}.{'xlsx' if content[:2] == b'PK' else 'csv'}").write_bytes(content)
        return resolgen("import", IN, "-o", CASES, "--update", *more)

    return run


@pytest.mark.parametrize(
    ("header", "label", "spell"),
    [
        (HEADER, "{end:%d/%m/%Y %H:%M}", str),
        (["cups", "Fecha", "Hora", "kW"], "{end:%Y-%m-%d;%H:%M:%S}", str),
        (["CUPS", "Inicio", "Potencia_MW"], "{start:%d/%m/%Y %H:%M}", lambda kw: f"0,{kw}"),
        (["CUPS", "Fecha", "Hora de inicio", "Potencia media [MW]"], "{start:%d/%m/%Y;%H:%M}", lambda kw: f"0.{kw}"),
        (["CUPS", "Inicio", "Fin", "Demanda kW"], "{start:%d/%m/%Y %H:%M};{end:%d/%m/%Y %H:%M}", str),
        (["CUPS", "Fecha", "Hora", "Potencia"], "{start:%d/%m/%Y;%H:%M}-{end:%H:%M}", lambda kw: f"{kw} kW"),
        (["CUPS", "Fecha y hora UTC", "Potencia (kW)"], "{utc:%Y-%m-%d %H:%M}", str),
        (["CUPS", "Instante", "Potencia (kW)"], "{utc:%Y-%m-%dT%H:%M:%SZ}", str),
        (["CUPS", "Fecha y hora", "Potencia residual (kW)", "Potencia (kW)"], "{end:%d/%m/%Y %H:%M};800", str),
    ],
)
@pytest.mark.slow
def test_a_table_gives_an_order_its_records(take, header, label, spell):
    case()
    result = take(rows(list(map(spell, MET)), label=label), header=header)
    assert (result.status, result.err, records()) == (0, "", MET)


def test_a_sheet_with_real_dates_and_numbers(take):
    case()
    cells = [[CUPS, datetime(2017, 7, 4, 12) + n * FIVE, kw / 1000] for n, kw in enumerate(MET, 1)]
    assert take(as_xlsx([["CUPS", "Fecha y hora", "Potencia (MW)"], *cells])).status == 0
    assert records() == MET


def test_records_outside_every_order_are_passed_over_and_the_same_again_changes_nothing(take):
    case()
    table = rows(["9000", "x", *MET, "9000"], "2017-07-04T11:50+02:00") + rows(MET, "2017-03-01T10:00+01:00") * 2
    assert (take(table[::-1]).err, records()) == ("", MET)
    before = snapshot()
    assert (take(table, table).status, snapshot()) == (0, before)


def test_a_corrected_table_replaces_the_records(take, resolgen):
    case(order(pt_kw="8000"))
    take(rows(BREACHED))
    assert json.loads(resolgen("calc", CASES / "a.yaml", "--json").out)["ordenes"][0]["cumplida"] is False
    assert (take(rows()).status, records()) == (0, MET)


@pytest.mark.parametrize("label", ["{end:%d/%m/%Y %H:%M}", "{start:%d/%m/%Y %H:%M}", "{end:%d/%m/%Y %H:%M};{summer}"])
@pytest.mark.parametrize(
    ("start", "end", "offset", "count"),
    [
        ("2017-10-29 01:30", "03:30", "+02:00", 36),
        ("2017-10-29 02:00", "03:00", "+02:00", 24),
        ("2017-03-26 01:30", "03:30", "+01:00", 12),
        ("2017-07-04 23:30", "2017-07-05 00:30", "+02:00", 12),
    ],
)
@pytest.mark.parametrize("turn", [1, -1])
@pytest.mark.slow
def test_nights_when_the_clocks_change(take, label, start, end, offset, count, turn):
    case(order(start=start, end=end, tipo="3"))
    powers = list(range(100, 100 + count))
    header = ["CUPS", "Inicio" if "start" in label else "Hora", *["Verano"] * ("summer" in label), "kW"]
    result = take(rows(powers, start + offset, label=label)[::turn], header=header)
    assert (result.status, records()) == (0, powers)


SPOILT = {
    "repeated": (HEADER, lambda table: [*table, table[3]], "registros-no-validos", "ya tienen un registro"),
    "missing": (HEADER, lambda table: table[:3] + table[4:], "orden-no-valida", "el que empieza a las 12:15"),
    "blank": (HEADER, lambda table: [[*table[0][:2], "-"], *table[1:]], "orden-no-valida", "1 ausente de 12"),
    "starts": (HEADER, lambda _: rows(label="{start:%d/%m/%Y %H:%M}"), "orden-no-valida", "«inicio» en su título"),
    "negative": (HEADER, lambda table: [[*table[0][:2], "-7"], *table[1:]], "registros-no-validos", "no es una pot"),
    "other unit": (HEADER, lambda table: [*table[:-1], [*table[-1][:2], "7 kWh"]], "registros-no-validos", "unidad"),
    "no time": (HEADER, lambda table: [*table, [CUPS, "ayer", "7"]], "registros-no-validos", "«ayer» no es una fecha"),
    "off step": (HEADER, lambda t: [*t, [CUPS, "04/07/2017 12:22", "7"]], "registros-no-validos", "de cinco en cinco"),
    "two ways": (HEADER, lambda t: [[*each[:2], "1.200"] for each in t], "registros-no-validos", "separador de miles"),
    "no unit": (["CUPS", "Fecha y hora", "Potencia"], list, "registros-no-validos", "no dice una sola unidad"),
    "watts": (["CUPS", "Fecha y hora", "Potencia (W)"], list, "registros-no-validos", "no dice una sola unidad"),
    "energy": (["CUPS", "Fecha y hora", "Consumo_kWh"], list, "registros-no-validos", "no dice una sola unidad"),
}


@pytest.mark.parametrize(("header", "spoil", "code", "words"), SPOILT.values(), ids=SPOILT)
@pytest.mark.slow
def test_doubtful_records_cost_only_their_case(take, header, spoil, code, words):
    case()
    case(name="b", cups=OTHER_CUPS)
    before = (CASES / "a.yaml").read_bytes()
    result = take(as_csv([header, *spoil(rows())]).encode(), rows(cups=OTHER_CUPS))
    assert (result.status, set(found(result)), words in result.err) == (1, {code}, True), result.err
    assert "registros0.csv:" in result.err
    assert ((CASES / "a.yaml").read_bytes(), records("b")) == (before, MET)


def test_two_files_that_disagree(take):
    case()
    assert found(take(rows(), rows([*MET[:-1], 1]))) == ["registros-no-validos"]


def test_a_missing_record_is_kept_as_such_once_the_case_says_whether_the_order_was_met(take):
    case(order(cumplida="sí"))
    assert (take(rows()[1:]).status, records()) == (0, [None, *MET[1:]])


def test_records_that_fit_no_order_or_no_case_are_not_lost_in_silence(take):
    case()
    assert found(take(rows(start="2017-08-04T12:00+02:00"))) == ["entrada-ignorada"]
    assert found(take(rows(cups=OTHER_CUPS))) == ["sin-caso"]


def test_a_table_with_no_cups_goes_to_the_case_that_is_named(take):
    case()
    table = [each[1:] for each in rows()]
    assert found(take(table, header=HEADER[1:])) == ["sin-caso"]
    assert (take(table, header=HEADER[1:], more=["--case", CASES / "a.yaml"]).status, records()) == (0, MET)


@pytest.mark.parametrize("scale", [Decimal("0.001"), 1000])
def test_figures_in_another_unit_than_their_title_says(take, resolgen, scale):
    case(order(pt_kw="8000"))
    take(rows([str(kw * scale).replace(".", ",") for kw in BREACHED]))
    assert "registros-inverosimiles" in found(resolgen("check", CASES))


YEAR = Load(CUPS, span("2017-01-01", "2017-12-31"), "baleares")


def mean_kw(step, period, until):
    taken = [
        wh
        for each, wh in zip(intervals("baleares", YEAR.span, step), YEAR.wh(step), strict=True)
        if period_at("baleares", each.start) == period and each.end <= until.replace(tzinfo=MADRID)
    ]
    return half_up(Fraction(sum(taken) * 60, 1000 * step * len(taken)), 3)


@pytest.mark.parametrize(("name", "step"), [("F1", 60), ("P2D", 15)])
@pytest.mark.slow
def test_the_curve_gives_pt_and_contradicts_the_records(take, resolgen, name, step):
    case(order(start="2017-07-04 12:30", end="14:30", tipo="4"))
    result = take(rows([400] * 23 + [2400], "2017-07-04T12:30+02:00"))
    assert (result.status, "pt_kw" in result.err, found(resolgen("check", CASES))) == (0, True, ["falta-clave"])

    write_curves(IN, [YEAR], name)
    assert take().status == 0
    start, end = datetime(2017, 7, 4, 12, 30), datetime(2017, 7, 4, 14, 30)
    within = [
        Fraction(wh * 60, 1000 * step)
        for each, wh in zip(intervals("baleares", YEAR.span, step), YEAR.wh(step), strict=True)
        if start <= each.start.replace(tzinfo=None) and each.end.replace(tzinfo=None) <= end
    ]
    noted, pt = api.load(CASES / "a.yaml").ordenes[0].curva, mean_kw(step, period_at("baleares", start), start)
    assert (noted.pt_kw, noted.maxima_kw, len(within)) == (pt, max(within), 1 if step == 60 else 8)
    percentage = half_up(Fraction("3.125") * (1 + 1900 / (pt - 500)) ** 2 * (1 + Fraction(1, 24)) ** 3, 7)
    assert api.settle(api.load(CASES / "a.yaml")).breaches[0].percentage == percentage
    assert "orden-contradice-curva" in found(resolgen("check", CASES))

    path = CASES / "a.yaml"
    path.write_text(path.read_text("utf-8").replace("2017-07-04 12:30", "2017-07-05 12:30", 1), "utf-8")
    assert "Importe las curvas" in resolgen("check", CASES).err


def test_a_typed_breach_is_set_beside_its_curve(take, resolgen):
    typed = {"inicio": "2017-07-04 12:00", "fin": "14:00", "pd_kw": "1100", "pmax_kw": "500", "pt_kw": "7000", "n": "5"}
    case(ordenes=None, incumplimientos=[typed])
    write_curves(IN, [YEAR], "F1")
    assert take().status == 0
    assert {"orden-contradice-curva", "pt-distinta"} <= set(found(resolgen("check", CASES)))


def test_half_a_year_of_curve_gives_no_pt(take):
    halves = [{"desde": "2017-01-01", "hasta": "2017-06-30", "provisional": "1,00", "definitiva": "1,00"}]
    halves += [{"desde": "2017-07-01", "provisional": "1,00", "calculo": {"pmax_kw": POWERS}}]
    case(liquidaciones=halves)
    write_curves(IN, [Load(CUPS, span("2017-07-01", "2017-12-31"), "baleares")], "F1")
    assert take().status == 0
    noted = api.load(CASES / "a.yaml").ordenes[0].curva
    assert (noted.pt_kw, noted.maxima_kw > 7000) == (None, True)


def test_periods_whose_label_differs_only_in_capitals_are_one_order_to_the_curve_too(take):
    case(
        order(start="2017-07-04 12:00", end="13:00", orden="A"), order(start="2017-07-04 15:00", end="16:00", orden="a")
    )
    write_curves(IN, [YEAR], "F1")
    take()
    noted = api.load(CASES / "a.yaml").ordenes[0].curva
    assert noted.pt_final_kw == mean_kw(60, 2, datetime(2017, 7, 4, 12))


def test_one_estimated_record(take):
    case()
    table = [[*each, "E" if number == 2 else "R"] for number, each in enumerate(rows())]
    result = take(table, header=[*HEADER, "Real/Estimada"])
    assert (found(result), "Hay 1 registro estimado o provisional;" in result.err) == (["medidas-estimadas"], True)
