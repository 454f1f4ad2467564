"""What programs may rely on from one release to the next."""

import ast
from decimal import Decimal

import pytest

import resolgen
from tests.support import AGREEMENT, GENERAL, ROOT

STAGES = [
    "spanish",
    "law",
    "formats",
    "case",
    "changes",
    "folder",
    "settlement",
    "review",
    "document",
    "retouch",
    "correction",
    "full_review",
    "writers",
    "spreadsheet",
    "printing",
    "comparison",
    "intake",
    "batch",
    "web",
    "cli",
]


def test_the_five_functions(tmp_path):
    case = resolgen.load(str(GENERAL))
    settlement = resolgen.settle(case)
    assert (settlement.definitiva, settlement.liquidaciones[0].calculo.di) == (Decimal("1091669.69"), Decimal("37.05"))
    assert [(each.level, each.code, each.line) for each in resolgen.check(case)] == [
        ("aviso", "texto-regularizacion", 22)
    ]
    (tmp_path / "x.txt").write_bytes(resolgen.render(case, "txt", final=True))
    assert resolgen.compare(case, tmp_path / "x.txt").equal
    assert resolgen.render(case, annex=True, engine="typst").startswith(b"%PDF")


def test_refusals_carry_their_findings(tmp_path):
    with pytest.raises(resolgen.ResolgenError) as refusal:
        resolgen.load(tmp_path / "falta.yaml")
    assert list(refusal.value.findings) == resolgen.check(tmp_path / "falta.yaml")
    with pytest.raises(resolgen.ResolgenError, match="no hay anexo"):
        resolgen.render(resolgen.load(AGREEMENT), annex=True)


@pytest.mark.parametrize("stage", STAGES)
def test_no_import_points_back(stage):
    files = [*(ROOT / "resolgen" / stage).rglob("*.py")] or [ROOT / "resolgen" / f"{stage}.py"]
    trees = [ast.parse(path.read_bytes()) for path in files]
    imports = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    used = {
        f"{node.module}.{name.name}".split(".")[1]
        for node in imports
        for name in node.names
        if node.module.startswith("resolgen")
    }
    assert used.isdisjoint(STAGES[STAGES.index(stage) + 1 :])
