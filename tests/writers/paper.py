"""A document on paper, from each writer that lays out pages, and ways to measure it."""

import ctypes
import io
import math
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pypdfium2.raw as pdfium
from PIL import Image, ImageChops

from resolgen import writers
from resolgen.document import Templates
from resolgen.document.kinds import ANNEX, RESOLUTION
from resolgen.document.templates import TemplateFile
from resolgen.formats.containers import open_pdf
from resolgen.retouch.compose import compose
from tests.support import ROOT, require, require_program, templates

WRITERS = ("weasyprint", "typst", "word")
MM = 25.4 / 72
PIXELS_PER_MM = 6
RED, GREEN, BLUE, YELLOW = COLOURS = (255, 0, 0), (0, 160, 0), (0, 0, 255), (255, 220, 0)


def with_files(files):
    """Today's templates with some files added or replaced."""
    own = {
        name: TemplateFile(Path(name), each if isinstance(each, bytes) else each.encode())
        for name, each in files.items()
    }
    return Templates(templates().files | own)


def with_body(body, files=None):
    """A short resolution, which is quick to lay out."""
    opening = '{% import "giros.html" as giro with context %}{% include "partes/pagina.html" %}'
    return with_files({"resolucion.html": f"{opening}<title>Prueba</title><h1>Prueba</h1>{body}", **(files or {})})


@cache
def released_styles():
    with tempfile.TemporaryDirectory() as folder:
        shutil.unpack_archive(ROOT / "tests" / "release" / "v1" / "templates.zip", folder)
        return {name: Path(folder, name).read_bytes() for name in ("estilo.css", "estilo.typ")}


def job(examination, files=None, *, annex=False):
    files = files or templates()
    return compose(ANNEX if annex else RESOLUTION, *examination.sound(), files, final=True), files


def printed(writer, jobs):
    """The PDF of each job, by name. Word's are all printed by one run of LibreOffice."""
    if writer != "word":
        require(writer == "typst" or writers.pick_engine(None) == writer, "Pango")
        return {name: writers.write(document, "pdf", files, writer) for name, (document, files) in jobs.items()}
    office = require_program("soffice", "libreoffice")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        drafts = {name: Path(folder, f"{number}.docx") for number, name in enumerate(jobs)}
        for name, (document, files) in jobs.items():
            drafts[name].write_bytes(writers.write(document, "docx", files))
        profile = f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
        command = [office, profile, "--headless", "--convert-to", "pdf", "--outdir", folder, *drafts.values()]
        subprocess.run(command, check=True, capture_output=True, timeout=600)
        return {name: draft.with_suffix(".pdf").read_bytes() for name, draft in drafts.items()}


@contextmanager
def browser_page():
    from playwright.sync_api import sync_playwright

    program = require_program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-lcd-text"]).new_page(
            device_scale_factor=1.5
        )


@dataclass
class Line:
    """A stretch of text on one baseline. Places are in millimetres from the top left corner."""

    text: str
    left: float
    right: float
    baseline: float
    size: float


@cache
def lines_of(content):
    """For each page. A wide gap, as between two cells, starts another line."""
    with open_pdf(content) as pdf:
        return [_lines(page.get_textpage(), page.get_height()) for page in pdf]


def _lines(text, height):
    lines, x, y, matrix = [], ctypes.c_double(), ctypes.c_double(), pdfium.FS_MATRIX()
    for index in range(text.count_chars()):
        char = chr(pdfium.FPDFText_GetUnicode(text, index)).replace("\x02", "-")
        if char.isspace():
            if lines and not lines[-1].text.endswith(" "):
                lines[-1].text += " "
            continue
        pdfium.FPDFText_GetCharOrigin(text, index, x, y)
        pdfium.FPDFText_GetMatrix(text, index, matrix)
        left, baseline = x.value * MM, (height - y.value) * MM
        if not lines or abs(lines[-1].baseline - baseline) > 2 or left - lines[-1].right > 20:
            size = pdfium.FPDFText_GetFontSize(text, index) * math.hypot(matrix.a, matrix.b)
            lines.append(Line("", left, left, baseline, round(size, 1)))
        lines[-1].text += char
        lines[-1].right = text.get_charbox(index)[2] * MM
    for line in lines:
        line.text = line.text.strip()
    return lines


def body_of(content):
    """The lines between the head and the foot, of all pages."""
    return [line for page in lines_of(content) for line in page if 33 < line.baseline < 271]


def picture_of(content, page=0):
    with open_pdf(content) as pdf:
        return pdf[page].render(PIXELS_PER_MM * MM).to_pil().convert("RGB")


def area_of(colour, picture, tolerance=40):
    """The left, top, right and bottom of what has that colour, in millimetres on a page; None if nothing has."""
    red, green, blue = ImageChops.difference(picture, Image.new("RGB", picture.size, colour)).split()
    distance = ImageChops.lighter(ImageChops.lighter(red, green), blue)
    box = distance.point(lambda level: 255 * (level <= tolerance)).getbbox()
    return box and tuple(side / PIXELS_PER_MM for side in box)


def flag(width=300, height=100):
    """Red and green over blue and yellow, so that any turn, mirror or crop shows."""
    image = Image.new("RGB", (2, 2))
    image.putdata(COLOURS)
    return image.resize((width, height), Image.Resampling.NEAREST)


def saved(image, file_format, **options):
    content = io.BytesIO()
    image.save(content, file_format, **options)
    return content.getvalue()
