import io
import re
import subprocess
import zipfile

import docx
import pytest

from resolgen import writers
from resolgen.comparison import compare, read_published
from resolgen.formats.containers import open_pdf
from resolgen.review import examine_file
from tests.support import (
    AGREEMENT,
    AWKWARD_NAME,
    GENERAL,
    PUBLISHED_CASES,
    document,
    examined,
    rendered,
    require_program,
    templates,
)


def parts(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name.removeprefix("word/"): archive.read(name).decode(errors="replace") for name in archive.namelist()}


def test_it_is_a_real_word_document():
    content = rendered(AGREEMENT, "docx")
    word, xml = docx.Document(io.BytesIO(content)), parts(content)
    styles = [paragraph.style.name for paragraph in word.paragraphs]
    assert [styles.count(name) for name in ("Title", "Heading 1", "List Bullet", "List Number", "Normal")] == [
        1,
        9,
        2,
        3,
        0,
    ]
    used = set(re.findall(r'<w:(?:pStyle|rStyle|tblStyle) w:val="([^"]+)"', "".join(xml.values())))
    assert used <= set(re.findall(r'w:styleId="([^"]+)"', xml["styles.xml"]))
    assert "<w:outlineLvl" in xml["styles.xml"]
    assert xml["document.xml"].count("<w:tblHeader/>") == len(word.tables) == 4
    assert xml["document.xml"].count("<m:oMath>") == 4
    assert "<w:footnoteReference" in xml["document.xml"]
    assert "Ley 3/2013" in xml["footnotes.xml"]
    assert re.findall(r"> (PAGE|NUMPAGES) <", xml["footer1.xml"]) == ["PAGE", "NUMPAGES"]
    assert 'string="BORRADOR"' in xml["header1.xml"]
    assert re.findall(r'<w:lang w:val="([\w-]+)"', xml["styles.xml"]) == ["es-ES"]
    index = [paragraph.text for paragraph in word.paragraphs if paragraph.style.name == "toc 1"]
    assert (len(index), index[0]) == (7, "1. ANTECEDENTES\t3")


def test_the_final_text_is_not_marked_and_a_name_stays_text():
    content = writers.write(
        document(examined(proveedor={"nombre": AWKWARD_NAME, "instalacion": "nave"})), "docx", templates()
    )
    assert "BORRADOR" not in "".join(parts(content).values())
    assert any(AWKWARD_NAME in paragraph.text for paragraph in docx.Document(io.BytesIO(content)).paragraphs)


@pytest.mark.slow
def test_the_annex_has_its_chart_and_is_marked():
    xml = parts(rendered(GENERAL, "docx", annex=True))
    assert 'descr="Gráfico de barras' in xml["document.xml"]
    assert "CONFIDENCIAL" in xml["header1.xml"]


@pytest.mark.parametrize("target", ["pdf", "docx:MS Word 2007 XML"])
@pytest.mark.slow
def test_libreoffice_opens_it_and_keeps_every_word(target, tmp_path):
    office = require_program("soffice", "libreoffice")
    drafts = [tmp_path / f"{case.stem}.docx" for case in PUBLISHED_CASES]
    for case, draft in zip(PUBLISHED_CASES, drafts, strict=True):
        draft.write_bytes(rendered(case, "docx"))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", target, "--outdir", tmp_path / "out", *drafts]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    for case in PUBLISHED_CASES:
        converted = tmp_path / "out" / f"{case.stem}.{target.split(':')[0]}"
        comparison = compare(document(examine_file(case)), read_published(converted))
        assert [(each.generated, each.published) for each in comparison.differences] == []
        if target == "pdf":
            with open_pdf(converted.read_bytes()) as pdf:
                pages = len(pdf)
            with open_pdf(rendered(case, "pdf", "typst")) as pdf:
                assert abs(pages - len(pdf)) <= 1
