"""The invented season: fifteen providers and their curves. `python -m demo.season` writes its workbook again."""

import tempfile
import zipfile
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from benchmarks.invented_curves import Load, invented_cups, write_curves, write_losses
from resolgen import load, settle
from resolgen.changes.editing import to_yaml
from resolgen.intake.dispatch import propose
from resolgen.intake.given_files import Input
from resolgen.intake.plan import Plan
from resolgen.intake.workbook import layout
from resolgen.intake.workbook.writing import contents_of, workbook_of
from resolgen.law import read_season
from resolgen.spanish.numbers import round_half_up

EXAMPLES = Path(__file__).parents[1] / "cases" / "examples"
WORKBOOK = EXAMPLES / "temporada-2016.xlsx"

_SEASON = read_season("2016")
_PRICES = {"2016T1": "46,20", "2016T2": "38,75", "2016T3": "43,10", "2016T4": "47,90"}


@dataclass(frozen=True)
class _Provider:
    name: str
    plant: str
    system: str
    mean_kw: int
    overpaid: str = "0"
    has_breach: bool = False


_PROVIDERS = (
    _Provider("DESALADORA DEL SUR DE EJEMPLO, S.A.", "planta de Arinaga (Las Palmas)", "canarias", 9_200),
    _Provider("CEMENTOS INSULARES DE EJEMPLO, S.A.", "fábrica de Arguineguín (Las Palmas)", "canarias", 14_500),
    _Provider("AGUAS DEL NORTE DE EJEMPLO, S.L.", "desaladora de Gáldar (Las Palmas)", "canarias", 7_400, "1850.40"),
    _Provider("GASES ATLÁNTICOS DE EJEMPLO, S.A.", "planta de Güímar (Santa Cruz de Tenerife)", "canarias", 11_300),
    _Provider("VIDRIERA CANARIA DE EJEMPLO, S.A.", "fábrica de Telde (Las Palmas)", "canarias", 8_100, has_breach=True),
    _Provider("REFINERÍA DE EJEMPLO, S.A.", "refinería de Santa Cruz de Tenerife", "canarias", 21_000),
    _Provider("DESALACIÓN DEL ESTE DE EJEMPLO, S.L.", "planta de Arrecife (Las Palmas)", "canarias", 12_800),
    _Provider("FRÍO PORTUARIO DE EJEMPLO, S.A.", "almacén de Las Palmas de Gran Canaria", "canarias", 6_900),
    _Provider("CEMENTOS DEL LLEVANT DE EJEMPLO, S.A.", "fábrica de Manacor (Illes Balears)", "baleares", 16_200),
    _Provider("AIGÜES D'EXEMPLE & FILLS, S.A.", "desaladora de Eivissa (Illes Balears)", "baleares", 7_700, "-612.75"),
    _Provider("METAL·LÚRGIA DE EJEMPLO, S.L.", "fábrica de Inca (Illes Balears)", "baleares", 9_900),
    _Provider("PAPELERA BALEAR DE EJEMPLO, S.A.", "fábrica de Marratxí (Illes Balears)", "baleares", 8_600),
    _Provider(
        "DESALADORA DE PONIENTE DE EJEMPLO, S.A.", "planta de Andratx (Illes Balears)", "baleares", 10_400, "240"
    ),
    _Provider("AGUAS DEL ESTRECHO DE EJEMPLO, S.A.", "desaladora de Ceuta", "ceuta", 6_800),
    _Provider("AGUAS DE ALBORÁN DE EJEMPLO, S.A.", "desaladora de Melilla", "melilla", 7_100),
)
_TARIFF = "6.2"


def write_curves_zip(path: Path) -> None:
    """A year of hourly readings for each provider, and the hourly losses of each system."""
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        loads = [
            Load(invented_cups(n), _SEASON.span, each.system, each.mean_kw) for n, each in enumerate(_PROVIDERS, 1)
        ]
        files = write_curves(Path(scratch), loads, "F1", by="month")
        for system in dict.fromkeys(each.system for each in _PROVIDERS):
            files += write_losses(Path(scratch), system, _TARIFF, _SEASON.span)
        for file in files:
            archive.writestr(zipfile.ZipInfo(file.name), file.read_bytes(), zipfile.ZIP_DEFLATED)


def _case(number: int, provider: _Provider) -> dict[str, Any]:
    pmax = provider.mean_kw // 2000 * 100
    data = {"pmax_kw": {"tipo_3": str(pmax), "tipo_4": str(pmax), "tipo_5": str(pmax + 200)}}
    order = {"inicio": "2016-10-19 19:00", "fin": "21:00", "pd_kw": str(pmax + 700), "pmax_kw": str(pmax)}
    return {
        "expediente": f"LIQ/DE/{920 + number}/17",
        "fecha": "2017-11-30",
        "temporada": _SEASON.name,
        "sistema": provider.system,
        "proveedor": {
            "nombre": provider.name,
            "instalacion": provider.plant,
            "cups": invented_cups(number),
            "tarifa": _TARIFF,
        },
        "antecedentes": [{"tipo": "autorizacion", "fecha": f"2014-11-{10 + number}", "temporada": "2015"}],
        "liquidaciones": [
            {"provisional": "0,00", "calculo": data | {"horas_reduccion": "2; 0; 0; 0; 0; 0" * provider.has_breach}}
        ],
        "incumplimientos": [order | {"pt_kw": str(provider.mean_kw), "n": "5"}] * provider.has_breach,
    }


def _write_workbook(folder: Path) -> None:
    """Its energies are the curves' sums. The operator's figures are ours, and most payments were right."""
    (folder / "_comun.yaml").write_text(to_yaml({"precios": _PRICES}), "utf-8")
    for number, provider in enumerate(_PROVIDERS, 1):
        (folder / f"{number:02}.yaml").write_text(to_yaml(_case(number, provider)), "utf-8")
    write_curves_zip(folder / "curvas.zip")
    outcome = propose([Input(folder / "curvas.zip")], Plan(folder), update=True)
    if outcome.failed:
        raise SystemExit("\n".join(map(str, outcome.findings)))
    outcome.apply()
    contents = contents_of(folder)
    contents.left_out.clear()
    # It stands for a workbook that somebody has filled in, and not for one that was exported from these cases.
    contents.memory = None
    for number, (provider, row) in enumerate(zip(_PROVIDERS, contents.rows[layout.EXPEDIENTES], strict=True), 1):
        settled = settle(load(folder / f"{number:02}.yaml")).liquidaciones[0]
        row["provisional"] = settled.definitiva + Decimal(provider.overpaid)
        figures = {name: getattr(settled.calculo, name) for name in layout.OPERATOR.names[2:]}
        figures["pm1_kw"] = round_half_up(figures["pm1_kw"], 2)
        contents.rows[layout.OPERATOR].append({"expediente": row["expediente"], **figures})
    WORKBOOK.write_bytes(workbook_of(contents, title="Datos inventados: proveedores, precios y medidas"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as work:
        _write_workbook(Path(work))
