"""Retoques change words, and never a fact. The cases are invented."""

import json
import random
import re
from pathlib import Path

import pytest
import yaml

from resolgen import writers
from resolgen.changes.editing import Items, edit
from resolgen.comparison import compare, read_published
from resolgen.document import Templates
from resolgen.findings import ResolgenError
from resolgen.full_review import completed
from resolgen.retouch.compose import compose_wording
from resolgen.retouch.rewording import retouches_for
from resolgen.review import examine_file
from tests.support import (
    AWKWARD_NAME,
    CLEAN,
    EXAMPLE_CASES,
    PUBLISHED_CASES,
    breach,
    case_yaml,
    document,
    examined,
    only_error,
    stem,
    templates,
    wording,
)

THREE = [
    {"apartado": "7", "dice": "Por cuanto antecede", "debe_decir": "Por todo lo expuesto"},
    {"apartado": "5", "añadir": "No ha formulado alegaciones.", "tras": "expedición de las autofacturas"},
    {"apartado": "6", "quitar": "en base a la legislación vigente y"},
]


def findings(*retouches, **changes):
    return completed([examined(retoques=list(retouches), **changes)])[0].findings


def worded(own_templates=None, **changes):
    return compose_wording(*examined(**changes).sound(), own_templates or templates())


def number_of(composed, words):
    return next(at for at, each in enumerate(composed.passages) if words in each.text)


def test_the_three_kinds_change_just_their_words():
    expected = (
        wording()
        .replace("Por cuanto antecede", "Por todo lo expuesto")
        .replace("al contrato firmado.\n", "al contrato firmado.\n\nNo ha formulado alegaciones.\n")
        .replace("en base a la legislación vigente y ", "")
    )
    assert wording(retoques=THREE) == expected != wording()
    assert [each.code for each in findings(*THREE)] == ["retoque"] * 3


@pytest.mark.parametrize("file_format", ["docx", "txt", "pdf"])
@pytest.mark.slow
def test_their_text_is_only_text_in_every_format(file_format):
    retouches = [*THREE, {"apartado": "1", "añadir": f"Alega {AWKWARD_NAME} <b>esto</b>."}]
    retouched = document(examined(retoques=retouches))
    published = read_published(Path(f"x.{file_format}"), writers.write(retouched, file_format, templates(), "typst"))
    assert compare(retouched, published).equal
    assert len(compare(document(examined()), published).differences) >= 4
    assert "&lt;b&gt;esto" in writers.write(retouched, "html", templates()).decode()


@pytest.mark.parametrize(
    ("section", "says", "to_say", "named"),
    [
        ("5", "1.089.684,09", "1.089.684,10", "liquidaciones[1].provisional"),
        ("5", "684", "685", "liquidaciones[1].provisional"),
        ("5", "089.684", "089.0.684", "liquidaciones[1].provisional"),
        ("5", "la cantidad de", "la cantidad de 2", "liquidaciones[1].provisional"),
        ("5", "la cantidad de", "la cantidad de menos", "liquidaciones[1].provisional"),
        ("5", "de 1.089.684,09", "de -1.089.684,09", "liquidaciones[1].provisional"),
        ("5", "Euros", "miles de Euros", "liquidaciones[1].provisional"),
        ("5", "enero y diciembre", "diciembre y enero", "temporada"),
        ("5", "19:00", "18:00", "incumplimientos[1].inicio"),
        ("5", "26,3%", "26,3‰", "incumplimientos[1].porcentaje"),
        ("1", "25 de septiembre", "26 de septiembre", "antecedentes[1].fecha"),
        ("resuelve", "S.A.", "S.A.U.", "proveedor.nombre"),
        ("encabezamiento", "LOGROÑO", "HARO", "proveedor.instalacion"),
        ("encabezamiento", "Madrid", "Sevilla", "lugar"),
        ("encabezamiento", "Consejera de", "Vocal de", "sala.consejeros[2]"),
        ("4", "3,125", "3", "regimen"),
        ("4", "0,8", "5", None),
        ("4", "en más de un diez", "en más de un doce", "regimen"),
        ("6", "CAMPAÑA", "AÑO", "tabla"),
        ("3", "0,046", "0,047", "tabla"),
        ("3", "DI × FE", "DI", "fórmula"),
    ],
)
@pytest.mark.slow
def test_no_fact_can_be_altered(section, says, to_say, named):
    retouch = {"apartado": section, "dice": says, "debe_decir": to_say}
    (error,) = (
        each for each in findings(retouch, incumplimientos=[breach(porcentaje="26,3")]) if each.level == "error"
    )
    assert error.code == "retoque-no-valido"
    assert (named or "No aparece") in error.text


def test_a_fact_may_be_quoted_and_kept():
    retouch = {"apartado": "5", "dice": "la cantidad de 1.089.684,09 Euros", "debe_decir": "1.089.684,09 Euros netos"}
    assert "S.A. 1.089.684,09 Euros netos, corresp" in wording(retoques=[retouch])


def test_a_blank_of_a_draft_is_not_filled_by_a_retouch():
    retouch = {"apartado": "encabezamiento", "dice": "[pendiente: fecha de la sesión]", "debe_decir": "1 de mayo"}
    assert any("«fecha»" in each.text for each in findings(retouch, fecha=None) if each.level == "error")


@pytest.mark.parametrize("retouch", [{"dice": "a"}, {"quitar": "a", "añadir": "b"}, {}, {"tras": "a"}])
def test_a_retouch_does_one_thing(retouch):
    assert "más de una cosa" in only_error(retoques=[{"apartado": "5", **retouch}]).text


def test_common_ones_come_first_and_may_not_fit(resolgen):
    spare = {"apartado": "5", "quitar": "conforme a los cálculos verificados"}
    Path("_comun.yaml").write_text(yaml.safe_dump({"retoques": [THREE[0], spare]}), "utf-8")
    own = "retoques:\n  - apartado: 7\n    dice: lo expuesto\n    debe_decir: lo dicho\n"
    Path("caso.yaml").write_text(CLEAN + own, "utf-8")
    found = json.loads(resolgen("check", ".", "--json").out)
    assert [(each["archivo"], each["codigo"]) for each in found] == [
        ("_comun.yaml", "retoque"),
        ("_comun.yaml", "retoque-sin-aplicar"),
        ("caso.yaml", "retoque"),
    ]
    assert found[2]["linea"] == CLEAN.count("\n") + 2
    render = ("render", ".", "-o", "salida", "--format", "txt", "--strict")
    assert resolgen(*render).status == 1
    assert resolgen("accept", ".", "--code", "retoque", "--code", "retoque-sin-aplicar").status == 0
    assert resolgen(*render).status == 0
    assert "Por todo lo dicho, una vez" in Path("salida/caso.txt").read_text("utf-8")
    Path("caso.yaml").write_text(Path("caso.yaml").read_text("utf-8").replace("lo dicho", "ello"), "utf-8")
    assert resolgen("check", ".", "--strict").status == 1


def test_own_phrase_must_occur_once():
    for phrase, said in (("Operador del Sistema", "2 veces"), ("no está", "No aparece"), ("ntrato firmado", "No ap")):
        (error,) = findings({"apartado": "5", "quitar": phrase})
        assert error.level == "error"
        assert said in error.text


def test_facts_are_found_in_users_own_templates(tmp_path):
    (tmp_path / "resolucion.html").write_text(
        "<title>x</title>{% macro n() %}{{ proveedor }}{% endmacro %}"
        "<p>{% if temporada == '2017' %}Año {{ fecha.year|string }}{% endif %}, {{ 'nº ' ~ expediente }}, "
        "doble {{ (total.definitiva * 2)|euros }}, de {{ n()|lower|punto }} En {{ instalacion.upper() }}.</p>",
        "utf-8",
    )
    (passage,) = worded(Templates.load(tmp_path)).passages
    assert [(passage.text[start:end].rstrip("."), fact.key[-1]) for start, end, fact in passage.stretches] == [
        ("2018", "fecha"),
        ("LIQ/DE/900/18", "expediente"),
        ("2.179.368,18", "definitiva"),
        ("fundición de ejemplo, s.a", "nombre"),
        ("FÁBRICA DE LOGROÑO", "instalacion"),
    ]


@pytest.mark.parametrize("path", [*PUBLISHED_CASES, *EXAMPLE_CASES], ids=stem)
def test_taking_a_document_apart_loses_nothing(path):
    composed = compose_wording(*examine_file(path).sound(), templates())
    assert composed.document == composed.untouched


def test_a_new_reading_gives_the_smallest_entries():
    composed = worded()
    at = number_of(composed, "Por cuanto antecede")
    text = composed.passages[at].text
    assert retouches_for(composed, at, text.replace("cuanto antecede", "todo ello")) == [
        {"apartado": "7", "dice": "cuanto antecede", "debe_decir": "todo ello"}
    ]
    assert f'data-parrafo="{at}">Por cuanto' in writers.write(composed.preview, "html", templates()).decode()
    with pytest.raises(ResolgenError, match=r"proveedor\.instalacion"):
        retouches_for(composed, at, text.replace("Logroño", "Haro"))
    (entry,) = retouches_for(composed, at, "Otro.", following=True, common=True)
    written = edit(CLEAN.encode(), {"retoques": Items([(None, entry)])}, Path("caso.yaml")).decode()
    assert written.endswith("  - apartado: 7\n    añadir: Otro.\n")


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.slow
def test_any_rewording_comes_out_as_asked(seed):
    chance, model = random.Random(seed), {"modelo": "acuerdo-2015", "temporada": "2012/2013"}
    composed = worded(**model)
    at = chance.choice(
        [at for at, each in enumerate(composed.passages) if each.kind == "paragraph" and each.is_rewritable]
    )
    passage, texts = composed.passages[at], [each.text for each in composed.passages]
    head = passage.text[: passage.stretches[0].start] if passage.stretches else passage.text
    words = head.split(" ")
    for _ in range(3 if len(words) > 4 else 0):
        where = chance.randrange(len(words) - 1)
        words[where : where + chance.randrange(2)] = chance.choice([["además"], ["y, así,"], ["fin.\n\nOtro"], []])
    following = seed % 4 == 0
    new = "Párrafo nuevo." if following else " ".join(words) + passage.text[len(head) :]
    texts[at + following : at + 1] = new.split("\n\n")
    entries = retouches_for(composed, at, new, following=following)
    again = compose_wording(*examined(case_yaml(retoques=entries, **model)).sound(), templates())
    assert [each.text for each in again.passages] == texts


def owing(provisional="700.000,00", definitiva="624.784,00", **changes):
    return {"liquidaciones": [{"provisional": provisional, "definitiva": definitiva}], **changes}


@pytest.mark.parametrize(
    "lead",
    ["-", "- ", "– ", "— ", "−", "‒ ", "1'", "1’", "1ʼ", "1 ", "1.", "1·", "+", "± ", "~", "< ", "- (", ",", "menos "],
)
def test_nothing_goes_before_a_figure_that_would_be_read_with_it(lead):
    retouch = {"apartado": "resuelve", "dice": "624.784,00", "debe_decir": f"{lead}624.784,00"}
    (error,) = (each for each in findings(retouch, **owing()) if each.level == "error")
    assert "Alteraría «624.784,00»" in error.text


@pytest.mark.parametrize("lead", ["exactamente ", "lo siguiente: "])
def test_words_may_go_before_a_figure(lead):
    retouch = {"apartado": "resuelve", "dice": "624.784,00", "debe_decir": f"{lead}624.784,00"}
    assert f"{lead}624.784,00" in wording(retoques=[retouch], **owing())


def modified(*days):
    return [*yaml.load(CLEAN, yaml.BaseLoader)["antecedentes"], *({"tipo": "modificacion", "fecha": d} for d in days)]


def test_a_rewrite_of_the_second_of_two_like_paragraphs_stays_with_it():
    composed = worded(antecedentes=modified("2016-02-01", "2016-06-01"))
    at = number_of(composed, "1 de junio de 2016")
    text = composed.passages[at].text.removesuffix(".") + ", sin efectos."
    entries = retouches_for(composed, at, text)
    later = worded(antecedentes=modified("2016-02-01", "2016-04-01", "2016-06-01"), retoques=entries)
    assert [each.text for each in later.passages if "sin efectos" in each.text] == [text]
    assert text in later.findings[0].message


def test_an_acceptance_lapses_if_its_retouch_moves_to_another_paragraph(resolgen):
    retouch = {"apartado": "1", "dice": "Por Resolución", "debe_decir": "Por Acuerdo", "tras": "1 de febrero de 2016"}
    path = Path("caso.yaml")
    path.write_text(case_yaml(antecedentes=modified("2016-02-01", "2016-06-01"), retoques=[retouch]), "utf-8")
    assert resolgen("accept", path, "--code", "retoque").status == 0
    keys = yaml.load(path.read_bytes(), yaml.BaseLoader)

    def warning(**changes):
        path.write_text(yaml.safe_dump(keys | changes), "utf-8")
        return next(each for each in json.loads(resolgen("check", path, "--json").out) if each["codigo"] == "retoque")

    assert warning(lugar="Inca")["aceptado"]
    moved = warning(antecedentes=modified("2016-02-01", "2016-04-01", "2016-06-01"))
    assert not moved["aceptado"]
    assert re.search("«Por Acuerdo [^»]* 1 de abril de 2016", moved["mensaje"])


def test_a_rewrite_in_three_places_is_one_retouch_that_applies_whole_or_not_at_all():
    composed = worded()
    at = number_of(composed, "calculadas correctamente")
    words = composed.passages[at].text.replace("correctamente", "bien").split(" ")
    text = " ".join(["Así,", *words[:9], "ya", *words[9:]])
    (entry,) = retouches_for(composed, at, text, common=True)
    other = {"nombre": "OTRA, S.A.", "instalacion": "nave de Inca"}
    assert "Así," in wording(retoques=[entry], proveedor=other)
    unlike = worded(retoques=[entry], **owing())
    assert unlike.document == unlike.untouched


@pytest.mark.parametrize(
    ("section", "phrase", "changes"),
    [
        ("7", "Euros de la liquidación definitiva", owing()),
        ("7", "exceden en", owing()),
        ("resuelve", "a favor de Red Eléctrica de España, S.A., que", owing()),
        ("resuelve", "definitiva a abonar", owing("0,00", "0,00")),
        ("5", "S.A. y IBERIA", {"proveedor": {"nombre": "IBERIA DE EJEMPLO, S.A.", "instalacion": "nave de Inca"}}),
    ],
)
def test_a_retouch_that_quotes_former_wording_is_skipped(section, phrase, changes):
    retouch = {"apartado": section, "dice": phrase, "debe_decir": f"ya {phrase}"}
    assert [each.code for each in findings(retouch, **changes) if "retoque" in each.code] == ["retoque-sin-aplicar"]
    assert wording(retoques=[retouch], **changes) == wording(**changes)


def test_a_long_repetitive_retouch_is_applied():
    old, new = "Inicio " + "a " * 4900 + "fin", "Otro " + "a b " * 2400 + "x"
    retouches = [{"apartado": "5", "añadir": old}, {"apartado": "5", "dice": old, "debe_decir": new}]
    assert new in [each.text for each in worded(retoques=retouches).passages]
