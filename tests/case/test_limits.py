"""Input past a limit is refused. The process has a cap on its memory and processor time."""

import io
import zipfile

import openpyxl
import pytest

from tests.support import CLEAN, GENERAL, run_process

resource = pytest.importorskip("resource")


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (600 * 2**20,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


def laughs():
    levels = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 12)]
    return "\n".join(["a0: &a0 [x, x]", *levels])


def zip_bomb():
    content = io.BytesIO()
    with (
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/workbook.xml", "w") as part,
    ):
        for _ in range(201):
            part.write(bytes(2**20))
    return content.getvalue()


def long_workbook():
    book, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for number in range(20_001):
        sheet.append([number])
    book.save(content)
    return content.getvalue()


CHECK, IMPORT, COMPARE = ["check"], ["import", "-o", "casos"], ["compare", GENERAL]
TOO_MUCH = {
    "1 MB": (CHECK, "x.yaml", lambda: CLEAN + "#" * 2**20),
    "20 niveles": (CHECK, "x.yaml", lambda: "a: " + "[" * 500_000),
    "100.000 elementos": (CHECK, "x.yaml", lambda: "a: [" + "x, " * 100_001 + "]"),
    "repiten las referencias": (CHECK, "x.yaml", laughs),
    "30 cifras": (CHECK, "x.yaml", lambda: CLEAN.replace("1.089.684,09", "9" * 400_000)),
    "200 entradas": (
        CHECK,
        "x.yaml",
        lambda: CLEAN.replace("antecedentes:\n", "antecedentes:\n" + "  - tipo: contrato\n" * 200),
    ),
    "20.000 filas": (IMPORT, "x.csv", lambda: "nombre;provisional\n" + "A;1\n" * 20_000),
    "pasa de 20.000": (IMPORT, "x.xlsx", long_workbook),
    "200 MB": (IMPORT, "x.xlsx", zip_bomb),
    "20 MB": (COMPARE, "x.txt", lambda: "a " * 11 * 2**20),
    "descomprimido": (COMPARE, "x.docx", zip_bomb),
}


@pytest.mark.parametrize("limit", TOO_MUCH)
@pytest.mark.slow
def test_refusal_past_a_limit(limit, tmp_path):
    command, name, make = TOO_MUCH[limit]
    content = make()
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    result = run_process(*command, name, cwd=tmp_path, preexec_fn=capped, encoding="utf-8")
    assert result.returncode == 1
    assert "[limite-superado]" in result.stderr
    assert limit in result.stderr
    assert len(result.stderr) < 1000
