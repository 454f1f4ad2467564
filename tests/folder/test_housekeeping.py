import pytest

from resolgen.findings import ResolgenError
from resolgen.folder import history, housekeeping
from resolgen.folder.proposal import Proposal
from tests.support import CLEAN


@pytest.fixture
def case(tmp_path):
    (tmp_path / "a.yaml").write_bytes(b"lugar: Inca\n")
    Proposal(tmp_path / "a.yaml", b"lugar: Inca\n", b"lugar: Haro\n").apply()
    return tmp_path / "a.yaml"


def test_the_history_follows_a_new_name(case):
    housekeeping.rename(case, renamed := case.with_name("b.yml"))
    assert [each.read_bytes() for each in history.versions(renamed)] == [b"lugar: Inca\n"]
    assert housekeeping.deleted_in(case.parent) == []


def test_a_deleted_case_comes_back_as_it_last_was_and_keeps_its_name_meanwhile(case):
    housekeeping.copy(case, other := case.with_name("b.yaml"))
    housekeeping.delete(case)
    assert housekeeping.deleted_in(case.parent) == [case]
    with pytest.raises(ResolgenError, match="caso eliminado"):
        housekeeping.rename(other, case)
    (history.versions(case)[0].parent / "9 (copia en conflicto).yaml").write_bytes(b"")
    housekeeping.restoring(case, history.versions(case)[-1]).apply()
    assert (case.read_bytes(), housekeeping.deleted_in(case.parent)) == (b"lugar: Haro\n", [])


def test_a_copy_is_unreviewed_and_overwrites_nothing(case):
    accepted = "revisiones:\n  - {codigo: sin-fecha, por: Ana, cuando: 2018-01-01 10:00, huella: a}\n"
    case.write_bytes((CLEAN + accepted).encode())
    housekeeping.copy(case, other := case.with_name("b.yaml"))
    assert other.read_bytes() == CLEAN.encode()
    with pytest.raises(ResolgenError, match="ya existe"):
        housekeeping.copy(other, case)
