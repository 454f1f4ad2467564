"""Draws a chart as SVG, for every writer."""

from collections.abc import Iterator
from decimal import Decimal
from html import escape

from resolgen.document.nodes import Chart
from resolgen.spanish.numbers import format_number

WIDTH, HEIGHT = 425, 115
"""In points: the width of the text."""

_TOP, _BASELINE, _PLOT_WIDTH = 14, 97, 285
_LABEL_HEIGHT, _BAR_WIDTH = 12, 32
_BAR, _LEVEL = "#b9c8d8", "#9c2b1d"


def draw(chart: Chart) -> str:
    highest = max((value for _, value in (*chart.bars, *chart.levels)), default=0) or 1
    scale = (_BASELINE - _TOP) / Decimal(highest)
    shapes = "".join([*_bars(chart, scale), *_levels(chart, scale)])
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}"'
        f' font-family="Arimo, Arial, sans-serif" font-size="8.5">{shapes}'
        f'<path d="M0 {_BASELINE}H{_PLOT_WIDTH}" stroke="#000" stroke-width="0.75"/></svg>'
    )


def _bars(chart: Chart, scale: Decimal) -> Iterator[str]:
    """Where there is no room for every value, only the highest is written."""
    values = [value for _, value in chart.bars]
    for index, (label, value) in enumerate(chart.bars):
        slot = Decimal(_PLOT_WIDTH) / len(values)
        middle, width, height = slot * index + slot / 2, min(slot * 4 / 5, Decimal(_BAR_WIDTH)), value * scale
        top, anchor = _BASELINE - height, "middle" if middle > _BAR_WIDTH // 2 else "start"
        box = f'x="{middle - width / 2:.1f}" y="{top:.1f}" width="{width:.1f}" height="{height:.1f}"'
        yield f'<rect {box} fill="{_BAR}"/>'
        if slot > _BAR_WIDTH or index == values.index(max(values)):
            yield f'<text x="{middle:.1f}" y="{top - 4:.1f}" text-anchor="{anchor}">{format_number(value, 0)}</text>'
        if label:
            yield f'<text x="{middle:.1f}" y="{_BASELINE + 13}" text-anchor="{anchor}">{escape(label)}</text>'


def _levels(chart: Chart, scale: Decimal) -> Iterator[str]:
    """Close levels would have their labels on top of each other, so these are spread and joined by a line."""
    levels = sorted(chart.levels, key=lambda level: level[1])
    label_y = Decimal(_BASELINE + _LABEL_HEIGHT)
    for index, (label, value) in enumerate(levels):
        y = _BASELINE - value * scale
        label_y = min(max(y, Decimal(_LABEL_HEIGHT * (len(levels) - index))), label_y - _LABEL_HEIGHT)
        path = f"M0 {y:.1f}H{_PLOT_WIDTH}L{_PLOT_WIDTH + 10} {label_y:.1f}"
        yield f'<path d="{path}" fill="none" stroke="{_LEVEL}" stroke-width="0.75" stroke-dasharray="4 2"/>'
        text = f"{escape(label)}: {format_number(value, 0)}"
        yield f'<text x="{_PLOT_WIDTH + 13}" y="{label_y + 3:.1f}" fill="{_LEVEL}">{text}</text>'
