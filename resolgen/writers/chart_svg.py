"""Draws a chart as SVG, for every writer."""

from collections.abc import Iterator
from decimal import Decimal
from html import escape

from resolgen.document.nodes import Chart
from resolgen.spanish.numbers import format_number

WIDTH, HEIGHT = 425, 190
"""In points: the width of the text."""

_TOP, _BASELINE, _PLOT_WIDTH = 16, 170, 285
_LABEL_HEIGHT = 12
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
    for index, (label, value) in enumerate(chart.bars):
        slot = Decimal(_PLOT_WIDTH) / len(chart.bars)
        middle, height = slot * index + slot / 2, value * scale
        top = _BASELINE - height
        yield f'<rect x="{middle - 16:.1f}" y="{top:.1f}" width="32" height="{height:.1f}" fill="{_BAR}"/>'
        yield f'<text x="{middle:.1f}" y="{top - 4:.1f}" text-anchor="middle">{format_number(value, 0)}</text>'
        yield f'<text x="{middle:.1f}" y="{_BASELINE + 13}" text-anchor="middle">{escape(label)}</text>'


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
