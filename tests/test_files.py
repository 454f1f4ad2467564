import random

import pytest

from resolgen import ResolgenError
from resolgen.files import read_bytes
from tests.support import GENERAL, run_process


@pytest.mark.parametrize("size", [0, 65_535, 65_536, 65_537, 1_048_576])
def test_a_file_is_read_whole_up_to_its_limit(size, tmp_path):
    (path := tmp_path / "a").write_bytes(content := random.Random(size).randbytes(size))
    assert read_bytes(path, 1) == content


@pytest.mark.parametrize("size", [1_048_577, 3_000_000])
def test_a_file_over_its_limit_is_refused(size, tmp_path):
    (path := tmp_path / "a").write_bytes(bytes(size))
    with pytest.raises(ResolgenError, match="pasa de 1 MB"):
        read_bytes(path, 1)


@pytest.mark.parametrize("cases", [[GENERAL], [GENERAL, GENERAL.with_name("parte-de-temporada.yaml")]], ids=len)
@pytest.mark.slow
def test_a_run_leaves_no_temporary_file(cases, engine, tmp_path, monkeypatch):
    (scratch := tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(scratch))
    assert run_process("render", *cases, "-o", tmp_path / "out", "--engine", engine).returncode == 0
    assert list(scratch.iterdir()) == []
