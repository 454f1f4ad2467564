"""The known slips of fixed wording."""

from pathlib import Path

import pytest

import resolgen as api
from resolgen.comparison import compare, read_published
from resolgen.review import examine_file
from tests.support import PUBLISHED_CASES, ROOT, document, examined, stem, wording

pytestmark = pytest.mark.slow

PUBLISHED_TEXTS = ROOT.parent / "shared" / "published"
RIGHT, SLIP = "de 27 de septiembre", "de 27 septiembre"


def against(text, **keys):
    return compare(document(examined(**keys)), read_published(Path("x.txt"), text.encode()), known_errata=True)


@pytest.mark.parametrize("times", [1, 2])
def test_they_are_named_and_only_the_flag_sets_them_aside(resolgen, times):
    Path("x.txt").write_text(wording().replace(RIGHT, SLIP, times), "utf-8")
    plain, flagged = (resolgen("compare", "caso.yaml", "x.txt", *flag) for flag in ([], ["--known-errata"]))
    assert (plain.status, plain.out.count("errata conocida: Falta la preposición")) == (1, times)
    assert (flagged.status, flagged.out.count("Falta la preposición")) == (0, times)
    assert len(api.compare(api.load("caso.yaml"), "x.txt").differences) == times


@pytest.mark.parametrize("wrong", ["de 28 septiembre", "de 27 no septiembre", "de 27 septiembre no"])
def test_a_slip_hides_no_change_beside_it(wrong):
    assert not against(wording().replace(RIGHT, wrong, 1)).equal


def test_the_same_slip_in_a_fact_is_not_known():
    keys = {"antecedentes": [{"tipo": "autorizacion", "fecha": "2015-09-27", "temporada": "2015"}]}
    comparison = against(wording(**keys).replace("27 de septiembre", "27 septiembre"), **keys)
    assert [(each.section, each.reason) for each in comparison.differences] == [("1", "")]


@pytest.mark.skipif(not PUBLISHED_TEXTS.is_dir(), reason="the published texts are not beside this clone")
@pytest.mark.parametrize("case", PUBLISHED_CASES, ids=stem)
def test_only_slips_in_facts_are_left_in_the_published_texts(case):
    published = read_published(PUBLISHED_TEXTS / f"{case.stem}.txt")
    left = compare(document(examine_file(case)), published, known_errata=True).differences
    # One of them writes its own dates as «24 1 febrero de 2.012».
    in_dates = {"2.012", "2.013", "24", ""} if case.stem == "LIQ-DE-113-15" else set()
    assert {each.published.rstrip(".,") for each in left} == in_dates
