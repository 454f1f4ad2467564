"""The numbers that Word prints before the paragraphs of a list. The file holds only the rules for counting them."""

import re
from collections import defaultdict
from xml.etree.ElementTree import Element

from num2words import num2words

from resolgen.formats.prose import BULLET
from resolgen.formats.word.appearance import Chain, Styles, first
from resolgen.formats.word.parts import is_on, value

_LEVELS = 9
_LARGEST_SPELT = 3999
_ROMAN = {"m": 1000, "cm": 900, "d": 500, "cd": 400, "c": 100, "xc": 90, "l": 50, "xl": 40, "x": 10, "ix": 9, "v": 5}
_ROMAN |= {"iv": 4, "i": 1}


class ListLabels:
    def __init__(self, part: Element, styles: Styles) -> None:
        self._styles = styles
        self._lists = {each.get("numId"): each for each in part.findall("num")}
        self._definitions = {each.get("abstractNumId"): each for each in part.findall("abstractNum")}
        self._counts: dict[Element, dict[int, int]] = defaultdict(dict)
        """Lists that share a definition count together."""
        self._restarted: set[tuple[Element, int]] = set()

    def label(self, paragraph: Chain) -> str:
        """Counts one more paragraph, given with its styles. Every plain bullet is `BULLET`."""
        items = self._lists.get(first(paragraph, "pPr/numPr/numId"))
        definition = self._definition(items)
        if items is None or definition is None:
            return ""
        levels = {int(each.get("ilvl", 0)): each for each in definition.findall("lvl")}
        levels |= {int(each.get("ilvl", 0)): each for each in items.findall("lvlOverride/lvl")}
        depth = _depth(paragraph, levels)
        if depth not in levels:
            return ""
        counts = self._count(items, self._counts[definition], levels, depth)
        pattern = value(levels[depth], "lvlText") or ""
        if value(levels[depth], "numFmt") == "bullet":
            return pattern if re.search(r"[^\W_o]|[%€]", pattern) else BULLET

        def number(placeholder: re.Match[str]) -> str:
            level = levels.get(cited := int(placeholder[1]) - 1)
            style = "decimal" if is_on(value(levels[depth], "isLgl")) else value(level, ".//numFmt")
            return _written(counts.get(cited, _start(level)), style or "decimal")

        return re.sub(r"%([1-9])", number, pattern[:200])

    def _definition(self, items: Element | None) -> Element | None:
        definition = self._definitions.get(value(items, "abstractNumId"))
        if linked := value(definition, "numStyleLink"):
            items = self._lists.get(first(self._styles.chain(linked, "numbering"), "pPr/numPr/numId"))
            return self._definitions.get(value(items, "abstractNumId"))
        return definition

    def _count(self, items: Element, counts: dict[int, int], levels: dict[int, Element], depth: int) -> dict[int, int]:
        restart = value(items, f"lvlOverride[@ilvl='{depth}']/startOverride")
        if restart and ((items, depth) not in self._restarted or depth not in counts):
            self._restarted.add((items, depth))
            counts[depth] = int(restart)
        else:
            counts[depth] = counts[depth] + 1 if depth in counts else _start(levels[depth])
        for level in range(_LEVELS):
            if level < depth:
                counts.setdefault(level, _start(levels.get(level)))
            elif level > depth and depth < int(value(levels.get(level), "lvlRestart") or level):
                counts.pop(level, None)
        return counts


def _depth(paragraph: Chain, levels: dict[int, Element]) -> int:
    """The paragraph or its style names the level, or the level names the style."""
    by_style = {value(level, "pStyle"): depth for depth, level in levels.items()}
    for holder in paragraph:
        if stated := value(holder, "pPr/numPr/ilvl"):
            return int(stated)
        if (style := holder.get("styleId")) and style in by_style:
            return by_style[style]
    return 0


def _start(level: Element | None) -> int:
    return int(value(level, "start") or 0)


def _written(number: int, style: str) -> str:
    if style == "none":
        return ""
    if style == "decimal" or not 0 < number <= _LARGEST_SPELT:
        return str(number)
    match style:
        case "lowerLetter" | "upperLetter":
            text = chr(ord("a") + (number - 1) % 26) * ((number - 1) // 26 + 1)
        case "lowerRoman" | "upperRoman":
            text = ""
            for letters, worth in _ROMAN.items():
                times, number = divmod(number, worth)
                text += letters * times
        case "cardinalText" | "ordinalText":
            text = num2words(number, lang="es", to=style.removesuffix("Text")).capitalize()
        case "ordinal":
            text = f"{number}º"
        case "decimalZero":
            text = f"{number:02}"
        case _:
            # Another script or an ornament: it must not pass for the plain number.
            text = f"{number} ({style})"
    return text.upper() if style.startswith("upper") else text
