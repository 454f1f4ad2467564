"""Finds the stretches of a composed resolution that print a fact."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from difflib import SequenceMatcher

from resolgen.case import Case
from resolgen.document import markup, nodes
from resolgen.document.builder import build
from resolgen.document.kinds import Kind
from resolgen.document.templates import Templates
from resolgen.document.tracing import CLOSING, MARK, Printed, Tracer
from resolgen.retouch.facts import Fact, fact_of
from resolgen.retouch.passages import FactSpan, Passage, passages_of
from resolgen.settlement import Settlement

_PENDING = Fact((), "pending", Printed((), None))


def located(
    kind: Kind, document: nodes.Document, case: Case, settlement: Settlement, templates: Templates, *, final: bool
) -> list[Passage]:
    """The passages of `document`, as the templates gave it, each with its stretches."""
    tracer = Tracer()
    variables = tracer.traced(kind.variables(case, settlement, final=final))
    root = templates.render(kind.template, variables, tracing=True)
    _unmark_what_is_parsed(root)
    facts = {mark: fact_of(printed, case, settlement) for mark, printed in tracer.by_mark.items()}
    marked = [_unmarked(each.text, facts) for each in passages_of(build(root, document.dated, document.page))]
    passages = passages_of(document)
    if [text for text, _ in marked] != [each.text for each in passages]:
        marked = _carried_over(marked, [each.text for each in passages])
    return [
        replace(passage, stretches=tuple(sorted([*stretches, *_blanks(passage, stretches)], key=lambda each: each[:2])))
        for passage, (_, stretches) in zip(passages, marked, strict=True)
    ]


def _unmark_what_is_parsed(element: markup.Element) -> None:
    element.attributes = {name: MARK.sub("", value) for name, value in element.attributes.items()}
    for at, child in enumerate(element.children):
        if not isinstance(child, str):
            _unmark_what_is_parsed(child)
        elif element.tag == "formula":
            element.children[at] = MARK.sub("", child)


def _unmarked(text: str, facts: dict[str, Fact]) -> tuple[str, list[FactSpan]]:
    """A filter that cuts a text short may take a mark with it."""
    stretches: list[FactSpan] = []
    opened: list[tuple[int, Fact]] = []
    bare = MARK.sub("", text)
    for before, mark in enumerate(MARK.finditer(text)):
        if mark[0] != CLOSING:
            opened.append((mark.start() - before, facts[mark[0]]))
        elif opened:
            start, fact = opened.pop()
            stretches += [] if opened else [FactSpan(start, mark.start() - before, fact)]
    stretches += [FactSpan(start, len(bare), fact) for start, fact in opened[:1]]
    return bare, [each for each in stretches if each.start < each.end]


def _carried_over(marked: list[tuple[str, list[FactSpan]]], texts: list[str]) -> list[tuple[str, list[FactSpan]]]:
    """The marks take up room, so a template that measures or cuts its own output gives a slightly different text."""
    result: list[tuple[str, list[FactSpan]]] = [(text, []) for text in texts]
    pairs = SequenceMatcher(None, [text for text, _ in marked], texts, autojunk=False).get_opcodes()
    for _, start, end, other_start, other_end in pairs:
        for (old, stretches), at in zip(marked[start:end], range(other_start, other_end), strict=False):
            moved = _positions(old, texts[at]) if stretches and old != texts[at] else int
            result[at] = texts[at], [FactSpan(moved(each.start), moved(each.end), each.fact) for each in stretches]
    return result


def _positions(old: str, new: str) -> Callable[[int], int]:
    steps = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    return lambda at: next(
        (min(to + at - start, stop) for _, start, end, to, stop in steps if start <= at < end), len(new)
    )


def _blanks(passage: Passage, stretches: list[FactSpan]) -> Iterator[FactSpan]:
    start = 0
    for run in (each for each in passage.content if isinstance(each, nodes.Run)):
        end = start + len(run.text)
        is_blank = run.marked and re.fullmatch(r"\[.*\]", run.text)
        if is_blank and not any(each.start < end and start < each.end for each in stretches):
            yield FactSpan(start, end, _PENDING)
        start = end
