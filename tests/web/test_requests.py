"""The page's requests, without a browser."""

import io
import json
import mimetypes
import os
import random
import re
import zipfile

import pytest

from resolgen.case.loader import read_keys
from resolgen.folder.discovery import skipped_in, why_skipped
from resolgen.web import form, guards, season_zip
from resolgen.web.app import create_app
from resolgen.web.form import case_fields
from tests.support import CLEAN, EXAMPLE_CASES, GENERAL, PUBLISHED_CASES, ROOT, case_yaml, link, row, stem
from tests.web.test_form import typed_over, values_of

OWN = {"X-Resolgen": "1", "Origin": "http://localhost"}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "casos").mkdir()
    (tmp_path / "casos" / "caso.yaml").write_text(CLEAN, "utf-8")
    (tmp_path / "fuera.yaml").write_text(CLEAN.replace("FUNDICIÓN", "SECRETA"), "utf-8")
    return tmp_path / "casos"


@pytest.fixture
def client(folder):
    return create_app(folder).test_client()


def revision(client):
    return re.search(r'data-revision="(\w+)"', client.get("/caso/caso.yaml").text)[1]


@pytest.mark.parametrize("case", PUBLISHED_CASES + EXAMPLE_CASES, ids=stem)
@pytest.mark.slow
def test_an_untouched_form_saves_the_same_bytes(client, folder, case):
    (folder / "caso.yaml").write_bytes(case.read_bytes())
    values = json.dumps(form.shown(case_fields(), read_keys(case.read_bytes(), case).data))
    assert (
        client.post(
            "/guardar/caso.yaml", data={"revision": revision(client), "valores": values}, headers=OWN
        ).status_code
        == 200
    )
    assert (folder / "caso.yaml").read_bytes() == case.read_bytes()


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.slow
def test_whatever_is_typed_can_be_previewed_saved_and_listed(client, folder, seed):
    chance = random.Random(seed)
    (folder / "caso.yaml").write_bytes(content := chance.choice([*EXAMPLE_CASES, *PUBLISHED_CASES[:2]]).read_bytes())
    values, keys = values_of(content), chance.sample(list(case_fields().fields), 3)
    values |= {key: typed_over(case_fields().fields[key], values[key], chance) for key in keys}
    data = {"revision": revision(client), "valores": json.dumps(values)}
    answers = [client.post(f"/{action}/caso.yaml", data=data, headers=OWN) for action in ("vista", "guardar")]
    answers += [client.get(address) for address in ("/", "/historial/caso.yaml")]
    assert [each.status_code for each in answers] == [200] * 4


@pytest.mark.parametrize("values", ["{", "[]", '{"fecha": 1}'])
def test_values_that_the_form_could_not_have_sent_are_refused(client, values):
    assert (
        client.post(
            "/guardar/caso.yaml", data={"revision": revision(client), "valores": values}, headers=OWN
        ).status_code
        == 400
    )


@pytest.mark.parametrize("host", ["example.test", "localhost.example.test:8000", "127.0.0.1.example.test"])
def test_other_host_names_are_refused(client, host):
    response = client.get("/", headers={"Host": host})
    assert (response.status_code, "FUNDICIÓN" in response.text) == (403, False)


@pytest.mark.parametrize(
    "headers", [{}, {"Origin": "http://localhost"}, OWN | {"Origin": "http://example.test"}, OWN | {"Origin": "null"}]
)
def test_cross_site_writes_are_refused(client, folder, headers):
    assert client.post("/nuevo", data={"nombre": "x"}, headers=headers).status_code == 403
    assert not (folder / "x.yaml").exists()


@pytest.mark.parametrize(
    "name", ["../fuera.yaml", "..%2Ffuera.yaml", "..\\fuera.yaml", "enlace.yaml", "puerta/fuera.yaml"]
)
def test_nothing_outside_the_folder_is_read(client, folder, name):
    if not name.startswith(".."):
        link(folder / "enlace.yaml", folder.parent / "fuera.yaml")
        link(folder / "puerta", folder.parent)
    for response in (client.get(f"/caso/{name}"), client.get(f"/texto/{name}")):
        assert response.status_code in (404, 422)
        assert "SECRETA" not in response.text
    assert client.post(
        "/nuevo", data={"nombre": "n", "anterior": name, "temporada": "2018"}, headers=OWN
    ).status_code in (404, 422)
    assert "SECRETA" not in client.get("/").text


def test_a_common_file_that_links_outside_is_not_read(client, folder):
    link(folder / "_comun.yaml", folder.parent / "fuera.yaml")
    (folder / "caso.yaml").write_text("lugar: Inca\n")
    assert "SECRETA" not in client.get("/").text + client.get("/caso/caso.yaml").text


@pytest.mark.parametrize("name", ["../x", "puerta/x", "C:x", "_comun", ""])
@pytest.mark.slow
def test_nothing_outside_the_folder_is_written(client, folder, name):
    if "puerta" in name:
        link(folder / "puerta", folder.parent)
    assert client.post("/nuevo", data={"nombre": name}, headers=OWN).status_code == 422
    assert sorted(path.name for path in folder.parent.iterdir()) == ["casos", "fuera.yaml"]


def test_uploads_are_limited_but_leave_room_for_curves(client, monkeypatch):
    def upload(address, name):
        return client.post(address, data={name: (io.BytesIO(bytes(22 * 2**20)), "x.csv")}, headers=OWN)

    response = upload("/logo", "logo")
    assert (response.status_code, response.json["errores"]) == (413, ["El archivo pasa de 20 MB."])
    assert upload("/importar", "archivo").status_code == 200
    monkeypatch.setattr(guards, "MAX_IMPORT_MEGABYTES", 10)
    assert "Comprímalos en un ZIP" in upload("/importar", "archivo").json["errores"][0]


def test_a_value_changed_on_both_sides_is_not_overwritten(client, folder):
    opened = revision(client)
    (folder / "caso.yaml").write_text(CLEAN + "lugar: Inca\n", "utf-8")
    response = client.post(
        "/guardar/caso.yaml", data={"revision": opened, "texto": CLEAN + "lugar: Telde"}, headers=OWN
    )
    assert (response.status_code, "Lugar" in response.json["errores"][0]) == (409, True)
    assert "Telde" not in (folder / "caso.yaml").read_text("utf-8")


def test_a_page_from_before_a_restart_saves_only_over_what_it_showed(client, folder):
    data = {"revision": revision(client), "texto": CLEAN + "lugar: Telde\n"}
    assert create_app(folder).test_client().post("/guardar/caso.yaml", data=data, headers=OWN).status_code == 200
    assert create_app(folder).test_client().post("/guardar/caso.yaml", data=data, headers=OWN).status_code == 409


def test_a_final_text_comes_only_from_what_is_saved(client):
    data = {"revision": revision(client), "formato": "txt", "texto": CLEAN + "lugar: Telde\n"}
    assert "En Telde" in client.post("/descargar/caso.yaml", data=data, headers=OWN).text
    assert client.post("/descargar/caso.yaml", data=data | {"final": "1"}, headers=OWN).status_code == 422


def test_a_warning_is_not_accepted_for_figures_that_nobody_read(client, folder):
    (folder / "caso.yaml").write_text(case_yaml(liquidaciones=[row("100,00", "200,00")]), "utf-8")
    (warning,) = client.get("/avisos/caso.yaml").json["hallazgos"]
    (folder / "caso.yaml").write_text(changed := case_yaml(liquidaciones=[row("100,00", "900,00")]), "utf-8")
    response = client.post("/aceptar", data={"aviso": json.dumps(["caso.yaml", warning["huella"]])}, headers=OWN)
    assert (response.status_code, (folder / "caso.yaml").read_text("utf-8")) == (409, changed)


def test_an_import_is_not_applied_over_other_common_values(client, folder):
    sheet = (ROOT / "cases" / "examples" / "temporada-2018.csv").read_bytes()
    token = client.post("/importar", data={"archivo": (io.BytesIO(sheet), "hoja.csv")}, headers=OWN).json["propuesta"]
    (folder / "_comun.yaml").write_text("coeficiente: 0,5\n", "utf-8")
    assert client.post("/importar/aplicar", data={"propuesta": token}, headers=OWN).status_code == 409
    assert sorted(path.name for path in folder.iterdir()) == ["_comun.yaml", "caso.yaml"]


@pytest.mark.parametrize("action", ["copiar", "renombrar"])
@pytest.mark.parametrize("name", ["../x", "otra/x", "_comun", "", "caso:2"])
def test_a_copy_or_a_new_name_stays_beside_the_case(client, folder, action, name):
    assert client.post(f"/{action}/caso.yaml", data={"nombre": name}, headers=OWN).status_code == 422
    assert sorted(path.name for path in folder.parent.rglob("*")) == ["caso.yaml", "casos", "fuera.yaml"]


def test_a_logo_does_not_hide_the_templates_of_a_folder_above(client, folder):
    (folder.parent / "_plantillas").mkdir()
    logo = b'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9"/></svg>'
    response = client.post("/logo", data={"logo": (io.BytesIO(logo), "logo.svg")}, headers=OWN)
    assert (response.status_code, "que esta página no cambia" in response.json["errores"][0]) == (422, True)
    assert not (folder / "_plantillas").exists()


@pytest.mark.parametrize(("name", "kind"), [("editor.js", "text/javascript"), ("style.css", "text/css")])
def test_the_systems_table_of_file_types_is_not_trusted(client, monkeypatch, name, kind):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_, **__: ("text/plain", None))
    with client.get(f"/static/{name}") as response:
        assert response.mimetype == kind


def generate_season(client):
    client.post("/temporada", data={"formato": "txt"}, headers=OWN)
    [*client.application.extensions["runs"].values()][-1].thread.join()
    return client.get("/temporada").json


@pytest.mark.slow
def test_a_season_is_generated_without_touching_the_disk(client, folder, monkeypatch):
    (folder / "general.yaml").write_bytes(GENERAL.read_bytes())
    seen = set()
    monkeypatch.setattr(season_zip._Run, "advance", lambda *_: seen.update(path.name for path in folder.rglob("*")))
    assert generate_season(client)["resumen"] == "2 casos generados, 0 sin generar."
    assert seen == {"caso.yaml", "general.yaml"}
    assert sorted(zipfile.ZipFile(io.BytesIO(client.get("/temporada.zip").data)).namelist()) == [
        "CONFIDENCIAL/general.anexo-confidencial.txt",
        "CONFIDENCIAL/resumen.xlsx",
        "resoluciones/caso.txt",
        "resoluciones/general.txt",
    ]


def test_a_season_tells_of_a_subfolder_that_it_left_out(client, folder):
    link(folder / "puerta", folder.parent)
    state = generate_season(client)
    (notice,) = state["fallos"]
    assert (state["resumen"], "puerta: Esta carpeta es un enlace" in notice) == (
        "1 caso generado, 0 sin generar.",
        True,
    )


def test_a_windows_junction_that_leads_outside_counts_as_left_out(folder, monkeypatch):
    (junction := folder / "unión").mkdir()
    resolve = os.path.realpath
    monkeypatch.setattr(os.path, "isjunction", junction.__eq__, raising=False)
    monkeypatch.setattr(os.path, "realpath", lambda path: resolve(folder.parent if path == junction else path))
    assert [why_skipped(path).code for path in skipped_in(folder)] == ["carpeta-omitida"]
