"""The document as the JSON files that a Typst style reads. Users' styles rely on these keys."""

import json
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from resolgen.document import Document, nodes
from resolgen.formats.formula import Fenced, Math, Quotient, Scripted, Symbol, Term, linear
from resolgen.writers import chart_svg, columns, line_breaks

_LONGEST_COUNT = 30
# A paragraph with fewer letters has three lines at most, and is never split.
_LONG_PARAGRAPH = 200


def files(document: Document, logo: str | None) -> dict[str, str]:
    """As files: Typst forgets all that it has laid out whenever its `sys.inputs` change."""
    text = {"title": document.title, "author": document.author, "blocks": _blocks(document.blocks)}
    margins = {
        "author": document.author,
        "head": _content(document.head),
        "foot": _content(document.foot),
        "foot_columns": {side: list(map(_content, lines)) for side, lines in vars(document.foot_columns).items()},
        "watermark": document.watermark,
        "logo": logo,
    }
    data: dict[str, dict[str, Any]] = {
        "documento.json": text,
        "margenes.json": margins,
        "membrete.json": dict(document.page),
        "ajustes.json": _fit(document),
    }
    # Typst first parses each file in memory as markup, and the opening key makes all of it a comment.
    return {name: json.dumps({"//": None} | each, check_circular=False) for name, each in data.items()}


def _fit(document: Document) -> dict[str, Any]:
    """For `prelude.typ`."""
    layouts = [columns.layout(block) for block in document.blocks if isinstance(block, nodes.Table)]
    texts = [block.content for block in document.all_blocks if isinstance(block, nodes.Heading | nodes.Paragraph)]
    overlong = {word for text in texts for word in line_breaks.overlong(text)}.union(
        *(each.overlong for each in layouts)
    )
    # Typst refuses a pattern that counts very far.
    long_words = [f"[^ ]{{{min(_LONGEST_COUNT, *map(len, overlong))},}}"] if overlong else []
    return {
        "words": "|".join([line_breaks.FRAGILE, *long_words]),
        "overlong": sorted(overlong),
        "has_long_table": any(each.runs_on for each in layouts),
        "rows_stay_whole": all(each.rows_stay_whole for each in layouts),
    }


def _blocks(blocks: Sequence[nodes.Block]) -> list[dict[str, Any]]:
    data = [{"kind": type(block).__name__, **_block(block)} for block in blocks]
    for at, (block, following) in enumerate(pairwise(blocks)):
        if isinstance(following, nodes.Formula | nodes.Table | nodes.Chart) and _is_a_long_lead_in(block):
            # All that must fit under its last line.
            last = next((n for n in range(at, len(data)) if not data[n].get("keep_with_next")), len(data))
            data[at]["introduces"] = data[at + 1 : last + 1]
    return data


def _is_a_long_lead_in(block: nodes.Block) -> bool:
    if not (isinstance(block, nodes.Paragraph) and block.keep_with_next and block.style in ("", "cita")):
        return False
    return len(nodes.plain(block.content)) > _LONG_PARAGRAPH


def _block(block: nodes.Block) -> dict[str, Any]:
    match block:
        case nodes.Heading() | nodes.Paragraph():
            return {**vars(block), "content": _content(block.content)}
        case nodes.ItemList(ordered, items):
            return {"ordered": ordered, "items": [_blocks(item) for item in items]}
        case nodes.Table(head, body, foot):
            layout = columns.layout(block)
            rows = {"head": _rows(head), "body": _rows(body), "foot": _rows(foot)}
            return {**rows, "compact": layout.compact, "shares": layout.widths, "size": layout.size}
        case nodes.Formula(math, keep_with_next):
            return {"alt": linear(math), "math": _math(math), "keep_with_next": keep_with_next}
        case nodes.Chart(description):
            return {"alt": description, "svg": chart_svg.draw(block)}
        case nodes.Index() | nodes.PageBreak():
            return {}


def _rows(rows: tuple[tuple[nodes.Cell, ...], ...]) -> list[list[dict[str, Any]]]:
    return [[{**vars(cell), "content": _content(cell.content)} for cell in row] for row in rows]


def _content(content: nodes.Content) -> list[Any]:
    return [_inline(inline) for inline in content]


def _inline(inline: nodes.Inline) -> Any:
    match inline:
        case nodes.Footnote(_, content):
            return {"footnote": _content(content)}
        case nodes.PageNumber(total):
            return {"total": total}
        case nodes.Run(text):
            return vars(inline) if inline.bold or inline.italic or inline.script or inline.marked else text


def _math(math: Math) -> list[dict[str, Any]]:
    return [_term(term) for term in math]


def _term(term: Term) -> dict[str, Any]:
    match term:
        case Symbol(text, kind):
            return {"kind": kind, "text": text}
        case Quotient(numerator, denominator):
            return {"kind": "quotient", "numerator": _math(numerator), "denominator": _math(denominator)}
        case Scripted(base, sub, sup):
            return {"kind": "scripted", "base": _math(base), "sub": _math(sub), "sup": _math(sup)}
        case Fenced(opening, body, closing):
            return {"kind": "fenced", "opening": opening, "body": _math(body), "closing": closing}
