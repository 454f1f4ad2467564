"""Edits a Word draft's XML, and saves files through LibreOffice."""

import io
import re
import subprocess
import zipfile
from pathlib import Path

from resolgen.comparison import compare, read_published
from resolgen.review import examine_file
from tests.support import GENERAL, document, rendered, require_program

BODY = "word/document.xml"
OURS = document(examine_file(GENERAL))
NAMESPACE = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name).decode("utf-8", "surrogateescape") for name in archive.namelist()}


def packed(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text.encode("utf-8", "surrogateescape"))
    return content.getvalue()


def draft(old="", new="", *, styles="", numbering="", endnote="", case=GENERAL):
    """The case's draft, with the first `old` of its body replaced and some definitions added."""
    parts = parts_of(rendered(case, "docx"))
    assert old in parts[BODY]
    parts[BODY] = parts[BODY].replace(old, new, 1)
    parts["word/styles.xml"] = parts["word/styles.xml"].replace("</w:styles>", f"{styles}</w:styles>")
    parts["word/numbering.xml"] = parts["word/numbering.xml"].replace("<w:num ", f"{numbering}<w:num ", 1)
    if endnote:
        note = f'<w:endnote w:id="2">{paragraph(run(endnote))}</w:endnote>'
        parts["word/finales.xml"] = f"<w:endnotes {NAMESPACE}>{note}</w:endnotes>"
        kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/endnotes"
        relation = f'<Relationship Id="finales" Type="{kind}" Target="finales.xml"/></Relationships>'
        listing = "word/_rels/document.xml.rels"
        parts[listing] = parts[listing].replace("</Relationships>", relation)
    return packed(parts)


def with_body(body, **definitions):
    whole = re.search(r"(?s)(?<=<w:body>).*(?=<w:sectPr)", parts_of(rendered(GENERAL, "docx"))[BODY])[0]
    return draft(whole, body, **definitions)


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(content, properties=""):
    return f"<w:p><w:pPr>{properties}</w:pPr>{content}</w:p>"


def style(name, content, kind="character"):
    return f'<w:style w:type="{kind}" w:styleId="{name}"><w:name w:val="{name}"/>{content}</w:style>'


def amid(xml):
    """To put runs in the middle of a run's text."""
    return f'</w:t></w:r>{xml}<w:r><w:t xml:space="preserve">'


def compared(content, name="x.docx", ours=None):
    return compare(ours or OURS, read_published(Path(name), content))


def changes(content, name="x.docx", ours=None):
    """Minor ones too."""
    passages = compared(content, name, ours).passages
    return [(each.generated, each.published) for each in passages if each.kind in ("distinta", "menor")]


def through_libreoffice(folder, drafts, target):
    """Each draft, by its name, as LibreOffice saves it."""
    office = require_program("soffice", "libreoffice")
    for name, content in drafts.items():
        (folder / f"{name}.docx").write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", target, "--outdir", folder / "out"]
    subprocess.run([*command, *(folder / f"{name}.docx" for name in drafts)], check=True, capture_output=True)
    return {name: (folder / "out" / f"{name}.{target}").read_bytes() for name in drafts}
