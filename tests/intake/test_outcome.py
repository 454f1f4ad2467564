"""What an import writes, lists and counts when something goes wrong, on both fronts."""

import re
import threading
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from demo.invented_curves import lines, write_curves, write_losses
from resolgen import cli
from resolgen.cli import console
from resolgen.codes import Fault
from resolgen.findings import refusal
from resolgen.folder import history, proposal
from resolgen.intake import dispatch
from tests.intake.fronts import CASES, applied, page, shown
from tests.intake.meters import OTHER_CUPS, expected
from tests.intake.test_curves import IN, OCTOBER, energies, write_case
from tests.intake.workbooks import CASE, files_in, general, saved
from tests.support import CLEAN, wording

# Worked out in test_update.py, for a price of 58,86 in 2017T2.
MOVE = "Definitiva: 1.091.669,69 € -> 1.156.468,31 €"


@pytest.fixture
def dearer(resolgen):
    """The sheets of a folder of two cases, with a price changed since."""
    sheets = general()
    resolgen("import", saved(sheets), "-o", CASES)
    sheets["Precios"][2][1] = 58.86
    return sheets


@pytest.mark.parametrize(
    ("sheet", "column", "mistake"),
    [("Antecedentes", 2, "31/02/2015"), ("Incumplimientos", 7, 999)],
    ids=["read", "sum"],
)
@pytest.mark.slow
def test_a_price_moves_a_case_whose_rows_are_refused(bring, dearer, sheet, column, mistake):
    row, before = dearer[sheet][1], CASE.read_bytes()
    right, row[column] = row[column], mistake
    result = bring(saved(dearer))
    assert (result.failed, MOVE in result.told, CASE.read_bytes()) == (True, True, before)
    assert result.summary.startswith("0 casos creados, 1 actualizado, 1 sin cambios, 1 con errores. 1 caso con")
    row[column] = right
    assert "2 sin cambios, 0 con errores" in bring(saved(dearer)).summary


@pytest.mark.parametrize("situation", ["in the workbook", "not in it", "not in it, and with a bad date"])
@pytest.mark.slow
def test_a_price_moves_a_case_whose_file_stays(bring, dearer, situation):
    if "not" in situation:
        dearer = {"Expedientes": [dearer["Expedientes"][0], dearer["Expedientes"][2]], "Precios": dearer["Precios"]}
    if "date" in situation:
        CASE.write_bytes(CASE.read_bytes() + b"fecha: 31/02/2018\n")
    result = bring(saved(dearer))
    assert (MOVE in result.told, result.summary) == (
        True,
        "0 casos creados, 1 actualizado, 1 sin cambios, 0 con errores.",
    )


def test_amounts_that_wait_for_a_price_are_counted_as_waiting(resolgen, dearer):
    assert "1 a la espera de --update, 1 sin cambios" in resolgen("import", saved(dearer), "-o", CASES).out


def fail_to_write(monkeypatch, name, error, *, afterwards=False):
    def write(path, content, real=proposal.write_atomically):
        if afterwards or path.name != name:
            real(path, content)
        if path.name == name:
            raise error

    monkeypatch.setattr(proposal, "write_atomically", write)


@pytest.mark.parametrize(("name", "definitive"), [("_comun.yaml", "1.091.669,69 €, igual"), (CASE.name, MOVE)])
def test_the_amounts_listed_are_those_of_the_files_that_could_be_written(
    resolgen, dearer, monkeypatch, name, definitive
):
    dearer["Expedientes"][1][5] = 1_000_000
    fail_to_write(monkeypatch, name, refusal(Fault.UNWRITABLE, "Ocupado."))
    result = resolgen("import", saved(dearer), "-o", CASES, "--update")
    assert (result.status, definitive in result.out) == (1, True)
    assert ("-> 91.669,69 €" if name == "_comun.yaml" else "-> 56.468,31 €") in result.out


@pytest.mark.parametrize(("afterwards", "written"), [(False, 1), (True, 2)])
def test_ctrl_c_says_what_was_written_and_repeating_finishes(resolgen, dearer, monkeypatch, afterwards, written):
    dearer["Expedientes"][1][2] = dearer["Expedientes"][2][2] = "taller"
    before, call = files_in(CASES), ("import", saved(dearer), "-o", CASES, "--update")
    with monkeypatch.context() as patch:
        fail_to_write(patch, "LIQ-DE-2-18.yaml", KeyboardInterrupt(), afterwards=afterwards)
        result = resolgen(*call)
    changed = {name for name, content in files_in(CASES).items() if content != before[name]}
    assert (result.status, len(changed), MOVE in result.out) == (130, written, True)
    assert {Path(each).name for each in re.findall("Actualizado (.*)", result.out)} == changed
    assert f"Archivos escritos: {written} de 3. Repita la orden" in result.err
    assert f"{3 - written} sin escribir" in result.out
    assert resolgen(*call).out.count("Actualizado") == 3 - written


def test_ctrl_c_while_reading_says_that_nothing_was_written(resolgen, monkeypatch):
    def interrupted(*arguments, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr(dispatch, "conclude", interrupted)
    result = resolgen("import", saved(general()), "-o", CASES)
    assert (result.status, "No se ha escrito nada" in result.err, CASES.exists()) == (130, True, False)


@pytest.mark.parametrize(("options", "status"), [([], 1), (["--update"], 0)])
def test_a_second_first_import_waits_and_starts_from_what_the_first_wrote(resolgen, monkeypatch, options, status):
    other = general()
    other["Expedientes"][1][2] = "taller"
    other["Precios"].append(["2018T1", 60])
    waiting, statuses = threading.Event(), []
    call = ["import", saved(other, name="otro.xlsx"), "-o", str(CASES), *options]
    second = threading.Thread(target=lambda: (statuses.append(cli.run(call)), waiting.set()))
    monkeypatch.setattr(console, "note", lambda *_: waiting.set())
    with history.locked(CASES):
        second.start()
        assert (waiting.wait(60), statuses) == (True, [])
        assert resolgen("import", saved(general()), "-o", CASES).status == 0
        first = CASE.read_bytes()
    second.join()
    assert statuses == [status]
    assert first in [each.read_bytes() for each in (CASE, *history.versions(CASE))]
    assert ("taller" in CASE.read_text("utf-8")) == bool(options)
    assert "2018T1" in (CASES / "_comun.yaml").read_text("utf-8")


def test_the_page_does_not_change_a_price_under_a_case_that_it_did_not_show(dearer):
    offer = shown(client := page(), saved(dearer))
    (CASES / "copia.yaml").write_bytes(CASE.read_bytes())
    before = files_in(CASES)
    assert ("no se ha escrito nada" in applied(client, offer)["errores"][0], files_in(CASES)) == (True, before)


@pytest.mark.parametrize(
    ("shift", "warned"),
    [([0] * 6, False), (["0.0004", 0, 0, 0, 0, 0], False), ([5, 0, 0, 0, 0, 0], True), ([5, -5, 0, 0, 0, 0], True)],
)
@pytest.mark.slow
def test_a_workbook_and_curves_that_disagree_give_both_totals(bring, shift, warned):
    write_case()
    write_curves(IN, [OCTOBER], "F1")
    assert "El libro da" not in bring(IN).told
    metered = [Decimal(each.numerator) / each.denominator for each in expected(OCTOBER)["2017T4"]]
    typed = [each + Decimal(more) for each, more in zip(metered, shift, strict=True)]
    number = "LIQ/DE/900/18"
    rows = [[number, "consumo", "2017T4", *typed], [number, "barras", "2017T4", *energies("barras_mwh")["2017T4"]]]
    book = saved(
        {"Expedientes": [["expediente", "temporada"], [number, 2017]], "Energías": [general()["Energías"][0], *rows]}
    )
    result = bring(book, IN)
    totals = re.findall(r"El libro da a a.yaml (\S+) MWh de consumo, y sus curvas, (\S+) MWh", result.told)
    said = [Decimal(each.replace(".", "").replace(",", ".")) for pair in totals for each in pair]
    assert (result.failed, said) == (False, [sum(typed), sum(metered)] if warned else [])
    assert energies("consumo_mwh") == expected(OCTOBER)


def losses_too_large():
    (path,) = write_losses(IN, "canarias", "6.1A", OCTOBER.span)
    path.write_bytes(path.read_bytes() + b"\n" * 2**20)


def losses_emptied():
    write_losses(IN, "canarias", "6.1A", OCTOBER.span)[0].write_bytes(b"")


def correction_with_a_line_of_nobody():
    rows = lines(replace(OCTOBER, mean_kw=9_000), "F1")
    rows[30] = "?" + rows[30][22:]
    (IN / "F1_0999_2017.1").write_text("\n".join(rows), "ascii")


@pytest.mark.parametrize("spoil", [losses_too_large, losses_emptied, correction_with_a_line_of_nobody])
@pytest.mark.slow
def test_a_bad_file_of_a_case_changes_nothing_in_it_and_spares_the_others(bring, spoil):
    write_case()
    write_case("b", OTHER_CUPS, "6.2")
    write_curves(IN, [OCTOBER, replace(OCTOBER, cups=OTHER_CUPS)], "F1")
    spoil()
    before, result = files_in(CASES), bring(*sorted(IN.iterdir()))
    assert (result.failed, files_in(CASES)["a.yaml"]) == (True, before["a.yaml"])
    assert result.summary == "0 casos creados, 1 actualizado, 0 sin cambios, 1 con errores."


@pytest.mark.slow
def test_a_resolution_that_contradicts_itself_leaves_its_case_alone_and_is_counted(bring):
    Path("r.txt").write_text(wording().replace("1.089.684,09", "1.089.684,90", 1), "utf-8")
    assert bring("r.txt").summary.startswith("1 caso creado, 0 sin cambios, 1 con errores.")
    (path,) = CASES.glob("*.yaml")
    path.write_text(CLEAN, "utf-8")
    result = bring("r.txt")
    assert (result.failed, path.read_text("utf-8"), "0 sin cambios, 1 con errores" in result.summary) == (
        True,
        CLEAN,
        True,
    )
