"""An editable Word document."""

import io
from datetime import datetime, time

import docx

from resolgen.document import Document, Templates
from resolgen.formats.containers import repack
from resolgen.writers.docx import page, styles
from resolgen.writers.docx.body import Body
from resolgen.writers.docx.digests import add_digests


def write(document: Document, templates: Templates) -> bytes:
    word = docx.Document()
    styles.define(word, document.page)
    page.set_up(word, document, templates)
    Body(word, document, templates).write()
    add_digests(word, document)

    properties = word.core_properties
    properties.title, properties.author, properties.language = (document.title[:255], document.author, styles.LANGUAGE)
    properties.comments = properties.last_modified_by = ""
    properties.created = properties.modified = datetime.combine(document.dated, time())
    content = io.BytesIO()
    word.save(content)
    return repack(content.getvalue())
