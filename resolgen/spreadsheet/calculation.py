"""The whole workbook: its totals, a sheet for each row, and one for the penalty."""

from fractions import Fraction

from resolgen.case import Case
from resolgen.settlement import SettledRow, Settlement
from resolgen.spanish.dates import format_month
from resolgen.spreadsheet.penalty import write_percentage
from resolgen.spreadsheet.remuneration import Remuneration
from resolgen.spreadsheet.sheets import Book, Sheet
from resolgen.spreadsheet.terms import Term, rounded, total

_SETTLING = "artículo 15.2.2 de la Orden ITC/2370/2007"
_GUIDE = (
    "Las celdas en color son datos, y las demás, fórmulas: si cambia un dato, se rehace el cálculo.",
    "Lo que se cambie aquí no cambia el expediente ni su resolución.",
)


def workbook_of(case: Case, settlement: Settlement, *, final: bool) -> bytes:
    reference = " · ".join(filter(None, (case.expediente, case.proveedor.nombre, f"Temporada {case.temporada}")))
    notice = "CONFIDENCIAL" if final else "CONFIDENCIAL · BORRADOR"
    book = Book(f"Cálculo de la liquidación definitiva · {reference}", notice, case.fecha or case.temporada.span.end)
    summary, rows = Sheet(book, "Resumen"), settlement.liquidaciones
    sheets = [Sheet(book, f"Cálculo {number}" if rows[1:] else "Cálculo") for number in range(1, len(rows) + 1)]

    percentages: dict[bool, Term] = {}
    if penalised := [each for each in settlement.breaches if each.percentage]:
        sheet = Sheet(book, "Penalización")
        percentages = {each.in_extension: write_percentage(sheet, each, case.regime.ley) for each in penalised}

    results, prices = [], []
    for sheet, row in zip(sheets, rows, strict=True):
        span = row.stretch.span
        sheet.text(f"Campaña {row.campaña}, del {span.start:%d/%m/%Y} al {span.end:%d/%m/%Y}")
        rsi = None
        if row.inputs:
            steps = Remuneration(sheet, case, row, row.inputs)
            steps.write_data(settlement.orders)
            prices.append(steps.prices)
            rsi = steps.write_rsi() if row.calculo else None
        definitive = _definitive(sheet, case, row, rsi, percentages.get(row.stretch.is_extension))
        paid = _paid(sheet, row)
        due = sheet.one("Importe a regularizar (€)", rounded(definitive - paid, 2), _SETTLING, bold=True)
        results.append((row, (definitive, paid, due)))

    summary.heading("Importes", ["Definitiva", "Provisional", "A regularizar"])
    lines = [summary.line(f"Campaña {row.campaña} (€)", amounts, _SETTLING) for row, amounts in results]
    sums = (rounded(total(column), 2) for column in zip(*lines, strict=True))
    definitive, _, due = summary.line("Total (€)", sums, "a favor del proveedor, si es positivo", bold=True)
    for text in ("", *_GUIDE):
        summary.text(text)
    if (definitive.value, due.value) != (Fraction(settlement.definitiva), Fraction(settlement.regularizar)):
        raise AssertionError("the workbook's formulas do not give the calculator's amounts")
    for name, cells in (("definitiva", [definitive]), ("regularizar", [due]), ("precios", prices[0])):
        book.name(name, cells)
    return book.as_bytes()


def _definitive(sheet: Sheet, case: Case, row: SettledRow, rsi: Term | None, percentage: Term | None) -> Term:
    sources = case.regime.ley.fuentes
    sheet.heading("Liquidación definitiva")
    if rsi is None:
        return sheet.one("Liquidación definitiva (€)", row.definitiva, "expediente", bold=True)
    amount = rsi
    if case.coefficient != 1:
        source = sources["coeficiente"] if case.coeficiente is None else "expediente"
        coefficient = sheet.one("Coeficiente corrector", case.coefficient, source)
        amount = sheet.one("Retribución corregida (€)", rounded(rsi * coefficient, 2), source)
    if percentage:
        penalty = sheet.one("Penalización (€)", rounded(amount * percentage / 100, 2), sources["kp"])
        amount = rounded(amount - penalty, 2)
    return sheet.one("Liquidación definitiva (€)", amount, _SETTLING, bold=True)


def _paid(sheet: Sheet, row: SettledRow) -> Term:
    label = "Liquidación provisional (€)"
    sheet.heading("Pagos a cuenta", ["Importe", "Penalización"] if row.stated.pagos else [])
    if not row.stated.pagos:
        return sheet.one(label, row.provisional, "expediente", bold=True)
    lines = [
        sheet.line(f"{format_month(each.mes).capitalize()} (€)", [each.importe, each.penalizacion or 0])
        for each in row.stated.pagos
    ]
    amounts, penalties = zip(*lines, strict=True)
    source = "artículo 15.2.1 de la Orden ITC/2370/2007"
    return sheet.one(label, rounded(total(amounts) - total(penalties), 2), source, bold=True)
