"""Each file goes to the one reader that says it is its own."""

import io

import openpyxl
import pytest

from demo.invented_curves import Load
from resolgen.findings import Finding
from resolgen.intake import readers
from resolgen.intake.case_finder import CaseFinder, Supply
from resolgen.intake.dispatch import propose
from resolgen.intake.plan import Plan
from tests.intake.meters import CUPS, as_xlsx, expected, text, uploads
from tests.intake.test_curves import CASES, OCTOBER, write_case

LOAD = Load(CUPS, OCTOBER.span, "canarias")


pytestmark = pytest.mark.usefixtures("resolgen")


def proposed(files):
    return propose(uploads(files), Plan(CASES), update=True)


def test_a_workbook_that_also_holds_a_curve_is_not_half_read():
    write_case()
    book = openpyxl.load_workbook(io.BytesIO(as_xlsx(line.split(";") for line in text(LOAD, "ends").splitlines())))
    book.create_sheet("Expedientes").append(["Expediente", "Provisional"])
    book.save(content := io.BytesIO())
    outcome = proposed({"libro.xlsx": content.getvalue()})
    (finding,) = outcome.findings
    assert (finding.level, outcome.to_write) == ("error", [])
    assert "entre libros de temporada (.xlsx o CSV) y entre curvas de carga" in finding.message


def test_a_curve_that_begins_like_a_resolution():
    write_case()
    (curve,) = proposed({"curva.csv": "Resolución: horaria\n" + text(LOAD, "ends")}).curves
    assert curve.energies == expected(LOAD)


def test_a_table_that_only_resembles_a_curve_is_told_what_it_lacks():
    write_case()
    (finding,) = proposed({"a.csv": f"CUPS;Fecha;Hora;Nota\n{CUPS};01/10/2017;1;x\n"}).findings
    assert "Ninguna columna es la del consumo" in finding.message


def test_a_new_reader_gets_its_own_files_and_finds_their_case(monkeypatch):
    def read(items, plan):
        finder, supply = CaseFinder(plan), Supply(CUPS, "nota", Finding)
        for target in finder.settling(finder.with_cups(CUPS, supply), [LOAD.span.start], supply):
            found.append(([each.path.name for each in items], target.draft.path))

    write_case()
    found = []
    notes = readers.Reader(("notas",), lambda item: b"Nota" in item.head(50), read)
    monkeypatch.setattr(readers, "READERS", (*readers.READERS, notes))
    # It resembles a curve that lacks its energy.
    outcome = proposed({"a.csv": f"CUPS;Fecha;Hora;Nota\n{CUPS};01/10/2017;1;x\n", "b.csv": text(LOAD, "ends")})
    assert (found, len(outcome.curves)) == ([(["a.csv"], CASES / "a.yaml")], 1)
    assert readers.kinds_read().endswith("pérdidas horarias o notas")
