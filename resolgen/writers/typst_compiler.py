"""Runs Typst on files held in memory. It sees resolgen's fonts, and nothing else on the machine."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Any

import typst

from resolgen.formats.pictures import PictureError
from resolgen.writers import fonts

_ONE_AT_A_TIME = Lock()
# The text of a drawing falls back on the font of the text around it.
_DRAWING = """
#set page(width: auto, height: auto, margin: 0pt, fill: none)
#set text(font: "{family}")
#context {{
  let natural = measure(image("drawing.svg"))
  let scale = {side}pt / calc.max(natural.width, natural.height)
  let whole(side) = calc.max(1, calc.round((side * scale).pt())) * 1pt
  image("drawing.svg", width: whole(natural.width), height: whole(natural.height), fit: "stretch")
}}"""


def run(texts: Mapping[str, str], binaries: Mapping[str, bytes], **options: Any) -> tuple[bytes, list[Any]]:
    """Compiles `main.typ`, and gives the result and the warnings."""
    sources = {name: text.encode() for name, text in texts.items()}
    with _ONE_AT_A_TIME, _compiler_that_sees(binaries) as compiler:
        content, warnings = compiler.compile_with_warnings(input=sources, **options)
    return bytes(content), warnings


def svg_as_png(svg: str, longest_side: int) -> bytes:
    main = _DRAWING.format(family=fonts.FAMILY, side=longest_side)
    try:
        return run({"main.typ": main, "drawing.svg": svg}, {}, format="png", ppi=72)[0]
    except typst.TypstError as error:
        raise PictureError from error


@contextmanager
def _compiler_that_sees(binaries: Mapping[str, bytes]) -> Iterator[Any]:
    """The binding takes only UTF-8 from memory, so pictures go through a folder of their own."""
    if not binaries:
        yield _compiler()
        return
    with TemporaryDirectory(prefix="resolgen-", ignore_cleanup_errors=True) as folder:
        for name, content in binaries.items():
            path = Path(folder, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        yield typst.Compiler(root=folder, font_paths=_fonts())


@cache
def _compiler() -> Any:
    return typst.Compiler(root=str(fonts.FOLDER), font_paths=_fonts())


@cache
def _fonts() -> Any:
    return typst.Fonts(False, False, [str(fonts.FOLDER), str(fonts.math_folder())])
