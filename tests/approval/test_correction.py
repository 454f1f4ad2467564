"""The correction of errors: «donde dice…, debe decir…»."""

import json
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import resolgen as api
from resolgen.comparison import read_published
from resolgen.correction import text_changes
from resolgen.correction.text_changes import Line
from resolgen.document.templates import BUILT_IN
from tests.support import AWKWARD_NAME, breach, files_in, mend, put, require_program, row

CASE = Path("casos/x.yaml")


def add_correction(day="2019-02-07", reason="El nombre figuraba mal", more=""):
    heading = "" if "rectificaciones:" in CASE.read_text("utf-8") else "rectificaciones:\n"
    mend(CASE, "aprobaciones:", f"{heading}  - fecha: {day}\n    motivo: {reason}\n{more}aprobaciones:")


def correction(office, number=1, *more):
    result = office("render", "casos", "--format", "txt", *more)
    assert result.status == 0, result.err
    return Path(f"salida/x.rectificacion-{number}.txt").read_text("utf-8").replace("\xa0", " ")


def test_a_name_is_quoted_once_with_its_places_and_a_second_correction_starts_from_the_first(office, golden):
    office.approve()
    mend(CASE, "FUNDICIÓN DE EJEMPLO", "FUNDICIONES DE EJEMPLO")
    add_correction()
    text = correction(office)
    assert text.count("donde dice: «FUNDICIÓN DE EJEMPLO, S.A.», debe decir: «FUNDICIONES DE EJEMPLO, S.A.»") == 1
    assert ("artículo 109.2 de la Ley 39/2015" in text, "BORRADOR" in text) == (True, True)
    assert not list(Path("salida").glob("*rectificacion-1.anexo*"))
    assert "texto-rectificacion" in office.codes()
    assert office("approve", "casos").status == 1
    assert (office.approve().status, office.state()["estado"]) == (0, "aprobado")
    first = files_in("casos/_aprobadas")

    mend(CASE, "FUNDICIONES DE EJEMPLO", "FORJAS DE EJEMPLO")
    mend("casos/_comun.yaml", "2017T1: 50,00", "2017T1: 30,00")
    add_correction("2019-06-06", "Se usó un precio equivocado, y el nombre seguía mal.")
    office.accept_all()
    text = correction(office, 2, "--final", "--strict")
    golden("examples/rectificacion.txt", text)
    assert ("donde dice: «FUNDICIONES DE EJEMPLO, S.A.»" in text, "FUNDICIÓN" in text) == (True, False)
    assert not re.search(r"12\.?345|60\.000|30,00|50,00", text)
    assert "30,00" in Path("salida/x.rectificacion-2.anexo-confidencial.txt").read_text("utf-8")
    assert "FUNDICIÓN DE EJEMPLO" in Path("salida/x.txt").read_text("utf-8")
    assert (office.approve().status, first.items() <= files_in("casos/_aprobadas").items()) == (0, True)
    assert (correction(office, 2), office.codes()) == (text, [])


def test_a_later_rewording_is_never_corrected(office):
    office.approve()
    text = (BUILT_IN / "apartados" / "7-propuesta.html").read_text("utf-8")
    put("casos/_plantillas/apartados/7-propuesta.html", text.replace("Proponer", "Elevar {{ instalacion }}"))
    mend(CASE, "Logroño", "Haro")
    add_correction()
    assert ("Elevar" in correction(office), "«fábrica de Haro»" in correction(office)) == (False, True)


def test_a_change_that_the_approved_text_lacks_is_refused_by_name(office, monkeypatch, tmp_path):
    office.approve()
    mend(CASE, "Logroño", "Haro")
    add_correction()
    later = Path(shutil.copytree(BUILT_IN, tmp_path / "otra-version"))
    mend(later / "apartados" / "3-metodologia.html", "</h2>", "</h2><p>Vale para la {{ instalacion }}.</p>")
    monkeypatch.setattr("resolgen.document.templates.BUILT_IN", later)
    result = office("render", "casos", "--format", "txt")
    assert "«3» del texto aprobado no está «fábrica de Logroño», que pasaría a «fábrica de Haro»" in result.err
    assert (result.status, sorted(each.name for each in Path("salida").glob("x.[rt]*"))) == (1, ["x.txt"])


@pytest.mark.parametrize(
    ("old", "new", "entry", "code", "words"),
    [
        ("Logroño", "Logroño", {}, "rectificacion-no-valida", "nada que rectificar"),
        ("Logroño", "Haro", {"day": "2018-01-01"}, "rectificacion-no-valida", "anterior a lo que rectifica"),
        ("'12345'", "'12346'", {"reason": "Eran 12.346 MWh"}, "rectificacion-no-valida", "dato confidencial"),
        ("'12345'", "'12346'", {"reason": "No eran 12345,0 MWh"}, "rectificacion-no-valida", "dato confidencial"),
        ("temporada: '2017'", "temporada: '2017'\nregimen: 2018", {}, "rectificacion-de-criterio", "«regimen»"),
    ],
)
def test_what_a_correction_cannot_be(office, old, new, entry, code, words):
    office.approve()
    mend(CASE, old, new)
    add_correction(**entry)
    assert any(each.code == code and words in each.text for each in api.check(CASE))
    assert office.state()["estado"] == "por_rectificar"


@pytest.mark.parametrize(
    ("day", "ground"), [("2016-10-01", "105.2 de la Ley 30/1992"), ("2016-10-02", "109.2 de la Ley 39/2015")]
)
def test_the_ground_goes_by_its_date_and_it_takes_its_own_board_and_retoques(office, day, ground):
    put(CASE, temporada="2015", fecha="2016-06-01", expediente="LIQ/DE/1/16")
    office.approve()
    mend(CASE, "LIQ/DE/1/16", "LIQ/DE/2/16")
    board = "    sala: {presidencia: D. Otro Presidente, consejeros: [D. Uno, D. Dos], secretaria: D. Tres}\n"
    add_correction(
        day, more=f"{board}    retoques:\n      - {{apartado: resuelve, dice: Comuníquese, debe_decir: Trasládese}}\n"
    )
    text = correction(office)
    for expected in (
        ground,
        "Otro Presidente",
        "Trasládese esta",
        "RESOLUCIÓN DE 1 DE JUNIO DE 2016",
        "el pie de cada página",
    ):
        assert expected in text
    assert "retoque" in office.codes()


@pytest.mark.slow
def test_users_text_stays_text_in_every_writer_and_the_pdf_keeps_both_standards(office, engine):
    office.approve()
    mend(CASE, "fábrica de Logroño", json.dumps(f"nave {AWKWARD_NAME}"))
    mend(CASE, "900.000,00", "800.000,00")
    add_correction(reason=json.dumps(f"Era {AWKWARD_NAME}"))
    assert office("render", "casos", "--format", "pdf,docx,html,txt", "--engine", engine).status == 0
    for each in ("pdf", "docx", "html"):
        prose = read_published(Path(f"salida/x.rectificacion-1.{each}")).prose
        assert " ".join(word for paragraph in prose.body for word in paragraph.text.split()).count(AWKWARD_NAME) == 3
    for flavour in ("2a", "ua1"):
        command = [require_program("verapdf"), "-f", flavour, "--format", "text", "salida/x.rectificacion-1.pdf"]
        assert subprocess.run(command, capture_output=True, text=True).stdout.startswith("PASS")
    before = files_in("casos")
    result = office("import", "salida/x.rectificacion-1.docx", "-o", "casos", "--update")
    assert (result.status, files_in("casos")) == (1, before)


NAMES = ["ALFA, S.A.", "ALFA NORTE, S.A.", "Aguas de Ibiza, S.L.U.", "GAS & POWER <Sur>"]
AUTHORISED = {"tipo": "autorizacion", "fecha": "2015-09-25", "temporada": "2015"}
MORE_HISTORY = [{"tipo": "modificacion", "fecha": "2016-02-01"}, {"tipo": "texto", "texto": "Alegó.\n\nSe le oyó."}]
AMOUNTS = ["1.000,00", "21.000,00", "0,00", "-350,10"]


def slip(chance):
    halves = [{"hasta": "2017-06-30"}, {"desde": "2017-07-01"}]
    return chance.choice(
        [
            {"proveedor": {"nombre": chance.choice(NAMES), "instalacion": chance.choice(["nave 2", "planta de Inca"])}},
            {"antecedentes": [AUTHORISED, *chance.sample(MORE_HISTORY, chance.randrange(3))]},
            {"liquidaciones": [row(*chance.choices(AMOUNTS, k=2), **each) for each in chance.choice([[{}], halves])]},
            {"incumplimientos": chance.choice([None, [breach(porcentaje=chance.choice(["10", "12,5"]))]])},
            {"expediente": f"LIQ/DE/{chance.randrange(1, 4)}/18"},
            {"importe_en_letras": chance.choice(["sí", "no"])},
        ]
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_each_correction_takes_the_approved_text_to_the_mended_one(office, seed):
    """The mended text comes from a case that was never approved, so it owes nothing to the corrections."""
    chance = random.Random(seed)
    keys = slip(chance) | slip(chance) | {"lugar": "Madrid"}
    put(CASE, **keys)
    office.approve()
    entries = []
    for number in (1, 2):
        keys |= slip(chance) | slip(chance) | {"lugar": f"Ciudad {'I' * number}"}
        entries.append({"fecha": f"2019-0{number}-01", "motivo": "Un error."})
        noted = yaml.load(CASE.read_bytes(), yaml.BaseLoader)["aprobaciones"]
        put(CASE, **keys, rectificaciones=entries, aprobaciones=noted)
        assert office.approve().status == 0
        put(f"limpio-{number}/x.yaml", **keys)
        put(f"limpio-{number}/_comun.yaml", f"avisos_aceptados: [{', '.join(office.codes(f'limpio-{number}'))}]")
        office("approve", f"limpio-{number}", "--engine", "typst")
        corrected, mended = (
            json.loads(Path(each, "texto.json").read_bytes())
            for each in (f"casos/_aprobadas/x.rectificacion-{number}", f"limpio-{number}/_aprobadas/x")
        )
        assert corrected == mended
        assert f"«{'Ciudad I' if number == 2 else 'Madrid'}», debe decir: «{keys['lugar']}»" in correction(
            office, number
        )


WORDS = st.sampled_from(["el", "pago", "de", "1.000,00", "21.000,00", "A, S.A.", "A", ",", "€", "(x)"])
LINES = st.lists(
    st.one_of(
        st.lists(WORDS, min_size=1, max_size=7).map(" ".join), st.lists(WORDS, min_size=2, max_size=2).map("\t".join)
    ),
    min_size=1,
    max_size=5,
)


@given(LINES, LINES, LINES)
def test_changes_between_any_texts_apply_exactly(first, second, third):
    text = {"1": first}
    for old, new in ((first, second), (second, [*second[:1], *third, *second[2:]])):
        changes = text_changes.changes_between({"1": list(map(Line, old))}, {"1": list(map(Line, new))})
        assert text_changes.not_found_in(text, changes) == []
        assert (text := text_changes.applied(text, changes)) == {"1": new}
