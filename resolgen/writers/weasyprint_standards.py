"""Mends what keeps WeasyPrint's PDF from being PDF/A-2a and PDF/UA-1 at once."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import pydyf

# PDF/A admits the PDF/UA identifier only if the file itself describes it.
_UA_IDENTIFIER = b"""\
<rdf:Description rdf:about="" xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/">
<pdfuaid:part>1</pdfuaid:part></rdf:Description>
<rdf:Description rdf:about="" xmlns:pdfaExtension="http://www.aiim.org/pdfa/ns/extension/"
 xmlns:pdfaSchema="http://www.aiim.org/pdfa/ns/schema#" xmlns:pdfaProperty="http://www.aiim.org/pdfa/ns/property#">
<pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">
<pdfaSchema:schema>PDF/UA identification</pdfaSchema:schema>
<pdfaSchema:namespaceURI>http://www.aiim.org/pdfua/ns/id/</pdfaSchema:namespaceURI>
<pdfaSchema:prefix>pdfuaid</pdfaSchema:prefix>
<pdfaSchema:property><rdf:Seq><rdf:li rdf:parseType="Resource">
<pdfaProperty:name>part</pdfaProperty:name><pdfaProperty:valueType>Integer</pdfaProperty:valueType>
<pdfaProperty:category>internal</pdfaProperty:category>
<pdfaProperty:description>Part of ISO 14289</pdfaProperty:description>
</rdf:li></rdf:Seq></pdfaSchema:property>
</rdf:li></rdf:Bag></pdfaExtension:schemas></rdf:Description>
"""


def mend(_document: object, pdf: Any) -> None:
    """WeasyPrint's `finisher`. It relies on how WeasyPrint tags a page, so that is pinned to one release series."""
    for each in pdf.objects:
        # PDF/A forbids asking the viewer to smooth a picture.
        if isinstance(each, pydyf.Stream) and "Interpolate" in each.extra:
            each.extra["Interpolate"] = "false"
    elements = list(_descendants(pdf, _object(pdf, pdf.catalog["StructTreeRoot"])))
    for element in elements:
        if element["S"] == "/LI":
            _give_a_body(pdf, element)
    if _headings_skip_no_level(elements):
        metadata = _object(pdf, pdf.catalog["Metadata"])
        metadata.stream = [part.replace(b"</rdf:RDF>", _UA_IDENTIFIER + b"</rdf:RDF>") for part in metadata.stream]


def _give_a_body(pdf: Any, item: Any) -> None:
    """A list item may hold only its label and its body (PDF/UA-1, 7.2)."""
    children = list(_children(pdf, item))
    labels = [child for child in children if child["S"] == "/Lbl"]
    content = [child for child in children if child["S"] != "/Lbl"]
    if all(child["S"] == "/LBody" for child in content):
        return
    references = pydyf.Array(child.reference for child in content)
    body = pydyf.Dictionary({"Type": "/StructElem", "S": "/LBody", "K": references, "P": item.reference})
    pdf.add_object(body)
    for child in content:
        child["P"] = body.reference
        if child["S"] == "/LBody":
            child["S"] = "/NonStruct"
    item["K"] = pydyf.Array(child.reference for child in (*labels, body))


def _headings_skip_no_level(elements: list[Any]) -> bool:
    """PDF/UA-1 asks for this (7.4.2), and it is the one rule that a user's template can break."""
    levels = [int(each["S"][2]) for each in elements if re.fullmatch(r"/H\d", each["S"])]
    return all(level <= above + 1 for above, level in pairwise([0, *levels]))


def _descendants(pdf: Any, element: Any) -> Iterator[Any]:
    for child in _children(pdf, element):
        yield child
        yield from _descendants(pdf, child)


def _children(pdf: Any, element: Any) -> Iterator[Any]:
    """The others are the numbers of its marked content, and its links."""
    referred = (_object(pdf, each) for each in element["K"] if isinstance(each, bytes))
    return (each for each in referred if "S" in each)


def _object(pdf: Any, reference: bytes) -> Any:
    return pdf.objects[int(reference.split()[0])]
