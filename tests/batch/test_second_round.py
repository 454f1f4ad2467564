"""Rendering again into a folder that holds final texts, edited Word files or files in other formats."""

import errno
import io
import json
import os
import re
import subprocess
import zipfile
from pathlib import Path

import docx
import pytest

from resolgen import files
from resolgen.batch import ledger
from resolgen.codes import Fault
from resolgen.findings import refusal
from resolgen.web.app import create_app
from tests.support import CLEAN, GENERAL, case_yaml, link, require_program

pytestmark = pytest.mark.slow

ANNEX = ".anexo-confidencial"
ADDED = "No hay alegaciones."
OTHER_PLANT = {"nombre": "OTRA, S.A.", "instalacion": "nave"}
FIELDS_OF_RELEASE = {
    "today": None,
    "second": ("source", "subject", "case", "content", "installation", "folder", "stage"),
    "first": ("source", "subject", "case", "content"),
}


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, "utf-8")


def held(pattern="*"):
    return {path.name: path.read_bytes() for path in Path("salida/islas").glob(pattern)}


def told(result, code):
    """How many files the code is said of. A warning that three or more share is printed once."""
    return sum(int(count or 1) for count in re.findall(rf"(?:(\d+) casos: )?(?:aviso|error) \[{code}\]", result.err))


def ledger_as_of(release):
    if fields := FIELDS_OF_RELEASE[release]:
        path = Path("salida", ledger.NAME)
        entries = {
            name: {key: entry[key] for key in fields} | {"inputs": "0" * 64}
            for name, entry in json.loads(path.read_bytes()).items()
            if entry["source"] or release != "first"
        }
        path.write_text(json.dumps(entries), "utf-8")


def accept_all(resolgen):
    for code in {each["codigo"] for each in json.loads(resolgen("check", "casos", "--json").out)}:
        assert resolgen("accept", "casos", "--code", code).status == 0


def move_date(to="2018-12-12"):
    path = Path("casos/islas/a.yaml")
    path.write_text(re.sub(r"(?m)^fecha: .*", f"fecha: {to}", path.read_text("utf-8")), "utf-8")


def save_again(name, change=lambda word: None):
    word = docx.Document(name)
    word.core_properties.last_modified_by = "Letrada"
    change(word)
    word.save(name)
    return Path(name).read_bytes()


def add_paragraph(word):
    marks = ("Por cuanto antecede", "Liquidación definitiva:")
    next(each for each in word.paragraphs if any(mark in each.text for mark in marks)).insert_paragraph_before(ADDED)


def edit_foot(word):
    word.sections[0].footer.add_paragraph("Copia de la Asesoría")


@pytest.fixture
def render(resolgen):
    write("casos/islas/a.yaml", CLEAN)
    return lambda to, *options: resolgen("render", "casos", "--format", to, "--engine", "typst", *options)


@pytest.fixture
def calculated(render, resolgen):
    """The case has an annex, and no warning left to accept."""
    write("casos/islas/a.yaml", GENERAL.read_text("utf-8"))
    accept_all(resolgen)


@pytest.mark.parametrize("release", FIELDS_OF_RELEASE)
def test_a_draft_sets_a_final_aside_and_replaces_a_draft(render, calculated, release):
    every = "pdf,docx,html,txt"
    render(every, "--final")
    finals = held()
    ledger_as_of(release)
    result = render(every)
    assert (result.status, told(result, "salida-editada"), len(finals)) == (0, 8, 8)
    assert {name.replace(".editado", ""): content for name, content in held("*.editado.*").items()} == finals
    assert b"BORRADOR" in held()["a.txt"]
    ledger_as_of(release)
    move_date()
    result = render(every, "--final")
    assert (told(result, "salida-editada"), told(result, "final-sustituido"), len(held())) == (0, 0, 16)


@pytest.mark.parametrize("release", FIELDS_OF_RELEASE)
@pytest.mark.parametrize("to", ["pdf", "docx", "html", "txt"])
def test_a_final_keeps_the_different_final_that_it_replaces(render, release, to):
    render(to, "--final")
    ledger_as_of(release)
    assert (told(render(to, "--final"), "final-sustituido"), len(held())) == (0, 1)
    for day, aside in (("2018-12-12", f"a.sustituido.{to}"), ("2018-12-19", f"a.sustituido-2.{to}")):
        before = held()[f"a.{to}"]
        ledger_as_of(release)
        move_date(day)
        result = render(to, "--final")
        assert (result.status, told(result, "final-sustituido"), aside in result.err) == (0, 1, True)
        assert held()[aside] == before != held()[f"a.{to}"]


@pytest.mark.parametrize(
    ("options", "moved", "said"), [([], False, 1), (["--final"], True, 1), (["--final"], False, 0)]
)
def test_force_overwrites_a_final_and_says_so(render, options, moved, said):
    render("txt", "--final")
    if moved:
        move_date()
    assert (told(render("txt", "--force", *options), "final-sustituido"), list(held())) == (said, ["a.txt"])


def test_a_final_stays_one_when_its_draft_is_the_same(render):
    write("casos/_plantillas/resolucion.html", "<title>Resolución</title><p>{{ lugar }}</p>")
    for options in (["--final"], [], []):
        assert (render("txt", *options).status, list(held())) == (0, ["a.txt"])
    write("casos/islas/a.yaml", case_yaml(lugar="Inca"))
    assert told(render("txt"), "salida-editada") == 1


@pytest.mark.parametrize("blocked", ["~$a.docx", "~$anexo-confidencial.docx", ".~lock.a.docx#"])
def test_an_open_word_file_costs_only_itself(render, calculated, blocked):
    write("casos/islas/b.yaml", CLEAN)
    render("docx,txt")
    before = held()
    move_date()
    write("casos/islas/b.yaml", case_yaml(lugar="Inca"))
    write(f"salida/islas/{blocked}", "")
    result, is_open = render("docx,txt", "--jobs", "1"), f"a{ANNEX}.docx" if "anexo" in blocked else "a.docx"
    assert (result.status, "1 caso generado, 0 sin cambios, 1 con errores" in result.out) == (1, True)
    assert (f"{is_open} (DESFASADO)" in result.out, held()[is_open]) == (True, before[is_open])
    assert all(held()[name] != before[name] for name in ("a.txt", "b.txt", "b.docx"))


@pytest.mark.parametrize("writes_with_room", [0, 1, 2, 3])
def test_a_disk_that_fills_leaves_a_table_that_marks_every_old_file(render, monkeypatch, writes_with_room):
    def fsync(_):
        if not room:
            raise OSError(errno.ENOSPC, "")
        room.pop()

    write("casos/islas/b.yaml", case_yaml(expediente="LIQ/DE/2/18", proveedor=OTHER_PLANT))
    render("html,txt")
    before, room = held(), [1] * writes_with_room
    write("casos/islas/_comun.yaml", "lugar: Inca")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        result = render("html,txt", "--jobs", "1")
    old = {name for name, content in held().items() if content == before[name]}
    assert (result.status, len(old), "no queda espacio" in result.err) == (1, 4 - writes_with_room, True)
    assert set(re.findall(r"(\w\.\w+) \(DESFASADO\)", result.out)) == old
    result = render("html,txt", "--jobs", "1")
    assert (result.status, "aviso" in result.err, held().keys()) == (0, False, before.keys())


def test_a_summary_that_cannot_be_made_costs_no_table(render, monkeypatch):
    def as_bytes(_):
        raise refusal(Fault.UNWRITABLE, "No queda espacio.")

    monkeypatch.setattr("resolgen.batch.summary.as_bytes", as_bytes)
    result = render("txt")
    assert (result.status, "resumen.xlsx: error" in result.err, "1 caso generado" in result.out) == (1, True, True)


@pytest.mark.parametrize("release", FIELDS_OF_RELEASE)
@pytest.mark.parametrize(("name", "text"), [("antecedentes/contrato.html", "Firmó."), ("estilo.css", "p {}")])
def test_files_in_other_formats_are_stale_after_a_template_changes(render, calculated, release, name, text):
    render("pdf,txt")
    ledger_as_of(release)
    write(f"casos/_plantillas/{name}", text)
    for _ in range(2):
        assert set(re.findall(r"(a\.\S+) \(DESFASADO\)", render("txt").out)) == {"a.pdf", f"a{ANNEX}.pdf"}


def test_another_stage_or_engine_makes_no_file_stale(render, resolgen):
    render("pdf", "--final")
    assert "desfasad" not in resolgen("render", "casos", "--format", "txt").err
    assert "desfasad" not in render("html", "--final").err


@pytest.mark.parametrize(("refusals", "is_saved"), [(3, True), (100, False)])
@pytest.mark.parametrize(("held_up", "aside"), [("replace", None), ("rename", "antes.txt")])
def test_a_file_that_is_held_for_a_moment_is_saved(tmp_path, monkeypatch, held_up, aside, refusals, is_saved):
    def scanned(*paths, real=getattr(Path, held_up)):  # noqa: B008
        if len(pauses) < refusals:
            raise PermissionError(errno.EACCES, "")
        return real(*paths)

    pauses, path = [], tmp_path / "a.txt"
    path.write_bytes(b"antes")
    monkeypatch.setattr(Path, held_up, scanned)
    monkeypatch.setattr(files.time, "sleep", pauses.append)
    if is_saved:
        files.write_atomically(path, b"ahora", old_to=aside and tmp_path / aside)
    else:
        with pytest.raises(files.ResolgenError, match="abierto en otro programa"):
            files.write_atomically(path, b"ahora", old_to=aside and tmp_path / aside)
    assert (path.read_bytes(), sum(pauses) < 1.5) == (b"ahora" if is_saved else b"antes", True)
    assert len(list(tmp_path.iterdir())) == (2 if aside and is_saved else 1)


@pytest.mark.parametrize("to", ["pdf", "docx", "html", "txt"])
def test_edits_that_are_not_in_the_case_stop_a_strict_run_until_they_are(render, resolgen, to):
    write("casos/b.yaml", case_yaml(expediente="LIQ/DE/2/18", proveedor=OTHER_PLANT))
    render("docx", "--jobs", "1")
    edited = save_again("salida/islas/a.docx", add_paragraph)
    result = render(to, "--final", "--strict")
    assert (result.status, told(result, "word-editado"), ADDED in result.err) == (1, 1, True)
    assert (held(), "1 caso generado, 0 sin cambios, 1 con errores" in result.out) == ({"a.docx": edited}, True)
    result = render(to)
    assert (result.status, told(result, "word-editado"), "a.docx (editado, se conserva)" in result.out) == (0, 1, True)

    assert resolgen("import", "salida/islas/a.docx", "-o", "casos/islas", "--update").status == 0
    accept_all(resolgen)
    result = render(to, "--final", "--strict")
    assert (result.status, told(result, "word-editado"), edited in held().values()) == (0, 0, True)


@pytest.mark.parametrize("release", ["today", "first", "lost"])
@pytest.mark.parametrize(("name", "stage"), [("a", []), ("a", ["--final"]), (f"a{ANNEX}", [])])
def test_any_word_file_counts_if_it_was_edited_and_none_if_it_was_only_saved(render, calculated, name, stage, release):
    render("docx", *stage)
    if release == "lost":
        Path("salida", ledger.NAME).unlink()
    else:
        ledger_as_of(release)
    path = Path(f"salida/islas/{name}.docx")
    saved = save_again(path)
    for change, status in ((add_paragraph, 1), (edit_foot, 1), (lambda word: None, 0)):
        path.write_bytes(saved)
        save_again(path, change)
        result = render("txt", "--final", "--strict")
        assert (result.status, told(result, "word-editado")) == (status, status)


@pytest.mark.parametrize("saved_by", ["nobody", "python", "libreoffice"])
@pytest.mark.parametrize("stage", [[], ["--final"]])
def test_word_files_that_are_merely_out_of_date_stop_nothing(render, resolgen, calculated, tmp_path, saved_by, stage):
    render("docx", *stage)
    paths = list(Path("salida/islas").glob("*.docx"))
    if saved_by == "libreoffice":
        convert = [require_program("soffice"), f"-env:UserInstallation={(tmp_path / 'perfil').as_uri()}", "--headless"]
        subprocess.run([*convert, "--convert-to", "docx", "--outdir", "copias", *paths], check=True)
    for path in paths:
        if saved_by == "python":
            save_again(path)
        elif saved_by == "libreoffice":
            Path("copias", path.name).replace(path)
    move_date()
    accept_all(resolgen)
    for to in ("txt", "docx"):
        result = render(to, "--final", "--strict")
        assert (result.status, told(result, "word-editado")) == (0, 0), result.err
    assert "DESFASADO" not in result.out


def test_force_discards_edits_only_where_it_writes_the_word_file(render):
    render("docx")
    edited = save_again("salida/islas/a.docx", add_paragraph)
    assert (render("txt", "--strict", "--force").status, held()) == (1, {"a.docx": edited})
    assert (render("txt,docx", "--strict", "--force").status, edited in held().values()) == (0, False)


def test_another_expedientes_word_file_is_not_this_cases_draft(render):
    render("docx", "--final")
    save_again("salida/islas/a.docx", add_paragraph)
    write("casos/islas/a.yaml", case_yaml(expediente="LIQ/DE/2/17", temporada="2016"))
    result = render("txt")
    assert (told(result, "word-editado"), "es de otro expediente" in result.err) == (0, True)


def test_a_draft_with_an_edit_that_the_import_refused_is_kept_and_the_edit_named(render, resolgen):
    render("docx")
    edited = save_again("salida/islas/a.docx", lambda word: (add_paragraph(word), edit_foot(word)))
    assert resolgen("import", "salida/islas/a.docx", "-o", "casos/islas", "--update").status == 1
    result = render("docx")
    assert (held(), "la cabecera o el pie" in result.err, "Bórrelo" in result.err) == ({"a.docx": edited}, True, False)


def test_an_imported_edit_that_is_taken_back_in_word_is_missing_from_the_case(render, resolgen):
    render("docx")
    untouched = save_again("salida/islas/a.docx")
    save_again("salida/islas/a.docx", add_paragraph)
    resolgen("import", "salida/islas/a.docx", "-o", "casos/islas", "--update")
    Path("salida/islas/a.docx").write_bytes(untouched)
    assert f"se borra «{ADDED}»" in render("txt").err


@pytest.mark.parametrize(
    "named", ["casos/b.yaml", "{}/casos/b.yaml", "casos/../casos/b.yaml", "casos/b*", "c.yaml", "x/b.yaml"]
)
def test_a_final_text_is_judged_with_its_neighbours_however_it_is_named(resolgen, tmp_path, named):
    Path("caso.yaml").unlink()
    write("casos/a.yaml", CLEAN)
    write("casos/b.yaml", case_yaml(proveedor=OTHER_PLANT))
    if named in ("c.yaml", "x/b.yaml"):
        link(Path(Path(named).parts[0]), tmp_path / ("casos/b.yaml" if named == "c.yaml" else "casos"))
    for options, status in ((["--final", "--strict"], 1), (["--strict"], 1), (["--final"], 0)):
        result = resolgen("render", named.format(tmp_path), "--format", "txt", *options)
        assert (result.status, told(result, "expediente-repetido")) == (status, 1)
    assert len(list(Path("salida").glob("*.txt"))) == 1


@pytest.mark.parametrize("other", ["otra.yaml", "2016/otra.yaml"])
def test_the_pages_final_zip_leaves_out_what_another_season_puts_in_doubt(tmp_path, other):
    write(tmp_path / "a.yaml", CLEAN)
    write(tmp_path / "b.yaml", case_yaml(expediente="LIQ/DE/2/18", proveedor=OTHER_PLANT))
    write(tmp_path / other, case_yaml(temporada="2016"))
    client = create_app(tmp_path).test_client()
    form = {"formato": "txt", "temporada": "2017", "final": "1"}
    client.post("/temporada", data=form, headers={"X-Resolgen": "1", "Origin": "http://localhost"})
    [*client.application.extensions["runs"].values()][-1].thread.join()
    archive = zipfile.ZipFile(io.BytesIO(client.get("/temporada.zip").data))
    assert archive.namelist() == ["resoluciones/b.txt", "CONFIDENCIAL/resumen.xlsx"]
