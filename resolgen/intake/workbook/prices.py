"""The sheet of prices, which go to the folder's common file."""

from resolgen.codes import Fault
from resolgen.findings import ResolgenError
from resolgen.folder.editing import KEEP, Change, edit
from resolgen.intake.merging import Merger, Value, block_of, nested
from resolgen.intake.plan import Plan
from resolgen.intake.workbook.rows import Row


def stage(rows: list[Row], plan: Plan) -> None:
    prices = _prices(rows)
    plan.findings += [finding for row in rows for finding in row.findings]
    if not prices:
        return
    common = plan.common
    try:
        old, merger = block_of(common.keys.get("precios")), Merger(common.decimal_mark)
        changes = {quarter: merger.value("precio", old.get(quarter), price) for quarter, price in prices.items()}
        added: dict[str, Change] = {key: each for key, each in changes.items() if each is not KEEP and not old.get(key)}
        if added:
            plan.extended_common = edit(plan.extended_common or common.before or b"", {"precios": added}, common.path)
    except ResolgenError as error:
        common.refuse(*error.findings)
    else:
        common.change({"precios": nested(old, changes)})


def _prices(rows: list[Row]) -> dict[str, Value | None]:
    """A quarter with a bad or a doubtful price is left as it is."""
    prices: dict[str, Value | None] = {}
    doubtful = set()
    for row in rows:
        quarter, price = row.read("trimestre"), row.read("precio")
        if row.cells["trimestre"] is None:
            row.report(Fault.MISSING_KEY, "trimestre", "está vacía.", "Escriba el trimestre, como 2017T1.")
        elif quarter and prices.setdefault(str(quarter), price) != price and not row.findings:
            row.report(Fault.CONTRADICTION, "precio", f"{quarter} tiene otro precio más arriba.", "Deje solo uno.")
        doubtful |= {str(quarter)} if row.findings else set()
    return {quarter: price for quarter, price in prices.items() if quarter not in doubtful}
