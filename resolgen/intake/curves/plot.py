"""A curve's daily energy as a picture on which a gap or a wrong unit stands out. It needs no style sheet or script."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from html import escape
from itertools import groupby

from resolgen.formats.curves.series import MICRO_WH_IN_MWH
from resolgen.intake.curves.curve_summary import ODD_FACTOR, Summary
from resolgen.spanish.dates import format_month
from resolgen.spanish.numbers import format_number

_WIDTH, _HEIGHT = 960, 320
_LEFT, _RIGHT, _TOP, _BOTTOM = 84, 948, 48, 290
_BLUE, _RED, _PINK, _AMBER, _CREAM, _GRID, _INK = (
    "#2f6690",
    "#b3001b",
    "#f5b5bd",
    "#b86200",
    "#ffe3b3",
    "#d5d9de",
    "#222",
)
_NARROWEST_MARK = 3


def svg(summary: Summary) -> str:
    """One `<svg>` element, to go inside a page."""
    plot = _Plot(summary)
    gaps, odd, usual = summary.days_with_gaps, summary.odd_days, summary.usual_day
    legend = [(_BLUE, f"Día típico: {_figure(usual, 1)} MWh ({_figure(usual, 24)} MW de media)")]
    legend += [(_RED, f"Días con huecos: {len(gaps)}")] if gaps else []
    legend += [(_AMBER, f"Días {ODD_FACTOR} veces mayores o menores: {len(odd)}")] if odd else []
    label = escape(f"Energía diaria de {summary.cups or 'la curva'}. " + ". ".join(text for _, text in legend))
    parts = [
        *plot.bands(gaps, _PINK, _RED),
        *plot.bands(odd, _CREAM, _AMBER),
        *plot.axes(),
        plot.bars(set(summary.daily) - odd, _BLUE),
        plot.bars(odd, _AMBER),
        _text(_LEFT - 8, 20, "MWh/día", "end"),
    ]
    for x, (colour, text) in zip((_LEFT + 10, _LEFT + 400, _LEFT + 570), legend, strict=False):
        parts += [f'<rect x="{x}" y="9" width="12" height="12" fill="{colour}"/>', _text(x + 18, 20, text, "start")]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="{label}" '
        f'font-family="Arial, sans-serif" font-size="13" fill="{_INK}">'
        f'<rect width="{_WIDTH}" height="{_HEIGHT}" fill="#fff"/>{"".join(parts)}</svg>'
    )


class _Plot:
    def __init__(self, summary: Summary) -> None:
        self.span, self.daily = summary.span, summary.daily
        highest = max([*self.daily.values(), 10**6])
        steps = (digit * 10**power for power in range(30) for digit in (1, 2, 5))
        self.step: int = next(each for each in steps if each * 5 >= highest)
        self.top: int = -(-highest // self.step) * self.step

    def x(self, day: date, offset: int = 0) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * ((day - self.span.start).days + offset) / self.span.days, 2)

    def y(self, energy: int) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * energy / self.top, 2)

    def bars(self, days: set[date], colour: str) -> str:
        shapes = (
            f"M{self.x(day)} {_BOTTOM}V{self.y(self.daily[day])}H{self.x(day, 1)}V{_BOTTOM}z" for day in sorted(days)
        )
        return f'<path fill="{colour}" d="{"".join(shapes)}"/>'

    def bands(self, days: set[date], light: str, dark: str) -> Iterator[str]:
        """The whole height, with a mark above, so that one missing quarter of an hour shows in a year."""
        for _, run in groupby(enumerate(sorted(days)), key=lambda pair: pair[1].toordinal() - pair[0]):
            dates = [day for _, day in run]
            left = self.x(dates[0])
            across = f'x="{left}" width="{max(round(self.x(dates[-1], 1) - left, 2), _NARROWEST_MARK)}"'
            yield f'<rect {across} y="{_TOP}" height="{_BOTTOM - _TOP}" fill="{light}"/>'
            yield f'<rect {across} y="{_TOP - 16}" height="16" fill="{dark}"/>'
            yield f'<rect {across} y="{_BOTTOM}" height="7" fill="{dark}"/>'

    def axes(self) -> Iterator[str]:
        for energy in range(0, self.top + 1, self.step):
            yield f'<path d="M{_LEFT} {self.y(energy)}H{_RIGHT}" stroke="{_GRID}"/>'
            yield _text(_LEFT - 8, self.y(energy) + 4, format_number(Fraction(energy, MICRO_WH_IN_MWH)), "end")
        if self.span.days <= 62:
            ticks = [(day, f"{day:%d/%m}") for day in self.span]
        else:
            ticks = [(day, f"{format_month(day, year=False)[:3]} {day:%y}") for day in self.span if day.day == 1]
        for day, text in ticks[:: -(-len(ticks) // 14)]:
            yield f'<path d="M{self.x(day)} {_BOTTOM}v12" stroke="{_INK}"/>'
            if self.x(day) < _WIDTH - 45:
                yield _text(self.x(day) + 3, _BOTTOM + 22, text, "start")


def _figure(energy: int, divisor: int) -> str:
    """Three significant digits."""
    return format_number(Decimal(f"{Decimal(energy) / (divisor * MICRO_WH_IN_MWH):.3g}").normalize())


def _text(x: float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(text)}</text>'
