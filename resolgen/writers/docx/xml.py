"""The pieces of WordprocessingML that python-docx has no call for."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph


def element(tag: str, *children: Any, text: str | None = None, **attributes: object) -> Any:
    """Attributes take the prefix of their element."""
    prefix = tag.partition(":")[0]
    made = OxmlElement(tag, {qn(f"{prefix}:{name}"): str(value) for name, value in attributes.items()})
    made.extend(children)
    if text is not None:
        made.text = text
        made.set(qn("xml:space"), "preserve")
    return made


def begin_field(paragraph: Paragraph, instruction: str) -> None:
    for part in (
        element("w:fldChar", fldCharType="begin"),
        element("w:instrText", text=f" {instruction} "),
        element("w:fldChar", fldCharType="separate"),
    ):
        paragraph.add_run().element.append(part)


def end_field(paragraph: Paragraph) -> None:
    paragraph.add_run().element.append(element("w:fldChar", fldCharType="end"))


@contextmanager
def field(paragraph: Paragraph, instruction: str) -> Iterator[None]:
    """What is added meanwhile is the field's result until Word works it out again."""
    begin_field(paragraph, instruction)
    yield
    end_field(paragraph)


def xml_of(thing: Any) -> Any:
    """Of a paragraph, table, row, cell or picture. python-docx has no public way, and is pinned for this."""
    return next(getattr(thing, name) for name in ("_p", "_tbl", "_tr", "_tc", "_inline") if hasattr(thing, name))
