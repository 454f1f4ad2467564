"""What is kept to go faster changes no result."""

import re
from pathlib import Path

import pytest

import resolgen as api
from resolgen import cache
from resolgen.document import Templates, markup
from resolgen.formats import formula
from resolgen.writers import formula_svg
from tests.support import GENERAL


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "folder", lambda: tmp_path / "cache")
    return tmp_path / "cache"


def test_only_what_is_whole_and_from_the_same_source_is_reused(folder):
    assert cache.kept("a", "source", lambda: b"first") == b"first"
    assert cache.kept("a", "source", lambda: b"second") == b"first"
    assert cache.kept("a", "another", lambda: b"third") == b"third"
    (folder / "a").write_bytes((folder / "a").read_bytes()[:-1])
    assert cache.kept("a", "another", lambda: b"fourth") == b"fourth"


def test_a_cache_that_cannot_be_written_stops_nothing(folder):
    folder.write_bytes(b"a file, where the folder should be")
    assert cache.kept("a/b", "source", lambda: b"made") == b"made"


def test_an_edited_template_is_compiled_again(folder, tmp_path):
    (own := tmp_path / "own").mkdir()
    for word in ("uno", "dos", "uno"):
        (own / "resolucion.html").write_text(f"<title>{word}</title>", "utf-8")
        assert Templates.load(own).render("resolucion.html", {}).find("title")[0].text == word
    assert len(list(folder.rglob("templates/*"))) == 1


def test_a_formula_of_a_cases_own_figures_is_never_stored(folder):
    formula_svg.draw.__wrapped__(formula.parse(r"3,125 \times \frac{6950}{7000}"))
    assert not folder.exists()
    law = formula.parse(r"RSI = DI \times FE")
    assert formula_svg.draw.__wrapped__(law) == formula_svg.draw.__wrapped__(law)
    assert len(list(folder.rglob("*.svg"))) == 1


def test_tags_written_the_plain_way_are_read_as_any_others():
    plain = '<p class="linea">A &amp; B &lt;i&gt; 1 > 0 <b>C&#39;s</b></p>\n<h2 id="uno">Año</h2><page-break>'
    loose = re.sub(r"<(p|h2) ", lambda tag: f"<{tag[1].upper()}  ", plain).replace('"', "'")
    tree = markup.parse(plain, Path("x"))
    assert tree.find("p")[0].children[0] == "A & B <i> 1 > 0 "
    assert tree == markup.parse(loose, Path("x"))


@pytest.mark.parametrize("command", [["check"], ["render", "--format", "txt"]])
def test_the_findings_that_an_earlier_release_kept_are_cleared_and_no_more_are_kept(folder, resolgen, command):
    (folder / "reruns").mkdir(parents=True)
    (folder / "reruns" / "0a1b.json").write_text('{"answer": "Pt de 6.950 kW"}')
    cache.write("fonts/a", "source", b"font")
    assert resolgen(*command, ".").status == 0
    assert (cache.read("fonts/a", "source"), (folder / "reruns").exists()) == (b"font", False)


@pytest.mark.slow
def test_the_command_gives_the_same_bytes_as_the_api(resolgen, engine):
    assert resolgen("render", GENERAL, "--engine", engine).status == 0
    for name, annex in (("general.pdf", False), ("general.anexo-confidencial.pdf", True)):
        assert Path("salida", name).read_bytes() == api.render(api.load(GENERAL), annex=annex, engine=engine)


@pytest.mark.parametrize("template", ["resolucion.html", "anexo.html"])
def test_a_fault_in_either_document_writes_neither_file(template, resolgen):
    Path("propias").mkdir()
    Path("propias", template).write_text("<title>{{ inexistente }}</title>", "utf-8")
    result = resolgen("render", GENERAL, "--format", "txt", "--templates", "propias")
    assert (result.status, result.err.count("No existe el dato «inexistente»")) == (1, 1)
    assert not list(Path().rglob("*.txt"))
