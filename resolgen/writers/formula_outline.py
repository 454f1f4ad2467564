"""A formula as ready-made PDF drawing operators.

WeasyPrint interprets an SVG afresh for every document, which takes a quarter of a resolution's time. An
outline goes into its image cache instead, and answers the two calls that it makes of an image.
"""

from functools import lru_cache
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import fromstring

from fontTools.pens.basePen import BasePen

from resolgen.formats.formula import Math
from resolgen.writers import formula_svg

Point = tuple[float, float]

_THIS_CODE = Path(__file__).read_text("utf-8")


class Outline:
    def __init__(self, svg: str, operators: bytes) -> None:
        self.left, self.top, self.width, self.height = map(float, fromstring(svg).attrib["viewBox"].split())
        self.operators = operators

    def get_intrinsic_size(self, *_: object) -> tuple[float, float, float]:
        return self.width, self.height, self.width / self.height

    def draw(self, stream: Any, width: float, height: float, *_: object) -> None:
        stream.transform(a=width / self.width, d=height / self.height)
        stream.transform(e=-self.left, f=-self.top)
        stream.stream.append(self.operators)


@lru_cache(maxsize=64)
def outline(math: Math) -> Outline:
    svg = formula_svg.draw(math).svg
    return Outline(svg, formula_svg.kept(math, "outline", _THIS_CODE + svg, lambda: _operators(svg)))


def _operators(svg: str) -> bytes:
    from fontTools.svgLib.path import SVGPath

    pen = _PdfPen()
    SVGPath.fromstring(svg).draw(pen)
    return " ".join(["0 g", *pen.operators, "f"]).encode()


class _PdfPen(BasePen):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.operators: list[str] = []

    def _add(self, operator: str, *points: Point) -> None:
        self.operators += [*(f"{round(x, 2):g} {round(y, 2):g}" for x, y in points), operator]

    def _moveTo(self, point: Point) -> None:  # noqa: N802
        self._add("m", point)

    def _lineTo(self, point: Point) -> None:  # noqa: N802
        self._add("l", point)

    def _curveToOne(self, *points: Point) -> None:  # noqa: N802
        self._add("c", *points)
