"""Removes what belongs to the pages and not to the resolution: running heads, feet and watermarks."""

import re
from collections import Counter
from collections.abc import Hashable
from typing import TypeVar

Place = TypeVar("Place", bound=Hashable)
Line = tuple[Place, str]
"""Where the line stands on its page, and its text."""

_EDGE_LINES = 4
_LONGEST_LINE = 300
_COMMISSION = r"Comisión Nacional de los Mercados y la Competencia"
_FURNITURE = re.compile(
    rf"\W*(?:BORRADOR|(?:{_COMMISSION}\W+)?P[áa]g(?:ina|\.) \d+(?: de \d+)?|.*www\.cnmc\.es.*"
    r"|C/ ?(?:Alcalá|Barquillo|Bolivia)\b.*\d{5} (?:Madrid|Barcelona).*)\W*"
)
_EXPEDIENTE = re.compile(r"\W*(?:BORRADOR\W+)?(LIQ/DE/\d+/\d+)\W*")


def without_repeated(pages: list[list[Line[Place]]]) -> list[list[Line[Place]]]:
    """Drops the lines that stand at the same place, figures aside, on most pages."""

    def signature(line: Line[Place]) -> Line[Place]:
        return line[0], re.sub(r"\d+", "", "".join(line[1].split()))

    counts = Counter(each for page in pages for each in {signature(line) for line in page})
    repeated = {each for each, count in counts.items() if count > max(len(pages) / 2, 1)}
    return [[line for line in page if signature(line) not in repeated] for page in pages]


def body_of_text(text: str) -> str:
    """Form feeds, where the extraction kept them, tell the pages apart."""
    pages = without_repeated([_placed(page.strip("\n").split("\n")) for page in text.split("\f")])
    return without_known_lines([line for page in pages for _, line in page])


def without_known_lines(lines: list[str]) -> str:
    """Drops page numbers, the Commission's letterhead, and the expediente wherever it heads a page again."""
    kept: list[str] = []
    expedientes = set()
    for line in lines:
        bare = " ".join(line.split()) if len(line) < _LONGEST_LINE else ""
        expediente = _EXPEDIENTE.fullmatch(bare)
        if _FURNITURE.fullmatch(bare):
            above = next((index for index in range(len(kept) - 1, -1, -1) if kept[index].strip()), None)
            if above is not None and kept[above].strip(" *#") == _COMMISSION:
                del kept[above]
        elif not (expediente and expediente[1] in expedientes):
            kept.append(line)
        expedientes |= {expediente[1]} if expediente else set()
    return "\n".join(kept)


def _placed(lines: list[str]) -> list[Line[Hashable]]:
    """Only the first and last few lines of a page can be furniture; the others get a place of their own."""
    written = [index for index, line in enumerate(lines) if line.strip()]
    places: dict[int, Hashable] = {index: order for order, index in enumerate(written[:_EDGE_LINES])}
    places |= {index: -order for order, index in enumerate(reversed(written[-_EDGE_LINES:]), 1)}
    return [(places.get(index, object()), line) for index, line in enumerate(lines)]
