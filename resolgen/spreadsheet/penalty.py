"""A breach's sheet, from its records to its percentage: article 8 of Orden ITC/2370/2007, as formulas."""

from decimal import Decimal

from resolgen.law import Parameters
from resolgen.settlement.article_7 import JudgedOrder
from resolgen.settlement.article_8 import PUBLISHED_DECIMALS
from resolgen.settlement.results import SettledBreach
from resolgen.spreadsheet.sheets import Sheet
from resolgen.spreadsheet.terms import Term, choose, constant, count, count_above, greatest, least, rounded, total

_STATED = "expediente"


def write_percentage(sheet: Sheet, settled: SettledBreach, law: Parameters) -> Term:
    breach, source = settled.breach, law.fuentes["kp"]
    title = f"Incumplimiento del {breach.inicio:%d/%m/%Y}"
    figures = next((step.inputs for step in settled.steps if step.name == "porcentaje"), None)
    if not figures:
        sheet.heading(title)
        return sheet.one("Penalización (%)", settled.percentage or 0, _STATED, bold=True)
    stated = figures["pd"], figures["n"], figures["nt"]
    is_recorded = settled.order and settled.order.is_verified
    counted = _from_records(sheet, settled.order, law) if settled.order and is_recorded else stated
    sheet.heading(title)
    labels = ("Máxima potencia demandada, Pd (kW)", "Periodos incumplidos, N", "Periodos de la orden, Nt")
    pd, n, nt = (sheet.one(*each, source if is_recorded else _STATED) for each in zip(labels, counted, strict=True))
    pmax = sheet.one("Potencia residual máxima, Pmáx (kW)", figures["pmax"], _STATED)
    pt = sheet.one(
        "Potencia media, Pt (kW)", breach.pt_kw or 0, "curva de carga" if settled.has_measured_pt else _STATED
    )
    if breach.prevista_kw is not None:
        pt = _bounded(sheet, pt, breach.prevista_kw, law)
    depth = (constant(1) + (pd - pmax) / (pt - pmax)) ** law.exponente_potencia
    duration = (constant(1) + n / nt) ** law.exponente_duracion
    exact = sheet.one("Penalización sin límite (%)", sheet.one("Kp", law.kp, source) * depth * duration, source)
    most = sheet.one("Máximo (%)", law.penalizacion_maxima_pct, law.fuentes["penalizacion_maxima_pct"])
    return sheet.one("Penalización (%)", least(rounded(exact, PUBLISHED_DECIMALS), most), source, bold=True)


def _from_records(sheet: Sheet, order: JudgedOrder, law: Parameters) -> tuple[Term, Term, Term]:
    """Pd, N and Nt."""
    runs, above = [], []
    for period in order.periods:
        sheet.heading(f"Registros del {period.stated.inicio:%d/%m/%Y}, desde las {period.stated.inicio:%H:%M}", ["kW"])
        residual = sheet.one("Potencia residual pedida", period.residual_kw or 0, _STATED)
        numbered = enumerate(period.records, 1)
        runs.append([sheet.one(f"Hasta el minuto {at * law.minutos_por_registro}", kw or 0) for at, kw in numbered])
        above.append(count_above(runs[-1], residual))
    return greatest(*runs), total(*above), total(*map(count, runs))


def _bounded(sheet: Sheet, measured: Term, forecast_kw: Decimal, law: Parameters) -> Term:
    source = law.fuentes["pt_minimo_kw"]
    forecast = sheet.one("Potencia media prevista (kW)", forecast_kw, _STATED)
    margin = forecast * sheet.one("Margen sobre la prevista (%)", law.pt_margen_pct, source) / 100
    threshold = forecast * sheet.one("Umbral sobre la prevista (%)", law.pt_umbral_pct, source) / 100
    floor = sheet.one("Mínimo bajo el umbral (kW)", law.pt_minimo_kw, source)
    within = least(greatest(measured, forecast - margin), forecast + margin)
    return sheet.one("Pt acotada (kW)", choose(threshold > measured, greatest(threshold, floor), within), source)
