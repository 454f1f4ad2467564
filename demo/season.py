"""The invented season, as the files that staff would be sent: a workbook, meter curves and five-minute records."""

import tempfile
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cache
from pathlib import Path
from random import Random
from typing import Literal

from demo.invented_curves import Load, invented_cups, write_curves, write_losses
from demo.system_operator import bills
from resolgen.formats.workbook_writer import EUROS, Column, add_table, as_bytes, new_workbook
from resolgen.law import read_season
from resolgen.law.calendars import period_at

_SEASON = read_season("2016")
_PRICES = list(map(Decimal, ("46.20", "38.75", "43.10", "47.90")))
_TARIFF = "6.2"
_FIVE_MINUTES, _HOUR = timedelta(minutes=5), timedelta(hours=1)


@dataclass(frozen=True)
class _Provider:
    name: str
    plant: str
    system: str
    mean_kw: int
    slip: Literal["", "price", "orders", "payment", "breach"] = ""
    """What the operator got wrong, or did not see."""

    @property
    def pmax_kw(self) -> dict[int, int]:
        lowest = self.mean_kw // 2000 * 100
        return {3: lowest, 4: lowest, 5: lowest + 200}


_PROVIDERS = (
    _Provider("DESALADORA DEL SUR DE EJEMPLO, S.A.", "planta de Arinaga (Las Palmas)", "canarias", 9_200),
    _Provider("CEMENTOS INSULARES DE EJEMPLO, S.A.", "fábrica de Arguineguín (Las Palmas)", "canarias", 14_500),
    _Provider("AGUAS DEL NORTE DE EJEMPLO, S.L.", "desaladora de Gáldar (Las Palmas)", "canarias", 7_400, "price"),
    _Provider("GASES ATLÁNTICOS DE EJEMPLO, S.A.", "planta de Güímar (Santa Cruz de Tenerife)", "canarias", 11_300),
    _Provider("VIDRIERA CANARIA DE EJEMPLO, S.A.", "fábrica de Telde (Las Palmas)", "canarias", 8_100, "breach"),
    _Provider("REFINERÍA DE EJEMPLO, S.A.", "refinería de Santa Cruz de Tenerife", "canarias", 21_000),
    _Provider("DESALACIÓN DEL ESTE DE EJEMPLO, S.L.", "planta de Arrecife (Las Palmas)", "canarias", 12_800),
    _Provider("FRÍO PORTUARIO DE EJEMPLO, S.A.", "almacén de Las Palmas de Gran Canaria", "canarias", 6_900),
    _Provider("CEMENTOS DEL LLEVANT DE EJEMPLO, S.A.", "fábrica de Manacor (Illes Balears)", "baleares", 16_200),
    _Provider("AIGÜES D'EXEMPLE & FILLS, S.A.", "desaladora de Eivissa (Illes Balears)", "baleares", 7_700, "orders"),
    _Provider("METAL·LÚRGIA DE EJEMPLO, S.L.", "fábrica de Inca (Illes Balears)", "baleares", 9_900),
    _Provider("PAPELERA BALEAR DE EJEMPLO, S.A.", "fábrica de Marratxí (Illes Balears)", "baleares", 8_600),
    _Provider(
        "DESALADORA DE PONIENTE DE EJEMPLO, S.A.", "planta de Andratx (Illes Balears)", "baleares", 10_400, "payment"
    ),
    _Provider("AGUAS DEL ESTRECHO DE EJEMPLO, S.A.", "desaladora de Ceuta", "ceuta", 6_800),
    _Provider("AGUAS DE ALBORÁN DE EJEMPLO, S.A.", "desaladora de Melilla", "melilla", 7_100),
)
_HEADINGS = {
    "Expedientes": "Expediente, Fecha, Temporada, Nombre, Instalación, Sistema, CUPS, Tarifa",
    "Antecedentes": "Expediente, Tipo, Fecha, Temporada",
    "Precios": "Trimestre, Precio",
    "Potencias": "Expediente, Tipo 3, Tipo 4, Tipo 5",
    "Órdenes": "Expediente, Tipo, Inicio, Fin",
    "Pagos": "Expediente, Mes, Importe",
    "Operador": "Expediente, FE, DI, RSI",
}
_LOOKS = {
    **dict.fromkeys(("Nombre", "Instalación"), (44, "@")),
    **dict.fromkeys(("Inicio", "Fin"), (18, "dd/mm/yyyy hh:mm")),
    **dict.fromkeys(("Precio", "Importe", "FE", "DI", "RSI"), (16, EUROS)),
    "Fecha": (12, "dd/mm/yyyy"),
    "CUPS": (26, "@"),
}


def write_inputs(folder: Path) -> list[Path]:
    loads = [_load(number, each) for number, each in enumerate(_PROVIDERS, 1)]
    workbook, curves, records = (folder / name for name in ("temporada-2016.xlsx", "curvas.zip", "registros.csv"))
    workbook.write_bytes(_workbook(loads))
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(curves, "w") as archive:
        files = write_curves(Path(scratch), loads, "F1", by="month")
        for system in dict.fromkeys(each.system for each in _PROVIDERS):
            files += write_losses(Path(scratch), system, _TARIFF, _SEASON.span)
        for file in files:
            archive.writestr(zipfile.ZipInfo(file.name), file.read_bytes(), zipfile.ZIP_DEFLATED)
    lines = (f"{load.cups};{start + _FIVE_MINUTES:%d/%m/%Y %H:%M};{kw}" for load in loads for start, kw in load.records)
    records.write_text("\n".join(["CUPS;Fecha y hora;Potencia (kW)", *lines, ""]), "ascii", newline="\r\n")
    return [workbook, curves, records]


@cache
def _orders(system: str) -> list[tuple[int, datetime, datetime]]:
    """The type, start and end of each: two in the peak hours, and one on a Saturday."""
    hours = (datetime.combine(day, time(hour)) for day in _SEASON.span for hour in range(22))
    peaks = [each for each in hours if period_at(system, each) == period_at(system, each + _HOUR) == 1]
    first, second, saturday = peaks[len(peaks) // 3], peaks[len(peaks) * 5 // 6], datetime(2016, 11, 12, 10)
    orders = [(4, first, first + 2 * _HOUR), (5, second, second + _HOUR), (3, saturday, saturday + 3 * _HOUR)]
    return sorted(orders, key=lambda each: each[1])


def _load(number: int, provider: _Provider) -> Load:
    chance, records = Random(number), []
    for kind, start, end in _orders(provider.system):
        for step in range((end - start) // _FIVE_MINUTES):
            is_late = provider.slip == "breach" and kind == 4 and step < 4
            kw = provider.mean_kw // (step + 2) if is_late else provider.pmax_kw[kind] * chance.uniform(0.7, 0.95)
            records.append((start + step * _FIVE_MINUTES, round(kw)))
    return Load(invented_cups(number), _SEASON.span, provider.system, provider.mean_kw, records=tuple(records))


def _workbook(loads: list[Load]) -> bytes:
    rows: dict[str, list[list[object]]] = {name: [] for name in _HEADINGS}
    rows["Precios"] = [[name, price] for name, price in zip(_SEASON.span.quarters, _PRICES, strict=True)]
    for number, (provider, load) in enumerate(zip(_PROVIDERS, loads, strict=True), 1):
        for name, *cells in _rows_of(number, provider, load):
            rows[str(name)].append([f"LIQ/DE/{920 + number}/17", *cells])
    book = new_workbook()
    book.properties.title = "Datos inventados: proveedores, precios, órdenes y pagos"
    for name, headings in _HEADINGS.items():
        columns = [Column(each, *_LOOKS.get(each, (16, "General"))) for each in headings.split(", ")]
        add_table(book, name, columns, rows[name])
    return as_bytes(book)


def _rows_of(number: int, provider: _Provider, load: Load) -> Iterator[list[object]]:
    """Each begins with its sheet's name."""
    who = [provider.name, provider.plant, provider.system, load.cups, _TARIFF]
    yield ["Expedientes", date(2017, 11, 30), _SEASON.name, *who]
    yield ["Antecedentes", "autorizacion", date(2014, 11, 10 + number), "2015"]
    yield ["Potencias", *provider.pmax_kw.values()]
    yield from (["Órdenes", *order] for order in _orders(provider.system))
    prices = [*_PRICES[:3], Decimal("48.90")] if provider.slip == "price" else _PRICES
    monthly, paid = list(bills(load, provider.pmax_kw, prices, minds_orders=provider.slip != "orders")), Decimal(0)
    for month, bill in enumerate(monthly, 1):
        # Before period 1 has had hours, it pays a round sum on account.
        amount = bill.rsi - paid if bill else Decimal(provider.mean_kw * 10)
        paid += amount
        yield ["Pagos", f"2016-{month:02}", amount + (240 if provider.slip == "payment" and month == 10 else 0)]
    if year := monthly[-1]:
        yield ["Operador", year.fe, year.di, year.rsi]
