"""A formula as a native Word equation."""

from collections.abc import Iterator
from typing import Any

from resolgen.formats.formula import SUM, Fenced, Math, Quotient, Scripted, Symbol, Term
from resolgen.writers.docx.xml import element


def equation(math: Math) -> Any:
    return element("m:oMathPara", _holder("m:oMath", math))


def _holder(tag: str, math: Math) -> Any:
    return element(tag, *_terms(iter(math)))


def _terms(terms: Iterator[Term]) -> Iterator[Any]:
    for term in terms:
        match term:
            case Symbol(text, kind):
                upright = [element("m:rPr", element("m:nor"))] if kind == "word" else []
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
                yield element(f"m:s{'Sub' * bool(sub)}{'Sup' * bool(sup)}", _holder("m:e", base), *scripts)
