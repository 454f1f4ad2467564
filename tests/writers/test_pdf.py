import html
import re
import subprocess
import sys
import zlib
from itertools import pairwise

import pypdfium2.raw as pdfium
import pytest

import resolgen
from resolgen import writers
from resolgen.comparison import read_published
from resolgen.document import nodes
from resolgen.formats.containers import open_pdf
from resolgen.review import examine_file
from tests.support import (
    AGREEMENT,
    AWKWARD_NAME,
    GENERAL,
    NOWHERE,
    PUBLISHED_CASES,
    document,
    examined,
    rendered,
    run_process,
    stem,
    templates,
)

pytestmark = pytest.mark.slow


def pages_of(content):
    with open_pdf(content) as pdf:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in pdf]


def test_every_page_has_its_head_foot_and_mark(engine):
    for annex, mark in ((False, "BORRADOR"), (True, "CONFIDENCIAL")):
        pages = pages_of(rendered(GENERAL, "pdf", engine, annex))
        for number, page in enumerate(pages, 1):
            assert f"Página {number} de {len(pages)}" in page
            assert "LIQ/DE/901/18" in page
            assert mark in page


def test_the_final_text_is_not_marked_and_a_name_stays_text(engine):
    final = document(examined(proveedor={"nombre": AWKWARD_NAME, "instalacion": "nave"}))
    text = " ".join(pages_of(writers.write(final, "pdf", templates(), engine)))
    assert "BORRADOR" not in text
    assert AWKWARD_NAME in text


def test_a_name_stays_text_in_html_and_plain_text():
    final = document(examined(proveedor={"nombre": AWKWARD_NAME, "instalacion": "nave"}))
    page = writers.write(final, "html", templates()).decode()
    assert "<norte" not in page.lower()
    assert AWKWARD_NAME in html.unescape(page)
    assert AWKWARD_NAME in writers.write(final, "txt", templates()).decode()


def test_a_character_that_the_font_lacks_is_refused(engine):
    with pytest.raises(resolgen.ResolgenError, match=r"U\+4E2D"):
        writers.write(document(examined(lugar="中")), "pdf", templates(), engine)


@pytest.mark.parametrize("case", PUBLISHED_CASES, ids=stem)
def test_no_heading_ends_a_page_and_no_table_or_amount_is_cut(case, engine):
    content = rendered(case, "pdf", engine)
    pages = pages_of(content)
    blocks = document(examine_file(case)).blocks
    for block, following in pairwise(blocks):
        if isinstance(block, nodes.Heading) and isinstance(following, nodes.Paragraph):
            together = f"{nodes.plain(block.content)} {nodes.plain(following.content)[:12]}"
            assert any(together in page for page in pages)
        if isinstance(block, nodes.Table):
            cells = "".join(nodes.plain(cell.content) for row in block.rows for cell in row)
            assert any("".join(cells.split()) in page.replace(" ", "") for page in pages)
    tokens = [token for section in read_published(NOWHERE, content).sections.values() for token in section]
    assert [token for token in tokens if token.text == "Euros" and token.opens_line and token.marks == ","] == []


def test_it_is_a_tagged_archival_pdf_with_title_language_and_bookmarks(engine):
    content = rendered(GENERAL, "pdf", engine)
    with open_pdf(content) as pdf:
        assert pdfium.FPDFCatalog_IsTagged(pdf)
        assert pdf.get_metadata_value("Title").startswith("Resolución LIQ/DE/901/18")
        assert len(list(pdf.get_toc())) == 9
        assert [round(side) for side in pdf[0].get_size()] == [595, 842]
    inside = content + b"".join(_streams(content))
    assert re.search(rb'pdfaid:part(>|=")2', inside)
    assert re.search(rb'pdfaid:conformance(>|=")A', inside)
    assert re.search(rb"pdfuaid:part>1", inside)
    assert re.search(rb"/Lang ?\(es", inside)
    assert re.search(rb"/S ?/TH\b", inside)
    assert len(re.findall(rb"/Alt ?[(<]", inside)) == len(document(examine_file(GENERAL)).formulas)


def _streams(content):
    for stream in re.findall(rb"stream\r?\n(x.*?)endstream", content, re.DOTALL):
        yield zlib.decompressobj().decompress(stream)


def test_the_same_input_gives_the_same_bytes_in_another_process(engine, tmp_path):
    assert run_process("render", GENERAL, "-o", tmp_path, "--engine", engine, "--format", "pdf,docx").returncode == 0
    assert (tmp_path / "general.pdf").read_bytes() == rendered(GENERAL, "pdf", engine)
    assert (tmp_path / "general.anexo-confidencial.pdf").read_bytes() == rendered(GENERAL, "pdf", engine, True)
    assert (tmp_path / "general.anexo-confidencial.docx").read_bytes() == rendered(GENERAL, "docx", None, True)


@pytest.mark.parametrize(("options", "status"), [([], 0), (["--engine", "weasyprint"], 1)])
def test_typst_takes_over_where_weasyprint_cannot_load(options, status, tmp_path):
    (tmp_path / "weasyprint.py").write_text("print('WeasyPrint could not import'); raise OSError('libpango')")
    result = run_process("render", GENERAL, AGREEMENT, *options, cwd=tmp_path, encoding="utf-8")
    assert result.returncode == status
    assert "apt install libpango" in result.stderr
    assert "could not" not in result.stdout + result.stderr
    written = {path.name: path.read_bytes() for path in tmp_path.glob("salida/general.pdf")}
    assert written == ({} if status else {"general.pdf": rendered(GENERAL, "pdf", "typst")})


def test_checking_loads_no_pdf_engine():
    script = f"import sys; from resolgen import cli; cli.run(['check', {str(GENERAL)!r}]); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.split()
    assert "pydantic" in loaded
    assert not {"weasyprint", "typst", "jinja2", "openpyxl"} & set(loaded)
