"""An editable Word document."""

import io
from datetime import datetime, time

import docx
from docx.document import Document as WordDocument
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part

from resolgen.document import Document, Templates
from resolgen.formats.containers import repack
from resolgen.formats.word.digests import digest, properties_xml
from resolgen.retouch.passages import passages_of
from resolgen.writers.docx import head_and_foot, styles
from resolgen.writers.docx.body import Body


def write(document: Document, templates: Templates) -> bytes:
    word = docx.Document()
    styles.define(word, document.page)
    head_and_foot.set_up(word, document, templates)
    Body(word, document, templates).write()
    _add_digests(word, document)

    properties = word.core_properties
    properties.title, properties.author, properties.language = (document.title[:255], document.author, styles.LANGUAGE)
    properties.comments = properties.last_modified_by = ""
    properties.created = properties.modified = datetime.combine(document.dated, time())
    content = io.BytesIO()
    word.save(content)
    return repack(content.getvalue())


def _add_digests(word: WordDocument, document: Document) -> None:
    """By them, a draft's edits can later be told."""
    if document.draft_of is None:
        return
    shown = (each for each in passages_of(document) if each.text.strip())
    digests = (digest(each.text, is_formula=each.kind == "formula") for each in shown)
    content = properties_xml(document.draft_of, digests, document.margins)
    package = word.part.package
    part = Part(PackURI("/docProps/custom.xml"), CONTENT_TYPE.OFC_CUSTOM_PROPERTIES, content, package)
    package.relate_to(part, RELATIONSHIP_TYPE.CUSTOM_PROPERTIES)
