"""Formulas for a terminal, where nothing is typeset and TeX's braces only get in the way."""

from dataclasses import replace

from resolgen.document import nodes
from resolgen.formats.formula import Fenced, Math, Quotient, Scripted, Symbol, Term, linear


def with_flat_formulas(document: nodes.Document) -> nodes.Document:
    """«Pmáx,i» as in the paragraphs around it, «∑(j=1..6)» and «^2»."""
    blocks = (
        replace(each, math=_flat(each.math)) if isinstance(each, nodes.Formula) else each for each in document.blocks
    )
    return replace(document, blocks=tuple(blocks))


def _flat(math: Math) -> Math:
    return tuple(map(_term, math))


def _term(term: Term) -> Term:
    match term:
        case Quotient(numerator, denominator):
            return Quotient(_flat(numerator), _flat(denominator))
        case Fenced(opening, body, closing):
            return Fenced(opening, _flat(body), closing)
        case Scripted(base, sub, sup):
            stem = linear((Scripted(_flat(base)),))
            below, above = (linear(_flat(script), tight=True) for script in (sub, sup))
            if term.is_sum:
                text = f" {stem}({below}..{above})" if above else f" {stem}({below})"
            else:
                text = stem + (f"({below})" if "=" in below else below)
                text += "" if not above else f"^{above}" if above.isalnum() else f"^({above})"
            # Still scripted, which keeps it apart from the next factor.
            return Scripted((Symbol(text, "word"),))
    return term
