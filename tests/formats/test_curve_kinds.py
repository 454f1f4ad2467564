"""What a distributor's file is, which of two is the later, and which readings are not firm."""

import bz2
import gzip
import lzma
from dataclasses import replace

import pytest

from demo.invented_curves import Load
from tests.intake.meters import CUPS, as_xlsx, expected, only, places, read, refusal_of, span, text, zipped

RIGHT = Load(CUPS, span("2017-10-28", "2017-10-29"))
WRONG = replace(RIGHT, seed=1)


def curve(name, load=RIGHT):
    """In the format that its name begins with."""
    return text(load, name.upper().partition("_")[0].removeprefix("R"))


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("F1_0999_20171028_20171030.1", "F1_0999_20171028_20180310.0"),
        ("F1QH_0999_20171028_20171030.9", "F1QH_0999_20171028_20171030.10"),
        ("P1D_0999_0001_20171130.3", "P1D_0999_0001_20171201.0"),
        ("F5D_0999_0001_20171130.1.txt", "f5d_0999_0001_20171130.2 (1).csv"),
        ("F3_0999_201710_20171130 (1).0", "F3_0999_201710_20171130.1"),
        ("F5D_0999_0001_20171130.2", "RF5D_0999_0001_20171130.0"),
        ("F5D_0999_0001_20171130.2", "RF5D_0999_0001_20180130.0"),
    ],
)
@pytest.mark.parametrize("turn", [1, -1])
def test_the_later_date_wins_and_then_the_higher_version(earlier, later, turn):
    (summary,), (finding,) = read([(earlier, curve(earlier, WRONG)), (later, curve(later))][::turn])
    assert (summary.energies, places([finding])) == (expected(RIGHT), [("archivo-sustituido", earlier, 1)])
    assert later in finding.message


@pytest.mark.parametrize(
    "names",
    [
        ("F1_0999_20171028_20180310.0", "P1D_0999_0001_20171030.1"),
        ("F1_0999_20171028_20171030.0", "F1QH_0999_20171028_20180310.1"),
        ("P5D_0999_0001_20171030.0", "F5D_0999_0001_20171130.1"),
        ("P5D_0999_0001_20171030.0", "RF5D_0999_0001_20171130.1"),
        ("RF5D_0999_0001_20171130.0", "F5D_0999_0001_20180130.1"),
        ("F1_0999_20171028_20171030.0", "F1_0999_201710_20171030.1"),
        ("F1_0999_20171028_20171030.0", "F1_copia.1"),
    ],
)
def test_of_files_that_cannot_be_ordered_both_are_named(names):
    _, findings = read({names[0]: curve(names[0]), names[1]: curve(names[1], WRONG)})
    assert {each.code.value for each in findings} == {"curva-no-valida"}
    assert all(name in str(findings[0]) for name in names)


def test_renamed_files_of_two_shapes_are_of_two_kinds():
    _, findings = read({"curva.0": text(RIGHT, "F1"), "curva.1": text(WRONG, "P1D")})
    assert {each.code.value for each in findings} == {"curva-no-valida"}


@pytest.mark.parametrize("name", ["F3_0999_201710_20171130.0", "Copia de f3_0999_201710_20171130.0.txt", "F3.csv"])
def test_an_f3_is_in_kwh(name):
    assert only({name: text(RIGHT, "F3")}).energies == expected(RIGHT)


@pytest.mark.parametrize(
    ("name", "shape", "said"),
    [
        ("A5D_0999_0001_20171130.0", "F5D", "autoconsumida"),
        ("octubre b5d.txt", "F5D", "generada"),
        ("A5D_0999_0001_20171130.csv", "consumer", "autoconsumida"),
        ("C5D_0999_0001_20171130.0", "F5D", "C5D"),
        ("MEDIDAS_0999_201710_20171130.0", "P5D", "MEDIDAS"),
        ("F1_0999_20171028_20171130.0", "F5D", "F1"),
        ("F1_0999_20171028_20171130.0", "P1D", "F1"),
        ("F3_0999_201710_20171130.0", "P5D", "F3"),
        ("P5D_0999_0001_20171130.0", "F3", "P5D"),
        ("P2D_0999_0001_20171130.0", "P1D", "cuartos"),
        ("curva.txt", "F3", "unidad"),
    ],
)
def test_a_file_is_read_as_the_kind_of_its_name_or_not_at_all(name, shape, said):
    assert said in refusal_of({name: text(RIGHT, shape)}).message


def test_a_renamed_a5d_is_not_taken_for_an_f5d():
    assert "consumo" in refusal_of({"curva.txt": text(RIGHT, "F5D").replace(";1;1;F", ";;;F")}).message


def test_a_kind_holds_in_a_workbook_too():
    book = as_xlsx(line.split(";") for line in text(RIGHT, "F3").splitlines())
    assert only({"F3_0999_201710_20171130.0.xlsx": book}).energies == expected(RIGHT)
    assert "generada" in refusal_of({"B5D_0999_0001_20171130.xlsx": book}).message


def test_a_correction_that_is_no_curve_is_not_passed_over():
    files = {"F1_0999_20171028_20171030.0": text(RIGHT, "F1"), "F1_0999_20171028_20171030.1": "<html>"}
    assert places(read({"z.zip": zipped(files)})[1]) == [("curva-no-valida", "F1_0999_20171028_20171030.1", 1)]


@pytest.mark.parametrize(("suffix", "module"), [(".bz2", bz2), (".GZ", gzip), (".xz", lzma), ("", bz2)])
@pytest.mark.parametrize("in_zip", [False, True])
def test_a_compressed_correction(suffix, module, in_zip):
    name = "F1_0999_20171028_20171030"
    files = {f"{name}.0": text(WRONG, "F1"), f"{name}.1{suffix}": module.compress(text(RIGHT, "F1").encode())}
    (summary,), findings = read({"z.zip": zipped(files)} if in_zip else files)
    assert (summary.energies, places(findings)) == (expected(RIGHT), [("archivo-sustituido", f"{name}.0", 1)])


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        *(("F5D", ";1;1;F", f";{method};1;F", "estimada") for method in range(2, 7)),
        ("F5D", ";1;1;F", ";1;0;F", "provisional"),
        ("F1", ";1;1;\n", ";1;0;\n", "provisional"),
        ("F1", ";1;1;\n", ";3;1;\n", ""),
        ("F1QH", ";1;1;\n", ";4;0;\n", "provisional"),
        ("F3", ";1;1;\n", ";1;0;\n", "provisional"),
        ("P1D", ";1;1\n", ";1;0\n", "provisional"),
        ("P2D", ";128;1\n", ";128;4\n", "provisional"),
        *(("P1D", ".000;0;", f".000;{2**bit};", "de calidad dudosa") for bit in (1, 2, 3, 5, 6)),
        *(("P2", ".000;0;", f".000;{2**bit};", "") for bit in (0, 4)),
    ],
)
def test_a_reading_that_is_not_firm_is_summed_with_a_warning(name, old, new, said):
    content = text(RIGHT, name)
    assert old in content
    (summary,), findings = read({name: content.replace(old, new, 1)})
    assert summary.energies == expected(RIGHT)
    warnings = [("medidas-estimadas", 1, f"Hay 1 lectura {said}.")] if said else []
    assert [(each.code.value, each.line, each.message) for each in findings] == warnings
