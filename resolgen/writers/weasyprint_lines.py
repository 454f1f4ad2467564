"""Spares WeasyPrint from measuring a line of text twice.

Most lines are the same in every case of a season, and the head and foot on every page. Where a line breaks depends
only on its text, its room, its style and the fonts, so the answer is kept with the fonts.
"""

from collections import OrderedDict
from copy import copy
from operator import itemgetter
from typing import Any

from weasyprint.layout import inline, preferred
from weasyprint.text.fonts import FontConfiguration
from weasyprint.text.line_break import split_first_line

# All that WeasyPrint reads of a style to break a line. A test holds this list against its source.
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


class FontsThatKeepLines(FontConfiguration):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.lines: OrderedDict[object, tuple[Any, ...]] = OrderedDict()


def _split_first_line(text: str, style: Any, context: Any, *room: Any, **options: Any) -> Any:
    # Other users of WeasyPrint in this process have fonts of their own, and get its plain behaviour.
    if not isinstance(style.font_config, FontsThatKeepLines):
        return split_first_line(text, style, context, *room, **options)
    lines, key = style.font_config.lines, (text, repr((_values_in(style), room, options)))
    if key not in lines:
        lines[key] = split_first_line(text, style, context, *room, **options)
        if len(lines) > _MOST_KEPT:
            lines.popitem(last=False)
    lines.move_to_end(key)
    layout, *measures = lines[key]
    # Drawing a line changes its layout.
    return copy(layout), *measures


inline.split_first_line = preferred.split_first_line = _split_first_line
