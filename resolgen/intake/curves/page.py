"""The page that `resolgen curve --html` writes: one file, with nothing to fetch."""

from pathlib import Path

from jinja2 import Environment, StrictUndefined

from resolgen.findings import Finding
from resolgen.intake.curves import plot, survey
from resolgen.intake.curves.summary import Summary
from resolgen.law.calendars import system_name


def page(summaries: list[Summary], system: str, findings: list[Finding]) -> bytes:
    source = Path(__file__).with_name("page.html").read_text("utf-8")
    template = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True).from_string(source)
    curves = [
        {
            "title": survey.title(each),
            "plot": plot.svg(each),
            "tables": survey.tables(each),
            "gaps": survey.gap_lines(each),
        }
        for each in summaries
    ]
    return template.render(curves=curves, system=system_name(system), findings=findings).encode(errors="replace")
