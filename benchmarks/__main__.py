"""Prints each measure as a row of a Markdown table, and then the figures that follow from them."""

import argparse
import shutil
import tempfile
from pathlib import Path
from statistics import median

from benchmarks import curves, seasons
from benchmarks.preview import preview_seconds
from benchmarks.rounds import HEAD

_EXAMPLE = Path(__file__).parents[1] / "cases" / "examples" / "general.yaml"


def _run(work: Path, count: int, rounds: int, *, with_curves: bool) -> None:
    print(HEAD)
    figures = seasons.run(work, count, rounds)
    figures.append(("Web preview after an edit, seconds", median(preview_seconds(_EXAMPLE, work / "served"))))
    if with_curves:
        figures += curves.run(work, rounds)
    print("\n| Figure | Measured |\n|---|--:|")
    for name, value in figures:
        print(f"| {name} | {value:.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("--cases", type=int, default=100)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--no-curves", action="store_true", help="leave out the ten million readings")
    arguments = parser.parse_args()
    if missing := [program for program in ("soffice", "chromium") if not shutil.which(program)]:
        parser.error(f"{missing[0]} is not on PATH; install libreoffice-writer, libreoffice-math and chromium")
    with tempfile.TemporaryDirectory() as work:
        _run(Path(work), arguments.cases, arguments.rounds, with_curves=not arguments.no_curves)


main()
