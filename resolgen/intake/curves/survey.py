"""What some files hold, with no case in mind: the work of `resolgen curve`."""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, ResolgenError, has_errors
from resolgen.formats.curves.blocks import tables_in
from resolgen.formats.curves.load_curve import Curve
from resolgen.intake.curves import plot
from resolgen.intake.curves.curve_summary import Six, Summary, summarise
from resolgen.intake.curves.meter_files import WHAT_IS_READ, read_files, recognises
from resolgen.intake.curves.reports import first_few
from resolgen.intake.given_files import Input, unpacked
from resolgen.law import PERIODS
from resolgen.law.calendars import system_name
from resolgen.spanish.numbers import decimals_of, format_number


def survey(
    inputs: Iterable[Input], system: str, progress: Callable[[int, int], None]
) -> tuple[list[Summary], list[Finding]]:
    findings: list[Finding] = []
    with unpacked(inputs, findings) as items:
        known = []
        for item in items:
            if recognises(item):
                known.append(item)
            else:
                findings += _not_a_curve(item)
        files = read_files(known, progress)
    findings += files.findings + first_few([each.fault for each in files.losses if each.fault])
    summaries = []
    for _, series in files.each_supply():
        curve = Curve(series, system)
        findings += first_few(curve.faults())
        if summary := summarise(curve):
            summaries.append(summary)
            findings += first_few(list(curve.cautions(summary.span)), 12)
    if not summaries and not has_errors(findings):
        findings.append(Finding(Fault.CURVE, "Entre esos archivos no hay ninguna curva de carga.", WHAT_IS_READ))
    return summaries, findings


def _not_a_curve(item: Input) -> Iterable[Finding]:
    try:
        item.head(1)
        if item.named:
            list(tables_in(item))
    except ResolgenError as error:
        return error.findings
    if item.named:
        return [Finding(Fault.CURVE, "No es una curva de carga de un formato conocido.", WHAT_IS_READ, item.path, 1)]
    return [Finding(Caution.IGNORED_INPUT, "No es una curva de carga, y no se lee.", "", item.path)]


def as_json(summary: Summary) -> dict[str, Any]:
    return {
        "cups": summary.cups or None,
        "huecos": [
            {
                "desde": gap.start.isoformat(timespec="minutes"),
                "hasta": gap.end.isoformat(timespec="minutes"),
                "horas": str(gap.hours),
                "archivo": str(gap.file),
                "linea": str(gap.line),
            }
            for gap in summary.gaps
        ],
        "trimestres": [
            {
                "trimestre": name,
                "horas": [f"{each:f}" for each in summary.hours[name]],
                "consumo_mwh": [f"{each:f}" for each in six],
            }
            for name, six in summary.energies.items()
        ],
    }


def title(summary: Summary) -> str:
    return f"{summary.cups or 'Curva sin CUPS'}, del {summary.span.start:%d/%m/%Y} al {summary.span.end:%d/%m/%Y}"


def tables(summary: Summary) -> list[list[list[str]]]:
    """The energies and the hours, each with its header row and its totals."""
    in_whole_kwh = all(decimals_of(each) <= 3 for six in summary.energies.values() for each in six)
    return [_table("Consumo (MWh)", summary.energies, 3 if in_whole_kwh else 6), _table("Horas", summary.hours, None)]


def _table(name: str, quarters: dict[str, Six], places: int | None) -> list[list[str]]:
    total = tuple(sum(column, Decimal(0)) for column in zip(*quarters.values(), strict=True))
    rows = quarters | {"Total": total} if len(quarters) > 1 else quarters
    return [
        [name, *(f"P{period}" for period in range(1, PERIODS + 1)), "Total"],
        *(
            [
                label,
                *(format_number(each if places else each.normalize(), places) for each in (*six, sum(six, Decimal(0)))),
            ]
            for label, six in rows.items()
        ),
    ]


def gap_lines(summary: Summary) -> list[str]:
    return [
        f"De {gap.start:%d/%m/%Y %H:%M} a {gap.end:%d/%m/%Y %H:%M} ({format_number(gap.hours)} h), "
        f"junto a {gap.file}:{gap.line}"
        for gap in summary.gaps
    ]


def as_text(summary: Summary) -> Iterator[str]:
    yield title(summary)
    both = tables(summary)
    widths = [max(map(len, column)) for column in zip(*(row for table in both for row in table), strict=True)]
    for table in both:
        yield ""
        for label, *cells in table:
            yield "  ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
    yield ""
    yield f"Huecos: {len(summary.gaps)}" if summary.gaps else "Sin huecos entre la primera lectura y la última."
    yield from (f"  {line}" for line in gap_lines(summary))


def as_html(summaries: list[Summary], system: str, findings: list[Finding]) -> bytes:
    """One file, with nothing to fetch."""
    from jinja2 import Environment, StrictUndefined

    source = Path(__file__).with_name("survey.html").read_text("utf-8")
    template = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True).from_string(source)
    curves = [
        {
            "title": title(each),
            "plot": plot.svg(each),
            "tables": tables(each),
            "gaps": gap_lines(each),
        }
        for each in summaries
    ]
    return template.render(curves=curves, system=system_name(system), findings=findings).encode(errors="replace")
