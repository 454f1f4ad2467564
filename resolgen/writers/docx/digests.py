"""Gives a draft the digests by which its edits can later be told."""

from docx.document import Document as WordDocument
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part

from resolgen.document import Document
from resolgen.formats.word.digests import digest, properties
from resolgen.retouch.passages import passages_of


def add_digests(word: WordDocument, document: Document) -> None:
    if document.draft_of is None:
        return
    shown = (each for each in passages_of(document) if each.text.strip())
    digests = (digest(each.text, is_formula=each.kind == "formula") for each in shown)
    content = properties(document.draft_of, digests, document.margins)
    package = word.part.package
    part = Part(PackURI("/docProps/custom.xml"), CONTENT_TYPE.OFC_CUSTOM_PROPERTIES, content, package)
    package.relate_to(part, RELATIONSHIP_TYPE.CUSTOM_PROPERTIES)
