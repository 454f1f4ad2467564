"""What makes WeasyPrint faster changes no page."""

import inspect
import re
import subprocess
import sys

import pytest

from resolgen import writers
from resolgen.review import examine_file
from tests.support import GENERAL, ROOT, examined, require, templates
from tests.writers.paper import job, with_body, with_files

SAME_WORDS = "Las mismas palabras, con el mismo ancho, llegan hasta el final de la línea y siguen en otra. " * 2
UNLIKE_STYLES = """
p.linea { letter-spacing: 1pt; }
p.centrado { hyphens: auto; text-decoration: underline; }
p.expediente { margin: 0; font-style: normal; color: red; word-spacing: 2pt; }
p.expediente + p.expediente { visibility: hidden; }
p.menor::after { content: "x\\301 \\1d465"; }
"""


@pytest.fixture(autouse=True)
def _pango():
    require(writers.pick_engine(None) == "weasyprint", "Pango")


def test_kept_lines_give_the_same_bytes_as_lines_measured_and_drawn_afresh(monkeypatch):
    from weasyprint.text.fonts import FontConfiguration

    from resolgen.writers import pdf_weasyprint, weasyprint_lines

    kinds = ("linea", "centrado", "rotulo", "menor", "expediente", "expediente")
    body = "".join([f"<p>{SAME_WORDS}</p>", *(f'<p class="{kind}">{SAME_WORDS}</p>' for kind in kinds)] * 2)
    style = {"estilo.css": templates().files["estilo.css"].text + UNLIKE_STYLES}

    def pdfs():
        pdf_weasyprint._engine.cache_clear()
        usual, general = with_files({}), examine_file(GENERAL)
        jobs = [job(examined(), with_body(body, style)), job(general, usual), job(general, usual, annex=True)]
        return [pdf_weasyprint.write(*each) for each in jobs], pdf_weasyprint._engine(usual).fonts

    monkeypatch.setattr(weasyprint_lines, "_MOST_KEPT", 500)
    with_kept_lines, fonts = pdfs()
    assert len(fonts.lines) == len(fonts.runs) == 500
    monkeypatch.setattr(pdf_weasyprint, "FontsThatKeepLines", FontConfiguration)
    afresh, fonts = pdfs()
    pdf_weasyprint._engine.cache_clear()
    assert (type(fonts), afresh) == (FontConfiguration, with_kept_lines)


def test_a_line_is_kept_under_all_that_weasyprint_reads_of_its_style():
    from weasyprint.draw.text import draw_first_line
    from weasyprint.text import fonts, line_break

    from resolgen.writers.weasyprint_lines import PROPERTIES

    readers = (line_break.split_first_line, line_break.create_layout, line_break.Layout, line_break.line_size)
    readers += (line_break.first_line_metrics, fonts.get_font_description, draw_first_line)
    source = "".join(map(inspect.getsource, readers))
    assert set(re.findall(r"style\['(\w+)'\]", source)) == set(PROPERTIES)


@pytest.mark.skipif(sys.platform != "linux", reason="only there does the search for a library start programs")
def test_loading_weasyprint_starts_no_program_and_leaves_the_search_as_it_was():
    script = """
import ctypes.util, sys
from resolgen import writers
search = ctypes.util.find_library
sys.addaudithook(lambda event, arguments: event == "subprocess.Popen" and print(arguments[0]))
print(writers.pick_engine(None), ctypes.util.find_library is search)"""
    result = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=True, text=True)
    assert result.stdout == "weasyprint True\n"
