"""A Word equation as a formula's tree. What the tree has no term for is spelt out, so that it is never lost."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from resolgen.formats.formula import Fenced, Math, Quotient, Scripted, Symbol, Term, symbols
from resolgen.formats.word import stories
from resolgen.formats.word.appearance import Appearance
from resolgen.formats.word.parts import is_on, value

_ORNAMENTS = {
    "m_acc": "acento",
    "m_bar": "barra",
    "m_borderBox": "recuadro",
    "m_groupChr": "llave",
    "m_m": "matriz",
    "m_sPre": "índices",
}
# In a formula's linear form these would be taken for its structure.
_TYPED = {"{": "｛", "}": "｝", "_": "＿", "^": "＾", "\\": "＼"}


@dataclass(frozen=True)
class Equations:
    appearance: Callable[[Element], Appearance]

    def math(self, element: Element | None) -> Math:
        return () if element is None else tuple(term for child in element for term in self._terms(child))

    def _terms(self, element: Element) -> Iterator[Term]:
        def part(name: str) -> Math:
            return () if is_on(value(element, f"*/m_{name}Hide")) else self.math(element.find(f"m_{name}"))

        def sign(name: str, default: str) -> str:
            stated = value(element, f"{element.tag}Pr/m_{name}")
            return default if stated is None else _TYPED.get(stated, stated)

        if element.tag in ("del", "moveFrom") or element.tag.endswith("Pr"):
            return
        if element.find(f"{element.tag}Pr/m_ctrlPr/del") is not None:
            yield from self.math(element)
            return
        match element.tag:
            case "m_r" | "r":
                yield from self._run(element)
            case "m_t" | "t" | "sym":
                text = stories.symbol(element) if element.tag == "sym" else element.text or ""
                yield from (term for char in text for term in symbols(_TYPED.get(char, char)))
            case "m_f" if sign("type", "bar") == "noBar":
                yield from _named("pila", (*part("num"), *symbols(";"), *part("den")))
            case "m_f":
                yield Quotient(part("num"), part("den"))
            case "m_sSub" | "m_sSup" | "m_sSubSup":
                yield Scripted(part("e"), part("sub"), part("sup"))
            case "m_limLow":
                yield Scripted(part("e"), sub=part("lim"))
            case "m_limUpp":
                yield Scripted(part("e"), sup=part("lim"))
            case "m_nary":
                yield Scripted(symbols(sign("chr", "∫")), part("sub"), part("sup"))
                yield from part("e")
            case "m_d":
                between = symbols(sign("sepChr", "|"))
                body = tuple(term for each in element.findall("m_e") for term in (*between, *self.math(each)))
                yield Fenced(sign("begChr", "("), body[len(between) :], sign("endChr", ")"))
            case "m_rad":
                yield from (Scripted(symbols("√"), sup=part("deg")), Fenced("(", part("e"), ")"))
            case "m_phant" if not is_on(sign("show", "on")):
                return
            case tag if tag in _ORNAMENTS:
                yield from _named(_ORNAMENTS[tag], self.math(element))
            case _:
                yield from self.math(element)

    def _run(self, run: Element) -> Math:
        # A tracked insertion holds the run's properties.
        appearance = self.appearance(next(iter(run.findall("ins")), run))
        math = self.math(run) if appearance.seen else ()
        if not math or not appearance.look:
            return math
        if appearance.look == "struck":
            return _named("tachado", math)
        return (Scripted((), sub=math) if appearance.look == "sub" else Scripted((), sup=math),)


def _named(name: str, math: Math) -> Math:
    return Symbol(name, "word"), Fenced("(", math, ")")
