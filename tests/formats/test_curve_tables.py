"""Tables as other programs write them and as Excel leaves them: read right, or refused for the right reason."""

from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal
from itertools import groupby

import pytest

from demo.invented_curves import Load, intervals
from resolgen.formats.curves.load_curve import Curve
from resolgen.intake.curves.meter_files import read_files
from tests.intake.meters import (
    CUPS,
    as_csv,
    as_xlsx,
    expected,
    kwh,
    only,
    places,
    read,
    refusal_of,
    span,
    uploads,
)

WINTER = Load(CUPS, span("2017-01-16", "2017-01-17"))
MARCH, OCTOBER = span("2017-03-25", "2017-03-27"), span("2017-10-28", "2017-10-30")
ACROSS_CHANGES = [
    Load(CUPS, MARCH),
    Load(CUPS, OCTOBER),
    Load(CUPS, MARCH, "canarias"),
    Load(CUPS, span("2017-10-29"), "canarias"),
]
across_changes = pytest.mark.parametrize("load", ACROSS_CHANGES, ids=range(4))
in_both_files = pytest.mark.parametrize("saved", [as_csv, as_xlsx])


def rows_of(load, header, cells, step=60):
    """`cells` gives those of an interval; the energy in kWh comes last."""
    pairs = zip(intervals(load.system, load.span, step), load.wh(step), strict=True)
    return [header.split(";"), *([*cells(each), wh // 1000] for each, wh in pairs)]


def numbered(each):
    return f"{each.start:%d/%m/%Y}", each.number


def assert_read_hour_by_hour(content, load):
    """The days on which the clocks change have one period, so sums would hide a misplaced hour."""
    assert only({"c": content}, load.system).energies == expected(load)
    (series,) = read_files(uploads({"c": content}), lambda done, total: None).supplies.values()
    days = Curve(series, load.system).days.values()
    assert [each // 10**6 for day in days for each in day.energy] == load.wh(60)


@pytest.mark.parametrize(
    "header",
    [
        "Data;Hora;Excedents (kWh);Consum (kWh)",
        "Data;Hora;Enerxía xerada kWh;Enerxía consumida kWh",
        "Eguna;Ordua;Soberakinak (kWh);Kontsumoa (kWh)",
        "date;time;surplusEnergyKWh;consumptionKWh",
        "Day;Hour;selfConsumptionEnergyKWh;Active energy import (kWh)",
        "FECHA;HORA;EHEX (kWh);EHCR (kWh)",
        "Fecha;Periodo;Producción kWh;consumkwh",
    ],
)
def test_titles_in_other_languages(header):
    rows = rows_of(WINTER, header, lambda each: (*numbered(each), 7))
    assert only({"c": as_csv(rows)}).energies == expected(WINTER)
    if "Periodo" not in header:
        without_consumption = [["CUPS", *rows[0][:-1]], *([CUPS, *row[:-1]] for row in rows[1:])]
        assert "Ninguna columna" in refusal_of({"c": as_csv(without_consumption)}).message


@pytest.mark.parametrize(
    ("title", "sure", "unsure"),
    [
        ("REAL/ESTIMADA", "R", "E"),
        ("LECTURA REAL/ESTIMADA", "Real", "Estimada"),
        ("Mètode d'obtenció", "Real", "Estimat"),
        ("obtainMethod", "Real", "Estimated"),
        ("Metodo_obtencion", "1", "2"),
        ("Estimada", "No", "Sí"),
        ("Firmeza", "1", "0"),
        ("Calidad", "16", "64"),
    ],
)
def test_a_column_that_says_which_readings_are_not_firm(title, sure, unsure):
    rows = rows_of(WINTER, f"Fecha;Hora;{title};AE_kWh", lambda each: (*numbered(each), sure))
    rows[5][2] = unsure
    (summary,), findings = read({"c": as_csv(rows)})
    assert (summary.energies, places(findings)) == (expected(WINTER), [("medidas-estimadas", "c", 6)])


def test_a_summary_above_the_header_is_not_the_header():
    summary = [["Desde", "Hasta", "Consumo kWh"], ["16/01/2017", "17/01/2017", 9]]
    assert only({"c": as_csv(summary + rows_of(WINTER, "Fecha;Hora;AE_kWh", numbered))}).energies == expected(WINTER)


@in_both_files
@pytest.mark.parametrize("days", [WINTER.span, MARCH, OCTOBER])
def test_a_download_of_ide_gives_ends_wherever_it_is_cut(saved, days):
    load = Load(CUPS, days)
    header, *rows = rows_of(load, "FECHA-HORA;INV / VER;CONSUMO kWh", lambda e: (f"{e.end:%Y/%m/%d %H:%M}", +e.summer))
    # From the 00:00 that ends the first day to the last day's 23:00.
    cut = only({"c": saved([header, *rows[23:-1]])})
    assert (cut.span, cut.daily[days.start]) == (days, load.wh(60)[23] * 10**6)
    assert kwh(cut) * 1000 == sum(load.wh(60)[23:-1])


def stamp(moment):
    return f"{moment:%Y-%m-%d %H:%M:%S}"


def utc(moment):
    return stamp(moment.astimezone(UTC))


LAYOUTS = {
    "start and its hour": ("fecha_hora;hora", 60, lambda e: (stamp(e.start), e.start.hour)),
    "start and its number": ("fecha_hora;hora", 60, lambda e: (stamp(e.start), e.number)),
    "end and its number": ("Fecha;Hora", 60, lambda e: (stamp(e.end), e.number)),
    "quarter and its hour": ("timestamp;hour", 15, lambda e: (stamp(e.start), e.start.hour)),
    "quarter and its number": ("Fecha;Hora", 15, lambda e: (stamp(e.end), e.number)),
    "end and tariff period": ("Fecha;Periodo", 60, lambda e: (stamp(e.end), 6)),
    "both edges": ("Desde;Hasta", 60, lambda e: (stamp(e.start), stamp(e.end))),
    "local and UTC": ("Fecha y hora;Hora UTC", 60, lambda e: (stamp(e.end), utc(e.end)[11:])),
    "start with offset": ("datetime", 60, lambda e: (e.start.isoformat(),)),
    "end with offset": ("Fecha y hora", 15, lambda e: (f"{e.end:%d/%m/%Y %H:%M %z}",)),
    "zone's name": ("Fecha;Hora", 60, lambda e: (f"{e.end:%d/%m/%Y}", f"{e.end:%H:%M %Z}")),
    "column of offsets": ("Fecha;Offset", 60, lambda e: (stamp(e.start), f"{e.start:%z}")),
    "Z": ("start", 60, lambda e: (utc(e.start).replace(" ", "T") + ".000Z",)),
    "quarters in UTC": ("timestamp", 15, lambda e: (utc(e.end) + " UTC",)),
    "UTC in the title": ("Fecha;Hora fin (UTC)", 60, lambda e: utc(e.end).split()),
    "winter time": ("Fecha fin GMT+1", 60, lambda e: (stamp(e.end.astimezone(timezone(timedelta(hours=1)))),)),
    "behind UTC": ("endTime", 60, lambda e: (e.end.astimezone(timezone(timedelta(hours=-5))).isoformat(),)),
    "1 to 96": ("Fecha;Hora", 15, numbered),
    "0 to 95": ("Fecha;Cuarto", 15, lambda e: (e.start.date(), e.number - 1)),
    "periods": ("Fecha;Periodo", 15, numbered),
    "hour and 1 to 96": ("Fecha;Hora;QH", 15, lambda e: (e.start.date(), e.start.hour, e.number)),
    "hour and 1 to 4": (
        "Fecha;Hora;Cuarto",
        15,
        lambda e: (e.start.date(), (e.number + 3) // 4, (e.number - 1) % 4 + 1),
    ),
    "clock and 1 to 4": ("Fecha;Hora;Cuarto", 15, lambda e: (e.start.date(), e.start.hour, e.start.minute // 15 + 1)),
}


@across_changes
@pytest.mark.parametrize("name", LAYOUTS)
@pytest.mark.slow
def test_ways_to_write_the_time(name, load):
    header, step, cells = LAYOUTS[name]
    saved = as_xlsx if load is ACROSS_CHANGES[-1] else as_csv
    assert_read_hour_by_hour(saved(rows_of(load, f"{header};Consumo_kWh", cells, step)), load)


def test_an_hour_column_shows_that_midnight_is_an_end():
    header, *rows = rows_of(WINTER, "fecha_hora;hora;kWh", lambda each: (stamp(each.end), each.number))
    assert only({"c": as_csv([header, *rows[23:-1]])}).span == WINTER.span


def test_an_hour_column_that_disagrees():
    rows = rows_of(WINTER, "fecha_hora;hora;kWh", lambda each: (stamp(each.start), each.start.hour))
    rows[9][1] = 15
    (finding,) = read({"c": as_csv(rows)})[1]
    assert (finding.line, "no concuerda" in finding.message) == (10, True)


def test_a_range_is_its_own_edges_whatever_the_title():
    rows = rows_of(WINTER, "Fecha;Hora inicio;kWh", lambda e: (e.start.date(), f"{e.start:%H:%M} - {e.end:%H:%M}"))
    assert only({"c": as_csv(rows)}).energies == expected(WINTER)


def test_utc_is_read_by_the_clock_of_each_system():
    files = {"c": as_csv(rows_of(WINTER, "Inicio UTC;kWh", lambda each: (utc(each.start),)))}
    assert (only(files).span, only(files, "canarias").span) == (WINTER.span, span("2017-01-15", "2017-01-17"))


def test_untitled_utc_is_read_if_its_days_are_whole_in_one_way_only():
    starts, ends = (rows_of(WINTER, "Fecha UTC;kWh", lambda each, at=at: (utc(each[at]),)) for at in (0, 1))
    assert only({"c": as_csv(starts)}).energies == expected(WINTER)
    # From 00:00 to 23:00 UTC: the ends of local days, or the starts of UTC's.
    assert "principio o el final" in refusal_of({"c": as_csv(ends)}).message


def test_utc_above_the_header_is_not_passed_over():
    rows = [["Zona horaria: UTC"], *rows_of(WINTER, "Fecha;Hora;kWh", numbered)]
    assert "UTC" in refusal_of({"c": as_csv(rows)}).message
    assert only({"c": as_csv(rows).replace("Hora", "Hora local")}).energies == expected(WINTER)


@pytest.mark.parametrize("time", ["2017-01-16T08:00:00", "2017-01-16T08:00:00+05:30"])
def test_a_time_without_a_usable_offset_among_others(time):
    rows = rows_of(WINTER, "Fecha;kWh", lambda each: (each.start.isoformat(),))
    rows[9][0] = time
    assert places(read({"c": as_csv(rows)})[1]) == [("curva-no-valida", "c", 10)]


def test_a_bad_first_line_is_blamed_and_not_the_day_that_it_leaves_short():
    rows = rows_of(WINTER, "Fecha y hora;kWh", lambda each: (stamp(each.end),))
    rows[1][1] = "n/d"
    finding = refusal_of({"c": as_csv(rows)})
    assert (finding.line, "«n/d» no es una energía" in finding.message) == (2, True)


def test_a_time_column_with_an_unknown_title():
    assert (
        "columna que da la hora" in refusal_of({"c": as_csv(rows_of(WINTER, "Fecha;Hora CET;kWh", numbered))}).message
    )


@pytest.mark.parametrize("steps", [(60, 15), (15, 60)])
@pytest.mark.parametrize(
    ("header", "cells"),
    [("Fecha", lambda e: (stamp(e.end),)), ("Hora inicio", lambda e: (stamp(e.start),)), ("Fecha;Hora", numbered)],
)
def test_a_step_that_changes(header, cells, steps):
    days = [Load(CUPS, span(day)) for day in ("2017-01-16", "2017-01-17")]
    one, other = (rows_of(day, f"{header};kWh", cells, step) for day, step in zip(days, steps, strict=True))
    assert "El paso cambia" in refusal_of({"c": as_csv(one + other[1:])}).message
    assert kwh(only({"a": as_csv(one), "b": as_csv(other)})) * 1000 == sum(sum(day.wh(60)) for day in days)


def by_day(load, titles, step=60, filler="", skipped=None):
    """A row for each day. `skipped` is the hour that March lacks, if its fillers are not at the end."""
    rows = [["Consumo (kWh)"], ["CUPS", "Fecha", *titles, "Total"]]
    for day, group in groupby(rows_of(load, "", numbered, step)[1:], key=lambda row: row[0]):
        figures = [row[-1] for row in group]
        at = len(figures) if skipped is None else skipped + len(figures) - 23
        rows.append([CUPS, day, *figures[:at], *[filler] * (len(titles) - len(figures)), *figures[at:], sum(figures)])
    return rows


@across_changes
@pytest.mark.parametrize(
    ("titles", "step", "filler", "skipped", "saved"),
    [
        ([f"H{hour}" for hour in range(1, 26)], 60, "", None, as_csv),
        (list(range(1, 26)), 60, 0, None, as_xlsx),
        ([f"Hora {hour:02} (kWh)" for hour in range(25)], 60, "0,000", None, as_csv),
        ([f"{hour:02}:00" for hour in (0, 1, 2, *range(2, 24))], 60, "", 2, as_xlsx),
        ([f"Q{quarter}" for quarter in range(1, 101)], 15, "", None, as_csv),
    ],
    ids=range(5),
)
def test_a_column_for_each_hour(load, titles, step, filler, skipped, saved):
    assert_read_hour_by_hour(saved(by_day(load, titles, step, filler, skipped)), load)


@pytest.mark.parametrize(
    "titles",
    [
        [f"{hour:02}:00" for hour in (*range(1, 24), 0)],
        [f"{hour:02}:00-{hour + 1:02}:00" for hour in range(24)],
        [f"{hour}-{hour + 1}" for hour in range(24)],
        [f"{hour}h" for hour in range(24)],
    ],
)
def test_twenty_four_columns_leave_a_gap_in_october(titles):
    load = Load(CUPS, span("2017-10-27", "2017-10-30"))
    rows = [row[:26] for row in by_day(load, titles)]
    summary = only({"c": as_csv(rows)})
    assert [(gap.line, gap.hours) for gap in summary.gaps] == [(5, 1)]
    assert summary.energies["2017T4"][:5] == expected(load)["2017T4"][:5]


def test_what_a_row_a_day_must_not_hide():
    def spoilt(row, column, cell):
        rows = by_day(WINTER, range(1, 26))
        rows[row][column] = cell
        return {"c": as_csv(rows)}

    assert [(gap.line, gap.hours) for gap in only(spoilt(3, 25, "")).gaps] == [(4, 1)]
    assert places(read(spoilt(2, 26, 5))[1]) == [("curva-no-valida", "c", 3)]
    assert places(read(spoilt(3, 1, "ayer"))[1]) == [("curva-no-valida", "c", 4)]
    assert "unidad" in refusal_of(spoilt(0, 0, "Curva")).message
    assert "unidad" in refusal_of(spoilt(0, 0, "Excedentes (kWh)")).message
    assert "en orden" in refusal_of(spoilt(1, 9, 20)).message


def swapped(moment):
    """As an Excel that expects the month first leaves a date that has the day first."""
    return moment.replace(month=moment.day, day=moment.month) if moment.day <= 12 else f"{moment:%d/%m/%Y %H:%M}"


@pytest.mark.parametrize("days", [("01-01", "02-15"), ("12-01", "12-14"), ("03-02", "03-08")])
@pytest.mark.parametrize("how", ["cells", "newest first", "csv"])
def test_days_and_months_that_excel_swapped(days, how):
    load = Load(CUPS, span(*(f"2017-{day}" for day in days)))
    header, *rows = rows_of(load, "Fecha;kWh", lambda each: (swapped(each.start.replace(tzinfo=None)),))
    content = (as_csv if how == "csv" else as_xlsx)([header, *rows[:: -1 if how == "newest first" else 1]])
    assert "el día y el mes" in refusal_of({"c": content}).message


def test_swapped_days_that_were_then_sorted():
    load = Load(CUPS, span("2017-01-01", "2017-01-31"))
    header, *rows = rows_of(load, "Fecha;Hora;kWh", lambda e: (swapped(datetime(2017, 1, e.start.day)), e.number))
    rows.sort(key=lambda row: isinstance(row[0], str))
    assert "el día y el mes" in refusal_of({"c": as_xlsx([header, *rows])}).message


def test_dates_that_are_only_sorted_as_text_or_partly_text_are_read():
    load = Load(CUPS, span("2017-01-01", "2017-03-15"))
    header, *rows = rows_of(load, "Fecha;Hora;kWh", numbered)
    assert only({"c": as_csv([header, *sorted(rows)])}).energies == expected(load)
    cells = [[date(2017, 1, int(day[:2])) if day < "13" else day, *rest] for day, *rest in rows[: 20 * 24]]
    assert only({"c": as_xlsx([header, *cells])}).energies == expected(load, span("2017-01-01", "2017-01-20"))


def day_of(figures, title="Consumo (MWh)"):
    return [
        ["Fecha", "Hora", *title.split(";")],
        *(["16/01/2017", n + 1, *figures[n % len(figures)]] for n in range(24)),
    ]


@pytest.mark.parametrize(
    ("saved", "kept", "lost"),
    [
        (as_xlsx, "0.950", 1010),
        (as_xlsx, "0,950", 1010),
        (as_xlsx, "1.25", 1010),
        (as_xlsx, "1,010", 950),
        (as_csv, "0.950", 1010),
        (as_csv, "0,950", 1010),
    ],
)
def test_figures_that_lost_their_mark(saved, kept, lost):
    finding = refusal_of({"c": saved(day_of([[kept], [lost]]))})
    assert (finding.code.value, kept in finding.message, str(lost) in finding.message) == ("numero-ambiguo", True, True)


def test_a_text_table_may_leave_out_decimals_that_are_zero():
    assert kwh(only({"c": as_csv(day_of([["0,125"], ["1010"], ["2,5"]], "kWh"))})) == 8 * Decimal("1012.625")


@pytest.mark.parametrize(
    "content",
    [
        as_xlsx(day_of([[1.234]]), '0.000 "MWh"'),
        as_xlsx(day_of([[1234]], "Consumo"), '#,##0" kWh"'),
        as_csv(day_of([["1,234 MWh"]])),
        as_csv(day_of([["1234kwh"]], "Consumo")),
        as_csv(day_of([[1234, "kWh"]], "Consumo;Unidad")),
    ],
    ids=range(5),
)
def test_a_unit_beside_the_figures(content):
    assert kwh(only({"c": content})) == 24 * 1234


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (as_xlsx(day_of([[1.5]]), '0.0 "kWh"'), "«1,5 kWh» no está en la unidad"),
        (as_csv(day_of([[5, "Wh"]], "Consumo kWh;Unidad")), "«Wh» no es la unidad"),
        (as_csv(day_of([[5, "AS"]], "kWh;Magnitud")), "«AS» no es la energía consumida"),
    ],
    ids=range(3),
)
def test_figures_that_are_not_what_their_title_says(content, said):
    assert said in refusal_of({"c": content}).message
