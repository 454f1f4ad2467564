"""A formula as a native Word equation."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from docx.oxml.ns import qn

from resolgen.formats.formula import SUM, Fenced, Math, Quotient, Scripted, Symbol, Term, linear
from resolgen.writers import formula_svg
from resolgen.writers.docx.xml import element
from resolgen.writers.line_breaks import BODY_SIZE, TEXT_WIDTH

# Cambria Math is a little wider than the font in which a formula is measured.
_ROOM = TEXT_WIDTH / 1.08
# LibreOffice sets every equation at full size, though more tightly. A wider one would cross its margin.
_WIDEST_LINE = TEXT_WIDTH * 1.1
_BREAKS = tuple(Symbol(sign, "operator") for sign in "=+−×")


def equation(math: Math) -> Any:
    """One that is a little too wide shrinks; one that is far too wide takes several lines."""
    lines = _lines(math) if _width(math) > _WIDEST_LINE else [math]
    rows = element("m:eqArr", *(_holder("m:e", line) for line in lines))
    made = element("m:oMathPara", element("m:oMath", rows) if len(lines) > 1 else _holder("m:oMath", math))
    if (width := max(map(_width, lines))) > _ROOM:
        for properties in made.iter(qn("w:rPr")):
            properties.append(element("w:sz", val=max(int(2 * BODY_SIZE * _ROOM / width), 2)))
    return made


def _width(math: Math) -> float:
    """Typesetting is slow, so a formula of few characters gets a bound instead."""
    bound = len(linear(math)) * BODY_SIZE * 0.7
    return bound if bound <= _ROOM else formula_svg.draw(math).width


def _lines(math: Math) -> list[Math]:
    """Each ends in an operator, which shows that it goes on."""
    ends = [index + 1 for index, term in enumerate(math[:-1]) if term in _BREAKS]
    lines: list[Math] = []
    for start, end in pairwise([0, *ends, len(math)]):
        if lines and _width(lines[-1] + math[start:end]) <= _ROOM:
            lines[-1] += math[start:end]
        else:
            lines.append(math[start:end])
    # To LibreOffice, an operator with nothing after it is a mistake, unless it is plain text.
    return [(*line[:-1], Symbol(linear(line[-1:]).strip(), "word")) for line in lines[:-1]] + lines[-1:]


def _holder(tag: str, math: Math) -> Any:
    return element(tag, *_terms(iter(math)))


def _terms(terms: Iterator[Term]) -> Iterator[Any]:
    for term in terms:
        match term:
            case Symbol(text, kind):
                upright = [element("m:rPr", element("m:nor"))] if kind == "word" and not text.isdigit() else []
                font = element("w:rPr", element("w:rFonts", ascii="Cambria Math", hAnsi="Cambria Math"))
                yield element("m:r", *upright, font, element("m:t", text=text))
            case Quotient(numerator, denominator):
                yield element("m:f", _holder("m:num", numerator), _holder("m:den", denominator))
            case Fenced(opening, body, closing):
                fences = element("m:dPr", element("m:begChr", val=opening), element("m:endChr", val=closing))
                yield element("m:d", fences, _holder("m:e", body))
            case Scripted(_, sub, sup) if term.is_sum:
                # Word keeps what is summed inside the sum: here, the rest of its row.
                sign = element("m:naryPr", element("m:chr", val=SUM), element("m:limLoc", val="undOvr"))
                yield element(
                    "m:nary", sign, _holder("m:sub", sub), _holder("m:sup", sup), _holder("m:e", tuple(terms))
                )
            case Scripted(base, sub, sup):
                scripts = [_holder(tag, script) for tag, script in (("m:sub", sub), ("m:sup", sup)) if script]
                yield element(f"m:s{'Sub' if sub else ''}{'Sup' if sup else ''}", _holder("m:e", base), *scripts)
