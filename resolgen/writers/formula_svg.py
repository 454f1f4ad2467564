"""Typesets a formula as an SVG drawing, since WeasyPrint would flatten MathML without a word."""

from dataclasses import dataclass
from functools import lru_cache
from html import escape
from importlib.metadata import version
from typing import Literal
from xml.etree.ElementTree import fromstring, tostring

from resolgen import cache
from resolgen.formats.formula import SUM, Fenced, Math, Quotient, Scripted, Symbol, Term

POINT_SIZE = 12

_Setting = Literal["display", "fraction", "script"]

_SETTINGS = {"svg2": False, "precision": 2}


@dataclass(frozen=True)
class Drawing:
    svg: str
    width: float


@lru_cache(maxsize=64)
def draw(math: Math) -> Drawing:
    """The width is in points."""
    terms = _terms(math, "display")
    mathml = f'<math display="block">{terms}</math>'
    # The law's formulas are drawn once. One without variables holds a case's figures, and is never stored.
    if "<mi>" in terms:
        source = repr((mathml, POINT_SIZE, _SETTINGS, _releases()))
        svg = cache.kept(f"formulas/{cache.file_name(terms)}.svg", source, lambda: _typeset(mathml))
    else:
        svg = _typeset(mathml)
    return Drawing(svg.decode(), float(fromstring(svg).attrib["width"]))


def _typeset(mathml: str) -> bytes:
    from ziamath.config import config
    from ziamath.zmath import Math as Typeset

    for name, value in _SETTINGS.items():
        setattr(config, name, value)
    return tostring(Typeset(mathml, size=POINT_SIZE).svgxml(), "unicode").encode()


@lru_cache
def _releases() -> tuple[str, str]:
    return version("ziamath"), version("ziafont")


def _mathml(math: Math, setting: _Setting) -> str:
    # ziamath lays a row out twice, so each needless <mrow> doubles the time of all that is inside it.
    terms = _terms(math, setting)
    return terms if len(math) == 1 else f"<mrow>{terms}</mrow>"


def _terms(math: Math, setting: _Setting) -> str:
    return "".join(_term(term, setting) for term in math)


def _term(term: Term, setting: _Setting) -> str:
    match term:
        case Symbol(text, "variable"):
            return f"<mi>{escape(text)}</mi>"
        case Symbol(text, "operator") if setting == "display" or (setting == "fraction" and text != SUM):
            # ziamath's own table leaves no room around the multiplication sign.
            spacing = ' lspace="0.22em" rspace="0.22em"' if text == "×" else ""
            return f'<mo stretchy="false"{spacing}>{escape(text)}</mo>'
        case Symbol(text):
            return f"<mtext>{escape(text.replace(' ', chr(0xA0)))}</mtext>"
        case Quotient(numerator, denominator):
            return f"<mfrac>{_mathml(numerator, 'fraction')}{_mathml(denominator, 'fraction')}</mfrac>"
        case Fenced(opening, body, closing):
            fence = '<mo stretchy="true" fence="true" form="{}">{}</mo>'.format
            inside = _terms(body, setting)
            return f"<mrow>{fence('prefix', escape(opening))}{inside}{fence('postfix', escape(closing))}</mrow>"
        case Scripted(base, sub, sup):
            stacked = term.is_sum and setting == "display"
            tags = ("munder", "mover", "munderover") if stacked else ("msub", "msup", "msubsup")
            tag = tags[2] if sub and sup else tags[0] if sub else tags[1]
            nucleus = _mathml(base, setting)
            return f"<{tag}>{nucleus}{''.join(_mathml(part, 'script') for part in (sub, sup) if part)}</{tag}>"
