import pytest

from resolgen import ResolgenError
from resolgen.changes.editing import REMOVE, Items, edit
from resolgen.folder import history
from resolgen.folder.proposal import Proposal
from tests.support import NOWHERE


@pytest.mark.parametrize(
    ("before", "after", "listed"),
    [
        ("lugar: Inca  # Hoy", "Lugar: 'Inca'", []),
        ("horas: [1, 2, 3, 4, 5, 6]", "horas: 1; 2; 3; 4; 5; 7", ["horas[P6]: «6» -> «7»"]),
        ("horas: [1, 2, 3, 4, 5, 6]", "horas:", ["horas: «1; 2; 3; 4; 5; 6» -> (nada)"]),
        ("pmax_kw: {tipo_3: 1}", "pmax_kw: [{tipo_3: 1}, {tipo_3: 2}]", ["pmax_kw[2].tipo_3: (nada) -> «2»"]),
        ("consejeros: [a, b, c]", "consejeros: [b, c]", ["consejeros[1]: «a» -> (nada)"]),
        ("sala: nadie", "sala: {presidencia: a}", ["sala: «nadie» -> (nada)", "sala.presidencia: (nada) -> «a»"]),
    ],
)
def test_what_differs_is_listed_by_key(before, after, listed):
    assert list(map(str, Proposal(NOWHERE, before.encode(), after.encode()).differences)) == listed


def test_each_previous_version_is_kept_in_order(tmp_path):
    path, before = tmp_path / "caso.yaml", None
    for content in (b"lugar: a", b"lugar: b", b"lugar: a", b"lugar: c"):
        Proposal(path, before, content).apply()
        before = content
    assert [each.read_bytes() for each in history.versions(path)] == [b"lugar: a", b"lugar: b", b"lugar: a"]


@pytest.mark.parametrize("before", [None, b"lugar: a"])
def test_a_file_that_changed_since_the_proposal_is_left_alone(tmp_path, before):
    (tmp_path / "caso.yaml").write_bytes(b"lugar: b")
    with pytest.raises(ResolgenError, match="no se sobrescribe"):
        Proposal(tmp_path / "caso.yaml", before, b"lugar: c").apply()
    assert (tmp_path / "caso.yaml").read_bytes() == b"lugar: b"


def test_a_removed_key_leaves_its_comments():
    content = b"a: 1  # Uno\nb:\n  - c: 2\n    d: 3\n    e: 4\n"
    change = {"a": REMOVE, "b": Items([(0, {"c": REMOVE, "d": REMOVE, "z": REMOVE})])}
    assert edit(content, change, NOWHERE) == b"# Uno\nb:\n  - c:\n    e: 4\n"
