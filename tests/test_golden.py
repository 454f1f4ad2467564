"""The proof against the published resolutions, and the golden files of the invented cases."""

import json
from dataclasses import replace

import pytest

from resolgen.comparison import compare, read_errata, read_published
from resolgen.comparison.sectioning import sections_of_document
from resolgen.review import examine_file
from tests.digests import digests, with_errata_undone
from tests.support import EXAMPLE_CASES, GOLDEN, PUBLISHED_CASES, ROOT, document, rendered, stem

PUBLISHED_TEXTS = ROOT.parent / "shared" / "published"

each_published = pytest.mark.parametrize("case", PUBLISHED_CASES, ids=stem)


def errata_of(case):
    return read_errata(GOLDEN / "published" / f"{case.stem}.errata.yaml")


def committed_digests(case):
    return json.loads((GOLDEN / "published" / f"{case.stem}.digests.json").read_text())


def test_there_are_five_published_cases_of_facts_only():
    assert len(PUBLISHED_CASES) == 5
    assert not [
        each for path in PUBLISHED_CASES for each in examine_file(path).case.antecedentes if each.tipo == "texto"
    ]


@pytest.mark.parametrize("case", PUBLISHED_CASES + EXAMPLE_CASES, ids=stem)
def test_text_equals_its_golden_file(case, golden):
    golden(f"{case.parent.name}/{case.stem}.txt", rendered(case, "txt").decode())
    if examine_file(case).case.has_calculation:
        golden(f"{case.parent.name}/{case.stem}.anexo.txt", rendered(case, "txt", annex=True).decode())


@each_published
def test_with_errata_undone_each_section_has_the_published_digest(case):
    sections = sections_of_document(document(examine_file(case)))
    assert digests(with_errata_undone(sections, errata_of(case))) == committed_digests(case)


@each_published
@pytest.mark.skipif(not PUBLISHED_TEXTS.is_dir(), reason="the published texts are not beside this clone")
@pytest.mark.slow
def test_nothing_unexplained_against_the_published_text(case):
    published = read_published(PUBLISHED_TEXTS / f"{case.stem}.txt")
    comparison = compare(document(examine_file(case)), published, errata_of(case))
    assert [(each.generated, each.published) for each in comparison.differences] == []
    assert comparison.equal
    assert digests(published.sections) == committed_digests(case)


@pytest.mark.parametrize("case", PUBLISHED_CASES + EXAMPLE_CASES[2:4], ids=stem)
@pytest.mark.slow
def test_pdf_carries_the_same_words(case, engine):
    pdf = read_published(case.with_suffix(".pdf"), rendered(case, "pdf", engine))
    comparison = compare(ours := document(examine_file(case)), pdf)
    assert {passage.kind for passage in comparison.passages} == {"igual", "no-comparada"}
    assert len(comparison.of_kind("no-comparada")) == len(ours.formulas)


@pytest.mark.parametrize("case", PUBLISHED_CASES + EXAMPLE_CASES, ids=stem)
@pytest.mark.parametrize("file_format", ["docx", "txt"])
@pytest.mark.slow
def test_word_and_text_carry_the_same_words_and_formulas(case, file_format):
    written = read_published(case.with_suffix(f".{file_format}"), rendered(case, file_format))
    assert {passage.kind for passage in compare(document(examine_file(case)), written).passages} == {"igual"}


@each_published
@pytest.mark.parametrize(
    ("right", "wrong", "section"),
    [
        ("automática del contrato", "inmediata del contrato", "4"),
        ("de 3,125.", "de 3,126.", "4"),
        ("H − 2100", "H − 2010", "3"),
        ("| 0,85 |", "| 0,86 |", "3"),
    ],
)
@pytest.mark.slow
def test_a_changed_word_or_figure_changes_its_sections_digest(case, right, wrong, section):
    text = rendered(case, "txt").decode()
    before, after = (
        digests(read_published(case, each.encode()).sections) for each in (text, text.replace(right, wrong, 1))
    )
    assert [name for name in before if before[name] != after[name]] == [section]


@each_published
def test_a_dropped_paragraph_changes_its_sections_digest(case):
    whole = document(examine_file(case))
    blocks = tuple(block for block in whole.blocks if "Del mismo modo" not in repr(block))
    found = digests(with_errata_undone(sections_of_document(replace(whole, blocks=blocks)), errata_of(case)))
    assert [name for name, digest in committed_digests(case).items() if found[name] != digest] == ["5"]
