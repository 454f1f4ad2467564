"""A formula is written once, in LaTeX, and read into a small tree that every writer typesets."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

SUM = "∑"

_SAME_SIGN = str.maketrans({"Σ": SUM, "-": "−", "–": "−", "*": "×", "∗": "×", "·": "×", "⋅": "×", "\xa0": " "})
_SPACED = "=+−×÷≥≤<>"
_OPERATORS = _SPACED + "/()[],.%" + SUM


@dataclass(frozen=True)
class Symbol:
    """A variable is set in italics; a word or a number, upright."""

    text: str
    kind: Literal["variable", "word", "operator"]


@dataclass(frozen=True)
class Quotient:
    numerator: "Math"
    denominator: "Math"


@dataclass(frozen=True)
class Scripted:
    """With `SUM` as its base, the scripts are the limits of the sum."""

    base: "Math"
    sub: "Math" = ()
    sup: "Math" = ()

    @property
    def is_sum(self) -> bool:
        return self.base == (Symbol(SUM, "operator"),)


@dataclass(frozen=True)
class Fenced:
    opening: str
    body: "Math"
    closing: str


Term = Symbol | Quotient | Scripted | Fenced
Math = tuple[Term, ...]


class FormulaError(ValueError):
    """The message is in Spanish."""


@lru_cache(maxsize=256)
def parse(latex: str) -> Math:
    # The converter knows no decimal comma, and would cut «0,78» in three.
    protected = re.sub(r"\d+(?:[.,]\d+)+…?", r"\\text{\g<0>}", latex)
    # A bare per cent sign would start a comment, and drop the rest of the formula.
    protected = re.sub(r"(?<!\\)%", r"\\%", protected)
    if protected.count("{") != protected.count("}"):
        raise FormulaError("las llaves no están emparejadas")
    try:
        element = convert_to_element(protected)
    except Exception:
        raise FormulaError("no es LaTeX válido") from None
    return _terms(element)


def symbols(text: str) -> Math:
    """One token of a formula, classified by its look."""
    text = text.translate(_SAME_SIGN)
    if not text.strip():
        return ()
    if text in _OPERATORS and len(text) == 1:
        return (Symbol(text, "operator"),)
    return (Symbol(text, "variable" if len(text) == 1 and text.isalpha() else "word"),)


def _terms(element: Element) -> Math:
    parts = [_terms(child) for child in element]
    match element.tag, parts:
        case "math" | "mrow" | "mstyle", _:
            terms = tuple(term for part in parts for term in part)
            if len(terms) > 1 and element[0].get("form") == "prefix" and element[-1].get("form") == "postfix":
                return (Fenced(linear(parts[0]), sum(parts[1:-1], ()), linear(parts[-1])),)
            return terms
        case "mi" | "mn" | "mo" | "mtext" | "mspace", []:
            text = re.sub(r"&#x(0?[0-9A-Fa-f]{1,5});", lambda code: chr(int(code[1], 16)), element.text or "")
            if text.startswith("\\"):
                raise FormulaError(f"no se conoce la orden «{text}»")
            return symbols(text)
        case "mfrac", [numerator, denominator]:
            return (Quotient(numerator, denominator),)
        case "msub" | "munder", [base, sub]:
            return (Scripted(base, sub=sub),)
        case "mover", [(Symbol("a"),), (Symbol("´"),)]:
            return symbols("á")
        case "msup", [base, sup]:
            return (Scripted(base, sup=sup),)
        case "msubsup" | "munderover", [base, sub, sup]:
            return (Scripted(base, sub, sup),)
    raise FormulaError("solo se admiten fracciones, sumatorios, paréntesis, subíndices y exponentes")


@lru_cache(maxsize=256)
def linear(math: Math, *, tight: bool = False) -> str:
    """The formula on one line. It is the text alternative, and is itself LaTeX that `parse` reads."""
    pieces = []
    for term in math:
        match term:
            case Symbol(text):
                pieces.append(f" {text} " if text in _SPACED and not tight else text)
            case Quotient(numerator, denominator):
                pieces.append(f" {_operand(numerator)}/{_operand(denominator)} ")
            case Fenced(opening, body, closing):
                pieces.append(f" {opening}{linear(body)}{closing} ")
            case Scripted(base, sub, sup):
                lead = " " if term.is_sum else ""
                stem = f"({linear(base)})" if base and isinstance(base[-1], Quotient) else linear(base)
                pieces.append(lead + stem + _script("_", sub) + _script("^", sup) + " ")
    text = " ".join("".join(pieces).split())
    return re.sub(r" (?=[)\]])|(?<=[(\[]) ", "", text)


def linear_latex(latex: str) -> str:
    """Someone else's LaTeX on one line; as it came, if it cannot be read."""
    try:
        return linear(parse(latex))
    except (FormulaError, RecursionError):
        return latex


def _script(sign: str, math: Math) -> str:
    text = linear(math, tight=True)
    return "" if not text else f"{sign}{text}" if len(text) == 1 else f"{sign}{{{text}}}"


def _operand(math: Math) -> str:
    text = linear(math)
    outside_scripts = re.sub(r"[_^](\{[^}]*\}|.)", "", text)
    return f"({text})" if re.search(rf"[{_SPACED}/(\[{SUM}]", outside_scripts) else text
