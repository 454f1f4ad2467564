import difflib
import os
from types import SimpleNamespace

import pytest
from hypothesis import settings

from resolgen import cli, writers
from tests.support import CLEAN, GOLDEN, ROOT, require

# Not the developer's own cache, whose last reruns the tests would push out.
os.environ["XDG_CACHE_HOME"] = os.environ["WIN_PD_OVERRIDE_LOCAL_APPDATA"] = str(ROOT / "build" / "test-cache")

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=150)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--update-golden", action="store_true", help="rewrite the golden files from today's output")


@pytest.fixture
def golden(request):
    def check(name, text):
        path = GOLDEN / name
        if request.config.getoption("--update-golden"):
            path.write_text(text, "utf-8", newline="\n")
        expected = path.read_text("utf-8")
        if text != expected:
            # A paragraph is one long line, so the diff is by clause.
            clauses = (each.replace(", ", ",\n").splitlines() for each in (expected, text))
            diff = "\n".join(difflib.unified_diff(*clauses, name, "now", lineterm="", n=1))
            pytest.fail(f"{diff}\nIf this is intended, run pytest --update-golden.", pytrace=False)

    return check


@pytest.fixture(params=writers.ENGINES)
def engine(request):
    require(request.param == "typst" or writers.pick_engine(None) == "weasyprint", "Pango")
    return request.param


@pytest.fixture
def resolgen(tmp_path, monkeypatch, capsys):
    """Runs the command line in a folder that holds one clean case, `caso.yaml`."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "caso.yaml").write_text(CLEAN, "utf-8")

    def run(*arguments):
        status = cli.run(list(map(str, arguments)))
        out, err = capsys.readouterr()
        assert "imprevista" not in err
        return SimpleNamespace(status=status, out=out, err=err)

    return run
