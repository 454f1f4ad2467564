"""Every format, system and step gives the same sums; real files read as their sources say."""

import io
import json
import os
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import openpyxl
import pytest

from demo.invented_curves import FORMATS, Load, lines, write_curves
from resolgen.formats.curves.hourly_losses import read_losses
from resolgen.formats.curves.series import HashedFile
from resolgen.law.calendars import SYSTEMS, hours_in
from tests.intake.meters import CUPS, OTHER_CUPS, REAL, expected, kwh, needs_real_files, only, read, span, text
from tests.support import run_process

TEXT_FORMATS = [(name, step) for name, each in FORMATS.items() if name != "xlsx" for step in each.steps]
DAY = Load(CUPS, span("2017-02-01"))


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.slow
def test_the_year_of_two_calendars_in_every_format(system):
    load = Load(CUPS, span("2021-01-01", "2021-12-31"), system)
    right = expected(load)
    # Each system takes its turn at the formats that differ only in name.
    for name, step in TEXT_FORMATS if system == "canarias" else TEXT_FORMATS[SYSTEMS.index(system) % 2 :: 2]:
        summary = only({name: text(load, name, step)}, system)
        assert (summary.energies, summary.gaps) == (right, []), (name, step)
        assert tuple(map(sum, zip(*summary.hours.values(), strict=True))) == hours_in(system, load.span)


@pytest.mark.parametrize("step", [60, 15])
@pytest.mark.parametrize("days", [("2021-03-27", "2021-04-01"), ("2021-10-30", "2021-11-02")])
def test_a_workbook_across_a_change_of_the_clocks(tmp_path, days, step):
    load = Load(CUPS, span(*days), grain_wh=1)
    (path,) = write_curves(tmp_path, [load], "xlsx", step)
    assert only({"curva.xlsx": path.read_bytes()}).energies == expected(load)


def test_a_workbook_with_a_sheet_a_day_and_cells_of_every_type():
    book = openpyxl.Workbook()
    book.active.append(["Notas"])
    for day in (1, 2):
        sheet = book.create_sheet(f"Día {day}")
        sheet.append([f"CUPS: {CUPS}"])
        sheet.append(["Fecha", "Hora", "Consumo (MWh)"])
        for hour in range(1, 25):
            clock = hour if day == 1 else time(hour) if hour < 24 else timedelta(days=1)
            sheet.append([date(2017, 2, day), clock, 1.234 if hour > 1 else "0,5"])
        sheet.append(["Total", None, 28.882])
    book.save(content := io.BytesIO())
    summary = only({"curva.xlsx": content.getvalue()})
    assert (summary.cups, kwh(summary), summary.gaps) == (CUPS, 2 * (23 * 1234 + 500), [])


def test_the_computers_time_zone_plays_no_part(tmp_path):
    load = Load(CUPS, span("2021-10-29", "2021-11-02"), "canarias")
    write_curves(tmp_path, [load], "ends")
    result = run_process("curve", tmp_path, "--system", "Canarias", "--json", env=os.environ | {"TZ": "Pacific/Apia"})
    ((quarter,),) = (each["trimestres"] for each in json.loads(result.stdout))
    assert tuple(map(Decimal, quarter["consumo_mwh"])) == expected(load)["2021T4"]


@pytest.mark.parametrize(
    "resave",
    [
        lambda table: table.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda table: table.replace("\n", "\r").replace("Metodo_obtencion", "Método de obtención").encode("cp1252"),
        lambda table: table.replace(";", "\t").encode("utf-16"),
        lambda table: table.replace(",", ".").replace(";", ","),
        lambda table: '"' + table.strip().replace(";", '";"').replace("\n", '"\n"') + '"',
        lambda table: "Curva de carga;;\n\n" + table.replace("\n", ";\n\n").replace(";", " ; ") + ";;;\n",
        lambda table: table + table,
        lambda table: table.replace("Consumo_kWh", "Energía activa entrante (kW·h)").replace("01/02/2017", "20170201"),
    ],
)
def test_a_table_as_people_save_it(resave):
    assert only({"curva.csv": resave(text(DAY, "consumer"))}).energies == expected(DAY)


@pytest.mark.parametrize(
    ("title", "figure", "each_kwh"),
    [
        ("AE_kWh", "1.234,5", "1234.5"),
        ("AE_kWh", "1,234.5", "1234.5"),
        ("AE_kWh", "1,234", "1.234"),
        ("Consumo k Wh", "2", "2"),
        ("Consumo (mega-Wh)", "2", "2000"),
        ("consumoKWh", "0.234", "0.234"),
        ("Consumo (MWh)", "1,5", "1500"),
        ("CONSUMO Wh", "1 500", "1.5"),
        ("kWh", "1,5E+03", "1500"),
    ],
)
def test_the_header_gives_the_unit(title, figure, each_kwh):
    rows = [f"01/02/2017;{hour};{figure};7;9" for hour in range(1, 25)]
    table = "\n".join([f"Fecha;Hora;{title};AS_kWh;Reactiva_kVArh", *rows])
    assert kwh(only({"curva.csv": table})) == 24 * Decimal(each_kwh)


def test_sums_are_exact_and_rounded_once_half_up():
    table = "Fecha;Hora;Consumo_Wh\n" + "".join(f"05/02/2017;{hour};0,1\n" for hour in range(1, 6))
    assert kwh(only({"curva.csv": table})) == Decimal("0.001")


def test_supply_points_may_alternate_line_by_line():
    other = Load(OTHER_CUPS, DAY.span, mean_kw=300)
    rows = [line for pair in zip(lines(DAY, "P2D"), lines(other, "P2D"), strict=True) for line in pair]
    summaries, findings = read({"P2D": "\n".join(rows)})
    assert ([each.energies for each in summaries], findings) == ([expected(DAY), expected(other)], [])


@needs_real_files
@pytest.mark.parametrize(
    ("name", "supplies"),
    [
        ("F1_0031_20190430_20190507.1", [("2019T2", 24, "0 0 0 0 10 23")]),
        ("P1D_0031_0762_20190608.1", [("2019T2", 1, "0 0 0 20 0 0"), ("2019T2", 1, "0 0 0 9 0 0")]),
        ("P2D_0031_0762_20190615.2", [("2019T2", 24, "0 0 0 0 0 0")]),
        ("consumo_2020.csv", [("2020T1", 720, "37.222 70.976 47.277 68.806 0 248.650")]),
        ("ide-wh-2024-07.csv", [("2024T3", 744, "10.177 5.114 0 0 0 59.996")]),
    ],
)
def test_real_curves(name, supplies):
    summaries, findings = read({"sin nombre": (REAL / name).read_bytes()})
    # The F1 and the P1D say that they are not firm.
    assert {each.code.value for each in findings} == ({"medidas-estimadas"} if name[1] == "1" else set())
    for summary, (quarter, hours, energies) in zip(summaries, supplies, strict=True):
        assert summary.energies == {quarter: tuple(Decimal(each) / 1000 for each in energies.split())}
        assert (sum(summary.hours[quarter]), summary.gaps) == (hours, [])


@needs_real_files
def test_real_losses():
    path = REAL / "C2_Sperdg61A_CANARIAS_20171001_20171031"
    losses = read_losses(path.read_bytes(), HashedFile(path, ""))
    hours = [each for day in losses.days.values() for each in day]
    assert (losses.system, losses.tariff, losses.issued) == ("canarias", "6.1A", datetime(2017, 11, 13, 11, 32, 26))
    assert (len(hours), round(sum(hours) / len(hours), 3)) == (745, Decimal("6.775"))
