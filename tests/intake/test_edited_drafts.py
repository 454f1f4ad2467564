"""A lawyer's edits in a Word draft go into its case. The cases are invented."""

import copy
import io
import random
import re
import subprocess
import zipfile
from pathlib import Path

import docx
import pytest
import yaml
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph

from resolgen import writers
from resolgen.comparison.drafts import missing_edits
from resolgen.document import nodes
from resolgen.folder import history
from resolgen.review import examine_file
from resolgen.writers.docx.runs import add_content
from tests.comparison.drafts import NAMESPACE
from tests.support import AGREEMENT, CLEAN, GENERAL, breach, case_yaml, document, rendered, require_program, templates

pytestmark = pytest.mark.slow

DRAFT = Path("borrador.docx")


def drafted(text=CLEAN, *, final=False):
    Path("caso.yaml").write_text(text, "utf-8")
    return docx.Document(
        io.BytesIO(writers.write(document(examine_file(Path("caso.yaml")), final=final), "docx", templates()))
    )


def paragraphs(word):
    return [
        *word.paragraphs,
        *(each for table in word.tables for row in table.rows for cell in row.cells for each in cell.paragraphs),
    ]


def retype(word, old, new, times=99):
    """In the body and in the foot."""
    for run in (run for each in word.sections[0].footer.paragraphs for run in each.runs if old in run.text):
        run.text = run.text.replace(old, new)
    found = [each for each in paragraphs(word) if old in each.text.replace("\xa0", " ")][:times]
    assert found
    for each in found:
        each.text = each.text.replace("\xa0", " ").replace(old, new)


def having(word, words):
    return next(each for each in paragraphs(word) if words in each.text)


def imported(resolgen, word=None):
    if word:
        word.save(DRAFT)
    result = resolgen("import", DRAFT, "-o", ".", "--update")
    result.said, result.keys = result.out + result.err, yaml.load(Path("caso.yaml").read_bytes(), yaml.BaseLoader)
    return result


def track(paragraph, old, new):
    before, after = paragraph.text.split(old)
    paragraph.text = before
    for tag, text in (("w:del", old), ("w:ins", new)):
        change, run = (
            OxmlElement(tag, {qn("w:id"): str(len(tag + text)), qn("w:author"): "Letrada"}),
            paragraph.add_run(text),
        )
        paragraph._p.append(change)
        change.append(run._r)
        if tag == "w:del":
            run._r[-1].tag = qn("w:delText")
    paragraph.add_run(after)


def test_edits_come_back_after_a_save_by_libreoffice(resolgen, tmp_path):
    Path("caso.yaml").write_bytes(AGREEMENT.read_bytes())
    render = ("render", "caso.yaml", "-o", "salida", "--format", "docx")
    resolgen(*render)
    word = docx.Document("salida/caso.docx")
    track(having(word, "Del mismo modo y"), "Del mismo modo y", "Igualmente, y")
    retype(word, "22 de enero de 2015", "29 de enero de 2015")
    having(word, "En cumplimiento de dichas").insert_paragraph_before("No hay alegaciones.")
    gone = having(word, "Todos los valores de potencia")._p
    gone.getparent().remove(gone)
    word.save("caso.docx")
    Path("otro.docx").write_bytes(rendered(GENERAL.with_name("gran-consumidor.yaml"), "docx"))
    profile = f"-env:UserInstallation={(tmp_path / 'perfil').as_uri()}"
    convert = [require_program("soffice"), profile, "--headless", "--convert-to", "docx", "--outdir", "salida"]
    subprocess.run([*convert, "caso.docx", "otro.docx"], check=True)
    edited = Path("salida/caso.docx").read_bytes()
    assert "word-editado" in "".join(vars(resolgen(*render)).get(name) for name in ("out", "err"))

    result = resolgen("import", "salida/caso.docx", "-o", ".", "--update")
    assert result.status == 0, result.err
    keys = yaml.load(Path("caso.yaml").read_bytes(), yaml.BaseLoader)
    assert (keys["fecha"], len(keys["retoques"])) == ("2015-01-29", 3)
    assert resolgen("compare", "caso.yaml", "salida/caso.docx").status == 0
    assert "1 sin cambios" in resolgen("import", "salida/caso.docx", "-o", ".", "--update").out
    resolgen(*render)
    assert Path("salida/caso.editado.docx").read_bytes() == edited != Path("salida/caso.docx").read_bytes()

    Path("grande").mkdir()
    for name in ("gran-consumidor.yaml", "_comun.yaml"):
        Path("grande", name).write_bytes(GENERAL.with_name(name).read_bytes())
    assert (
        "1 sin cambios, 0 con errores."
        in (result := resolgen("import", "salida/otro.docx", "-o", "grande", "--update")).out
    )
    assert result.status == 0, result.err


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"EJEMPLO, S.A.": "EJEMPLO, S.A.U."}, "nombre: FUNDICIÓN DE EJEMPLO, S.A.U."),
        (
            {"de Logroño": "de Haro (La Rioja)", "DE LOGROÑO": "DE HARO (LA RIOJA)"},
            "instalacion: fábrica de Haro (La Rioja)\n",
        ),
        ({"1.089.684,09": "1.089.648,09"}, "definitiva: 1.089.648,09"),
        ({"25 de septiembre de 2015, se autorizó": "2 de octubre de 2015, se permitió"}, "fecha: 2015-10-02"),
        ({"30 de noviembre": "29 de noviembre", "21:00": "21:30"}, "2017-11-29 21:30"),
        ({"26,3%": "27,45%"}, "porcentaje: 27,45"),
        ({"LIQ/DE/900/18": "LIQ/DE/901/18"}, "expediente: LIQ/DE/901/18"),
        ({"D. Consejero de Ejemplo": "D.ª Otra Persona"}, "- D.ª Otra Persona"),
        ({"En Madrid": "En Las Palmas"}, "lugar: Las Palmas"),
    ],
)
def test_a_fact_changed_everywhere_goes_to_its_key(resolgen, changes, expected):
    word = drafted(case_yaml(incumplimientos=[breach(porcentaje="26,3")]))
    for old, new in changes.items():
        retype(word, old, new)
    result = imported(resolgen, word)
    assert result.status == 0, result.said
    assert expected in Path("caso.yaml").read_text("utf-8")
    assert len(result.keys.get("retoques", [])) == ("permitió" in str(changes))
    assert resolgen("compare", "caso.yaml", DRAFT).status == 0


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("de Logroño", "de Haro", "proveedor.instalacion"),
        ("fábrica de Logroño", "fábrica", "proveedor.instalacion"),
        ("1.089.684,09 Euros, corr", "5,00 Euros, corr", "provisional"),
        ("0,00", "7,00", "tabla"),
        ("Se considerará un valor de Kp de 3,125", "Se considerará un valor de Kp de 3", "regimen"),
    ],
)
def test_what_cannot_be_carried_is_shown_and_the_rest_goes_in(resolgen, old, new, named):
    word = drafted()
    retype(word, old, new, times=1)
    retype(word, "Comuníquese esta", "Trasládese esta")
    result = imported(resolgen, word)
    assert result.status == 1
    assert re.search(rf"cambio-no-trasladable.*apartado.*{named}", result.said)
    retouch = {"apartado": "resuelve", "dice": "Comuníquese", "debe_decir": "Trasládese"}
    assert result.keys == yaml.load(CLEAN, yaml.BaseLoader) | {"retoques": [retouch]}


def test_changes_on_both_sides_are_both_kept_unless_they_meet(resolgen):
    word = drafted()
    retype(word, "Comuníquese esta", "Trasládese esta")
    retype(word, "En Madrid, a", "Dada en Madrid, a")
    Path("caso.yaml").write_text(CLEAN.replace("2018-11-28", "2018-12-04").replace("Logroño", "Haro"), "utf-8")
    result = imported(resolgen, word)
    assert (result.status, result.said.count("cambio-no-trasladable")) == (1, 1)
    assert (result.keys["fecha"], result.keys["proveedor"]["instalacion"]) == ("2018-12-04", "fábrica de Haro")
    assert [each["debe_decir"] for each in result.keys["retoques"]] == ["Trasládese"]


def test_a_common_fact_changes_for_this_case_only(resolgen):
    common = yaml.safe_dump({"sala": yaml.safe_load(CLEAN)["sala"]}, allow_unicode=True)
    Path("_comun.yaml").write_text(common, "utf-8")
    word = drafted(case_yaml(sala=None, fecha=None))
    member = having(word, "D. Consejero de")
    member._p.addnext(copy.deepcopy(member._p))
    retype(word, "D. Consejero de Ejemplo", "D. Recién Llegado", times=1)
    retype(word, "[pendiente: fecha de la sesión]", "4 de diciembre de 2018")
    result = imported(resolgen, word)
    assert result.status == 0, result.said
    assert result.keys["sala"]["consejeros"] == [
        "D. Recién Llegado",
        "D. Consejero de Ejemplo",
        "D.ª Consejera de Ejemplo",
    ]
    assert (result.keys["fecha"], "retoques" in result.keys) == ("2018-12-04", False)
    assert "solo para este caso" in result.out
    assert Path("_comun.yaml").read_text("utf-8") == common


def test_a_carried_date_is_written_as_the_one_that_it_replaces(resolgen):
    typed = case_yaml(incumplimientos=[breach("30/11/2017 19:00", "30/11/2017 21:00", porcentaje="26,3")])
    word = drafted(typed.replace("2015-09-25", "25/09/2015"))
    retype(word, "25 de septiembre de 2015", "2 de octubre de 2015")
    retype(word, "21:00", "21:30")
    keys = imported(resolgen, word).keys
    assert (keys["antecedentes"][0]["fecha"], keys["incumplimientos"][0]["fin"]) == ("02/10/2015", "30/11/2017 21:30")


def test_a_date_put_beside_a_fact_is_wording(resolgen):
    word = drafted()
    retype(word, "25 de septiembre de 2015", "25 de septiembre de 2015 (BOE de 3 de octubre de 2015)")
    result = imported(resolgen, word)
    assert (result.status, result.keys["antecedentes"][0]["fecha"]) == (0, "2015-09-25")
    assert resolgen("compare", "caso.yaml", DRAFT).status == 0


def test_a_free_text_is_changed_in_its_key(resolgen):
    history = [{"tipo": "texto", "texto": "Uno de ellos.\n\nDos de ellos."}, {"tipo": "texto", "texto": "Sobra."}]
    word = drafted(case_yaml(antecedentes=history))
    retype(word, "de ellos", "de aquellos")
    retype(word, "Sobra.", "")
    result = imported(resolgen, word)
    assert result.status == 0, result.said
    assert [each["texto"].split() for each in result.keys["antecedentes"]] == [
        ["Uno", "de", "aquellos.", "Dos", "de", "aquellos."]
    ]


def test_a_split_paragraph_keeps_its_facts(resolgen):
    word = drafted()
    paragraph = having(word, "Del mismo modo y")
    first, second = paragraph.text.split(" formalizado entre ")
    paragraph.insert_paragraph_before(f"{first}.")
    paragraph.text = f"Fue formalizado entre {second}"
    assert imported(resolgen, word).status == 0
    assert resolgen("compare", "caso.yaml", DRAFT).status == 0


def test_a_final_file_hides_nothing_and_updates_nothing(resolgen):
    word = drafted(final=True)
    retype(word, "Comuníquese esta", "Trasládese esta")
    result = imported(resolgen, word)
    assert (result.status, "retoques" in result.keys) == (1, False)
    assert "docProps/custom.xml" not in zipfile.ZipFile(DRAFT).namelist()
    assert "Cabecera y pie" not in resolgen("compare", "caso.yaml", DRAFT).out


def test_digests_depend_only_on_what_the_draft_shows(resolgen):
    Path("_comun.yaml").write_bytes(GENERAL.with_name("_comun.yaml").read_bytes())
    computed = examine_file(GENERAL)
    keys = yaml.load(GENERAL.read_bytes(), yaml.BaseLoader)
    keys["liquidaciones"] = [{"provisional": keys["liquidaciones"][0]["provisional"], "definitiva": "1.091.669,69"}]
    drafted(yaml.safe_dump(keys))
    files = (
        writers.write(document(each, final=False), "docx", templates())
        for each in (computed, examine_file(Path("caso.yaml")))
    )
    assert len(set(files)) == 1


def test_a_whole_output_folder_is_imported_without_its_summary_or_annexes(resolgen):
    Path("casos").mkdir()
    Path("casos/general.yaml").write_bytes(GENERAL.read_bytes())
    resolgen("render", "casos", "--format", "docx")
    result = resolgen("import", "salida", "-o", "casos", "--update")
    assert (result.status, Path("salida/resumen.xlsx").exists(), "resumen.xlsx" in result.err) == (0, True, False)
    assert Path("casos/general.yaml").read_bytes() == GENERAL.read_bytes()


@pytest.mark.parametrize("part", ["header", "footer"])
def test_an_edited_head_or_foot_is_told_and_the_other_edits_go_in(resolgen, part):
    word = drafted()
    getattr(word.sections[0], part).paragraphs[-1].add_run(" Versión 2")
    retype(word, "Del mismo modo y", "Igualmente, y")
    word.save(DRAFT)
    result = resolgen("import", DRAFT, "-o", ".", "--update")
    assert (result.status, "Se ha editado la cabecera o el pie" in result.err) == (1, True)
    assert "Igualmente" in Path("caso.yaml").read_text("utf-8")
    assert "Cabecera y pie" in resolgen("compare", "caso.yaml", DRAFT).out
    (missing,) = still_missing()
    assert "Versión 2" in missing


def next_draft():
    return writers.write(document(examine_file(Path("caso.yaml")), final=False), "docx", templates())


def still_missing():
    return missing_edits(DRAFT.read_bytes(), next_draft(), DRAFT, Path("caso.yaml").read_bytes())


def as_read(word):
    """By python-docx, and not by the reader under test."""
    shown = (each for each in paragraphs(word) if each.text.strip() and each.style.name != "toc 1")
    return [(" ".join(each.text.split()), bool(each._p.xpath("w:pPr/w:numPr"))) for each in shown]


def assert_carried(resolgen, word):
    result = imported(resolgen, word)
    assert result.status == 0, result.said
    assert as_read(docx.Document(io.BytesIO(next_draft()))) == as_read(word)
    assert still_missing() == []
    return result


def assert_refused_whole(resolgen, word, named, errors=1):
    """Another paragraph's edit goes in, and repeating the import says the same."""
    retype(word, "Comuníquese esta", "Trasládese esta")
    for _ in range(2):
        result = imported(resolgen, word)
        assert (result.status, result.said.count("[cambio-no-trasladable]")) == (1, errors), result.said
        assert named in result.said
        assert "1 con errores" in result.said
        assert result.keys["retoques"] == [{"apartado": "resuelve", "dice": "Comuníquese", "debe_decir": "Trasládese"}]
    assert still_missing()
    return result


def remove(paragraph):
    paragraph._p.getparent().remove(paragraph._p)


def followed(paragraph, text):
    """As pressing Enter at its end would."""
    paragraph._p.addnext(new := copy.deepcopy(paragraph._p))
    made = Paragraph(new, paragraph._parent)
    made.text = text
    return made


def test_a_second_round_replaces_the_first_and_a_third_undoes_it(resolgen):
    word = drafted()
    added = followed(having(word, "Del mismo modo y"), "La empresa no ha formulado alegaciones.")
    assert_carried(resolgen, word)
    added.text = "La empresa ha formulado alegaciones."
    result = assert_carried(resolgen, word)
    assert [each["añadir"] for each in result.keys["retoques"]] == [added.text]
    assert re.match(r"Actualizado .*\n  Se deshace .*no ha formulado", result.out)
    remove(added)
    assert_carried(resolgen, word)
    assert Path("caso.yaml").read_text("utf-8") == CLEAN
    assert any("no ha formulado" in each.read_text("utf-8") for each in history.versions(Path("caso.yaml")))


def test_putting_back_a_phrase_a_paragraph_or_a_fact_undoes_it(resolgen):
    word = drafted()
    retype(word, "Por cuanto antecede", "Por todo ello")
    retype(word, "25 de septiembre de 2015", "2 de octubre de 2015")
    remove(having(word, "Todos los valores de potencia"))
    assert len(assert_carried(resolgen, word).keys["retoques"]) == 2
    assert_carried(resolgen, docx.Document(io.BytesIO(rendered_clean())))
    assert Path("caso.yaml").read_text("utf-8") == CLEAN


def rendered_clean():
    return writers.write(document(examine_file(Path("otro.yaml"), CLEAN.encode()), final=False), "docx", templates())


def test_a_retouch_made_in_the_case_since_is_kept(resolgen):
    word = drafted()
    retype(word, "Comuníquese esta", "Trasládese esta")
    text = imported(resolgen, word) and Path("caso.yaml").read_text("utf-8")
    own = "retoques:\n  - apartado: 5\n    añadir: Puesto en el caso.\n"
    Path("caso.yaml").write_text(text.replace("retoques:\n", own), "utf-8")
    retype(word, "Trasládese esta", "Comuníquese esta")
    result = imported(resolgen, word)
    assert (result.status, result.keys["retoques"]) == (0, [{"apartado": "5", "añadir": "Puesto en el caso."}])


def test_two_copies_that_come_together_are_both_carried(resolgen):
    for name, old, new in (("a", "Comuníquese esta", "Trasládese esta"), ("b", "cuanto antecede", "todo ello")):
        retype(word := drafted(), old, new)
        word.save(f"{name}.docx")
    assert resolgen("import", "a.docx", "b.docx", "-o", ".", "--update").status == 0
    assert len(examine_file(Path("caso.yaml")).case.retoques) == 2


@pytest.mark.parametrize("place", ["Madrid", "Inca"])
def test_a_new_footnote_is_never_body_text_even_if_the_case_has_changed(resolgen, place):
    word = drafted()
    add_content(having(word, "Del mismo modo y"), (nodes.Footnote(1, (nodes.Run("Véase el informe."),)),), word)
    Path("caso.yaml").write_text(f"{CLEAN}lugar: {place}\n", "utf-8")
    assert_refused_whole(resolgen, word, "Véase el informe")


@pytest.mark.parametrize("position", [0, 1, -1])
def test_a_new_bullet_is_an_item_of_its_list(resolgen, position):
    word = drafted()
    bullets = [each for each in word.paragraphs if each.style.name == "List Bullet"]
    added = followed(bullets[position], "Otro punto.")
    if position == 0:
        bullets[0]._p.addprevious(added._p)
    assert_carried(resolgen, word)
    added.text = "Otro punto más."
    assert len(assert_carried(resolgen, word).keys["retoques"]) == 1


def test_automatic_letters_are_refused(resolgen):
    word = drafted()
    numbering = word.part.numbering_part.element
    level = '<w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="lowerLetter"/><w:lvlText w:val="%1)"/></w:lvl>'
    numbering.insert(0, parse_xml(f'<w:abstractNum {NAMESPACE} w:abstractNumId="50">{level}</w:abstractNum>'))
    letters = numbering.add_num(50).numId
    for text in ("Segunda razón.", "Primera razón."):
        followed(
            having(word, "Del mismo modo y"), text
        )._p.get_or_add_pPr().get_or_add_numPr().get_or_add_numId().val = letters
    assert_refused_whole(resolgen, word, "numeración automática")


@pytest.mark.parametrize("style", ["Heading 1", "Body Text"])
def test_a_new_heading_goes_neither_in_nor_its_text_nor_the_renumbering(resolgen, style):
    word = drafted()
    last = next(each for each in word.paragraphs if each.style.name == "Heading 1" and each.text.startswith("7."))
    last.insert_paragraph_before("7. ALEGACIONES", style)
    last.insert_paragraph_before("No las hay.")
    last.text = last.text.replace("7.", "8.")
    assert_refused_whole(resolgen, word, "ALEGACIONES")


def test_a_reworded_heading_needs_no_new_index(resolgen):
    word = drafted()
    next(each for each in word.paragraphs if each.style.name == "Heading 1").add_run(" DE HECHO")
    assert_carried(resolgen, word)


def test_nothing_goes_before_the_title(resolgen):
    word = drafted()
    word.paragraphs[0].insert_paragraph_before("Nota previa.")
    assert_refused_whole(resolgen, word, "delante del primer párrafo")


def move(paragraph, after):
    """With changes tracked."""
    after._p.addnext(arrived := copy.deepcopy(paragraph._p))
    for element, tag in ((paragraph._p, "w:moveFrom"), (arrived, "w:moveTo")):
        mark, change = (OxmlElement(tag, {qn("w:id"): "1", qn("w:author"): "Letrada"}) for _ in range(2))
        change.extend(element.r_lst)
        element.append(change)
        element.get_or_add_pPr().append(properties := OxmlElement("w:rPr"))
        properties.append(mark)


def test_a_moved_paragraph_is_carried_if_it_is_all_wording(resolgen):
    word = drafted()
    move(having(word, "Todos los valores de potencia"), having(word, "Del mismo modo y"))
    assert imported(resolgen, word).status == 0
    assert resolgen("compare", "caso.yaml", DRAFT).status == 0


def test_a_moved_paragraph_with_facts_is_one_error_that_names_it(resolgen):
    word = drafted()
    move(having(word, "25 de septiembre de 2015"), having(word, "Por cuanto antecede"))
    assert_refused_whole(resolgen, word, "se mueve «Por Resolución")


def test_joining_a_paragraph_with_facts_to_another_leaves_nothing(resolgen):
    word = drafted()
    gone = having(word, "Del mismo modo y")
    Paragraph(gone._p.getprevious(), gone._parent).add_run(f" {gone.text}")
    remove(gone)
    assert_refused_whole(resolgen, word, "Del mismo modo")


def test_a_fact_is_refused_if_the_draft_leaves_out_what_follows_from_it(resolgen):
    text = case_yaml(liquidaciones=[{"provisional": "700,00", "definitiva": "600,00"}])
    retype(word := drafted(text), "700,00", "750,00")
    result = assert_refused_whole(resolgen, word, "150,00")
    assert result.keys["liquidaciones"][0]["provisional"] == "700,00"
    retype(word, "100,00", "150,00")
    assert assert_carried(resolgen, word).keys["liquidaciones"][0]["provisional"] == "750,00"


def test_a_refused_paragraph_does_not_leave_its_new_fact(resolgen):
    word = drafted()
    retype(word, "25 de septiembre de 2015", "2 de octubre de 2015")
    having(word, "2 de octubre de 2015").add_run(" Anulado.").font.strike = True
    assert assert_refused_whole(resolgen, word, "tachados").keys["antecedentes"][0]["fecha"] == "2015-09-25"


def test_a_retouch_that_quotes_a_fact_is_made_again_when_the_fact_is_edited(resolgen):
    retouch = {"apartado": "1", "dice": "25 de septiembre de 2015,", "debe_decir": "25 de septiembre de 2015, sin más,"}
    word = drafted(case_yaml(retoques=[retouch]))
    retype(word, "25 de septiembre de 2015", "2 de octubre de 2015")
    assert assert_carried(resolgen, word).keys["antecedentes"][0]["fecha"] == "2015-10-02"


def test_no_retouch_keeps_a_sentence_that_a_new_amount_makes_untrue(resolgen):
    word = drafted(case_yaml(liquidaciones=[{"provisional": "700,00", "definitiva": "600,00"}]))
    retype(word, "700,00", "500,00")
    retype(word, "-100,00", "100,00")
    retype(word, "superan en", "ya superan en")
    result = imported(resolgen, word)
    assert (result.status, result.keys["liquidaciones"][0]["provisional"]) == (1, "700,00")


def edit_at_random(word, chance, touched, undo):
    """Paragraphs that were edited before are the likeliest, since it is the second round that goes wrong."""
    plain = [
        each
        for each in word.paragraphs
        if each.style.name in ("Body Text", "List Bullet") and not each._p.xpath(".//w:footnoteReference")
    ]
    again = [each for each in plain if each._p in touched]
    chosen = chance.choice(again if again and chance.random() < 0.6 else plain)
    touched.append(chosen._p)
    words = chosen.text.split(" ")
    at = chance.randrange(len(words))
    undo.append(copy.deepcopy(word.element.body[:]))
    match chance.choice(["insert", "insert", "drop", "add", "add", "delete", "split", "move", "undo"]):
        case "insert":
            chosen.text = " ".join([*words[:at], chance.choice(["no", "además", "en su caso"]), *words[at:]])
        case "drop":
            chosen.text = " ".join(words[:at] + words[at + 1 :])
        case "add":
            touched.append(followed(chosen, f"Se añade la razón {chance.choice('ABC')} del caso.")._p)
        case "delete":
            remove(chosen)
        case "split":
            touched.append(followed(chosen, " ".join(words[at:]))._p)
            chosen.text = " ".join(words[:at])
        case "move":
            chance.choice([each for each in plain if each._p is not chosen._p])._p.addnext(chosen._p)
        case "undo":
            word.element.body[:] = copy.deepcopy(chance.choice(undo))


@pytest.mark.parametrize("seed", range(4))
def test_an_import_that_passes_makes_the_next_draft_read_as_the_file(resolgen, seed):
    chance, word, touched, undo, passed = random.Random(seed), drafted(), [], [], 0
    for _ in range(5):
        before = copy.deepcopy(word.element.body[:])
        for _ in range(chance.randint(1, 2)):
            edit_at_random(word, chance, touched, undo)
        result = imported(resolgen, word)
        if result.status:
            assert "[cambio-no-trasladable]" in result.said
            word.element.body[:] = before
            assert_carried(resolgen, word)
        else:
            passed += 1
            assert as_read(docx.Document(io.BytesIO(next_draft()))) == as_read(word)
    assert passed
