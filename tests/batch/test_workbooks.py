"""What the workbook writer makes, read back and printed through LibreOffice."""

import io
import re
import subprocess
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils.escape import unescape

from resolgen.batch.examining import CaseOutcome
from resolgen.batch.summary import summary
from resolgen.codes import Caution
from resolgen.findings import Finding
from resolgen.formats.containers import open_pdf
from resolgen.formats.workbook_writer import Column, add_table, as_bytes, new_workbook
from tests.support import AWKWARD_NAME, examined, require_program, row


def workbook_of(text):
    book = new_workbook()
    add_table(book, "Hoja", [Column("Texto", 20)], [[text]])
    return as_bytes(book)


@pytest.mark.parametrize("text", ["=1+1", "#N/A", "-5", "007", "nave_x000D_1", "dos\nlíneas", AWKWARD_NAME])
def test_text_stays_text(text):
    cell = openpyxl.load_workbook(io.BytesIO(workbook_of(text))).active["A2"]
    assert (cell.data_type, unescape(cell.value)) == ("s", text)


def test_what_xml_cannot_hold_becomes_a_space():
    assert openpyxl.load_workbook(io.BytesIO(workbook_of("a\x00b\udcf1c\uffffd"))).active["A2"].value == "a b c d"


def test_a_workbook_carries_no_time():
    content = workbook_of("x")
    assert openpyxl.load_workbook(io.BytesIO(content)).properties.modified.year == 2000
    assert content == workbook_of("x")


@pytest.mark.slow
def test_the_summary_prints_one_page_wide_with_every_finding_whole(tmp_path):
    soffice = require_program("soffice", "libreoffice")
    outcomes, marks = [], []
    for number, (count, words) in enumerate([(0, 0), (60, 25), (1, 900), (3, 40)]):
        outcome = CaseOutcome(examined(liquidaciones=[row(*["550.000.000,00"] * 2)]), Path(f"{number}.yaml"), ())
        for index in range(count):
            marks.append(f"fin{number}x{index}z")
            outcome.report(Finding(Caution.HOURS, "Palabra LARGA " * (words // 2), marks[-1]))
        outcomes.append(outcome)
    (tmp_path / "resumen.xlsx").write_bytes(summary(outcomes))
    profile = f"-env:UserInstallation={(tmp_path / 'perfil').as_uri()}"
    command = [soffice, profile, "--headless", "--convert-to", "pdf", "resumen.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=180)
    with open_pdf((tmp_path / "resumen.pdf").read_bytes()) as pdf:
        sizes = {tuple(map(round, page.get_size())) for page in pdf}
        *cases, totals = [page.get_textpage().get_text_bounded() for page in pdf]
    assert sizes == {(842, 595)}
    assert len(cases) > 1
    assert all("Archivo" in page and "Errores y avisos" in page for page in cases)
    assert re.findall(r"fin\d+x\d+z", "".join(cases)) == marks
    assert "Coeficiente" in totals
    assert "###" not in "".join([*cases, totals])
