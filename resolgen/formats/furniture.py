"""Tells what belongs to the pages and not to the resolution: running heads and feet."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from itertools import groupby, takewhile
from typing import TypeVar

Mark = TypeVar("Mark", bound=Hashable)

_EDGE_LINES = 6
_LONGEST_LINE = 300
_EXPEDIENTE = r"\b[A-Z]{2,5}/[A-Z]{2,5}/\d+/\d+"
_PAGE_NUMBER = r"P[áa]g(?:ina|\.) ?\d+(?: de \d+)?|\b\d{1,3} de \d{1,3}\b"
_ADDRESS = r"C/ ?(?:Alcalá|Barquillo|Bolivia),? \d+\W+\d{5}"
_ONLY_ON_A_LETTERHEAD = re.compile(rf"{_PAGE_NUMBER}|{_ADDRESS}|BORRADOR")
_LETTERHEAD = re.compile(
    rf"{_ONLY_ON_A_LETTERHEAD.pattern}|{_EXPEDIENTE}|Comisión Nacional de los Mercados y la Competencia"
    r"|(?:https?://)?www\.cnmc\.es|Madrid|Barcelona|Temporada \d{4}(?:/\d{4})?"
)


def is_letterhead(line: str) -> bool:
    """True if the line has parts of the Commission's letterhead, and no other word."""
    if len(line) > _LONGEST_LINE:
        return False
    rest, parts = _LETTERHEAD.subn("", " ".join(line.split()))
    return parts > 0 and not any(map(str.isalnum, rest))


def signature(line: str) -> str:
    """What stays the same from page to page. A line with an amount has no page number."""
    text = "".join(line.split())
    return text if re.search(r"\d,\d", text) else re.sub(r"\d+", "0", text)


def on_most_pages(pages: list[set[Mark]]) -> set[Mark]:
    counts = Counter(each for page in pages for each in page)
    return {each for each, count in counts.items() if count > max(len(pages) / 2, 1)}


def body_of_text(text: str) -> list[str]:
    """Its lines. Form feeds, where the extraction kept them, tell the pages apart."""
    pages = [page.split("\n") for page in text.split("\f") if page.strip()]
    if len(pages) < 2:
        return list(_without_letterheads(text.split("\n")))
    edges = [_edges(page) for page in pages]
    marks = [
        {(side, signature(page[index])) for side, edge in enumerate(both) for index in edge}
        for page, both in zip(pages, edges, strict=True)
    ]
    running = on_most_pages(marks)
    lines = []
    for page, both in zip(pages, edges, strict=True):
        dropped: set[int] = set()
        for side, edge in enumerate(both):
            verdicts = (is_letterhead(page[index]) or (side, signature(page[index])) in running for index in edge)
            dropped.update(edge[: len(list(takewhile(bool, verdicts)))])
        lines += [line for index, line in enumerate(page) if index not in dropped]
    return lines


def _edges(page: list[str]) -> tuple[list[int], list[int]]:
    """The first and the last written lines, each from the edge inwards."""
    written = [index for index, line in enumerate(page) if line.strip()]
    return written[:_EDGE_LINES], written[::-1][:_EDGE_LINES]


def _without_letterheads(lines: Iterable[str]) -> Iterator[str]:
    """With no form feeds, a page's edge shows by its number or address, or by the expediente heading it again."""
    earlier: set[str] = set()
    for could_be, group in groupby(lines, lambda line: not line.strip() or is_letterhead(line)):
        block = list(group)
        text = " ".join(" ".join(block).split()) if could_be else ""
        expedientes = set(re.findall(_EXPEDIENTE, text))
        is_edge = _ONLY_ON_A_LETTERHEAD.search(text) or expedientes & earlier
        yield from [""] if is_edge else block
        if not is_edge:
            earlier |= expedientes
