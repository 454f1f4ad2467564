"""Characters that Word stores as something else: as elements, as letters of a symbol font, or as fields."""

from dataclasses import dataclass
from string import ascii_letters
from xml.etree.ElementTree import Element

from resolgen.formats.prose import Piece
from resolgen.formats.word.parts import is_on, value

ELEMENTS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-", "softHyphen": "\xad"}

_GREEK = "αβχδεφγηιϕκλμνοπθρστυϖωξψζΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ"
_SYMBOL_FONT = dict(zip(ascii_letters + "-\xa0\xa3\xb1\xb3\xb4\xb7\xb8\xb9\xe5", _GREEK + "−€≤±≥×•÷≠∑", strict=True))
_SYMBOL_FONT |= {char: char for char in " !#%&()+,./0123456789:;<=>?[]_{|}"}
_PRIVATE_AREA = 0xF000
_SILENT_FIELDS = {"", "XE", "TC", "TA", "RD", "SET", "ASK", "PRIVATE", "ADDIN", "ADVANCE", "FORMTEXT"}


def in_font(text: str, font: str) -> str:
    """A sign of a picture font becomes a private character, which equals no letter."""
    if font != "Symbol" and not font.startswith(("Wingdings", "Webdings")):
        return text
    known = _SYMBOL_FONT if font == "Symbol" else {" ": " "}
    codes = (ord(char) - _PRIVATE_AREA if ord(char) >> 8 == 0xF0 else ord(char) for char in text)
    return "".join(known.get(chr(code), chr(code + _PRIVATE_AREA if code < 0x100 else code)) for code in codes)


def symbol(element: Element) -> str:
    return in_font(chr(int(element.get("char", ""), 16)), element.get("font", ""))


@dataclass
class FieldCode:
    """One that has begun and not ended. Its code is not shown; its stored result, which follows, is."""

    beginning: Element
    code: str = ""
    has_result: bool = False

    def drawn(self) -> list[Piece]:
        """What Word shows for a field that stores no result."""
        form = self.beginning.find("ffData")
        if form is not None and (options := form.findall("ddList/listEntry")):
            return [(options[int(value(form, "ddList/result") or 0)].get("val", ""), "")]
        if form is not None and form.find("checkBox") is not None:
            checked = value(form, "checkBox/checked")
            return [("☒" if is_on(value(form, "checkBox/default") if checked is None else checked) else "☐", "")]
        silent = self.has_result or self.code.strip().partition(" ")[0].upper() in _SILENT_FIELDS
        return [] if silent else [(f"[campo {self.code.strip()}]", "object")]
