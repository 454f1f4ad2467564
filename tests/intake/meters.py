"""Invented curves, what they should sum to, and short ways to read them."""

import io
import zipfile
from collections import defaultdict
from datetime import date
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest

from demo.invented_curves import FORMATS, intervals, invented_cups, lines
from resolgen.intake.curves.survey import survey
from resolgen.intake.given_files import Input
from resolgen.law import Span
from resolgen.law.calendars import period_at
from tests.support import ROOT

CUPS, OTHER_CUPS = invented_cups(1), invented_cups(2)
REAL = ROOT.parent / "shared" / "real" / "curves"
needs_real_files = pytest.mark.skipif(not REAL.is_dir(), reason="needs the real meter files")


def span(start, end=None):
    return Span(date.fromisoformat(start), date.fromisoformat(end or start))


def expected(load, within=None, losses=lambda hour, period: 0):
    """MWh by quarter and period, an hour at a time, rounded half up to the Wh."""
    sums = defaultdict(lambda: [0] * 6)
    for hour, wh in zip(intervals(load.system, load.span, 60), load.wh(60), strict=True):
        if hour.start.date() in (within or load.span):
            period = period_at(load.system, hour.start)
            raised = wh * (1 + Fraction(percentage) / 100) if (percentage := losses(hour, period)) else wh
            sums[f"{hour.start.year}T{(hour.start.month - 1) // 3 + 1}"][period - 1] += raised
    return {name: tuple(Fraction(int(wh + Fraction(1, 2)), 10**6) for wh in six) for name, six in sums.items()}


def text(load, name, step=None, rows=None):
    header = FORMATS[name].header
    return "\n".join([*([header] if header else []), *(lines(load, name, step) if rows is None else rows), ""])


def uploads(files):
    pairs = files.items() if isinstance(files, dict) else files
    return [Input(Path(name), each.encode() if isinstance(each, str) else each) for name, each in pairs]


def read(files, system="peninsula"):
    """The summaries and the findings of some files, given by name and content."""
    return survey(uploads(files), system, lambda done, total: None)


def only(files, system="peninsula"):
    summaries, findings = read(files, system)
    assert findings == []
    (summary,) = summaries
    return summary


def kwh(summary):
    return sum(map(sum, summary.energies.values())) * 1000


def places(findings):
    return [(each.code.value, each.file and each.file.name, each.line) for each in findings]


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, each in files.items():
            archive.writestr(name, each)
    return content.getvalue()


def as_csv(rows):
    return "".join(";".join(map(str, row)) + "\n" for row in rows)


def as_xlsx(rows, number_format=None):
    """`number_format` is that of each row's last cell."""
    book = openpyxl.Workbook()
    for number, row in enumerate(rows, 1):
        book.active.append([None if cell == "" else cell for cell in row])
        if number_format:
            book.active.cell(number, len(row)).number_format = number_format
    book.save(content := io.BytesIO())
    return content.getvalue()


def refusal_of(files, system="peninsula"):
    """The one error of files from which nothing is read."""
    summaries, (finding,) = read(files, system)
    assert (summaries, finding.level) == ([], "error")
    return finding
