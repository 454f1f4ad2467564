"""Spares WeasyPrint from measuring or shaping a line of text twice.

Most lines are the same in every case of a season, and the head and foot on every page. Where a line breaks, and the
glyphs that draw it, depend only on its text, its room, its style and the fonts, so both are kept with the fonts.
Other users of WeasyPrint in this process have fonts of their own, and get its plain behaviour.
"""

import re
import struct
from binascii import unhexlify
from collections import OrderedDict
from copy import copy
from operator import itemgetter
from typing import Any, Generic, NamedTuple, TypeVar

from weasyprint import draw
from weasyprint.draw.text import draw_text
from weasyprint.layout import inline, preferred
from weasyprint.text.fonts import FontConfiguration
from weasyprint.text.line_break import split_first_line

# All that WeasyPrint reads of a style to break or shape a line. A test holds this list against its source.
PROPERTIES = (
    *("direction", "lang", "white_space", "word_break", "overflow_wrap", "tab_size"),
    *("hyphens", "hyphenate_character", "hyphenate_limit_chars", "hyphenate_limit_zone"),
    *("letter_spacing", "word_spacing", "text_decoration_line"),
    *("font_family", "font_size", "font_style", "font_stretch", "font_weight", "font_kerning"),
    *("font_feature_settings", "font_language_override", "font_variation_settings"),
    *("font_variant_alternates", "font_variant_caps", "font_variant_east_asian"),
    *("font_variant_ligatures", "font_variant_numeric", "font_variant_position"),
)
_values_in = itemgetter(*PROPERTIES)
_MOST_KEPT = 10_000
_ONE_RUN = re.compile(rb" Tm\n(?:[^\n]* Tf\n)?\[([^\n]*)\] TJ\nET\Z")
_HEXADECIMAL = re.compile(rb"<(\w*)>")
_PLAIN = ("visible", "none", "clip", "none")

_Kept = TypeVar("_Kept")


class _Recent(Generic[_Kept]):
    def __init__(self) -> None:
        self._by_key: OrderedDict[object, _Kept] = OrderedDict()

    def __len__(self) -> int:
        return len(self._by_key)

    def get(self, key: object) -> _Kept | None:
        if (kept := self._by_key.get(key)) is not None:
            self._by_key.move_to_end(key)
        return kept

    def keep(self, key: object, value: _Kept) -> None:
        self._by_key[key] = value
        if len(self._by_key) > _MOST_KEPT:
            self._by_key.popitem(last=False)


class _Run(NamedTuple):
    """A line in one font, as the PDF holds it."""

    font_key: int
    size: float
    glyphs: bytes
    widths: dict[int, int]


class FontsThatKeepLines(FontConfiguration):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.lines: _Recent[tuple[Any, ...]] = _Recent()
        self.runs: _Recent[_Run] = _Recent()


def _split_first_line(text: str, style: Any, context: Any, *room: Any, **options: Any) -> Any:
    if not isinstance(style.font_config, FontsThatKeepLines):
        return split_first_line(text, style, context, *room, **options)
    lines, key = style.font_config.lines, (text, repr((_values_in(style), room, options)))
    if not (line := lines.get(key)):
        lines.keep(key, line := split_first_line(text, style, context, *room, **options))
    layout, *measures = line
    # Drawing a line changes its layout.
    return copy(layout), *measures


def _draw_text(stream: Any, box: Any, offset_x: float, overflow: str, ellipsis: Any = "none") -> None:
    style, layout = box.style, box.pango_layout
    is_plain = (style["visibility"], style["text_decoration_line"], overflow, ellipsis) == _PLAIN
    if not (isinstance(style.font_config, FontsThatKeepLines) and is_plain and box.text.strip()):
        draw_text(stream, box, offset_x, overflow, ellipsis)
        return
    runs, key = style.font_config.runs, (layout.text, layout.justification_spacing, repr(_values_in(style)))
    run = runs.get(key)
    font = run and stream._fonts.get(run.font_key)
    # A document embeds only the glyphs that WeasyPrint itself has drawn in it.
    if run and font and run.widths.items() <= font.widths.items():
        stream.set_color(style["color"])
        stream.begin_text()
        stream.set_text_matrix(1, 0, 0, -1, box.position_x, box.position_y + box.baseline)
        stream.set_font_size(font.hash, run.size)
        stream.show_text(run.glyphs)
        stream.end_text()
    else:
        start = len(stream.stream)
        draw_text(stream, box, offset_x, overflow, ellipsis)
        if run := _run_drawn(stream, start):
            runs.keep(key, run)


def _run_drawn(stream: Any, start: int) -> _Run | None:
    """None for a line with a change of font, a raised glyph or a picture among its glyphs."""
    if stream.stream[-1] != b"ET" or not (found := _ONE_RUN.search(b"\n".join(stream.stream[start:]))):
        return None
    name, size = stream._old_font
    (font_key, font), *namesakes = (each for each in stream._fonts.items() if each[1].hash == name)
    if namesakes or font.bitmap:
        return None
    codes = unhexlify(b"".join(_HEXADECIMAL.findall(found[1])))
    glyphs = set(struct.unpack(f">{len(codes) // 2}H", codes))
    return _Run(font_key, size, found[1], {each: font.widths[each] for each in glyphs})


inline.split_first_line = preferred.split_first_line = _split_first_line
draw.draw_text = _draw_text
