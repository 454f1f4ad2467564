"""How a run looks, from its own properties and from the styles that it inherits."""

from dataclasses import dataclass
from xml.etree.ElementTree import Element

from resolgen.formats.prose import Look
from resolgen.formats.word.parts import is_on, value

_SCRIPTS: dict[str | None, Look] = {"subscript": "sub", "superscript": "sup"}
_PAPER, _INK = "FFFFFF", "000000"
_HIGHLIGHTS = {"white": _PAPER, "black": _INK}
_UNREADABLE_SIZES = ("0", "1", "2")
_DEEPEST_STYLE = 50

Chain = list[Element]
"""Elements that may hold `pPr` and `rPr`, the one that prevails first."""


@dataclass(frozen=True)
class Surroundings:
    """What surrounds a run."""

    paragraph: Chain
    table: Chain
    background: str | None = _PAPER
    """None where it is not known, as in a text box."""


@dataclass(frozen=True)
class Appearance:
    seen: bool
    look: Look
    font: str


class Styles:
    def __init__(self, part: Element) -> None:
        self._by_id = {style.get("styleId"): style for style in part.findall("style")}
        self._defaults = {style.get("type"): key for key, style in self._by_id.items() if is_on(style.get("default"))}
        self._document = part.findall("docDefaults/rPrDefault")

    def chain(self, style_id: str | None, kind: str) -> Chain:
        """A style, and those that it is based on."""
        chain: Chain = []
        style_id = style_id if style_id in self._by_id else self._defaults.get(kind)
        while style_id and style_id in self._by_id and len(chain) < _DEEPEST_STYLE:
            chain.append(self._by_id[style_id])
            style_id = value(chain[-1], "basedOn")
        return chain

    def appearance(self, run: Element, around: Surroundings) -> Appearance:
        """Of a run or, given a paragraph's `pPr`, of its mark."""
        styles = (self.chain(value(run, "rPr/rStyle"), "character"), around.paragraph, around.table)
        chain = [run, *(style for each in styles for style in each), *self._document]
        stated = {each.tag: each for holder in reversed(chain) for each in holder.findall("rPr/*")}
        values = {name: each.get("val", "") for name, each in stated.items()}

        def toggled(name: str) -> bool:
            """Word switches these on or off again with each kind of style that sets them."""
            if name not in values or value(run, f"rPr/{name}") is not None:
                return is_on(values.get(name))
            switches = sum(is_on(first(each, f"rPr/{name}")) for each in styles)
            return switches % 2 == 1 if switches else is_on(values[name])

        highlight = values.get("highlight", "none")
        shade = fill(stated.get("shd")) or around.background
        background = shade if highlight == "none" else _HIGHLIGHTS.get(highlight)
        # Automatic ink turns white on a dark shading, but not on a highlight.
        ink = values.get("color", "auto").upper().replace("AUTO", "AUTO" if highlight == "none" else _INK)
        seen = not (toggled("vanish") or ink == background or values.get("sz") in _UNREADABLE_SIZES)
        struck = toggled("strike") or is_on(values.get("dstrike"))
        font = stated["rFonts"].get("ascii", "") if "rFonts" in stated else ""
        return Appearance(seen, "struck" if struck else _script(values), font)


def first(chain: Chain, path: str) -> str | None:
    return next((found for each in chain if (found := value(each, path)) is not None), None)


def fill(shading: Element | None) -> str | None:
    colour = "AUTO" if shading is None else shading.get("fill", "auto").upper()
    return None if colour == "AUTO" else colour


def _script(values: dict[str, str]) -> Look:
    """Text can also be raised or lowered by hand, in half points."""
    shift = values.get("position", "")
    if shift.lstrip("-").isdecimal() and abs(int(shift)) >= 5:
        return "sub" if shift.startswith("-") else "sup"
    return _SCRIPTS.get(values.get("vertAlign"), "")
