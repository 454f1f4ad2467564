"""Word and Excel files against Microsoft's Open XML SDK. LibreOffice opens much that Office would call damaged."""

import json
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

from tests.support import AGREEMENT, AWKWARD_NAME, GENERAL, ROOT, case_yaml, require_program

pytestmark = pytest.mark.slow

EXAMPLES = GENERAL.parent
RETOUCHES = [
    {"apartado": "2", "dice": "En desarrollo del mencionado", "debe_decir": "En <desarrollo> & uso del citado"},
    {"apartado": "5", "añadir": "Un párrafo.\n\nY otro."},
    {"apartado": "4", "quitar": "Donde:"},
]


@pytest.fixture
def errors_in():
    program = require_program("ooxml-validator")

    def validate(path):
        result = subprocess.run([program, path], capture_output=True, timeout=120)
        assert result.returncode in (0, 1), result.stderr
        errors = json.loads(result.stdout)["errors"]
        assert bool(errors) == bool(result.returncode)
        return errors

    return validate


@pytest.mark.parametrize(
    ("case", "options", "count"),
    [
        (GENERAL, [], 2),
        (GENERAL, ["--final"], 2),
        (EXAMPLES / "prorroga-por-periodo.yaml", [], 2),
        (AGREEMENT, [], 1),
        (AGREEMENT, ["--final"], 1),
    ],
    ids=["draft", "final", "article-6.2", "index-draft", "index-final"],
)
def test_resolutions_and_annexes(resolgen, errors_in, case, options, count):
    assert resolgen("render", case, "--format", "docx", *options).status == 0
    assert [errors_in(path) for path in Path("salida").glob("*.docx")] == [[]] * count


@pytest.mark.parametrize("model", ["resolucion", "resolucion-2015", "acuerdo-2015"])
def test_each_model_with_retoques_blanks_a_logo_and_an_awkward_name(resolgen, errors_in, model):
    provider = {"nombre": AWKWARD_NAME, "instalacion": "planta"}
    Path("caso.yaml").write_text(case_yaml(modelo=model, retoques=RETOUCHES, proveedor=provider, sala=None), "utf-8")
    Path("_plantillas").mkdir()
    shutil.copy(ROOT / "docs" / "images" / "resolution.png", "_plantillas/logo.png")
    assert resolgen("render", "caso.yaml", "--format", "docx").status == 0
    assert errors_in("salida/caso.docx") == []


@pytest.mark.parametrize("folder", [EXAMPLES, "vacia"], ids=["season", "blank"])
def test_exported_workbooks(resolgen, errors_in, folder):
    Path("vacia").mkdir()
    assert resolgen("export", folder, "-o", "libro.xlsx").status == 0
    assert errors_in("libro.xlsx") == []


@pytest.mark.parametrize("name", ["general", "prorroga-por-periodo"])
def test_calculations(resolgen, errors_in, name):
    assert resolgen("render", EXAMPLES / f"{name}.yaml", "--format", "xlsx").status == 0
    assert errors_in(f"salida/{name}.anexo-confidencial.xlsx") == []


def test_the_summary(resolgen, errors_in):
    shutil.copytree(EXAMPLES, "casos")
    Path("casos/roto.yaml").write_text("temporada: nunca\n")
    assert resolgen("render", "casos", "--format", "txt", "--jobs", "1").status == 1
    assert errors_in("salida/resumen.xlsx") == []


def test_a_file_that_breaks_the_schema_is_rejected(resolgen, errors_in):
    assert resolgen("render", "caso.yaml", "--format", "docx").status == 0
    with zipfile.ZipFile("salida/caso.docx") as sound, zipfile.ZipFile("roto.docx", "w") as broken:
        for name in sound.namelist():
            # Well-formed still, but a run may not be outside a paragraph.
            broken.writestr(name, sound.read(name).replace(b"<w:body>", b"<w:body><w:r/>"))
    assert [(each["errorType"], each["path"]) for each in errors_in("roto.docx")] == [("Schema", "/word/document.xml")]
