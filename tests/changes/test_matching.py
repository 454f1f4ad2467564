"""Matching the entries of two lists, and building the change from one value to another."""

from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from resolgen.case.loader import read_keys
from resolgen.changes.building import Builder, at
from resolgen.changes.differences import between
from resolgen.changes.editing import REMOVE, edit, to_yaml
from resolgen.changes.matching import matched
from resolgen.changes.merging import Merger
from tests.support import NOWHERE

T1, T2 = {"trimestre": "2017T1"}, {"trimestre": "2017T2"}
DENIAL, ONE, TWO = (
    {"tipo": "denegacion", "fecha": "1"},
    {"tipo": "texto", "texto": "1"},
    {"tipo": "texto", "texto": "2"},
)


@pytest.mark.parametrize(
    ("key", "old", "new", "origins"),
    [
        ("trimestres", [T1, T2], [T2 | {"precio": "1"}], [1]),
        ("trimestres", [T1], [T2], [None]),
        ("antecedentes", [ONE, TWO], [TWO, ONE | {"texto": "3"}], [1, 0]),
        ("antecedentes", [DENIAL], [DENIAL | {"fecha": "2"}], [0]),
        ("antecedentes", [DENIAL], [DENIAL | {"tipo": "modificacion"}], [None]),
        ("incumplimientos", [{"inicio": "1"}, {"inicio": "2"}], [{"inicio": "3"}], [None]),
        ("liquidaciones", [{"campaña": "a"}, {"desde": "1"}], [{"desde": "1", "hasta": "2"}], [1]),
        ("consejeros", ["a", "b", "c"], ["c", "a"], [2, 0]),
    ],
)
def test_entries_are_matched_by_their_declared_identity(key, old, new, origins):
    assert matched(key, old, new) == origins


ENTRIES = st.lists(st.sampled_from([DENIAL, DENIAL | {"fecha": "2"}, ONE, TWO, {"tipo": "contrato"}]), max_size=4)


@given(ENTRIES, ENTRIES)
def test_a_built_change_gives_what_was_wanted_and_is_listed_if_it_is_one(old, new):
    before = to_yaml({"lugar": "Inca"} | ({"antecedentes": old} if old else {})).encode()
    after = edit(before, Builder().keys({"antecedentes": old}, {"antecedentes": new}), NOWHERE)
    assert read_keys(after, NOWHERE).data.get("antecedentes", []) == new
    assert bool(between(before, after, NOWHERE)) == (old != new)


def test_an_input_keeps_the_spellings_comments_and_keys_that_it_does_not_change():
    content = "antecedentes:\n  # Uno\n  - tipo: Modificación\n    fecha: 24/09/2015\n    apartado: 2\n"
    content += "horas: 1,0; 2; 3; 4; 5; 6\n"
    wanted = {
        "antecedentes": [{"tipo": "contrato"}, {"tipo": "modificacion", "fecha": date(2015, 9, 24)}],
        "horas": [Decimal(each) for each in "123457"],
    }
    change = Merger(",").keys(read_keys(content.encode(), NOWHERE).data, wanted)
    expected = content.replace("  # Uno", "  - tipo: contrato\n  # Uno").replace("; 6", "; 7")
    assert edit(content.encode(), change, NOWHERE).decode() == expected


@pytest.mark.parametrize(
    ("key", "change", "after"),
    [
        (("a", 1, "b"), "3", "a:\n  - b: 1\n  - b: 3\nc:\n  - d\n"),
        (("a", 0), REMOVE, "a:\n  - b: 2\nc:\n  - d\n"),
        (("c", 0), REMOVE, "a:\n  - b: 1\n  - b: 2\n"),
    ],
)
def test_a_change_at_one_key(key, change, after):
    content = b"a:\n  - b: 1\n  - b: 2\nc:\n  - d\n"
    assert edit(content, at(read_keys(content, NOWHERE).data, key, change), NOWHERE).decode() == after
