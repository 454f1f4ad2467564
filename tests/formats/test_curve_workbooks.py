"""A long sheet is read without its formats, unless that would hide something, however far down it is."""

import io
import re
import zipfile
from datetime import time, timedelta

import openpyxl
import pytest

from demo.invented_curves import Load, intervals
from tests.intake.meters import CUPS, expected, only, places, read, span, zipped

LOAD = Load(CUPS, span("2017-01-16", "2017-01-20"), grain_wh=1)
LATE = 100


def workbook(change=lambda sheet: None, clock=lambda each: each.number):
    book = openpyxl.Workbook()
    book.active.append(["CUPS", "Fecha", "Hora", "Consumo kWh"])
    for each, wh in zip(intervals(LOAD.system, LOAD.span, 60), LOAD.wh(60), strict=True):
        book.active.append([CUPS, each.start.date(), clock(each), wh / 1000])
    change(book.active)
    book.save(content := io.BytesIO())
    return content.getvalue()


def rewritten(content, change):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    assert change(parts[sheet]) != parts[sheet]
    return zipped(parts | {sheet: change(parts[sheet])})


@pytest.mark.parametrize(
    ("column", "value", "number_format", "said"),
    [
        ("D", 8.1, '0.0 "MWh"', "no está en la unidad"),
        ("D", 0.5, "0%", "%"),
        ("D", "#N/A", "General", "#N/A"),
        ("D", "=D99", "General", "sin calcular"),
        ("D", True, "General", "True"),
        ("D", -0.5, "General", "-0,5"),
        ("D", 1e12, "General", "enorme"),
        ("D", 42751, "dd/mm/yyyy", "2017"),
        ("B", 1e15, "dd/mm/yyyy", "no es una fecha"),
        ("B", -5, "dd/mm/yyyy", "no es una fecha"),
    ],
)
def test_an_odd_cell_far_down(column, value, number_format, said):
    def spoil(sheet):
        sheet[f"{column}{LATE}"] = value
        sheet[f"{column}{LATE}"].number_format = number_format

    (finding,) = read({"c": workbook(spoil)})[1]
    assert (finding.line, said in finding.message) == (LATE, True)


def test_the_zero_that_stands_for_a_formulas_result():
    content = rewritten(
        workbook(lambda sheet: sheet.cell(LATE, 4, "=D99")), lambda x: re.sub(b"<v ?/>|<v></v>", b"<v>0</v>", x)
    )
    assert places(read({"c": content})[1]) == [("curva-no-valida", "c", LATE)]


@pytest.mark.parametrize(
    "change",
    [
        lambda sheet: [sheet.merge_cells(f"B{row}:B{row + 23}") for row in range(2, 122, 24)],
        lambda sheet: sheet.merge_cells(f"A{LATE}:A{LATE + 5}"),
        lambda sheet: sheet.cell(100_000, 16_384, "nota"),
        lambda sheet: sheet.move_range("A1:D121", rows=3, cols=2),
        lambda sheet: sheet.parent.create_sheet("Notas", 0).append(["Inventada"]),
        lambda sheet: sheet.parent.create_chartsheet("Gráfico", 0),
        lambda sheet: setattr(sheet, "title", "Año & <curva>"),
    ],
    ids=range(7),
)
@pytest.mark.slow
def test_a_sheet_as_someone_arranged_it(change):
    assert only({"c": workbook(change)}).energies == expected(LOAD)


@pytest.mark.parametrize(
    ("clock", "number_format"),
    [
        (lambda each: timedelta(hours=each.number), "[h]:mm"),
        (lambda each: each.number / 24, "h:mm"),
        (lambda each: each.number / 24 - 1e-9, "h:mm"),
        (lambda each: time(each.start.hour), "h:mm"),
    ],
    ids=range(4),
)
def test_times_of_day_in_cells(clock, number_format):
    def formatted(sheet):
        for cell in sheet["C"][1:]:
            cell.number_format = number_format

    assert only({"c": workbook(formatted, clock)}).energies == expected(LOAD)


def test_a_sheet_that_is_cut_short():
    summaries, findings = read({"c": rewritten(workbook(), lambda xml: xml[:-3000])})
    assert (summaries, {each.code.value for each in findings}) == ([], {"archivo-ilegible"})
