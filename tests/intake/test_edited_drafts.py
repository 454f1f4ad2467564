"""A lawyer's edits in a Word draft go into its case. The cases are invented."""

import copy
import io
import re
import subprocess
import zipfile
from pathlib import Path

import docx
import pytest
import yaml
from docx.oxml import OxmlElement
from docx.oxml.ns import qn

from resolgen import writers
from resolgen.review import examine_file
from tests.support import AGREEMENT, CLEAN, GENERAL, breach, case_yaml, document, rendered, require_program, templates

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
