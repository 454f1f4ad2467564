"""Names typed in the page, against Microsoft's «Naming Files, Paths, and Namespaces»."""

import io
import sys

import pytest

from resolgen.web.app import create_app
from tests.support import CLEAN, ROOT

OWN = {"X-Resolgen": "1"}
DEVICES = ["CON", "aux", "Nul.yaml", "prn.2017", "con .yml", "COM1", "lpt9", "COM²", "CONOUT$", " aux "]
SIGNS = ["a?", "a*b", 'a"b', "a|b", "a<b", "a\\b", "a\tb"]


@pytest.fixture
def post(folder):
    (folder / "caso.yaml").write_text(CLEAN, "utf-8")
    client = create_app(folder).test_client()
    return lambda address, **form: client.post(address, data=form, headers=OWN).status_code


@pytest.mark.parametrize("action", ["/nuevo", "/copiar/caso.yaml", "/renombrar/caso.yaml"])
def test_no_case_gets_a_name_that_windows_would_refuse_or_alter(post, folder, action):
    for name in (*DEVICES, *SIGNS, "carpeta./x", "carpeta. /x", "2017/aux/x", "nul.d/x", "2017/con"):
        assert post(action, nombre=name) == 422, name
    assert [path.name for path in folder.iterdir()] == ["caso.yaml"]


def test_nor_does_the_subfolder_of_an_import(post):
    sheet = (ROOT / "cases" / "examples" / "temporada-2018.csv").read_bytes()
    for name, status in (("2018", 200), ("2018.", 422), ("aux/2018", 422)):
        assert post("/importar", carpeta=name, archivo=(io.BytesIO(sheet), "hoja.csv")) == status, name


@pytest.mark.parametrize("name", ["consorcio", "auxiliar/x", "COM10", "con agua", "x.con", "Aguas, S.A.", "v1.2/x"])
def test_names_that_only_look_like_those_are_taken(post, folder, name):
    assert post("/nuevo", nombre=name) == 200
    assert (folder / f"{name}.yaml").is_file()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot have such a file")
def test_a_case_that_has_such_a_name_can_still_be_recovered_and_renamed(post, folder):
    (folder / "2017.").mkdir()
    (folder / "2017." / "aux.yaml").write_text(CLEAN, "utf-8")
    for action in ("eliminar", "restaurar", "renombrar"):
        assert post(f"/{action}/2017./aux.yaml", nombre="auxiliar") == 200, action
    assert (folder / "2017." / "auxiliar.yaml").read_text("utf-8") == CLEAN
