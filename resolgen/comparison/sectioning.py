"""Shares out a text's tokens among the sections of a resolution."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from itertools import groupby

from resolgen.case.retouches import INDEX, NOTES, OPENING, SECTIONS
from resolgen.comparison.own_prose import prose_of
from resolgen.comparison.tokens import Token, add_paragraph
from resolgen.document import Document
from resolgen.document.sections import section_opened_by
from resolgen.formats.prose import Prose
from resolgen.formats.text import tidy

Sections = dict[str, list[Token]]

NAMES = SECTIONS


def sections_of_document(document: Document) -> Sections:
    return sections_of(prose_of(document))


def sections_of(prose: Prose, expected: Collection[str] = ()) -> Sections:
    """`expected` has the words that may have been cut at a line's end."""
    sections: Sections = defaultdict(list)
    current, last_index_entry = OPENING, ""
    for _, group in groupby(prose.body, lambda paragraph: paragraph.cell[:2] if paragraph.cell else paragraph):
        row = list(group)
        heading = section_opened_by(" ".join(tidy(" ".join(each.text[:200] for each in row)).split()))
        if current == INDEX and heading.isdigit() and heading > last_index_entry:
            last_index_entry = heading
        elif heading and NAMES.index(heading) > NAMES.index(current):
            current = heading
        tokens, first = sections[current], len(sections[current])
        for paragraph in row:
            add_paragraph(tokens, paragraph, expected)
        if current == INDEX and len(tokens) > first:
            _drop_page_number(tokens)
    for paragraph in prose.notes:
        add_paragraph(sections[NOTES], paragraph, expected)
    return {name: tokens for name, tokens in sections.items() if tokens}


def _drop_page_number(tokens: list[Token]) -> None:
    if re.fullmatch(r"\d{1,3}", tokens[-1].text) and not tokens[-1].marks:
        tokens.pop()
        tokens[-1:] = [replace(token, shown=token.shown.rstrip(" .…·") + " ") for token in tokens[-1:]]
