"""Awkward text in every text key is found intact at every place where it is printed, in every format.

A case with a plain marker in each key shows where, and how often, that key is printed.
"""

import io
import random
import re
import zipfile
from functools import cache
from html.parser import HTMLParser
from typing import Annotated, get_args, get_origin
from xml.etree.ElementTree import fromstring

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import BaseModel, TypeAdapter

from resolgen import writers
from resolgen.case import Case
from resolgen.case.values import MODELS
from resolgen.formats.containers import open_pdf
from resolgen.writers import pdf_typst
from tests.support import CLEAN, calculation, computed, examined, templates
from tests.writers.paper import WRITERS, body_of, job, printed

PIECES = (
    *("&", "&amp;", "&#39;", "&copy", "'", '"', "<b>", "</p>", "<!--", "]]>", "<", ">", "{{ x }}", "{% if %}", "{#"),
    *("#let", "$5$", "*a*", "_b_", "`c`", "@d", "\\n", "\\", "~", "//", "--", "...", "=1+1", "%s", "|", "[^1]"),
    *("l·l", "ñ", "Ü", "ç", "ß", "ª", "’", "«e»", "€", "½", "Ω", "a/b", "c-d", "ffi", " ", " ", " "),
)
ANTECEDENTS = [
    {"tipo": "autorizacion", "fecha": "25/9/2015", "temporada": "2015"},
    {"tipo": "cambio_denominacion", "fecha": "1/1/2016"},
    {"tipo": "modificacion", "fecha": "1/3/2017", "efectos": "1/4/2017", "pondera_pmax": "sí"},
    {"tipo": "texto"},
]


def text_keys(annotation=Case, path=()):
    """The path of every key that takes any text. In a list it goes through 0, or through a `tipo`."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        if path[:1] == ("antecedentes",) and (kind := annotation.model_fields.get("tipo")):
            path = (*path[:-1], *get_args(kind.annotation))
        for name, field in annotation.model_fields.items():
            whole = Annotated[field.annotation, *field.metadata] if field.metadata else field.annotation
            yield from text_keys(whole, (*path, name))
    elif get_args(annotation)[:1] == (str,):
        if takes_any_text(annotation):
            yield path
    else:
        for each in get_args(annotation):
            step = (0,) if ... in get_args(annotation) else ("2017T1",) if get_origin(annotation) is dict else ()
            yield from text_keys(each, (*path, *step))


def takes_any_text(annotation):
    try:
        return TypeAdapter(annotation).validate_python("D. A <b & c>") == "D. A <b & c>"
    except ValueError:
        return False


# These quote the resolution's words, and are not printed.
LOCATORS = {("retoques", 0, name) for name in ("dice", "quitar", "tras")}
# A correction is another document, with a test of its own.
AFTER_APPROVAL = ("rectificaciones", "aprobaciones", "textos_aceptados")
KEYS = [key for key in text_keys() if key not in LOCATORS and key[0] not in AFTER_APPROVAL]
MARKERS = {key: f"D. q{chr(97 + number)}z" for number, key in enumerate(KEYS)}


def case_with(texts, model):
    """A new block of keys in the model needs its place here."""
    sets = [{"meses": months, "tipo_3": "0", "tipo_4": "0", "tipo_5": "0"} for months in ("3", "8")]
    figures = calculation(
        pmax_kw=sets, horas=["1000"] * 5 + ["3016"], formula="6.1", origen={"archivos": [{}], "barras": "curva"}
    )
    # Orders need a calendar, which has hours of period 1 only in summer.
    for quarter, mwh in zip(figures["trimestres"][::2], ("0; 0; 0; 0; 0; 60000", "9000; 0; 0; 0; 0; 0"), strict=True):
        quarter.update(consumo_mwh=mwh, barras_mwh=mwh)
    data = yaml.load(CLEAN, yaml.BaseLoader) | {"modelo": model, "antecedentes": list(map(dict, ANTECEDENTS))}
    data["liquidaciones"] = computed(figures, hasta="30/11/2017")
    data |= {"sistema": "baleares", "fuentes_de_precios": {}}
    data["ordenes"] = [{"tipo": "5", "inicio": "2017-07-04 12:00", "fin": "13:00"}]
    data["revisiones"] = [{"cuando": "1/12/2018 10:00"}]
    data["retoques"] = [
        {"apartado": "5", "tras": "expedición de las autofacturas"},
        {"apartado": "6", "dice": "en base a la legislación vigente"},
    ]
    for (*steps, last), text in texts.items():
        place, steps = data, ["retoques", 1] if last == "debe_decir" else steps
        for step in steps:
            by_kind = isinstance(place, list) and isinstance(step, str)
            place = next(each for each in place if each["tipo"] == step) if by_kind else place[step]
        place[last] = text
    return examined(yaml.safe_dump(data, allow_unicode=True))


def awkward(chance):
    """Each starts as its marker does and ends in a letter, so that the sentences around it do not change."""
    return {key: f"{MARKERS[key]}{''.join(chance.sample(PIECES, 7))}z" for key in KEYS}


@cache
def marked(model, annex):
    return job(case_with(MARKERS, model), annex=annex)[0]


def expected(text, texts):
    for key, marker in MARKERS.items():
        text = text.replace(marker, texts[key]).replace(marker.upper(), texts[key].upper())
    return text


class PageText(HTMLParser):
    text = ""

    def handle_data(self, data):
        self.text += data


def text_in(document, file_format):
    content = writers.write(document, file_format, templates())
    if file_format == "html":
        page = PageText()
        page.feed(content.decode())
        return page.text
    if file_format == "docx":
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = [fromstring(archive.read(name)) for name in archive.namelist() if name.endswith(".xml")]
        return "".join(each.text or "" for part in parts for each in part.iter() if each.tag.endswith(("}t", "}title")))
    return content.decode()


def squeezed(text):
    """The rule under a table's header is as long as its cells."""
    return "".join("".join(line.split()) for line in text.split("\n") if not line.startswith("| --"))


def test_the_model_gives_the_keys_and_each_public_one_is_printed():
    assert {("lugar",), ("sala", "presidencia"), ("sala", "consejeros", 0), ("antecedentes", "texto", "texto")} < set(
        KEYS
    )
    text = text_in(marked("resolucion", False), "txt")
    unprinted = [key for key, marker in MARKERS.items() if marker not in text]
    of_the_annex = [key for key in unprinted if not {"calculo", "revisiones"} & set(key)]
    assert of_the_annex == [("ordenes", 0, "orden"), ("fuentes_de_precios", "2017T1")]
    assert all(MARKERS[key] in text_in(marked("resolucion", True), "txt") for key in of_the_annex)
    assert MARKERS["proveedor", "nombre"].upper() in text


def check(file_format, texts, model, annex):
    document, _ = job(case_with(texts, model), annex=annex)
    plain = text_in(marked(model, annex), file_format)
    assert squeezed(text_in(document, file_format)) == squeezed(expected(plain, texts))


@settings(max_examples=30)
@given(st.randoms(use_true_random=True), st.sampled_from(MODELS), st.booleans())
@pytest.mark.slow
def test_in_text_and_html(chance, model, annex):
    texts = awkward(chance)
    for file_format in ("txt", "html"):
        check(file_format, texts, model, annex)


SAMPLES = [
    (seed, model, annex) for seed, model in enumerate(MODELS) for annex in (False, True) if seed == 0 or not annex
]


@pytest.mark.parametrize(("seed", "model", "annex"), SAMPLES)
@pytest.mark.slow
def test_in_word(seed, model, annex, monkeypatch):
    # Longer names move the headings to other pages.
    monkeypatch.setattr(pdf_typst, "pages_of_indexed_headings", lambda document, _: [1] * len(document.indexed))
    check("docx", awkward(random.Random(seed)), model, annex)


def running_text(pdf, annex):
    """Without what can come between two pages: a resolution's footnote, and list markers that are drawn last."""
    lines = (line.text for line in body_of(pdf) if annex or line.size > 9)
    return squeezed("".join(line for line in lines if not re.fullmatch(r"•|\d\.", line)))


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.slow
def test_on_paper(writer):
    texts = {each: awkward(random.Random(str(each))) for each in SAMPLES}
    jobs = {each: job(case_with(texts[each], each[1]), annex=each[2]) for each in SAMPLES}
    for (seed, model, annex), pdf in printed(writer, jobs).items():
        given_texts, reference = texts[seed, model, annex], marked(model, annex)
        plain, found = text_in(reference, "txt"), running_text(pdf, annex)
        for key, marker in MARKERS.items():
            for form in (str, str.upper):
                assert found.count(squeezed(form(given_texts[key]))) == plain.count(form(marker)), (key, model, annex)
        with open_pdf(pdf) as opened:
            assert squeezed(opened.get_metadata_value("Title")) == squeezed(expected(reference.title, given_texts))
